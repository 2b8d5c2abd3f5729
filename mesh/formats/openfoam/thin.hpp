#pragma once

#include "mesh/formats/face_mesh.hpp"

// OpenFOAM has no 2-D meshes, but meshes one cell thick that stand for them. Each function makes such a mesh 2-D, or
// returns false and leaves it as it is. The faces that bound it are given by their places in FaceMesh::names.

namespace gusset {

/// Between `empty` faces that are normal to x, y or z.
bool flatten_slab(FaceMesh& mesh, const std::set<int>& empty);

/// Between two `wedge` patches. x runs along their axis, and y is the distance from it.
bool flatten_wedge(FaceMesh& mesh, int front, int back);

}  // namespace gusset
