// A block's points, cells and parts, whether the points are in memory or have stayed in their file.

#include "mesh/formats/cgns/points.hpp"

#include <numeric>
#include <unordered_map>

namespace gusset {
namespace {

/// A zone's coordinates in their file, which all blocks that are cut from it share.
struct Source {
    std::shared_ptr<const CgnsFile> file;
    CgnsPoints points;
};

std::shared_ptr<const Source> source_of(const StoredPoints& stored) {
    static std::map<std::pair<std::string, std::string>, std::weak_ptr<const Source>> sources;
    std::weak_ptr<const Source>& known = sources[{stored.file, stored.zone}];
    if (std::shared_ptr<const Source> source = known.lock()) return source;
    const std::shared_ptr<const CgnsFile> file = kept_open(stored.file);
    auto source = std::make_shared<const Source>(Source{file, cgns_points_of(*file, stored.zone)});
    known = source;
    return source;
}

/// The cell whose lowest corner is `low`, in an array whose rows and planes have these lengths.
Element cell_at(const Vec3* low, int dimension, int row, size_t plane) {
    if (dimension == 2) return {CellType::quad, {low[0], low[1], low[row + 1], low[row]}};
    const Vec3* high = low + plane;
    return {CellType::hex, {low[0], low[1], low[row + 1], low[row], high[0], high[1], high[row + 1], high[row]}};
}

bool is_every_line(const std::vector<int>& lines) {
    return lines.back() - lines.front() + 1 == std::ssize(lines);
}

}  // namespace

/// The points of a stored block that have been asked for, and those round them: the outer layers of each side whole,
/// and the inside in tiles.
class PointCache {
public:
    explicit PointCache(const Block& block) : source_(source_of(block.stored)) {}

    const Vec3& at(const Block& block, const Index3& index) {
        int side = 0, depth = block.nodes[0];
        for (int each = 0; each < 2 * block.dimension(); ++each) {
            const int behind = each % 2 ? block.nodes[each / 2] - 1 - index[each / 2] : index[each / 2];
            if (behind < layers && !sides_[each].points.empty()) return sides_[each].at(index);
            if (behind < depth) std::tie(side, depth) = std::pair(each, behind);
        }
        Index3 low{}, high = block.nodes;
        if (depth < layers) {
            side % 2 ? low[side / 2] = std::max(high[side / 2] - layers, 0)
                     : high[side / 2] = std::min(high[side / 2], layers);
            return (sides_[side] = {low, high, read(block, low, high)}).at(index);
        }
        for (int axis = 0; axis < 3; ++axis) {
            low[axis] = index[axis] / tile * tile;
            high[axis] = std::min(low[axis] + tile, high[axis]);
        }
        Held& held = tiles_[block.node_number(low)];
        if (held.points.empty()) held = {low, high, read(block, low, high)};
        return held.at(index);
    }

    /// The corners of a cell, if they are all in the layers that are held of one side.
    bool find_corners(const Block& block, const Index3& cell, Element& element) const {
        for (int side = 0; side < 2 * block.dimension(); ++side) {
            const Held& held = sides_[side];
            const int axis = side / 2;
            if (held.points.empty() || cell[axis] < held.low[axis] || cell[axis] + 1 >= held.high[axis]) continue;
            const int row = held.high[0] - held.low[0];
            element = cell_at(&held.at(cell), block.dimension(), row, size_t(row) * (held.high[1] - held.low[1]));
            return true;
        }
        return false;
    }

    /// The block's nodes low <= (i, j, k) < high, as in the file after the block's maps.
    std::vector<Vec3> read(const Block& block, const Index3& low, const Index3& high) const {
        const std::vector<std::vector<int>>& lines = block.stored.lines;
        Index3 first{}, end{};
        for (int axis = 0; axis < 3; ++axis) {
            first[axis] = lines[axis][low[axis]];
            end[axis] = lines[axis][high[axis] - 1] + 1;
        }
        const bool is_thinned = !std::ranges::all_of(lines, is_every_line);
        std::vector<Vec3> points = is_thinned ? std::vector<Vec3>() : source_->points.read(first, end);
        // What lies between the lines of a thinned block is read too, so a few planes are taken at a time.
        const int64_t planes = (1 << 18) / (int64_t{end[0] - first[0]} * (end[1] - first[1]));
        for (int k = low[2], next = k; is_thinned && k < high[2]; k = next) {
            for (++next; next < high[2] && lines[2][next] - lines[2][k] < planes;) ++next;
            first[2] = lines[2][k];
            end[2] = lines[2][next - 1] + 1;
            const Held found{first, end, source_->points.read(first, end)};
            for_each_index({low[0], low[1], k}, {high[0], high[1], next}, [&](const Index3& at) {
                points.push_back(found.at({lines[0][at[0]], lines[1][at[1]], lines[2][at[2]]}));
            });
        }
        for (const PointMap& map : block.stored.maps) std::ranges::transform(points, points.begin(), map);
        return points;
    }

private:
    static constexpr int layers = 5, tile = 8;

    struct Held {
        Index3 low{}, high{};
        std::vector<Vec3> points;

        const Vec3& at(const Index3& index) const {
            const size_t row = size_t(index[2] - low[2]) * (high[1] - low[1]) + index[1] - low[1];
            return points[row * (high[0] - low[0]) + index[0] - low[0]];
        }
    };

    std::shared_ptr<const Source> source_;
    std::array<Held, 6> sides_;
    std::unordered_map<int64_t, Held> tiles_;
};

const Vec3& stored_point(const Block& block, const Index3& at) {
    const StoredPoints& stored = block.stored;
    if (const auto moved = stored.moved.find(block.node_number(at)); moved != stored.moved.end()) return moved->second;
    if (!stored.cache) stored.cache = std::make_shared<PointCache>(block);
    return stored.cache->at(block, at);
}

Element Block::cell(const Index3& at) const {
    if (!is_stored()) return cell_at(&point(at), dimension(), nodes[0], size_t(nodes[0]) * nodes[1]);
    Element element{dimension() == 2 ? CellType::quad : CellType::hex};
    const auto moved = stored.moved.lower_bound(node_number(at));
    const bool in_place = moved == stored.moved.end() || moved->first > node_number({at[0] + 1, at[1] + 1, at[2] + 1});
    if (in_place && stored.cache && stored.cache->find_corners(*this, at, element)) return element;
    for (int k = 0; k < 1 << dimension(); ++k)
        element.corner.push_back(point({at[0] + (k + 1) / 2 % 2, at[1] + k / 2 % 2, at[2] + k / 4}));
    return element;
}

void load_points(Block& block) {
    if (!block.is_stored()) return;
    const CrashGuard guard(cgns_crash_message(block.stored.file));
    block.points = PointCache(block).read(block, {0, 0, 0}, block.nodes);
    for (const auto& [place, point] : block.stored.moved) block.points[place] = point;
    block.stored = {};
}

Block sampled(const Block& block, const std::array<std::vector<int>, 3>& lines) {
    Block part;
    for (int axis = 0; axis < 3; ++axis) part.nodes[axis] = static_cast<int>(lines[axis].size());
    if (!block.is_stored()) {
        part.points.reserve(lines[0].size() * lines[1].size() * lines[2].size());
        for_each_index({0, 0, 0}, part.nodes, [&](const Index3& at) {
            part.points.push_back(block.point({lines[0][at[0]], lines[1][at[1]], lines[2][at[2]]}));
        });
        return part;
    }
    const StoredPoints& whole = block.stored;
    part.stored = {whole.file, whole.zone, {lines.begin(), lines.end()}, whole.maps};
    for (int axis = 0; axis < 3; ++axis) {
        for (int& line : part.stored.lines[axis]) line = whole.lines[axis][line];
    }
    for_each_index({0, 0, 0}, {whole.moved.empty() ? 0 : 1, part.nodes[1], part.nodes[2]}, [&](const Index3& row) {
        const int64_t start = block.node_number({0, lines[1][row[1]], lines[2][row[2]]});
        for (auto moved = whole.moved.lower_bound(start);
             moved != whole.moved.end() && moved->first <= start + lines[0].back(); ++moved) {
            const auto line = std::ranges::lower_bound(lines[0], moved->first - start);
            if (*line == moved->first - start)
                part.stored.moved[part.node_number(row) + (line - lines[0].begin())] = moved->second;
        }
    });
    return part;
}

Block window_of(const Block& block, const Index3& low, const Index3& high) {
    std::array<std::vector<int>, 3> lines;
    Index3 offset{};
    for (int axis = 0; axis < 3; ++axis) {
        lines[axis].resize(axis < block.dimension() ? high[axis] - low[axis] + 1 : 1);
        std::iota(lines[axis].begin(), lines[axis].end(), low[axis]);
        offset[axis] = block.offset[axis] + low[axis];
    }
    Block window = sampled(block, lines);
    window.origin = block.origin;
    window.offset = offset;
    return window;
}

}  // namespace gusset
