#include "coupling/part_builder.hpp"

#include "core/bytes.hpp"

namespace gusset {
namespace {

/// How a piece's own index directions lie in its block.
struct Orientation {
    Index3 axis{0, 1, 2};
    std::array<bool, 3> reversed{};

    /// Rows run along a long direction, for the vectors' sake, and with the stream; the result is right-handed.
    Orientation(const Block& block, const Piece& piece, const Vec3& stream) {
        const auto length = [&](int a) { return piece.high[a] - piece.low[a]; };
        const int longest = std::max({0, 1, 2}, [&](int a, int b) { return length(a) < length(b); });
        bool mirrored = block.left_handed();
        if (length(0) < 24 && 2 * length(longest) > 3 * length(0)) {
            std::swap(axis[0], axis[longest]);
            mirrored = !mirrored;
        }
        const Element middle = block.cell({(piece.low[0] + piece.high[0]) / 2, (piece.low[1] + piece.high[1]) / 2,
                                           (piece.low[2] + piece.high[2]) / 2});
        std::array<double, 3> along{};
        int across = 0;
        for (int a = 0; a < block.dimension(); ++a) {
            along[a] = dot(unit(middle.face(2 * axis[a] + 1).centre() - middle.face(2 * axis[a]).centre()), stream);
            reversed[a] = along[a] < -0.3;
            mirrored ^= reversed[a];
            if (std::abs(along[a]) <= std::abs(along[across])) across = a;
        }
        reversed[across] ^= mirrored;
    }

    /// `extent` is 1 for a cell's index and 0 for a node's.
    Index3 in_block(const Piece& piece, const Index3& at, int extent) const {
        Index3 index{};
        for (int a = 0; a < 3; ++a)
            index[axis[a]] = reversed[a] ? piece.high[axis[a]] - extent - at[a] : piece.low[axis[a]] + at[a];
        return index;
    }
    int block_side(int side) const { return 2 * axis[side / 2] + (side % 2 != reversed[side / 2] ? 1 : 0); }
};

/// `places` has each cell's position along the stream [m] and its place in `cells`. Cells in one plane keep their
/// order.
std::vector<int64_t> by_position(const std::vector<int64_t>& cells, std::vector<std::pair<double, size_t>> places) {
    const auto [first, last] = std::ranges::minmax(places);
    for (auto& place : places)
        place.first = std::round(1e6 * (place.first - first.first) / (last.first - first.first + 1e-300));
    std::ranges::sort(places);
    std::vector<int64_t> order;
    for (const auto& place : places) order.push_back(cells[place.second]);
    return order;
}

}  // namespace

PartBuilder::PartBuilder(const BoundGrid& whole, int ranks, const Vec3& stream)
    : whole_(whole),
      partition_(partition_grid(whole, ranks)),
      stream_(stream),
      first_cells_(whole.grid.first_cells()),
      first_outer_(whole.grid.blocks.size()),
      zone_cells_(ranks) {
    const std::vector<OuterFace>& faces = whole.connectivity.faces;
    for (int outer = static_cast<int>(faces.size()) - 1; outer >= 0; --outer) {
        const OuterFace& face = faces[outer];
        (face.owner < first_outer_.size() ? first_outer_[face.owner][face.face]
                                          : zone_outer_[face_key(face.cell, face.face)]) = outer;
    }
    for (int64_t cell = first_cells_[first_outer_.size()]; cell < first_cells_.back(); ++cell) {
        zone_cells_[partition_.rank_of_cell[cell]].push_back(cell);
    }
}

Part PartBuilder::build(int rank) const {
    Part part;
    part.grid.dimension = whole_.grid.dimension;
    part.rotations = whole_.rotations;
    part.total_cells = first_cells_.back();
    part.first_zone_cell = first_cells_[first_outer_.size()];
    for (const Piece& piece : partition_.pieces) {
        if (piece.rank == rank) add_piece(piece, part);
    }
    std::vector<int64_t> order;
    for (auto first = zone_cells_[rank].begin(), end = first; first != zone_cells_[rank].end(); first = end) {
        end = std::lower_bound(first, zone_cells_[rank].end(), *std::ranges::upper_bound(first_cells_, *first));
        std::ranges::copy(in_sweep_order({first, end}), std::back_inserter(order));
    }
    if (!order.empty()) add_zone(order, part);
    return part;
}

void PartBuilder::add_outer_face(int cell, int face, int outer, Part& part) const {
    const std::vector<OuterFace>& faces = whole_.connectivity.faces;
    auto join =
        std::partition_point(whole_.joins.begin(), whole_.joins.end(), [&](const auto& j) { return j.face < outer; });
    for (; join != whole_.joins.end() && join->face == outer; ++join) {
        const OuterFace& donor = faces[join->donor];
        part.links.push_back({static_cast<int>(part.skin.size()), partition_.rank_of_cell[donor.cell],
                              face_key(donor.cell, donor.face), join->rotation, join->weight});
    }
    part.skin.push_back({cell, face, whole_.boundary[outer], outer, face_key(faces[outer].cell, faces[outer].face)});
    if (whole_.periodic.contains(outer)) part.skin.back().periodic = whole_.periodic.at(outer);
}

void PartBuilder::add_cut_face(int cell, int face, int64_t key, int64_t other_key, Part& part) const {
    part.links.push_back(
        {static_cast<int>(part.skin.size()), partition_.rank_of_cell[cell_of(other_key)], other_key, -1, 1.0});
    part.skin.push_back({cell, face, SkinFace::seam, -1, key});
}

void PartBuilder::add_piece(const Piece& piece, Part& part) const {
    const Block& source = whole_.grid.blocks[piece.block];
    const Orientation turn(source, piece, stream_);
    const int dimension = source.dimension(), first = static_cast<int>(part.global_cells.size());
    Block& block = part.grid.blocks.emplace_back();
    for (int a = 0; a < 3; ++a)
        block.nodes[a] = a < dimension ? piece.high[turn.axis[a]] - piece.low[turn.axis[a]] + 1 : 1;
    block.points.reserve(size_t(block.nodes[0]) * block.nodes[1] * block.nodes[2]);
    for_each_index({0, 0, 0}, block.nodes,
                   [&](const Index3& at) { block.points.push_back(source.point(turn.in_block(piece, at, 0))); });
    const auto global = [&](const Index3& index) { return first_cells_[piece.block] + source.cell_number(index); };
    for_each_index({0, 0, 0}, block.cells(),
                   [&](const Index3& at) { part.global_cells.push_back(global(turn.in_block(piece, at, 1))); });

    const Index3 size = source.cells();
    for (int side = 0; side < 2 * dimension; ++side) {
        Index3 low{}, high = block.cells();
        side % 2 ? low[side / 2] = high[side / 2] - 1 : high[side / 2] = 1;
        const int source_side = turn.block_side(side), axis = source_side / 2;
        const int lower = axis == 0 ? 1 : 0, upper = axis == 2 ? 1 : 2;
        for_each_index(low, high, [&](const Index3& at) {
            const int cell = first + static_cast<int>(block.cell_number(at));
            const Index3 index = turn.in_block(piece, at, 1);
            Index3 next = index;
            next[axis] += source_side % 2 ? 1 : -1;
            if (next[axis] >= 0 && next[axis] < size[axis]) {
                add_cut_face(cell, side, face_key(global(index), source_side), face_key(global(next), source_side ^ 1),
                             part);
            } else {
                add_outer_face(cell, side,
                               first_outer_[piece.block][source_side] + index[lower] + size[lower] * index[upper],
                               part);
            }
        });
    }
}

/// A cell's zone, and its number there.
std::pair<size_t, int64_t> PartBuilder::locate(int64_t zone_cell) const {
    const size_t owner =
        std::upper_bound(first_cells_.begin(), first_cells_.end(), zone_cell) - first_cells_.begin() - 1;
    return {owner - first_outer_.size(), zone_cell - first_cells_[owner]};
}

/// The keys of the faces that meet a cell's own within its zone, or -1.
SmallVector<int64_t, 6> PartBuilder::zone_neighbours(int64_t cell) const {
    const auto [zone, number] = locate(cell);
    const std::span<const int64_t> partners = partition_.zone_partners[zone][number];
    SmallVector<int64_t, 6> keys(partners.begin(), partners.end());
    for (int64_t& key : keys) key += key < 0 ? 0 : face_key(cell - number, 0);
    return keys;
}

/// Cuthill-McKee from the most upstream cell of each connected part of a zone, unless the cells lie in rows already, as
/// those of a former block or of a zipped patch do. Those are only turned round if they go against the stream.
/// Polyhedra go by their position along the stream, since a front of neighbours winds round the shell that they make at
/// a seam.
std::vector<int64_t> PartBuilder::in_sweep_order(const std::vector<int64_t>& cells) const {
    std::vector<std::pair<double, size_t>> seeds;
    size_t chained = 0, hexes = 0;
    for (size_t k = 0; k < cells.size(); ++k) {
        const auto [zone, number] = locate(cells[k]);
        const Element element = whole_.grid.zones[zone].cell(number);
        seeds.emplace_back(dot(element.centre(), stream_), k);
        hexes += element.type == CellType::hex || element.type == CellType::quad;
        for (int64_t key : zone_neighbours(cells[k])) chained += cell_of(key) == cells[k] + 1;
    }
    if (whole_.grid.dimension == 3 && !whole_.grid.zones[locate(cells[0]).first].has_only_standard_cells())
        return by_position(cells, seeds);
    if (10 * std::min(hexes, chained) > 8 * cells.size()) {
        double advance = 0;  // from the first half of the cells to the second [m]
        for (size_t k = 0; k < cells.size() / 2; ++k)
            advance += (seeds[cells.size() - 1 - k].first - seeds[k].first) * 2 / static_cast<double>(cells.size());
        const auto [first, last] = std::ranges::minmax(seeds);
        return advance < -0.1 * (last.first - first.first) ? std::vector(cells.rbegin(), cells.rend()) : cells;
    }

    std::sort(seeds.begin(), seeds.end());
    std::vector<bool> taken(cells.size());
    std::vector<int64_t> order;
    const auto take = [&](size_t k) {
        if (!taken[k]) order.push_back(cells[k]);
        taken[k] = true;
    };
    size_t next = 0;
    for (const auto& seed : seeds) {
        for (take(seed.second); next < order.size(); ++next) {
            for (int64_t key : zone_neighbours(order[next])) {
                const auto found = std::lower_bound(cells.begin(), cells.end(), cell_of(key));
                if (key >= 0 && found != cells.end() && *found == cell_of(key)) take(found - cells.begin());
            }
        }
    }
    return order;
}

void PartBuilder::add_zone(const std::vector<int64_t>& cells, Part& part) const {
    Zone& zone = part.grid.zones.emplace_back();
    std::unordered_map<int64_t, int> node_numbers;
    node_numbers.reserve(2 * cells.size());
    for (const int64_t cell : cells) {
        const auto [owner, number] = locate(cell);
        const Zone& source = whole_.grid.zones[owner];
        zone.copy_cell(source, number, [&, owner = owner](int node) {
            const auto [entry, added] =
                node_numbers.try_emplace(static_cast<int64_t>(owner) << 32 | node, zone.points.size());
            if (added) zone.points.push_back(source.points[node]);
            return entry->second;
        });

        const int local = static_cast<int>(part.global_cells.size());
        part.global_cells.push_back(cell);
        const SmallVector<int64_t, 6> neighbours = zone_neighbours(cell);
        for (int face = 0; face < neighbours.size(); ++face) {
            if (neighbours[face] < 0) {
                const auto outer = zone_outer_.find(face_key(cell, face));
                if (outer != zone_outer_.end()) add_outer_face(local, face, outer->second, part);
            } else if (partition_.rank_of_cell[cell_of(neighbours[face])] != partition_.rank_of_cell[cell]) {
                add_cut_face(local, face, face_key(cell, face), neighbours[face], part);
            }
        }
    }
}

Part distribute(const BoundGrid& whole, const Vec3& stream, const Communicator& ranks) {
    std::unique_ptr<PartBuilder> builder;
    ranks.together([&] {
        if (ranks.is_root()) builder = std::make_unique<PartBuilder>(whole, ranks.size(), stream);
    });
    if (!ranks.is_root()) return unpack<Part>(ranks.receive(0));
    for (int rank = 1; rank < ranks.size(); ++rank) ranks.send(rank, pack(builder->build(rank)));
    return builder->build(0);
}

}  // namespace gusset
