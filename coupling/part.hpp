#pragma once

#include "core/matrix3.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// A face that is not inside one block or the zone of a part: a boundary face, or one side of a seam. Seams are the
/// interfaces between blocks, engines and ranks, and periodic boundaries.
struct SkinFace {
    static constexpr int seam = -1, collapsed = -2;

    int cell;           ///< In the part.
    int face;           ///< Its number in that cell.
    int boundary;       ///< The entry of the case's `boundaries`, or one of the constants above.
    int number;         ///< Among the outer faces of the whole grid; -1 on a cut between ranks.
    int64_t key;        ///< Its face_key in the whole grid.
    int periodic = -1;  ///< The `periodic` entry that made it a seam, if one did.
};

/// What lies beyond a seam's face: the weighted sum over its links of what another face's cell holds.
struct SeamLink {
    int face;      ///< In Part::skin.
    int rank;      ///< Of the other face.
    int64_t key;   ///< Of the other face.
    int rotation;  ///< In Part::rotations, or -1: it turns the other side's vectors into this side's frame.
    double weight;
};

/// One rank's share of the grid. Its blocks are right-handed, and it has at most one zone.
struct Part {
    Grid grid;
    std::vector<int64_t> global_cells;
    std::vector<SkinFace> skin;  ///< Block by block, side by side, the lower index direction fastest; then the zone's.
    std::vector<SeamLink> links;
    std::vector<Matrix3> rotations;
    int64_t total_cells = 0, first_zone_cell = 0;  ///< In the whole grid.

    template <class Archive>
    void members(Archive& archive) {
        archive(grid, global_cells, skin, links, rotations, total_cells, first_zone_cell);
    }
};

}  // namespace gusset
