#pragma once

#include "mesh/spread/spread_grid.hpp"

#include <string>

namespace gusset {

/// Reads a grid in any known format, which is told from the file's content. `map` is a neutral map file that names a
/// Plot3D grid's boundaries, or a UGRID file's mapbc. Unnamed blocks are called block1, block2, ... Throws InputError.
Grid read_grid(const std::string& path, const std::string& map = "");

/// The same on all ranks together, each of which reads its share of a CGNS file. The root reads any other whole, and
/// `hindrance` then says why: "it is not CGNS". So it does if the caller has given a hindrance.
SpreadGrid read_spread_grid(const std::string& path, const std::string& map, const Communicator& ranks,
                            std::string& hindrance);

/// Gives faces their alias for a name wherever one of these globs fits that, and fits no name.
void prefer_aliases(Grid& grid, const std::vector<std::string>& patterns);

/// Calls `visit` with every point of every block and zone that is in memory.
template <class AnyGrid, class Visit>
void for_each_point(AnyGrid& grid, Visit&& visit) {
    for (auto& block : grid.blocks) std::for_each(block.points.begin(), block.points.end(), visit);
    for (auto& zone : grid.zones) std::for_each(zone.points.begin(), zone.points.end(), visit);
}

Box bounds(const Grid& grid);

}  // namespace gusset
