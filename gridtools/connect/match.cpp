#include "gridtools/connect/match.hpp"

#include "gridtools/connect/facing.hpp"
#include "gridtools/connect/welds.hpp"

namespace gusset {
namespace {

/// Closes the edges on a block's sides that are only round-off long beside the parallel edges of their cell.
void weld_collapsed_edges(const Block& block, Welds& welds) {
    static constexpr int edges[3][4][2] = {
        {{0, 1}, {3, 2}, {4, 5}, {7, 6}}, {{0, 3}, {1, 2}, {4, 7}, {5, 6}}, {{0, 4}, {1, 5}, {2, 6}, {3, 7}}};
    const int parallel = block.dimension() == 2 ? 2 : 4;
    for (int side = 0; side < 2 * block.dimension(); ++side) {
        const auto [low, high] = side_cells(block, side);
        for_each_index(low, high, [&](const Index3& at) {
            const Element cell = block.cell(at);
            for (int axis = 0; axis < block.dimension(); ++axis) {
                if (axis == side / 2) continue;
                std::array<double, 4> squared{};
                for (int k = 0; k < parallel; ++k) {
                    const Vec3 edge = cell.corner[edges[axis][k][1]] - cell.corner[edges[axis][k][0]];
                    squared[k] = dot(edge, edge);
                }
                const double limit = 1e-12 * *std::max_element(squared.begin(), squared.end());
                for (int k = 0; k < parallel; ++k) {
                    if (squared[k] > 0 && squared[k] < limit)
                        welds.join(cell.corner[edges[axis][k][0]], cell.corner[edges[axis][k][1]]);
                }
            }
        });
    }
}

/// Whether `other` is within the tolerance of the cell's `corner`, along each edge and across each face there.
bool same_point(const Element& cell, const Vec3& corner, const Vec3& other) {
    if (corner == other) return true;
    const Vec3 shift = other - corner, centre = cell.centre();
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon face = cell.face(number);
        if (std::ranges::find(face.corner, corner) == face.corner.end()) continue;
        const Vec3 area = face.area_vector();
        if (std::abs(dot(shift, area)) > 2 * match_tolerance * std::abs(dot(face.centre() - centre, area)))
            return false;
        if (area != Vec3{} && norm(shift) > match_tolerance * std::max(longest_edge(face), norm(corner - centre)))
            return false;
    }
    return true;
}

Vec3 nearest_corner(const Polygon& face, const Vec3& point) {
    return *std::min_element(face.corner.begin(), face.corner.end(), [&](const Vec3& a, const Vec3& b) {
        return dot(a - point, a - point) < dot(b - point, b - point);
    });
}

bool corners_lie_on(const OuterCells& cells, const OuterFace& face, const Polygon& other) {
    const Element cell = cells.behind(face);
    return std::all_of(face.polygon.corner.begin(), face.polygon.corner.end(),
                       [&](const Vec3& corner) { return same_point(cell, corner, nearest_corner(other, corner)); });
}

void pair_faces(const Grid& grid, Connectivity& connectivity, const KeepApart& keep_apart, bool exactly, Welds& welds) {
    std::vector<OuterFace>& faces = connectivity.faces;
    const OuterCells cells(grid);
    const FacingSearch search(cells, faces);
    std::vector<int> found;
    for (int number = 0; number < static_cast<int>(faces.size()); ++number) {
        OuterFace& face = faces[number];
        if (face.kind != OuterFace::Kind::boundary) continue;
        search.find(number, found);
        const Vec3 centre = face.polygon.centre();
        const double reach = found.empty() ? 0 : 2 * match_tolerance * (longest_edge(face.polygon) + cells.depth(face));
        for (int candidate : found) {
            OuterFace& other = faces[candidate];
            if (other.kind != OuterFace::Kind::boundary || norm(other.polygon.centre() - centre) > reach) continue;
            if (exactly && !std::ranges::is_permutation(face.polygon.corner, other.polygon.corner)) continue;
            if (!corners_lie_on(cells, face, other.polygon) || !corners_lie_on(cells, other, face.polygon)) continue;
            if (kept_apart(connectivity, number, keep_apart) || kept_apart(connectivity, candidate, keep_apart)) break;
            face.kind = other.kind = OuterFace::Kind::matched;
            face.partner = candidate;
            other.partner = number;
            for (int k = 0; k < other.polygon.size(); ++k)
                welds.join(nearest_corner(face.polygon, other.polygon.corner[k]), other.polygon.corner[k]);
            break;
        }
    }
}

}  // namespace

Connectivity match_faces(Grid& grid, const KeepApart& keep_apart) {
    Welds collapsed, matched;
    for (const Block& block : grid.blocks) weld_collapsed_edges(block, collapsed);
    collapsed.apply(grid);
    Connectivity connectivity = list_outer_faces(grid);
    // A polyhedron's faces may be smaller than the tolerance, and would then be paired with their twins' neighbours.
    if (!std::ranges::all_of(grid.zones, &Zone::has_only_standard_cells))
        pair_faces(grid, connectivity, keep_apart, true, matched);
    pair_faces(grid, connectivity, keep_apart, false, matched);
    if (!matched.apply(grid)) return connectivity;
    for (OuterFace& face : connectivity.faces) {
        for (int k = 0; k < face.polygon.size(); ++k) face.polygon.corner[k] = matched.target(face.polygon.corner[k]);
    }
    return connectivity;
}

bool kept_apart(const Connectivity& connectivity, int face, const KeepApart& keep_apart) {
    const OuterFace& outer = connectivity.faces[face];
    return keep_apart && keep_apart(connectivity.names[outer.name], outer.polygon.centre());
}

}  // namespace gusset
