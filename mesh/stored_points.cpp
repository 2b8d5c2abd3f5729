// Parts of blocks, and the reading of points that have stayed in their file.

#include "mesh/formats/cgns/points.hpp"

#include <numeric>
#include <unordered_map>

namespace gusset {
namespace {

bool is_every_line(const std::vector<int>& lines) {
    return lines.back() - lines.front() + 1 == std::ssize(lines);
}

}  // namespace

/// The points of a stored block that have been asked for, and those round them: the outer layers of each side whole,
/// and the inside in tiles.
class PointCache {
public:
    explicit PointCache(const Block& block)
        : file_(kept_open(block.stored.file)), source_(cgns_points_of(*file_, block.stored.zone)) {}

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

    /// The block's nodes low <= (i, j, k) < high, as in the file after the block's maps.
    std::vector<Vec3> read(const Block& block, const Index3& low, const Index3& high) const {
        const std::vector<std::vector<int>>& lines = block.stored.lines;
        const bool at_once = std::ranges::all_of(lines, is_every_line);
        std::vector<Vec3> points;
        // Of a block that was thinned out, one plane is read at a time.
        for (int k = low[2]; k < high[2]; k = at_once ? high[2] : k + 1) {
            const Index3 first{lines[0][low[0]], lines[1][low[1]], lines[2][k]};
            const Index3 end{lines[0][high[0] - 1] + 1, lines[1][high[1] - 1] + 1,
                             lines[2][at_once ? high[2] - 1 : k] + 1};
            Held found{first, end, source_.read(first, end)};
            if (at_once) points = std::move(found.points);
            for_each_index({low[0], low[1], k}, {high[0], high[1], at_once ? k : k + 1}, [&](const Index3& at) {
                points.push_back(found.at({lines[0][at[0]], lines[1][at[1]], lines[2][k]}));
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

    std::shared_ptr<const CgnsFile> file_;
    CgnsPoints source_;
    std::array<Held, 6> sides_;
    std::unordered_map<int64_t, Held> tiles_;
};

const Vec3& stored_point(const Block& block, const Index3& at) {
    const StoredPoints& stored = block.stored;
    if (const auto moved = stored.moved.find(block.node_number(at)); moved != stored.moved.end()) return moved->second;
    if (!stored.cache) stored.cache = std::make_shared<PointCache>(block);
    return stored.cache->at(block, at);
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
