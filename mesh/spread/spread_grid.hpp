#pragma once

#include "mesh/grid.hpp"
#include "mesh/spread/zone_cells.hpp"

namespace gusset {

/// A grid that no rank need hold whole. The root has its names, and either all of it, or blocks whose points are stored
/// and zones whose cells are spread over the ranks. The functions here are collective.
struct SpreadGrid {
    Grid grid;        ///< On the root; elsewhere only its dimension. A spread zone has a Rind, and its boundaries.
    ZoneCells cells;  ///< This rank's share of the spread zones, linked.
    bool is_spread = false;
    std::shared_ptr<const void> file;  ///< Keeps stored points within this rank's reach, even if their file is moved.
};

/// A box of a block's cells, on its way to a rank.
struct BlockWindow {
    int number = 0;            ///< Of the block in its grid.
    Index3 low{};              ///< Of the box in the block.
    bool left_handed = false;  ///< The block, that is.
    int64_t first_cell = 0;    ///< Of the block in the grid.
    Index3 block_cells{};
    Block block;  ///< The box.

    /// The number in the grid of the block's cell with this index.
    int64_t cell_number(const Index3& at) const {
        return first_cell + (int64_t{at[2]} * block_cells[1] + at[1]) * block_cells[0] + at[0];
    }

    template <class Archive>
    void members(Archive& archive) {
        archive(number, low, left_handed, first_cell, block_cells, block);
    }
};

/// Shares the stored blocks of the root's grid in slabs of whole planes across their last axis, and visits this rank's,
/// with their points in memory.
void for_each_slab(const Grid& grid, const Communicator& ranks, const std::function<void(const BlockWindow&)>& visit);

/// Visits each cell on one rank, right side out. `visit` must not communicate.
void for_each_cell(const SpreadGrid& spread, const Communicator& ranks, const CellVisitor& visit);
/// The same for each point, on at least one rank.
void for_each_point(const SpreadGrid& spread, const Communicator& ranks, const std::function<void(const Vec3&)>& visit);
/// A share of the cells for this rank, as a grid in memory. `numbers` gets the number of each in the whole.
Grid take_share(SpreadGrid spread, const Communicator& ranks, std::vector<int64_t>& numbers);
Box bounds(const SpreadGrid& spread, const Communicator& ranks);
void move_points(SpreadGrid& spread, const PointMap& map);

}  // namespace gusset
