#pragma once

#include "mesh/connectivity.hpp"

// Faces of a zone that have the same nodes count as joined, so each side of a wall of zero thickness needs its own.

namespace gusset {

/// Faces of a zone, each as its face_key and the number of its name.
using NamedFaces = std::vector<std::pair<int64_t, int>>;

/// Parts any two of these faces that have the same nodes. It leaves the zone's `boundaries` out of date.
void part_thin_walls(Zone& zone, const NamedFaces& walls);

/// Fills the zone's `boundaries`, whose places are the faces' numbers, afresh.
void list_boundaries(Zone& zone, const NamedFaces& named);

/// Parts the named faces inside zones that are to be walls.
void part_baffles(Grid& grid, const KeepApart& is_wall);

}  // namespace gusset
