#pragma once

#include "core/volume.hpp"

namespace gusset {

/// Energy that is added to the gas at once, at constant density, as by a laser pulse.
struct Deposit {
    Config entry;
    double time, energy;  ///< [s], [J]
    Volume volume;
    bool gaussian;  ///< Whether it falls off as exp(-(r / radius)^2) instead of filling the volume evenly.
};

/// A case's `time`.
struct TimeOptions {
    enum class Method { rk, crank_nicolson, bdf2, quasi_steady };

    /// Solids change so much more slowly than a gas that with them the method is quasi_steady.
    TimeOptions(const Config& time, bool has_solids);

    bool has_fixed_explicit_step() const { return method == Method::rk && step > 0; }

    Config entry;
    double end;       ///< [s]
    double step = 0;  ///< [s]; 0 if the CFL number sets it.
    Method method;
    std::vector<Deposit> deposits;  ///< In order of time.
};

}  // namespace gusset
