#include "gridtools/patch/trim.hpp"

#include "mesh/formats/block_sides.hpp"

#include <numeric>

namespace gusset {
namespace {

struct Range {
    Index3 low, high;

    int64_t cells() const { return int64_t{high[0] - low[0]} * (high[1] - low[1]) * (high[2] - low[2]); }
};

/// Where to divide a range, given how many cells are marked in each of its slices: at the end of the largest empty
/// slab or, failing that, where the marked share jumps most (after Berger and Rigoutsos's clustering).
std::pair<int, int> best_division(const Range& range, const std::array<std::vector<int64_t>, 3>& slices) {
    std::tuple<double, int, int> best{-1, 0, 0};
    for (int axis = 0; axis < 3; ++axis) {
        const std::vector<int64_t>& counts = slices[axis];
        const int size = static_cast<int>(counts.size());
        const auto marked = [](int64_t count) { return count > 0; };
        const auto first = std::find_if(counts.begin(), counts.end(), marked) - counts.begin();
        const auto end = counts.rend() - std::find_if(counts.rbegin(), counts.rend(), marked);
        for (int at = 1; at < size; ++at) {
            double merit =
                static_cast<double>(std::abs(counts[at] - counts[at - 1]) * size) / static_cast<double>(range.cells());
            if (at == first) merit = 2 + 1.0 * at / size;
            if (at == end) merit = 3 - 1.0 * at / size;
            best = std::max(best, {merit, -axis, range.low[axis] + at});
        }
    }
    return {-std::get<1>(best), std::get<2>(best)};
}

void find_kept(const Block& block, const Range& range, std::vector<bool>& cut, std::vector<Range>& kept) {
    std::array<std::vector<int64_t>, 3> slices;
    for (int axis = 0; axis < 3; ++axis) slices[axis].resize(range.high[axis] - range.low[axis]);
    for_each_index(range.low, range.high, [&](const Index3& at) {
        if (!cut[block.cell_number(at)]) return;
        for (int axis = 0; axis < 3; ++axis) ++slices[axis][at[axis] - range.low[axis]];
    });
    const int64_t free = range.cells() - std::accumulate(slices[0].begin(), slices[0].end(), int64_t{0});
    const int64_t scrap = std::min<int64_t>(block.cell_count() / 50, 500);
    if (free <= scrap) {
        for_each_index(range.low, range.high, [&](const Index3& at) { cut[block.cell_number(at)] = true; });
    } else if (free == range.cells()) {
        kept.push_back(range);
    } else {
        const auto [axis, at] = best_division(range, slices);
        Range lower = range, upper = range;
        lower.high[axis] = upper.low[axis] = at;
        find_kept(block, lower, cut, kept);
        find_kept(block, upper, cut, kept);
    }
}

Block part_of(const Block& block, const Range& range, const std::string& name) {
    Block part = window_of(block, range.low, range.high);
    part.name = name;
    std::vector<Region> regions = block.regions;
    for (int side = 0; side < 2 * block.dimension() && name != block.name; ++side)
        regions.push_back({block.name + "." + side_names[side], side, {}, block.cells()});
    for (Region region : regions) {
        const int normal = region.side / 2;
        region.low[normal] = region.side % 2 ? block.cells()[normal] - 1 : 0;
        region.high[normal] = region.low[normal] + 1;
        bool empty = false;
        for (int axis = 0; axis < block.dimension(); ++axis) {
            region.low[axis] = std::max(region.low[axis], range.low[axis]) - range.low[axis];
            region.high[axis] = std::min(region.high[axis], range.high[axis]) - range.low[axis];
            empty |= region.low[axis] >= region.high[axis];
        }
        if (!empty) part.regions.push_back(region);
    }
    // A cut must not inherit the name of the side that it replaces, which a case may call a wall.
    for (int side = 0; side < 2 * block.dimension(); ++side) {
        const int axis = side / 2;
        if (side % 2 ? range.high[axis] == block.cells()[axis] : range.low[axis] == 0) continue;
        part.regions.push_back(whole_side(part, side));
        part.regions.back().name = name + ".cut";
    }
    return part;
}

}  // namespace

std::vector<Block> trim_block(const Block& block, std::vector<bool>& cut) {
    std::vector<Range> kept;
    find_kept(block, {{0, 0, 0}, block.cells()}, cut, kept);
    std::stable_sort(kept.begin(), kept.end(), [](const Range& a, const Range& b) { return a.cells() > b.cells(); });
    std::vector<Block> parts;
    for (const Range& range : kept)
        parts.push_back(
            part_of(block, range, parts.empty() ? block.name : block.name + "-" + std::to_string(parts.size() + 1)));
    return parts;
}

}  // namespace gusset
