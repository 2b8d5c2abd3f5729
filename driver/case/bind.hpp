#pragma once

#include "coupling/bound_grid.hpp"
#include "driver/case/face_selector.hpp"
#include "driver/case/grid_source.hpp"

namespace gusset {

/// Joins and patches a grid, and gives each face that is left to the first selector that matches it. What was done is
/// added to `log`, and what looks amiss to `warnings`. Throws InputError for a face that none matches.
BoundGrid bind_grid(Grid grid, const GridSource& source, const std::vector<FaceSelector>& selectors,
                    std::vector<std::string>& log, std::vector<std::string>& warnings);

/// Connects the grid, but not across the walls that `selectors` name. Returns what must stay apart if it is connected
/// again.
KeepApart connect_around_walls(BoundGrid& bound, const std::vector<FaceSelector>& selectors);

/// Turns the faces that a `periodic` entry took into seams, by pairing each with its image.
void join_periodic(BoundGrid& bound, int boundary, const Config& entry);

}  // namespace gusset
