#include "driver/ancestry.hpp"

#include "gridtools/locate.hpp"

#include <numeric>

namespace gusset {
namespace {

/// For each cell of a block along one axis, the cell of its coarsened copy that holds it.
std::vector<int> coarse_indices(const Block& fine, const Block& coarse, int axis) {
    // Along an edge that is not collapsed, the coarse nodes are among the fine ones.
    const int lower = (axis + 1) % 3, upper = (axis + 2) % 3, cells = fine.cells()[axis],
              coarse_cells = coarse.cells()[axis];
    std::vector<int> indices(cells);
    for (int edge = 0; edge < 4 && fine.nodes[axis] > 1; ++edge) {
        const auto node = [&](const Block& block, int along) {
            Index3 at{};
            at[axis] = along;
            at[lower] = edge % 2 ? block.nodes[lower] - 1 : 0;
            at[upper] = edge / 2 ? block.nodes[upper] - 1 : 0;
            return block.point(at);
        };
        if (node(fine, 0) == node(fine, 1)) continue;
        for (int cell = 0, index = 0; cell < cells; ++cell) {
            indices[cell] = index;
            const Vec3 next = node(coarse, index + 1);
            if (index + 1 < coarse_cells &&
                norm(node(fine, cell + 1) - next) < 0.25 * norm(node(fine, cell + 1) - node(fine, cell)))
                ++index;
        }
        return indices;
    }
    for (int cell = 0; cell < cells; ++cell) indices[cell] = static_cast<int>(int64_t{cell} * coarse_cells / cells);
    return indices;
}

/// The root's blocks without their points, on every rank.
Grid sizes_of(const Grid& grid, const Communicator& ranks) {
    Grid sizes;
    for (const Block& block : grid.blocks)
        sizes.blocks.push_back({.nodes = block.nodes, .origin = block.origin, .offset = block.offset});
    return broadcast(ranks, sizes);
}

/// The block that has the cell with this number, and the cell's index there.
std::pair<size_t, Index3> find_index(const Grid& grid, const std::vector<int64_t>& first_cells, int64_t cell) {
    const size_t block = std::ranges::upper_bound(first_cells, cell) - first_cells.begin() - 1;
    return {block, grid.blocks[block].cell_index(cell - first_cells[block])};
}

/// The cells of the unjoined blocks that are in no joined one, as a zone, and their numbers.
Grid replaced_cells(const Grid& unjoined, const Grid& joined, std::vector<int64_t>& numbers) {
    const std::vector<int64_t> first = unjoined.first_cells();
    std::vector<bool> kept(first.back());
    for (const Block& block : joined.blocks) {
        for_each_index({0, 0, 0}, {1, block.cells()[1], block.cells()[2]}, [&](const Index3& row) {
            const Index3 start{block.offset[0], block.offset[1] + row[1], block.offset[2] + row[2]};
            std::fill_n(kept.begin() + first[block.origin] + unjoined.blocks[block.origin].cell_number(start),
                        block.cells()[0], true);
        });
    }
    for (int64_t cell = 0; cell < first.back(); ++cell) {
        if (!kept[cell]) numbers.push_back(cell);
    }
    if (joined.blocks.empty() && !unjoined.blocks[0].is_stored()) return unjoined;
    Grid replaced{.zones = {{}}};
    Zone& zone = replaced.zones[0];
    for (const int64_t number : numbers) {
        const auto [block, at] = find_index(unjoined, first, number);
        const Element cell = unjoined.blocks[block].cell(at);
        for (const Vec3& corner : cell.corner) {
            zone.corners.push_back(static_cast<int>(zone.points.size()));
            zone.points.push_back(corner);
        }
        zone.close_cell(cell.faces());
    }
    return replaced;
}

}  // namespace

void number_origins(Grid& grid) {
    for (int number = 0; number < std::ssize(grid.blocks); ++number) {
        grid.blocks[number].origin = number;
        grid.blocks[number].offset = {};
    }
}

Ancestry::Ancestry(const Grid& unjoined, const Grid& joined, const Part& part, const Communicator& ranks)
    : unjoined_(unjoined), ranks_(ranks), sizes_(sizes_of(unjoined, ranks)) {
    // Cells that have stayed in blocks are related by their indices; the root relates the others by their places.
    std::vector<int64_t> old_cells, new_cells, of_zone_cells;
    ranks.on_root([&] {
        if (joined.zones.empty()) return;
        const Grid replaced = replaced_cells(unjoined, joined, old_cells), zones{.zones = joined.zones};
        for (const int64_t cell : locate_cells(replaced, zones)) new_cells.push_back(part.first_zone_cell + cell);
        for (const int64_t cell : locate_cells(zones, replaced)) of_zone_cells.push_back(old_cells[cell]);
    });
    const Grid blocks = sizes_of(joined, ranks);
    const std::vector<int64_t> first = blocks.first_cells(), old_first = sizes_.first_cells();
    std::vector<int64_t> zone_cells, all_zone_cells(of_zone_cells.size());
    for (const int64_t cell : part.global_cells) {
        if (cell >= part.first_zone_cell) {
            zone_cells.push_back(cell - part.first_zone_cell);
            continue;
        }
        auto [number, at] = find_index(blocks, first, cell);
        const Block& block = blocks.blocks[number];
        for (int axis = 0; axis < 3; ++axis) at[axis] += block.offset[axis];
        old_cells.push_back(
            ancestors_.emplace_back(old_first[block.origin] + sizes_.blocks[block.origin].cell_number(at)));
        new_cells.push_back(cell);
    }
    heirs_ = Route(ranks, old_cells, old_first.back()).store(new_cells.data());
    std::iota(all_zone_cells.begin(), all_zone_cells.end(), 0);
    const int64_t total = part.total_cells - part.first_zone_cell;
    const std::vector<int64_t> table = Route(ranks, all_zone_cells, total).store(of_zone_cells.data());
    std::ranges::copy(Route(ranks, zone_cells, total).fetch(table), std::back_inserter(ancestors_));
}

std::vector<int64_t> Ancestry::parents(const Grid& coarse) const {
    std::vector<std::vector<int>> indices;  // three for each block
    ranks_.on_root([&] {
        for (size_t block = 0; block < coarse.blocks.size(); ++block) {
            for (int axis = 0; axis < 3; ++axis)
                indices.push_back(coarse_indices(unjoined_.blocks[block], coarse.blocks[block], axis));
        }
    });
    indices = broadcast(ranks_, indices);
    const Grid coarse_sizes = sizes_of(coarse, ranks_);
    const std::vector<int64_t> first = sizes_.first_cells(), coarse_first = coarse_sizes.first_cells();
    std::vector<int64_t> result;
    for (const int64_t cell : ancestors_) {
        auto [block, at] = find_index(sizes_, first, cell);
        for (int axis = 0; axis < 3; ++axis) at[axis] = indices[3 * block + axis][at[axis]];
        result.push_back(coarse_first[block] + coarse_sizes.blocks[block].cell_number(at));
    }
    return result;
}

StateTable Ancestry::unjoined_state(const Domain& domain) const {
    StateTable table{sizes_.cell_count()};
    table.store(Route(ranks_, domain.part().global_cells, domain.part().total_cells), domain.primitive());
    const Route heirs(ranks_, heirs_, domain.part().total_cells);
    for (std::vector<double>& row : table.rows) row = heirs.fetch(row);
    return table;
}

}  // namespace gusset
