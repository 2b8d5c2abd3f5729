#pragma once

#include "coupling/bound_grid.hpp"
#include "mesh/spread/rind.hpp"

namespace gusset {

/// A box of a block's cells, low <= (i, j, k) < high, that one rank takes.
struct Piece {
    int block;
    Index3 low, high;
    int rank;
};

struct Partition {
    std::vector<Piece> pieces;        ///< All of them.
    std::vector<int> of_cells;        ///< The rank for each of this rank's zone cells.
    std::vector<int> of_outer_faces;  ///< On the root.
};

/// Shares the grid among `parts` ranks with METIS, on the root. It sees blocks cut into boxes, which are merged again
/// afterwards, and the zones' cells in clusters. Cuts avoid crossing the short direction of thin cells, along which
/// implicit methods need the coupling most. Collective; `bound` is the root's, and the zones' cells are linked. Throws
/// InputError if the grid is too small for that many ranks.
Partition partition_grid(const BoundGrid& bound, const JoinedCells& zones, int parts, const Communicator& ranks);

/// For each outer face, the number of its cell in the whole grid.
std::vector<int64_t> cells_behind_faces(const BoundGrid& bound);

}  // namespace gusset
