#pragma once

#include "gridtools/refine/cell_mesh.hpp"

namespace gusset {

/// One way to cut a cell in two.
struct Halving {
    /// The parallel edges of its frame, or of a layer, that are cut in the middle. Each runs from the first half to the
    /// second. If there are none, the cut is the plane through `centre` that is normal to `extent`.
    SmallVector<Edge, 4> edges;
    Vec3 extent;  ///< [m] The cell's length that is halved, and its direction.
    Vec3 centre;  ///< [m]

    bool has_edge(int a, int b) const;
};

/// A hexahedron has three, a prism four, a tetrahedron one for each edge, and a polyhedron three planes.
std::vector<Halving> halvings_of(const CellMesh& mesh, int cell);

/// Where the nodes of a cell lie: -1 and 1 at its two ends, and 0 on the cut. Empty if that cannot be told.
std::map<int, double> places_of(const CellMesh& mesh, int cell, const Halving& halving);

/// Cuts a cell. It stays as the first half, and the rest is added to the mesh; the cells round it gain the new nodes,
/// and the faces' pieces. New nodes lie on the old edges. Returns false, with nothing changed, if it would not come
/// apart in two sound halves.
bool halve(CellMesh& mesh, int cell, const Halving& halving);

}  // namespace gusset
