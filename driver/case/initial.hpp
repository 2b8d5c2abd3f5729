#pragma once

#include "core/route.hpp"
#include "driver/case/case.hpp"

namespace gusset {

/// Sets a domain's state from a case's `initial`, and its ignition regions. Collective.
void set_initial_state(const Case& setup, Domain& domain, std::vector<std::string>& warnings);

/// From the folder or file that `entry` names. Collective.
void start_from_solution(const Config& entry, const Case& setup, Domain& domain, std::vector<std::string>& warnings);

void fill_with_state(const FlowState& state, Domain& domain);

/// The name of each primitive row in solutions and checkpoints.
std::vector<std::string> primitive_names(const FlowModel& model);

/// The primitives of some grid's cells, of which each rank has a slab. Its methods are collective.
struct StateTable {
    int64_t cells = 0;
    std::vector<std::vector<double>> rows;

    /// `primitives` are for the numbers that the route was made from.
    void store(const Route& route, const Field& primitives);
    /// Gives each of the domain's own cells the state of its donor.
    void give(const std::vector<int64_t>& donors, Domain& domain) const;
};

}  // namespace gusset
