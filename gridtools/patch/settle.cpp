#include "gridtools/patch/settle.hpp"

#include "gridtools/connect/box_tree.hpp"
#include "gridtools/connect/overlap.hpp"
#include "mesh/formats/grid_file.hpp"
#include "mesh/surface_tree.hpp"

#include <queue>
#include <unordered_map>

namespace gusset {
namespace {

template <class T>
using ByPoint = std::unordered_map<Vec3, T, PointHash>;

/// A step fades out over this many times its own length, so the cells behind it lose at most a quarter of their depth.
constexpr double fading = 4;

/// For every node of the contacts, its step to the nearest face opposite if it lies behind that; else zero.
ByPoint<Vec3> find_steps(const Grid& grid, const std::vector<OuterFace>& faces, const std::vector<Contact>& contacts) {
    ByPoint<std::pair<Vec3, int>> nearest;
    for (const Contact& contact : contacts) {
        for (const auto& [own, other] : {std::pair{contact.first, contact.second}, {contact.second, contact.first}}) {
            for (const Vec3& corner : faces[own].polygon.corner) {
                const Vec3 step = closest_point(faces[other].polygon, corner) - corner;
                const auto [entry, fresh] = nearest.try_emplace(corner, step, other);
                if (norm(step) < norm(entry->second.first)) entry->second = {step, other};
            }
        }
    }
    const OuterCells cells(grid);
    ByPoint<Vec3> steps;
    for (const auto& [point, way] : nearest) {
        const OuterFace& face = faces[way.second];
        const double depth = dot(way.first, unit(face.polygon.area_vector()));
        // A node beyond the other side's rim has a step that runs along the surface.
        const bool inside = depth > smooth_cosine * norm(way.first) && depth > 0.01 * cells.depth(face);
        steps.emplace(point, inside ? way.first : Vec3{});
    }
    return steps;
}

/// A box round each step, out to where it has faded.
std::vector<BoxTree::Item> reaches(const ByPoint<Vec3>& steps) {
    std::vector<BoxTree::Item> items;
    for (const auto& [point, step] : steps) {
        const double reach = fading * norm(step);
        if (reach > 0) items.push_back({{point - Vec3{reach, reach, reach}, point + Vec3{reach, reach, reach}}, 0});
    }
    return items;
}

/// Reads the stored blocks that a step may reach into.
void load_blocks_within(const BoxTree& tree, const std::vector<OuterFace>& faces, Grid& grid) {
    for (const OuterFace& face : faces) {
        if (face.owner >= grid.blocks.size() || !grid.blocks[face.owner].is_stored()) continue;
        for (const Vec3& corner : face.polygon.corner)
            tree.search({corner, corner}, [&](int /*item*/) { load_points(grid.blocks[face.owner]); });
    }
}

/// For each node within reach of a step, the nodes that share a cell with it.
ByPoint<std::vector<Vec3>> find_neighbours(const Grid& grid, const BoxTree& tree, const ByPoint<Vec3>& steps) {
    ByPoint<std::vector<Vec3>> neighbours;
    for_each_point(grid, [&](const Vec3& point) {
        tree.search({point, point}, [&](int /*item*/) { neighbours[point]; });
    });
    for_each_cell(grid, [&](int64_t /*number*/, const Element& cell) {
        for (const Vec3& corner : cell.corner) {
            const auto own = neighbours.find(corner);
            if (own == neighbours.end()) continue;
            std::ranges::copy_if(cell.corner, std::back_inserter(own->second), [&](const Vec3& other) {
                return !steps.contains(other) && neighbours.contains(other);
            });
        }
    });
    return neighbours;
}

/// Each node behind the seam takes the longest of the faded steps that reach it.
void spread(const ByPoint<std::vector<Vec3>>& neighbours, ByPoint<Vec3>& steps) {
    using Entry = std::pair<double, std::array<double, 3>>;
    std::priority_queue<Entry> waiting;
    for (const auto& [point, step] : steps) {
        if (step != Vec3{}) waiting.push({norm(step), {point.x, point.y, point.z}});
    }
    while (!waiting.empty()) {
        const auto [length, place] = waiting.top();
        waiting.pop();
        const Vec3 point{place[0], place[1], place[2]}, direction = unit(steps.at(point));
        for (const Vec3& next : neighbours.at(point)) {
            const double left = length - norm(next - point) / fading;
            if (left <= 0 || left <= (1 + 1e-9) * norm(steps[next])) continue;
            steps[next] = left * direction;
            waiting.push({left, {next.x, next.y, next.z}});
        }
    }
}

/// A node on a wall that meets the seam stays in that wall.
void keep_on_walls(const std::vector<OuterFace>& faces, ByPoint<Vec3>& steps) {
    for (const OuterFace& face : faces) {
        if (face.kind != OuterFace::Kind::boundary) continue;
        const Vec3 normal = unit(face.polygon.area_vector());
        for (const Vec3& corner : face.polygon.corner) {
            const auto step = steps.find(corner);
            if (step != steps.end() && std::abs(dot(unit(step->second), normal)) < smooth_cosine)
                step->second -= dot(step->second, normal) * normal;
        }
    }
}

}  // namespace

PointSet settle_nodes(Grid& grid, Connectivity& connectivity, const std::vector<Contact>& contacts) {
    const ByPoint<Vec3> on_seam = find_steps(grid, connectivity.faces, contacts);
    std::vector<BoxTree::Item> items = reaches(on_seam);
    if (items.empty()) return {};
    const BoxTree tree(std::move(items));
    load_blocks_within(tree, connectivity.faces, grid);
    ByPoint<Vec3> steps = on_seam;
    spread(find_neighbours(grid, tree, on_seam), steps);
    keep_on_walls(connectivity.faces, steps);
    for (const Zone& zone : grid.zones) {
        for (int node = 0; zone.rind && node < std::ssize(zone.points); ++node) {
            if (zone.rind->touches_core(node) && steps.contains(zone.points[node])) throw ThinRind();
        }
    }
    const auto move = [&](Vec3& point) {
        if (const auto step = steps.find(point); step != steps.end()) point += step->second;
    };
    for_each_point(grid, move);
    for (OuterFace& face : connectivity.faces) std::ranges::for_each(face.polygon.corner, move);
    PointSet moved;
    for (const auto& [point, step] : on_seam) {
        if (step != Vec3{}) moved.insert(point + steps.at(point));
    }
    return moved;
}

}  // namespace gusset
