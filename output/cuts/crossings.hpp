#pragma once

#include "core/communicator.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// The part of a line that is inside one cell.
struct Crossing {
    double enter, leave;  ///< Distances [m] from the line's start.
    int64_t cell;         ///< On this rank.
};

/// This rank's cells along the line from `start` to `end`, in no order. A line that runs along faces or edges, on the
/// grid's boundary too, is taken to be just to one side of them. Collective.
std::vector<Crossing> find_crossings(const Grid& grid, const Vec3& start, const Vec3& end, const Communicator& ranks);

/// The cell that holds a point, if it is this rank's; else -1.
int64_t find_cell(const Grid& grid, const Vec3& point, const Communicator& ranks);

}  // namespace gusset
