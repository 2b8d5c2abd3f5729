#include "mesh/formats/finish.hpp"

#include "core/collectives.hpp"
#include "core/error.hpp"

#include <set>

namespace gusset {
namespace {

/// Returns the box round them.
Box check_points(const SpreadGrid& spread, const Communicator& ranks) {
    // Past this, products of three lengths overflow.
    constexpr double largest = 1e100;
    Box box;
    for_each_point(spread, ranks, [&](const Vec3& point) {
        box.add(point);
        if (std::abs(point.x) < largest && std::abs(point.y) < largest && std::abs(point.z) < largest) return;
        refuse("{}: the point {} is not usable. The file is damaged: export it again.", spread.grid.source,
               describe_point(point));
    });
    return joined(ranks, box);
}

/// A 2-D grid drawn in the x-z or y-z plane, or at any height, is laid in the x-y plane.
void flatten(SpreadGrid& spread, const Box& box) {
    Grid& grid = spread.grid;
    const Vec3 size = box.high - box.low;
    int flat = 2;
    for (const int axis : {1, 0}) flat = size[axis] < size[flat] ? axis : flat;
    if (size[flat] > 1e-6 * norm(size)) {
        refuse(
            "{}: this is a surface grid: it has no volume cells, and does not lie in a plane of constant x, y or z. "
            "Export the volume grid (in Gmsh, add a Physical Volume).",
            grid.source);
    }
    if (flat == 1) grid.declared.plane = "lies in the x-z plane, so its z is read as y";
    if (flat == 0) grid.declared.plane = "lies in the y-z plane, so its y is read as x and its z as y";
    move_points(spread, {{flat == 0 ? 1 : 0, flat == 2 ? 1 : 2, -1}});
}

/// Drops the points that no cell uses, such as the mid-side nodes of curved elements, and the faces that have them.
void drop_unused_points(Zone& zone) {
    std::vector<int> numbers(zone.points.size(), -1);
    for (const int corner : zone.corners) numbers[corner] = 0;
    int kept = 0;
    for (size_t node = 0; node < numbers.size(); ++node) {
        if (numbers[node] < 0) continue;
        zone.points[kept] = zone.points[node];
        numbers[node] = kept++;
    }
    zone.points.resize(kept);
    for (int& corner : zone.corners) corner = numbers[corner];
    renumber_boundaries(zone, [&](int node) { return numbers[node]; });
}

void turn_cells(Zone& zone) {
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        if (zone.cell(cell).volume() < 0) zone.turn_inside_out(cell);
    }
}

void finish_parts(Grid& grid) {
    std::erase_if(grid.zones, [](const Zone& zone) { return zone.whole_cell_count() == 0; });
    if (grid.whole_first_cells().back() == 0)
        refuse("{}: the file holds no cells. Export the volume grid.", grid.source);
    for (size_t number = 0; number < grid.blocks.size(); ++number) {
        Block& block = grid.blocks[number];
        if (block.name.empty()) block.name = fmt::format("block{}", number + 1);
        if (block.dimension() != grid.dimension) {
            refuse("{}: block \"{}\" is {}-D in a {}-D grid. Export the volume blocks alone.", grid.source, block.name,
                   block.dimension(), grid.dimension);
        }
    }
    for (size_t number = 0; number < grid.zones.size(); ++number) {
        Zone& zone = grid.zones[number];
        if (zone.name.empty()) zone.name = fmt::format("zone{}", number + 1);
        check_node_numbers(grid, zone);
        if (!zone.rind) drop_unused_points(zone);
    }
}

}  // namespace

void check_node_numbers(const Grid& grid, const Zone& zone) {
    const int64_t count = zone.rind ? zone.rind->node_count : std::ssize(zone.points);
    const auto check = [&](int node) {
        if (node >= 0 && node < count) return;
        refuse("{}: an element of zone \"{}\" uses node {}, but there are {} nodes. The file is damaged.", grid.source,
               zone.name, int64_t{node} + 1, count);
    };
    std::for_each(zone.corners.begin(), zone.corners.end(), check);
    for (const FaceSet& set : zone.boundaries) {
        for (const auto& face : set.faces) {
            std::ranges::for_each(face, check);
            if (face.size() < grid.dimension) check(-1);
        }
    }
}

void renumber_boundaries(Zone& zone, const std::function<int(int)>& new_number) {
    std::set<FaceNodes> seen;
    std::vector<FaceSet> tidy;
    for (FaceSet& set : zone.boundaries) {
        const auto same = [&](const FaceSet& other) { return other.name == set.name && other.alias == set.alias; };
        const size_t place = std::ranges::find_if(tidy, same) - tidy.begin();
        for (FaceNodes& face : set.faces) {
            for (int& node : face) node = new_number(node);
            if (std::ranges::count(face, -1) || !seen.insert(distinct_nodes(face)).second) continue;
            if (place == tidy.size()) tidy.push_back({set.name, {}, set.alias});
            tidy[place].faces.push_back(face);
        }
    }
    zone.boundaries = std::move(tidy);
}

void finish(SpreadGrid& spread, const Communicator& ranks) {
    ranks.on_root([&] { finish_parts(spread.grid); });
    const Box box = check_points(spread, ranks);
    if (spread.grid.dimension == 2) flatten(spread, box);
    std::ranges::for_each(spread.grid.zones, turn_cells);
    turn_cells(spread.cells.zone);
}

}  // namespace gusset
