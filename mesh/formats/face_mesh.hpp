#pragma once

#include "mesh/grid.hpp"

namespace gusset {

/// A grid as finite-volume codes store it: face by face, each with the cells on its two sides.
struct FaceMesh {
    struct Sides {
        std::array<int, 2> cells{-1, -1};  ///< -1 where there is none.
        int name = -1;                     ///< In `names`.
    };

    int dimension = 3;
    std::vector<Vec3> points;
    std::vector<FaceNodes> faces;
    std::vector<Sides> sides;  ///< For each face.
    std::vector<std::string> names;
    std::vector<int> zone_of_cell;  ///< For each cell; -1 for one that is not part of the grid.
    std::vector<std::string> zone_names;

    /// Refuses a number of a node or cell that does not exist.
    void check_numbers(const std::string& path) const;
};

/// Two boundary faces on the same nodes, as at a baffle, get their own. Refuses a cell that its faces don't enclose.
Grid assemble_grid(const std::string& path, FaceMesh mesh);

}  // namespace gusset
