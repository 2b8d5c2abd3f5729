#include "gridtools/refine.hpp"

#include "gridtools/connect.hpp"
#include "gridtools/connect/match.hpp"
#include "gridtools/convert.hpp"
#include "gridtools/patch/patch.hpp"
#include "tests/gridtools/sample_grids.hpp"
#include "tests/support/worst.hpp"

#include <gtest/gtest.h>

#include <random>

namespace gusset {
namespace {

using namespace samples;

struct Refinable {
    explicit Refinable(Grid grid) : surface(bind(grid)), mesh(grid, connectivity, {}, surface) {}

    const Connectivity& bind(Grid& grid) {
        connectivity = connect(grid);
        if (connectivity.mismatched_interfaces) patch(grid, connectivity, {.polyhedra = !grid.zones.empty()});
        return connectivity;
    }
    Grid grid() const {
        std::vector<int> order;
        return mesh.to_grid(order);
    }
    /// Gives each cut a random gain, a few of them large.
    void refine_at_random(unsigned seed) {
        std::mt19937 random(seed);
        const auto gain = [&](int /*cell*/, const Vec3& extent) {
            return norm(extent) * std::pow(std::uniform_real_distribution()(random), 4);
        };
        const int64_t most = int64_t{2} * mesh.cell_count();
        refine(mesh, surface, gain, {most, most});
        EXPECT_LE(mesh.cell_count(), most);
    }

    Connectivity connectivity;
    SmoothSurface surface;
    CellMesh mesh;
};

double volume_of(const Grid& grid) {
    double sum = 0;
    for_each_cell(grid, [&](int64_t /*number*/, const Element& cell) { sum += cell.volume(); });
    return sum;
}

/// Expects closed cells of positive volume that leave no face open but the boundaries'. Returns the area of those.
double audited_surface(Grid grid) {
    double leak = 0, area = 0;
    for_each_cell(grid, [&](int64_t /*number*/, const Element& cell) {
        Vec3 sum;
        double surface = 0;
        for (int face = 0; face < cell.face_count(); ++face) {
            sum += cell.face(face).area_vector();
            surface += norm(cell.face(face).area_vector());
        }
        leak = worse(leak, cell.volume() > 0 ? norm(sum) / surface : 1);
    });
    EXPECT_LT(leak, 1e-12);
    const Connectivity connectivity = match_faces(grid, {});
    for (const OuterFace& face : connectivity.faces) {
        if (face.kind != OuterFace::Kind::boundary) continue;
        const std::string& name = connectivity.names[face.name];
        EXPECT_TRUE(name != CellMesh::seam_name && name != "refined.boundary") << name;
        area += norm(face.polygon.area_vector());
    }
    return area;
}

Grid converted(Grid grid, CellType cells) {
    to_unstructured(grid, cells);
    return grid;
}

/// Each fills the unit square or cube.
std::map<std::string, Grid> flat_grids() {
    const Grid square = grid_of({box(spaced(6), spaced(5))}), cube = grid_of({box(spaced(4), spaced(3), spaced(3))});
    const Grid seamed =
        grid_of({box(spaced(3, 0, 0.5), spaced(4), spaced(3)),
                 box(spaced(3, 0.5, 1), spaced(5), spaced(4), [](const Vec3& p) { return twist(p, 0.3); })});
    Grid polyhedra = grid_of({box(spaced(2, 0, 0.5), spaced(3), spaced(3))});
    polyhedra.zones.push_back(zone_of(box(spaced(2, 0.5, 1), spaced(4), spaced(2)), true));
    return {{"square", square},
            {"triangles", converted(square, CellType::tet)},
            {"left-handed", grid_of({reindexed(cube.blocks[0], {0, 1, 2}, 1)})},
            {"layers", grid_of({box(spaced(4), spaced(9, 0, 1, 2), spaced(3))})},
            {"prisms", converted(cube, CellType::prism)},
            {"tetrahedra", converted(cube, CellType::tet)},
            {"pyramids", seamed},
            {"polyhedra", polyhedra}};
}

TEST(Refine, RandomCutsLeaveAnyGridWatertight) {
    for (const auto& [name, grid] : flat_grids()) {
        SCOPED_TRACE(name);
        Refinable refinable(grid);
        const int before = refinable.mesh.cell_count();
        for (unsigned round = 0; round < 3; ++round) refinable.refine_at_random(round);
        EXPECT_GT(refinable.mesh.cell_count(), 2 * before);
        EXPECT_NEAR(audited_surface(refinable.grid()), 2 * grid.dimension, 1e-11);
        EXPECT_NEAR(volume_of(refinable.grid()), 1, 1e-12);
    }
}

TEST(Refine, UniformCutsHalveEveryDirection) {
    for (const auto& [name, grid] : flat_grids()) {
        SCOPED_TRACE(name);
        Refinable refinable(grid);
        const double before = refinable.mesh.cell_count();
        refine_uniformly(refinable.mesh, refinable.surface);
        const bool is_mixed = name == "pyramids" || name == "polyhedra";
        EXPECT_NEAR(refinable.mesh.cell_count() / before, 1 << grid.dimension, is_mixed ? 2 : 0);
        EXPECT_NEAR(audited_surface(refinable.grid()), 2 * grid.dimension, 1e-11);
        if (!is_mixed) {
            EXPECT_EQ(refinable.grid().blocks.size(), grid.blocks.size());
        }
    }
}

TEST(Refine, AFeatureAlongTheLinesIsPaidForOnceAndKeepsItsBlock) {
    Refinable refinable(grid_of({box(spaced(8), spaced(8), spaced(8))}));
    const auto across_front = [&](int cell, const Vec3& extent) {
        return std::abs(refinable.mesh.element(cell).centre().x - 0.56) < 0.01 ? std::abs(extent.x) : 0;
    };
    refine(refinable.mesh, refinable.surface, across_front, {2000, 2000});
    ASSERT_EQ(refinable.grid().blocks.size(), 1);
    EXPECT_EQ(refinable.grid().blocks[0].cells(), (Index3{9, 8, 8}));
}

/// Cells a micron thick on a quarter of the unit circle, whose facets sag 5,000 times as far.
Grid layers_on_a_circle(const Spacing& depth) {
    return grid_of({box(spaced(8), spaced(20, 1, 2, 2), depth, [](const Vec3& p) {
        return Vec3{p.y * std::cos(std::numbers::pi / 2 * p.x), p.y * std::sin(std::numbers::pi / 2 * p.x), p.z};
    })});
}

TEST(Refine, ThinLayersBendWithACurvedWall) {
    for (const Grid& grid : {layers_on_a_circle({0}), layers_on_a_circle(spaced(2, 0, 0.5)),
                             converted(layers_on_a_circle({0}), CellType::tet)}) {
        Refinable refinable(grid);
        for (unsigned round = 0; round < 2; ++round) refine_uniformly(refinable.mesh, refinable.surface);
        audited_surface(refinable.grid());
        double miss = 0;
        int faces = 0;
        for (const CellMesh::Cell& cell : refinable.mesh.cells) {
            for (const CellMesh::Face& face : cell.faces) {
                if (face.boundary < 0 || !refinable.mesh.boundaries[face.boundary].name.ends_with("jmin")) continue;
                ++faces;
                for (const Vec3& point : refinable.mesh.polygon(face.nodes).corner)
                    miss = worse(miss, std::abs(std::hypot(point.x, point.y) - 1));
            }
        }
        EXPECT_EQ(faces, grid.dimension == 2 ? 32 : 256);
        EXPECT_LT(miss, 1e-5);
    }
}

TEST(Refine, AGentleCornerStaysSharp) {
    const auto floor = [](double x) { return std::max(0.0, 0.1 * (x - 0.25)); };
    for (const Spacing& depth : {Spacing{0}, spaced(3)}) {
        const Grid grid = grid_of({box(spaced(4), spaced(3), depth, [&](const Vec3& p) {
            return Vec3{p.x, p.y + floor(p.x), p.z};
        })});
        for (const Grid& cells : {grid, converted(grid, CellType::tet)}) {
            Refinable refinable(cells);
            refine_uniformly(refinable.mesh, refinable.surface);
            EXPECT_NEAR(volume_of(refinable.grid()), 1, 1e-12);
            double lowest = 1;
            for (const Vec3& point : refinable.mesh.points) lowest = std::min(lowest, point.y - floor(point.x));
            EXPECT_NEAR(lowest, 0, 1e-12);
        }
    }
}

TEST(Refine, CollapsedCellsOnAnAxisAreCutAsPrisms) {
    Refinable refinable(grid_of({box(spaced(3), spaced(3), spaced(6, 0, 0.25), polar)}));
    for (unsigned round = 0; round < 3; ++round) refinable.refine_at_random(round);
    audited_surface(refinable.grid());
    EXPECT_NEAR(volume_of(refinable.grid()), std::numbers::pi / 4, 0.01);
}

}  // namespace
}  // namespace gusset
