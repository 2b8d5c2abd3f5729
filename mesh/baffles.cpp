#include "mesh/baffles.hpp"

#include "core/groups.hpp"

#include <map>

namespace gusset {
namespace {

FaceNodes nodes_of(const Zone& zone, int64_t key) {
    return distinct_nodes(zone.face_nodes(cell_of(key), face_of(key)));
}

/// The pairs among these faces that have the same nodes.
std::vector<std::array<int64_t, 2>> find_twins(const Zone& zone, const NamedFaces& faces) {
    std::vector<std::pair<FaceNodes, int64_t>> sorted;
    for (const auto& [key, name] : faces) sorted.emplace_back(nodes_of(zone, key), key);
    std::sort(sorted.begin(), sorted.end());
    std::vector<std::array<int64_t, 2>> twins;
    for (size_t k = 1; k < sorted.size(); ++k) {
        const auto& [nodes, key] = sorted[k];
        const bool has_area = nodes.size() > (is_flat(zone.types[cell_of(key)]) ? 1 : 2);
        if (has_area && nodes == sorted[k - 1].first && key != sorted[k - 1].second)
            twins.push_back({sorted[k - 1].second, key});
    }
    return twins;
}

int copy_node(Zone& zone, int node) {
    zone.points.push_back(Vec3(zone.points[node]));
    return static_cast<int>(zone.points.size()) - 1;
}

/// Every cell's face that is in one of the zone's `boundaries`, from both sides if it is an inner one.
NamedFaces find_named_faces(const Zone& zone) {
    std::map<FaceNodes, int> sets;
    std::vector<bool> named(zone.points.size());
    for (int set = 0; set < std::ssize(zone.boundaries); ++set) {
        for (const FaceNodes& face : zone.boundaries[set].faces) {
            sets.emplace(distinct_nodes(face), set);
            for (const int node : face) named[node] = true;
        }
    }
    NamedFaces found;
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        const FaceLoops faces = zone.faces(cell);
        for (int face = 0; face < faces.size(); ++face) {
            if (!std::ranges::all_of(faces[face], [&](int corner) { return named[zone.nodes(cell)[corner]]; }))
                continue;
            const auto set = sets.find(nodes_of(zone, face_key(cell, face)));
            if (set != sets.end()) found.emplace_back(face_key(cell, face), set->second);
        }
    }
    return found;
}

}  // namespace

void part_thin_walls(Zone& zone, const NamedFaces& walls) {
    const std::vector<std::array<int64_t, 2>> twins = find_twins(zone, walls);
    if (twins.empty()) return;
    FaceTable<int64_t> partners = face_partners(zone);
    std::vector<bool> on_wall(zone.points.size());
    for (const auto& [first, second] : twins) {
        partners.at(first) = partners.at(second) = -1;
        for (const int node : nodes_of(zone, first)) on_wall[node] = true;
    }
    // Corners stay one node only if a path of inner faces leads from one to the other.
    Groups same(zone.corners.size());
    for (const int64_t key : partners.values()) {
        if (key < 0) continue;
        const int64_t cell = cell_of(key), other = cell_of(partners.at(key));
        for (const int corner : zone.faces(cell)[face_of(key)]) {
            const int64_t here = zone.starts[cell] + corner;
            for (int64_t there = zone.starts[other]; on_wall[zone.corners[here]] && there < zone.starts[other + 1];
                 ++there) {
                if (zone.corners[there] == zone.corners[here])
                    same.join(static_cast<int>(here), static_cast<int>(there));
            }
        }
    }
    std::vector<bool> taken(on_wall.size());
    for (int at = 0; at < std::ssize(zone.corners); ++at) {
        int& node = zone.corners[at];
        if (!on_wall[node]) continue;
        const bool is_first = !taken[node];
        taken[node] = true;
        node = same.find(at) < at ? zone.corners[same.find(at)] : is_first ? node : copy_node(zone, node);
    }
    // A face with every node on the wall's rim is still joined. One cell gets a node of its own there, and its other
    // faces at that node are matched again from their points, like those between zones.
    for (const auto& [first, second] : twins) {
        if (nodes_of(zone, first) != nodes_of(zone, second)) continue;
        int& node = zone.corners[zone.starts[cell_of(first)] + zone.faces(cell_of(first))[face_of(first)][0]];
        node = copy_node(zone, node);
    }
}

void list_boundaries(Zone& zone, const NamedFaces& named) {
    for (FaceSet& set : zone.boundaries) set.faces.clear();
    for (const auto& [key, set] : named)
        zone.boundaries[set].faces.push_back(zone.face_nodes(cell_of(key), face_of(key)));
}

void part_baffles(Grid& grid, const KeepApart& is_wall) {
    for (Zone& zone : grid.zones) {
        const NamedFaces named = find_named_faces(zone);
        NamedFaces walls;
        std::ranges::copy_if(named, std::back_inserter(walls), [&](const auto& face) {
            return is_wall(zone.boundaries[face.second].name, zone.face(face.first).centre());
        });
        const size_t nodes = zone.points.size();
        part_thin_walls(zone, walls);
        if (zone.points.size() == nodes) continue;
        list_boundaries(zone, named);
        // A surface that is still an inner one was found from both of its sides.
        for (FaceSet& set : zone.boundaries) {
            std::set<FaceNodes> seen;
            std::erase_if(set.faces, [&](const FaceNodes& face) { return !seen.insert(distinct_nodes(face)).second; });
        }
    }
}

}  // namespace gusset
