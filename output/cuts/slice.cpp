#include "output/cuts/slice.hpp"

#include <utility>

namespace gusset {
namespace {

/// The distance ahead of the plane, which is zero within round-off. It depends on the node alone, so that the cells
/// round a node agree on its side.
double height(const Vec3& node, const Plane& plane) {
    const double distance = dot(node - plane.point, plane.normal);
    double size = 0;
    for (int axis = 0; axis < 3; ++axis) size += std::abs(node[axis] * plane.normal[axis]);
    return std::abs(distance) <= 1e-13 * size ? 0 : distance;
}

/// For each cut edge, numbered 8 * (corner behind) + (corner ahead): the next one round the slice, or -1.
std::array<int8_t, 64> link_cut_edges(const Shape& shape, const std::array<double, 8>& heights) {
    std::array<int8_t, 64> next;
    next.fill(-1);
    for (int face = 0; face < shape.faces; ++face) {
        const auto corner = [&](int k) { return shape.face[face][k % shape.face_size[face]]; };
        for (int k = 0; k < shape.face_size[face]; ++k) {
            if (heights[corner(k)] < 0 || heights[corner(k + 1)] >= 0) continue;
            int last = k + 1;
            while (heights[corner(last + 1)] < 0) ++last;
            next[8 * corner(k + 1) + corner(k)] = static_cast<int8_t>(8 * corner(last) + corner(last + 1));
        }
    }
    return next;
}

}  // namespace

double Slice::area(Geometry geometry) const {
    if (size < 2) return 0;
    if (geometry != Geometry::three_d) {
        double sum = 0;
        for (int k = 0; k + 1 < size; k += 2) sum += swept_area({2, {corner[k], corner[k + 1]}}, geometry);
        return sum;
    }
    Vec3 sum;
    for (int k = 2; k < size; ++k) sum += cross(corner[k - 1] - corner[0], corner[k] - corner[0]);
    return 0.5 * norm(sum);
}

Vec3 Slice::centre() const {
    Vec3 sum;
    for (int k = 0; k < size; ++k) sum += corner[k];
    return sum / std::max(size, 1);
}

Slice slice(const Element& cell, const Plane& plane) {
    const Shape& shape = shape_of(cell.type);
    std::array<double, 8> heights{};
    int behind = 0;
    for (int k = 0; k < shape.corners; ++k) {
        heights[k] = height(cell.corner[k], plane);
        behind += heights[k] < 0;
    }
    Slice result;
    if (behind == 0 || behind == shape.corners) return result;
    const auto add_crossing = [&](int from, int to) {
        const double share = heights[to] / (heights[to] - heights[from]);
        result.corner[result.size++] = cell.corner[to] + share * (cell.corner[from] - cell.corner[to]);
    };
    if (cell.type <= CellType::quad) {
        for (int a = 0; a < shape.corners; ++a) {
            const int b = (a + 1) % shape.corners;
            if ((heights[a] < 0) != (heights[b] < 0)) heights[a] < 0 ? add_crossing(a, b) : add_crossing(b, a);
        }
        const Vec3 along{-plane.normal.y, plane.normal.x, 0};
        std::stable_sort(result.corner.begin(), result.corner.begin() + result.size,
                         [&](const Vec3& a, const Vec3& b) { return dot(a, along) < dot(b, along); });
        return result;
    }
    std::array<int8_t, 64> next = link_cut_edges(shape, heights);
    for (int start = 0; start < 64; ++start) {
        if (next[start] < 0) continue;
        // A warped cell can be cut in several loops; each further one is tied to the first by a slit of no area.
        const int first = result.size;
        if (first > 0) result.corner[result.size++] = result.corner[0];
        for (int edge = start; next[edge] >= 0; edge = std::exchange(next[edge], -1)) add_crossing(edge / 8, edge % 8);
        if (first > 0) result.corner[result.size++] = result.corner[first + 1];
    }
    return result;
}

}  // namespace gusset
