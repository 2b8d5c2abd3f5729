#pragma once

#include "mesh/spread/spread_grid.hpp"

namespace gusset {

/// Does what every reader leaves undone: names the parts, checks the node numbers and the points, turns cells right
/// side out and lays a 2-D grid in the x-y plane. Collective. Throws InputError.
void finish(SpreadGrid& spread, const Communicator& ranks);

/// Refuses a zone whose cells or boundaries use a node that it does not have.
void check_node_numbers(const Grid& grid, const Zone& zone);

/// Puts a zone's boundaries on new node numbers, and drops the faces that have one of -1. Then joins sets of one name,
/// and leaves a face that is in several sets in the first.
void renumber_boundaries(Zone& zone, const std::function<int(int)>& new_number);

}  // namespace gusset
