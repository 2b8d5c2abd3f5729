#include "gridtools/make/make.hpp"

#include "gridtools/make/entries.hpp"

#include <set>

namespace gusset {
namespace {

constexpr double most_nodes = 2e8, most_refinement = 64;

void refuse_folds(const Block& block, const Config& entry) {
    const double sense = block.left_handed() ? -1 : 1;
    for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) {
        const Element cell = block.cell(at);
        if (sense * cell.volume() > 0) return;
        entry.fail(
            fmt::format("block \"{}\" folds over itself or has no volume at {}; check that its edges do not "
                        "cross, or split it where it turns sharply.",
                        block.name, describe_point(cell.centre())));
    });
}

void add_entry(const Config& entry, const Making& making) {
    using Kind = std::pair<const char*, void (*)(const Config&, const Making&)>;
    for (const auto& [key, add] : {Kind{"inlet", add_traced_inlet},
                                   {"busemann", add_busemann_inlet},
                                   {"duct", add_duct},
                                   {"ramps", add_ramp_inlet},
                                   {"nozzle", add_nozzle}}) {
        if (!entry[key]) continue;
        entry.allow({key, "refine"});
        return add(entry[key], making);
    }
    add_plain_block(entry, making);
}

}  // namespace

std::vector<int> read_counts(const Config& list, const std::vector<int>& fallback) {
    if (!list) return fallback;
    std::vector<int> counts;
    for (const Config& item : list.items()) counts.push_back(item.integer(4, 100'000));
    if (counts.size() != fallback.size())
        list.fail(fmt::format("{} must list {} counts.", list.key(), fallback.size()));
    return counts;
}

std::vector<double> wall_layers(const Config& spacing, double depth, double outer, int cells, double refine) {
    const double first = spacing ? spacing.positive() : depth;
    if (first * cells >= depth) return sample(make_stretching({}, depth, cells), refined(cells, refine));
    Stretching map = make_stretching({first}, depth, cells);
    // A size below twice the mean would crowd the outer end at the middle's expense.
    const double last = std::max(outer, 2 * depth / cells);
    if (outer > 0 && depth * (1 - map(1 - 1.0 / cells)) > last) map = make_stretching({first, last}, depth, cells);
    return sample(map, refined(cells, refine));
}

Block sized_block(const std::string& name, const Index3& nodes, const Config& source) {
    const double count = double(nodes[0]) * nodes[1] * nodes[2];
    if (count > most_nodes) {
        source.fail(fmt::format("this block would have {:.3g} nodes; the limit is {:.3g}.", count, most_nodes));
    }
    return {name, nodes, std::vector<Vec3>(static_cast<size_t>(count))};
}

void name_side(Block& block, int side, const std::string& name, int axis, int from, int to) {
    Region region{name, side, {0, 0, 0}, block.cells()};
    region.low[axis] = from;
    region.high[axis] = to;
    region.low[side / 2] = side % 2 ? block.cells()[side / 2] - 1 : 0;
    region.high[side / 2] = region.low[side / 2] + 1;
    if (to > from) block.regions.push_back(std::move(region));
}

void name_side(Block& block, int side, const std::string& name) {
    name_side(block, side, name, side / 2, 0, 1);
}

Grid make_grid(const Config& blocks, std::vector<std::string>& notes, double refine) {
    if (blocks.items().empty()) blocks.fail("`blocks` must list at least one block.");
    Grid grid{blocks.place()};
    std::set<std::string> names;
    for (const Config& entry : blocks.items()) {
        const Making making{grid.blocks, notes, refine * (entry["refine"] ? entry["refine"].positive() : 1)};
        if (!(making.refine > 0 && making.refine <= most_refinement)) {
            entry.fail(fmt::format("`refine` must be above 0 and at most {}.", most_refinement));
        }
        const size_t first = grid.blocks.size();
        add_entry(entry, making);
        grid.dimension = grid.blocks[0].dimension();
        for (size_t number = first; number < grid.blocks.size(); ++number) {
            const Block& block = grid.blocks[number];
            if (block.dimension() != grid.dimension) entry.fail("the blocks must be all 2-D or all 3-D.");
            if (!names.insert(block.name).second) entry.fail(fmt::format("two blocks are named \"{}\".", block.name));
            refuse_folds(block, entry);
        }
    }
    return grid;
}

}  // namespace gusset
