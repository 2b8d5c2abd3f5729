#include "mesh/spread/rind.hpp"

#include "core/route.hpp"
#include "mesh/formats/finish.hpp"

#include <numeric>

namespace gusset {
namespace {

/// A mark on each of this rank's nodes.
using Marks = std::vector<char>;

void add_marks(const Route& route, const Marks& marks, Marks& slab) {
    route.update(slab, marks.data(), [](char& entry, char mark) { entry = entry || mark ? 1 : 0; });
}

Marks nodes_of_outer_faces(const ZoneCells& cells) {
    Marks marks(cells.nodes.size());
    for (int cell = 0; cell < cells.size(); ++cell) {
        for (int face = 0; face < std::ssize(cells.across[cell]); ++face) {
            if (cells.across[cell][face].key >= 0) continue;
            for (const int node : cells.zone.face_nodes(cell, face)) marks[node] = 1;
        }
    }
    return marks;
}

Marks nodes_of_cells(const ZoneCells& cells, const std::vector<bool>& flags, bool wanted) {
    Marks marks(cells.nodes.size());
    for (int cell = 0; cell < cells.size(); ++cell) {
        if (flags[cell] != wanted) continue;
        for (const int node : cells.zone.nodes(cell)) marks[node] = 1;
    }
    return marks;
}

std::vector<int64_t> named_nodes(const Grid& grid) {
    std::vector<int64_t> nodes;
    for (const Zone& zone : grid.zones) {
        for (const FaceSet& set : zone.boundaries) {
            for (const FaceNodes& face : set.faces) {
                for (const int node : face) nodes.push_back(zone.rind->first_node + node);
            }
        }
    }
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
}

/// Gives a zone those of the `rinds` that are its own. `in_core` is for their nodes.
void fill_rind(const ZoneCells& rinds, const Marks& in_core, Zone& zone) {
    Rind& rind = *zone.rind;
    const auto place = [](const std::vector<int64_t>& numbers, int64_t number) {
        return static_cast<int>(std::ranges::lower_bound(numbers, number) - numbers.begin());
    };
    const int first_node = place(rinds.nodes, rind.first_node);
    for (int node = first_node, end = place(rinds.nodes, rind.first_node + rind.node_count); node < end; ++node) {
        zone.points.push_back(rinds.zone.points[node]);
        rind.nodes.push_back(static_cast<int>(rinds.nodes[node] - rind.first_node));
        rind.in_core.push_back(in_core[node] != 0);
    }
    const int end = place(rinds.cells, rind.first_cell + rind.cell_count);
    for (int cell = place(rinds.cells, rind.first_cell); cell < end; ++cell) {
        zone.copy_cell(rinds.zone, cell, [&](int node) { return node - first_node; });
        rind.cells.push_back(static_cast<int>(rinds.cells[cell] - rind.first_cell));
    }
    renumber_boundaries(zone, [&](int node) {
        const auto found = std::ranges::lower_bound(rind.nodes, node);
        return found != rind.nodes.end() && *found == node ? static_cast<int>(found - rind.nodes.begin()) : -1;
    });
}

/// What becomes of the numbers of a zone's core.
struct Renumbering {
    int64_t old_first_cell = 0, old_first_node = 0, first_cell = 0, first_node = 0;
    std::vector<int> removed;

    template <class Archive>
    void members(Archive& archive) {
        archive(old_first_cell, old_first_node, first_cell, first_node, removed);
    }
};

/// The zones keep their order, so the numbers keep theirs.
void renumber(const std::vector<Renumbering>& zones, ZoneCells& core) {
    for (int64_t& cell : core.cells) {
        const Renumbering& zone = *std::prev(std::ranges::upper_bound(zones, cell, {}, &Renumbering::old_first_cell));
        cell -= zone.old_first_cell;
        cell += zone.first_cell - (std::ranges::lower_bound(zone.removed, cell) - zone.removed.begin());
    }
    for (int64_t& node : core.nodes) {
        const Renumbering& zone = *std::prev(std::ranges::upper_bound(zones, node, {}, &Renumbering::old_first_node));
        node += zone.first_node - zone.old_first_node;
    }
}

}  // namespace

Grid with_rinds(const SpreadGrid& spread, int depth, const Communicator& ranks, std::vector<bool>& in_rind) {
    const ZoneCells& cells = spread.cells;
    Grid grid = spread.grid;
    const Rind* last = grid.zones.empty() ? nullptr : &*grid.zones.back().rind;
    const auto total = broadcast<int64_t>(ranks, last ? last->first_node + last->node_count : 0);
    in_rind.assign(cells.size(), false);
    if (total == 0) return grid;

    const Route own(ranks, cells.nodes, total);
    const std::vector<int64_t> named = named_nodes(grid);
    Marks slab = Route(ranks, named, total).store(Marks(named.size(), 1).data());
    for (int layer = 0; layer < depth; ++layer) {
        add_marks(own, layer == 0 ? nodes_of_outer_faces(cells) : nodes_of_cells(cells, in_rind, true), slab);
        const Marks marks = own.fetch(slab);
        for (int cell = 0; cell < cells.size(); ++cell)
            in_rind[cell] = std::ranges::any_of(cells.zone.nodes(cell), [&](int node) { return marks[node] != 0; });
    }
    std::ranges::fill(slab, 0);
    add_marks(own, nodes_of_cells(cells, in_rind, false), slab);

    std::vector<int> groups;
    for (const bool wanted : in_rind) groups.push_back(wanted ? 0 : -1);
    std::vector<ZoneCells> lists = divided(cells, groups, 1);
    lists[0].across = {};
    const ZoneCells rinds = merged(gather(ranks, std::move(lists)));
    const Marks in_core = Route(ranks, rinds.nodes, total).fetch(slab);
    for (Zone& zone : grid.zones) fill_rind(rinds, in_core, zone);
    return grid;
}

std::vector<int64_t> node_numbers(const Zone& zone, int64_t first_node) {
    std::vector<int64_t> numbers;
    int64_t next = first_node + (zone.rind ? zone.rind->node_count : 0);
    for (size_t node = 0; node < zone.points.size(); ++node) {
        const int old = zone.rind && node < zone.rind->nodes.size() ? zone.rind->nodes[node] : -1;
        numbers.push_back(old < 0 ? next++ : first_node + old);
    }
    return numbers;
}

JoinedCells join_cells(const Grid& grid, ZoneCells spread, const std::vector<bool>& in_rind,
                       const Communicator& ranks) {
    JoinedCells result{{}, {0}, {0}};
    std::vector<Renumbering> cores;
    std::vector<ZoneCells> lists(2);
    ZoneCells& held = lists[0];
    for (const Zone& zone : grid.zones) {
        const int64_t first_cell = result.first_cells.back(), first_node = result.first_nodes.back();
        if (const std::optional<Rind>& rind = zone.rind)
            cores.push_back({rind->first_cell, rind->first_node, first_cell, first_node, rind->removed});
        const int first_point = static_cast<int>(held.nodes.size());
        int64_t end = first_node + (zone.rind ? zone.rind->node_count : 0);
        for (const int64_t node : node_numbers(zone, first_node))
            end = std::max(end, held.nodes.emplace_back(node) + 1);
        held.zone.points.insert(held.zone.points.end(), zone.points.begin(), zone.points.end());
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
            held.zone.copy_cell(zone, cell, [&](int node) { return first_point + node; });
            held.cells.push_back(first_cell + zone.whole_number(cell));
        }
        result.first_cells.push_back(first_cell + zone.whole_cell_count());
        result.first_nodes.push_back(end);
    }
    std::vector<int> groups;
    for (const bool dropped : in_rind) groups.push_back(dropped ? -1 : 0);
    spread.across = {};
    lists[1] = std::move(divided(std::exchange(spread, {}), groups, 1)[0]);
    renumber(broadcast(ranks, cores), lists[1]);
    return {merged(std::move(lists)), broadcast(ranks, result.first_cells), broadcast(ranks, result.first_nodes)};
}

}  // namespace gusset
