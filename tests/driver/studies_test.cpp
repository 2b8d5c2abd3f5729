#include "driver/studies/error_estimate.hpp"
#include "driver/studies/iteration_error.hpp"
#include "driver/studies/own_mesh.hpp"
#include "driver/studies/uncertainty.hpp"
#include "tests/support/worst.hpp"

#include <gtest/gtest.h>

#include <random>

namespace gusset {
namespace {

StudiedFigure study_of(const std::vector<double>& sizes, const std::function<double(double)>& figure, size_t own = 0) {
    std::vector<double> values(sizes.size());
    std::ranges::transform(sizes, values.begin(), figure);
    return estimate_uncertainty(sizes, values, std::vector<double>(sizes.size()), own, 0);
}

TEST(Uncertainty, HoldsTheErrorOfAPowerLawAndFindsItsOrder) {
    for (const double order : {0.8, 1.0, 1.5, 2.0}) {
        for (const size_t own : {0, 1, 2}) {
            const std::vector sizes{1.0, 1.9, 4.3};
            const StudiedFigure figure = study_of(
                sizes, [&](double size) { return 5 + 0.01 * std::pow(size, order); }, own);
            const double error = figure.values[own] - 5;
            EXPECT_EQ(figure.convergence, "monotone");
            EXPECT_NEAR(figure.order, order, 1e-6);
            EXPECT_GT(figure.uncertainty, error);
            EXPECT_LT(figure.uncertainty, 2.2 * error);
        }
    }
}

TEST(Uncertainty, WidensAndSaysSoWithoutMonotoneConvergence) {
    const std::vector sizes{1.0, 2.0, 4.0}, none{0.0, 0.0, 0.0};
    const StudiedFigure monotone = estimate_uncertainty(sizes, {1, 1.1, 1.3}, none, 0, 0);
    for (const auto& [last, word] : {std::pair{0.9, "oscillating"}, {1.15, "diverging"}}) {
        const StudiedFigure figure = estimate_uncertainty(sizes, {1, 1.1, last}, none, 0, 0);
        EXPECT_EQ(figure.convergence, word);
        EXPECT_TRUE(std::isnan(figure.order));
        EXPECT_GT(figure.uncertainty, 1.4 * monotone.uncertainty);
    }
}

TEST(Uncertainty, DoesNotTrustTwoGridsThatAgreeByChance) {
    EXPECT_NEAR(estimate_uncertainty({1, 2, 4}, {1, 1.001, 1.401}, {0, 0, 0}, 0, 0).uncertainty, 0.1, 1e-9);
}

TEST(Uncertainty, IncludesTheIterationError) {
    IterationError iteration;
    const auto figures = [](double residual) { return FigureValues{{{"drag"}, 2 + 50 * residual}}; };
    for (const double residual : {1e-3, 5e-4, 1e-4, 2e-5})
        iteration.record(residual, [&] { return figures(residual); });
    const double error = iteration.errors(2e-5, figures(2e-5))[0];
    EXPECT_NEAR(error, 1e-3, 1e-12);
    const StudiedFigure figure = estimate_uncertainty({1, 2, 4}, {2, 2, 2}, {error, 0, 0}, 0, 0);
    EXPECT_EQ(figure.convergence, "constant");
    EXPECT_GT(figure.uncertainty, error);
}

/// Hydrogen and air round a sphere, whose new nodes move.
Config sphere() {
    return Config::parse(R"(
grid:
  geometry: axisymmetric
  blocks: [{jmin: [[-1, 0], {centre: [0, 0], to: [0, 1]}], jmax: [[-2, 0], {centre: [0, 0], to: [0, 2]}], cells: [7, 5]}]
gas: {mechanism: h2-air-7}
states: {gas: {mach: 2, temperature: 900, pressure: 1e5, mole-fractions: {H2: 2, O2: 1, N2: 3.76}}}
initial: gas
boundaries: {all: {type: far-field, faces: "*"}})");
}

/// Of each conserved quantity.
std::vector<double> totals(const FlowModel& model, const std::vector<std::vector<double>>& primitive,
                           const std::vector<double>& volumes) {
    Variables variables(model);
    Field state(model.layout.primitives(), batch_size, 1.0), conserved(model.layout.conserved(), batch_size);
    std::vector<double> sums(conserved.rows());
    for (size_t cell = 0; cell < volumes.size(); ++cell) {
        for (int row = 0; row < state.rows(); ++row) state[row][0] = primitive[row][cell];
        variables.primitive_to_conserved(1, state, conserved);
        for (int row = 0; row < conserved.rows(); ++row) sums[row] += volumes[cell] * conserved[row][0];
    }
    return sums;
}

TEST(Adaptation, NewNodesLieOnTheMadeShapeAndTheTransferConserves) {
    Case setup(sphere());
    setup.complete(2);
    OwnMesh own(sphere());
    const std::vector<double> volumes = volumes_of(own.mesh, setup.geometry);
    std::mt19937 random(1);
    std::vector<std::vector<double>> primitive(setup.initial.size(), std::vector<double>(volumes.size()));
    for (size_t row = 0; row < primitive.size(); ++row) {
        for (double& value : primitive[row])
            value = (setup.initial[row] + 0.01) * std::uniform_real_distribution(0.5, 1.5)(random);
    }
    const std::vector<int> origins = refine_uniformly(own.mesh, *own.surface);
    const std::vector<double> new_volumes = volumes_of(own.mesh, setup.geometry);
    EXPECT_GT(std::reduce(new_volumes.begin(), new_volumes.end()), 1.005 * std::reduce(volumes.begin(), volumes.end()));
    const std::vector<double> before = totals(setup.model, primitive, volumes);
    const std::vector<double> after =
        totals(setup.model, carry_over(primitive, volumes, origins, new_volumes), new_volumes);
    for (size_t row = 0; row < before.size(); ++row) EXPECT_NEAR(after[row] / before[row], 1, 1e-13);

    for (int round = 0; round < 3; ++round) refine_uniformly(own.mesh, *own.surface);
    std::vector<double> radii;
    for (const Vec3& point : own.mesh.points) radii.push_back(norm(point));
    std::ranges::sort(radii);
    double miss = 0;
    for (int node = 0; node <= 7 * 16; ++node) miss = worse(miss, std::abs(radii[node] - 1));
    EXPECT_LT(miss, 1e-8);
}

TEST(Adaptation, TheEstimateSeesCurvatureAlongItsOwnDirection) {
    const OwnMesh own(Config::parse(R"(
grid: {blocks: [{x: [0, 1], y: [0, 1], cells: [8, 8], spacing: {j: {ratio: 1.3}}}]}
states: {gas: {mach: 2, temperature: 300, pressure: 1e5}}
initial: gas
boundaries: {all: {type: far-field, faces: "*"}})"));
    WholeFlow flow{{std::vector(64, 1e5), std::vector(64, 300.0), {}, {}}, std::vector(64, 1.0)};
    for (int cell = 0; cell < 64; ++cell) {
        const Vec3 centre = own.mesh.element(cell).centre();
        flow.primitive[2].push_back(100 * centre.y);
        flow.primitive[3].push_back(100 * centre.x * centre.x);
    }
    const ErrorEstimate estimate(own.mesh, Geometry::planar, {.dimension = 2}, flow);
    EXPECT_GT(estimate(27, {0.1, 0, 0}), 0);
    EXPECT_LT(estimate(27, {0, 0.1, 0}), 1e-3 * estimate(27, {0.1, 0, 0}));
}

}  // namespace
}  // namespace gusset
