#include "gridtools/info.hpp"

#include "gridtools/connect.hpp"

#include <map>
#include <set>

namespace gusset {
namespace {

/// Polygons and polyhedra are listed only where there are any.
void count_cells(std::span<const Zone> zones, bool flat, CellCounts& counts) {
    using enum CellType;
    for (const CellType type :
         flat ? std::vector{quad, triangle, polygon} : std::vector{hex, prism, pyramid, tet, polyhedron}) {
        int64_t count = 0;
        for (const Zone& zone : zones) count += std::ranges::count(zone.types, type);
        if (count || is_standard(type)) counts.emplace_back(shape_of(type).name, count);
    }
}

std::string label_of_side(const Grid& grid, const OuterFace& face) {
    if (face.owner >= grid.blocks.size()) return grid.zones[face.owner - grid.blocks.size()].name;
    return grid.blocks[face.owner].name + "." + side_names[face.face];
}

bool is_default_name(const std::string& name) {
    return name.ends_with(".boundary") ||
           std::ranges::any_of(side_names, [&](const char* side) { return name.ends_with(std::string(".") + side); });
}

}  // namespace

CellCounts cell_counts(const Zone& zone) {
    CellCounts counts;
    count_cells({&zone, 1}, !zone.types.empty() && is_flat(zone.types[0]), counts);
    return counts;
}

CellCounts cell_counts(const Grid& grid) {
    CellCounts counts{{"structured", grid.first_cells()[grid.blocks.size()]}};
    count_cells(grid.zones, grid.dimension == 2, counts);
    return counts;
}

double volume_of(const Grid& grid) {
    double volume = 0;
    for_each_cell(grid, [&](int64_t /*number*/, const Element& cell) { volume += cell.volume(); });
    return volume;
}

std::vector<BoundarySummary> summarise_boundaries(const Connectivity& connectivity) {
    std::vector<BoundarySummary> boundaries;
    for (const std::string& name : connectivity.names) boundaries.push_back({name});
    for (const OuterFace& face : connectivity.faces) {
        if (face.kind != OuterFace::Kind::boundary) continue;
        BoundarySummary& boundary = boundaries[face.name];
        ++boundary.faces;
        boundary.area += norm(face.polygon.area_vector());
        for (int k = 0; k < face.polygon.size(); ++k) boundary.box.add(face.polygon.corner[k]);
    }
    std::erase_if(boundaries, [](const BoundarySummary& boundary) { return !boundary.faces; });
    return boundaries;
}

std::vector<InterfaceSummary> summarise_interfaces(const Grid& grid, const Connectivity& connectivity) {
    const std::vector<OuterFace>& faces = connectivity.faces;
    const auto side_number = [&](int face) {
        return 6 * faces[face].owner + (faces[face].owner < grid.blocks.size() ? faces[face].face : 0);
    };
    std::map<std::tuple<int, int, bool>, std::array<std::set<int>, 2>> groups;
    const auto add = [&](int first, int second, bool matched) {
        if (first > second) return;
        auto& group = groups[{side_number(first), side_number(second), matched}];
        group[0].insert(first);
        group[1].insert(second);
    };
    for (int face = 0; face < faces.size(); ++face) {
        if (faces[face].kind == OuterFace::Kind::matched) add(face, faces[face].partner, true);
    }
    if (connectivity.mismatched_interfaces) {
        for (const Donor& donor : find_donors(grid, connectivity)) add(donor.face, donor.donor, false);
    }
    std::vector<InterfaceSummary> interfaces;
    for (const auto& [key, group] : groups) {
        InterfaceSummary& summary = interfaces.emplace_back();
        summary.matched = std::get<bool>(key);
        for (const int end : {0, 1}) {
            summary.sides[end] = label_of_side(grid, faces[*group[end].begin()]);
            summary.faces[end] = static_cast<int64_t>(group[end].size());
            for (const int face : group[end]) {
                const std::string& name = connectivity.names[faces[face].name];
                if (summary.named.empty() && !is_default_name(name)) summary.named = name;
            }
        }
    }
    return interfaces;
}

}  // namespace gusset
