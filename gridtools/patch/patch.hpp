#pragma once

#include "core/matrix3.hpp"
#include "gridtools/quality.hpp"
#include "mesh/connectivity.hpp"

namespace gusset {

struct PatchOptions {
    int layers = 2;  ///< Cells cut back on each side of a seam.
    KeepApart keep_apart;
    /// Whether the cells at a zone's seams stay whole, as polyhedra. Otherwise they are split into standard cells, as
    /// they always are between blocks.
    bool polyhedra = false;
};

struct PatchReport {
    /// One new zone.
    struct Patch {
        std::string zone;
        std::vector<std::string> sides;  ///< The faces that it joins: "block1.imax", ...
        std::string method;              ///< "zipped" or "overlaid".
        int layers = 0;                  ///< The most cells cut back from a side.
        int64_t cells_removed = 0;
        std::array<int64_t, cell_type_count> cells{};  ///< By CellType.
        Quality quality;
        double replaced_skewness = 0;  ///< The worst among the cells that it replaced, if it has polyhedra.
    };
    std::vector<Patch> patches;  ///< Empty if every interface matched.
    /// Wall faces left in a seam, between the two sides' facets of one curved wall.
    int ledges = 0;
    bool standard_cells_fold = false;  ///< They were asked for, but only polyhedra could close a seam.

    /// What was cut, the cells by type and their worst quality, for the terminal.
    std::string text() const;
};

/// Replaces every mismatched interface of `grid` by a checked, watertight zone. `connectivity` is that of the grid,
/// before and after. Boundary faces keep their names. Throws InputError naming the blocks and the place.
PatchReport patch(Grid& grid, Connectivity& connectivity, const PatchOptions& options);

/// Takes a point to `turn * point + shift`.
struct Motion {
    Matrix3 turn = identity3;
    Vec3 shift;

    Vec3 operator()(const Vec3& point) const { return turn * point + shift; }
};

/// Divides those of the outer `faces` that the motion lays against others of them, so that each piece has an image.
/// The report is empty if there are none. Otherwise as `patch`.
PatchReport patch_periodic(Grid& grid, Connectivity& connectivity, const std::vector<int>& faces, const Motion& motion,
                           const PatchOptions& options);

}  // namespace gusset
