#include "mesh/formats/cgns/spread_reader.hpp"

#include "core/error.hpp"
#include "mesh/formats/cgns/elements.hpp"
#include "mesh/formats/cgns/hdf5.hpp"
#include "mesh/formats/cgns/polyhedra.hpp"
#include "mesh/formats/cgns/reader.hpp"
#include "mesh/formats/cgns/shares.hpp"
#include "mesh/formats/finish.hpp"

#include <filesystem>
#include <numeric>

namespace gusset {
namespace {

/// What the root keeps of an unstructured zone until its faces can be named.
struct OpenZone {
    std::vector<CgnsSection> sections;
    std::vector<CgnsBoundary> boundaries;
    std::vector<CgnsFace> faces;
    std::vector<FaceNodes> outer;
};

Block stored_block(const std::string& path, const CgnsNode& node, int dimension) {
    Block block{node.full_name(node.name()), cgns_node_counts(node, dimension)};
    block.stored = {path, node.path()};
    for (const int count : block.nodes) {
        std::vector<int>& lines = block.stored.lines.emplace_back(count);
        std::iota(lines.begin(), lines.end(), 0);
    }
    read_cgns_regions(node, block);
    return block;
}

/// Each rank gets an even part of the cells, and of the faces.
std::vector<std::vector<CgnsShare>> share_out(const CgnsPlan& plan, const std::vector<CgnsShare>& shares, int ranks) {
    std::vector<std::vector<CgnsShare>> by_rank(ranks);
    for (const CgnsShare& share : shares) {
        const int rank = share.cells > 0
                             ? Slabs{plan.cells, ranks}.owner(share.first_cell + share.cells / 2)
                             : Slabs{plan.faces, ranks}.owner(plan.zones[share.zone].face_of(share.stretch.first));
        by_rank[rank].push_back(share);
    }
    return by_rank;
}

/// For each section of each zone in turn: how many of its faces lie between two cells.
std::vector<double> count_inner_faces(const CgnsPlan& plan, const CgnsFaceTable& table, const Communicator& ranks) {
    const int64_t first = Slabs{plan.faces, ranks.size()}.first(ranks.rank());
    const auto place = [&](int64_t face) {
        return table.uses.begin() + std::clamp<int64_t>(face - first, 0, std::ssize(table.uses));
    };
    std::vector<double> counts;
    for (const CgnsZonePlan& zone : plan.zones) {
        for (const CgnsZonePlan::Section& section : zone.sections) {
            const int64_t end = section.first_face < 0 ? -1 : section.first_face + section.count;
            counts.push_back(static_cast<double>(std::count(place(section.first_face), place(end), 2)));
        }
    }
    ranks.sum(counts);
    return counts;
}

/// The numbers of the faces of a zone of polyhedra that a boundary lists or a section names, with that section or -1.
std::map<int64_t, int> named_faces(const CgnsZonePlan& plan, const OpenZone& zone, std::span<const double> inner) {
    std::map<int64_t, int> named;
    for (int number = 0; number < std::ssize(plan.sections); ++number) {
        const CgnsZonePlan::Section& section = plan.sections[number];
        if (section.first_face < 0) continue;
        const auto add = [&](int64_t low, int64_t high, int namer) {
            for (low = std::max(low, section.first); low <= std::min(high, section.first + section.count - 1); ++low)
                named.emplace(low, namer);
        };
        if (!is_inner_section(static_cast<int64_t>(inner[number]), plan.cell_count))
            add(section.first, section.first + section.count, number);
        for (const CgnsBoundary& boundary : zone.boundaries) {
            if (boundary.location != "Vertex")
                boundary.for_each_run([&](int64_t low, int64_t high) { add(low, high, -1); });
        }
    }
    return named;
}

/// Brings the named faces of the zones of polyhedra to the root.
void fetch_named_faces(const CgnsPlan& plan, const CgnsFaceTable& table, const Communicator& ranks,
                       std::vector<OpenZone>& zones) {
    if (plan.faces == 0) return;
    const std::vector<double> inner = count_inner_faces(plan, table, ranks);
    std::vector<int64_t> numbers;
    std::vector<CgnsFace*> wanted;
    ranks.on_root([&] {
        size_t first_section = 0;
        for (size_t number = 0; number < zones.size(); ++number) {
            const CgnsZonePlan& own = plan.zones[number];
            const std::map<int64_t, int> named =
                named_faces(own, zones[number], std::span(inner).subspan(first_section));
            first_section += own.sections.size();
            zones[number].faces.reserve(named.size());
            for (const auto& [element, section] : named) {
                numbers.push_back(own.face_of(element));
                wanted.push_back(&zones[number].faces.emplace_back(CgnsFace{element, section}));
            }
        }
    });
    std::vector<FaceNodes> faces = Route(ranks, numbers, plan.faces).fetch(table.nodes);
    for (size_t k = 0; k < faces.size(); ++k) wanted[k]->nodes = std::move(faces[k]);
    // A mixed section has cells among its faces.
    for (OpenZone& zone : zones) std::erase_if(zone.faces, [](const CgnsFace& face) { return face.nodes.empty(); });
}

void gather_outer_faces(const CgnsPlan& plan, const ZoneCells& cells, const Communicator& ranks,
                        std::vector<OpenZone>& zones) {
    std::vector<FaceNodes> outer;
    for (int cell = 0; cell < cells.size(); ++cell) {
        for (int face = 0; face < std::ssize(cells.across[cell]); ++face) {
            if (cells.across[cell][face].key >= 0) continue;
            for (int& node : outer.emplace_back(cells.zone.face_nodes(cell, face)))
                node = static_cast<int>(cells.nodes[node]);
        }
    }
    for (FaceNodes& face : gather(ranks, std::move(outer))) {
        const auto zone = std::prev(std::ranges::upper_bound(plan.zones, face[0], {}, &CgnsZonePlan::first_node));
        for (int& node : face) node -= static_cast<int>(zone->first_node);
        zones[zone - plan.zones.begin()].outer.push_back(std::move(face));
    }
}

/// On the root: the blocks, and the zones without their cells.
std::vector<CgnsShare> outline(const CgnsFile& file, int ranks, Grid& grid, CgnsPlan& plan,
                               std::vector<OpenZone>& zones) {
    const std::vector<CgnsNode> nodes = file.zones();
    if (!nodes.empty() && is_compressed(grid.source, nodes[0].path() + "/GridCoordinates/CoordinateX"))
        refuse("it is compressed");
    int64_t cells = 0;
    for (const CgnsNode& node : nodes) cells += is_structured(node) ? 0 : node.integers(2)[1];
    const int64_t most = std::clamp<int64_t>(cells / (int64_t{32} * ranks), 16, 1 << 16);
    std::vector<CgnsShare> shares;
    for (const CgnsNode& node : nodes) {
        if (is_structured(node)) {
            grid.blocks.push_back(stored_block(grid.source, node, grid.dimension));
            continue;
        }
        cgns_node_counts(node, grid.dimension);
        OpenZone& zone = zones.emplace_back(OpenZone{cgns_sections(node, file.version()), read_cgns_boundaries(node)});
        plan_zone(node, zone.sections, grid.dimension, most, plan, shares, zone.faces);
        const CgnsZonePlan& own = plan.zones.back();
        if (own.cell_count == 0) refuse("it has a zone without cells");
        grid.zones.push_back({.name = node.full_name(node.name()),
                              .rind = Rind{own.cell_count, own.node_count, own.first_cell, own.first_node}});
    }
    return shares;
}

}  // namespace

SpreadGrid read_spread_cgns(const std::string& path, const Communicator& ranks) {
    SpreadGrid spread{.grid = {path}, .is_spread = true};
    Grid& grid = spread.grid;
    std::optional<CgnsFile> file;
    ranks.together([&] {
        if (std::error_code ignored; !std::filesystem::exists(path, ignored)) refuse("not every rank can see it");
        grid.dimension = cgns_dimension(file.emplace(path, CgnsFile::Mode::read).base());
        spread.file = kept_open(path);
    });
    CgnsPlan plan;
    std::vector<OpenZone> zones;
    std::vector<std::vector<CgnsShare>> shares(ranks.size());
    ranks.on_root([&] { shares = share_out(plan, outline(*file, ranks.size(), grid, plan, zones), ranks.size()); });
    plan = broadcast(ranks, plan);
    {
        CgnsFaceTable table;
        spread.cells = read_shares(*file, grid.dimension, plan, exchange(ranks, std::move(shares))[0], ranks, table);
        fetch_named_faces(plan, table, ranks, zones);
    }
    finish(spread, ranks);
    link_faces(spread.cells, ranks);
    if (ranks.any(std::ranges::any_of(zones, has_vertex_boundaries, &OpenZone::boundaries)))
        gather_outer_faces(plan, spread.cells, ranks, zones);
    ranks.on_root([&] {
        for (size_t number = 0; number < zones.size(); ++number) {
            const OpenZone& zone = zones[number];
            name_cgns_faces(zone.boundaries, zone.sections, zone.faces, zone.outer, grid.zones[number]);
            check_node_numbers(grid, grid.zones[number]);
        }
        const std::string plane = grid.declared.plane;
        declare_cgns_grid(*file, grid);
        grid.declared.plane = plane;
    });
    return spread;
}

}  // namespace gusset
