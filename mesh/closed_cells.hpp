#pragma once

#include "mesh/zone.hpp"

// Cells that are given by their faces.

namespace gusset {

/// Adds the cell that these faces enclose, or in 2-D these edges; false if they enclose none. Faces that disagree with
/// the first are turned, so the cell is inside out if that one points inward.
bool add_closed_cell(Zone& zone, std::vector<FaceNodes>& faces, int dimension, bool may_be_standard = true);

/// The faces of a number of cells, by their places in a list; ~place if the face points into the cell.
struct CellFaces {
    std::vector<int64_t> starts{0};
    std::vector<int> faces;

    int64_t size() const { return std::ssize(starts) - 1; }
    /// Outward, from that list.
    std::vector<FaceNodes> of(int64_t cell, const std::vector<FaceNodes>& list) const;
};

/// Where one face of a cell is divided and the face beside it is not, the nodes that hang on their edge are put into
/// every face of the list that has that edge.
void hang_nodes(const std::vector<Vec3>& points, const CellFaces& cells, std::vector<FaceNodes>& list);

}  // namespace gusset
