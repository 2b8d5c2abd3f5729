// What Newton's method has for a reacting mixture, against differences of the residual.
#include "solver/linear/ordering.hpp"
#include "solver/methods/linear_sources.hpp"
#include "solver/methods/preconditioner.hpp"
#include "tests/driver/rig.hpp"

namespace gusset {
namespace {

const std::string ethylene =
    "gas: c2h4-air-21\nstates: {gas: {velocity: [200, 90], temperature: 1400, pressure: 1e5, mole-fractions: {C2H4: 1, "
    "O2: 3, N2: 11, H2O: 1, OH: 0.01, H: 0.01, O: 0.01, CH3: 0.01}}}";

/// A preconditioner in a rig, with a time term at this CFL number.
struct Prepared {
    Prepared(Rig& rig, double cfl, int fill = 0)
        : waves(rig.domain), scales(rig.domain), rates(1, rig.cells), weights(rig.size, rig.size, rig.cells) {
        scales.update();

        waves.update();
        for (int cell = 0; cell < rig.cells; ++cell) rates[0][cell] = waves.total()[cell] / cfl;
        matrix = make_mixture_preconditioner(rig.domain, scales, waves,
                                             {sweep_order(rig.domain, {1, 0, 0}), cell_pairs(rig.domain), fill});
        matrix->assemble(rates[0], nullptr, {});
    }

    WaveRates waves;
    Scales scales;
    Field rates;
    RowWeights weights;
    std::unique_ptr<Preconditioner> matrix;
};

/// The root mean square of what the preconditioner fails to give back of a random change whose residual it is given.
double inversion_error(Rig& rig, double cfl, int fill, int first_row = 0) {
    const Prepared prepared(rig, cfl, fill);
    const Field expected = rig.random_field();
    Field found = rig.derivative(prepared.scales, expected, prepared.rates[0]);
    for (const CellTerm& term : prepared.matrix->reaction_restraints(expected))
        found[term.row][term.cell] += term.value;
    EXPECT_TRUE(prepared.matrix->factor(Field(rig.size, rig.cells), prepared.weights));
    prepared.matrix->solve(found, prepared.weights, found);
    double squares = 0;
    for (int k = first_row * rig.cells; k < rig.size * rig.cells; ++k)
        squares += std::pow(found[k / rig.cells][k % rig.cells] - expected[k / rig.cells][k % rig.cells], 2);
    return std::sqrt(squares / ((rig.size - first_row) * rig.cells));
}

// Along one row of cells the factorisation drops nothing. What is left is from the species' unequal molar heats.
TEST(MixturePreconditioner, InvertsTheFirstOrderJacobianOfARowOfCells) {
    for (const std::string& gas : {std::string(gases[1]), std::string(gases[2]), ethylene}) {
        for (const char* physics : {"flow: euler\n", "flow: laminar\n"}) {
            Rig rig(physics + gas, "ldfss", 0.02, "[{x: [0, 2e-4], y: [1e-4, 1.2e-4], cells: [11, 1]}]");
            EXPECT_LT(inversion_error(rig, 3, 0), 0.01) << physics << gas;
        }
    }
}

TEST(MixturePreconditioner, GainsByFill) {
    Rig plain(gases[1], "ldfss", 0.02), filled(gases[1], "ldfss", 0.02);
    const int flow = plain.domain.layout().momentum();
    EXPECT_LT(inversion_error(filled, 10, 1, flow), 0.7 * inversion_error(plain, 10, 0, flow));
}

// A change that is the same in every cell lies on the coarse level, which is here one row and so is solved exactly. It
// comes in at a CFL number of 900, so the two matrices are nearly the same.
TEST(MixturePreconditioner, SolvesForALongWaveInSubsonicFlowOnItsCoarseLevel) {
    for (const std::string gas :
         {"gas: h2-air-7\nstates: {gas: {mole-fractions: {H2: 2, O2: 1, N2: 3}, ",
          "gas: {mechanism: air-5, vibration: relaxing}\nstates: {gas: {mole-fractions: {N2: 3, O2: 1}, "}) {
        const auto error = [&](double cfl) {
            Rig rig(gas + "velocity: [200, 0], temperature: 600, pressure: 1e5}}\nflow: laminar", "ldfss", 0.005,
                    "[{x: [0, 2e-2], y: [0, 1e-3], cells: [32, 4]}]");
            const Prepared prepared(rig, cfl, 1);
            const int momentum = rig.domain.layout().momentum();
            Field expected(rig.size, rig.cells);
            for (int row = 0; row <= momentum; ++row) std::fill_n(expected[row], rig.cells, row == 1 ? 2.0 : 1.0);
            Field found = rig.derivative(prepared.scales, expected, prepared.rates[0]);
            for (const CellTerm& term : prepared.matrix->reaction_restraints(expected))
                found[term.row][term.cell] += term.value;
            EXPECT_TRUE(prepared.matrix->factor(Field(rig.size, rig.cells), prepared.weights));
            prepared.matrix->solve(found, prepared.weights, found);
            double largest = 0;
            for (int cell = 0; cell < rig.cells; ++cell) largest = worse(largest, std::abs(found[momentum][cell] - 1));
            return largest;
        };
        EXPECT_GT(error(890), 0.5) << gas;
        EXPECT_LT(error(910), 0.01) << gas;
    }
}

// A band that takes in every row is the whole factorisation, and a narrower one ignores what earlier solves left.
TEST(Preconditioners, SweepABandAsTheyDoTheWhole) {
    for (const bool mixture : {false, true}) {
        Rig rig(gases[mixture ? 1 : 0], "ldfss", 0.02);
        Prepared prepared(rig, 10, 1);
        if (!mixture) {
            prepared.matrix =
                make_block_preconditioner(rig.domain, prepared.scales, prepared.waves, prepared.matrix->pattern());
            prepared.matrix->assemble(prepared.rates[0], nullptr, {});
        }
        Preconditioner& matrix = *prepared.matrix;
        ASSERT_TRUE(matrix.factor(Field(rig.size, rig.cells), prepared.weights));
        const Field right = rig.derivative(prepared.scales, rig.random_field(), prepared.rates[0]);
        const auto swept = [&](int depth) {
            const Band band = matrix.pattern().band_round({7}, depth);
            const std::vector<int>& order = matrix.pattern().order();
            Field values(rig.size, rig.cells), change = values;
            for (int k = 0; k < rig.size * std::ssize(band.rows); ++k)
                values[k % rig.size][k / rig.size] = right[k % rig.size][order[band.rows[k / rig.size]]];
            matrix.solve_band(band, values);
            for (int k = 0; k < rig.size * std::ssize(band.rows); ++k)
                change[k % rig.size][order[band.rows[k / rig.size]]] = values[k % rig.size][k / rig.size];
            return change;
        };
        const Field narrow = swept(1);
        Field whole = right;
        matrix.solve(right, prepared.weights, whole);
        rig.expect_near(swept(1), narrow, 0);
        rig.expect_near(swept(rig.cells), whole, 1e-5);
    }
}

// Hot gas with no radicals yet: unchecked, the linearised step would burn its hydrogen many times over.
TEST(MixturePreconditioner, HoldsAnExplosionToTheFuelThatThereIs) {
    Rig rig(
        "gas: h2-air-7\nstates: {gas: {velocity: [2500, 0], temperature: 1500, pressure: 1e5, mole-fractions: {H2: 1, "
        "O2: 2, N2: 8}}}",
        "ldfss", 0, "[{x: [0, 0.06], y: [0, 1], cells: [30, 1]}]");
    const auto most_burnt = [&](bool holds) {
        const Prepared prepared(rig, 1e4);
        Field change = rig.residual;
        for (double& value : change.values()) value = -value;
        EXPECT_TRUE(prepared.matrix->factor(holds ? change : Field(rig.size, rig.cells), prepared.weights));
        prepared.matrix->solve(change, prepared.weights, change);
        double most = 0;
        for (int cell = 0; cell < rig.cells - 1; ++cell) most = worse(most, -change[0][cell]);
        return most * rig.domain.primitive()[rig.domain.layout().first_carried()][0] * 11;
    };
    EXPECT_GT(most_burnt(false), 100);
    EXPECT_LT(most_burnt(true), 2);
}

TEST(LinearSources, AreTheReactionsDerivative) {
    const std::string laminar = "flow: laminar\n", stirred = "flow: rans\nturbulence: {chemistry: pasr}\n",
                      mixed = "flow: rans\nturbulence: {chemistry: eddy-dissipation, mixing-constant: 400}\n";
    for (const std::string& gas : {laminar + gases[1], laminar + ethylene, stirred + gases[1], mixed + ethylene}) {
        Rig rig("ignition: {where: {x: [0, 5e-4]}, temperature: 1800}\n" + gas);
        Scales scales(rig.domain);
        scales.update();
        LinearSources sources(rig.domain);
        const auto reactions = [&] {
            Field rates(rig.size, rig.cells);
            sources.linearise(rates);
            return rates;
        };
        // The domain leaves out just what they take.
        Field nearby(rig.size, rig.cells), expected = reactions();
        const Field before = expected, direction = rig.random_field();
        rig.domain.hold_transport();
        rig.domain.add_nearby_residual(nearby);
        std::ranges::transform(expected.values(), rig.residual.values(), expected[0], std::plus<>());
        rig.expect_near(nearby, expected, 1e-10);

        constexpr double step = 1e-7;
        Field found(rig.size, rig.cells), change(rig.size, batch_size), unknowns = change, conserved = change;
        for_each_batch(0, rig.cells, [&](int first, int count) {
            const Rows primitive = rig.domain.primitive().at(first);
            scales.of_unknowns(count, primitive, change);
            rig.domain.variables().primitive_to_unknowns(count, primitive, unknowns);
            for (int k = 0; k < rig.size * count; ++k)
                unknowns[k / count][k % count] += change[k / count][k % count] *=
                    step * direction[k / count][first + k % count];
            rig.domain.variables().unknowns_to_primitive(count, unknowns, primitive);
            rig.domain.variables().primitive_to_conserved(count, primitive, conserved);
            sources.add_change(first, count, conserved, change, found);
        });
        std::ranges::transform(before.values(), reactions().values(), expected[0], std::minus<>());
        rig.expect_near(found, expected, 1e-4);
    }
}

TEST(StirredCells, BurnAsAStirredReactorDoesAndKeepTheirEnthalpy) {
    Rig rig("gas: h2-air-9\nstates: {gas: {temperature: 1200, pressure: 1e5, mole-fractions: {H2: 1, O2: 2, N2: 8}}}",
            "ldfss", 0, "[{x: [0, 1], y: [0, 1], cells: [1, 1]}]");
    Domain& domain = rig.domain;
    const Field feed = domain.primitive();
    const double enthalpy = domain.variables().thermo(1, feed)[ThermoRow::enthalpy][0];
    const float throughflow = 300;  // about a millisecond in the cell
    StirredCells cells(domain);
    Field unsteady(rig.size, batch_size);
    copy_rows(rig.residual, rig.size, 1, unsteady);
    cells.choose(0, 1, {&throughflow, {true}}, unsteady);
    double warming = 0;
    ASSERT_TRUE(cells.settle([&](int /*cell*/, double ratio) { warming = ratio; }));
    EXPECT_GT(warming, 1.4);
    EXPECT_NEAR(domain.variables().thermo(1, domain.primitive())[ThermoRow::enthalpy][0], enthalpy, 1e-3 * enthalpy);
    domain.residual(rig.residual);
    for (int s = 0, row = domain.layout().first_carried(); s < domain.layout().species; ++s, ++row)
        EXPECT_NEAR(domain.primitive()[row][0] - feed[row][0], -rig.residual[s][0] / throughflow, 2e-3) << s;
}

}  // namespace
}  // namespace gusset
