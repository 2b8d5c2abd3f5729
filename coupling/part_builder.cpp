#include "coupling/part_builder.hpp"

namespace gusset {
namespace {

/// How a piece's own index directions lie in its window on the block.
struct Orientation {
    Index3 size, axis{0, 1, 2};
    std::array<bool, 3> reversed{};

    /// Rows run along a long direction, for the vectors' sake, and with the stream; the result is right-handed.
    Orientation(const BlockWindow& window, const Vec3& stream) : size(window.block.cells()) {
        const Block& block = window.block;
        const auto length = [&](int a) { return size[a]; };
        const int longest = std::max({0, 1, 2}, [&](int a, int b) { return length(a) < length(b); });
        bool mirrored = window.left_handed;
        if (length(0) < 24 && 2 * length(longest) > 3 * length(0)) {
            std::swap(axis[0], axis[longest]);
            mirrored = !mirrored;
        }
        const Element middle = block.cell({size[0] / 2, size[1] / 2, size[2] / 2});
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
    Index3 in_window(const Index3& at, int extent) const {
        Index3 index{};
        for (int a = 0; a < 3; ++a) index[axis[a]] = reversed[a] ? size[axis[a]] - extent - at[a] : at[a];
        return index;
    }
    int block_side(int side) const { return 2 * axis[side / 2] + (side % 2 != reversed[side / 2] ? 1 : 0); }
};

/// `places` has each cell's position along the stream [m], and the cell. Cells in one plane keep their order.
std::vector<int> by_position(std::vector<std::pair<double, int>> places) {
    const auto [first, last] = std::ranges::minmax(places);
    for (auto& place : places)
        place.first = std::round(1e6 * (place.first - first.first) / (last.first - first.first + 1e-300));
    std::ranges::sort(places);
    std::vector<int> order;
    for (const auto& place : places) order.push_back(place.second);
    return order;
}

class PartBuilder {
public:
    PartBuilder(const Outline& outline, Allotment allotment, const ZoneCells& cells, const Vec3& stream)
        : outline_(outline), allotment_(std::move(allotment)), cells_(cells), stream_(stream) {}

    Part build();

private:
    void add_piece(BlockWindow window);
    void add_zone(const std::vector<int>& order);
    void add_outer_face(int cell, int face, int64_t key);
    void add_cut_face(int cell, int face, int64_t key, int other_rank, int64_t other_key);
    std::vector<int> in_sweep_order(int first, int end, bool polyhedra) const;

    const Outline& outline_;
    Allotment allotment_;
    const ZoneCells& cells_;
    Vec3 stream_;
    Part part_;
};

Part PartBuilder::build() {
    part_.grid.dimension = outline_.dimension;
    part_.rotations = outline_.rotations;
    part_.first_zone_cell = outline_.first_zone_cell;
    part_.total_cells = outline_.first_zone_cell + outline_.first_cells.back();
    for (BlockWindow& window : allotment_.windows) add_piece(std::move(window));
    const std::vector<int64_t>& cells = cells_.cells;
    std::vector<int> order;
    for (int first = 0, end = 0; first < cells_.size(); first = end) {
        const auto next = std::ranges::upper_bound(outline_.first_cells, cells[first]);
        end = static_cast<int>(std::ranges::lower_bound(cells, *next) - cells.begin());
        const bool polyhedra =
            outline_.dimension == 3 && outline_.has_polyhedra[next - outline_.first_cells.begin() - 1] > 0;
        std::ranges::copy(in_sweep_order(first, end, polyhedra), std::back_inserter(order));
    }
    if (!order.empty()) add_zone(order);
    return std::move(part_);
}

/// A collapsed face of a zone may be none.
void PartBuilder::add_outer_face(int cell, int face, int64_t key) {
    const auto found = std::ranges::lower_bound(allotment_.faces, key, {}, &SkinFace::key);
    if (found == allotment_.faces.end() || found->key != key) return;
    const auto number = found - allotment_.faces.begin();
    for (auto link = std::ranges::lower_bound(allotment_.links, number, {}, &SeamLink::face);
         link != allotment_.links.end() && link->face == number; ++link)
        part_.links.emplace_back(*link).face = static_cast<int>(part_.skin.size());
    part_.skin.push_back({cell, face, found->boundary, found->number, key, found->periodic});
}

void PartBuilder::add_cut_face(int cell, int face, int64_t key, int other_rank, int64_t other_key) {
    part_.links.push_back({static_cast<int>(part_.skin.size()), other_rank, other_key, -1, 1.0});
    part_.skin.push_back({cell, face, SkinFace::seam, -1, key});
}

void PartBuilder::add_piece(BlockWindow window) {
    load_points(window.block);
    const Orientation turn(window, stream_);
    const int dimension = outline_.dimension, first = static_cast<int>(part_.global_cells.size());
    Block& block = part_.grid.blocks.emplace_back();
    for (int a = 0; a < 3; ++a) block.nodes[a] = window.block.nodes[turn.axis[a]];
    block.points.reserve(window.block.points.size());
    for_each_index({0, 0, 0}, block.nodes,
                   [&](const Index3& at) { block.points.push_back(window.block.point(turn.in_window(at, 0))); });
    const auto in_block = [&](const Index3& at) {
        const Index3 index = turn.in_window(at, 1);
        return Index3{window.low[0] + index[0], window.low[1] + index[1], window.low[2] + index[2]};
    };
    for_each_index({0, 0, 0}, block.cells(),
                   [&](const Index3& at) { part_.global_cells.push_back(window.cell_number(in_block(at))); });

    std::vector<Piece> around;
    std::ranges::copy_if(outline_.pieces, std::back_inserter(around), [&](const Piece& piece) {
        const auto meets = [&](int a) {
            return piece.high[a] >= window.low[a] && piece.low[a] <= window.low[a] + turn.size[a];
        };
        return piece.block == window.number && meets(0) && meets(1) && meets(2);
    });
    for (int side = 0; side < 2 * dimension; ++side) {
        Index3 low{}, high = block.cells();
        side % 2 ? low[side / 2] = high[side / 2] - 1 : high[side / 2] = 1;
        const int source_side = turn.block_side(side), axis = source_side / 2;
        for_each_index(low, high, [&](const Index3& at) {
            const int cell = first + static_cast<int>(block.cell_number(at));
            Index3 next = in_block(at);
            const int64_t key = face_key(window.cell_number(next), source_side);
            next[axis] += source_side % 2 ? 1 : -1;
            if (next[axis] < 0 || next[axis] == window.block_cells[axis]) return add_outer_face(cell, side, key);
            const auto other = std::ranges::find_if(around, [&](const Piece& piece) {
                const auto holds = [&](int a) { return piece.low[a] <= next[a] && next[a] < piece.high[a]; };
                return holds(0) && holds(1) && holds(2);
            });
            add_cut_face(cell, side, key, other->rank, face_key(window.cell_number(next), source_side ^ 1));
        });
    }
}

/// Cuthill-McKee from the most upstream cell of each connected part of a zone, unless the cells lie in rows already, as
/// those of a former block or of a zipped patch do. Those are only turned round if they go against the stream.
/// Polyhedra go by their position along the stream, since a front of neighbours winds round the shell that they make at
/// a seam.
std::vector<int> PartBuilder::in_sweep_order(int first, int end, bool polyhedra) const {
    const int count = end - first;
    std::vector<std::pair<double, int>> seeds;
    std::vector<int> order;
    int64_t chained = 0, hexes = 0;
    for (int cell = first; cell < end; ++cell) {
        const Element element = cells_.zone.cell(cell);
        seeds.emplace_back(dot(element.centre(), stream_), cell);
        hexes += element.type == CellType::hex || element.type == CellType::quad;
        for (const ZoneCells::Across& other : cells_.across[cell])
            chained += cell_of(other.key) == cells_.cells[cell] + 1;
    }
    if (polyhedra) return by_position(std::move(seeds));
    if (10 * std::min(hexes, chained) > 8 * int64_t{count}) {
        double advance = 0;  // from the first half of the cells to the second [m]
        for (int k = 0; k < count / 2; ++k) advance += (seeds[count - 1 - k].first - seeds[k].first) * 2 / count;
        const auto [least, most] = std::ranges::minmax(seeds);
        for (int k = 0; k < count; ++k)
            order.push_back(advance < -0.1 * (most.first - least.first) ? end - 1 - k : first + k);
        return order;
    }

    std::sort(seeds.begin(), seeds.end());
    std::vector<bool> taken(count);
    const auto take = [&](int cell) {
        if (!taken[cell - first]) order.push_back(cell);
        taken[cell - first] = true;
    };
    size_t next = 0;
    for (const auto& seed : seeds) {
        for (take(seed.second); next < order.size(); ++next) {
            for (const ZoneCells::Across& other : cells_.across[order[next]]) {
                if (other.key >= 0 && other.rank == allotment_.rank) take(cells_.find(cell_of(other.key), order[next]));
            }
        }
    }
    return order;
}

void PartBuilder::add_zone(const std::vector<int>& order) {
    Zone& zone = part_.grid.zones.emplace_back();
    std::vector<int> numbers(cells_.nodes.size(), -1);
    zone.points.reserve(numbers.size());
    zone.corners.reserve(cells_.zone.corners.size());
    zone.starts.reserve(order.size() + 1);
    part_.global_cells.reserve(part_.global_cells.size() + order.size());
    const int64_t shift = face_key(part_.first_zone_cell, 0);
    for (const int cell : order) {
        zone.copy_cell(cells_.zone, cell, [&](int node) {
            if (numbers[node] < 0) {
                numbers[node] = static_cast<int>(zone.points.size());
                zone.points.push_back(cells_.zone.points[node]);
            }
            return numbers[node];
        });
        const int local = static_cast<int>(part_.global_cells.size());
        const int64_t number = part_.global_cells.emplace_back(part_.first_zone_cell + cells_.cells[cell]);
        for (int face = 0; face < std::ssize(cells_.across[cell]); ++face) {
            const auto [key, rank] = cells_.across[cell][face];
            if (key < 0) add_outer_face(local, face, face_key(number, face));
            if (key >= 0 && rank != allotment_.rank)
                add_cut_face(local, face, face_key(number, face), static_cast<int>(rank), key + shift);
        }
    }
}

}  // namespace

Part build_part(const Outline& outline, Allotment allotment, const ZoneCells& cells, const Vec3& stream) {
    return PartBuilder(outline, std::move(allotment), cells, stream).build();
}

}  // namespace gusset
