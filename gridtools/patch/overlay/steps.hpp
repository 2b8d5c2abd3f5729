#pragma once

#include "gridtools/patch/overlay/subdivision.hpp"

// The steps of an overlay, in order. Each adds to the subdivision, and blames the nodes where it fails.

namespace gusset {

/// Merges nodes that are close, and hangs nodes on the edges that pass close by, so that no sliver is left between
/// them. `tolerances` are for each node of the seam, as a share of the smaller face's width.
void snap(const SeamSurface& surface, const std::vector<double>& tolerances, Subdivision& subdivision);

/// Divides each face of the seam into its overlaps with the faces opposite, and what they leave as a boundary.
void intersect(const Site& site, const SeamSurface& surface, Subdivision& subdivision);

/// Carries the division of a block's side up through layers that are too thin to be split about a centre, which
/// keeps the spacing of a boundary layer. Returns the cells that it changed, and their neighbours.
std::vector<int64_t> raise_stacks(const Site& site, Subdivision& subdivision);

/// Splits each cell that has a hanging node into standard cells, among those on the seam and in `others`.
void fill_cells(const Site& site, std::vector<int64_t> others, Subdivision& subdivision);

/// In place of those last two steps: keeps each cell whole, as a polygon or polyhedron.
void divide_cells(const Site& site, Subdivision& subdivision);

/// That for one cell. With `tiled`, its triangles and quadrilaterals are divided as those of split cells are.
void divide_cell(const Site& site, int64_t number, bool tiled, Subdivision& subdivision);

/// `others`, and the cells on the outside of blocks and anywhere in zones that have a node which is already numbered.
std::vector<int64_t> touching_cells(const Site& site, const Replacement& result, std::vector<int64_t> others);

}  // namespace gusset
