#pragma once

#include "mesh/element.hpp"

namespace gusset {

struct Plane {
    Vec3 point, normal;  ///< The normal is a unit vector.
};

/// Where a plane passes through a cell: a polygon, anticlockwise about the plane's normal, or in 2-D the ends of
/// segments.
struct Slice {
    SmallVector<Vec3, 8> corner;  ///< None if the plane misses the cell. They may repeat.

    int size() const { return corner.size(); }
    /// [m2], in the case's geometry.
    double area(Geometry geometry) const;
    /// The mean of the corners.
    Vec3 centre() const;
};

/// The slices of a grid's cells tile the plane with no gap or overlap, even where faces are warped. A face that lies in
/// the plane belongs to the cell behind it, so to slice along a boundary the normal must point out of the grid.
Slice slice(const Element& cell, const Plane& plane);

}  // namespace gusset
