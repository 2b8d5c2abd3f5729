#pragma once

#include "chemistry/gas_state.hpp"
#include "output/flow/snapshot.hpp"

#include <optional>

namespace gusset {

/// Gas in motion.
struct Stream {
    GasState state;
    Vec3 velocity;  ///< [m/s]
};

/// From values in the order of the layout's primitive rows.
Stream stream_of(const double* primitives, const Layout& layout);
std::vector<double> primitives_of(const Snapshot& snapshot, int64_t cell);

/// The state that the stream reaches if brought to rest without loss, its composition frozen.
inline GasState stagnation(const Gas& gas, const Stream& stream) {
    return isentropic_change(gas, stream.state, 0.5 * dot(stream.velocity, stream.velocity));
}

/// What crosses a unit of area.
struct Fluxes {
    double mass;                      ///< [kg/(m2 s)], positive
    double thrust;                    ///< Pressure plus the normal flux of normal momentum [Pa].
    double enthalpy;                  ///< Total [J/kg]
    std::vector<double> composition;  ///< Per unit mass.
};

/// The uniform stream along x that carries these fluxes, on the chosen side of Mach 1. There is none if it would choke.
std::optional<Stream> uniform_stream(const Gas& gas, const Fluxes& fluxes, bool supersonic);

/// The kinetic energy [J/kg] of gas that expands without loss from rest at `total` to `pressure` [Pa].
double expansion_energy(const Gas& gas, const GasState& total, double pressure);

}  // namespace gusset
