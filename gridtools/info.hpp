#pragma once

#include "mesh/connectivity.hpp"

namespace gusset {

/// The cells as a summary lists them: structured, hex, prism, pyramid, tet; in 2-D structured, quad, triangle.
using CellCounts = std::vector<std::pair<std::string, int64_t>>;
CellCounts cell_counts(const Grid& grid);
/// [m3; m2 in 2-D]
double volume_of(const Grid& grid);
CellCounts cell_counts(const Zone& zone);

/// The faces of one name that need a boundary condition.
struct BoundarySummary {
    std::string name;
    int64_t faces = 0;
    double area = 0;  ///< [m2; m in 2-D]
    Box box;
};
std::vector<BoundarySummary> summarise_boundaries(const Connectivity& connectivity);

/// Two block sides or zones that touch.
struct InterfaceSummary {
    std::array<std::string, 2> sides;  ///< "block1.imax", or a zone's name.
    std::array<int64_t, 2> faces{};
    bool matched = false;
    std::string named;  ///< A name that the file gives to some of these faces: they may be a thin wall.
};
std::vector<InterfaceSummary> summarise_interfaces(const Grid& grid, const Connectivity& connectivity);

}  // namespace gusset
