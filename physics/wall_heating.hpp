#pragma once

#include "core/config.hpp"

#include <algorithm>
#include <cmath>

namespace gusset {

constexpr double stefan_boltzmann = 5.670374419e-8;  ///< [W/(m2 K4)]

/// What becomes of the heat that reaches a surface: either the surface holds its temperature, or it passes on
///
///     value + conductance (T - back_temperature) + emissivity sigma (T^4 - surroundings^4).
///
/// The default is adiabatic. Walls of the gas and faces of a solid have the same balance.
template <class Real>
struct BasicWallHeating {
    enum class Kind { heat_flux, temperature };

    Kind kind = Kind::heat_flux;
    Real value = 0.0;                                ///< [W/m2] into the wall, or [K].
    Real conductance = 0.0, back_temperature = 0.0;  ///< [W/(m2 K)], [K]
    Real emissivity = 0.0, surroundings = 0.0;       ///< The latter in [K].

    /// [W/m2]
    Real passed_on(const Real& t) const {
        const Real outside = surroundings * surroundings;
        return value + conductance * (t - back_temperature) +
               stefan_boltzmann * emissivity * (t * t * t * t - outside * outside);
    }
    /// Its derivative by the temperature.
    Real stiffness(const Real& t) const { return conductance + 4 * stefan_boltzmann * emissivity * t * t * t; }

    /// The temperature [K], to round-off and no lower than `least`, at which it passes on the heat that arrives:
    /// `transfer` [W/(m2 K)] times its difference from `source` [K].
    Real balance(const Real& transfer, const Real& source, const Real& least) const {
        using std::max, std::min, std::sqrt;
        const Real supply = transfer * source - passed_on(Real(0.0)), linear = transfer + conductance;
        // Either way of losing heat alone gives a bound from above, from where Newton's method falls to the root.
        Real t = max(supply / linear, least);
        t = max(min(t, sqrt(sqrt(max(supply, Real(0.0)) / (stefan_boltzmann * emissivity + 1e-100)))), least);
        for (int pass = 0; pass < 6; ++pass)
            t = max(t + (transfer * (source - t) - passed_on(t)) / (transfer + stiffness(t)), least);
        return t;
    }
};
using WallHeating = BasicWallHeating<double>;

/// Whether the flux through it depends on its temperature.
inline bool is_balanced(const WallHeating& heating) {
    return heating.conductance > 0 || heating.emissivity > 0;
}

/// Reads `temperature`, `heat-flux`, `emissivity`, `surroundings` and `conduction` from a boundary's entry.
WallHeating read_wall_heating(const Config& entry);

}  // namespace gusset
