#include "coupling/part.hpp"
#include "driver/case/bind.hpp"
#include "mesh/surface_tree.hpp"

#include <map>
#include <numbers>

namespace gusset {
namespace {

/// Whether the motion takes one face onto the other, to within a hundredth of its shortest edge.
bool maps_onto(const Motion& motion, const Polygon& face, const Polygon& image) {
    if (face.size() != image.size() || dot(motion.turn * face.area_vector(), image.area_vector()) >= 0) return false;
    double shortest = std::numeric_limits<double>::max();
    for (int k = 0; k < face.size(); ++k) {
        const double length = norm(face.corner[k] - face.corner[(k + 1) % face.size()]);
        if (length > 0) shortest = std::min(shortest, length);
    }
    return std::all_of(face.corner.begin(), face.corner.end(), [&](const Vec3& corner) {
        return std::any_of(image.corner.begin(), image.corner.end(),
                           [&](const Vec3& other) { return norm(motion(corner) - other) < 0.01 * shortest; });
    });
}

Motion read_rotation(const Config& rotation, int dimension) {
    rotation.allow({"angle", "axis", "origin"});
    const Vec3 axis = rotation["axis"].vector(dimension == 2 ? Vec3{0, 0, 1} : Vec3{1, 0, 0});
    if (norm(axis) == 0 || (dimension == 2 && (axis.x != 0 || axis.y != 0)))
        rotation["axis"].fail("the axis cannot be zero, and in 2-D it is [0, 0, 1].");
    const Matrix3 turn = rotation_about(axis, rotation["angle"].number() * std::numbers::pi / 180);
    const Vec3 origin = rotation["origin"].vector({});
    return {turn, origin - turn * origin};
}

/// Each step from one name's faces to an opposite name's. Those that are no period simply pair nothing.
std::vector<Motion> guess_translations(const Connectivity& connectivity, const std::vector<int>& faces) {
    std::map<int, std::pair<Box, Vec3>> groups;
    Box all;
    for (int number : faces) {
        const OuterFace& face = connectivity.faces[number];
        groups[face.name].first.add(face.polygon.centre());
        groups[face.name].second += face.polygon.area_vector();
        all.add(face.polygon.centre());
    }
    std::vector<Motion> motions;
    for (const auto& [name, from] : groups) {
        for (const auto& [other, to] : groups) {
            const Vec3 step = to.first.low - from.first.low;
            const bool alike = norm(from.second + to.second) < 1e-4 * norm(from.second) &&
                               norm(to.first.high - from.first.high - step) < 1e-4 * norm(step);
            if (name < other && alike) motions.push_back({identity3, step});
        }
    }
    // The shortest first: a block's face belongs with the one straight across from it.
    std::sort(motions.begin(), motions.end(),
              [](const Motion& a, const Motion& b) { return norm(a.shift) < norm(b.shift); });
    for (int axis = 0; axis < 3; ++axis)
        motions.push_back({identity3, (all.high[axis] - all.low[axis]) * identity3[axis]});
    return motions;
}

/// The same for sides whose points differ, and whose curved rims may too: from the centroid of one to that of another.
std::vector<Motion> guess_roughly(const Connectivity& connectivity, const std::vector<int>& faces) {
    struct Side {
        Vec3 area, moment;
        double size = 0;
        Box box;
    };
    std::map<int, Side> sides;  // by name
    for (const int number : faces) {
        const Polygon& face = connectivity.faces[number].polygon;
        const Vec3 area = face.area_vector();
        Side& side = sides[connectivity.faces[number].name];
        side.area += area;
        side.size += norm(area);
        side.moment += norm(area) * face.centre();
        for (const Vec3& corner : face.corner) side.box.add(corner);
    }
    std::vector<Motion> motions;
    for (const auto& [name, from] : sides) {
        for (const auto& [other, to] : sides) {
            if (name >= other || norm(from.area + to.area) > 0.1 * norm(from.area)) continue;
            const Vec3 low = to.box.low - from.box.low, high = to.box.high - from.box.high;
            const double width = norm(from.box.high - from.box.low);
            Vec3 step = to.moment / to.size - from.moment / from.size;
            for (int axis = 0; axis < 3; ++axis) {
                if (std::abs(step[axis]) < 0.01 * width) step[axis] = 0;
                if (std::abs(high[axis] - low[axis]) < 1e-6 * width) step[axis] = low[axis];
            }
            motions.push_back({identity3, step});
        }
    }
    std::ranges::sort(motions, {}, [](const Motion& motion) { return norm(motion.shift); });
    return motions;
}

std::optional<Motion> stated_motion(const Config& entry, int dimension) {
    if (!entry["rotation"] && !entry["translation"]) return {};
    Motion motion = entry["rotation"] ? read_rotation(entry["rotation"], dimension) : Motion{};
    if (entry["translation"]) motion.shift += entry["translation"].vector();
    return motion;
}

}  // namespace

std::vector<int> join_periodic(BoundGrid& bound, int boundary, const Config& entry) {
    std::vector<int> faces;
    std::vector<Polygon> polygons;
    for (int number = 0; number < static_cast<int>(bound.boundary.size()); ++number) {
        if (bound.boundary[number] != boundary) continue;
        faces.push_back(number);
        bound.periodic[number] = boundary;
        polygons.push_back(bound.connectivity.faces[number].polygon);
    }
    const std::optional<Motion> stated = stated_motion(entry, bound.grid.dimension);
    std::vector<Motion> motions = stated ? std::vector{*stated} : guess_translations(bound.connectivity, faces);
    if (!stated) std::ranges::copy(guess_roughly(bound.connectivity, faces), std::back_inserter(motions));
    int forward = -1, backward = -1;
    if (entry["rotation"]) {
        forward = static_cast<int>(bound.rotations.size());
        backward = forward + 1;
        bound.rotations.insert(bound.rotations.end(), {stated->turn, transposed(stated->turn)});
    }

    const SurfaceTree tree(polygons);
    const auto free = [&](size_t k) { return bound.boundary[faces[k]] == boundary; };
    for (const Motion& motion : motions) {
        for (size_t k = 0; k < faces.size(); ++k) {
            const int image = free(k) ? tree.nearest(motion(polygons[k].centre())).face : -1;
            if (image < 0 || !free(image) || !maps_onto(motion, polygons[k], polygons[image])) continue;
            bound.boundary[faces[k]] = bound.boundary[faces[image]] = SkinFace::seam;
            bound.joins.insert(bound.joins.end(),
                               {{faces[image], faces[k], 1, forward}, {faces[k], faces[image], 1, backward}});
        }
    }
    std::erase_if(faces, [&](int face) { return bound.boundary[face] != boundary; });
    return faces;
}

PatchReport sew_periodic(BoundGrid& bound, const std::vector<int>& faces, const Config& entry,
                         const PatchOptions& options) {
    // The sides are taken whole: a face that has its image must keep it when nodes come to hang on its edges.
    std::set<int> names;
    for (const int face : faces) names.insert(bound.connectivity.faces[face].name);
    std::vector<int> sides;
    for (const auto& [face, boundary] : bound.periodic) {
        if (boundary == bound.boundary[faces[0]] && names.contains(bound.connectivity.faces[face].name))
            sides.push_back(face);
    }
    const std::optional<Motion> stated = stated_motion(entry, bound.grid.dimension);
    std::vector<Motion> motions = stated ? std::vector{*stated} : guess_roughly(bound.connectivity, sides);
    // One name may hold both sides.
    if (motions.empty()) motions = guess_translations(bound.connectivity, faces);
    for (const Motion& motion : motions) {
        PatchReport report = patch_periodic(bound.grid, bound.connectivity, sides, motion, options);
        if (!report.patches.empty()) return report;
    }
    return {};
}

}  // namespace gusset
