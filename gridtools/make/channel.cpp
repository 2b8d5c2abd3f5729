#include "gridtools/make/channel.hpp"

#include "mesh/formats/block_sides.hpp"

namespace gusset {

Opening read_opening(const Config& entry, const Making& making) {
    if (entry["height"] || entry["start"]) {
        const Vec3 start = entry["start"].vector({});
        if (start.z != 0) entry["start"].fail("it is centred on z = 0; give [x, y].");
        return {start, entry["height"].positive()};
    }
    Box last;
    for (const Block& block : making.blocks) {
        for (const Region& region : block.regions) {
            if (region.name != "exit" || block.dimension() != 2) continue;
            const auto [low, high] = node_range(block, region);
            if (block.point(low).x > last.high.x) last = {};
            last.add(block.point(low));
            last.add(block.point(high));
        }
    }
    if (last.low.x != last.high.x)
        entry.fail(entry.key() + " needs a `height`, or to follow a 2-D entry that ends in an upright `exit`.");
    return {last.low, last.high.y - last.low.y};
}

void Channel::extend(double end, double size, double refine, const Spacing& ends) {
    const double start = stations.back();
    const bool is_graded = ends.first > 0 || ends.last > 0;
    const int cells = static_cast<int>(std::clamp(std::round((is_graded ? 1.5 : 1) * (end - start) / size), 2.0, 1e6));
    const int count = refined(cells, refine);
    const Stretching map = is_graded ? make_stretching(ends, end - start, cells) : Stretching();
    for (int k = 1; k <= count; ++k)
        stations.push_back(std::lerp(start, end, map && k < count ? map(double(k) / count) : double(k) / count));
}

Block Channel::block(const std::string& name, double refine, const Config& source) const {
    const int count = refined(cells, refine);
    Block block = sized_block(name, {static_cast<int>(stations.size()), count + 1, 1}, source);
    for (int i = 0; i < block.nodes[0]; ++i) {
        const double x = stations[i], low = floor(x), high = roof(x);
        if (!(high > low)) source.fail(fmt::format("its floor meets its roof at x = {:.4g} m.", x));
        const double first = spacing && spacing.positive() * cells < high - low ? spacing.positive() : 0;
        const Stretching map = make_stretching({first, both_walls ? first : 0}, high - low, cells);
        if (!map) spacing.fail("these cells cannot fill the height from this spacing; use more, or a larger one.");
        const std::vector<double> shares = sample(map, count);
        for (int j = 0; j <= count; ++j) block.point({i, j, 0}) = {x, std::lerp(low, high, shares[j]), 0};
    }
    return block;
}

}  // namespace gusset
