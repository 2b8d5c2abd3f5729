#include "coupling/clusters.hpp"

#include <numeric>

namespace gusset {
namespace {

using Edge = Clusters::Edge;

/// Drops loops, and sums the costs of edges between the same two vertices.
void merge_edges(std::vector<Edge>& edges) {
    std::erase_if(edges, [](const Edge& edge) { return edge.from == edge.to; });
    for (Edge& edge : edges) {
        if (edge.from > edge.to) std::swap(edge.from, edge.to);
    }
    std::ranges::sort(edges, {}, [](const Edge& edge) { return int64_t{edge.from} << 32 | edge.to; });
    size_t kept = 0;
    for (const Edge& edge : edges) {
        const bool same = kept > 0 && edges[kept - 1].from == edge.from && edges[kept - 1].to == edge.to;
        same ? void(edges[kept - 1].cost += edge.cost) : void(edges[kept++] = edge);
    }
    edges.resize(kept);
}

/// One round of heavy-edge matching (Karypis and Kumar, 1998), which favours light vertices so that the sizes stay
/// alike. Vertices are the places of their first cells; `parents` gains an entry for each that is taken into another.
void match(std::vector<Edge>& edges, std::vector<int>& sizes, std::vector<int>& parents) {
    std::ranges::stable_sort(edges, std::greater<>(), [&](const Edge& edge) {
        return static_cast<float>(edge.cost) / static_cast<float>(sizes[edge.from]) /
               static_cast<float>(sizes[edge.to]);
    });
    std::vector<bool> matched(sizes.size());
    for (const Edge& edge : edges) {
        if (matched[edge.from] || matched[edge.to]) continue;
        matched[edge.from] = matched[edge.to] = true;
        parents[edge.to] = edge.from;
        sizes[edge.from] += std::exchange(sizes[edge.to], 0);
    }
    for (Edge& edge : edges) edge = {parents[edge.from], parents[edge.to], edge.cost};
    merge_edges(edges);
}

}  // namespace

SmallVector<int, 6> cut_costs(const Element& cell) {
    const int faces = cell.face_count();
    SmallVector<double, 6> areas(faces);
    for (int face = 0; face < faces; ++face) areas[face] = norm(cell.face(face).area_vector());
    const double largest = *std::max_element(areas.begin(), areas.end());
    double smallest = largest;
    for (int face = 0; face < faces; ++face)
        smallest = areas[face] > 1e-12 * largest ? std::min(smallest, areas[face]) : smallest;
    // A polyhedron's smallest face says nothing of its thickness, but its volume does.
    if (!is_standard(cell.type)) smallest = cell.volume() / (is_flat(cell.type) ? largest : std::sqrt(largest));
    SmallVector<int, 6> costs(faces);
    for (int face = 0; face < faces; ++face)
        costs[face] = static_cast<int>(std::clamp(std::sqrt(areas[face] / smallest), 1.0, 20.0));
    return costs;
}

Clusters cluster_cells(const ZoneCells& cells, int64_t total_cells, int rounds, const Communicator& ranks) {
    Clusters result;
    std::vector<Edge> cut;
    std::vector<int64_t> beyond;
    for (int cell = 0; cell < cells.size(); ++cell) {
        const SmallVector<int, 6> costs = cut_costs(cells.zone.cell(cell));
        for (int face = 0; face < costs.size(); ++face) {
            const int64_t other = cell_of(cells.across[cell][face].key);
            if (other <= cells.cells[cell]) continue;
            const int place = cells.find(other, cell);
            (place < 0 ? cut : result.edges).push_back({cell, place, costs[face]});
            if (place < 0) beyond.push_back(other);
        }
    }
    std::vector<int> sizes(cells.size(), 1), parents(cells.size()), names;
    std::iota(parents.begin(), parents.end(), 0);
    for (int round = 0; round < rounds; ++round) match(result.edges, sizes, parents);

    // A parent comes before its children.
    for (int cell = 0; cell < cells.size(); ++cell) {
        names.push_back(parents[cell] == cell ? static_cast<int>(cells.cells[cell]) : names[parents[cell]]);
        if (parents[cell] == cell) result.vertices.push_back({names.back(), sizes[cell]});
    }
    result.of_cells.assign(names.begin(), names.end());
    result.of_slab = Route(ranks, cells.cells, total_cells).store(names.data());
    for (Edge& edge : result.edges) edge = {names[edge.from], names[edge.to], edge.cost};
    const std::vector<int> far_names = Route(ranks, beyond, total_cells).fetch(result.of_slab);
    for (size_t k = 0; k < cut.size(); ++k) result.edges.push_back({names[cut[k].from], far_names[k], cut[k].cost});
    merge_edges(result.edges);
    return result;
}

}  // namespace gusset
