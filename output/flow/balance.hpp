#pragma once

#include "coupling/progress.hpp"
#include "output/flow/snapshot.hpp"

namespace gusset {

/// What the boundaries let in and out of one conserved quantity, in its unit per second.
struct Balance {
    std::string name;
    double in = 0, out = 0;  ///< Over the faces whose flow has that sense.
    double scale = 0;        ///< What the imbalance is measured against.

    double imbalance() const { return scale > 0 ? (out - in) / scale : 0; }
};

/// Mass, momentum and energy. Radial momentum has a source, and is left out. Collective.
std::vector<Balance> conservation(const Snapshot& snapshot);
/// Each chemical element that the flow holds [mol/s]; none for a gas of one species, or a sealed grid. Collective.
std::vector<Balance> element_balance(const Snapshot& snapshot);

/// [kg/s], from a boundary's or a face's flows.
double mass_flow(const std::vector<double>& flow, const Layout& layout);

/// Sums over all cells of all ranks.
struct Census {
    Figures cells;  ///< By kind; structured ones apart.
    double volume = 0, mass = 0, energy = 0;
    double outside_fits = 0;  ///< Cells whose temperature the thermodynamic fits do not cover.
};
/// Collective.
Census take_census(const Snapshot& snapshot);

}  // namespace gusset
