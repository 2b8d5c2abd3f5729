#pragma once

#include "driver/sequencing.hpp"

namespace gusset {

/// Solves loosely on agglomerations of a domain's cells, from the coarsest up, and gives the domain the result. It
/// serves the grids that have zones, whose lines cannot be thinned out as a block's are. `before_change` is called
/// while the domain still has its first state, if that is to be replaced. The result has no arrays. Collective.
CoarseStart start_on_agglomerates(const Case& setup, Domain& domain, const std::function<void()>& before_change,
                                  const std::function<void(const std::string&)>& say,
                                  const std::function<bool()>& must_stop);

}  // namespace gusset
