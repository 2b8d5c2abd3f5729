#include "gridtools/connect/intrusion.hpp"

#include "core/error.hpp"
#include "gridtools/connect/contacts.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "mesh/surface_tree.hpp"

#include <map>
#include <span>

namespace gusset {
namespace {

/// The outer faces of one block or zone.
struct Shell {
    std::span<const OuterFace> faces;
    Box box;

    /// Whether the point may be in the sliver between two facetings of one curved seam.
    bool is_on_seam(const Vec3& point) const {
        return std::ranges::any_of(faces, [&](const OuterFace& outer) {
            return outer.kind == OuterFace::Kind::mismatched &&
                   norm(closest_point(outer.polygon, point) - point) < 0.1 * longest_edge(outer.polygon);
        });
    }

    /// How far a ray runs before it leaves the shell; 0 if it starts outside. Hits nearer than `skip` do not count.
    double way_out(const Vec3& start, const Vec3& direction, double skip) const {
        double nearest = std::numeric_limits<double>::infinity();
        bool leaves = false;
        for (const OuterFace& outer : faces) {
            const Polygon& face = outer.polygon;
            const Vec3 area = face.area_vector();
            const double speed = dot(direction, area), distance = dot(face.centre() - start, area) / speed;
            if (!(distance > skip && distance < nearest)) continue;
            const auto side = [&](int k) {
                return speed * dot(cross(face.corner[k] - start, face.corner[(k + 1) % face.size()] - face.corner[k]),
                                   direction);
            };
            bool hit = face.size() > 2 ||
                       cross(face.corner[0] - start, direction).z * cross(face.corner[1] - start, direction).z <= 0;
            for (int k = 0; k < face.size() && face.size() > 2; ++k) hit &= side(k) >= 0;
            if (!hit) continue;
            nearest = distance;
            leaves = speed > 0;
        }
        return leaves ? nearest : 0;
    }
};

}  // namespace

void refuse_intrusions(const Grid& grid, const Connectivity& connectivity) {
    std::vector<Shell> shells(grid.blocks.size() + grid.zones.size());
    if (shells.size() < 2) return;
    std::map<int64_t, std::vector<const OuterFace*>> sides;
    for (const OuterFace& face : connectivity.faces) {
        Shell& shell = shells[face.owner];
        shell.faces = {&face - shell.faces.size(), shell.faces.size() + 1};
        for (int k = 0; k < face.polygon.size(); ++k) shell.box.add(face.polygon.corner[k]);
        if (face.kind == OuterFace::Kind::boundary) sides[side_of(grid, face)].push_back(&face);
    }
    const OuterCells cells(grid);
    for (const auto& [side, faces] : sides) {
        constexpr int samples = 5;
        std::map<size_t, int> inside;
        for (int sample = 1; sample <= samples; ++sample) {
            // Spread by the golden ratio, and off centre, so that rays miss the rows and edges of a regular grid.
            const OuterFace& face =
                *faces[static_cast<size_t>(std::fmod(0.618034 * sample, 1.0) * static_cast<double>(faces.size()))];
            const Polygon& polygon = face.polygon;
            const Vec3 start = polygon.centre() + 0.0731 * (polygon.corner[0] - polygon.centre()) +
                               0.0417 * (polygon.corner[1] - polygon.centre());
            const double least = std::max(0.5 * cells.depth(face), 0.15 * longest_edge(polygon));
            for (size_t other = 0; other < shells.size(); ++other) {
                if (static_cast<int>(other) == face.owner || !shells[other].box.contains(start)) continue;
                const double depth = shells[other].way_out(start, -unit(polygon.area_vector()), 1e-4 * least);
                if (depth < least || shells[other].is_on_seam(start) || ++inside[other] <= samples / 2) continue;
                refuse(
                    "{}: there is an overlap of {:.3g} m between {} and \"{}\" at {}. Blocks must abut, not overlap.",
                    grid.source, depth, connectivity.names[face.name],
                    other < grid.blocks.size() ? grid.blocks[other].name : grid.zones[other - grid.blocks.size()].name,
                    describe_point(polygon.centre()));
            }
        }
    }
}

}  // namespace gusset
