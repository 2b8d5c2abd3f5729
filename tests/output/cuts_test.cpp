#include "output/cuts/cuts.hpp"

#include "chemistry/gas_state.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "gridtools/make/make.hpp"
#include "output/cuts/slice.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

namespace gusset {
namespace {

constexpr double gas_constant = 287.058, pi = std::numbers::pi;
const char* const flat = "x: [0, 1], y: [0, 2], cells: [10, 8]";
const char* const solid = "x: [0, 1], y: [0, 2], z: [0, 3], cells: [10, 4, 3]";

/// A case with a flow that is set cell by cell.
struct Flow {
    Config config;
    std::unique_ptr<Gas> gas;
    Grid grid;
    Layout layout;
    Field primitive;
    std::vector<int64_t> numbers;
    std::vector<BoundaryLoads> boundaries;

    Flow(const std::string& block, const std::string& text)
        : config(Config::parse("blocks: [{" + block + "}]\n" + text)), gas(make_gas(config["gas"])) {
        std::vector<std::string> notes;
        grid = make_grid(config["blocks"], notes);
        layout = {grid.dimension, static_cast<int>(gas->species().size())};
        primitive = Field(layout.primitives(), grid.cell_count());
    }
    /// `values` gives the leading primitive rows at a point.
    void fill(const std::function<std::vector<double>(const Vec3&)>& values) {
        for_each_cell(grid, [&](int64_t number, const Element& cell) {
            int row = 0;
            for (double value : values(cell.centre())) primitive[row++][number] = value;
        });
    }
    /// At 1 bar, 300 K and 500 m/s, with these mass fractions below and above y = 1.
    void fill_layers(const std::string& below, const std::string& above) {
        fill([&](const Vec3& at) {
            const Config state = Config::parse("mass-fractions: " + (at.y < 1 ? below : above));
            std::vector<double> values = read_composition(*gas, state, 300);
            const double density = properties(*gas, {1e5, 300, values}).density;
            values.insert(values.begin(), {1e5, 300, 500 / density, 0});
            return values;
        });
    }
    Snapshot snapshot(bool round = false) const {
        const Geometry geometry = grid.dimension == 3 ? Geometry::three_d
                                  : round             ? Geometry::axisymmetric
                                                      : Geometry::planar;
        return {{},   geometry, grid,      numbers, grid.cell_count(), grid.cell_count(),
                *gas, layout,   primitive, {},      boundaries};
    }
    CutFigures evaluate(bool round = false) const {
        Cuts cuts(config);
        cuts.check(snapshot(round));
        std::vector<std::string> notes;
        cuts.place_probes(snapshot(round), grid, list_outer_faces(grid), notes);
        return cuts.evaluate(snapshot(round));
    }
};

std::map<std::string, double> by_name(const Figures& figures) {
    return {figures.begin(), figures.end()};
}

double sound(double temperature) {
    return std::sqrt(1.4 * gas_constant * temperature);
}

TEST(Slice, TilesAnyPlaneThroughWarpedCells) {
    Block block = Flow(solid, "").grid.blocks[0];
    std::mt19937 random(1);
    std::uniform_real_distribution<double> jitter(-0.04, 0.04);
    for_each_index({1, 1, 1}, block.cells(), [&](const Index3& at) {
        block.point(at) += {jitter(random), 4 * jitter(random), 4 * jitter(random)};
    });
    for (const Vec3& normal : {Vec3{1, 0, 0}, unit({1, 0.1, -0.05}), unit({-1, 0.02, 0.1})}) {
        double area = 0;
        for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) {
            area += slice(block.cell(at), {{0.5, 1, 1.5}, normal}).area(Geometry::three_d);
        });
        EXPECT_NEAR(area, 6 / std::abs(normal.x), 1e-12);
    }
    const Element tet{CellType::tet, {Vec3{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const Slice cut = slice(tet, {{0, 0, 0.5}, {0, 0, 1}});
    EXPECT_NEAR(cross(cut.corner[1] - cut.corner[0], cut.corner[2] - cut.corner[0]).z, 0.25, 1e-15);
}

TEST(Planes, CountEachFaceOnceInEveryGeometry) {
    const std::string text =
        "output: {sweeps: {all: {x: [-0.1, 1], count: 23}}, planes: {part: {x: 0.3, where: {y: [1, 2]}}}}";
    for (const auto& [block, round, area] : {std::tuple{flat, false, 2.0}, {flat, true, 4 * pi}, {solid, false, 6.0}}) {
        Flow flow(block, text);
        flow.fill([](const Vec3&) { return std::vector{1e4, 250.0, 2 * sound(250)}; });
        const CutFigures cuts = flow.evaluate(round);
        ASSERT_EQ(cuts.sweeps[0].rows.size(), 21);
        for (const auto& row : cuts.sweeps[0].rows) EXPECT_NEAR(row[1], area, 1e-12);
        const auto part = by_name(cuts.planes[0].second);
        EXPECT_NEAR(part.at("area"), area * (round ? 0.75 : 0.5), 1e-12);
        EXPECT_NEAR(part.at("stream_thrust") / part.at("area"), 1e4 * 6.6, 1e-7);
        EXPECT_NEAR(part.at("total_pressure"), 1e4 * std::pow(1.8, 3.5), 1e-6);
        EXPECT_NEAR(part.at("uniform_mach"), 2, 1e-10);
        EXPECT_NEAR(part.at("distortion"), 0, 1e-12);
    }
}

TEST(Planes, MeasureANormalShock) {
    Flow flow(flat,
              "states: {air: {mach: 2, pressure: 1e4, temperature: 250}}\ninitial: air\n"
              "output: {planes: {exit: {x: 0.8}}, performance: {capture-area: 2.5}}");
    flow.fill([](const Vec3&) { return std::vector{4.5e4, 250 * 1.6875, 0.75 * sound(250)}; });
    const CutFigures cuts = flow.evaluate();
    const auto figures = by_name(cuts.performance);
    EXPECT_NEAR(figures.at("mass_capture"), 0.8, 1e-12);
    EXPECT_NEAR(figures.at("pressure_ratio"), 4.5, 1e-12);
    EXPECT_NEAR(figures.at("total_pressure_recovery"), 0.720874, 1e-6);
    EXPECT_NEAR(figures.at("kinetic_energy_efficiency"), 1 - (std::pow(0.720874, -2.0 / 7) - 1) / 0.8, 1e-6);
    EXPECT_NEAR(by_name(cuts.planes[0].second).at("uniform_mach"), std::sqrt(1.0 / 3), 1e-10);
}

TEST(Planes, UniformStateCarriesTheFluxesOfTwoStreams) {
    Flow flow(flat, "output: {planes: {exit: {x: 0.5}}}");
    flow.fill([](const Vec3& at) { return std::vector{1e4, 300.0, (at.y < 1 ? 2 : 3) * sound(300)}; });
    const auto plane = by_name(flow.evaluate().planes[0].second);
    const double speed = plane.at("uniform_velocity"), pressure = plane.at("uniform_pressure");
    const double mass = 2 * pressure / (gas_constant * plane.at("uniform_temperature")) * speed;
    EXPECT_NEAR(mass, 5e4 * sound(300) / (gas_constant * 300), 1e-9);
    EXPECT_NEAR(mass * speed + 2 * pressure, 1e4 * (2 + 1.4 * 13), 1e-6);
    EXPECT_NEAR(plane.at("uniform_temperature") + speed * speed / (7 * gas_constant), 0.4 * 540 + 0.6 * 840, 1e-8);
    const double low = 1e4 * std::pow(1.8, 3.5), high = 1e4 * std::pow(2.8, 3.5), mean = 0.4 * low + 0.6 * high;
    EXPECT_NEAR(plane.at("mach"), 2.6, 1e-12);
    EXPECT_NEAR(plane.at("distortion"), (high - low) / mean, 1e-10);
    EXPECT_NEAR(plane.at("rms_distortion"), std::sqrt(0.24) * (high - low) / mean, 1e-10);
    EXPECT_LT(plane.at("uniform_total_pressure"), mean);
}

TEST(Planes, TotalsFollowAThermallyPerfectGas) {
    Flow flow(flat, "gas: {mechanism: h2-air-7}\noutput: {planes: {exit: {x: 0.5}}}");
    const std::vector<double> air =
        read_composition(*flow.gas, Config::parse("mass-fractions: {N2: 0.77, O2: 0.23}"), 300);
    std::vector<double> values{1e3, 220, 2000, 0};
    values.insert(values.end(), air.begin(), air.end());
    flow.fill([&](const Vec3&) { return values; });
    const auto plane = by_name(flow.evaluate().planes[0].second);
    // Integrates dh = cp dT and dp / p = cp dT / (R T) up to the reported total temperature.
    double enthalpy = 0, logarithm = 0;
    const double step = (plane.at("total_temperature") - 220) / 2000;
    for (int k = 0; k < 2000; ++k) {
        const GasProperties gas = properties(*flow.gas, {1e3, 220 + (k + 0.5) * step, air});
        enthalpy += gas.heat_capacity * step;
        logarithm += gas.heat_capacity * step / (gas.gas_constant * (220 + (k + 0.5) * step));
    }
    EXPECT_NEAR(enthalpy / 2e6, 1, 1e-5);
    EXPECT_NEAR(std::log(plane.at("total_pressure") / 1e3), logarithm, 1e-4);
    EXPECT_NEAR(plane.at("uniform_temperature"), 220, 1e-6);
}

TEST(Planes, MeasureMixingAndBurning) {
    Flow flow(flat,
              "gas: {mechanism: h2-air-7}\noutput: {planes: {exit: {x: 0.5}}, performance: {}}\ninitial: air\n"
              "states: {air: {pressure: 1e5, temperature: 300, mass-fractions: {O2: 0.8, H2O: 0.2}}}");
    const double oxygen = 31.998, hydrogen = 2.016, water = 18.015;
    // Each layer carries 500 kg/s. The air's own water is no sign of burning.
    flow.fill_layers("{O2: 0.8, H2O: 0.2}", "{H2: 0.01, N2: 0.99}");
    auto plane = by_name(flow.evaluate().planes[0].second);
    EXPECT_NEAR(plane.at("mass_flow_H2"), 5, 1e-10);
    EXPECT_NEAR(plane.at("equivalence_ratio"), (0.01 / hydrogen) / (1.6 / oxygen), 1e-4);
    EXPECT_NEAR(plane.at("mixing_efficiency"), 0, 1e-10);
    EXPECT_NEAR(plane.at("combustion_efficiency"), 0, 1e-10);
    // A quarter of the hydrogen is in the air's layer, and 0.4 of that has burnt.
    flow.fill_layers(fmt::format("{{H2: 0.006, O2: {}, H2O: {}, N2: 0.49}}", 0.4 - 0.002 * oxygen / hydrogen,
                                 0.1 + 0.004 * water / hydrogen),
                     "{H2: 0.03, N2: 0.97}");
    plane = by_name(flow.evaluate().planes[0].second);
    EXPECT_NEAR(plane.at("mixing_efficiency"), 0.25, 1e-4);
    EXPECT_NEAR(plane.at("combustion_efficiency"), 0.1, 1e-4);
}

TEST(Performance, SumsWallLoadsAboveTheReferencePressure) {
    Flow flow(flat,
              "states: {air: {mach: 2, pressure: 100, temperature: 250}}\ninitial: air\n"
              "boundaries: {ramp: {type: wall}, top: {type: wall}}\n"
              "output: {performance: {walls: ramp, moment-centre: [1, 0]}}");
    // A ramp from the origin to (4, 3), under 300 Pa and a shear of 10 Pa.
    const FaceLoad face{0, 0, {Vec3{0, 0, 0}, {4, 3, 0}}, 5, 300, 250, {8, 6, 0}};
    const Vec3 force{940, -1170, 0};
    flow.boundaries = {{"ramp", "wall", {face}, 5, {}, force, cross({2, 1.5, 0}, force), 7},
                       {"top", "wall", {}, 1, {}, force, {}, 1}};
    const auto figures = by_name(flow.evaluate().performance);
    EXPECT_NEAR(figures.at("pressure_drag"), 600, 1e-10);
    EXPECT_NEAR(figures.at("friction_drag"), 40, 1e-10);
    EXPECT_NEAR(figures.at("net_thrust"), -640, 1e-10);
    EXPECT_NEAR(figures.at("lift"), -770, 1e-10);
    EXPECT_NEAR(figures.at("moment_z"), -770 - 1.5 * 640, 1e-10);
    EXPECT_EQ(figures.at("heat_load"), 7);
}

TEST(Lines, FollowEdgesAndBoundaries) {
    for (const char* block : {flat, solid}) {
        Flow flow(
            block,
            "output:\n  lines: {wall: {from: [-1, 0], to: [2, 0]}, even: {from: [-0.1, 1], to: [1, 1], points: 12},"
            " up: {from: [0.3, 2], to: [0.3, 0]}}\n  probes: {corner: [1, 2], inside: [0.42, 1]}");
        flow.fill([](const Vec3& at) { return std::vector{1e4 * (1 + at.x), 300.0, 10.0}; });
        const CutFigures cuts = flow.evaluate();
        ASSERT_EQ(cuts.lines[0].rows.size(), 10);
        EXPECT_EQ(cuts.lines[0].columns[4], "pressure");
        for (const auto& row : cuts.lines[0].rows) EXPECT_NEAR(row[4], 1e4 * (1 + row[1]), 1e-6);
        ASSERT_EQ(cuts.lines[1].rows.size(), 11);
        for (const auto& row : cuts.lines[1].rows)
            EXPECT_NEAR(row[4], 1e4 * (1 + std::clamp(row[1], 0.05, 0.95)), 1e-6);
        EXPECT_EQ(cuts.lines[2].rows.size(), flow.grid.blocks[0].cells()[1]);
        Cuts probes(flow.config);
        std::vector<std::string> notes;
        probes.place_probes(flow.snapshot(), flow.grid, list_outer_faces(flow.grid), notes);
        const auto readings = by_name(probes.read_probes(flow.snapshot()));
        EXPECT_NEAR(readings.at("corner.pressure"), 1.95e4, 1e-8);
        EXPECT_NEAR(readings.at("inside.density"), 1.45e4 / (gas_constant * 300), 1e-12);
    }
}

TEST(Cuts, SayWhatIsWrong) {
    const std::pair<const char*, const char*> faults[] = {
        {"planes: {a: {x: 3}}", "meets no cell"},
        {"planes: {a: {x: 0.5, y: 1}}", "just one of"},
        {"planes: {a: {x: [0, 1]}}", "output.sweeps"},
        {"planes: {a: {z: 0}}", "2-D"},
        {"lines: {a: {from: [2, 0], to: [2, 1]}}", "meets no cell"},
        {"probes: {a: [0.5, 2.5]}", "meets no cell"},
        {"performance: {reference: ari}", "unknown state"},
        {"performance: {reference: air, walls: floor}", "unknown wall"},
    };
    for (const auto& fault : faults) {
        const Flow flow(flat, fmt::format("states: {{air: {{pressure: 1, density: 1}}}}\noutput: {{{}}}", fault.first));
        EXPECT_CONTAINS(refusal([&] { flow.evaluate(); }), fault.second);
    }
}

}  // namespace
}  // namespace gusset
