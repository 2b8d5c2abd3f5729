// Agglomerated levels, as a start and as a preconditioner.
#include "driver/simulation.hpp"

#include "solver/linear/multigrid.hpp"
#include "solver/linear/ordering.hpp"
#include "tests/support/worst.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace gusset {
namespace {

/// Uniform viscous flow through a sheared, stretched box of 16 cells a side.
Simulation uniform_box(const std::string& cells, bool solid) {
    return Simulation(Config::parse(fmt::format(
        R"(grid: {{engine: unstructured, cells: {}, blocks: [{{corners: [[0, 0], [1, 0.2], [1.1, 1], [0, 1]], {},
  spacing: {{j: {{first: 0.01}}}}}}]}}
flow: laminar
states: {{gas: {{velocity: [200, 90], temperature: 300, pressure: 1e5}}}}
initial: gas
boundaries: {{far: {{type: far-field, faces: "*"}}}})",
        cells, solid ? "z: [0, 1], cells: [16, 16, 16]" : "cells: [16, 16]")));
}

Agglomeration coarser(const Domain& domain) {
    return agglomerate(domain.graph(), sweep_order(domain, {1, 0, 0}), domain.layout().dimension);
}

TEST(Agglomeration, HalvesRowsInEveryDirection) {
    for (const bool solid : {false, true}) {
        Simulation simulation = uniform_box("hex", solid);
        const Agglomeration level = coarser(simulation.domain());
        EXPECT_EQ(level.coarse.cell_count(), solid ? 512 : 64);
        EXPECT_EQ(level.coarse.inner.size(), solid ? 3U * 7 * 64 : 2U * 7 * 8);
    }
}

TEST(Agglomeration, KeepsTheVolumeAndAUniformFlowOnAnyCells) {
    for (const auto& [cells, solid] : {std::pair{"prism", false}, {"prism", true}, {"tet", true}, {"hex", true}}) {
        Simulation simulation = uniform_box(cells, solid);
        const Domain& fine = simulation.domain();
        const Domain middle(fine, coarser(fine));
        Domain coarse(middle, coarser(middle));
        EXPECT_LT(coarse.cell_count(), fine.cell_count() / 8) << cells;
        const auto volume = [](const Domain& of) { return std::reduce(of.volumes(), of.volumes() + of.cell_count()); };
        EXPECT_NEAR(volume(coarse), volume(fine), 1e-12) << cells;
        Field residual(coarse.layout().conserved(), coarse.cell_count());
        coarse.residual(residual);
        double largest = 0;
        for (int cell = 0; cell < coarse.cell_count(); ++cell) largest = worse(largest, std::abs(residual[0][cell]));
        EXPECT_LT(largest, 1e-9) << cells;  // [kg/s], of some 250 through the box
    }
}

TEST(Multigrid, SolvesForALongWaveFarBetterThanSweepsAlone) {
    Simulation simulation = uniform_box("hex", false);
    Domain& domain = simulation.domain();
    const int size = 4, cells = domain.cell_count();
    const std::vector<std::pair<int, int>> pairs = cell_pairs(domain);
    BlockMatrix matrix(size, {sweep_order(domain, {1, 0, 0}), pairs, 1});
    Multigrid multigrid(matrix, domain.graph(), pairs, 2);
    Field right(size, cells), solution = right;
    for (int k = 0; k < size; ++k) {
        const int entry = (size + 1) * k;
        for (const auto& [a, b] : pairs) {
            matrix.block(a, b)[entry] = matrix.block(b, a)[entry] = -1;
            matrix.diagonal(a)[entry] += 1;
            matrix.diagonal(b)[entry] += 1;
        }
        for (int cell = 0; cell < cells; ++cell) {
            matrix.diagonal(cell)[entry] += 0.25F;
            right[k][cell] = 0.25 * (k + 1);
        }
    }
    ASSERT_TRUE(multigrid.update() && matrix.factor());
    const auto error = [&] {
        double largest = 0;
        for (int cell = 0; cell < cells; ++cell) largest = worse(largest, std::abs(solution[3][cell] / 4 - 1));
        return largest;
    };
    const RowWeights ones(size, size, cells);
    matrix.solve(right, ones, solution);
    const double swept = error();
    multigrid.solve(right, ones, solution);
    EXPECT_LT(error(), 0.25 * swept);
}

}  // namespace
}  // namespace gusset
