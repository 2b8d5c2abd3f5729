#include "coupling/distribute.hpp"

#include "core/route.hpp"

namespace gusset {
namespace {

void note_ranks_across(ZoneCells& cells, const std::vector<int>& parts, int64_t total, const Communicator& ranks) {
    std::vector<int64_t> far_cells;
    std::vector<ZoneCells::Across*> far_faces;
    for (int cell = 0; cell < cells.size(); ++cell) {
        for (ZoneCells::Across& other : cells.across[cell]) {
            if (other.key < 0) continue;
            if (const int place = cells.find(cell_of(other.key), cell); place >= 0) {
                other.rank = parts[place];
            } else {
                far_cells.push_back(cell_of(other.key));
                far_faces.push_back(&other);
            }
        }
    }
    const std::vector<int> table = Route(ranks, cells.cells, total).store(parts.data());
    const std::vector<int> found = Route(ranks, far_cells, total).fetch(table);
    for (size_t k = 0; k < found.size(); ++k) far_faces[k]->rank = found[k];
}

}  // namespace

Distribution::Distribution(const BoundGrid& bound, JoinedCells& zones, int parts, const Communicator& ranks)
    : bound_(bound), first_cells_(bound.grid.first_cells()), faces_(ranks.is_root() ? parts : 0), pieces_(faces_) {
    ZoneCells& cells = zones.cells;
    cells = compacted(std::move(cells), ranks);
    link_faces(cells, ranks);
    partition_ = partition_grid(bound, zones, parts, ranks);
    if (parts > 1) note_ranks_across(cells, partition_.of_cells, zones.first_cells.back(), ranks);

    outline_ = {broadcast(ranks, bound.grid.dimension),
                broadcast(ranks, first_cells_[bound.grid.blocks.size()]),
                zones.first_cells,
                std::vector<double>(zones.first_cells.size()),
                broadcast(ranks, bound.rotations),
                partition_.pieces};
    for (int cell = 0; cell < cells.size(); ++cell) {
        if (is_standard(cells.zone.types[cell])) continue;
        outline_.has_polyhedra[std::ranges::upper_bound(zones.first_cells, cells.cells[cell]) -
                               zones.first_cells.begin() - 1] = 1;
    }
    ranks.max(outline_.has_polyhedra);
    ranks.on_root([&] {
        keys_ = cells_behind_faces(bound);
        for (int face = 0; face < std::ssize(keys_); ++face) {
            keys_[face] = face_key(keys_[face], bound.connectivity.faces[face].face);
            faces_[partition_.of_outer_faces[face]].push_back(face);
        }
        for (int piece = 0; piece < std::ssize(outline_.pieces); ++piece)
            pieces_[outline_.pieces[piece].rank].push_back(piece);
        for (const Block& block : bound.grid.blocks) left_handed_.push_back(block.left_handed());
    });
}

Allotment Distribution::allot(int part) const {
    Allotment allotment{part};
    for (const int number : pieces_[part]) {
        const auto& [block, low, high, rank] = outline_.pieces[number];
        const Block& whole = bound_.grid.blocks[block];
        allotment.windows.push_back(
            {block, low, left_handed_[block], first_cells_[block], whole.cells(), window_of(whole, low, high)});
    }
    std::vector<int> faces = faces_[part];
    std::ranges::sort(faces, {}, [&](int face) { return keys_[face]; });
    for (const int face : faces) {
        for (auto join = std::ranges::lower_bound(bound_.joins, face, {}, &BoundGrid::Join::face);
             join != bound_.joins.end() && join->face == face; ++join) {
            allotment.links.push_back({static_cast<int>(allotment.faces.size()), partition_.of_outer_faces[join->donor],
                                       keys_[join->donor], join->rotation, join->weight});
        }
        const auto periodic = bound_.periodic.find(face);
        allotment.faces.push_back({0, 0, bound_.boundary[face], face, keys_[face],
                                   periodic == bound_.periodic.end() ? -1 : periodic->second});
    }
    return allotment;
}

Part distribute(const BoundGrid& bound, JoinedCells& zones, const Vec3& stream, const Communicator& ranks) {
    const Distribution distribution(bound, zones, ranks.size(), ranks);
    zones.cells = migrate(std::move(zones.cells), distribution.of_cells(), ranks);
    auto allotment = deal<Allotment>(ranks, [&](int rank) { return distribution.allot(rank); });
    Part part;
    ranks.together([&] { part = build_part(distribution.outline(), std::move(allotment), zones.cells, stream); });
    zones.cells.across = {};
    return part;
}

Part distribute(const BoundGrid& bound, const Vec3& stream, const Communicator& ranks) {
    JoinedCells zones = join_cells(bound.grid, {}, {}, ranks);
    return distribute(bound, zones, stream, ranks);
}

}  // namespace gusset
