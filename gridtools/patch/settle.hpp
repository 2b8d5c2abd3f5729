#pragma once

#include "gridtools/connect/contacts.hpp"
#include "gridtools/connect/outer_faces.hpp"

#include <unordered_set>

namespace gusset {

using PointSet = std::unordered_set<Vec3, PointHash>;

/// Two facetings of one curved surface overlap, by more than a thin cell's depth. So each node of the `contacts` that
/// lies inside the other side is moved back onto that side's face, and the nodes close behind it give way. What is left
/// are gaps, which cells can fill. Returns the new places of the seam's nodes that moved.
PointSet settle_nodes(Grid& grid, Connectivity& connectivity, const std::vector<Contact>& contacts);

}  // namespace gusset
