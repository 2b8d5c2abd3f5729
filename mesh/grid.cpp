#include "mesh/grid.hpp"

#include "core/error.hpp"

namespace gusset {

Vec3 PointMap::operator()(const Vec3& point) const {
    Vec3 moved;
    for (int axis = 0; axis < 3; ++axis) moved[axis] = from[axis] < 0 ? 0 : scale * point[from[axis]];
    if (std::abs(moved.y) < rounding) moved.y = 0;
    return moved;
}

Vec3& Block::point(const Index3& at) {
    if (!is_stored()) return points[node_number(at)];
    return stored.moved.try_emplace(node_number(at), stored_point(*this, at)).first->second;
}

Index3 Block::cell_index(int64_t number) const {
    const Index3 size = cells();
    const int64_t row = number / size[0];
    const int plane = static_cast<int>(row / size[1]);
    return {static_cast<int>(number - row * size[0]), static_cast<int>(row - int64_t{plane} * size[1]), plane};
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

std::vector<int64_t> Grid::whole_first_cells() const {
    std::vector<int64_t> first = first_cells();
    for (size_t owner = blocks.size(); owner + 1 < first.size(); ++owner)
        first[owner + 1] = first[owner] + zones[owner - blocks.size()].whole_cell_count();
    return first;
}

int64_t Grid::whole_number(int64_t cell) const {
    const std::vector<int64_t> first = first_cells();
    const size_t owner = std::ranges::upper_bound(first, cell) - first.begin() - 1;
    if (owner < blocks.size()) return cell;
    return whole_first_cells()[owner] + zones[owner - blocks.size()].whole_number(cell - first[owner]);
}

std::string Grid::describe_cell(int64_t number) const {
    const std::vector<int64_t> first = whole_first_cells();
    const size_t owner = std::upper_bound(first.begin(), first.end(), number) - first.begin() - 1;
    number -= first[owner];
    if (owner >= blocks.size())
        return fmt::format("zone \"{}\", cell {}", zones[owner - blocks.size()].name, number + 1);
    const Index3 at = blocks[owner].cell_index(number);
    return fmt::format("block \"{}\", cell ({}, {}, {})", blocks[owner].name, at[0] + 1, at[1] + 1, at[2] + 1);
}

void for_each_cell(const Block& block, bool left_handed, int64_t first, const CellVisitor& visit) {
    for_each_index({0, 0, 0}, block.cells(),
                   [&](const Index3& at) { visit(first++, left_handed ? block.cell(at).mirrored() : block.cell(at)); });
}

void for_each_cell(const Grid& grid, const CellVisitor& visit) {
    int64_t number = 0;
    for (const Block& block : grid.blocks) {
        if (!block.is_stored()) for_each_cell(block, block.left_handed(), number, visit);
        number += block.cell_count();
    }
    for (const Zone& zone : grid.zones) {
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell) visit(number++, zone.cell(cell));
    }
}

void move_points(Grid& grid, const PointMap& map) {
    for (Block& block : grid.blocks) {
        std::ranges::transform(block.points, block.points.begin(), map);
        if (!block.is_stored()) continue;
        block.stored.maps.push_back(map);
        block.stored.cache = nullptr;
        for (auto& [place, point] : block.stored.moved) point = map(point);
    }
    for (Zone& zone : grid.zones) std::ranges::transform(zone.points, zone.points.begin(), map);
}

}  // namespace gusset
