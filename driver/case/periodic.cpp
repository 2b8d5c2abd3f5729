#include "coupling/part.hpp"
#include "driver/case/bind.hpp"
#include "mesh/surface_tree.hpp"

#include <map>
#include <numbers>

namespace gusset {
namespace {

/// Takes a point to `turn * point + shift`.
struct Motion {
    Matrix3 turn = identity3;
    Vec3 shift;

    Vec3 operator()(const Vec3& point) const { return turn * point + shift; }
};

/// Whether the motion takes one face onto the other, to within a hundredth of its shortest edge.
bool maps_onto(const Motion& motion, const Polygon& face, const Polygon& image) {
    if (face.size != image.size || dot(motion.turn * face.area_vector(), image.area_vector()) >= 0) return false;
    double shortest = std::numeric_limits<double>::max();
    for (int k = 0; k < face.size; ++k) {
        const double length = norm(face.corner[k] - face.corner[(k + 1) % face.size]);
        if (length > 0) shortest = std::min(shortest, length);
    }
    return std::all_of(face.corner.begin(), face.corner.begin() + face.size, [&](const Vec3& corner) {
        return std::any_of(image.corner.begin(), image.corner.begin() + image.size,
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

}  // namespace

void join_periodic(BoundGrid& bound, int boundary, const Config& entry) {
    std::vector<int> faces;
    std::vector<Polygon> polygons;
    for (int number = 0; number < static_cast<int>(bound.boundary.size()); ++number) {
        if (bound.boundary[number] != boundary) continue;
        faces.push_back(number);
        bound.periodic[number] = boundary;
        polygons.push_back(bound.connectivity.faces[number].polygon);
    }
    int forward = -1, backward = -1;
    std::vector<Motion> motions(1);
    if (entry["rotation"]) {
        motions[0] = read_rotation(entry["rotation"], bound.grid.dimension);
        forward = static_cast<int>(bound.rotations.size());
        backward = forward + 1;
        bound.rotations.insert(bound.rotations.end(), {motions[0].turn, transposed(motions[0].turn)});
    }
    if (entry["translation"]) motions[0].shift += entry["translation"].vector();
    if (!entry["rotation"] && !entry["translation"]) motions = guess_translations(bound.connectivity, faces);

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
    for (size_t k = 0; k < faces.size(); ++k) {
        if (!free(k)) continue;
        entry.fail(fmt::format(
            "the periodic face of {} at {} has no image. List both sides in `faces`, give them the same "
            "points, and state the `translation` or `rotation` between them.",
            bound.connectivity.names[bound.connectivity.faces[faces[k]].name], describe_point(polygons[k].centre())));
    }
}

}  // namespace gusset
