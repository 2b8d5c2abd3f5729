#include "gridtools/connect.hpp"
#include "gridtools/make/inlet_shape.hpp"
#include "gridtools/make/make.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

#include <map>
#include <numbers>

namespace gusset {
namespace {

constexpr double pi = std::numbers::pi;
const std::string design = "mach: 6, contraction: 5, capture: {width: 0.12, height: 0.1}";

struct Made {
    std::vector<std::string> notes;
    Grid grid;
    Connectivity connectivity;
    std::map<std::string, double> areas;  ///< Of the boundaries.
    double volume = 0;

    explicit Made(const std::string& entry)
        : grid(make_grid(Config::parse("blocks: [{" + entry + "}]")["blocks"], notes)) {
        connectivity = connect(grid, [](const std::string& name, const Vec3&) { return name.ends_with("-wall"); });
        for (const OuterFace& face : connectivity.faces) {
            if (face.kind == OuterFace::Kind::boundary)
                areas[connectivity.names[face.name]] += norm(face.polygon.area_vector());
        }
        for_each_cell(grid, [&](int64_t, const Element& cell) { volume += cell.volume(); });
    }
};

TEST(BusemannFlow, ConservesMassAndMomentum) {
    for (const auto& [gamma, mach, exit] : {std::tuple{1.4, 6.0, 3.5}, {1.4, 2.5, 1.2}, {1.3, 12.0, 5.0}}) {
        const BusemannFlow flow = solve_busemann(gamma, mach, exit);
        EXPECT_NEAR(flow.local_mach.front(), mach, 1e-5);
        EXPECT_NEAR(flow.x.front(), -std::sqrt(mach * mach - 1), 1e-3);
        EXPECT_NEAR(flow.contraction() * area_factor(gamma, exit) / area_factor(gamma, mach) / flow.recovery, 1, 1e-5);
        double drag = 0;
        for (size_t k = 1; k < flow.x.size(); ++k) {
            const double local = temperature_factor(gamma, 0.5 * (flow.local_mach[k] + flow.local_mach[k - 1]));
            drag += std::pow(temperature_factor(gamma, mach) / local, gamma / (gamma - 1)) *
                    (std::pow(flow.radius[k - 1], 2) - std::pow(flow.radius[k], 2));
        }
        const double thrust_out = flow.pressure_ratio * (1 + gamma * exit * exit) / flow.contraction();
        EXPECT_NEAR(drag / (1 + gamma * mach * mach - thrust_out), 1, 1e-3);
    }
}

TEST(InletDesign, MeetsItsTargetAndItsTruncation) {
    EXPECT_NEAR(read_design(Config::parse("{mach: 5, pressure-ratio: 12}")).pressure_ratio, 12, 1e-3);
    const BusemannFlow flow = read_design(Config::parse("{mach: 7, contraction: 6, truncation: 3}"));
    EXPECT_NEAR(flow.contraction(), 6, 0.01);
    EXPECT_NEAR((flow.radius[0] - flow.radius[1]) / (flow.x[1] - flow.x[0]), std::tan(pi / 60), 2e-4);
}

TEST(InletDesign, ViscousAllowanceIsAFlatPlatesInAWeakFlow) {
    const Config inlet = Config::parse(
        "{mach: 1.2, exit-mach: 1.19, viscous-correction: {reynolds-per-metre: 1e7, wall-temperature-ratio: 1.256}}");
    const BusemannFlow flow = read_design(inlet);
    const double length = flow.x.back() - flow.x.front();
    // Momentum thickness 0.036 x / Re^0.2, 7% less at this film temperature; shape factor 1.88.
    EXPECT_NEAR(viscous_allowance(inlet, flow, 1) / (1.88 * 0.93 * 0.036 * length * std::pow(1e7 * length, -0.2)), 1,
                0.05);
}

TEST(InletShape, TurnsARectangleIntoAnEllipse) {
    const InletShape shape(Config::parse("{" + design + ", throat: {aspect-ratio: 1.5}}"));
    const double tall = std::sqrt(0.012 / 5 / pi / 1.5);
    for (const Outline& place : {Outline{0, 1, 0}, {0, 1, 1}, {0, 0.3, 1}, {0, -1, 0.5}}) {
        const Vec3 throat = shape.wall(place, 0);
        EXPECT_NEAR(std::hypot(throat.y / tall, throat.z / (1.5 * tall)), 1, 1e-3);
        EXPECT_NEAR(shape.wall(place, shape.leading_edge(place)).z, 0.06 * place.z, 1e-12);
    }
    EXPECT_GT(shape.leading_edge({0, -1, 0}), shape.leading_edge({0, -1, 1}));
    EXPECT_GT(shape.leading_edge({0, -1, 1}), shape.leading_edge({0, 1, 1}));
}

TEST(InletGrid, IsClosedByItsNamedBoundaries) {
    const std::string entry = "inlet: {" + design + ", truncation: 2, cells: [24, 6, 6], wall-spacing: 5e-4, ";
    const Made half(entry + "isolator: {cells: [8, 6, 8]}}"), whole(entry + "half: false}");
    EXPECT_EQ(half.areas.size(), 8);
    EXPECT_EQ(half.connectivity.mismatched_interfaces, 1);
    EXPECT_NEAR(half.areas.at("capture"), 0.006, 1e-12);
    EXPECT_NEAR(half.areas.at("exit"), 0.0012, 2e-5);
    EXPECT_CONTAINS(half.notes.back(), "Kantrowitz");
    EXPECT_EQ(whole.areas.size(), 7);
    EXPECT_EQ(whole.connectivity.mismatched_interfaces, 0);
    EXPECT_NEAR(whole.volume, 2 * half.volume, 1e-12);
    EXPECT_EQ(
        Made("inlet: {mach: 6, contraction: 1.5, capture: {width: 1, height: 1}, cells: [16, 4, 4]}").notes.size(), 1);
}

TEST(InletGrid, HoldsOverTheRangeOfDesigns) {
    for (const char* entry :
         {"mach: 3, exit-mach: 1.6, capture: {width: 3, height: 1}",
          "mach: 10, pressure-ratio: 80, truncation: 3, capture: {width: 1, height: 2}",
          "mach: 5, contraction: 4, radius: 2, capture: {width: 1, height: 1}, throat: {shape: rectangle}",
          "mach: 6, contraction: 6, radius: 1, capture: {shape: ellipse, width: 1, height: 1}",
          "mach: 6, contraction: 6, radius: 0.8, capture: {width: 1, height: 1}"}) {
        EXPECT_EQ(Made(fmt::format("inlet: {{{}, cells: [30, 6, 8], wall-spacing: 1e-3}}", entry)).areas.size(), 8)
            << entry;
    }
}

TEST(DuctGrid, HasTheStatedVolumeAndPort) {
    const Made duct(
        "duct: {height: 2, width: 3, cell-size: 0.5, wall-spacing: 0.1, parts: [{length: 2, floor-angle: 45, "
        "roof-angle: 45}, {length: 2, port: {diameter: 0.6, name: fuel}}, {length: 1, step: 0.5}, "
        "{length: 4, cavity: {depth: 1, aft-angle: 45}}]}");
    EXPECT_NEAR(duct.volume, 3 * (4 + 4 + 2.5 + 10 + 3.5), 1e-10);
    EXPECT_NEAR(duct.areas.at("fuel"), pi * 0.09, 1e-12);
    EXPECT_NEAR(duct.areas.at("exit"), 7.5, 1e-12);
    EXPECT_EQ(duct.areas.size(), 7);
    const Made slot("duct: {height: 1, cell-size: 0.2, parts: [{length: 1, port: {diameter: 0.1, wall: roof}}]}");
    EXPECT_NEAR(slot.areas.at("port"), 0.1, 1e-14);
}

TEST(DuctGrid, AngledPortsInRowsHaveTheirEllipsesArea) {
    for (const int count : {1, 2, 3}) {
        for (const bool half : {false, true}) {
            const Made duct(fmt::format(
                "duct: {{height: 1, width: 3, half: {}, cell-size: 0.5, parts: [{{length: 4, port: {{diameter: 0.2, "
                "cells: 4, angle: 30, rows: 2, wall: both, count: {}}}}}]}}",
                half, count));
            EXPECT_NEAR(duct.areas.at("port"), 4 * count * pi * 0.01 / 0.5 / (half ? 2 : 1), 1e-12);
            EXPECT_NEAR(duct.volume, half ? 6 : 12, 1e-10);
        }
    }
    const Made slots(
        "duct: {height: 1, cell-size: 0.2, parts: [{length: 2, port: {diameter: 0.1, angle: 30, rows: 3}}]}");
    EXPECT_NEAR(slots.areas.at("port"), 0.6, 1e-14);
}

TEST(DuctGrid, AStrutIsAWedgeWithHolesInItsBase) {
    for (const bool solid : {false, true}) {
        const Made duct(fmt::format(
            "duct: {{height: 2, {} cell-size: 0.4, parts: [{{length: 3, roof-angle: 45, strut: {{length: 2, thickness: "
            "0.6, height: 0.8, port: {{diameter: 0.2, cells: 4{}}}}}}}, {{length: 2}}]}}",
            solid ? "width: 1, " : "", solid ? ", count: 2" : ""));
        const double holes = solid ? 2 * pi * 0.01 : 0.2;
        EXPECT_NEAR(duct.volume, 10.5 + 10 - 0.6, 1e-10);
        EXPECT_NEAR(duct.areas.at("port"), holes, 1e-12);
        EXPECT_NEAR(duct.areas.at("strut"), 2 * std::hypot(2, 0.3) + 0.6 - holes, 1e-10);
        EXPECT_NEAR(duct.areas.at("inflow"), 2, 1e-12);
        EXPECT_EQ(duct.areas.size(), solid ? 7 : 6);
        EXPECT_EQ(duct.connectivity.mismatched_interfaces, 0);
    }
}

TEST(InletGrid, SaysWhyADesignIsImpossible) {
    const std::pair<std::string, const char*> faults[] = {
        {"busemann: {mach: 4, exit-mach: 0.8, radius: 1}", "no Busemann flow"},
        {"busemann: {mach: 2, contraction: 3, radius: 1}", "no Busemann flow"},
        {"busemann: {mach: 0.8, contraction: 3, radius: 1}", "supersonic"},
        {"busemann: {mach: 6, exit-mach: 5, truncation: 20, radius: 1}", "turns by only"},
        {"inlet: {" + design + ", radius: 0.05}", "outside a parent flow"},
        {"inlet: {" + design + ", viscous-correction: {reynolds-per-metre: 1, wall-temperature-ratio: 2}}",
         "fill the throat"},
        {"duct: {height: 1, cell-size: 0.2, parts: [{length: 2, floor-angle: 30}]}", "meets the roof"},
        {"duct: {height: 1, cell-size: 0.2, parts: [{length: 1, port: {diameter: 0.8}}]}", "needs a part"},
        {"duct: {height: 1, cell-size: 0.2, parts: [{length: 1, port: {diameter: 0.1, count: 2}}]}", "one slot"},
        {"duct: {height: 1, cell-size: 0.2, parts: [{length: 2, strut: {length: 1, thickness: 0.2}}]}", "its wake"},
        {"duct: {height: 1, cell-size: 0.2, parts: [{length: 2, strut: {length: 1, thickness: 2}}]}",
         "meets the floor"},
    };
    for (const auto& fault : faults) EXPECT_CONTAINS(refusal([&] { Made{fault.first}; }), fault.second);
}

}  // namespace
}  // namespace gusset
