#pragma once

#include "physics/faces.hpp"

#include <string>
#include <vector>

namespace gusset {

/// Everything that an inviscid flux may read for a batch of faces.
struct FluxInputs {
    const Layout& layout;
    const Faces& faces;
    ConstRows left, right;                ///< Primitive states at the face.
    ConstRows left_thermo, right_thermo;  ///< Their thermodynamics, in the order of ThermoRow.
};

/// Where it writes, each times the face's area. Every carried quantity q has the flux from_left q_L + from_right q_R,
/// so a scheme serves any mixture and any turbulence model without knowing them.
struct FluxOutputs {
    double *from_left, *from_right;  ///< Their sum is the mass flow [kg/s].
    Rows momentum_and_energy;
};

struct FluxScheme {
    std::string name;
    void (*kernel)(const FluxInputs&, const FluxOutputs&);
    bool needs_sensor = false;  ///< Whether it reads the cells' shock sensor.
    bool needs_switch = false;  ///< The same for their smoothness.
};

/// Every flux. A new one is a file in this folder and a line in registry.cpp.
const std::vector<FluxScheme>& flux_schemes();

}  // namespace gusset
