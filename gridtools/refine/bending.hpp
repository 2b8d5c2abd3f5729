#pragma once

#include "gridtools/refine/cell_mesh.hpp"
#include "gridtools/refine/smooth_surface.hpp"

namespace gusset {

/// Moves the boundary's nodes from `first_node` on to the surface. They are those of one cut through many cells, and
/// the others of that cut follow them, less and less with their distance, so that thin layers bend with their wall.
/// Where that would squash a cell, they all move less.
void bend_to_surface(CellMesh& mesh, int first_node, const SmoothSurface& surface);

}  // namespace gusset
