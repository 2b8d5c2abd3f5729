#include "gridtools/convert.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "gridtools/connect/match.hpp"
#include "gridtools/convert/split.hpp"
#include "mesh/formats/block_sides.hpp"

#include <set>

namespace gusset {
namespace {

int node_number(const Block& block, const Index3& at) {
    return static_cast<int>(&block.point(at) - block.points.data());
}

std::vector<FaceSet> face_sets(const Block& block) {
    std::vector<FaceSet> sets;
    for (int side = 0; side < 2 * block.dimension(); ++side) {
        std::vector<Region> regions;
        std::ranges::copy_if(block.regions, std::back_inserter(regions),
                             [&](const Region& region) { return region.side == side; });
        regions.push_back(whole_side(block, side));
        regions.back().name = block.name + "." + side_names[side];
        std::set<int64_t> named;
        for (const Region& region : regions) {
            const size_t set = std::ranges::find(sets, region.name, &FaceSet::name) - sets.begin();
            for_each_index(region.low, region.high, [&](const Index3& cell) {
                if (!named.insert(block.cell_number(cell)).second) return;
                std::array<int, 4> face{-1, -1, -1, -1};
                std::ranges::transform(side_nodes(block, cell, side), face.begin(),
                                       [&](const Index3& at) { return node_number(block, at); });
                if (set == sets.size()) sets.push_back({region.name});
                sets[set].faces.push_back(unpadded(face));
            });
        }
    }
    return sets;
}

Zone zone_from(Block block) {
    Zone zone{block.name};
    const CellType type = block.dimension() == 2 ? CellType::quad : CellType::hex;
    const int row = block.nodes[0], layer = row * block.nodes[1];
    std::array<int, 8> steps{0, 1, row + 1, row, layer, layer + 1, layer + row + 1, layer + row};
    if (block.left_handed()) {
        std::array<int, 8> turned = mirror_order(type);
        for (int& corner : turned) corner = steps[corner];
        steps = turned;
    }
    zone.corners.reserve(block.cell_count() * shape_of(type).corners);
    for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) {
        std::array<int, 8> corners = steps;
        for (int& corner : corners) corner += node_number(block, at);
        zone.add_cell(type, corners);
    });
    zone.boundaries = face_sets(block);
    zone.points = std::move(block.points);
    return zone;
}

/// Moves blocks or zones to the end of `into`. The names of their faces that begin with their own follow it.
template <class Part, class Faces>
void append_parts(std::vector<Part>& into, std::vector<Part>& parts, Faces Part::*faces, const std::string& kind,
                  std::set<std::string>& taken) {
    for (size_t number = 0; number < parts.size(); ++number) {
        Part& part = parts[number];
        const bool by_default = part.name == kind + std::to_string(number + 1);
        const std::string wanted = by_default ? kind + std::to_string(into.size() + 1) : part.name;
        std::string name = wanted;
        for (int copy = 2; !taken.insert(name).second; ++copy) name = fmt::format("{}-{}", wanted, copy);
        for (auto& group : part.*faces) {
            if (group.name.starts_with(part.name + ".")) group.name.replace(0, part.name.size(), name);
        }
        part.name = name;
        into.push_back(std::move(part));
    }
}

}  // namespace

void to_unstructured(Grid& grid, CellType cells) {
    const bool split = cells != CellType::hex && cells != CellType::quad;
    if (split) match_faces(grid, {});  // makes matching nodes exactly equal
    std::vector<Zone> zones;
    for (Block& block : grid.blocks) zones.push_back(zone_from(std::move(block)));
    std::ranges::move(grid.zones, std::back_inserter(zones));
    grid.blocks.clear();
    grid.zones = std::move(zones);
    if (split) split_cells(grid, cells);
}

CellType target_cells(const std::string& name) {
    for (const CellType type : {CellType::hex, CellType::prism, CellType::tet}) {
        if (lower_case(name) == shape_of(type).name) return type;
    }
    throw InputError(unknown_name("kind of cells", name, {"hex", "prism", "tet"}));
}

void append(Grid& grid, Grid part) {
    if (part.dimension != grid.dimension) {
        refuse("{} is {}-D, but {} is {}-D. Only grids of one dimension can be joined.", part.source, part.dimension,
               grid.source, grid.dimension);
    }
    grid.source += " + " + part.source;
    Declarations& declared = grid.declared;
    declared.walls.merge(part.declared.walls);
    declared.openings.merge(part.declared.openings);
    declared.untyped.clear();  // files are joined in order to pass gas between them
    declared.ignored.insert(declared.ignored.end(), part.declared.ignored.begin(), part.declared.ignored.end());
    declared.wedge |= part.declared.wedge;
    if (declared.periodicity.empty()) declared.periodicity = part.declared.periodicity;
    std::set<std::string> taken;
    for (const Block& block : grid.blocks) taken.insert(block.name);
    for (const Zone& zone : grid.zones) taken.insert(zone.name);
    append_parts(grid.blocks, part.blocks, &Block::regions, "block", taken);
    append_parts(grid.zones, part.zones, &Zone::boundaries, "zone", taken);
}

}  // namespace gusset
