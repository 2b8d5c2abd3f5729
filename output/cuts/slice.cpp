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

/// An edge that the plane cuts, as its corner behind and its corner ahead.
using CutEdge = std::array<int, 2>;

/// Each cut edge with the next one round the slice, in order of the first.
SmallVector<std::array<CutEdge, 2>, 8> link_cut_edges(const FaceLoops& faces, const double* heights) {
    SmallVector<std::array<CutEdge, 2>, 8> links;
    for (int face = 0; face < faces.size(); ++face) {
        const std::span<const int> loop = faces[face];
        const auto corner = [&](size_t k) { return loop[k % loop.size()]; };
        for (size_t k = 0; k < loop.size(); ++k) {
            if (heights[corner(k)] < 0 || heights[corner(k + 1)] >= 0) continue;
            size_t last = k + 1;
            while (heights[corner(last + 1)] < 0) ++last;
            links.push_back({CutEdge{corner(k + 1), corner(k)}, CutEdge{corner(last), corner(last + 1)}});
        }
    }
    std::sort(links.begin(), links.end());
    return links;
}

}  // namespace

double Slice::area(Geometry geometry) const {
    if (size() < 2) return 0;
    if (geometry != Geometry::three_d) {
        double sum = 0;
        for (int k = 0; k + 1 < size(); k += 2) sum += swept_area({corner[k], corner[k + 1]}, geometry);
        return sum;
    }
    Vec3 sum;
    for (int k = 2; k < size(); ++k) sum += cross(corner[k - 1] - corner[0], corner[k] - corner[0]);
    return 0.5 * norm(sum);
}

Vec3 Slice::centre() const {
    Vec3 sum;
    for (int k = 0; k < size(); ++k) sum += corner[k];
    return sum / std::max(size(), 1);
}

Slice slice(const Element& cell, const Plane& plane) {
    const int corners = cell.corner.size();
    SmallVector<double, 8> heights(corners);
    int behind = 0;
    for (int k = 0; k < corners; ++k) {
        heights[k] = height(cell.corner[k], plane);
        behind += heights[k] < 0;
    }
    Slice result;
    if (behind == 0 || behind == corners) return result;
    const auto add_crossing = [&](int from, int to) {
        const double share = heights[to] / (heights[to] - heights[from]);
        result.corner.push_back(cell.corner[to] + share * (cell.corner[from] - cell.corner[to]));
    };
    if (is_flat(cell.type)) {
        for (int a = 0; a < corners; ++a) {
            const int b = (a + 1) % corners;
            if ((heights[a] < 0) != (heights[b] < 0)) heights[a] < 0 ? add_crossing(a, b) : add_crossing(b, a);
        }
        const Vec3 along{-plane.normal.y, plane.normal.x, 0};
        std::stable_sort(result.corner.begin(), result.corner.end(),
                         [&](const Vec3& a, const Vec3& b) { return dot(a, along) < dot(b, along); });
        return result;
    }
    auto links = link_cut_edges(cell.faces(), heights.data());
    constexpr CutEdge used{-1, -1};
    for (auto& start : links) {
        if (start[1] == used) continue;
        // A warped cell can be cut in several loops; each further one is tied to the first by a slit of no area.
        const int first = result.size();
        if (first > 0) result.corner.push_back(result.corner[0]);
        for (auto* link = &start; link != links.end();) {
            add_crossing((*link)[0][0], (*link)[0][1]);
            const CutEdge next = std::exchange((*link)[1], used);
            link = std::ranges::find_if(links, [&](const auto& other) { return other[0] == next && other[1] != used; });
        }
        if (first > 0) result.corner.push_back(result.corner[first + 1]);
    }
    return result;
}

}  // namespace gusset
