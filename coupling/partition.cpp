#include "coupling/partition.hpp"

#include "core/error.hpp"
#include "coupling/clusters.hpp"

#include <metis.h>

#include <numeric>

namespace gusset {
namespace {

constexpr int zone_cell_cost = 2;  // in structured cells, over a whole implicit step

/// A block cut into a lattice of boxes, each a vertex of the graph.
struct Lattice {
    Index3 cells, boxes{1, 1, 1};
    std::array<double, 3> cost{1, 1, 1};  ///< Mean, of cutting a face across each axis.
    int first_vertex = 0;

    Lattice(const Block& block, double box_cells, bool slabs) : cells(block.cells()) {
        constexpr int samples = 5;
        for_each_index({0, 0, 0}, {samples, samples, samples}, [&](Index3 at) {
            for (int axis = 0; axis < 3; ++axis) at[axis] = at[axis] * (cells[axis] - 1) / (samples - 1);
            const SmallVector<int, 6> costs = cut_costs(block.cell(at));
            for (int axis = 0; axis < block.dimension(); ++axis)
                cost[axis] += (costs[2 * axis] - 1.0) / (samples * samples * samples);
        });
        // Few ranks are best served by slabs, which merge into few pieces; many by cubes.
        while (static_cast<double>(block.cell_count()) > box_cells * count()) {
            const auto price = [&](int axis) {
                if (boxes[axis] == cells[axis]) return std::numeric_limits<double>::infinity();
                return cost[axis] / cells[axis] * (slabs ? 1 : boxes[axis]);
            };
            const int axis = std::min({0, 1, 2}, [&](int a, int b) { return price(a) < price(b); });
            if (boxes[axis] == cells[axis]) break;
            ++boxes[axis];
        }
    }

    int count() const { return boxes[0] * boxes[1] * boxes[2]; }
    int vertex(const Index3& box) const { return first_vertex + box[0] + boxes[0] * (box[1] + boxes[1] * box[2]); }
    Index3 first_cell(Index3 box) const {
        for (int axis = 0; axis < 3; ++axis)
            box[axis] = static_cast<int>(int64_t{box[axis]} * cells[axis] / boxes[axis]);
        return box;
    }
    Index3 box_of(Index3 cell) const {
        for (int axis = 0; axis < 3; ++axis)
            cell[axis] = static_cast<int>(((cell[axis] + int64_t{1}) * boxes[axis] - 1) / cells[axis]);
        return cell;
    }
};

struct Graph {
    struct Edge {
        idx_t from, to, cost;
    };
    std::vector<int64_t> weights;
    std::vector<Edge> edges;

    void join(int a, int b, double cost) {
        if (a == b) return;
        edges.push_back({a, b, static_cast<idx_t>(cost)});
        edges.push_back({b, a, static_cast<idx_t>(cost)});
    }

    std::vector<idx_t> split(idx_t parts) {
        std::sort(edges.begin(), edges.end(),
                  [](const Edge& a, const Edge& b) { return std::tie(a.from, a.to) < std::tie(b.from, b.to); });
        idx_t vertices = static_cast<idx_t>(weights.size()), constraints = 1, cut = 0;
        std::vector<idx_t> starts(vertices + 1), targets, costs, ranks(vertices);
        for (size_t k = 0; k < edges.size(); ++k) {
            if (!k || edges[k].from != edges[k - 1].from || edges[k].to != edges[k - 1].to) {
                ++starts[edges[k].from + 1];
                targets.push_back(edges[k].to);
                costs.push_back(0);
            }
            costs.back() += edges[k].cost;
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        // METIS sums the weights in its own integers.
        const int64_t unit = 1 + std::accumulate(weights.begin(), weights.end(), int64_t{0}) / 500'000'000;
        std::vector<idx_t> scaled;
        for (const int64_t weight : weights) scaled.push_back(static_cast<idx_t>((weight + unit - 1) / unit));
        idx_t options[METIS_NOPTIONS];
        if (METIS_SetDefaultOptions(options) != METIS_OK) throw std::runtime_error("METIS has no default options");
        options[METIS_OPTION_SEED] = 1;
        options[METIS_OPTION_UFACTOR] = parts <= 8 ? 20 : 40;  // thousandths of imbalance
        options[METIS_OPTION_NCUTS] = parts <= 8 && vertices < 50'000 ? 4 : 1;
        const auto method = parts <= 8 ? METIS_PartGraphRecursive : METIS_PartGraphKway;
        const int status = method(&vertices, &constraints, starts.data(), targets.data(), scaled.data(), nullptr,
                                  costs.data(), &parts, nullptr, nullptr, options, &cut, ranks.data());
        if (status != METIS_OK) throw std::runtime_error(fmt::format("METIS failed with status {}", status));
        return ranks;
    }
};

void add_boxes(const Lattice& lattice, Graph& graph) {
    for_each_index({0, 0, 0}, lattice.boxes, [&](const Index3& box) {
        const Index3 low = lattice.first_cell(box), high = lattice.first_cell({box[0] + 1, box[1] + 1, box[2] + 1});
        const int cells = (high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]);
        graph.weights.push_back(cells);
        for (int axis = 0; axis < 3; ++axis) {
            Index3 next = box;
            if (++next[axis] == lattice.boxes[axis]) continue;
            graph.join(lattice.vertex(box), lattice.vertex(next),
                       lattice.cost[axis] * cells / (high[axis] - low[axis]));
        }
    });
}

/// Grows each box along i, then j, then k, while it meets only boxes of its own rank.
void merge_boxes(int block, const Lattice& lattice, std::vector<idx_t>& ranks, std::vector<Piece>& pieces) {
    for_each_index({0, 0, 0}, lattice.boxes, [&](const Index3& low) {
        const int rank = ranks[lattice.vertex(low)];
        if (rank < 0) return;
        Index3 high{low[0] + 1, low[1] + 1, low[2] + 1};
        for (int axis = 0; axis < 3; ++axis) {
            for (bool same = true; same && high[axis] < lattice.boxes[axis];) {
                Index3 start = low, end = high;
                start[axis] = end[axis]++;
                for_each_index(start, end, [&](const Index3& box) { same &= ranks[lattice.vertex(box)] == rank; });
                if (same) high = end;
            }
        }
        for_each_index(low, high, [&](const Index3& box) { ranks[lattice.vertex(box)] = -1; });
        pieces.push_back({block, lattice.first_cell(low), lattice.first_cell(high), rank});
    });
}

/// On the root. `of_faces` has the cluster behind each outer face of a zone. Returns the rank of each cluster.
std::vector<int> split_graph(const BoundGrid& bound, const Clusters& clusters, const std::vector<int>& of_faces,
                             int parts, Partition& result) {
    const Grid& grid = bound.grid;
    const std::vector<int64_t> first = grid.whole_first_cells();
    const int blocks = static_cast<int>(grid.blocks.size());
    const double share = static_cast<double>(first[blocks] + zone_cell_cost * (first.back() - first[blocks])) / parts;
    Graph graph;
    std::vector<Lattice> lattices;
    for (const Block& block : grid.blocks) {
        lattices.emplace_back(block, share / 24, parts <= 8).first_vertex = static_cast<int>(graph.weights.size());
        add_boxes(lattices.back(), graph);
    }
    const int boxes = static_cast<int>(graph.weights.size());
    for (const Clusters::Vertex& vertex : clusters.vertices)
        graph.weights.push_back(zone_cell_cost * int64_t{vertex.cells});
    const auto vertex_named = [&](int name) {
        const auto found = std::ranges::lower_bound(clusters.vertices, name, {}, &Clusters::Vertex::name);
        return boxes + static_cast<int>(found - clusters.vertices.begin());
    };
    for (const Clusters::Edge& edge : clusters.edges)
        graph.join(vertex_named(edge.from), vertex_named(edge.to), edge.cost);
    std::vector<int> behind;  // each outer face
    auto cluster = of_faces.begin();
    for (const OuterFace& face : bound.connectivity.faces) {
        const Lattice* lattice = face.owner < blocks ? &lattices[face.owner] : nullptr;
        behind.push_back(lattice ? lattice->vertex(lattice->box_of(
                                       grid.blocks[face.owner].cell_index(face.cell - first[face.owner])))
                                 : vertex_named(*cluster++));
    }
    for (const BoundGrid::Join& join : bound.joins) {
        if (join.face < join.donor) graph.join(behind[join.face], behind[join.donor], 1);
    }

    std::vector<idx_t> vertex_ranks = graph.weights.size() >= parts ? graph.split(parts) : std::vector<idx_t>();
    std::vector<bool> used(parts);
    for (idx_t rank : vertex_ranks) used[rank] = true;
    if (std::count(used.begin(), used.end(), false)) {
        refuse(
            "{}: its {} cells cannot be shared among {} ranks. Run on fewer; a rank needs some thousands of cells to "
            "pay for itself.",
            grid.source, first.back(), parts);
    }
    for (const int vertex : behind) result.of_outer_faces.push_back(static_cast<int>(vertex_ranks[vertex]));
    for (int block = 0; block < blocks; ++block) merge_boxes(block, lattices[block], vertex_ranks, result.pieces);
    return {vertex_ranks.begin() + boxes, vertex_ranks.end()};
}

}  // namespace

std::vector<int64_t> cells_behind_faces(const BoundGrid& bound) {
    const Grid& grid = bound.grid;
    const std::vector<int64_t> held = grid.first_cells(), whole = grid.whole_first_cells();
    std::vector<int64_t> cells;
    for (const OuterFace& face : bound.connectivity.faces) {
        const auto zone = face.owner - std::ssize(grid.blocks);
        cells.push_back(zone < 0 ? face.cell
                                 : whole[face.owner] + grid.zones[zone].whole_number(face.cell - held[face.owner]));
    }
    return cells;
}

Partition partition_grid(const BoundGrid& bound, const JoinedCells& zones, int parts, const Communicator& ranks) {
    const Grid& grid = bound.grid;
    Partition result;
    if (parts == 1) {
        for (int block = 0; block < std::ssize(grid.blocks); ++block)
            result.pieces.push_back({block, {0, 0, 0}, grid.blocks[block].cells(), 0});
        result.of_cells.resize(zones.cells.size());
        result.of_outer_faces.resize(bound.connectivity.faces.size());
        return result;
    }
    // A hundred clusters to a rank balance well, and METIS splits this many in a fraction of a second.
    const double most_clusters = std::max(150'000.0, 100.0 * parts);
    const int64_t total = zones.first_cells.back(), first_zone_cell = grid.first_cells()[grid.blocks.size()];
    const int rounds =
        static_cast<int>(std::ceil(std::log2(std::max(static_cast<double>(total) / most_clusters, 1.0))));
    Clusters clusters = cluster_cells(zones.cells, total, rounds, ranks);
    clusters.vertices = gather(ranks, std::move(clusters.vertices));
    clusters.edges = gather(ranks, std::move(clusters.edges));
    std::ranges::sort(clusters.vertices, {}, &Clusters::Vertex::name);
    std::vector<int64_t> outer_cells, names;
    for (const int64_t cell : cells_behind_faces(bound)) {
        if (cell >= first_zone_cell) outer_cells.push_back(cell - first_zone_cell);
    }
    const std::vector<int> of_faces = Route(ranks, outer_cells, total).fetch(clusters.of_slab);
    std::vector<int> of_clusters;
    ranks.on_root([&] { of_clusters = split_graph(bound, clusters, of_faces, parts, result); });
    for (const Clusters::Vertex& vertex : clusters.vertices) names.push_back(vertex.name);
    const std::vector<int> table = Route(ranks, names, total).store(of_clusters.data());
    result.of_cells = Route(ranks, clusters.of_cells, total).fetch(table);
    result.pieces = broadcast(ranks, result.pieces);
    return result;
}

}  // namespace gusset
