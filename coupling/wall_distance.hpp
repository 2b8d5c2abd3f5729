#pragma once

#include "core/communicator.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// The exact distance [m] from the centre of each of this rank's cells to the nearest of all ranks' wall faces;
/// infinite if there are none. A rank is sent only those faces that may be nearest to one of its cells. Collective.
std::vector<double> wall_distances(const Grid& grid, std::vector<Polygon> walls, const Communicator& ranks);

}  // namespace gusset
