#include "mesh/grid.hpp"

#include "core/error.hpp"

namespace gusset {

Index3 Block::cell_index(int64_t number) const {
    const Index3 size = cells();
    const int64_t row = number / size[0];
    const int plane = static_cast<int>(row / size[1]);
    return {static_cast<int>(number - row * size[0]), static_cast<int>(row - int64_t{plane} * size[1]), plane};
}

Element Block::cell(const Index3& at) const {
    const Vec3* low = &point(at);
    const int row = nodes[0];
    if (dimension() == 2) return {CellType::quad, {low[0], low[1], low[row + 1], low[row]}};
    const Vec3* high = low + static_cast<size_t>(row) * nodes[1];
    return {CellType::hex, {low[0], low[1], low[row + 1], low[row], high[0], high[1], high[row + 1], high[row]}};
}

bool Block::left_handed() const {
    const Index3 size = cells();
    int votes = 0;
    for_each_index({0, 0, 0}, {3, 3, 3}, [&](const Index3& sample) {
        Index3 at;
        for (int axis = 0; axis < 3; ++axis)
            at[axis] = static_cast<int>(int64_t{size[axis]} * (2 * sample[axis] + 1) / 6);
        votes += cell(at).volume() < 0 ? 1 : -1;
    });
    return votes > 0;
}

std::vector<int64_t> Grid::first_cells() const {
    std::vector<int64_t> first{0};
    for (const Block& block : blocks) first.push_back(first.back() + block.cell_count());
    for (const Zone& zone : zones) first.push_back(first.back() + zone.cell_count());
    return first;
}

std::string Grid::describe_cell(int64_t number) const {
    const std::vector<int64_t> first = first_cells();
    const size_t owner = std::upper_bound(first.begin(), first.end(), number) - first.begin() - 1;
    number -= first[owner];
    if (owner >= blocks.size())
        return fmt::format("zone \"{}\", cell {}", zones[owner - blocks.size()].name, number + 1);
    const Index3 at = blocks[owner].cell_index(number);
    return fmt::format("block \"{}\", cell ({}, {}, {})", blocks[owner].name, at[0] + 1, at[1] + 1, at[2] + 1);
}

void for_each_cell(const Grid& grid, const std::function<void(int64_t, const Element&)>& visit) {
    int64_t number = 0;
    for (const Block& block : grid.blocks) {
        const bool turn = block.left_handed();
        for_each_index({0, 0, 0}, block.cells(),
                       [&](const Index3& at) { visit(number++, turn ? block.cell(at).mirrored() : block.cell(at)); });
    }
    for (const Zone& zone : grid.zones) {
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell) visit(number++, zone.cell(cell));
    }
}

}  // namespace gusset
