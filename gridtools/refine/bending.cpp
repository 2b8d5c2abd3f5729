#include "gridtools/refine/bending.hpp"

#include <queue>

namespace gusset {
namespace {

/// The least shift that takes a point onto these planes.
Vec3 shift_onto(const Vec3& point, const std::vector<SmoothSurface::Tangent>& planes) {
    Vec3 shift;
    std::vector<Vec3> spent;
    for (const SmoothSurface::Tangent& plane : planes) {
        Vec3 free = plane.normal;
        for (const Vec3& direction : spent) free -= dot(free, direction) * direction;
        if (norm(free) < 0.2) continue;  // it is nearly one of the planes before
        shift += dot(plane.point - point - shift, plane.normal) / dot(free, free) * free;
        spent.push_back(unit(free));
    }
    return shift;
}

/// What a new node's faces say of it.
struct Surroundings {
    std::vector<int> panels;
    std::vector<int> neighbours;  ///< New ones.
    double reach = 0;             ///< [m] To the nearest old node.
};

Surroundings surroundings_of(const CellMesh& mesh, int node, int first_node) {
    Surroundings around{.reach = Box::far};
    for (const int cell : mesh.cells_at[node]) {
        for (const CellMesh::Face& face : mesh.cells[cell].faces) {
            const int count = face.nodes.size(),
                      k = static_cast<int>(std::ranges::find(face.nodes, node) - face.nodes.begin());
            if (k == count) continue;
            const int panel = face.boundary < 0 ? -1 : mesh.boundaries[face.boundary].panel;
            if (panel >= 0 && !std::ranges::count(around.panels, panel)) around.panels.push_back(panel);
            for (const int other : {face.nodes[(k + 1) % count], face.nodes[(k + count - 1) % count]}) {
                if (other >= first_node) around.neighbours.push_back(other - first_node);
                if (other < first_node)
                    around.reach = std::min(around.reach, norm(mesh.points[other] - mesh.points[node]));
            }
        }
    }
    std::ranges::sort(around.panels);
    return around;
}

Vec3 shift_to_surface(const Vec3& point, const Surroundings& around, const SmoothSurface& surface) {
    Vec3 moved = point;
    for (int step = 0; step < 3 && !around.panels.empty(); ++step) {
        std::vector<SmoothSurface::Tangent> planes;
        for (const int panel : around.panels) planes.push_back(surface.nearest(panel, moved));
        const Vec3 shift = shift_onto(moved, planes);
        if (norm(shift) < 1e-11 * (around.reach + norm(point))) break;
        moved += shift;
    }
    return norm(moved - point) < 0.5 * around.reach ? moved - point : Vec3{};
}

/// Gives each node a share of the shift of the nearest that has one, by Dijkstra's method.
void spread(const CellMesh& mesh, int first_node, const std::vector<Surroundings>& around, const SmoothSurface& surface,
            std::vector<Vec3>& shifts) {
    std::priority_queue<std::tuple<double, int, int>> queue;  // minus the distance, the node and its source
    for (int node = 0; node < std::ssize(shifts); ++node) {
        if (shifts[node] != Vec3{}) queue.emplace(0, node, node);
    }
    std::vector<bool> done(shifts.size());
    while (!queue.empty()) {
        const auto [nearness, node, source] = queue.top();
        queue.pop();
        const double range = std::max(2 * around[source].reach, 10 * norm(shifts[source]));
        // The middle of an edge across a thin layer stays between its ends.
        if (done[node] || -nearness >= range || around[node].reach < 0.1 * around[source].reach) continue;
        done[node] = true;
        const Vec3& point = mesh.points[first_node + node];
        if (node != source) {
            const Vec3 shift = (1 - nearness * nearness / (range * range)) * shifts[source];
            shifts[node] = shift + shift_to_surface(point + shift, around[node], surface);
        }
        for (const int next : around[node].neighbours)
            queue.emplace(nearness - norm(mesh.points[first_node + next] - point), next, source);
    }
}

}  // namespace

void bend_to_surface(CellMesh& mesh, int first_node, const SmoothSurface& surface) {
    const std::vector<Vec3> straight(mesh.points.begin() + first_node, mesh.points.end());
    std::vector<Surroundings> around;
    std::vector<Vec3> shifts;
    for (const Vec3& point : straight) {
        around.push_back(surroundings_of(mesh, first_node + static_cast<int>(shifts.size()), first_node));
        shifts.push_back(shift_to_surface(point, around.back(), surface));
    }
    spread(mesh, first_node, around, surface, shifts);
    std::map<int, double> volumes;
    for (int node = 0; node < std::ssize(shifts); ++node) {
        for (const int cell : mesh.cells_at[first_node + node]) {
            if (shifts[node] != Vec3{} && !volumes.contains(cell))
                volumes[cell] = mesh.element(mesh.cells[cell].faces).volume();
        }
    }
    const auto is_sound = [&](const auto& cell) {
        return mesh.element(mesh.cells[cell.first].faces).volume() > 0.3 * cell.second;
    };
    for (const double share : {1.0, 0.5, 0.25, 0.0}) {
        for (size_t node = 0; node < shifts.size(); ++node)
            mesh.points[first_node + node] = straight[node] + share * shifts[node];
        if (std::ranges::all_of(volumes, is_sound)) return;
    }
}

}  // namespace gusset
