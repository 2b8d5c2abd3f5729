#pragma once

#include "mesh/connectivity.hpp"

namespace gusset {

/// An edge where a surface of outer faces ends.
struct RimEdge {
    int face;               ///< In Connectivity::faces.
    Vec3 from, to, normal;  ///< The normal is the face's.
    double sag = 0;         ///< How far the curve through the rim's nodes may lie from this edge [m].
    bool bulges = false;    ///< That curve passes outside the face, as on the wall of a pipe.
    bool lifts = false;     ///< It bends mostly out of the face, with the surface itself, as at the end of a sleeve.

    /// Where the foot of `point` is: 0 at `from`, 1 at `to`.
    double foot(const Vec3& point) const { return dot(point - from, to - from) / dot(to - from, to - from); }
    double distance(const Vec3& point) const {
        return norm(from + std::clamp(foot(point), 0.0, 1.0) * (to - from) - point);
    }
    /// Around the edge and all within `margin` of it.
    Box box(double margin) const;
};

/// The edges of the `chosen` faces that no other of them continues. None in 2-D.
std::vector<RimEdge> find_rims(const std::vector<OuterFace>& faces, const std::vector<int>& chosen);

}  // namespace gusset
