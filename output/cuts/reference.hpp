#pragma once

#include "coupling/progress.hpp"
#include "output/cuts/stream.hpp"

namespace gusset {

/// `output.performance`: the stream that figures are compared with, and the walls whose loads count.
struct Reference {
    Stream stream;
    double capture_area = 0;         ///< [m2]; 0 if it was not given.
    std::string capture_boundary;    ///< Whose inflow is the full capture; empty if it was not given.
    std::vector<std::string> walls;  ///< Globs.
    Vec3 moment_centre;              ///< [m]
    std::optional<Vec3> up;          ///< The side that lift points to, if the case says.

    /// The direction of drag.
    Vec3 wind(Geometry geometry) const;
    /// Whether it is one of the `walls`.
    bool counts(const BoundaryLoads& boundary) const;
    /// The mass flow [kg/s] that counts as full capture; 0 if there is none.
    double full_capture(const Snapshot& snapshot) const;
};

Reference read_reference(const Config& whole_case);

/// Drag, lift, heat load and moments. Collective.
Figures wall_figures(const Snapshot& snapshot, const Reference& reference);

}  // namespace gusset
