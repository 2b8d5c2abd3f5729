#pragma once

#include "mesh/spread/spread_grid.hpp"

namespace gusset {

/// Reads a CGNS grid on all ranks together, and finishes it. The points of its blocks stay in the file, and each rank
/// reads a share of the zones' cells. Throws InputError for a damaged file, and for one that must be read whole: the
/// message is then a clause that says why.
SpreadGrid read_spread_cgns(const std::string& path, const Communicator& ranks);

}  // namespace gusset
