#pragma once

#include "core/config.hpp"
#include "core/error.hpp"

namespace gusset {

/// Runs a case that has `adapt`: solves, refines and carries the flow over, until the budget of cells is spent or the
/// figures settle. Collective; the root does the refining.
Exit run_adaptation(const Config& config, const std::string& folder, bool restart, bool timing);

}  // namespace gusset
