#include "gridtools/make/path.hpp"

#include <numbers>

namespace gusset {
namespace {

using std::numbers::pi;

Path::Curve elliptic_arc(const Vec3& centre, const Vec3& axes, double from, double turn) {
    return [=](double share) {
        const double angle = from + share * turn;
        return centre + Vec3{axes.x * std::cos(angle), axes.y * std::sin(angle), 0};
    };
}

Path::Curve arc_through(const Config& entry, const Vec3& start, const Vec3& end) {
    const Vec3 a = read_plane_point(entry["through"]) - start, b = end - start;
    const Vec3 normal = cross(a, b);
    if (std::abs(normal.z) <= 1e-9 * norm(a) * norm(b)) entry.fail("the three points of this arc are in line.");
    const Vec3 centre = start + cross(dot(a, a) * b - dot(b, b) * a, normal) / (2 * dot(normal, normal));
    const Vec3 first = start - centre, last = end - centre;
    double turn = std::atan2(cross(first, last).z, dot(first, last));
    if (turn * normal.z <= 0) turn += std::copysign(2 * pi, normal.z);
    return elliptic_arc(centre, {norm(first), norm(first), 0}, std::atan2(first.y, first.x), turn);
}

/// The shorter arc of a circle or, if the ends are unequally far from the centre, of the ellipse through them whose
/// axes lie along x and y.
Path::Curve arc_about(const Config& entry, const Vec3& start, const Vec3& end) {
    const Vec3 centre = read_plane_point(entry["centre"]), a = start - centre, b = end - centre;
    Vec3 axes{norm(a), norm(a), 0};
    if (std::abs(norm(a) - norm(b)) > 1e-6 * norm(a)) {
        const double determinant = a.x * a.x * b.y * b.y - b.x * b.x * a.y * a.y;
        axes = {std::sqrt(determinant / (b.y * b.y - a.y * a.y)), std::sqrt(determinant / (a.x * a.x - b.x * b.x)), 0};
    }
    if (!(axes.x > 0 && axes.y > 0 && std::isfinite(axes.x * axes.y))) {
        entry.fail("no circle, nor ellipse with axes along x and y, has this centre and passes through both ends.");
    }
    const double from = std::atan2(a.y / axes.y, a.x / axes.x);
    const double turn = std::remainder(std::atan2(b.y / axes.y, b.x / axes.x) - from, 2 * pi);
    if (std::abs(turn) > pi - 1e-9) {
        entry.fail("half a turn about a centre could go either way; use `through`, or two segments.");
    }
    return elliptic_arc(centre, axes, from, turn);
}

/// The natural cubic spline, with the distance along the chords as its parameter.
Path::Curve spline(const std::vector<Vec3>& points) {
    const std::vector<double> knots = distances_along(points);
    const size_t last = points.size() - 1;
    std::vector<Vec3> bend(last + 1);
    std::vector<double> upper(last + 1, 0.0);
    for (size_t k = 1; k < last; ++k) {
        const double before = knots[k] - knots[k - 1], after = knots[k + 1] - knots[k];
        const double pivot = 2 * (before + after) - before * upper[k - 1];
        const Vec3 kink = (points[k + 1] - points[k]) / after - (points[k] - points[k - 1]) / before;
        upper[k] = after / pivot;
        bend[k] = (6 * kink - before * bend[k - 1]) / pivot;
    }
    for (size_t k = last - 1; k > 0; --k) bend[k] -= upper[k] * bend[k + 1];
    return [=](double share) {
        const double place = share * knots.back();
        const size_t k = std::upper_bound(knots.begin() + 1, knots.end() - 1, place) - knots.begin() - 1;
        const double width = knots[k + 1] - knots[k], b = (place - knots[k]) / width, a = 1 - b;
        return a * points[k] + b * points[k + 1] +
               width * width / 6 * ((a * a * a - a) * bend[k] + (b * b * b - b) * bend[k + 1]);
    };
}

std::vector<Vec3> read_points(const Config& list, const Vec3& start) {
    std::vector<Vec3> points{start};
    for (const Config& item : list.items()) {
        const Vec3 point = read_plane_point(item);
        if (point != points.back()) points.push_back(point);
    }
    if (points.size() < 2) list.fail(list.key() + " needs at least one new point.");
    return points;
}

void add_segment(Path& path, const Config& entry) {
    if (!entry.is_map()) return path.add_line(read_plane_point(entry));
    entry.allow({"to", "through", "centre", "spline", "polyline"});
    const size_t keys = entry.entries().size();
    if (entry["polyline"] && keys == 1) return path.add_polyline(read_points(entry["polyline"], path.end()));
    if (entry["spline"] && keys == 1) {
        const std::vector<Vec3> points = read_points(entry["spline"], path.end());
        return path.add_curve(spline(points), points.back());
    }
    if (keys != 2 || !entry["to"] || !(entry["through"] || entry["centre"])) {
        entry.fail("a segment is [x, y], {to, through}, {to, centre}, {spline} or {polyline}.");
    }
    const Vec3 end = read_plane_point(entry["to"]);
    path.add_curve((entry["through"] ? arc_through : arc_about)(entry, path.end(), end), end);
}

}  // namespace

std::vector<double> distances_along(const std::vector<Vec3>& points) {
    std::vector<double> distances{0};
    for (size_t k = 1; k < points.size(); ++k) distances.push_back(distances.back() + norm(points[k] - points[k - 1]));
    return distances;
}

void Path::add_line(const Vec3& end) {
    add_polyline({corners_.back(), end});
}

void Path::add_polyline(std::vector<Vec3> points) {
    const std::vector<double> distances = distances_along(points);
    corners_.push_back(points.back());
    joints_.push_back(length() + distances.back());
    segments_.emplace_back(
        [distances, points = std::move(points)](double distance) { return interpolate(distances, points, distance); });
}

void Path::add_curve(const Curve& curve, const Vec3& end) {
    // The table only finds the parameter, so nodes lie on the curve itself.
    constexpr int chords = 4096;
    std::vector<double> parameters;
    std::vector<Vec3> points;
    for (int k = 0; k <= chords; ++k) {
        parameters.push_back(double(k) / chords);
        points.push_back(curve(parameters.back()));
    }
    const std::vector<double> distances = distances_along(points);
    corners_.push_back(end);
    joints_.push_back(length() + distances.back());
    segments_.emplace_back([=](double distance) { return curve(interpolate(distances, parameters, distance)); });
}

Vec3 Path::at(double distance) const {
    if (distance >= length()) return end();
    const size_t segment = std::upper_bound(joints_.begin() + 1, joints_.end(), distance) - joints_.begin() - 1;
    return distance <= joints_[segment] ? corners_[segment] : segments_[segment](distance - joints_[segment]);
}

Vec3 read_plane_point(const Config& point) {
    if (!point.is_list() || point.items().size() != 2) point.fail(point.key() + " must be a point, [x, y].");
    return point.vector();
}

Path read_path(const Config& list) {
    const std::vector<Config> items = list.items();
    if (items.size() < 2) list.fail(list.key() + " must list its first point and then at least one segment.");
    Path path(read_plane_point(items[0]));
    for (size_t number = 1; number < items.size(); ++number) {
        const double before = path.length();
        add_segment(path, items[number]);
        if (path.length() == before && items.size() > 2) items[number].fail("this segment has no length.");
    }
    return path;
}

}  // namespace gusset
