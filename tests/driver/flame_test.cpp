// Turbulent chemistry against its limits and against differences, and differential diffusion against theory.
#include "tests/driver/rig.hpp"

namespace gusset {
namespace {

const std::string one_cell = "[{x: [0, 1e-3], y: [0, 1e-3], cells: [1, 1]}]";

/// One cell of hot, turbulent gas.
struct Eddy : Rig {
    Eddy(const std::string& gas, const std::string& chemistry, const std::string& fractions, double omega)
        : Rig(fmt::format("gas: {}\nflow: rans\nturbulence: {{chemistry: {}}}\nstates: {{gas: {{velocity: 100, "
                          "temperature: 2000, pressure: 1e5, mass-fractions: {{{}}}}}}}",
                          gas, chemistry, fractions),
              "ldfss", 0, one_cell) {
        domain.primitive()[domain.layout().first_turbulence() + 1][0] = omega;
    }

    std::vector<double> rates() {
        Field sources(size, 1);
        domain.cell_terms().add_gas_sources(domain.cells(0, 1), sources);
        std::vector<double> values;
        for (int s = 0; s < domain.layout().species; ++s) values.push_back(sources[s][0]);
        return values;
    }
    double density() { return domain.variables().thermo(1, domain.primitive())[ThermoRow::density][0]; }
};

class TurbulentChemistryModel : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Each, TurbulentChemistryModel, testing::Values("pasr", "eddy-dissipation"));

const std::string burning = "H2: 0.01, O2: 0.15, H2O: 0.05, OH: 0.003, H: 0.0005, O: 0.002, N2: 0.7845";

TEST_P(TurbulentChemistryModel, GivesTheLaminarRatesWhenMixingIsFast) {
    const std::vector<double> laminar = Eddy("h2-air-7", "laminar", burning, 1).rates();
    const std::vector<double> fast = Eddy("h2-air-7", GetParam(), burning, 1e13).rates();
    const std::vector<double> slow = Eddy("h2-air-7", GetParam(), burning, 1e4).rates();
    const double share = slow[0] / laminar[0];
    EXPECT_LT(share, 0.1);
    for (int s = 0; s < 6; ++s) {
        EXPECT_NEAR(fast[s] / laminar[s], 1, 1e-5);
        // One factor for all, so the elements balance as the laminar rates' do.
        EXPECT_NEAR(slow[s] / laminar[s], share, 1e-14);
    }
}

TEST_P(TurbulentChemistryModel, GivesMagnussensRateWhenChemistryIsFast) {
    constexpr double omega = 10, oxygen_per_fuel = 3 * 31.998 / 28.054;
    for (const auto& [fuel, oxygen] : {std::pair{0.01, 0.2}, {0.3, 0.1}}) {
        Eddy eddy("c2h4-air-5", GetParam(), fmt::format("C2H4: {}, O2: {}, N2: {}", fuel, oxygen, 1 - fuel - oxygen),
                  omega);
        const double expected = 4 * eddy.density() * 0.09 * omega * std::min(fuel, oxygen / oxygen_per_fuel);
        EXPECT_NEAR(-eddy.rates()[0] / expected, 1, 2e-3);
    }
}

TEST_P(TurbulentChemistryModel, HasTheJacobianOfItsRates) {
    Eddy eddy("h2-air-7", GetParam(), burning, 3e6);
    const int n = 7, first = eddy.domain.layout().first_carried();
    Field& state = eddy.domain.primitive();
    const Field start = state;
    const std::vector<double> base = eddy.rates();
    const double density = eddy.density();
    Field jacobian(n * (n + 1), 1);
    copy_rows(eddy.domain.cell_terms().gas_source_jacobian(eddy.domain.cells(0, 1)), jacobian.rows(), 1, jacobian);
    for (int column = 0; column <= n; ++column) {
        // A step in one partial density or in the temperature, with the others held.
        const double step = column < n ? 1e-9 * density : 1e-4, total = density + (column < n ? step : 0);
        state = start;
        if (column == n) state[Layout::temperature][0] += step;
        state[Layout::pressure][0] = 0;
        for (int s = 0; s < n; ++s) {
            const double partial = density * start[first + s][0] + (s == column ? step : 0);
            state[first + s][0] = partial / total;
            state[Layout::pressure][0] +=
                partial * eddy.domain.variables().gas_constant(s) * state[Layout::temperature][0];
        }
        const std::vector<double> moved = eddy.rates();
        double error = 0, largest = 0;
        for (int s = 0; s < n; ++s) {
            error = worse(error, std::abs(jacobian[(n + 1) * s + column][0] - (moved[s] - base[s]) / step));
            largest = worse(largest, std::abs(moved[s] - base[s]) / step);
        }
        EXPECT_LT(error, 1e-3 * largest) << column;
    }
}

// Two species at rest, with a finite step between two cells: Fick's law in the mass fractions is then exact, with the
// binary coefficient. The mixture-averaged one gives that only through its terms in the molar mass and the correction.
TEST(DifferentialDiffusion, IsFicksLawForTwoSpeciesAndMovesNoMass) {
    Rig rig(
        "gas: {mechanism: h2-air-9, species: [H2, N2], diffusion: mixture-averaged}\nflow: laminar\n"
        "states: {gas: {temperature: 300, pressure: 101325, mole-fractions: {H2: 1, N2: 1}}}",
        "ldfss", 0, "[{x: [0, 2], y: [0, 1], cells: [2, 1]}]");
    const Layout& layout = rig.domain.layout();
    constexpr double step = 1e-5;
    rig.domain.primitive()[layout.first_carried()][1] += step;
    rig.domain.primitive()[layout.first_carried() + 1][1] -= step;
    rig.domain.residual(rig.residual);
    Field flux(rig.size, batch_size), normal(2, 1), area(1, 1, 1.0);
    normal[0][0] = 1;
    const auto side = [&](int cell) {
        return FaceSide{{}, rig.domain.primitive().at(cell), {}, rig.domain.closure().at(cell)};
    };
    rig.domain.flux().add_viscous({1, normal, area[0], normal, side(0), side(1)}, flux);
    const double density = rig.domain.variables().thermo(1, rig.domain.primitive())[ThermoRow::density][0];
    EXPECT_NEAR(-flux[0][0] / (density * step) / 7.79e-5, 1, 0.005);  // Cantera's coefficient [m2/s]
    EXPECT_NEAR(flux[1][0] / flux[0][0], -1, 1e-9);
}

}  // namespace
}  // namespace gusset
