#include <gtest/gtest.h>

#include "tests/physics/couette.hpp"
#include "tests/support/scratch.hpp"

#include <numbers>
#include <random>

namespace gusset {
namespace {

using Row = TurbulentCells::Row;
constexpr int stress_row[3][3] = {{0, 2, 4}, {2, 1, 5}, {4, 5, 3}};

template <class Check>
void for_each_model(Check&& check) {
    for (const std::string& name : turbulence_model_names()) {
        SCOPED_TRACE(name);
        check(name, *model_named(name));
    }
}

/// Cells of air in which all of a model's terms matter.
TurbulentCells random_cells(const TurbulenceModel& model, int dimension) {
    std::mt19937 random(3);
    const auto uniform = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
    TurbulentCells cells{21, dimension};
    for (int c = 0; c < cells.count; ++c) {
        const double row[] = {uniform(0.5, 2), 2e-5, 340, uniform(1e-4, 1e-2), 1e-3, uniform(-1e3, 1e3), 8e-3};
        for (int r = 0; r < Row::row_count; ++r) cells.in[r][c] = row[r];
        double values[2] = {50, 50};
        model.inflow_values({0.02, uniform(1, 200), uniform(-5, 200)}, 1, 2e-5, 100, values);
        for (int r = 0; r < dimension * dimension; ++r) cells.velocity_gradient[r][c] = uniform(-2e3, 2e3);
        for (int s = 0; s < 2; ++s) cells.scalars[s][c] = values[s];
        for (int r = 0; r < 2 * dimension; ++r) {
            cells.scalar_gradient[r][c] = values[r / dimension] * uniform(-300, 300);
            cells.state_gradient[r][c] = uniform(-100, 100);
        }
    }
    return cells;
}

void expect_same_rows(const Field& a, const Field& b, int rows) {
    for (int r = 0; r < rows; ++r) {
        for (int c = 0; c < a.count(); ++c)
            ASSERT_NEAR(a[r][c], b[r][c], 1e-9 * std::abs(a[r][c]) + 1e-11) << "row " << r;
    }
}

void expect_same_scalars(const TurbulentCells& a, const TurbulentCells& b) {
    expect_same_rows(a.eddy, b.eddy, 1);
    expect_same_rows(a.diffusivity, b.diffusivity, 2);
    expect_same_rows(a.source, b.source, 2);
}

TEST(Turbulence, TurnsWithTheAxes) {
    constexpr double q[3][3] = {
        {2.0 / 3, -1.0 / 3, 2.0 / 3}, {2.0 / 3, 2.0 / 3, -1.0 / 3}, {-1.0 / 3, 2.0 / 3, 2.0 / 3}};
    for_each_model([&](const std::string&, const TurbulenceModel& model) {
        TurbulentCells cells = random_cells(model, 3), turned = cells;
        cells.evaluate(model);
        Field stress(6, cells.count);
        turned.velocity_gradient = Field(9, cells.count);
        turned.scalar_gradient = turned.state_gradient = Field(6, cells.count);
        for (int c = 0; c < cells.count; ++c) {
            for (int n = 0; n < 81; ++n) {
                const int i = n / 27, j = n / 9 % 3, k = n / 3 % 3, l = n % 3;
                turned.velocity_gradient[3 * i + j][c] += q[i][k] * q[j][l] * cells.velocity_gradient[3 * k + l][c];
                if (i <= j) stress[stress_row[i][j]][c] += q[i][k] * q[j][l] * cells.stress[stress_row[k][l]][c];
                if (i > 1 || k > 0) continue;
                turned.scalar_gradient[3 * i + j][c] += q[j][l] * cells.scalar_gradient[3 * i + l][c];
                turned.state_gradient[3 * i + j][c] += q[j][l] * cells.state_gradient[3 * i + l][c];
            }
        }
        turned.evaluate(model);
        expect_same_scalars(cells, turned);
        expect_same_rows(stress, turned.stress, 6);
    });
}

TEST(Turbulence, PlanarAndAxisymmetricFlowMatchTheSameFlowIn3D) {
    for_each_model([](const std::string& name, const TurbulenceModel& model) {
        for (const bool axisymmetric : {false, true}) {
            TurbulentCells flat = random_cells(model, 2), solid = flat;
            flat.axisymmetric = axisymmetric;
            solid.dimension = 3;
            solid.velocity_gradient = Field(9, flat.count);
            solid.scalar_gradient = solid.state_gradient = Field(6, flat.count);
            for (int c = 0; c < flat.count; ++c) {
                for (int n = 0; n < 4; ++n) {
                    solid.velocity_gradient[n + n / 2][c] = flat.velocity_gradient[n][c];
                    solid.scalar_gradient[n + n / 2][c] = flat.scalar_gradient[n][c];
                    solid.state_gradient[n + n / 2][c] = flat.state_gradient[n][c];
                }
                solid.velocity_gradient[8][c] = axisymmetric ? flat.in[Row::hoop_strain][c] : 0;
                if (name == "wale" || name == "vreman")
                    solid.in[Row::filter_width][c] *= 4.0 / 6;  // a cube of the square's edge
            }
            flat.evaluate(model);
            solid.evaluate(model);
            expect_same_scalars(flat, solid);
            expect_same_rows(flat.stress, solid.stress, 4);
        }
    });
}

TEST(Turbulence, IsFiniteWithoutGradientsWallsOrTurbulence) {
    for_each_model([](const std::string&, const TurbulenceModel& model) {
        TurbulentCells cells = random_cells(model, 3);
        for (int c = 0; c < 16; ++c) {
            for (int r = 0; r < 9 && c & 1; ++r) cells.velocity_gradient[r][c] = cells.scalar_gradient[r % 6][c] = 0;
            if (c & 2) cells.in[Row::wall_distance][c] = 1e10;
            if (c & 4) cells.scalars[0][c] = 0;
            if (c & 8) cells.scalars[1][c] = 0;
        }
        cells.evaluate(model);
        for (int c = 0; c < cells.count; ++c) {
            EXPECT_GE(cells.eddy[0][c], 0) << c;
            for (size_t s = 0; s < model.scalars().size(); ++s) EXPECT_GT(cells.diffusivity[s][c], 0) << c;
            EXPECT_TRUE(std::isfinite(cells.eddy[0][c] + cells.source[0][c] + cells.source[1][c] + cells.stress[2][c]))
                << c;
        }
    });
}

// Behind a grid k falls as time to the power -beta*/beta, which experiments put between 1.05 and 1.3.
TEST(Turbulence, DecaysAsGridTurbulenceDoes) {
    for_each_model([](const std::string&, const TurbulenceModel& model) {
        if (model.scalars().size() != 2 || model.is_hybrid()) return;
        TurbulentCells cells = random_cells(model, 2);
        cells.velocity_gradient = Field(9, cells.count);
        cells.scalar_gradient = Field(6, cells.count);
        cells.in[Row::wall_distance][0] = 1e10;
        cells.scalars[0][0] = cells.scalars[1][0] = 100;
        cells.evaluate(model);
        EXPECT_NEAR(cells.source[0][0] / cells.source[1][0], 1.18, 0.11);
        EXPECT_NEAR(cells.source[0][0], -0.09 * cells.in[Row::density][0] * 1e4, 1e-6);
    });
}

TEST(Turbulence, GivesTheLawOfTheWall) {
    for_each_model([](const std::string& name, const TurbulenceModel& model) {
        if (model.scalars().empty()) return;
        const double kappa = name == "wilcox-2006" ? 0.40 : 0.41;
        Couette flow(model, {.height = 1e5}, 0.15, false);
        EXPECT_NEAR(std::log(4.0) / (flow.u_plus(2000) - flow.u_plus(500)), kappa, 0.02);
        EXPECT_NEAR(flow.u_plus(200), std::log(200) / kappa + 5.1, name == "pdh" ? 1.0 : 0.6);
    });
}

TEST(Turbulence, RoughWallsFollowNikuradse) {
    Couette flow(*model_named("wilcox-2006"), {.height = 2e4, .roughness = 100}, 0.15, false);
    EXPECT_NEAR(flow.u_plus(1000), std::log(10.0) / 0.40 + 8.5, 0.7);
}

TurbulentCells simple_shear(const TurbulenceModel& model, double rate, double k, double omega) {
    TurbulentCells cells = random_cells(model, 2);
    cells.velocity_gradient = Field(9, cells.count);
    cells.velocity_gradient[1][0] = rate;
    cells.in[Row::density][0] = 1;
    cells.scalars[0][0] = k;
    cells.scalars[1][0] = omega;
    cells.evaluate(model);
    return cells;
}

// Wallin and Johansson's values for the log layer: a11 = 0.25, a22 = -0.25, a33 = 0, a12 = -0.30.
TEST(Turbulence, NonlinearModelsMakeTheStreamwiseStressTheLargest) {
    const TurbulentCells earsm = simple_shear(*model_named("hellsten-earsm"), 0.305, 1, 1);
    EXPECT_NEAR(-earsm.stress[0][0], 0.25, 0.01);
    EXPECT_NEAR(-earsm.stress[1][0], -0.25, 0.01);
    EXPECT_NEAR(earsm.stress[2][0] + earsm.eddy[0][0] * 0.305, 0.30, 0.01);
    const TurbulentCells qcr = simple_shear(*model_named("sa-qcr"), 10, 1, 0);
    EXPECT_NEAR(qcr.stress[0][0], -0.6 * qcr.eddy[0][0] * 10, 1e-12);
    EXPECT_NEAR(qcr.stress[1][0], 0.6 * qcr.eddy[0][0] * 10, 1e-12);
}

TEST(Turbulence, SubgridModelsInShearAndRotation) {
    EXPECT_NEAR(simple_shear(*model_named("smagorinsky", ", constant: 0.2"), 500, 0, 0).eddy[0][0], 4e-8 * 500, 1e-15);
    const auto wale = model_named("wale");
    TurbulentCells cells = simple_shear(*wale, 500, 0, 0);
    EXPECT_EQ(cells.eddy[0][0], 0);
    cells.velocity_gradient[2][0] = -500;
    cells.evaluate(*wale);
    EXPECT_NEAR(cells.eddy[0][0], 4e-6 * 500 * std::pow(2.0 / 3, 0.25), 1e-12);
}

// In solid rotation at a rate w, Vreman's B is w^4 and the gradient's square 2 w^2.
TEST(Turbulence, VremanVanishesInShearButNotInRotation) {
    const auto vreman = model_named("vreman");
    TurbulentCells cells = simple_shear(*vreman, 500, 0, 0);
    EXPECT_EQ(cells.eddy[0][0], 0);
    cells.velocity_gradient[2][0] = -500;
    cells.evaluate(*vreman);
    EXPECT_NEAR(cells.eddy[0][0], 0.07 * 16e-6 * 500 / std::sqrt(2.0), 1e-12);
}

TEST(Turbulence, HybridModelsAreRansAtAWallAndSubgridModelsFarFromIt) {
    for (const std::string name : {"sa", "sst"}) {
        const auto rans = model_named(name), hybrid = model_named(name + "-iddes");
        TurbulentCells near = random_cells(*rans, 3), far = near;
        std::fill_n(near.in[Row::longest_edge], near.count, 1.0);
        std::fill_n(far.in[Row::wall_distance], far.count, 1e10);
        TurbulentCells plain = near;
        plain.evaluate(*rans);
        near.evaluate(*hybrid);
        expect_same_scalars(plain, near);
        far.evaluate(*hybrid);
        for (int c = 0; c < far.count; ++c) {
            EXPECT_NEAR(near.unresolved[UnresolvedRow::les_share][c], 0, 1e-12) << name;
            EXPECT_NEAR(far.unresolved[UnresolvedRow::les_share][c], 1, 1e-12) << name;
        }
    }
    // Without gradients, k then decays as k^(3/2) over 0.61 times the cell's longest edge.
    const auto sst = model_named("sst-iddes");
    TurbulentCells still = simple_shear(*sst, 0, 100, 1000);
    still.in[Row::wall_distance][0] = 1e10;
    still.scalar_gradient = Field(6, still.count);
    still.evaluate(*sst);
    EXPECT_NEAR(still.source[0][0], -1000 / (0.61 * 8e-3), 1e-3);
}

TEST(Turbulence, CompressibilityCorrectionActsAboveItsMachNumber) {
    const auto plain = model_named("wilcox-2006"),
               corrected = model_named("wilcox-2006", ", compressibility-correction: true");
    const auto ratio = [&](double mach) {
        const double k = 0.5 * mach * mach * 340 * 340;
        return simple_shear(*corrected, 0, k, 1e4).source[0][0] / simple_shear(*plain, 0, k, 1e4).source[0][0];
    };
    EXPECT_DOUBLE_EQ(ratio(0.2), 1);
    EXPECT_NEAR(ratio(0.5), 1 + 2 * (0.25 - 0.0625), 1e-12);
}

TEST(Turbulence, SpalartAllmarasSeesTheSameDensityGradientInHeatAndInHydrogen) {
    constexpr double air = 287, hydrogen = 4124, constant = 0.5 * (air + hydrogen), thinning = 40;  // the last in 1/m
    const auto model = model_named("sa");
    TurbulentCells uniform = simple_shear(*model, 500, 1e-3, 0);
    uniform.state_gradient = Field(6, uniform.count);
    uniform.scalar_gradient[1][0] = 0.5;
    uniform.state[1][0] = 300;
    uniform.state[0][0] = uniform.in[TurbulentCells::density][0] * constant * 300;
    TurbulentCells heated = uniform, mixed = uniform;
    heated.state_gradient[uniform.dimension + 1][0] = 300 * thinning;
    mixed.gas_constants = {air, hydrogen};
    mixed.fraction_gradient[uniform.dimension + 1][0] = thinning * constant / (hydrogen - air);
    mixed.fraction_gradient[1][0] = -mixed.fraction_gradient[uniform.dimension + 1][0];
    for (TurbulentCells* cells : {&uniform, &heated, &mixed}) cells->evaluate(*model);
    const double correction = uniform.diffusivity[0][0] * 0.5 * thinning;
    EXPECT_NEAR(heated.source[0][0] - uniform.source[0][0], correction, 1e-9 * correction);
    EXPECT_NEAR(mixed.source[0][0] - uniform.source[0][0], correction, 1e-9 * correction);
}

TEST(Turbulence, NegativeSpalartAllmarasRecovers) {
    const TurbulentCells cells = simple_shear(*model_named("sa"), 500, -1e-4, 0);
    EXPECT_EQ(cells.eddy[0][0], 0);
    TurbulentCells uniform = cells;
    uniform.scalar_gradient = Field(6, cells.count);
    uniform.evaluate(*model_named("sa"));
    EXPECT_GT(uniform.source[0][0], 0);
}

// For Coles's profile, edge speed times displacement thickness is u_tau delta (1 + Pi) / kappa, and F peaks at
// 2.00 u_tau / kappa, 0.646 of the way out. A shock far out on the line must change nothing.
TEST(Turbulence, TwoLayerModelsReadColesProfile) {
    constexpr double thickness = 0.01, wake = 0.55, viscosity = 1e-6, pi = std::numbers::pi;
    std::vector<LinePoint> points;
    for (double y = 3e-7, speed = 0; y < 10 * thickness; y *= 1.1) {
        const double eta = y / thickness, length = 0.41 * y / viscosity * -std::expm1(-y / viscosity / 26);
        const double inner = 2 / viscosity / (1 + std::sqrt(1 + 4 * length * length));
        const double slope = eta < 1 ? inner + wake / 0.41 * pi / thickness * std::sin(pi * eta) : 0;
        speed += slope * y * std::log(1.1);
        points.push_back({y, speed, std::abs(eta - 5) < 0.5 ? 1e3 : slope});
    }
    for (const char* name : {"baldwin-lomax", "cebeci-smith"}) {
        double values[LineRow::count];
        dynamic_cast<const LineModel&>(*model_named(name)).survey(points, 1, viscosity, values);
        EXPECT_NEAR(values[LineRow::shear], 1, 1e-3) << name;
        const double expected = 0.0168 * thickness / 0.41 * (name[0] == 'c' ? 1 + wake : 1.6 * 2.00 * 0.646);
        EXPECT_NEAR(values[LineRow::outer] / expected, 1, 0.05) << name;
    }
}

TEST(Turbulence, RefusesUnknownModelsAndKeys) {
    EXPECT_CONTAINS(refusal([] { model_named("wilcox-2008"); }), "did you mean");
    EXPECT_CONTAINS(refusal([] { model_named("sst", ", compressibility-correction: true"); }),
                    "compressibility-correction");
    EXPECT_CONTAINS(refusal([] { model_named("wale", ", constant: -1"); }), "constant");
}

}  // namespace
}  // namespace gusset
