#include "coupling/distribute.hpp"
#include "gridtools/patch/patch.hpp"
#include "tests/gridtools/sample_grids.hpp"
#include "unstructured/gradients.hpp"

#include <gtest/gtest.h>

#include <map>

namespace gusset {
namespace {

using samples::box;
using samples::spaced;

/// A boundary layer of aspect ratio 1e4, patched in both directions, with one block left-handed.
BoundGrid patched_layer() {
    BoundGrid whole;
    whole.grid.blocks = {box(spaced(24), spaced(30, 0, 0.1, 1.3), spaced(8)),
                         samples::reindexed(box(spaced(20, 1, 2), spaced(37, 0, 0.1, 1.25), spaced(11)), {2, 0, 1}, 2)};
    whole.grid.blocks[0].name = "a";
    whole.grid.blocks[1].name = "b";
    whole.connectivity = connect(whole.grid);
    patch(whole.grid, whole.connectivity, {});
    for (const OuterFace& face : whole.connectivity.faces) {
        if (face.partner >= 0) whole.joins.push_back({static_cast<int>(whole.boundary.size()), face.partner});
        whole.boundary.push_back(face.partner >= 0 ? SkinFace::seam : 0);
    }
    return whole;
}

TEST(Partition, PartsCoverTheGridEvenlyAndTheirSeamsPairUp) {
    const BoundGrid whole = patched_layer();
    std::vector<double> volumes;
    for_each_cell(whole.grid, [&](int64_t /*cell*/, const Element& element) { volumes.push_back(element.volume()); });
    const int64_t first_zone_cell = whole.grid.first_cells()[whole.grid.blocks.size()];
    for (const int ranks : {1, 2, 5, 16}) {
        JoinedCells zones = join_cells(whole.grid, {}, {}, {});
        const Distribution distribution(whole, zones, ranks, {});
        const std::vector<ZoneCells> cells = divided(zones.cells, distribution.of_cells(), ranks);
        std::vector<int> owners(volumes.size());
        std::map<int64_t, int64_t> beyond;
        for (int rank = 0; rank < ranks; ++rank) {
            const Part part = build_part(distribution.outline(), distribution.allot(rank), cells[rank], {1, 0, 0});
            double load = 0;
            for_each_cell(part.grid, [&](int64_t cell, const Element& element) {
                const int64_t global = part.global_cells[cell];
                ++owners[global];
                load += global < first_zone_cell ? 1 : 2;
                ASSERT_NEAR(element.volume() / volumes[global], 1, 1e-9);
            });
            EXPECT_LT(load * ranks, 1.15 * static_cast<double>(2 * volumes.size() - first_zone_cell)) << ranks;
            for (const Block& block : part.grid.blocks) EXPECT_FALSE(block.left_handed());
            for (const SeamLink& link : part.links) beyond[part.skin[link.face].key] = link.key;
        }
        EXPECT_EQ(std::count(owners.begin(), owners.end(), 1), owners.size());
        for (const auto& [key, other] : beyond) ASSERT_EQ(beyond.at(other), key);
    }
}

TEST(Gradients, AreExactForLinearFieldsOnThinPatchCells) {
    const Zone zone = patched_layer().grid.zones.at(0);
    const int cells = static_cast<int>(zone.cell_count());
    const FaceTable<int64_t> partners = face_partners(zone);
    std::vector<Vec3> centres(cells);
    FaceTable<int> neighbours(zone, -1);
    for (int cell = 0; cell < cells; ++cell) {
        const Element element = zone.cell(cell);
        centres[cell] = element.centre();
        for (int face = 0; face < element.face_count(); ++face) {
            const int64_t partner = partners[cell][face];
            neighbours[cell][face] = static_cast<int>(partner < 0 ? centres.size() : cell_of(partner));
            if (partner < 0) centres.push_back(2 * element.face(face).centre() - element.centre());
        }
    }
    const Vec3 slope{3, -700, 0.5};
    Field values(1, static_cast<std::ptrdiff_t>(centres.size())), gradient(3, cells);
    for (size_t entry = 0; entry < centres.size(); ++entry) values[0][entry] = dot(slope, centres[entry]);
    for (const auto method : {GradientMethod::corrected_green_gauss, GradientMethod::least_squares}) {
        CellGradients(zone, 0, neighbours, centres, 3, method)(values, 1, gradient);
        for (int k = 0; k < 3 * cells; ++k) ASSERT_NEAR(gradient[k % 3][k / 3], slope[k % 3], 1e-6);
    }
}

}  // namespace
}  // namespace gusset
