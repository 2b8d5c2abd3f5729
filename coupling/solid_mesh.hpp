#pragma once

#include "coupling/progress.hpp"
#include "mesh/connectivity.hpp"
#include "physics/wall_heating.hpp"

namespace gusset {

/// An entry of a case's `solids`.
struct Solid {
    std::string name;
    double heat_capacity;  ///< [J/(m3 K)]
    double conductivity;   ///< [W/(m K)]
    double temperature;    ///< At the start [K].
};

/// All the solids' cells and what joins them, in the case's geometry. The root alone has it.
struct SolidMesh {
    struct Cell {
        Vec3 centre;
        double volume;  ///< [m3]
        int solid;
    };
    /// Where a point of a face lies from a cell's centre [m].
    struct Side {
        int cell;
        Vec3 along;    ///< In the face's plane.
        double depth;  ///< Along its normal.
    };
    struct Link {
        Side first, second;
        double area;  ///< [m2]
    };
    /// An outer face that has a condition of its own. The others are adiabatic.
    struct Surface {
        Side side;
        double area;  ///< [m2]
        WallHeating heating;
    };
    /// The cells behind one face of the gas, with their shares of it, which sum to 1.
    struct Contact {
        int face;  ///< Among the outer faces of the gas's grid.
        std::vector<std::pair<Side, double>> sides;
    };

    Grid grid;
    Connectivity connectivity;
    std::vector<Solid> solids;
    std::vector<Cell> cells;
    std::vector<Link> links;
    std::vector<Surface> surfaces;
};

/// What results show of the solids. On other ranks than the root, all of it is empty.
struct SolidState {
    const SolidMesh& mesh;
    const std::vector<double>& temperature;  ///< Of each cell [K].
    std::vector<Figures> figures;            ///< For each solid.
};

}  // namespace gusset
