#pragma once

#include "gridtools/refine/cell_mesh.hpp"
#include "gridtools/refine/smooth_surface.hpp"

namespace gusset {

/// The error that halving a cell would cure, given the length that is halved, with its direction [m].
using CutGain = std::function<double(int cell, const Vec3& extent)>;

struct RefinementLimits {
    int64_t wanted_cells, most_cells;
    bool whole_lines = false;  ///< Blocks must stay blocks.
};

// Both keep the parts of a cell together in its place, and return for each cell the one that it was a part of.

/// Makes the cuts that gain most for the cells that they cost, until it has the cells wanted or little is left to gain.
/// Blocks get whole lines if those gain nearly as much.
std::vector<int> refine(CellMesh& mesh, const SmoothSurface& surface, const CutGain& gain, RefinementLimits limits);

/// Halves every cell in every direction.
std::vector<int> refine_uniformly(CellMesh& mesh, const SmoothSurface& surface);

}  // namespace gusset
