#pragma once

#include "mesh/element.hpp"

#include <string>
#include <vector>

namespace gusset {

/// What the scheme's own flux puts through one boundary face.
struct FaceLoad {
    int number;  ///< Among the outer faces of the whole grid, whatever the partition.
    int cell;    ///< On this rank.
    Polygon polygon;
    double area;                   ///< [m2], in the case's geometry.
    double pressure, temperature;  ///< [Pa], [K]
    Vec3 shear;                    ///< On the boundary [Pa].
    double heat_flux;              ///< Into the boundary [W/m2].
    double y_plus;
    std::vector<double> flow;  ///< As in BoundaryLoads.
    /// Primitives, where gas may cross: in the cell, beyond the face, and as the case states them there if it does.
    std::vector<double> inner, outer, stated;
};

/// One entry of a case's `boundaries`.
struct BoundaryLoads {
    std::string name, type;
    std::vector<FaceLoad> faces;  ///< This rank's. The rest are sums over all ranks.
    double area = 0;              ///< [m2]
    std::vector<double> flow;     ///< Outward, viscous parts included, for each conserved row of the Layout.
    Vec3 force;                   ///< The flow of momentum into the boundary [N]: on a wall, pressure and shear.
    Vec3 moment;                  ///< Of that force, about the origin [N m].
    double heat_flow = 0;         ///< Conducted into the boundary [W].
    std::vector<std::pair<std::string, double>> figures;  ///< Boundary::figures.

    bool is_wall() const { return type == "wall" || type == "slip-wall" || type == "bleed"; }
};

}  // namespace gusset
