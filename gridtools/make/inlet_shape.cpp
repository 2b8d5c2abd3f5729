#include "gridtools/make/inlet_shape.hpp"

#include "gridtools/make/roots.hpp"

#include <numbers>

namespace gusset {
namespace {

using std::numbers::pi;

bool is_round(const Config& shape, const char* fallback) {
    return shape.choice("shape", {"rectangle", "ellipse"}, fallback) == "ellipse";
}

}  // namespace

Vec3 on_circle(const Outline& place) {
    if (std::abs(place.y) < 1) return {0, std::sin(pi / 4 * place.y), std::cos(pi / 4 * place.y)};
    return {0, place.y * std::cos(pi / 4 * place.z), std::sin(pi / 4 * place.z)};
}

Vec3 InletShape::Section::at(const Outline& place) const {
    const Vec3 point = round ? on_circle(place) : place;
    return centre + Vec3{0, half.y * point.y, half.z * point.z};
}

/// For a rectangle, the shift that moves every side out by 1.
Vec3 InletShape::Section::normal(const Outline& place) const {
    return round ? unit({0, on_circle(place).y / half.y, on_circle(place).z / half.z}) : place;
}

double InletShape::Section::reach() const {
    double farthest = 0;
    for (int k = 0; k <= 64; ++k) {
        for (const double side : {-1.0, 1.0}) {
            farthest = std::max({farthest, norm(at({0, side, k / 64.0})), norm(at({0, side * k / 64, 1}))});
        }
    }
    return farthest;
}

InletShape::InletShape(const Config& inlet) : flow_(read_design(inlet)) {
    place_capture(inlet);
    place_throat(inlet);
    const double reach = std::max(capture_.reach(), throat_.reach());
    origin_ = {reach * flow_.x.back(), throat_.centre.y * flow_.radius.back(), 0};
    allowance_ = viscous_allowance(inlet, flow_, norm(capture_.at({0, 0, 1})));
}

/// The body side touches the parent flow's wall, so the parent's radius sets how far the cowl is from the axis.
void InletShape::place_capture(const Config& inlet) {
    const Config entry = inlet["capture"];
    entry.allow({"shape", "width", "height"});
    capture_ = {
        {}, {0, entry["height"].positive() / 2, entry["width"].positive() / 2}, is_round(entry["shape"], "rectangle")};
    if (std::max(width() / height(), height() / width()) > 10)
        entry.fail("width and height may differ by a factor of 10 at most.");
    const double smallest = capture_.reach();
    capture_.centre.y = 0.6 * height();
    const double radius = inlet["radius"].positive(capture_.reach());
    if (radius < smallest) {
        inlet["radius"].fail(
            fmt::format("the capture shape lies outside a parent flow of this radius; it needs at "
                        "least {:.4g} m.",
                        smallest));
    }
    capture_.centre.y = bisect(0, radius, [&](double y) {
        return Section{{0, y, 0}, capture_.half, capture_.round}.reach() > radius;
    });
}

/// The throat's stream tube has the capture's area, and shares its cowl line, which has the least length to bend in.
void InletShape::place_throat(const Config& inlet) {
    const Config entry = inlet["throat"];
    entry.allow({"shape", "aspect-ratio"});
    throat_.round = is_round(entry["shape"], "ellipse");
    const double aspect = entry["aspect-ratio"].positive(width() / height());
    if (std::max(aspect * height() / width(), width() / height() / aspect) > 2) {
        entry["aspect-ratio"].fail("the throat's width over height must be within a factor of 2 of the capture's.");
    }
    const double product = capture_.half.y * capture_.half.z * (capture_.round ? pi : 4) / (throat_.round ? pi : 4);
    throat_.half = {0, std::sqrt(product / aspect), std::sqrt(product * aspect)};
    throat_.centre.y = capture_.centre.y - capture_.half.y + throat_.half.y;
}

double InletShape::leading_edge(const Outline& place) const {
    return norm(capture_.at(place)) * flow_.x.front() - origin_.x;
}

Vec3 InletShape::traced(const Section& section, const Outline& place, double x) const {
    const Vec3 start = section.at(place);
    return norm(start) > 0 ? start * flow_.shrinkage(norm(start), x + origin_.x) : start;
}

/// Smart (J. Propulsion and Power 15, 1999) blends traced shapes along x. Here each line of the wall blends from its
/// own leading edge, with no slope at either end, so that the leading edges and the throat are those traced.
Vec3 InletShape::wall(const Outline& place, double x) const {
    const double run = std::clamp(1 - x / leading_edge(place), 0.0, 1.0), blend = run * run * (3 - 2 * run);
    const Vec3 first = traced(capture_, place, x) + run * allowance_ * capture_.normal(place);
    const Vec3 second = traced(throat_, place, x) + run * allowance_ * throat_.normal(place);
    const Vec3 point = run > 0 ? first + blend * (second - first) : capture_.at(place);
    return {x, point.y - origin_.y, point.z};
}

}  // namespace gusset
