#pragma once

#include "core/communicator.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// For each cell of `target`, the cell of `source` that holds its centre, or else the one that it is least outside.
/// "Outside" is measured in each cell's own thickness, so a point in a boundary layer finds its own layer.
std::vector<int64_t> locate_cells(const Grid& target, const Grid& source);
/// The same where each rank has some of the cells of each grid, and `source_numbers` for those of the source.
/// Collective.
std::vector<int64_t> locate_cells(const Grid& target, const Grid& source, const std::vector<int64_t>& source_numbers,
                                  const Communicator& ranks);

}  // namespace gusset
