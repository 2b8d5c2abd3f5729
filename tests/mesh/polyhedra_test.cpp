#include "mesh/closed_cells.hpp"

#include "core/bytes.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

namespace gusset {
namespace {

std::vector<FaceNodes> faces_of(const Zone& zone, int64_t cell) {
    std::vector<FaceNodes> faces;
    for (int face = 0; face < zone.faces(cell).size(); ++face) faces.push_back(zone.face_nodes(cell, face));
    return faces;
}

/// One cell of each standard kind, on the warped corners of a cube.
Zone standard_cells() {
    Zone zone;
    std::mt19937 random(1);
    std::uniform_real_distribution<double> jitter(-0.15, 0.15);
    for (const double z : {0, 1}) {
        for (const auto& [x, y] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}})
            zone.points.push_back({x + jitter(random), y + jitter(random), z + jitter(random)});
    }
    zone.add_cell(CellType::hex, {0, 1, 2, 3, 4, 5, 6, 7});
    zone.add_cell(CellType::prism, {0, 1, 2, 4, 5, 6});
    zone.add_cell(CellType::pyramid, {0, 1, 2, 3, 6});
    zone.add_cell(CellType::tet, {0, 1, 2, 6});
    return zone;
}

TEST(Polyhedra, StandardCellsAreKnownByTheirFacesInAnyOrderAndSense) {
    const Zone standard = standard_cells();
    std::mt19937 random(2);
    for (int trial = 0; trial < 80; ++trial) {
        std::vector<FaceNodes> faces = faces_of(standard, trial % 4);
        std::ranges::shuffle(faces, random);
        for (FaceNodes& face : faces) {
            std::rotate(face.begin(), face.begin() + random() % 3, face.end());
            if (&face != faces.data() && random() % 2) std::reverse(face.begin(), face.end());
        }
        Zone zone{"", standard.points};
        ASSERT_TRUE(add_closed_cell(zone, faces, 3));
        ASSERT_TRUE(add_closed_cell(zone, faces, 3, false));
        EXPECT_EQ(zone.types, (std::vector{standard.types[trial % 4], CellType::polyhedron}));
        for (const int cell : {0, 1}) EXPECT_NEAR(zone.cell(cell).volume(), standard.cell(trial % 4).volume(), 1e-14);
        faces.pop_back();
        EXPECT_FALSE(add_closed_cell(zone, faces, 3));
    }
}

TEST(Polyhedra, HangingNodesLeaveTheCentroidsWhereTheyAre) {
    Zone zone = standard_cells();
    const Element tet = zone.cell(3);
    std::vector<FaceNodes> faces = faces_of(zone, 3);
    // The base, 0 2 1, becomes a fan from node 2 to two nodes on the edge that the next face still has whole.
    for (const double place : {0.1, 0.3})
        zone.points.push_back(zone.points[0] + place * (zone.points[1] - zone.points[0]));
    faces[0] = {0, 2, 8};
    faces.insert(faces.end(), {{8, 2, 9}, {9, 2, 1}});
    const CellFaces cells{{0, 6}, {0, 1, 2, 3, 4, 5}};
    hang_nodes(zone.points, cells, faces);
    ASSERT_EQ(faces[1], (FaceNodes{0, 8, 9, 1, 6}));
    ASSERT_TRUE(add_closed_cell(zone, faces, 3));
    zone = unpack<Zone>(pack(zone));
    EXPECT_NEAR(norm(zone.cell(4).centre() - tet.centre()), 0, 1e-14);
    EXPECT_NEAR(norm(zone.cell(4).face(1).centre() - tet.face(1).centre()), 0, 1e-14);
    EXPECT_NEAR(norm(zone.cell(4).face(1).area_vector() - tet.face(1).area_vector()), 0, 1e-14);
    zone.turn_inside_out(4);
    EXPECT_NEAR(zone.cell(4).volume(), -tet.volume(), 1e-14);
}

TEST(Polyhedra, APolygonSweepsTheVolumeThatPappusGives) {
    Zone zone{"", {{0, 1, 0}, {2, 1, 0}, {2, 2, 0}, {1, 2, 0}, {1, 3, 0}, {0, 3, 0}}};
    zone.add_polygon(std::array{0, 1, 2, 3, 4, 5});
    EXPECT_DOUBLE_EQ(zone.cell(0).volume(), 3);
    EXPECT_NEAR(zone.cell(0).centre().y, 5.5 / 3, 1e-14);
    EXPECT_NEAR(swept_volume(zone.cell(0), Geometry::axisymmetric), 2 * std::numbers::pi * 5.5, 1e-12);
}

}  // namespace
}  // namespace gusset
