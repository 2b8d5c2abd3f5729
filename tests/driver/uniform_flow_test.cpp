#include "driver/simulation.hpp"
#include "mesh/formats/cgns_writer.hpp"
#include "tests/gridtools/random_layouts.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/worst.hpp"

#include <gtest/gtest.h>

namespace gusset::samples {
namespace {

/// The largest residual of a uniform, viscous flow at second order, as a share of what flows through the cell's faces.
double worst_imbalance(const Grid& grid, const std::string& path) {
    constexpr double density = 1, pressure = 1e5, speed = 500;
    const std::string velocity = grid.dimension == 2 ? "[300, -400]" : "[300, -240, 320]";
    Simulation simulation(Config::parse(fmt::format(R"(
grid: {{file: "{}"}}
flow: laminar
states: {{air: {{density: {}, pressure: {}, velocity: {}}}}}
initial: air
boundaries: {{all: {{type: far-field, faces: "*"}}}})",
                                                    path, density, pressure, velocity)));
    Domain& domain = simulation.domain();
    Field residual(domain.layout().conserved(), domain.cell_count());
    domain.residual(residual);
    std::vector<double> surfaces(grid.cell_count());
    for_each_cell(grid, [&](int64_t number, const Element& cell) {
        for (int face = 0; face < cell.face_count(); ++face) surfaces[number] += norm(cell.face(face).area_vector());
    });
    std::vector<double> fluxes(grid.dimension + 2, pressure + density * speed * speed);
    fluxes.front() = density * speed;
    fluxes.back() *= speed;
    double worst = 0;
    for (int row = 0; row < std::ssize(fluxes); ++row) {
        for (int cell = 0; cell < domain.cell_count(); ++cell) {
            const double share =
                std::abs(residual[row][cell]) / (fluxes[row] * surfaces[domain.part().global_cells[cell]]);
            worst = worse(worst, share);
        }
    }
    return worst;
}

TEST(UniformFlow, StaysUniformOnRandomPatchedLayouts) {
    const Scratch scratch;
    double worst = 0;
    for (int seed = 0; seed < RandomLayout::wanted(); ++seed) {
        RandomLayout layout(seed);
        Connectivity connectivity = connect(layout.grid);
        patch(layout.grid, connectivity, {});
        write_cgns(scratch.path("grid.cgns"), layout.grid, connectivity);
        testing::internal::CaptureStdout();
        const double imbalance = worst_imbalance(layout.grid, scratch.path("grid.cgns"));
        testing::internal::GetCapturedStdout();
        EXPECT_LT(imbalance, 1e-10) << "seed " << seed << ", " << layout.kind;
        worst = worse(worst, imbalance);
    }
    fmt::print("The largest imbalance is {:.2g}.\n", worst);
}

}  // namespace
}  // namespace gusset::samples
