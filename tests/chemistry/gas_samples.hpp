#pragma once

#include "chemistry/gas_state.hpp"

#include <cmath>
#include <cstdlib>
#include <random>

namespace gusset {

inline std::unique_ptr<Gas> gas_of(const std::string& entry) {
    return make_gas(Config::parse("gas: " + entry, "case.yaml")["gas"]);
}

/// The entry for a mechanism in this folder.
inline std::string sample_gas(const std::string& name) {
    const char* root = std::getenv("GUSSET_SOURCE_DIR");
    return fmt::format("{{mechanism: '{}/tests/chemistry/{}.yaml'}}", root ? root : ".", name);
}

inline GasState state_of(const Gas& gas, double pressure, double temperature, const std::string& entry) {
    return {pressure, temperature, read_composition(gas, Config::parse(entry), temperature)};
}

/// States laid out for the kernels, with NaN in the padding.
struct GasBatch {
    int count, rows;
    Field pressure, temperature, density, composition;

    GasBatch(const Gas& gas, const std::vector<GasState>& states)
        : count(static_cast<int>(states.size())),
          rows(gas.composition_count()),
          pressure(1, count, NAN),
          temperature(1, count, NAN),
          density(1, count, NAN),
          composition(rows, count, NAN) {
        for (int i = 0; i < count; ++i) {
            pressure[0][i] = states[i].pressure;
            temperature[0][i] = states[i].temperature;
            density[0][i] = properties(gas, states[i]).density;
            for (int row = 0; row < rows; ++row) composition[row][i] = states[i].composition[row];
        }
    }

    Field sources(const Gas& gas) const {
        Field rates(rows, count, NAN);
        gas.sources(count, density[0], temperature[0], composition, rates);
        return rates;
    }
};

/// Log-uniform in pressure and temperature, with every species present.
inline std::vector<GasState> random_states(const Gas& gas, int count, double coldest, double hottest) {
    std::mt19937 seeded(7);
    const auto between = [&](double low, double high) {
        return low * std::pow(high / low, std::uniform_real_distribution<>()(seeded));
    };
    std::vector<GasState> states(count);
    for (GasState& state : states) {
        state = {between(1e3, 3e6), between(coldest, hottest), std::vector<double>(gas.composition_count())};
        double sum = 0;
        for (int s = 0; s < gas.fraction_count(); ++s) sum += state.composition[s] = between(0.01, 1);
        for (int s = 0; s < gas.fraction_count(); ++s) state.composition[s] /= sum;
        gas.set_modes(state.temperature * between(0.5, 1.5), state.composition.data());
    }
    return states;
}

}  // namespace gusset
