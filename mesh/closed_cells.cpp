#include "mesh/closed_cells.hpp"

#include <map>
#include <utility>

namespace gusset {
namespace {

using Edge = std::pair<int, int>;  ///< The lower node first.

/// An edge of one of a cell's faces.
struct EdgeUse {
    Edge edge;
    int face;
    bool rises;  ///< Whether the face runs from the lower node to the higher.
};

/// In order of their edges.
std::vector<EdgeUse> edge_uses(const std::vector<FaceNodes>& faces) {
    std::vector<EdgeUse> uses;
    for (int face = 0; face < std::ssize(faces); ++face) {
        for (int k = 0, count = faces[face].size(); k < count; ++k) {
            const int from = faces[face][k], to = faces[face][(k + 1) % count];
            if (from != to) uses.push_back({std::minmax(from, to), face, from < to});
        }
    }
    std::ranges::sort(uses, {}, &EdgeUse::edge);
    return uses;
}

template <class Visit>
void for_each_edge(const std::vector<EdgeUse>& uses, Visit&& visit) {
    for (size_t first = 0, end = 0; first < uses.size(); first = end) {
        while (end < uses.size() && uses[end].edge == uses[first].edge) ++end;
        visit(std::span(uses).subspan(first, end - first));
    }
}

/// Whether each edge is run through as often one way as the other.
bool closes(const std::vector<EdgeUse>& uses) {
    bool closed = true;
    for_each_edge(uses, [&](std::span<const EdgeUse> edge) {
        closed &= 2 * std::ranges::count(edge, true, &EdgeUse::rises) == std::ssize(edge);
    });
    return closed;
}

void turn_to_agree(const std::vector<EdgeUse>& uses, std::vector<FaceNodes>& faces) {
    std::vector<std::vector<std::pair<int, bool>>> beside(faces.size());  // with whether the two disagree
    for_each_edge(uses, [&](std::span<const EdgeUse> edge) {
        for (size_t k = 0; k < 2 && edge.size() == 2; ++k)
            beside[edge[k].face].emplace_back(edge[1 - k].face, edge[0].rises == edge[1].rises);
    });
    std::vector<int> turned(faces.size(), -1), waiting{0};
    for (turned[0] = 0; !waiting.empty();) {
        const int face = waiting.back();
        waiting.pop_back();
        if (turned[face]) std::reverse(faces[face].begin(), faces[face].end());
        for (const auto& [other, disagrees] : beside[face]) {
            if (turned[other] >= 0) continue;
            turned[other] = turned[face] != disagrees;
            waiting.push_back(other);
        }
    }
}

bool add_ring(Zone& zone, const std::vector<FaceNodes>& edges, bool may_be_standard) {
    std::multimap<int, int> next;
    for (const FaceNodes& edge : edges) next.insert({{edge[0], edge[1]}, {edge[1], edge[0]}});
    std::vector<int> ring{edges[0][0]};
    for (int node = edges[0][1]; node != ring[0];) {
        if (next.count(node) != 2 || ring.size() == edges.size()) return false;
        const auto way = next.lower_bound(node);
        const int after = way->second != ring.back() ? way->second : std::next(way)->second;
        ring.push_back(node);
        node = after;
    }
    if (ring.size() != edges.size()) return false;
    zone.add_polygon(ring, may_be_standard);
    return true;
}

/// The nodes by which other `loose` edges lead along this one, from its lower node; none if they don't.
std::vector<int> find_chain(const std::vector<Vec3>& points, const Edge& edge, const std::vector<Edge>& loose) {
    const Vec3 start = points[edge.first], along = points[edge.second] - start;
    const auto place = [&](int node) { return dot(points[node] - start, along) / dot(along, along); };
    std::vector<int> chain;
    for (int node = edge.first;;) {
        int best = -1;
        double nearest = 0.25 * dot(along, along);
        for (const Edge& step : loose) {
            const int next = step.first == node ? step.second : step.second == node ? step.first : -1;
            if (next < 0 || step == edge) continue;
            if (next == edge.second) return chain;
            const double aside = norm(cross(points[next] - start, along));
            if (place(next) > place(node) && place(next) < 1 && aside < nearest)
                std::tie(best, nearest) = std::pair(next, aside);
        }
        if (best < 0) return {};
        chain.push_back(node = best);
    }
}

using Chains = std::map<Edge, std::vector<int>>;

void append_edge(const Chains& chains, int from, int to, int levels, FaceNodes& face) {
    const auto found = chains.find(std::minmax(from, to));
    if (found == chains.end() || levels == 0 || face.size() >= most_faces) return face.push_back(from);
    std::vector<int> nodes = found->second;
    if (from > to) std::ranges::reverse(nodes);
    nodes.push_back(to);
    for (const int node : nodes) append_edge(chains, std::exchange(from, node), node, levels - 1, face);
}

}  // namespace

bool add_closed_cell(Zone& zone, std::vector<FaceNodes>& faces, int dimension, bool may_be_standard) {
    const auto misfit = [&](const FaceNodes& face) { return dimension == 2 ? face.size() != 2 : face.size() < 3; };
    if (faces.size() <= dimension || faces.size() >= most_faces || std::ranges::any_of(faces, misfit)) return false;
    if (dimension == 2) return add_ring(zone, faces, may_be_standard);
    if (const std::vector<EdgeUse> uses = edge_uses(faces); !closes(uses)) {
        turn_to_agree(uses, faces);
        if (!closes(edge_uses(faces))) return false;
    }
    zone.add_polyhedron(faces, may_be_standard);
    return true;
}

std::vector<FaceNodes> CellFaces::of(int64_t cell, const std::vector<FaceNodes>& list) const {
    std::vector<FaceNodes> own;
    own.reserve(starts[cell + 1] - starts[cell]);
    for (int64_t at = starts[cell]; at < starts[cell + 1]; ++at) {
        FaceNodes& face = own.emplace_back(list[faces[at] < 0 ? ~faces[at] : faces[at]]);
        if (faces[at] < 0) std::reverse(face.begin(), face.end());
    }
    return own;
}

void hang_nodes(const std::vector<Vec3>& points, const CellFaces& cells, std::vector<FaceNodes>& list) {
    constexpr size_t most_loose = 200;  // Beyond any refinement: such a cell is damaged.
    constexpr int most_levels = 4;
    Chains chains;
    for (int64_t cell = 0; cell < cells.size(); ++cell) {
        std::vector<Edge> loose;
        for_each_edge(edge_uses(cells.of(cell, list)), [&](std::span<const EdgeUse> edge) {
            if (edge.size() % 2) loose.push_back(edge[0].edge);
        });
        for (size_t k = 0; k < loose.size() && loose.size() <= most_loose; ++k) {
            if (std::vector<int> chain = find_chain(points, loose[k], loose); !chain.empty())
                chains.emplace(loose[k], std::move(chain));
        }
    }
    for (size_t face = 0; face < list.size() && !chains.empty(); ++face) {
        const FaceNodes old = std::exchange(list[face], {});
        for (int k = 0; k < old.size(); ++k)
            append_edge(chains, old[k], old[(k + 1) % old.size()], most_levels, list[face]);
    }
}

}  // namespace gusset
