#pragma once

#include "core/groups.hpp"
#include "gridtools/connect/outer_faces.hpp"

#include <numeric>

namespace gusset {

/// The grid that is being patched, with the look-ups that every step needs.
struct Site {
    Site(const Grid& whole, const Connectivity& connectivity)
        : grid(whole), faces(connectivity.faces), names(connectivity.names), cells(whole), index(whole, connectivity) {
        for (const Block& block : whole.blocks) left_handed.push_back(block.left_handed());
    }

    const Grid& grid;
    const std::vector<OuterFace>& faces;
    const std::vector<std::string>& names;
    OuterCells cells;
    OuterIndex index;
    std::vector<bool> left_handed;  ///< For each block.

    /// The name that whatever replaces this outer face must carry; -1 for no face, or one with a cell beyond it.
    int name_to_keep(int face) const {
        return face < 0 || faces[face].kind == OuterFace::Kind::matched ? -1 : faces[face].name;
    }
    /// Where a block's outer face has its cell, moved `depth` cells into the block.
    Index3 cell_behind(const OuterFace& face, int depth = 0) const {
        Index3 at = grid.blocks[face.owner].cell_index(cells.local(face));
        at[face.face / 2] += face.face % 2 ? -depth : depth;
        return at;
    }
    /// The nodes of a block's outer face, outward. In 2-D they are (a, b, b, a).
    std::array<Index3, 4> face_corners(const OuterFace& face) const {
        std::array<int, 4> order = shape_of(grid.dimension == 2 ? CellType::quad : CellType::hex).face[face.face];
        if (left_handed[face.owner]) std::reverse(order.begin(), order.begin() + face.polygon.size());
        if (grid.dimension == 2) order = {order[0], order[1], order[1], order[0]};
        const Index3 at = cell_behind(face);
        std::array<Index3, 4> corners{};
        for (int k = 0; k < 4; ++k)
            corners[k] = {at[0] + (order[k] + 1) / 2 % 2, at[1] + order[k] / 2 % 2, at[2] + order[k] / 4};
        return corners;
    }
    Element cell(int64_t number) const { return cells.behind({.owner = index.owner_of(number), .cell = number}); }
    int64_t cell_number(int block, const Index3& at) const {
        return index.first_cell(block) + grid.blocks[block].cell_number(at);
    }
};

}  // namespace gusset
