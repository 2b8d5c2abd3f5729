#pragma once

#include "mesh/spread/spread_grid.hpp"

// The root joins and patches a spread grid on the rinds of its zones alone. The functions here are collective.

namespace gusset {

/// On the root, the grid with the rind of each spread zone: `depth` layers of cells behind its outer and named faces.
/// `in_rind` says which of this rank's cells those are.
Grid with_rinds(const SpreadGrid& spread, int depth, const Communicator& ranks, std::vector<bool>& in_rind);

/// The cells of a grid's zones, in the grid's final order.
struct JoinedCells {
    ZoneCells cells;                   ///< This rank's.
    std::vector<int64_t> first_cells;  ///< Of each zone, and then the total.
    std::vector<int64_t> first_nodes;  ///< The same. Some numbers may belong to no node.
};

/// Joins the cells of the root's zones, whole or rinds, to those of `spread` that were not in the rind. Each cell stays
/// on the rank where it is, and they are not linked.
JoinedCells join_cells(const Grid& grid, ZoneCells spread, const std::vector<bool>& in_rind, const Communicator& ranks);

/// What `join_cells` numbers the points of one of the root's zones, given the zone's first number.
std::vector<int64_t> node_numbers(const Zone& zone, int64_t first_node);

}  // namespace gusset
