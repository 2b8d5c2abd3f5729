// Properties that every gas must have, and transport against Cantera.
#include "chemistry/mechanism.hpp"
#include "tests/chemistry/gas_samples.hpp"

#include <gtest/gtest.h>

namespace gusset {
namespace {

std::vector<std::string> every_gas() {
    std::vector<std::string> entries = shipped_mechanisms();
    entries.insert(entries.end(),
                   {"air", "{gamma: 1.3, viscosity: 2e-5}", sample_gas("every-rate"), sample_gas("chebyshev"),
                    "{mechanism: air-5, vibration: relaxing}", "{mechanism: air-5, vibration: frozen}",
                    "{mechanism: air-5, species: [N2], vibration: relaxing}"});
    return entries;
}

class EveryGas : public testing::TestWithParam<std::string> {
protected:
    std::unique_ptr<Gas> gas = gas_of(GetParam());
};
INSTANTIATE_TEST_SUITE_P(Gas, EveryGas, testing::ValuesIn(every_gas()));

TEST_P(EveryGas, EnergyGivesBackTheTemperatureFromAnyGuess) {
    std::vector<GasState> states = random_states(*gas, 61, 30, 30000);
    states[0].temperature = 1000;
    states[1].temperature = 1000 - 1e-6;
    states[2].temperature = 6000 + 1e-6;
    const GasBatch batch(*gas, states);
    for (const double guess : {double{NAN}, -5.0, 2.0, 999.0, 9e4}) {
        Field energy(1, batch.count, NAN), found(2, batch.count, guess);
        for (int i = 0; i < batch.count; ++i) {
            energy[0][i] = properties(*gas, states[i]).enthalpy - states[i].pressure / batch.density[0][i];
        }
        energy[0][60] = -1e9;
        gas->from_energy(batch.count, batch.density[0], energy[0], batch.composition, found[0], found[1]);
        for (int i = 0; i < 60; ++i) {
            EXPECT_NEAR(found[0][i] / states[i].temperature, 1, 2e-12) << states[i].temperature;
            EXPECT_NEAR(found[1][i] / states[i].pressure, 1, 2e-12);
        }
        EXPECT_LE(found[0][60], 0);
    }
}

TEST_P(EveryGas, EnthalpyEntropyAndSoundSpeedAgree) {
    for (const GasState& state : random_states(*gas, 30, 60, 25000)) {
        const GasProperties here = properties(*gas, state);
        GasState warm = state, cool = state;
        const double step = 1e-5 * state.temperature;
        warm.temperature += step;
        cool.temperature -= step;
        const auto entropy = [&](const GasState& s) {
            return gas->entropy(s.pressure, s.temperature, s.composition.data());
        };
        const double rise = properties(*gas, warm).enthalpy - properties(*gas, cool).enthalpy;
        EXPECT_NEAR(rise / (2 * step * here.heat_capacity), 1, 1e-6);
        EXPECT_NEAR(state.temperature * (entropy(warm) - entropy(cool)) / rise, 1, 1e-6);

        const GasState high = isentropic_change(*gas, state, rise), low = isentropic_change(*gas, state, -rise);
        const double stiffness =
            (high.pressure - low.pressure) / (properties(*gas, high).density - properties(*gas, low).density);
        EXPECT_NEAR(std::sqrt(stiffness) / here.sound_speed, 1, 1e-5);
        EXPECT_GT(here.viscosity, 1e-6);
        EXPECT_NEAR(here.viscosity * here.heat_capacity / here.conductivity, 0.65, 0.4) << state.temperature;
    }
}

TEST_P(EveryGas, CarriedEnthalpiesSumToTheEnthalpy) {
    const std::vector<GasState> states = random_states(*gas, 19, 100, 9000);
    const GasBatch batch(*gas, states);
    Field carried(batch.rows, batch.count);
    gas->carried_enthalpies(batch.count, batch.temperature[0], carried);
    for (int i = 0; gas->fraction_count() > 0 && i < batch.count; ++i) {
        double sum = 0;
        for (int row = 0; row < batch.rows; ++row) sum += carried[row][i] * batch.composition[row][i];
        EXPECT_NEAR(sum, properties(*gas, states[i]).enthalpy, 1e-5);
    }
}

TEST_P(EveryGas, SourcesKeepElementsAndStayFiniteWhenColdOrNegative) {
    if (!gas->has_sources()) return;
    std::vector<GasState> states = random_states(*gas, 21, 20, 20000);
    for (int i = 0; i < gas->fraction_count() && i < 21; ++i) states[i].composition[i] = i % 2 ? 0 : -1e-12;
    const GasBatch batch(*gas, states);
    const Field rates = batch.sources(*gas);
    Field jacobian(batch.rows * (batch.rows + 1), batch.count);
    gas->source_jacobian(batch.count, batch.density[0], batch.temperature[0], batch.composition, jacobian);
    for (int i = 0; i < batch.count; ++i) {
        for (int row = 0; row < jacobian.rows(); ++row) ASSERT_TRUE(std::isfinite(jacobian[row][i]));
        std::map<std::string, double> made;
        double size = 0;
        for (int s = 0; s < gas->fraction_count(); ++s) {
            const double moles = rates[s][i] / gas->species()[s].molar_mass;
            size += std::abs(moles);
            for (const auto& [element, number] : gas->species()[s].atoms) made[element] += number * moles;
        }
        for (const auto& [element, moles] : made) EXPECT_LE(std::abs(moles), 1e-13 * size) << element;
    }
}

/// Moves density times one composition row, or the temperature, of every state by the fraction `step`.
GasBatch moved(const Gas& gas, GasBatch batch, int column, double step) {
    for (int i = 0; i < batch.count; ++i) {
        const double growth = column < gas.fraction_count() ? 1 + step * batch.composition[column][i] : 1;
        (column == batch.rows ? batch.temperature[0] : batch.composition[column])[i] *= 1 + step;
        batch.density[0][i] *= growth;
        for (int row = 0; row < batch.rows; ++row) batch.composition[row][i] /= growth;
    }
    return batch;
}

TEST_P(EveryGas, JacobianMatchesDifferences) {
    if (!gas->has_sources()) return;
    const GasBatch batch(*gas, random_states(*gas, 27, 600, 5900));
    const int n = batch.rows;
    const Field rates = batch.sources(*gas);
    Field jacobian(n * (n + 1), batch.count, NAN);
    gas->source_jacobian(batch.count, batch.density[0], batch.temperature[0], batch.composition, jacobian);
    const double step = 1e-5, tolerance = gas->modes().empty() ? 1e-7 : 1e-4;
    for (int column = 0; column <= n; ++column) {
        const Field above = moved(*gas, batch, column, step).sources(*gas),
                    below = moved(*gas, batch, column, -step).sources(*gas);
        for (int i = 0; i < batch.count; ++i) {
            const double value =
                column == n ? batch.temperature[0][i] : batch.density[0][i] * batch.composition[column][i];
            for (int row = 0; row < n; ++row) {
                const double expected = (above[row][i] - below[row][i]) / (2 * step);
                ASSERT_NEAR(jacobian[(n + 1) * row + column][i] * value, expected,
                            tolerance * (std::abs(expected) + std::abs(rates[row][i])))
                    << "row " << row << ", column " << column << ", " << batch.temperature[0][i] << " K";
            }
        }
    }
}

// Hot air dissociates alike in a batch of its own, which skips the fuel's reactions, and beside a fuelled state.
TEST(Mixture, AirWithoutFuelKeepsItsOwnReactions) {
    const auto gas = gas_of("h2-air-9");
    const GasState air = state_of(*gas, 1e5, 4500, "{mass-fractions: {N2: 0.76, O2: 0.23, O: 0.01}}");
    const GasState fuelled = state_of(*gas, 1e5, 1500, "{mass-fractions: {N2: 0.75, O2: 0.23, H2: 0.02}}");
    const Field alone = GasBatch(*gas, {air}).sources(*gas), beside = GasBatch(*gas, {air, fuelled}).sources(*gas);
    double turnover = 0;
    for (int s = 0; s < gas->fraction_count(); ++s) {
        EXPECT_DOUBLE_EQ(alone[s][0], beside[s][0]);
        turnover += std::abs(alone[s][0]);
    }
    EXPECT_GT(turnover, 1);
}

TEST(Mixture, EveryFormOfRateMatchesCantera) {
    struct Reference {
        double temperature, pressure;
        std::array<double, 4> density_enthalpy_entropy_cp;
        std::array<double, 12> rates;
    };
    // Cantera 3.2.0 on the same file, with mass fractions in the ratio 1 : 2 : ... : 12.
    const Reference references[] = {
        {700,
         3000,
         {0.0047032384204, 20962513.567, 22252.390568, 2673.6903162},
         {-0.88184619129, 359.39286157, 294.64293474, 6354.9801107, -185.98132641, 343.78823827, -6867.7212296,
          -219.80317038, 0, 667.4752775, -147.06967175, -598.82217838}},
        {1000,
         50000,
         {0.054871114905, 21774517.239, 20653.459187, 2738.5487178},
         {-213.91267821, 36521.960576, 24146.933579, 764251.71377, -22637.554281, 15852.691973, -790470.73664,
          -16987.063917, 0, 98153.890803, -19625.211298, -88992.711883}},
        {2400,
         400000,
         {0.18290371635, 25756257.807, 21236.994485, 2920.0930442},
         {-49889.662287, 270331.34696, 752936.29911, 33571751.531, -81307.72494, 163113.81216, -3601506.3807,
          -30924052.022, 0, 1211628.0414, -190132.14801, -1122873.0925}},
        {1500,
         3e+06,
         {2.1948445962, 23166732.384, 18050.390995, 2824.9090823},
         {2720030.5874, 23370909.209, 16619554.576, 353464928.78, -18840467.148, -145769908.99, -214890199.49,
          -2133345.6774, 0, 166780131.66, -27272473.568, -154049159.94}},
    };
    const auto gas = gas_of(sample_gas("every-rate"));
    std::vector<GasState> states;
    for (const Reference& reference : references) {
        states.push_back({reference.pressure, reference.temperature});
        for (int s = 1; s <= 12; ++s) states.back().composition.push_back(s / 78.0);
    }
    const Field rates = GasBatch(*gas, states).sources(*gas);
    for (int i = 0; i < states.size(); ++i) {
        const GasState& state = states[i];
        const auto [density, enthalpy, entropy, cp] = references[i].density_enthalpy_entropy_cp;
        const GasProperties found = properties(*gas, state);
        EXPECT_NEAR(found.density / density, 1, 1e-10);
        EXPECT_NEAR(found.heat_capacity / cp, 1, 1e-10);
        EXPECT_NEAR(found.enthalpy / enthalpy, 1, 1e-8);
        EXPECT_NEAR(gas->entropy(state.pressure, state.temperature, state.composition.data()) / entropy, 1, 1e-8);
        for (int s = 0; s < 12; ++s) {
            EXPECT_NEAR(rates[s][i], references[i].rates[s], 1e-9 * std::abs(references[i].rates[s])) << i << ", " << s;
        }
    }
}

TEST(Mixture, ChebyshevRatesMatchCanteraAndFallWhenColderThanTheirRange) {
    const auto gas = gas_of(sample_gas("chebyshev"));
    const auto rates = [&](double pressure, double temperature, const std::string& moles) {
        return GasBatch(*gas, {state_of(*gas, pressure, temperature, "mole-fractions: " + moles)}).sources(*gas);
    };
    // Cantera 3.2.0: temperature, pressure, and the production of H2O2 and of HO2 [kg/(m3 s)].
    for (const auto& [temperature, pressure, peroxide, radical] :
         {std::array{600.0, 2e4, 62.7582302, 3.2370088}, std::array{1700.0, 9e5, -697998.501, 4920.8191}}) {
        const Field found = rates(pressure, temperature, "{H2O2: 1, OH: 0.01, H: 0.01, O2: 1, N2: 3}");
        EXPECT_NEAR(found[0][0] / peroxide, 1, 1e-7);
        EXPECT_NEAR(found[4][0] / radical, 1, 1e-7);
    }
    const auto log_rate = [&](double inverse_t) {
        return std::log(-rates(1e5, 1 / inverse_t, "{H2O2: 1}")[0][0] / inverse_t);
    };
    EXPECT_LT(log_rate(4e-3), log_rate(3e-3) - 5);
    EXPECT_NEAR(log_rate(3e-3) - 2 * log_rate(4e-3) + log_rate(5e-3), 0, 1e-9);
}

TEST(Mixture, HoldsHeatCapacityOutsideTheFits) {
    const auto gas = gas_of("thermally-perfect-air");
    const auto at = [&](double temperature) { return properties(*gas, {1e5, temperature}); };
    EXPECT_NEAR(at(300).gamma, 1.4, 5e-4);
    EXPECT_NEAR(at(300).gas_constant, 287.05, 0.02);
    EXPECT_NEAR(at(50).heat_capacity, at(200).heat_capacity, 1e-9);
    EXPECT_NEAR(at(9000).heat_capacity, at(6000).heat_capacity, 1e-9);
    EXPECT_NEAR(at(1000 + 1e-9).enthalpy, at(1000 - 1e-9).enthalpy, 1e-5);
    EXPECT_TRUE(gas->within_fits(200));
    EXPECT_FALSE(gas->within_fits(199) || gas->within_fits(6001));
    for (const double t : {60.0, 288.15, 2500.0}) {
        EXPECT_NEAR(at(t).viscosity / properties(*gas_of("air"), {1e5, t}).viscosity, 1, 1e-4);
        EXPECT_NEAR(at(t).viscosity * at(t).heat_capacity / at(t).conductivity, 0.72, 0.005);
    }
}

TEST(Transport, MatchesCantera) {
    // Cantera 3.2.0, mixture-averaged, on h2-air-9: temperature, viscosity, conductivity. Its rule for mixing
    // conductivities is not Wassiljewa's.
    using Rows = std::vector<std::array<double, 3>>;
    const std::vector<std::tuple<std::string, double, Rows>> references = {
        {"N2: 1", 0.02, {{300, 1.8080e-5, 0.025910}, {1200, 4.6736e-5, 0.079538}, {2800, 8.0821e-5, 0.15118}}},
        {"H2: 1", 0.02, {{300, 8.9929e-6, 0.18706}, {1200, 2.2133e-5, 0.49548}, {2800, 3.8215e-5, 0.99691}}},
        {"H2O: 1", 0.05, {{300, 1.0199e-5, 0.026281}, {1200, 4.3266e-5, 0.14795}, {2800, 8.9671e-5, 0.38585}}},
        {"H2: 1, O2: 1, H2O: 2, N2: 5, OH: 0.2", 0.05, {{300, 1.6475e-5, 0.036728}, {2800, 8.4391e-5, 0.24965}}}};
    const auto gas = gas_of("h2-air-9");
    for (const auto& [fractions, tolerance, rows] : references) {
        for (const auto& [temperature, viscosity, conductivity] : rows) {
            const auto found =
                properties(*gas, state_of(*gas, 1e5, temperature, "mole-fractions: {" + fractions + "}"));
            EXPECT_NEAR(found.viscosity / viscosity, 1, tolerance) << fractions << " " << temperature;
            EXPECT_NEAR(found.conductivity / conductivity, 1, tolerance) << fractions << " " << temperature;
        }
    }
}

TEST(Transport, MixtureAveragedDiffusionMatchesCantera) {
    // Cantera 3.2.0: density times mix_diff_coeffs [mg/(m s)] of the first nine species, at 300, 1000 and 2500 K.
    using Table = std::array<std::array<double, 9>, 3>;
    const std::tuple<std::string, std::string, Table> references[] = {
        {"h2-air-9",
         "H2: 2, O2: 1, H2O: 2, OH: 0.1, H: 0.1, N2: 4",
         {{{83.53, 20.33, 24.74, 32.58, 114.7, 33.16, 21.27, 21.14, 18.14},
           {193.5, 49.64, 67.36, 77.27, 281.4, 78.61, 51.36, 51.05, 45.75},
           {354.2, 91.66, 127.3, 141.9, 519.8, 144.3, 94.59, 94.01, 85.05}}}},
        {"c2h4-air-23",
         "C2H4: 1, O2: 3, CO2: 1, H2O: 1, N2: 11",
         {{{18.61, 23.21, 17.64, 26.20, 23.68, 90.72, 36.72, 140.9, 37.44},
           {47.41, 55.53, 44.51, 73.23, 56.21, 206.7, 86.09, 342.3, 87.78},
           {88.17, 102.0, 82.61, 139.5, 103.2, 377.3, 157.7, 630.6, 160.8}}}}};
    for (const auto& [name, moles, table] : references) {
        const auto gas = gas_of("{diffusion: mixture-averaged, mechanism: " + name + "}");
        std::vector<GasState> states;
        for (const double t : {300, 1000, 2500})
            states.push_back(state_of(*gas, 1e5, t, "mole-fractions: {" + moles + "}"));
        states.push_back(state_of(*gas, 1e5, 300, "mole-fractions: {N2: 1}"));
        const GasBatch batch(*gas, states);
        Field out(3 + batch.rows, batch.count);
        gas->transport(batch.count, batch.temperature[0], batch.composition,
                       {out[0], out[1], out[2], out.at(0).from(3)});
        for (int k = 0; k < 27; ++k)
            EXPECT_NEAR(1e6 * out[3 + k % 9][k / 9] / table[k / 9][k % 9], 1, 0.01) << name << " " << k;
        const double of_pure_gas = out[2 + batch.rows][3];
        EXPECT_TRUE(of_pure_gas > 1e-5 && of_pure_gas < 1e-4) << of_pure_gas;
    }
}

TEST(Transport, WilkesRuleWithSutherlandSpeciesAndConstantNumbers) {
    const auto gas = gas_of(R"({mechanism: h2-air-7, species: [H2, N2], prandtl: 0.7, schmidt: 0.5, transport: {
        H2: {viscosity: {reference: 8e-6, temperature: 400, sutherland: 97}},
        N2: {viscosity: {reference: 2e-5, temperature: 400, sutherland: 107}}}})");
    const GasBatch batch(*gas, {state_of(*gas, 1e5, 400, "mole-fractions: 'H2:1, N2:3'")});
    Field out(5, 1);
    gas->transport(1, batch.temperature[0], batch.composition, {out[0], out[1], out[2], out.at(0).from(3)});
    const auto weight = [](double viscosities, double masses) {
        return std::pow(1 + std::sqrt(viscosities) * std::pow(masses, -0.25), 2) / std::sqrt(8 + 8 * masses);
    };
    const double expected = 8e-6 / (1 + 3 * weight(0.4, 2.016 / 28.014)) + 2e-5 / (1 + weight(2.5, 28.014 / 2.016) / 3);
    EXPECT_NEAR(*out[0] / expected, 1, 1e-5);
    EXPECT_NEAR(*out[0] * *out[2] / *out[1], 0.7, 1e-12);
    EXPECT_NEAR(*out[0] / *out[4], 0.5, 1e-12);
}

}  // namespace
}  // namespace gusset
