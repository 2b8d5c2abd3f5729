#include "mesh/zone.hpp"

#include "core/error.hpp"

#include <numeric>

namespace gusset {
namespace {

using Corners = std::array<int, 8>;

bool same_loop(const FaceNodes& face, std::span<const int> loop, const Corners& corners) {
    const int count = face.size();
    const auto start = std::ranges::find(face, corners[loop[0]]) - face.begin();
    if (count != loop.size() || start == count) return false;
    for (int k = 1; k < count; ++k) {
        if (face[static_cast<int>(start + k) % count] != corners[loop[k]]) return false;
    }
    return true;
}

/// The node that an edge leads to from `node`, other than those of `base`; -1 if there is none.
int node_above(std::span<const FaceNodes> faces, const FaceNodes& base, int node) {
    for (const FaceNodes& face : faces) {
        for (int k = 0; k < face.size(); ++k) {
            const int next = face[(k + 1) % face.size()];
            if (face[k] == node && std::ranges::find(base, next) == base.end()) return next;
        }
    }
    return -1;
}

std::optional<std::pair<CellType, Corners>> standard_cell(std::span<const FaceNodes> faces) {
    const auto quads = std::ranges::count(faces, 4, &FaceNodes::size);
    if (faces.size() < 4 || faces.size() > 6) return {};
    using enum CellType;
    const CellType type = faces.size() == 4 ? tet : faces.size() == 6 ? hex : quads == 1 ? pyramid : prism;
    const int width = type == tet || type == prism ? 3 : 4;
    const auto base = std::ranges::find(faces, width, &FaceNodes::size);
    if (base == faces.end()) return {};
    Corners corners{};
    for (int k = 0; k < width; ++k) {
        corners[k] = (*base)[(width - k) % width];
        corners[width + k] = node_above(faces, *base, corners[k]);
    }
    const FaceLoops loops{type};
    for (int number = 0; number < loops.size(); ++number) {
        const auto is_it = [&](const FaceNodes& face) { return same_loop(face, loops[number], corners); };
        if (std::ranges::none_of(faces, is_it)) return {};
    }
    return std::pair(type, corners);
}

}  // namespace

std::array<int, 4> face_signature(std::span<const int> corners, std::span<const int> loop) {
    if (loop.size() > 4) {
        FaceNodes nodes;
        for (const int corner : loop) nodes.push_back(corners[corner]);
        nodes = distinct_nodes(nodes);
        std::array key{-1, -1, -1, -1};
        std::copy_n(nodes.begin(), std::min(nodes.size(), 4), key.begin());
        for (int k = 4; k < nodes.size(); ++k)
            key[3] = static_cast<int>(static_cast<uint32_t>(key[3]) * 0x9e3779b1U + static_cast<uint32_t>(nodes[k]));
        return key;
    }
    const auto node = [&](size_t k) { return k < loop.size() ? corners[loop[k]] : -1; };
    int a = node(0), b = node(1), c = node(2), d = node(3);
    const auto order = [](int& high, int& low) {
        const int lower = std::min(high, low);
        high = std::max(high, low);
        low = lower;
    };
    order(a, b);
    order(c, d);
    order(a, c);
    order(b, d);
    order(b, c);
    std::array key{a, b, c, d};
    if (a == b || b == c || c == d) std::fill(std::unique(key.begin(), key.end()), key.end(), -1);
    return key;
}

FaceNodes unpadded(const std::array<int, 4>& nodes) {
    return {nodes.begin(), nodes.begin() + (nodes[3] != -1 ? 4 : nodes[2] != -1 ? 3 : 2)};
}

FaceNodes distinct_nodes(std::span<const int> nodes) {
    FaceNodes sorted(nodes.begin(), nodes.end());
    std::sort(sorted.begin(), sorted.end(), std::greater<>());
    int* end = std::unique(sorted.begin(), sorted.end());
    sorted.resize(static_cast<int>(std::find(sorted.begin(), end, -1) - sorted.begin()));
    return sorted;
}

int64_t Zone::whole_number(int64_t cell) const {
    if (!rind) return cell;
    return rind->cells[cell] - (std::ranges::lower_bound(rind->removed, rind->cells[cell]) - rind->removed.begin());
}

FaceNodes Zone::face_nodes(int64_t cell, int face) const {
    const std::span<const int> loop = faces(cell)[face];
    FaceNodes result(loop.begin(), loop.end());
    for (int& node : result) node = corners[starts[cell] + node];
    return result;
}

Polygon Zone::face(int64_t key) const {
    const std::span<const int> loop = faces(cell_of(key))[face_of(key)], numbers = nodes(cell_of(key));
    Polygon polygon(static_cast<int>(loop.size()));
    for (int k = 0; k < polygon.size(); ++k) polygon.corner[k] = points[numbers[loop[k]]];
    return polygon;
}

Element Zone::cell(int64_t number) const {
    const std::span<const int> numbers = nodes(number);
    Element element{types[number]};
    element.corner.resize(static_cast<int>(numbers.size()));
    Vec3* corner = element.corner.data();
    for (const int node : numbers) *corner++ = points[node];
    if (const FaceLoops own = faces(number); own.loops)
        element.loops.assign(own.loops, own.loops + own.loops[own.size()]);
    return element;
}

void Zone::close_cell(const FaceLoops& faces) {
    if (!is_standard(faces.type)) {
        loop_starts.resize(types.size() + 1, std::ssize(loops));
        loops.insert(loops.end(), faces.loops, faces.loops + faces.loops[faces.size()]);
    }
    types.push_back(faces.type);
    starts.push_back(std::ssize(corners));
}

void Zone::add_cell(CellType type, const std::array<int, 8>& nodes) {
    corners.insert(corners.end(), nodes.begin(), nodes.begin() + shape_of(type).corners);
    close_cell({type});
}

void Zone::add_polygon(std::span<const int> nodes, bool may_be_standard) {
    const int count = static_cast<int>(nodes.size());
    corners.insert(corners.end(), nodes.begin(), nodes.end());
    if (count <= 4 && may_be_standard) return close_cell({count == 3 ? CellType::triangle : CellType::quad});
    std::vector<int> edges;
    for (int k = 0; k <= count; ++k) edges.push_back(count + 1 + 2 * k);
    for (int k = 0; k < count; ++k) edges.insert(edges.end(), {k, (k + 1) % count});
    close_cell({CellType::polygon, edges.data()});
}

void Zone::add_polyhedron(std::span<const FaceNodes> faces, bool may_be_standard) {
    if (const auto standard = may_be_standard ? standard_cell(faces) : std::nullopt)
        return add_cell(standard->first, standard->second);
    std::vector<int> own, lists{static_cast<int>(faces.size()) + 1};
    for (const FaceNodes& face : faces) {
        own.insert(own.end(), face.begin(), face.end());
        lists.push_back(lists.back() + face.size());
    }
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end()), own.end());
    for (const FaceNodes& face : faces) {
        for (const int node : face)
            lists.push_back(static_cast<int>(std::ranges::lower_bound(own, node) - own.begin()));
    }
    corners.insert(corners.end(), own.begin(), own.end());
    close_cell({CellType::polyhedron, lists.data()});
}

void Zone::drop_cells(int64_t first) {
    if (first < std::ssize(loop_starts)) {
        loops.resize(loop_starts[first]);
        loop_starts.resize(first);
    }
    types.resize(first);
    starts.resize(first + 1);
    corners.resize(starts.back());
}

void Zone::turn_inside_out(int64_t cell) {
    int* own = &corners[starts[cell]];
    const int count = static_cast<int>(nodes(cell).size());
    if (types[cell] == CellType::polyhedron) {
        int* lists = &loops[loop_starts[cell]];
        for (int face = 0; face < faces(cell).size(); ++face)
            std::reverse(lists + lists[face], lists + lists[face + 1]);
    } else if (types[cell] == CellType::polygon) {
        std::reverse(own, own + count);
    } else {
        Corners turned = mirror_order(types[cell]);
        for (int k = 0; k < count; ++k) turned[k] = own[turned[k]];
        std::copy_n(turned.begin(), count, own);
    }
}

FaceTable<int64_t> face_partners(const Zone& zone) {
    // Faces are bucketed by their highest node, which takes linear time.
    const auto for_each_face = [&](auto&& visit) {
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
            const FaceLoops faces = zone.faces(cell);
            for (int face = 0, count = faces.size(); face < count; ++face) {
                const std::array<int, 4> nodes = face_signature(zone.nodes(cell), faces[face]);
                if (nodes[is_flat(faces.type) ? 1 : 2] >= 0) visit(nodes[0], face_key(cell, face));
            }
        }
    };
    std::vector<int64_t> ends(zone.points.size() + 1);
    for_each_face([&](int node, int64_t /*face*/) { ++ends[node + 1]; });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<int64_t> bucketed(ends.back());
    for_each_face([&](int node, int64_t face) { bucketed[ends[node]++] = face; });

    FaceTable<int64_t> partners(zone, -1);
    std::vector<std::pair<std::pair<int64_t, int>, int64_t>> bucket;  // The other nodes, and the face.
    for (size_t node = 0; node < zone.points.size(); ++node) {
        bucket.clear();
        for (int64_t at = node ? ends[node - 1] : 0; at < ends[node]; ++at) {
            const int64_t cell = cell_of(bucketed[at]);
            const std::array<int, 4> nodes = face_signature(zone.nodes(cell), zone.faces(cell)[face_of(bucketed[at])]);
            bucket.push_back({{(int64_t{nodes[1]} << 32) + nodes[2], nodes[3]}, bucketed[at]});
        }
        std::sort(bucket.begin(), bucket.end());
        for (size_t k = 1; k < bucket.size(); ++k) {
            if (bucket[k].first != bucket[k - 1].first) continue;
            if (partners.at(bucket[k - 1].second) >= 0) {
                refuse("zone \"{}\": three cells share a face at {}. Remove the duplicate or overlapping cells.",
                       zone.name, describe_point(zone.points[node]));
            }
            partners.at(bucket[k].second) = bucket[k - 1].second;
            partners.at(bucket[k - 1].second) = bucket[k].second;
        }
    }
    return partners;
}

std::string describe_point(const Vec3& point) {
    return fmt::format("({:.6g}, {:.6g}, {:.6g}) m", point.x, point.y, point.z);
}

}  // namespace gusset
