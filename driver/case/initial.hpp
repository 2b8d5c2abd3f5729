#pragma once

#include "driver/case/case.hpp"

namespace gusset {

/// Sets a domain's state from a case's `initial`, and its ignition regions. Collective. `whole` is the root's grid.
void set_initial_state(const Case& setup, const Grid& whole, Domain& domain, std::vector<std::string>& warnings);

void fill_with_state(const FlowState& state, Domain& domain);

/// The name of each primitive row in solutions and checkpoints.
std::vector<std::string> primitive_names(const FlowModel& model);

/// Gives each of the domain's cells the primitives of the cell of `source` that `donors` names for it. `source` has a
/// row of primitives for each of its cells, and `donors` an entry for each cell of the domain's whole grid. Both are
/// read on the root alone. Collective.
void scatter_state(const Field& source, const std::vector<int64_t>& donors, Domain& domain);

}  // namespace gusset
