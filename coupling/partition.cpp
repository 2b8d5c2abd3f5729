#include "coupling/partition.hpp"

#include "core/error.hpp"

#include <metis.h>

#include <numeric>

namespace gusset {
namespace {

constexpr int zone_cell_cost = 2;  // in structured cells, over a whole implicit step

/// The cost of cutting each face of a cell: 1 on a cube, and more on the broad faces of a thin cell.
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
    std::vector<idx_t> weights;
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
        idx_t options[METIS_NOPTIONS];
        if (METIS_SetDefaultOptions(options) != METIS_OK) throw std::runtime_error("METIS has no default options");
        options[METIS_OPTION_SEED] = 1;
        options[METIS_OPTION_UFACTOR] = parts <= 8 ? 20 : 40;  // thousandths of imbalance
        options[METIS_OPTION_NCUTS] = parts <= 8 && vertices < 50'000 ? 4 : 1;
        const auto method = parts <= 8 ? METIS_PartGraphRecursive : METIS_PartGraphKway;
        const int status = method(&vertices, &constraints, starts.data(), targets.data(), weights.data(), nullptr,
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

}  // namespace

Partition partition_grid(const BoundGrid& whole, int ranks) {
    const Grid& grid = whole.grid;
    const std::vector<int64_t> first = grid.first_cells();
    const int blocks = static_cast<int>(grid.blocks.size());
    const int64_t first_zone_cell = first[blocks], zone_cells = first.back() - first_zone_cell;
    Partition result{{}, std::vector<int>(first.back())};
    for (const Zone& zone : grid.zones) result.zone_partners.push_back(face_partners(zone));
    if (ranks == 1) {
        for (int block = 0; block < blocks; ++block)
            result.pieces.push_back({block, {0, 0, 0}, grid.blocks[block].cells(), 0});
        return result;
    }

    const double share = static_cast<double>(first_zone_cell + zone_cell_cost * zone_cells) / ranks;
    Graph graph;
    std::vector<Lattice> lattices;
    for (const Block& block : grid.blocks) {
        lattices.emplace_back(block, share / 24, ranks <= 8).first_vertex = static_cast<int>(graph.weights.size());
        add_boxes(lattices.back(), graph);
    }
    const int64_t zone_offset = static_cast<int64_t>(graph.weights.size()) - first_zone_cell;
    graph.weights.resize(graph.weights.size() + zone_cells, zone_cell_cost);
    for (size_t z = 0; z < grid.zones.size(); ++z) {
        const int start = static_cast<int>(zone_offset + first[blocks + z]);
        for (int cell = 0; cell < grid.zones[z].cell_count(); ++cell) {
            const SmallVector<int, 6> costs = cut_costs(grid.zones[z].cell(cell));
            for (int face = 0; face < costs.size(); ++face) {
                const int other = static_cast<int>(cell_of(result.zone_partners[z][cell][face]));
                if (other > cell) graph.join(start + cell, start + other, costs[face]);
            }
        }
    }
    const auto vertex_of = [&](int outer) {
        const OuterFace& face = whole.connectivity.faces[outer];
        if (face.owner >= blocks) return static_cast<int>(zone_offset + face.cell);
        const Lattice& lattice = lattices[face.owner];
        return lattice.vertex(lattice.box_of(grid.blocks[face.owner].cell_index(face.cell - first[face.owner])));
    };
    for (const BoundGrid::Join& join : whole.joins) {
        if (join.face < join.donor) graph.join(vertex_of(join.face), vertex_of(join.donor), 1);
    }

    std::vector<idx_t> vertex_ranks = graph.weights.size() >= ranks ? graph.split(ranks) : std::vector<idx_t>();
    std::vector<bool> used(ranks);
    for (idx_t rank : vertex_ranks) used[rank] = true;
    if (std::count(used.begin(), used.end(), false)) {
        refuse(
            "{}: its {} cells cannot be shared among {} ranks. Run on fewer; a rank needs some thousands of cells to "
            "pay for itself.",
            grid.source, first.back(), ranks);
    }
    std::copy(vertex_ranks.end() - zone_cells, vertex_ranks.end(), result.rank_of_cell.begin() + first_zone_cell);
    for (int block = 0; block < blocks; ++block) merge_boxes(block, lattices[block], vertex_ranks, result.pieces);
    for (const Piece& piece : result.pieces) {
        for_each_index(piece.low, piece.high, [&](const Index3& at) {
            result.rank_of_cell[first[piece.block] + grid.blocks[piece.block].cell_number(at)] = piece.rank;
        });
    }
    return result;
}

}  // namespace gusset
