#include "gridtools/connect/overlap.hpp"

#include "gridtools/connect/outer_faces.hpp"

namespace gusset {
namespace {

using Clipped = SmallVector<Vec3, 12>;

/// Keeps the part of `shape` where (point - origin) . inward >= 0 (Sutherland and Hodgman).
void clip(Clipped& shape, const Vec3& origin, const Vec3& inward) {
    Clipped kept;
    for (int k = 0; k < shape.size(); ++k) {
        const Vec3 &from = shape[k], &to = shape[(k + 1) % shape.size()];
        const double start = dot(from - origin, inward), end = dot(to - origin, inward);
        if (start >= 0) kept.push_back(from);
        if (start * end < 0) kept.push_back(from + start / (start - end) * (to - from));
    }
    shape = kept;
}

double warp(const Polygon& face) {
    double most = 0;
    for (int k = 0; k < face.size() && face.size() > 3; ++k)
        most = std::max(most, std::abs(dot(face.next(k) - face.corner[k], unit(face.area_vector()))));
    return most;
}

/// The face's size across one of its edges [m].
double width_across(const Polygon& face, int edge) {
    const Vec3 along = face.next(edge) - face.corner[edge];
    if (face.size() == 2 || face.size() == 4) return norm(face.area_vector()) / (face.size() == 2 ? 1 : norm(along));
    double most = 0;
    for (const Vec3& corner : face.corner) most = std::max(most, norm(cross(corner - face.corner[edge], unit(along))));
    return most;
}

}  // namespace

Overlap overlap_of(const Polygon& first, const Polygon& second) {
    const Vec3 facing = unit(second.area_vector()), normal = unit(unit(first.area_vector()) - facing);
    Clipped shape(first.corner.begin(), first.corner.end());
    for (int k = 0; k < second.size() && !shape.empty(); ++k) {
        const Vec3 edge = second.corner[(k + 1) % second.size()] - second.corner[k];
        clip(shape, second.corner[k], second.size() == 2 ? edge - dot(edge, normal) * normal : cross(edge, normal));
    }
    Overlap overlap;
    const Vec3 centre = second.centre();
    for (int k = 0; k < shape.size(); ++k) {
        const Vec3 &here = shape[k], &next = shape[(k + 1) % shape.size()];
        overlap.area +=
            0.5 * (first.size() == 2 ? norm(next - here) : dot(cross(here - shape[0], next - shape[0]), normal));
        const double gap = dot(centre - here, facing) / dot(normal, facing);
        if (std::abs(gap) >= std::abs(overlap.widest)) overlap = {overlap.area, gap, here};
    }
    return overlap;
}

void for_each_smooth_join(const std::vector<OuterFace>& faces, const std::vector<int>& chosen,
                          const std::function<void(FaceEdge, int)>& visit) {
    const auto ends = [&](FaceEdge edge) {
        const Polygon& face = faces[edge.face].polygon;
        return std::array{face.corner[edge.corner],
                          face.size() == 2 ? face.corner[edge.corner] : face.next(edge.corner)};
    };
    // Edges are brought together by a hash of their ends, which an edge's mirror image often shares.
    std::vector<std::pair<size_t, FaceEdge>> edges;
    for (const int number : chosen) {
        const Polygon& face = faces[number].polygon;
        for (int k = 0; k < face.size(); ++k) {
            const auto [from, to] = ends({number, k});
            if (face.size() == 2 || from != to) edges.push_back({PointHash()(from) + PointHash()(to), {number, k}});
        }
    }
    std::sort(edges.begin(), edges.end());
    const auto normal = [&](FaceEdge edge) { return unit(faces[edge.face].polygon.area_vector()); };
    for (size_t at = 0; at < edges.size(); ++at) {
        for (size_t next = at + 1; next < edges.size() && edges[next].first == edges[at].first; ++next) {
            if (!std::ranges::is_permutation(ends(edges[at].second), ends(edges[next].second)) ||
                dot(normal(edges[at].second), normal(edges[next].second)) < smooth_cosine)
                continue;
            visit(edges[at].second, edges[next].second.face);
            visit(edges[next].second, edges[at].second.face);
        }
    }
}

std::vector<double> facet_sags(const std::vector<OuterFace>& faces, const std::vector<int>& chosen) {
    // The bends in a face's own directions add up: a quadrilateral has two, and a triangle three.
    std::vector<std::array<double, 3>> bends(faces.size());
    for_each_smooth_join(faces, chosen, [&](FaceEdge edge, int neighbour) {
        const Polygon& face = faces[edge.face].polygon;
        const double angle = norm(unit(face.area_vector()) - unit(faces[neighbour].polygon.area_vector()));
        double& sag = bends[edge.face][face.size() == 3 ? edge.corner : face.size() == 4 ? edge.corner % 2 : 0];
        sag = std::max(sag, sag_of(angle, width_across(face, edge.corner)));
    });
    std::vector<double> sags(faces.size());
    for (const int face : chosen)
        sags[face] = bends[face][0] + bends[face][1] + bends[face][2] + warp(faces[face].polygon);
    return sags;
}

}  // namespace gusset
