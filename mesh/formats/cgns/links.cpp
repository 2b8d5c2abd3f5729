#include "mesh/formats/cgns/links.hpp"

#include "core/error.hpp"
#include "mesh/formats/block_sides.hpp"

#include <map>

namespace gusset {
namespace {

void write_ranges(const CgnsLayout& layout, int owner, const CgnsNode& group) {
    const int dimension = layout.grid.dimension;
    std::map<Link, int> labels;
    std::vector<Link> links;
    const auto regions = layout.cover(owner, [&](const OuterFace& face) {
        if (face.kind != OuterFace::Kind::matched) return -1;
        const OuterFace& partner = layout.connectivity.faces[face.partner];
        if (partner.owner >= layout.grid.blocks.size()) return -1;
        const auto [entry, is_new] =
            labels.emplace(link_across(layout.grid, layout.first_cells, face, partner), links.size());
        if (is_new) links.push_back(entry->first);
        return entry->second;
    });
    int count = 0;
    for (const auto& [label, region] : regions) {
        const Link& link = links[label];
        const CgnsNode node =
            group.add(fmt::format("Match{}", ++count), "GridConnectivity1to1_t", layout.zone_names[link.donor]);
        node.add("Transform", "\"int[IndexDimension]\"",
                 std::vector(link.transform.begin(), link.transform.begin() + dimension));
        const std::array<Index3, 2> range = node_range(layout.grid.blocks[owner], region);
        add_node_range(node, "PointRange", range, dimension);
        add_node_range(node, "PointRangeDonor", {link(range[0]), link(range[1])}, dimension);
    }
}

/// A face's nodes, as indices in a block or as {number, 0, 0} in a zone, with their points.
std::vector<std::pair<Index3, Vec3>> corners_of(const CgnsLayout& layout, const OuterFace& face) {
    std::vector<std::pair<Index3, Vec3>> corners;
    const Grid& grid = layout.grid;
    if (face.owner < grid.blocks.size()) {
        const Block& block = grid.blocks[face.owner];
        for (const Index3& node : side_nodes(block, layout.cell_of(face), face.face))
            corners.emplace_back(node, block.point(node));
    } else {
        const size_t zone = face.owner - grid.blocks.size();
        for (const int node : layout.nodes_of(face))
            corners.push_back({{layout.node_numbers[zone][node] - 1, 0, 0}, grid.zones[zone].points[node]});
    }
    return corners;
}

void write_lists(const CgnsLayout& layout, int owner, const CgnsNode& group) {
    const auto index_size = [&](int zone) { return zone < layout.grid.blocks.size() ? layout.grid.dimension : 1; };
    std::map<int, std::set<std::array<Index3, 2>>> pairs_by_donor;
    for (const OuterFace& face : layout.faces_of(owner)) {
        if (face.kind != OuterFace::Kind::matched) continue;
        const OuterFace& partner = layout.connectivity.faces[face.partner];
        if (index_size(owner) > 1 && index_size(partner.owner) > 1) continue;
        const auto theirs = corners_of(layout, partner);
        for (const auto& ours : corners_of(layout, face)) {
            const auto distance = [&](const auto& corner) { return norm(corner.second - ours.second); };
            pairs_by_donor[partner.owner].insert({ours.first, std::ranges::min(theirs, {}, distance).first});
        }
    }
    int count = 0;
    for (const auto& [donor, pairs] : pairs_by_donor) {
        const CgnsNode node = group.add(fmt::format("Join{}", ++count), "GridConnectivity_t", layout.zone_names[donor]);
        node.add("GridConnectivityType", "GridConnectivityType_t", "Abutting1to1");
        for (const int end : {0, 1}) {
            const int size = index_size(end ? donor : owner);
            std::vector<int> list;
            for (const auto& pair : pairs) {
                for (int axis = 0; axis < size; ++axis) list.push_back(pair[end][axis] + 1);
            }
            node.add(end ? "PointListDonor" : "PointList", "IndexArray_t", list,
                     {size, static_cast<int>(pairs.size())});
        }
    }
}

}  // namespace

std::span<const OuterFace> CgnsLayout::faces_of(int owner) const {
    return {std::ranges::lower_bound(connectivity.faces, owner, {}, &OuterFace::owner),
            std::ranges::upper_bound(connectivity.faces, owner, {}, &OuterFace::owner)};
}

Index3 CgnsLayout::cell_of(const OuterFace& face) const {
    return grid.blocks[face.owner].cell_index(face.cell - first_cells[face.owner]);
}

FaceNodes CgnsLayout::nodes_of(const OuterFace& face) const {
    return grid.zones[face.owner - grid.blocks.size()].face_nodes(face.cell - first_cells[face.owner], face.face);
}

FaceNodes CgnsLayout::file_nodes_of(const OuterFace& face) const {
    FaceNodes nodes = nodes_of(face);
    for (int& node : nodes) node = node_numbers[face.owner - grid.blocks.size()][node];
    return nodes;
}

int CgnsLayout::label(const OuterFace& face, const std::string& default_name) const {
    if (face.kind == OuterFace::Kind::boundary) return 2 * face.name;
    return connectivity.names[face.name] == default_name ? -1 : 2 * face.name + 1;
}

CgnsLayout::Groups CgnsLayout::groups(int owner) const {
    const std::string default_name = grid.zones[owner - grid.blocks.size()].name + ".boundary";
    Groups result;
    for (const OuterFace& face : faces_of(owner)) {
        if (const int own = label(face, default_name); own >= 0) result[own].push_back(&face);
    }
    return result;
}

const OuterFace& CgnsLayout::face_at(int block, int side, const Index3& cell) const {
    const auto key = [](const OuterFace& face) { return std::pair<int, int64_t>(face.face, face.cell); };
    const std::span<const OuterFace> faces = faces_of(block);
    return *std::ranges::lower_bound(faces, std::pair(side, first_cells[block] + grid.blocks[block].cell_number(cell)),
                                     {}, key);
}

std::vector<std::pair<int, Region>> CgnsLayout::cover(int block,
                                                      const std::function<int(const OuterFace&)>& label) const {
    const std::span<const OuterFace> faces = faces_of(block);
    std::vector<std::pair<int, Region>> regions;
    size_t next = 0;
    for (int side = 0; side < 2 * grid.dimension; ++side) {
        const auto next_label = [&](const Index3& /*cell*/) { return next < faces.size() ? label(faces[next++]) : -1; };
        std::ranges::move(rectangles(grid.blocks[block], side, next_label), std::back_inserter(regions));
    }
    return regions;
}

void add_node_range(const CgnsNode& parent, const std::string& name, const std::array<Index3, 2>& range,
                    int dimension) {
    std::vector<int> ends;
    for (const Index3& end : range) {
        for (int axis = 0; axis < dimension; ++axis) ends.push_back(end[axis] + 1);
    }
    parent.add(name, "IndexRange_t", ends, {dimension, 2});
}

void write_cgns_links(const CgnsLayout& layout, int owner, const CgnsNode& zone) {
    if (!std::ranges::count(layout.faces_of(owner), OuterFace::Kind::matched, &OuterFace::kind)) return;
    const CgnsNode group = zone.add("ZoneGridConnectivity", "ZoneGridConnectivity_t");
    if (owner < layout.grid.blocks.size()) write_ranges(layout, owner, group);
    write_lists(layout, owner, group);
}

}  // namespace gusset
