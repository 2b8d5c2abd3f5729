#pragma once

#include "mesh/element.hpp"

namespace gusset {

struct Plane {
    Vec3 point, normal;  ///< The normal is a unit vector.
};

/// Where a plane passes through a cell: a polygon, anticlockwise about the plane's normal, or in 2-D a segment.
struct Slice {
    int size = 0;  ///< 0 if the plane misses the cell. Corners may repeat.
    std::array<Vec3, 20> corner;

    /// [m2], in the case's geometry.
    double area(Geometry geometry) const;
    /// The mean of the corners.
    Vec3 centre() const;
};

/// The slices of a grid's cells tile the plane with no gap or overlap, even where faces are warped. A face that lies in
/// the plane belongs to the cell behind it, so to slice along a boundary the normal must point out of the grid.
Slice slice(const Element& cell, const Plane& plane);

}  // namespace gusset
