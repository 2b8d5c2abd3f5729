#pragma once

#include "coupling/bound_grid.hpp"

namespace gusset {

/// A box of a block's cells, low <= (i, j, k) < high, that one rank takes.
struct Piece {
    int block;
    Index3 low, high;
    int rank;
};

struct Partition {
    std::vector<Piece> pieces;
    std::vector<int> rank_of_cell;
    std::vector<FaceTable<int64_t>> zone_partners;  ///< face_partners of each zone.
};

/// Shares the grid among `ranks` with METIS. Blocks are cut into boxes, which are weighed together with the zones'
/// cells and merged again afterwards. Cuts avoid crossing the short direction of thin cells, along which implicit
/// methods need the coupling most. Throws InputError if the grid is too small for that many ranks.
Partition partition_grid(const BoundGrid& whole, int ranks);

}  // namespace gusset
