#pragma once

#include "mesh/connectivity.hpp"

namespace gusset {

/// Every outer face of the grid, named, and all of kind `boundary` or `collapsed`.
Connectivity list_outer_faces(const Grid& grid);

/// The cells behind the faces on one side of a block: low <= (i, j, k) < high.
std::pair<Index3, Index3> side_cells(const Block& block, int side);

/// Looks up what is behind an outer face.
class OuterCells {
public:
    explicit OuterCells(const Grid& grid) : grid_(grid), first_(grid.first_cells()) {}

    bool in_block(const OuterFace& face) const { return face.owner < static_cast<int>(grid_.blocks.size()); }
    /// The cell's number in its own block or zone.
    int64_t local(const OuterFace& face) const { return face.cell - first_[face.owner]; }
    /// Inside out in a left-handed block.
    Element behind(const OuterFace& face) const;
    /// The cell's size normal to the face [m].
    double depth(const OuterFace& face) const;

private:
    const Grid& grid_;
    std::vector<int64_t> first_;
};

/// Finds a cell's outer faces in Connectivity::faces.
class OuterIndex {
public:
    OuterIndex(const Grid& grid, const Connectivity& connectivity);

    /// -1 if that face of the cell is inside its block or zone.
    int find(int64_t cell, int face) const;
    int find(int block, const Index3& at, int side) const;
    /// The block, or the number of blocks plus the zone.
    int owner_of(int64_t cell) const;
    int64_t first_cell(int owner) const { return first_cells_[owner]; }

private:
    const Grid& grid_;
    const std::vector<OuterFace>& faces_;
    std::vector<int64_t> first_cells_;
    std::vector<int> first_faces_;  ///< At 6 * block + side, then that of the first zone.
};

double longest_edge(const Polygon& face);
/// Its area over its longest edge; in 2-D, its length [m].
double least_width(const Polygon& face);

/// For maps keyed by an exact position.
struct PointHash {
    size_t operator()(const Vec3& point) const;
};

}  // namespace gusset
