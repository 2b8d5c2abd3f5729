// The implicit operators against differences of the residual, and their solves against the operators.

#include "solver/linear/krylov_basis.hpp"
#include "solver/linear/ordering.hpp"
#include "solver/marching/convergence.hpp"
#include "solver/methods/jacobian.hpp"
#include "solver/methods/scalar_operator.hpp"
#include "tests/driver/rig.hpp"

#include <numeric>

namespace gusset {
namespace {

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

// The matrix holds the default flux's shock sensor fixed, so that one is tried where there is no shock.
TEST(Jacobian, IsTheFirstOrderResidualsDerivative) {
    for (int trial = 0; trial < 6; ++trial) {
        Rig rig(gases[trial / 2], trial % 2 ? "ldfss" : "ldfss-2", trial % 2 ? 0.01 : 0.1);
        Scales scales(rig.domain);
        scales.update();
        std::vector<std::pair<int, int>> entries = cell_pairs(rig.domain);
        BlockMatrix matrix(rig.size, {sweep_order(rig.domain, {1, 0, 0}), entries, 0});
        Jacobian(rig.domain, scales, false).assemble(Field(1, rig.cells)[0], nullptr, matrix);
        for (const auto& [a, b] : cell_pairs(rig.domain)) entries.emplace_back(b, a);
        for (int cell = 0; cell < rig.cells; ++cell) entries.emplace_back(cell, cell);
        const Field direction = rig.random_field();
        Field product(rig.size, rig.cells);
        for (const auto& [row, column] : entries) {
            for (int k = 0; k < rig.size * rig.size; ++k)
                product[k % rig.size][row] += matrix.block(row, column)[k] * direction[k / rig.size][column];
        }

        rig.expect_near(product, rig.derivative(scales, direction), 2e-3);
    }
}

TEST(BlockMatrix, FactorsAChainExactlyAtEveryBlockSize) {
    std::mt19937 random(3);
    std::uniform_real_distribution<float> noise(-1, 1);
    for (const int size : {4, 5, 6, 7, 9, 20}) {
        const std::vector<std::pair<int, int>> edges = {{2, 0}, {0, 3}, {3, 1}};
        BlockMatrix matrix(size, {{2, 0, 3, 1}, edges, 0});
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
        matrix.solve(right, RowWeights(size, size, 4), found);
        for (int k = 0; k < 4 * size; ++k) EXPECT_NEAR(found[k / 4][k % 4], expected[k / 4][k % 4], 1e-4) << size;
    }
}

TEST(BlockMatrix, SolvesAsWellOnceCompressedWhateverItsSpareRoomHolds) {
    std::mt19937 random(5);
    std::uniform_real_distribution<float> noise(-1, 1);
    constexpr int cells = 40;
    std::vector<int> order(cells);
    std::iota(order.begin(), order.end(), 0);
    std::vector<std::pair<int, int>> edges;
    for (int cell = 2; cell < cells; ++cell) edges.insert(edges.end(), {{cell, cell - 1}, {cell, cell / 3}});
    for (const int size : {4, 5, 6, 7, 8, 20}) {
        BlockMatrix matrix(size, {order, edges, 0});
        Field right(size, cells), exact = right, rounded = right;
        for (double& value : right.values()) value = noise(random);
        for (int k = 0; k < size * size; ++k) {
            for (const auto& [a, b] : edges)
                matrix.block(a, b)[k] = noise(random), matrix.block(b, a)[k] = noise(random);
            for (const int cell : order) matrix.diagonal(cell)[k] = noise(random) + (k % (size + 1) ? 0 : 12.0F);
        }
        ASSERT_TRUE(matrix.factor());
        const RowWeights weights(size, size, cells);
        matrix.solve(right, weights, exact);
        const std::span<std::byte> spare = matrix.compress();
        const size_t freed = 2 * edges.size() * (size * size / 2) * sizeof(float);
        EXPECT_NEAR(spare.size(), freed, 64);
        std::ranges::fill(spare, std::byte{0xFF});
        matrix.solve(right, weights, rounded);
        double error = 0, largest = 0;
        for (int k = 0; k < size * cells; ++k) {
            error = worse(error, std::abs(rounded[k % size][k / size] - exact[k % size][k / size]));
            largest = worse(largest, std::abs(exact[k % size][k / size]));
        }
        EXPECT_GT(error, 0) << size;
        EXPECT_LT(error, largest / 256) << size;  // eight significant bits
    }
}

TEST(KrylovBasis, IsTheSameInLentRoom) {
    constexpr size_t length = 40;
    const auto solution = [&](std::span<std::byte> room) {
        KrylovBasis basis(length);
        basis.use(room);
        std::vector<double> vector(length);
        std::fill_n(vector.begin(), length - row_padding, 1.0);
        basis.start(vector.data(), vector.data());
        for (int step = 0; step < 6; ++step) {
            for (size_t k = 0; k < length; ++k) vector[k] *= 1.0 + static_cast<double>(k);
            basis.extend(vector.data());
        }
        basis.solve(vector.data());
        return vector;
    };
    std::vector<std::byte> room(3 * 64 + 10);  // for three vectors of the seven
    EXPECT_EQ(solution(room), solution({}));
    EXPECT_NE(room[3 * 64 - 1], std::byte{});
    EXPECT_EQ(std::count(room.end() - 10, room.end(), std::byte{}), 10);
}

TEST(KrylovBasis, FindsTheResidualThatItReports) {
    constexpr int length = 4112;  // more than two chunks
    std::mt19937 random(5);
    std::vector<double> right(length), vector(length);
    std::generate(right.begin(), right.end(), [&] { return std::uniform_real_distribution(-1e-9, 1e-9)(random); });
    const auto multiply = [](std::vector<double>& x) {
        for (int k = length - 1; k >= 0; --k) x[k] = 40 * ((2 + k % 3) * x[k] - (k ? x[k - 1] : 0));
    };
    KrylovBasis basis(length);
    const double first = basis.start(right.data(), vector.data());
    double reported = first;
    while (reported > KrylovBasis::reach * first && basis.size() < 30) {
        multiply(vector);
        reported = basis.extend(vector.data());
    }
    EXPECT_LT(basis.size(), 30);
    basis.solve(vector.data());
    multiply(vector);
    double squares = 0;
    for (int k = 0; k < length; ++k) squares += std::pow(right[k] - vector[k], 2);
    EXPECT_NEAR(std::sqrt(squares), reported, 0.2 * reported);
}

TEST(KrylovBasis, KeepsTheRelativePrecisionOfTraces) {
    std::vector<double> right(32), vector(32);
    for (int k = 0; k < 17; ++k) right[k] = (k % 2 ? -1.2345 : 1.2345) * std::pow(10.0, 3 - k);
    const double norm = KrylovBasis(right.size()).start(right.data(), vector.data());
    for (size_t k = 0; k < right.size(); ++k) EXPECT_NEAR(norm * vector[k], right[k], 1e-3 * std::abs(right[k])) << k;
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
