#pragma once

#include "mesh/grid.hpp"

#include <span>

namespace gusset {

/// Cells of any shape, known by their faces alone.
struct CellGraph {
    struct Face {
        int left, right;
        Vec3 normal;  ///< Of unit length, from left to right.
        double area;  ///< [m2]
    };
    std::vector<double> volumes;  ///< [m3]
    std::vector<Vec3> centres;
    std::vector<Face> inner;
    std::vector<Face> skin;  ///< The right "cell" of number f is the ghost `cell_count() + f`.

    int cell_count() const { return static_cast<int>(volumes.size()); }
};

/// Each cell's faces, seen from that cell: it is their left one.
class FacesByCell {
public:
    explicit FacesByCell(const CellGraph& graph);
    std::span<const CellGraph::Face> operator[](int cell) const {
        return {faces_.data() + starts_[cell], faces_.data() + starts_[cell + 1]};
    }

private:
    std::vector<int> starts_;
    std::vector<CellGraph::Face> faces_;
};

/// A coarser grid, whose cells are unions of a finer one's. Its skin has the same faces, so that the boundaries and the
/// seams serve it as they are.
struct Agglomeration {
    std::vector<int> parents;  ///< Of each fine cell.
    CellGraph coarse;
};

/// Joins about two cells in each direction, by the advancing front of Lallemand, Steve and Dervieux (Computers & Fluids
/// 21, 1992). The coarse cells follow the `order` of the fine ones. Rows of quadrilaterals or hexahedra become rows
/// again.
Agglomeration agglomerate(const CellGraph& fine, const std::vector<int>& order, int dimension);

/// The cells whose new `numbers` are not -1. Those must rise from 0 without gaps. Faces to the others join the skin.
CellGraph subgraph(const CellGraph& graph, const std::vector<int>& numbers);

}  // namespace gusset
