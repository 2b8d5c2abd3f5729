#pragma once

#include "gridtools/patch/replacement.hpp"
#include "gridtools/patch/settle.hpp"
#include "gridtools/patch/site.hpp"

#include <variant>

namespace gusset {

/// Mismatched faces that are overlaid together.
struct Seam {
    std::vector<int> faces;  ///< In Connectivity::faces.
    /// Whether cells stay whole and only their faces are divided. Otherwise they are split into standard cells.
    bool polyhedra = false;
    /// Whether nodes must keep their places, as on periodic sides, whose rims may be matched with other faces.
    bool fixed_nodes = false;
    bool of_zones = false;  ///< Whether it has faces other than those of blocks and their patches.
    PointSet settled;       ///< From settle_nodes.
};

/// Cuts the faces along each other's edges, and makes the cells behind them meet the pieces. It takes any layout. If it
/// fails, it returns the outer face where.
std::variant<Replacement, int> overlay_seam(const Site& site, const Seam& seam);

}  // namespace gusset
