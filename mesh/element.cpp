#include "mesh/element.hpp"

#include <numbers>

namespace gusset {
namespace {

/// The volume and centroid of a polygon or polyhedron, from the simplices between its first corner and its faces.
std::pair<double, Vec3> measure_by_cones(const Element& cell) {
    const Vec3 apex = cell.corner[0];
    double volume = 0;
    Vec3 moment;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon face = cell.face(number);
        const Vec3 middle = face.mean() - apex;
        for (int k = 0; k < (face.size() == 2 ? 1 : face.size()); ++k) {
            const Vec3 a = face.corner[k] - apex, b = face.next(k) - apex;
            const double part = face.size() == 2 ? cross(a, b).z / 2 : dot(cross(a - middle, b - middle), middle) / 6;
            volume += part;
            moment += part * (face.size() == 2 ? (a + b) / 3 : (a + b + middle) / 4);
        }
    }
    return {volume, volume == 0 ? apex : apex + moment / volume};
}

}  // namespace

const Shape& shape_of(CellType type) {
    static constexpr Shape shapes[] = {
        {"triangle", 3, 3, {2, 2, 2}, {{{0, 1}, {1, 2}, {2, 0}}}},
        {"quad", 4, 4, {2, 2, 2, 2}, {{{3, 0}, {1, 2}, {0, 1}, {2, 3}}}},
        {"tet", 4, 4, {3, 3, 3, 3}, {{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}}},
        {"pyramid", 5, 5, {4, 3, 3, 3, 3}, {{{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}}},
        {"prism", 6, 5, {4, 4, 4, 3, 3}, {{{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 2, 1}, {3, 4, 5}}}},
        {"hex",
         8,
         6,
         {4, 4, 4, 4, 4, 4},
         {{{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {2, 3, 7, 6}, {0, 3, 2, 1}, {4, 5, 6, 7}}}},
        {"polygon"},
        {"polyhedron"},
    };
    return shapes[static_cast<int>(type)];
}

std::array<int, 8> mirror_order(CellType type) {
    static constexpr std::array<int, 8> orders[] = {{0, 2, 1},       {0, 3, 2, 1},       {0, 2, 1, 3},
                                                    {0, 3, 2, 1, 4}, {0, 2, 1, 3, 5, 4}, {0, 3, 2, 1, 4, 7, 6, 5}};
    return orders[static_cast<int>(type)];
}

Vec3 Polygon::mean() const {
    const Vec3* point = corner.data();
    Vec3 sum;
    int distinct = 0;
    for (int k = 0, count = size(); k < count; ++k) {
        if (point[k] == point[k + 1 == count ? 0 : k + 1]) continue;
        sum += point[k];
        ++distinct;
    }
    return distinct ? sum / distinct : point[0];
}

Vec3 Polygon::centre() const {
    const Vec3 middle = mean();
    if (size() <= 4) return middle;
    const Vec3 area = area_vector();
    Vec3 moment;
    for (int k = 0; k < size(); ++k) {
        const Vec3 a = corner[k] - middle, b = next(k) - middle;
        moment += dot(cross(a, b), area) / 6 * (a + b);
    }
    return dot(area, area) > 0 ? middle + moment / dot(area, area) : middle;
}

Vec3 Polygon::area_vector() const {
    if (size() == 2) return {corner[1].y - corner[0].y, corner[0].x - corner[1].x, 0};
    if (size() <= 4) return 0.5 * cross(corner[2] - corner[0], corner[size() - 1] - corner[1]);
    Vec3 sum;
    for (int k = 2; k < size(); ++k) sum += cross(corner[k - 1] - corner[0], corner[k] - corner[0]);
    return 0.5 * sum;
}

Polygon Polygon::reversed() const {
    Polygon result = *this;
    std::reverse(result.corner.begin(), result.corner.end());
    return result;
}

Polygon Element::face(int number) const {
    const std::span<const int> loop = faces()[number];
    Polygon polygon(static_cast<int>(loop.size()));
    const Vec3* from = corner.data();
    Vec3* to = polygon.corner.data();
    for (const int k : loop) *to++ = from[k];
    return polygon;
}

int Element::opposite_face(int number) const {
    if (type == CellType::hex || type == CellType::quad) return number ^ 1;
    if (is_standard(type)) return type == CellType::prism && number >= 3 ? 7 - number : -1;
    std::vector<Vec3> areas;
    double surface = 0;
    for (int other = 0; other < face_count(); ++other) surface += norm(areas.emplace_back(face(other).area_vector()));
    for (int other = 0; other < face_count(); ++other) {
        const double own = norm(areas[number]), across = norm(areas[other]);
        if (std::min(own, across) > 0.25 * surface && dot(areas[number], areas[other]) < -0.9 * own * across)
            return other;
    }
    return -1;
}

Vec3 Element::centre() const {
    if (!is_standard(type)) return measure_by_cones(*this).second;
    Vec3 mean;
    for (const Vec3& point : corner) mean += point;
    mean = type == CellType::pyramid ? 0.1875 * mean + 0.0625 * corner[4] : mean / corner.size();
    if (type != CellType::triangle && type != CellType::prism) return mean;

    // A thin wedge in a stack of thin cells has its centroid far off the stack's line of centres, and differences
    // across its broad faces would then be mostly along them. Its centre goes half way between those two faces.
    std::array<double, 3> sides{};
    for (int k = 0; k < 3; ++k) {
        sides[k] = type == CellType::prism ? norm(face(k).area_vector()) : norm(corner[(k + 1) % 3] - corner[k]);
    }
    const int base = static_cast<int>(std::min_element(sides.begin(), sides.end()) - sides.begin());
    const int first = (base + 1) % 3, second = (base + 2) % 3;
    const double thinness = std::clamp((0.25 - sides[base] / std::max(sides[first], sides[second])) / 0.15, 0.0, 1.0);
    // In a stack of flat prisms the triangles are the broad faces, and the centroids are in line already.
    if (thinness == 0 || (type == CellType::prism && norm(face(3).area_vector()) > sides[first])) return mean;
    return mean + thinness * (0.5 * (face(first).centre() + face(second).centre()) - mean);
}

double Element::volume() const {
    const auto edge = [point = corner.data()](int from, int to) { return point[to] - point[from]; };
    const auto triple = [](const Vec3& a, const Vec3& b, const Vec3& c) { return dot(cross(a, b), c); };
    switch (type) {
        case CellType::triangle:
            return cross(edge(0, 1), edge(0, 2)).z / 2;
        case CellType::quad:
            return cross(edge(0, 2), edge(1, 3)).z / 2;
        case CellType::tet:
            return triple(edge(0, 1), edge(0, 2), edge(0, 3)) / 6;
        case CellType::pyramid:
            return triple(edge(0, 2), edge(1, 3), edge(0, 4) + edge(1, 4) + edge(2, 4) + edge(3, 4)) / 24;
        case CellType::hex: {
            // The trilinear map's volume, from the diagonals of the faces.
            const Vec3 a = edge(1, 6), b = edge(0, 7), c = edge(3, 6), d = edge(0, 5), e = edge(4, 6), f = edge(0, 2);
            return (triple(a + b, c, f) + triple(b, c + d, e) + triple(a, d, e + f)) / 12;
        }
        case CellType::polygon:
        case CellType::polyhedron:
            return measure_by_cones(*this).first;
        case CellType::prism:
            break;
    }
    // The cones from corner 0 to the faces.
    const Shape& shape = shape_of(type);
    double sum = 0;
    for (int number = 0; number < shape.faces; ++number) {
        const auto [a, b, c, d] = shape.face[number];
        const Vec3 offset = edge(0, a) + edge(0, b) + edge(0, c);
        sum += shape.face_size[number] == 4 ? triple(edge(a, c), edge(b, d), offset + edge(0, d)) / 4
                                            : triple(edge(a, c), edge(b, c), offset) / 3;
    }
    return sum / 6;
}

Element Element::mirrored() const {
    Element result = *this;
    const std::array<int, 8> order = mirror_order(type);
    for (int k = 0; k < corner.size(); ++k) result.corner[k] = corner[order[k]];
    return result;
}

double swept_area(const Polygon& face, Geometry geometry) {
    const double area = norm(face.area_vector());
    return geometry == Geometry::axisymmetric ? 2 * std::numbers::pi * std::abs(face.centre().y) * area : area;
}

double swept_volume(const Element& cell, Geometry geometry) {
    if (geometry != Geometry::axisymmetric) return cell.volume();
    // The sum of the signed frusta under the cell's edges.
    double sum = 0;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon edge = cell.face(number);
        const double a = edge.corner[0].y, b = edge.corner[1].y;
        sum += edge.area_vector().y * (a * a + a * b + b * b - 3 * cell.corner[0].y * cell.corner[0].y);
    }
    return std::numbers::pi / 3 * sum;
}

}  // namespace gusset
