// The ways in which a cell can be cut.
#include "gridtools/refine/halving.hpp"

#include "mesh/aspect_ratio.hpp"

namespace gusset {
namespace {

/// The corners of each set of parallel edges.
const std::vector<std::vector<Edge>>& parallel_edges(CellType type) {
    static const std::vector<std::vector<Edge>> sets[] = {
        {{{0, 1}}, {{1, 2}}, {{2, 0}}},
        {{{0, 1}, {3, 2}}, {{0, 3}, {1, 2}}},
        {{{0, 1}}, {{0, 2}}, {{0, 3}}, {{1, 2}}, {{1, 3}}, {{2, 3}}},
        {{{0, 1}, {3, 2}}, {{0, 3}, {1, 2}}, {{0, 4}}, {{1, 4}}, {{2, 4}}, {{3, 4}}},
        {{{0, 1}, {3, 4}}, {{1, 2}, {4, 5}}, {{2, 0}, {5, 3}}, {{0, 3}, {1, 4}, {2, 5}}},
        {{{0, 1}, {3, 2}, {4, 5}, {7, 6}}, {{0, 3}, {1, 2}, {4, 7}, {5, 6}}, {{0, 4}, {1, 5}, {2, 6}, {3, 7}}}};
    return sets[static_cast<int>(type)];
}

Halving along_edges(const CellMesh& mesh, const SmallVector<Edge, 4>& edges) {
    Halving halving{edges};
    for (const auto& [a, b] : edges) halving.extent += (mesh.points[b] - mesh.points[a]) / edges.size();
    return halving;
}

/// The edges from one broad face of a cell to the other, if it has no other nodes than theirs.
SmallVector<Edge, 4> layer_edges(const CellMesh::Cell& cell, int bottom, int top) {
    const auto on = [&](int face, int node) { return std::ranges::count(cell.faces[face].nodes, node) > 0; };
    SmallVector<Edge, 4> edges;
    for (const CellMesh::Face& face : cell.faces) {
        for (int k = 0; k < face.nodes.size(); ++k) {
            const Edge edge{face.nodes[k], face.nodes[(k + 1) % face.nodes.size()]};
            if (on(bottom, edge[0]) == on(top, edge[0])) return {};
            if (on(bottom, edge[0]) && on(top, edge[1])) edges.push_back(edge);
        }
    }
    return edges;
}

/// Planes parallel to its largest face, and to the largest that stands across that one. The warp of a thin cell may be
/// far more than its thickness, so that is halved by its edges or not at all.
std::vector<Halving> halvings_of_polyhedron(const CellMesh& mesh, int cell) {
    const Element element = mesh.element(cell);
    std::vector<Vec3> areas;
    for (int face = 0; face < element.face_count(); ++face) areas.push_back(element.face(face).area_vector());
    const auto broad = std::ranges::max_element(areas, {}, norm);
    const Vec3 first = unit(*broad);
    const Vec3 side = std::ranges::max(
        areas, {}, [&](const Vec3& area) { return dot(cross(area, first), cross(area, first)) / norm(area); });
    const Vec3 third = unit(cross(first, side));
    const Matrix3 axes{first, cross(third, first), third};
    const bool thin = aspect_ratio(element) > thin_aspect_ratio;
    std::vector<Halving> halvings;
    const int bottom = static_cast<int>(broad - areas.begin()), top = thin ? element.opposite_face(bottom) : -1;
    if (const auto edges = top < 0 ? SmallVector<Edge, 4>() : layer_edges(mesh.cells[cell], bottom, top);
        !edges.empty())
        halvings.push_back(along_edges(mesh, edges));
    for (int axis = thin ? 1 : 0; axis < mesh.dimension; ++axis) {
        const auto [low, high] =
            std::ranges::minmax(element.corner, {}, [&](const Vec3& point) { return dot(point, axes[axis]); });
        halvings.push_back({{}, dot(high - low, axes[axis]) * axes[axis], element.centre()});
    }
    return halvings;
}

/// A point's coordinates, from -1 to 1, in a quadrilateral or a hexahedron: by Newton's method on its trilinear map.
Vec3 coordinates_in(const CellMesh& mesh, const CellMesh::Frame& frame, const Vec3& point) {
    const int corners = shape_of(frame.type).corners;
    Vec3 at;
    for (int step = 0; step < 3; ++step) {
        Vec3 miss = point;
        Matrix3 slopes{Vec3{}, Vec3{}, Vec3{0, 0, corners == 4 ? 1.0 : 0.0}};
        for (int k = 0; k < corners; ++k) {
            const Vec3 sign{(k + 1) / 2 & 1 ? 1.0 : -1.0, k / 2 & 1 ? 1.0 : -1.0,
                            corners == 4 ? 0.0
                            : k / 4      ? 1.0
                                         : -1.0};
            const Vec3 share{1 + sign.x * at.x, 1 + sign.y * at.y, 1 + sign.z * at.z};
            const Vec3 corner = mesh.points[frame.corners[k]] / corners;
            miss -= share.x * share.y * share.z * corner;
            for (int axis = 0; axis < 3; ++axis)
                slopes[axis] += sign[axis] * share[(axis + 1) % 3] * share[(axis + 2) % 3] * corner;
        }
        at += dual_basis(slopes) * miss;
    }
    return at;
}

}  // namespace

bool Halving::has_edge(int a, int b) const {
    return std::ranges::any_of(edges, [&](const Edge& edge) { return edge == Edge{a, b} || edge == Edge{b, a}; });
}

std::vector<Halving> halvings_of(const CellMesh& mesh, int cell) {
    const CellMesh::Frame& frame = mesh.cells[cell].frame;
    if (!is_standard(frame.type)) return halvings_of_polyhedron(mesh, cell);
    std::vector<Halving> halvings;
    halvings.reserve(parallel_edges(frame.type).size());
    for (const std::vector<Edge>& set : parallel_edges(frame.type)) {
        SmallVector<Edge, 4> edges;
        for (const auto& [a, b] : set) edges.push_back({frame.corners[a], frame.corners[b]});
        halvings.push_back(along_edges(mesh, edges));
    }
    return halvings;
}

std::map<int, double> places_of(const CellMesh& mesh, int cell, const Halving& halving) {
    const CellMesh::Frame& frame = mesh.cells[cell].frame;
    const SmallVector<int, 8> nodes = CellMesh::nodes_of(mesh.cells[cell].faces);
    std::map<int, double> places;
    if (halving.edges.empty()) {
        // The cut bends to pass through the nodes near it, which would else leave slivers of faces.
        for (const int node : nodes) {
            const double place =
                2 * dot(mesh.points[node] - halving.centre, halving.extent) / dot(halving.extent, halving.extent);
            places[node] = std::abs(place) < 0.2 ? 0 : place;
        }
        return places;
    }
    for (int k = 0; k < shape_of(frame.type).corners; ++k) places[frame.corners[k]] = 0;
    for (const auto& [a, b] : halving.edges) {
        std::tie(places[a], places[b]) = std::pair(-1.0, 1.0);
        if (const int node = mesh.middle(a, b); node >= 0) places[node] = 0;
    }
    if (std::ssize(places) == nodes.size()) return places;
    if (!is_standard(frame.type)) return {};
    int axis = 0;
    const std::vector<std::vector<Edge>>& sets = parallel_edges(frame.type);
    for (int set = 0; set < std::ssize(sets); ++set) {
        for (const auto& [first, second] : sets[set]) {
            const int a = frame.corners[first], b = frame.corners[second];
            if (const int node = mesh.middle(a, b); node >= 0) places[node] = 0.5 * (places[a] + places[b]);
            if (halving.has_edge(a, b)) axis = set;
        }
    }
    for (const int node : nodes) {
        if (places.contains(node)) continue;
        if (frame.type != CellType::quad && frame.type != CellType::hex) return {};
        const double place = coordinates_in(mesh, frame, mesh.points[node])[axis], round = std::round(2 * place) / 2;
        places[node] = std::abs(place - round) < (round == 0 ? 0.25 : 0.12) ? round : place;
    }
    return places;
}

}  // namespace gusset
