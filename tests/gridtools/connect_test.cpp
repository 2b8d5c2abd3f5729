#include "gridtools/connect/rims.hpp"
#include "gridtools/quality.hpp"
#include "tests/gridtools/sample_grids.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

namespace gusset::samples {
namespace {

using Kind = OuterFace::Kind;

TEST(Connect, MatchesPartOfAFaceInEveryOrientation) {
    Index3 order{0, 1, 2};
    do {
        for (int flips = 0; flips < 8; ++flips) {
            Grid grid = grid_of({box(spaced(2), spaced(4), spaced(3)),
                                 reindexed(box(spaced(2, 1, 2), spaced(2, 0.5, 1), spaced(3)), order, flips)});
            const Connectivity connectivity = connect(grid);
            EXPECT_EQ(count(connectivity, Kind::matched), 12);
            EXPECT_EQ(connectivity.mismatched_interfaces, 0);
            double volume = 0;
            for (const OuterFace& face : connectivity.faces)
                volume += dot(face.polygon.centre(), face.polygon.area_vector()) / 3;
            EXPECT_NEAR(volume, 1.5, 1e-12);
        }
    } while (std::next_permutation(order.begin(), order.end()));
}

TEST(Connect, ClosesARingAndFindsItsAxis) {
    Grid grid = grid_of({box(spaced(2), spaced(3, 1e-17, 1), spaced(8), polar)});
    const Connectivity connectivity = connect(grid);
    EXPECT_EQ(count(connectivity, Kind::matched), 12);
    EXPECT_EQ(count(connectivity, Kind::collapsed), 16);
    EXPECT_EQ(grid.blocks[0].point({1, 2, 0}), grid.blocks[0].point({1, 2, 8}));
}

TEST(Connect, ToleranceFollowsTheCellInEachDirection) {
    const Spacing wall = spaced(20, 0, 1, 2);
    Grid noisy = grid_of({box(spaced(2), wall), box(spaced(2, 1 + 1e-5, 2), wall)});
    EXPECT_EQ(count(connect(noisy), Kind::matched), 40);
    Grid different = grid_of({box(spaced(2), wall), box(spaced(2, 1, 2), spaced(20, 0, 1, 2.3))});
    EXPECT_EQ(count(connect(different), Kind::mismatched), 40);
}

TEST(Connect, JoinsBlocksAndZonesAndKeepsNames) {
    Grid grid = grid_of({box(spaced(2), spaced(3))});
    grid.blocks[0].regions = {{"plate", 2, {1, 0, 0}, {2, 1, 1}}};
    grid.zones = {zone_of(box(spaced(1, 1, 2), spaced(3)), true), zone_of(box(spaced(1, 2, 3), spaced(3)), false)};
    grid.zones[0].boundaries = {{"floor", {{1, 0, -1, -1}}}};
    const Connectivity connectivity = connect(grid);
    EXPECT_EQ(count(connectivity, Kind::matched), 12);
    std::vector<std::string> floor;
    for (const OuterFace& face : connectivity.faces) {
        if (face.polygon.centre().y == 0) floor.push_back(connectivity.names[face.name]);
    }
    EXPECT_EQ(floor, (std::vector<std::string>{"block1.jmin", "plate", "floor", "zone.boundary"}));
}

TEST(Connect, KeepsASplitterPlateApart) {
    for (int cells : {4, 6}) {
        Grid grid = grid_of({box(spaced(4), spaced(2)), box(spaced(cells), spaced(2, 1, 2))});
        const Connectivity connectivity =
            connect(grid, [](const std::string& name, const Vec3& at) { return name == "block1.jmax" && at.x < 0.5; });
        EXPECT_EQ(count(connectivity, cells == 4 ? Kind::matched : Kind::mismatched), 2 + cells / 2);
    }
}

TEST(Connect, FindsACurvedMismatchButLeavesASharpLip) {
    Grid rings = grid_of({box(spaced(2), spaced(9, 1, 2, 0.5), spaced(12), polar),
                          box(spaced(3), spaced(9, 2, 3, 2), spaced(31), polar)});
    EXPECT_EQ(count(connect(rings), Kind::mismatched), 24 + 93);
    const auto wedge = [](double slope) { return [=](const Vec3& p) { return Vec3{p.x, p.y + slope * p.x, 0}; }; };
    Grid lip =
        grid_of({box(spaced(20), spaced(10), {0}, wedge(0.05)), box(spaced(27), spaced(10, -1, 0), {0}, wedge(-0.05))});
    EXPECT_EQ(connect(lip).mismatched_interfaces, 0);
}

TEST(Connect, RefusesGapsOverlapsAndFolds) {
    const auto message = [](double start) {
        Grid grid = grid_of({box(spaced(10), spaced(4)), box(spaced(10, start, 2), spaced(5))});
        return refusal([&] { connect(grid); });
    };
    EXPECT_CONTAINS(message(1.01), "a gap of 0.01 m between block1.imax and block2.imin at (1, ");
    EXPECT_CONTAINS(message(0.98), "an overlap of 0.02 m");
    EXPECT_CONTAINS(message(0.65), "an overlap of 0.35 m between block1.imax and \"block2\" at (1, ");
    Grid grid = grid_of({box(spaced(4), spaced(4))});
    grid.blocks[0].point({2, 2, 0}) = {0.9, 0.9, 0};
    EXPECT_CONTAINS(refusal([&] { connect(grid); }),
                    "block \"block1\", cell (3, 3, 1) at (0.725, 0.725, 0) m is folded");
}

TEST(Donors, WeighByOverlapAndConserveAnIntegral) {
    Grid grid = grid_of({box(spaced(2), spaced(4), spaced(3)), box(spaced(2, 1, 2), spaced(7, 0, 1, 1.3), spaced(5))});
    const Connectivity connectivity = connect(grid);
    std::vector<double> given(connectivity.faces.size());
    for (const Donor& donor : find_donors(grid, connectivity))
        given[donor.donor] += donor.weight * norm(connectivity.faces[donor.face].polygon.area_vector());
    for (size_t number = 0; number < given.size(); ++number) {
        const OuterFace& face = connectivity.faces[number];
        EXPECT_NEAR(given[number], face.kind == Kind::mismatched ? norm(face.polygon.area_vector()) : 0, 1e-12);
    }
}

TEST(Quality, MeasuresShearAndGrowth) {
    const Block block = box(spaced(3, 0, 1, 2), spaced(3), spaced(2), [](const Vec3& p) {
        return p + Vec3{p.y, 0, 0};
    });
    Grid grid = grid_of({reindexed(block, {1, 0, 2}, 0)});
    for (const Quality& quality : {measure_quality(grid, connect(grid)), measure_quality(zone_of(block, false))}) {
        EXPECT_NEAR(quality.non_orthogonality.worst, 45, 1e-9);
        EXPECT_NEAR(quality.volume_ratio.worst, 2, 1e-9);
        EXPECT_NEAR(quality.skewness.worst, 0, 1e-9);
        EXPECT_EQ(quality.faces, 33);
    }
}

TEST(Connect, FindsEveryRimOfASideThatIsItsOwnMirrorImage) {
    Grid grid = samples::grid_of({samples::box({0, 1}, samples::spaced(20, 0, 1, 1.1), {-0.7, 0.7})});
    const Connectivity connectivity = connect(grid);
    std::vector<int> side;
    for (int face = 0; face < std::ssize(connectivity.faces); ++face) {
        if (connectivity.faces[face].face == 0) side.push_back(face);
    }
    EXPECT_EQ(find_rims(connectivity.faces, side).size(), 42);
}

}  // namespace
}  // namespace gusset::samples
