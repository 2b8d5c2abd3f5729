#pragma once

#include "driver/simulation.hpp"
#include "gridtools/refine.hpp"
#include "output/results/fingerprint.hpp"

namespace gusset {

/// A case's own grid, joined and patched, as refinement starts from it. For the root alone.
class OwnMesh {
public:
    /// Throws InputError.
    explicit OwnMesh(const Config& config);

    /// The choice of a grid that has come from `mesh`. `order` is as in CellMesh::to_grid.
    GridChoice choice_of(const CellMesh& refined, std::vector<int>& order) const;

    CellMesh mesh;
    /// Where Gusset made the grid, that of a far finer one, which follows the true shape.
    std::optional<SmoothSurface> surface;
    Fingerprint print;      ///< Of the grid before it was patched.
    bool is_wedge = false;  ///< As in Declarations.

private:
    SolidGrid solids_;
    std::vector<std::string> warnings_;
};

}  // namespace gusset
