#include "output/cuts/stream.hpp"

#include "gridtools/make/roots.hpp"
#include "physics/flow_model.hpp"

namespace gusset {

Stream stream_of(const double* primitives, const Layout& layout) {
    Stream stream{gas_state_of(primitives, layout)};
    for (int axis = 0; axis < layout.dimension; ++axis) stream.velocity[axis] = primitives[Layout::velocity + axis];
    return stream;
}

std::vector<double> primitives_of(const Snapshot& snapshot, int64_t cell) {
    std::vector<double> values(snapshot.layout.primitives());
    for (size_t row = 0; row < values.size(); ++row) values[row] = snapshot.primitive[static_cast<int>(row)][cell];
    return values;
}

std::optional<Stream> uniform_stream(const Gas& gas, const Fluxes& fluxes, bool supersonic) {
    const double gas_constant = properties(gas, {1e5, 300, fluxes.composition}).gas_constant;
    // Mass and momentum fix the state at each speed (the Rayleigh line), whose total enthalpy peaks at Mach 1.
    const auto state = [&](double speed) {
        const double pressure = fluxes.thrust - fluxes.mass * speed;
        return GasState{pressure, pressure * speed / (fluxes.mass * gas_constant), fluxes.composition};
    };
    const auto surplus = [&](double speed) {
        return properties(gas, state(speed)).enthalpy + 0.5 * speed * speed - fluxes.enthalpy;
    };
    const double fastest = fluxes.thrust / fluxes.mass;
    const double sonic =
        bisect(0, fastest, [&](double speed) { return speed > properties(gas, state(speed)).sound_speed; });
    if (!(surplus(sonic) >= -1e-10 * sonic * sonic)) return std::nullopt;
    if (supersonic && surplus(fastest * (1 - 1e-9)) > 0) return std::nullopt;
    const double speed = supersonic ? bisect(sonic, fastest, [&](double trial) { return surplus(trial) < 0; })
                                    : bisect(0, sonic, [&](double trial) { return surplus(trial) > 0; });
    return Stream{state(speed), {speed, 0, 0}};
}

double expansion_energy(const Gas& gas, const GasState& total, double pressure) {
    const double* composition = total.composition.data();
    const double entropy = gas.entropy(total.pressure, total.temperature, composition);
    const double temperature =
        bisect(0, total.temperature, [&](double trial) { return gas.entropy(pressure, trial, composition) > entropy; });
    return properties(gas, total).enthalpy - properties(gas, {pressure, temperature, total.composition}).enthalpy;
}

}  // namespace gusset
