#pragma once

#include "mesh/connectivity.hpp"

namespace gusset {

/// A warning for each thing that a grid's file declares and that the grid, as it is connected, does not have. `remedy`
/// tells the user how to keep two named sides apart. Periodicity is left to the caller, who may supply it.
std::vector<std::string> departures_from_file(const Grid& grid, const Connectivity& connectivity,
                                              const std::string& remedy);

}  // namespace gusset
