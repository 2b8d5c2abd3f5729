#include "gridtools/patch/sew.hpp"

#include "gridtools/patch/trim.hpp"
#include "gridtools/patch/zones.hpp"

#include <map>

namespace gusset {
namespace {

/// For each block and zone, a mark on each cell. Empty where there are none.
using Marks = std::vector<std::vector<bool>>;

void mark(const Site& site, Marks& marks, int64_t cell) {
    const int owner = site.index.owner_of(cell);
    marks[owner].resize(site.index.first_cell(owner + 1) - site.index.first_cell(owner));
    marks[owner][cell - site.index.first_cell(owner)] = true;
}

/// Marks the cells that go into the patch unchanged: `layers` behind the seam, and one around the new cells, so that
/// the blocks meet hexahedra. A shallow block is spared.
void mark_buffer(const Site& site, const Replacement& replacement, int layers, Marks& cut) {
    for (int number : replacement.seam) {
        const OuterFace& face = site.faces[number];
        if (!site.cells.in_block(face)) continue;
        const int depth = std::min(layers, site.grid.blocks[face.owner].cells()[face.face / 2] / 3);
        for (int layer = 0; layer < depth; ++layer)
            mark(site, cut, site.cell_number(face.owner, site.cell_behind(face, layer)));
    }
    for (int64_t cell : replacement.removed) {
        const int owner = site.index.owner_of(cell);
        if (layers < 2 || owner >= std::ssize(site.grid.blocks)) continue;
        const Block& block = site.grid.blocks[owner];
        const Index3 at = block.cell_index(cell - site.index.first_cell(owner));
        Index3 low, high;
        for (int axis = 0; axis < 3; ++axis) {
            const int reach = block.cells()[axis] >= 6;
            low[axis] = std::max(at[axis] - reach, 0);
            high[axis] = std::min(at[axis] + reach + 1, block.cells()[axis]);
        }
        for_each_index(low, high, [&](const Index3& near) { cut[owner][block.cell_number(near)] = true; });
    }
}

void copy_cell(const Site& site, int owner, const Index3& at, Replacement& into) {
    const Element cell = site.grid.blocks[owner].cell(at);
    const Shape& shape = shape_of(cell.type);
    std::array<int, 8> nodes{}, turned{};
    for (int k = 0; k < shape.corners; ++k) nodes[k] = into.node(cell.corner[k]);
    for (int k = 0; k < shape.corners; ++k) turned[k] = nodes[site.left_handed[owner] ? mirror_order(cell.type)[k] : k];
    into.zone.add_cell(cell.type, turned);
    for (int side = 0; side < shape.faces; ++side) {
        const int name = site.name_to_keep(site.index.find(owner, at, side));
        Corners corners{-1, -1, -1, -1};
        for (int k = 0; k < shape.face_size[side]; ++k) corners[k] = nodes[shape.face[side][k]];
        if (name >= 0) into.name_face(into.zone.cell_count() - 1, corners, name);
    }
}

/// Moves the cells of `part` into `whole`, with one node at each position.
void append(Replacement& part, Replacement& whole) {
    part.numbers = {};
    std::vector<int> nodes(part.zone.points.size(), -1);
    for (const auto& [face, name] : part.named)
        whole.named.emplace_back(face_key(whole.zone.cell_count(), 0) + face, name);
    for (int64_t cell = 0; cell < part.zone.cell_count(); ++cell) {
        whole.zone.copy_cell(part.zone, cell, [&](int old) {
            if (nodes[old] < 0) nodes[old] = whole.node(part.zone.points[old]);
            return nodes[old];
        });
    }
    part.zone = {};
}

/// `kept` has those of the zone's cells that are not `cut`.
Rind trim_rind(const Zone& zone, const std::vector<bool>& cut, const Zone& kept) {
    const Rind& old = *zone.rind;
    Rind rind{old.cell_count, old.node_count, old.first_cell, old.first_node, {}, {}, {}, old.removed};
    rind.nodes.resize(kept.points.size());
    rind.in_core.resize(kept.points.size());
    auto corner = kept.corners.begin();
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        (cut[cell] ? rind.removed : rind.cells).push_back(old.cells[cell]);
        for (const int node : zone.nodes(cell)) {
            if (cut[cell] && old.touches_core(node)) throw ThinRind();
            if (cut[cell]) continue;
            rind.nodes[*corner] = node < std::ssize(old.nodes) ? old.nodes[node] : -1;
            rind.in_core[*corner++] = old.touches_core(node);
        }
    }
    std::ranges::sort(rind.removed);
    return rind;
}

Zone trim_zone(const Site& site, int owner, const std::vector<bool>& cut) {
    const Zone& zone = site.grid.zones[owner - site.grid.blocks.size()];
    std::vector<int64_t> kept;
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        if (!cut[cell]) kept.push_back(cell);
    }
    NamedFaces named;
    for (const OuterFace& face : site.faces) {
        if (face.owner == owner && site.names[face.name] != zone.name + ".boundary")
            named.emplace_back(face_key(site.cells.local(face), face.face), face.name);
    }
    Zone result = extract_cells(zone, kept, named, site.names);
    result.name = zone.name;
    if (zone.rind) result.rind = trim_rind(zone, cut, result);
    return result;
}

std::string free_zone_name(const Grid& grid, const PatchReport& report) {
    for (size_t number = report.patches.size() + 1;; ++number) {
        const std::string name = "patch" + std::to_string(number);
        const auto has_it = [&](const auto& part) { return part.name == name; };
        if (std::none_of(grid.zones.begin(), grid.zones.end(), has_it) &&
            std::none_of(grid.blocks.begin(), grid.blocks.end(), has_it))
            return name;
    }
}

/// How many cells are cut behind a block's face. A long column that is cut from end to end runs along another seam,
/// and does not count.
int layers_cut(const Site& site, const Marks& cut, const OuterFace& face) {
    if (!site.cells.in_block(face) || cut[face.owner].empty()) return 0;
    const Block& block = site.grid.blocks[face.owner];
    for (int depth = 0; depth < block.cells()[face.face / 2]; ++depth) {
        if (!cut[face.owner][block.cell_number(site.cell_behind(face, depth))]) return depth;
    }
    return block.cells()[face.face / 2] <= 4 ? block.cells()[face.face / 2] : 0;
}

/// Tells of each connected piece of `whole`, by its number in `pieces`, what it took the place of.
std::map<int, PatchReport::Patch> describe_pieces(const Site& site, const std::vector<Replacement>& replacements,
                                                  const Marks& cut, const Replacement& whole, Groups& pieces) {
    std::map<int, PatchReport::Patch> patches;
    const auto patch_at = [&](std::span<const Vec3> corners) -> PatchReport::Patch* {
        for (const Vec3& corner : corners) {
            const auto node = whole.numbers.find(corner);
            if (node != whole.numbers.end()) return &patches[pieces.find(node->second)];
        }
        return nullptr;
    };
    for (const Replacement& replacement : replacements) {
        // A side that is not cut may have no node left in the patch: its faces go with the ones before them.
        PatchReport::Patch* patch = nullptr;
        std::vector<int> seam = replacement.seam;
        std::stable_partition(seam.begin(), seam.end(),
                              [&](int face) { return patch_at(site.faces[face].polygon.corner); });
        for (int number : seam) {
            const OuterFace& face = site.faces[number];
            if (PatchReport::Patch* own = patch_at(face.polygon.corner)) patch = own;
            if (!patch) continue;
            patch->layers = std::max(patch->layers, layers_cut(site, cut, face));
            if (std::find(patch->sides.begin(), patch->sides.end(), site.names[face.name]) == patch->sides.end())
                patch->sides.push_back(site.names[face.name]);
        }
    }
    std::map<PatchReport::Patch*, Replacement> replaced;
    for (int owner = 0; owner < std::ssize(cut); ++owner) {
        for (int64_t cell = 0; cell < std::ssize(cut[owner]); ++cell) {
            if (!cut[owner][cell]) continue;
            const Element element = site.cell(site.index.first_cell(owner) + cell);
            PatchReport::Patch* patch = patch_at(element.corner);
            if (patch) ++patch->cells_removed;
            if (patch && !whole.zone.has_only_standard_cells()) replaced[patch].add_copy(element);
        }
    }
    for (const auto& [patch, old] : replaced) patch->replaced_skewness = measure_quality(old.zone).skewness.worst;
    return patches;
}

void add_zones(const Site& site, const std::vector<Replacement>& replacements, const Marks& cut, Replacement& whole,
               Grid& grid, PatchReport& report) {
    Zone& zone = whole.zone;
    Groups pieces(zone.points.size());
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        for (int64_t at = zone.starts[cell] + 1; at < zone.starts[cell + 1]; ++at)
            pieces.join(zone.corners[at - 1], zone.corners[at]);
    }
    std::map<int, std::vector<int64_t>> cells;
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell)
        cells[pieces.find(zone.corners[zone.starts[cell]])].push_back(cell);
    std::map<int, PatchReport::Patch> patches = describe_pieces(site, replacements, cut, whole, pieces);
    whole.numbers = {};
    part_thin_walls(zone, whole.named);
    for (auto& [piece, members] : cells) {
        std::stable_sort(members.begin(), members.end(),
                         [&](int64_t a, int64_t b) { return zone.types[a] > zone.types[b]; });
        PatchReport::Patch& patch = patches[piece];
        patch.zone = free_zone_name(grid, report);
        patch.method = replacements.front().method;
        grid.zones.push_back(extract_cells(zone, members, whole.named, site.names));
        grid.zones.back().name = patch.zone;
        report.patches.push_back(std::move(patch));
    }
}

}  // namespace

Grid sew(const Site& site, std::vector<Replacement> replacements, int layers, PatchReport& report) {
    const Grid& old = site.grid;
    Marks removed(old.blocks.size() + old.zones.size());
    for (const Replacement& replacement : replacements) {
        for (int64_t cell : replacement.removed) mark(site, removed, cell);
    }
    Marks cut = removed;
    Replacement whole;
    for (Replacement& replacement : replacements) {
        mark_buffer(site, replacement, layers, cut);
        append(replacement, whole);
        report.ledges += replacement.ledges;
    }
    Grid grid{old.source, old.dimension};
    grid.declared.wedge = old.declared.wedge;
    for (int owner = 0; owner < std::ssize(old.blocks); ++owner) {
        const Block& block = old.blocks[owner];
        if (cut[owner].empty()) {
            grid.blocks.push_back(block);
            continue;
        }
        for (Block& part : trim_block(block, cut[owner])) grid.blocks.push_back(std::move(part));
        removed[owner].resize(block.cell_count());
        for (int64_t cell = 0; cell < block.cell_count(); ++cell) {
            if (cut[owner][cell] && !removed[owner][cell]) copy_cell(site, owner, block.cell_index(cell), whole);
        }
    }
    for (int owner = static_cast<int>(old.blocks.size()); owner < std::ssize(cut); ++owner) {
        grid.zones.push_back(cut[owner].empty() ? old.zones[owner - old.blocks.size()]
                                                : trim_zone(site, owner, cut[owner]));
        if (grid.zones.back().cell_count() == 0) grid.zones.pop_back();
    }
    add_zones(site, replacements, cut, whole, grid, report);
    return grid;
}

}  // namespace gusset
