#include "output/results.hpp"

#include "core/text.hpp"
#include "mesh/formats/cgns_writer.hpp"
#include "output/files/csv.hpp"
#include "output/flow/averages.hpp"
#include "output/report/html.hpp"
#include "output/report/plot.hpp"
#include "output/report/raster.hpp"
#include "output/report/report.hpp"
#include "output/report/slices.hpp"
#include "tests/gridtools/sample_grids.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace gusset {
namespace {

using samples::box;
using samples::spaced;

/// A flow given by formulae on a block and a zone of tetrahedra or triangles, with all outer faces as one wall.
struct Flow {
    explicit Flow(int dimension) : layout{dimension} {
        const samples::Spacing depth = dimension == 3 ? spaced(8) : samples::Spacing{0};
        grid = samples::grid_of({box(spaced(12, 0, 2), spaced(9), depth)});
        grid.zones.push_back(samples::zone_of(box(spaced(5, 3, 4), spaced(5), depth), true));
        connectivity = connect(grid);
        cells.resize(grid.cell_count());
        std::iota(cells.begin(), cells.end(), 0);
        primitive = Field(layout.primitives(), grid.cell_count());
        for_each_cell(grid, [&](int64_t cell, const Element& element) {
            primitive[Layout::pressure][cell] = pressure(element.centre());
            primitive[Layout::temperature][cell] = 300;
            primitive[Layout::velocity][cell] = 2 * std::sqrt(1.4 * 287.058 * 300);
        });
    }
    static double pressure(const Vec3& at) { return 1e5 + 3e4 * at.x + 4e4 * at.y; }

    Snapshot snapshot(const std::string& wall_name = "wall") const {
        BoundaryLoads wall{wall_name, "wall", {}, 1, std::vector<double>(layout.conserved(), 0.0)};
        for (int n = static_cast<int>(connectivity.faces.size()) - 1; n >= 0; --n) {
            const OuterFace& face = connectivity.faces[n];
            wall.faces.push_back(
                {n, static_cast<int>(face.cell), face.polygon, 1.0 * n, pressure(face.polygon.centre())});
            wall.faces.back().flow = wall.flow;
        }
        const Geometry geometry = layout.dimension == 3 ? Geometry::three_d : Geometry::planar;
        return {{},     geometry,  grid, cells, grid.cell_count(), grid.first_cells()[1], *gas,
                layout, primitive, {},   {wall}};
    }

    Layout layout;
    Grid grid;
    Connectivity connectivity;
    std::vector<int64_t> cells;
    std::unique_ptr<Gas> gas = make_gas(Config());
    Field primitive;
};

TEST(Results, WritesEveryFileAndKeepsNamesAsText) {
    for (const int dimension : {2, 3}) {
        const Scratch scratch;
        const Flow flow(dimension);
        const Config whole_case = Config::parse("flow: euler");
        const std::string name = "../<script>x</script>";
        Results results(whole_case, *flow.gas);
        results.open(scratch.path("out"), Opening::fresh, flow.snapshot(), flow.grid, flow.connectivity,
                     join_cells(flow.grid, {}, {}, {}));
        RunState state;
        EXPECT_FALSE(results.start(flow.snapshot(), state));
        results.record({1, 0.1, 5, {{"mass", 1.0}}}, {});
        results.finish(flow.snapshot(name), {"stopped", name, 1, {{"total", 1}}});

        const std::string solution = scratch.path("out/solution.cgns");
        for (const double mach : read_cgns_field(solution, "Mach")) ASSERT_NEAR(mach, 2, 1e-12);
        const double pressure = read_cgns_field(solution, "Pressure").back();
        EXPECT_NEAR(read_cgns_field(solution, "PressureStagnation").back() / pressure, std::pow(1.8, 3.5), 1e-9);
        EXPECT_NEAR(read_cgns_field(solution, "EnergyStagnationDensity").back() / pressure, 2.5 + 0.7 * 4, 1e-12);

        const Config summary = Config::load(scratch.path("out/summary.json"));
        EXPECT_EQ(summary["cells"][dimension == 3 ? "tet" : "triangle"].number(), flow.grid.zones[0].cell_count());
        EXPECT_NEAR(summary["totals"]["volume"].number(), 3, 1e-12);
        const std::string file = summary["boundaries"][name]["file"].text();
        EXPECT_EQ(file.rfind('/'), std::string("surfaces").size());
        const std::vector<double> numbers = CsvColumns::read(scratch.path("out/" + file))["area"];
        EXPECT_EQ(numbers.size(), flow.connectivity.faces.size());
        EXPECT_TRUE(std::is_sorted(numbers.begin(), numbers.end()));

        const std::string page = read_bytes(scratch.path("out/report.html"));
        EXPECT_EQ(page.find("<script"), std::string::npos);
        EXPECT_CONTAINS(page, "Numerical schlieren");
        EXPECT_EQ(read_bytes(report::write_report(scratch.path("out"))), page);
        scratch.write("out/report-data/views.bin", "Gusset views 1\nbroken");
        EXPECT_CONTAINS(read_bytes(report::write_report(scratch.path("out"))), "views.bin is damaged");
    }
}

TEST(Views, ShowALinearFieldAndItsGradientWithNoGaps) {
    for (const int dimension : {2, 3}) {
        const Flow flow(dimension);
        const report::View view = report::take_views(flow.snapshot(), {flow.grid.first_cells()[1]}).at(0);
        const report::Window& window = view.window;
        const report::Raster raster(view);
        const std::vector<float> pixels = raster.shade(*view.field("Pressure"));
        for (int row = 0; row < window.height; row += 3) {
            for (int column = 0; column < window.width; ++column) {
                const Vec3 at{4 * (column + 0.5) / window.width, 1 - (row + 0.5) / window.height};
                const float value = pixels[size_t(row) * window.width + column];
                ASSERT_EQ(std::isnan(value), at.x > 2 && at.x < 3) << at.x << ", " << at.y;
                if (at.x > 0.2 && at.x < 1.8 && at.y > 0.2 && at.y < 0.8) {
                    ASSERT_NEAR(value, Flow::pressure(at), 1.0);
                }
            }
        }
        const int middle = raster.tile_of_pixel()[size_t(window.height / 2) * window.width + window.width / 4];
        EXPECT_NEAR(raster.steepness(*view.field("Pressure"))[middle], 5e4, 50);
    }
}

TEST(Plot, OfManyPointsIsSmallAndKeepsItsPeak) {
    std::vector<double> x(300'000), y(x.size(), 1.0);
    std::iota(x.begin(), x.end(), 0);
    y[123'457] = 101;
    report::Plot plot{"title", "x", "y"};
    plot.add("", x, y);
    const std::string figure = plot.figure();
    EXPECT_LT(figure.size(), 30'000);
    EXPECT_CONTAINS(figure, " 18.5L");  // 4 / 108 of the frame's 230 below its top, at 10
}

TEST(Page, StaysUnderTenMegabytesAndKeepsItsTables) {
    report::Page page;
    page.section("Pictures");
    for (int picture = 0; picture < 30; ++picture) page.add(std::string(700'000, 'x'));
    page.add(report::html_table("Last table", {{"heading"}, {"row"}}));
    const std::string document = page.document("title", "");
    EXPECT_LT(document.size(), 10'000'000);
    EXPECT_NE(document.find("Last table"), std::string::npos);
    EXPECT_NE(document.find("18 figures are left out"), std::string::npos);
}

TEST(Averages, AgreeWithSumsOverTheSamples) {
    Flow flow(3);
    const int cell = 70, cells = 75, samples = 40;
    Averages averages(*flow.gas, flow.layout, cells);
    std::mt19937 random(3);
    std::uniform_real_distribution<double> wobble(0.5, 1.5);
    struct Sample {
        double interval, density, u, w;
    };
    std::vector<Sample> history;
    for (int n = 0; n < samples; ++n) {
        const double temperature = flow.primitive[Layout::temperature][cell] = 300 * wobble(random);
        // The mean is a million times the fluctuation, which sums of squares would lose.
        const double u = flow.primitive[Layout::velocity][cell] = 1e3 + 1e-3 * wobble(random);
        const double w = flow.primitive[Layout::velocity + 2][cell] = temperature * wobble(random);
        history.push_back({wobble(random), flow.primitive[Layout::pressure][cell] / (287.058 * temperature), u, w});
        averages.add(flow.primitive, history.back().interval);
    }
    std::map<std::string, double> result;
    for (const CellRow& row : averages.rows()) result[row.name] = row.values[cell];

    for (const std::string kind : {"", "Favre"}) {
        const auto mean = [&](const auto& quantity) {
            double sum = 0, total = 0;
            for (const Sample& sample : history) {
                const double weight = sample.interval * (kind.empty() ? 1 : sample.density);
                sum += weight * quantity(sample), total += weight;
            }
            return sum / total;
        };
        const double u = mean([](const Sample&s) { return s.u; }), w = mean([](const Sample&s) { return s.w; });
        EXPECT_NEAR(result.at(kind + "MeanVelocityZ") / w, 1, 1e-13);
        EXPECT_NEAR(
            result.at(kind + "CovarianceVelocity_xx") / mean([&](const Sample& s) { return (s.u - u) * (s.u - u); }), 1,
            1e-8);
        EXPECT_NEAR(
            result.at(kind + "CovarianceVelocity_xz") / mean([&](const Sample& s) { return (s.u - u) * (s.w - w); }), 1,
            1e-7);
    }
}

}  // namespace
}  // namespace gusset
