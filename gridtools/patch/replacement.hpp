#pragma once

#include "gridtools/connect/outer_faces.hpp"
#include "mesh/baffles.hpp"

#include <unordered_map>

namespace gusset {

/// Two to four nodes of a face, in order and padded with -1.
using Corners = std::array<int, 4>;

inline int corner_count(const Corners& corners) {
    return corners[2] < 0 ? 2 : corners[3] < 0 ? 3 : 4;
}
inline Corners reversed(Corners corners) {
    std::reverse(corners.begin(), corners.begin() + corner_count(corners));
    return corners;
}

/// New cells that fill the space of some old ones.
struct Replacement {
    const char* method = "";
    std::vector<int64_t> removed;  ///< In the grid's numbering.
    std::vector<int> seam;         ///< The outer faces that it joins.
    Zone zone;
    NamedFaces named;  ///< With their places in Connectivity::names.
    int ledges = 0;    ///< Wall faces left in the seam, between the two sides' facets of one curved wall.

    /// The node at this exact position, added if it is new.
    int node(const Vec3& point);
    /// Any cell, right side out, on the nodes at its corners.
    void add_copy(const Element& cell);
    /// A triangle or quadrilateral of a 2-D grid, anticlockwise.
    void add_flat(const Corners& corners);
    /// A prism or hexahedron; the normal of `bottom` points to `top`.
    void add_extruded(const Corners& bottom, const Corners& top);
    /// A tetrahedron or pyramid; the normal of `base` points away from `apex`.
    void add_cone(const Corners& base, int apex);
    /// Names the face with these nodes, which one of the cells from `first_cell` on has unless it is collapsed.
    void name_face(int64_t first_cell, std::span<const int> corners, int name);

    std::unordered_map<Vec3, int, PointHash> numbers;
};

/// Whether the cell has a positive volume and its centre lies behind every face. Then the line from one cell centre
/// to the next crosses their face forwards, which gradients and viscous fluxes need.
bool well_shaped(const Element& cell);

}  // namespace gusset
