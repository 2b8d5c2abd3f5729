#pragma once

#include "core/matrix3.hpp"
#include "mesh/connectivity.hpp"

#include <map>

namespace gusset {

/// A grid in which every outer face has a boundary condition or is joined to other faces. Only the root has one, and of
/// a spread grid it holds no more than the surfaces.
struct BoundGrid {
    /// What lies beyond `face` includes `donor`; both are in Connectivity::faces. See SeamLink.
    struct Join {
        int face, donor;
        double weight = 1;
        int rotation = -1;
    };

    Grid grid;
    Connectivity connectivity;
    std::vector<int> boundary;  ///< For each outer face, as SkinFace::boundary.
    std::vector<Join> joins;    ///< In the order of their faces.
    std::vector<Matrix3> rotations;
    std::map<int, int> periodic;  ///< As SkinFace::periodic, for the outer faces that have one.
};

}  // namespace gusset
