#include "mesh/spread/spread_grid.hpp"

#include "core/route.hpp"
#include "mesh/formats/grid_file.hpp"

namespace gusset {

void for_each_slab(const Grid& grid, const Communicator& ranks, const std::function<void(const BlockWindow&)>& visit) {
    std::vector<std::vector<BlockWindow>> windows(ranks.size());
    ranks.on_root([&] {
        const std::vector<int64_t> first = grid.first_cells();
        const Slabs slabs{first[grid.blocks.size()], ranks.size()};
        for (int number = 0; number < std::ssize(grid.blocks); ++number) {
            const Block& block = grid.blocks[number];
            if (!block.is_stored()) continue;
            const int axis = block.dimension() - 1, planes = block.cells()[axis];
            const bool left_handed = block.left_handed();
            const auto owner = [&](int plane) {
                return slabs.owner(first[number] + block.cell_count() / planes * plane);
            };
            for (Index3 low{}, high = block.cells(); low[axis] < planes; low[axis] = high[axis]) {
                for (high[axis] = low[axis] + 1; high[axis] < planes && owner(high[axis]) == owner(low[axis]);)
                    ++high[axis];
                windows[owner(low[axis])].push_back(
                    {number, low, left_handed, first[number], block.cells(), window_of(block, low, high)});
            }
        }
    });
    windows = exchange(ranks, std::move(windows));
    ranks.together([&] {
        for (BlockWindow& window : windows[0]) {
            load_points(window.block);
            visit(window);
            window = {};
        }
    });
}

void for_each_cell(const SpreadGrid& spread, const Communicator& ranks, const CellVisitor& visit) {
    ranks.together([&] { for_each_cell(spread.grid, visit); });
    if (!spread.is_spread) return;
    for_each_slab(spread.grid, ranks, [&](const BlockWindow& window) {
        for_each_cell(window.block, window.left_handed, window.cell_number(window.low), visit);
    });
    const int64_t first = broadcast(ranks, spread.grid.first_cells()[spread.grid.blocks.size()]);
    ranks.together([&] {
        for (int cell = 0; cell < spread.cells.size(); ++cell)
            visit(first + spread.cells.cells[cell], spread.cells.zone.cell(cell));
    });
}

void for_each_point(const SpreadGrid& spread, const Communicator& ranks,
                    const std::function<void(const Vec3&)>& visit) {
    ranks.together([&] {
        for_each_point(spread.grid, std::cref(visit));
        std::ranges::for_each(spread.cells.zone.points, visit);
    });
    if (!spread.is_spread) return;
    for_each_slab(spread.grid, ranks,
                  [&](const BlockWindow& window) { std::ranges::for_each(window.block.points, visit); });
}

Grid take_share(SpreadGrid spread, const Communicator& ranks, std::vector<int64_t>& numbers) {
    const auto count_on = [&](int64_t first, int64_t count) {
        for (int64_t cell = 0; cell < count; ++cell) numbers.push_back(first + cell);
    };
    if (!spread.is_spread) {
        count_on(0, spread.grid.cell_count());
        return std::move(spread.grid);
    }
    Grid share{spread.grid.source, spread.grid.dimension};
    for_each_slab(spread.grid, ranks, [&](const BlockWindow& window) {
        count_on(window.cell_number(window.low), share.blocks.emplace_back(window.block).cell_count());
    });
    const int64_t first = broadcast(ranks, spread.grid.first_cells()[spread.grid.blocks.size()]);
    spread.cells.across = {};
    ZoneCells cells = compacted(std::move(spread.cells), ranks);
    for (const int64_t cell : cells.cells) numbers.push_back(first + cell);
    share.zones.push_back(std::move(cells.zone));
    return share;
}

Box bounds(const SpreadGrid& spread, const Communicator& ranks) {
    Box box;
    for_each_point(spread, ranks, [&](const Vec3& point) { box.add(point); });
    return joined(ranks, box);
}

void move_points(SpreadGrid& spread, const PointMap& map) {
    move_points(spread.grid, map);
    std::ranges::transform(spread.cells.zone.points, spread.cells.zone.points.begin(), map);
}

}  // namespace gusset
