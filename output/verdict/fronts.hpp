#pragma once

#include "coupling/domain.hpp"
#include "output/verdict/verdict.hpp"

namespace gusset {

/// Finds premixed gas that burns within one cell. The scheme's own diffusion then sets the front's speed and place.
/// `unburnt` is a composition whose products, as in vitiated air, do not count. Collective.
void check_fronts(Domain& domain, const std::vector<double>& unburnt, Findings& findings);

}  // namespace gusset
