#pragma once

#include "gridtools/connect/rims.hpp"
#include "gridtools/patch/overlay/overlay.hpp"

namespace gusset {

using Loop = std::vector<int>;

/// Mismatched faces, on nodes that are shared wherever their positions are equal.
struct SeamSurface {
    SeamSurface(const Site& site, const Seam& seam);

    struct Face {
        int outer;   ///< In Connectivity::faces.
        Loop nodes;  ///< Outward, each once.
        Vec3 normal;
        /// A step's dot products with these count the face's widths that it spans. They make every tolerance
        /// follow the cell, however stretched.
        std::array<Vec3, 2> dual;
        Vec3 extent;   ///< The size of its bounding box [m].
        double depth;  ///< Of its cell [m].
        double slack;  ///< How far off its plane the other side may lie [m].
    };
    /// A plane that a node must stay in: a boundary face, or each face at a crease in the seam.
    struct Wall {
        int outer;
        Vec3 normal;
        double slack;
    };
    struct Node {
        std::vector<int> faces;
        std::vector<Wall> walls;
        double sag = 0;        ///< Of the curved rim that it is on [m].
        bool bulges = false;   ///< As RimEdge::bulges.
        bool settled = false;  ///< It was laid on the other side, which is therefore the surface to keep.
        bool pinned = false;   ///< The name of a wall changes here.
    };

    /// The name of the curved wall whose facets leave room for this point between them; -1 if there is none.
    int ledge_name(const Vec3& point) const;

    const Seam& seam;
    std::vector<Face> faces;
    std::vector<Node> nodes;
    std::vector<std::pair<RimEdge, int>> curved_rims;  ///< Each with the name of its wall.

    Replacement start;  ///< The nodes' positions, and no cells yet.
};

/// The corners in order without repeats; none (all -1) if fewer than `least` are left.
Corners without_repeats(const Corners& corners, int least);
Loop without_repeats(const Loop& loop);

}  // namespace gusset
