#pragma once

#include "core/config.hpp"
#include "output/flow/balance.hpp"
#include "output/verdict/verdict.hpp"

// Checks of a finished flow. Each is collective, and takes a snapshot whose boundaries have their faces.
// docs/results.md lists their thresholds.
namespace gusset {

/// The range of the gas that enters the grid.
struct Supply {
    bool any;
    double coldest;                  ///< Static temperature [K].
    double least_total, most_total;  ///< Total temperature [K].
    double most_enthalpy;            ///< Total, with heats of formation [J/kg].
};
Supply find_supply(const Snapshot& snapshot);

/// Inflows that a shock or a pressure has reached; reversed and subsonic outflows; y+; walls that run hot or cold.
void check_boundaries(const Snapshot& snapshot, const Config& whole_case, Findings& findings);

/// Of mass, momentum, energy and the elements, in a steady flow.
void check_balances(const Snapshot& snapshot, Findings& findings);

/// Cells outside the gas's fits, and cells hotter than anything in a steady case can make them.
void check_temperatures(const Snapshot& snapshot, const Census& census, const Config& whole_case, Findings& findings);

}  // namespace gusset
