#pragma once

#include "output/cuts/reference.hpp"
#include "output/cuts/slice.hpp"

namespace gusset {

/// Parallel cutting planes.
struct Sections {
    Vec3 normal;
    std::vector<double> places;  ///< Rising distances [m] from the origin, along the normal.
    Box where;                   ///< Keeps the slices whose centres it holds.
};

/// Visits every slice of every plane, by the plane's number. With `ahead`, a face that lies in a plane belongs to the
/// cell in front of it.
void for_each_slice(const Grid& grid, Geometry geometry, const Sections& sections, bool ahead,
                    const std::function<void(size_t plane, int64_t cell, double area)>& visit);

/// The figures of each plane, under the same names for all; NaN where one has no meaning. Collective.
std::vector<Figures> measure(const Snapshot& snapshot, const Sections& sections,
                             const std::optional<Reference>& reference);

}  // namespace gusset
