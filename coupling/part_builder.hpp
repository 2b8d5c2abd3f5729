#pragma once

#include "coupling/part.hpp"
#include "coupling/partition.hpp"

namespace gusset {

/// What all ranks are told of a partitioned grid.
struct Outline {
    int dimension = 3;
    int64_t first_zone_cell = 0;
    std::vector<int64_t> first_cells;   ///< As in JoinedCells.
    std::vector<double> has_polyhedra;  ///< 1 or 0, for each zone.
    std::vector<Matrix3> rotations;
    std::vector<Piece> pieces;
};

/// What the root tells one rank.
struct Allotment {
    int rank = 0;
    std::vector<BlockWindow> windows;
    std::vector<SkinFace> faces;  ///< The outer faces of its cells, in order of their keys.
    std::vector<SeamLink> links;  ///< In the order of those faces.

    template <class Archive>
    void members(Archive& archive) {
        archive(rank, windows, faces, links);
    }
};

/// Makes a rank's part, in time proportional to its size. It reads the points of stored blocks. `cells` know the ranks
/// across their faces. Cells are ordered along `stream` where the grid allows, so that sweeps run with the flow.
Part build_part(const Outline& outline, Allotment allotment, const ZoneCells& cells, const Vec3& stream);

}  // namespace gusset
