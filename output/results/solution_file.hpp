#pragma once

#include "core/route.hpp"
#include "mesh/formats/cgns_writer.hpp"
#include "output/flow/wall_averages.hpp"

namespace gusset {

/// Collective. Writes a copy of the CGNS file `grid_file` with every field of the snapshot added. Each rank writes
/// its slab of each field; `order` leads there from its cells.
void write_solution(const std::string& path, const std::string& grid_file, const Snapshot& snapshot, const Route& order,
                    const std::vector<CgnsPatch>& patches = {});

/// Collective. Writes surfaces/NAME.csv under `folder` for each wall and slip wall. Returns each boundary's file,
/// relative to `folder`; empty for the other boundaries. `averages` may be null.
std::vector<std::string> write_surfaces(const std::string& folder, const Snapshot& snapshot,
                                        const WallAverages* averages);

}  // namespace gusset
