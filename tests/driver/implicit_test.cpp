// The implicit operators against differences of the residual, and their solves against the operators.
#include "driver/simulation.hpp"
#include "solver/linear/krylov_basis.hpp"
#include "solver/linear/ordering.hpp"
#include "solver/marching/convergence.hpp"
#include "solver/methods/jacobian.hpp"
#include "solver/methods/scalar_operator.hpp"
#include "tests/support/worst.hpp"

#include <gtest/gtest.h>

#include <random>

namespace gusset {
namespace {

/// A first-order, patched channel in a seeded, uneven state. Its flux has no shock sensor, which the operators hold
/// fixed.
struct Rig {
    explicit Rig(const std::string& physics)
        : simulation(Config::parse(physics + R"(
grid: {blocks: [{x: [0, 1e-3], y: [0, 1e-3], cells: [4, 5]}, {x: [1e-3, 2e-3], y: [0, 1e-3], cells: [4, 7]}]}
initial: gas
boundaries: {in: {type: far-field, faces: block1.imin}, rest: {type: symmetry, faces: "*"}}
scheme: {order: 1, low-mach: false, flux: ldfss-2})")),
          domain(simulation.domain()),
          size(domain.layout().conserved()),
          cells(domain.cell_count()),
          residual(size, cells) {
        Field unknowns(size, batch_size);
        for_each_batch(0, cells, [&](int first, int count) {
            domain.variables().primitive_to_unknowns(count, domain.primitive().at(first), unknowns);
            for (double& value : unknowns.values()) value *= 1 + 0.1 * noise(random);
            domain.variables().unknowns_to_primitive(count, unknowns, domain.primitive().at(first));
        });
        domain.residual(residual);
    }

    Field random_field() {
        Field field(size, cells);
        for (double& value : field.values()) value = noise(random);
        return field;
    }

    void expect_near(const Field& found, const Field& expected, double tolerance) const {
        for (int row = 0; row < size; ++row) {
            double error = 0, largest = 0;
            for (int cell = 0; cell < cells; ++cell) {
                error = worse(error, std::abs(found[row][cell] - expected[row][cell]));
                largest = worse(largest, std::abs(expected[row][cell]));
            }
            EXPECT_TRUE(std::isfinite(largest)) << "row " << row;
            EXPECT_LE(error, tolerance * largest) << "row " << row;
        }
    }

    Simulation simulation;
    Domain& domain;
    int size, cells;
    Field residual;
    std::mt19937 random{7};
    std::uniform_real_distribution<double> noise{-1, 1};
};

const char* const gases[] = {
    "states: {gas: {velocity: [200, 90], temperature: 300, pressure: 1e5}}",
    "gas: h2-air-7\nstates: {gas: {velocity: [200, 90], temperature: 1500, pressure: 1e5, mole-fractions: "
    "{H2: 2, O2: 1, N2: 3, H2O: 1, OH: 0.1, H: 0.1, O: 0.1}}}",
    "gas: {mechanism: air-5, vibration: relaxing}\nstates: {gas: {velocity: [200, 90], temperature: 6000, pressure: "
    "100, "
    "vibrational-temperature: 4000, mole-fractions: {N2: 3, O2: 1, NO: 1, N: 1, O: 1}}}"};

TEST(Convergence, DoesNotMeasureAgainstABreakdown) {
    Rig rig(gases[0]);
    Equations equations(rig.domain);
    Convergence convergence(equations);
    for (const double factor : {1.0, 1e9, 1e-9}) {
        rig.domain.primitive()[Layout::pressure][0] *= factor;
        equations.update();
        convergence.measure(factor > 1);
    }
    EXPECT_NEAR(convergence.worst(), 1, 1e-9);
}

TEST(Jacobian, IsTheFirstOrderResidualsDerivative) {
    for (const char* gas : gases) {
        Rig rig(gas);
        Scales scales(rig.domain);
        scales.update();
        std::vector<std::pair<int, int>> entries = cell_pairs(rig.domain);
        BlockMatrix matrix(rig.size, sweep_order(rig.domain, {1, 0, 0}), entries, false);
        Jacobian(rig.domain, scales, false).assemble(Field(1, rig.cells)[0], nullptr, matrix);
        for (const auto& [a, b] : cell_pairs(rig.domain)) entries.emplace_back(b, a);
        for (int cell = 0; cell < rig.cells; ++cell) entries.emplace_back(cell, cell);
        const Field direction = rig.random_field();
        Field product(rig.size, rig.cells), moved = product, sizes(rig.size, batch_size), unknowns = sizes;
        for (const auto& [row, column] : entries) {
            for (int k = 0; k < rig.size * rig.size; ++k)
                product[k % rig.size][row] += matrix.block(row, column)[k] * direction[k / rig.size][column];
        }

        constexpr double step = 1e-7;
        for_each_batch(0, rig.cells, [&](int first, int count) {
            const Rows primitive = rig.domain.primitive().at(first);
            scales.of_unknowns(count, primitive, sizes);
            rig.domain.variables().primitive_to_unknowns(count, primitive, unknowns);
            for (int k = 0; k < rig.size * count; ++k)
                unknowns[k / count][k % count] +=
                    step * sizes[k / count][k % count] * direction[k / count][first + k % count];
            rig.domain.variables().unknowns_to_primitive(count, unknowns, primitive);
        });
        rig.domain.residual(moved);
        for (size_t k = 0; k < moved.values().size(); ++k)
            moved.values()[k] = (moved.values()[k] - rig.residual.values()[k]) / step;
        rig.expect_near(product, moved, 2e-3);
    }
}

TEST(BlockMatrix, FactorsAChainExactlyAtEveryBlockSize) {
    std::mt19937 random(3);
    std::uniform_real_distribution<float> noise(-1, 1);
    for (const int size : {4, 5, 6, 7, 9, 20}) {
        const std::vector<std::pair<int, int>> edges = {{2, 0}, {0, 3}, {3, 1}};
        BlockMatrix matrix(size, {2, 0, 3, 1}, edges, false);
        Field expected(size, 4), right(size, 4), found(size, 4);
        for (double& value : expected.values()) value = noise(random);
        const auto fill = [&](int row, int column) {
            for (int k = 0; k < size * size; ++k) {
                // The large entries are off the block's diagonal, so that it needs pivoting.
                const float entry = matrix.block(row, column)[k] =
                    noise(random) + (row == column && k % size == (k / size + 1) % size ? 12.0F : 0);
                right[k % size][row] += entry * expected[k / size][column];
            }
        };
        for (int cell = 0; cell < 4; ++cell) fill(cell, cell);
        for (const auto& [a, b] : edges) {
            fill(a, b);
            fill(b, a);
        }
        ASSERT_TRUE(matrix.factor());
        matrix.solve(right, Field(size, 4, 1.0), found);
        for (int k = 0; k < 4 * size; ++k) EXPECT_NEAR(found[k / 4][k % 4], expected[k / 4][k % 4], 1e-4) << size;
    }
}

TEST(KrylovBasis, FindsTheResidualThatItReports) {
    constexpr int length = 4104;  // more than two chunks
    std::mt19937 random(5);
    std::vector<double> right(length), vector(length);
    std::generate(right.begin(), right.end(), [&] { return std::uniform_real_distribution(-1e-9, 1e-9)(random); });
    const auto multiply = [](std::vector<double>& x) {
        for (int k = length - 1; k >= 0; --k) x[k] = 40 * ((2 + k % 3) * x[k] - (k ? x[k - 1] : 0));
    };
    KrylovBasis basis(length);
    const double first = basis.start(right.data(), vector.data());
    double reported = first;
    while (reported > 1e-4 * first && basis.size() < 30) {
        multiply(vector);
        reported = basis.extend(vector.data());
    }
    EXPECT_LT(basis.size(), 30);
    basis.solve(vector.data());
    multiply(vector);
    double squares = 0;
    for (int k = 0; k < length; ++k) squares += std::pow(right[k] - vector[k], 2);
    EXPECT_NEAR(std::sqrt(squares), reported, 0.01 * reported);
}

TEST(Variables, ChangesInTheUnknownsMatchDifferences) {
    for (const char* gas : gases) {
        Rig rig(gas);
        Variables& variables = rig.domain.variables();
        const int count = std::min(rig.cells, batch_size);
        Field conserved(rig.size, rig.cells), before = conserved, after = conserved, change = rig.random_field(),
                                              primitive = rig.domain.primitive();
        variables.primitive_to_conserved(count, primitive, conserved);
        variables.primitive_to_unknowns(count, primitive, before);
        for (size_t k = 0; k < change.values().size(); ++k)
            conserved.values()[k] += change.values()[k] *= 1e-7 * conserved.values()[k];
        variables.unknowns_change(count, primitive, change, change);
        variables.conserved_to_primitive(count, conserved, primitive);
        variables.primitive_to_unknowns(count, primitive, after);
        for (size_t k = 0; k < after.values().size(); ++k) after.values()[k] -= before.values()[k];
        rig.cells = count;
        rig.expect_near(change, after, 1e-5);
    }
}

TEST(ScalarOperator, SweepsConvergeOnItsOwnSystem) {
    Rig rig(gases[0]);
    WaveRates waves(rig.domain);
    waves.update();
    Field rates(1, rig.cells);
    std::copy_n(waves.total(), rig.cells, rates[0]);
    ScalarOperator scalar(rig.domain, {1, 0, 0});
    scalar.update(waves, rates[0]);
    const Field expected = rig.residual;
    Field right = expected, found(rig.size, rig.cells), defect = found;
    scalar.multiply(expected, right);
    for (int pass = 0; pass < 8; ++pass) {
        scalar.multiply(found, defect);
        for (size_t k = 0; k < defect.values().size(); ++k) defect.values()[k] = right.values()[k] - defect.values()[k];
        scalar.sweep(defect, defect);
        for (size_t k = 0; k < defect.values().size(); ++k) found.values()[k] += defect.values()[k];
    }
    rig.expect_near(found, expected, 1e-5);
}

}  // namespace
}  // namespace gusset
