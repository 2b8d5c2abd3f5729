#pragma once

#include "chemistry/gas.hpp"
#include "core/communicator.hpp"
#include "coupling/loads.hpp"
#include "coupling/solid_mesh.hpp"
#include "physics/layout.hpp"

#include <functional>

namespace gusset {

/// A value for each of this rank's cells.
struct CellField {
    std::string name;  ///< Its CGNS name.
    const double* values;
};

/// One rank's share of a solution: all that results are made from.
struct Snapshot {
    Communicator ranks;
    Geometry geometry;
    const Grid& grid;                          ///< This rank's cells, as unnamed pieces of blocks and one zone.
    const std::vector<int64_t>& global_cells;  ///< Their numbers in the whole grid.
    int64_t total_cells;
    int64_t first_zone_cell;  ///< In the whole grid; the cells from here on are patch or unstructured cells.
    const Gas& gas;
    Layout layout;
    ConstRows primitive;
    std::vector<CellField> extra_fields;       ///< Turbulence, eddy viscosity, running means.
    std::vector<BoundaryLoads> boundaries;     ///< The same list on every rank.
    double time = 0;                           ///< [s]; 0 in a steady run.
    bool vacuum = false;                       ///< Whether the outflows that have no pressure open onto one.
    std::vector<std::vector<double>> streams;  ///< The compositions of the case's states.
    /// Evaluates each cell's [W/m3]. Null unless the gas reacts.
    std::function<const double*()> heat_release;
    std::function<SolidState()> solids;  ///< Null if there are none.
    double heat_added = 0;               ///< By the case's `sources` [W].
    Vec3 force_added;                    ///< Likewise [N].
    double work_added = 0;               ///< By that force [W].
    /// Each cell's UnresolvedRows; null but in a large-eddy simulation.
    const double *modelled_energy = nullptr, *les_share = nullptr;
};

}  // namespace gusset
