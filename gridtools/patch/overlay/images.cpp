// Periodic sides that don't match. The cells along one side are carried over to the other, where the two are overlaid
// like any seam, and are then carried back.

#include "gridtools/patch/overlay/images.hpp"

#include "gridtools/connect/overlap.hpp"
#include "gridtools/patch/overlay/steps.hpp"
#include "mesh/surface_tree.hpp"

namespace gusset {
namespace {

/// The faces whose images lie against others, and then those others.
std::array<std::vector<int>, 2> find_sides(const Site& site, const std::vector<int>& faces, const Motion& motion) {
    std::vector<Polygon> polygons;
    for (const int face : faces) polygons.push_back(site.faces[face].polygon);
    const SurfaceTree tree(polygons);
    const Matrix3 back = transposed(motion.turn);
    const std::array motions{motion, Motion{back, -(back * motion.shift)}};
    std::array<std::vector<int>, 2> sides;
    for (const int side : {0, 1}) {
        for (size_t k = 0; k < faces.size(); ++k) {
            const SurfaceTree::Hit hit = tree.nearest(motions[side](polygons[k].centre()));
            const Vec3 normal = unit(motions[side].turn * polygons[k].area_vector());
            const Polygon& image = polygons[hit.face];
            if (dot(normal, unit(image.area_vector())) < -smooth_cosine &&
                hit.distance < 0.25 * std::max(longest_edge(polygons[k]), longest_edge(image)))
                sides[side].push_back(faces[k]);
        }
    }
    return sides;
}

/// The cells that have a node on one side, as a zone.
struct Layer {
    Replacement copy;
    std::vector<int64_t> cells;  ///< In the whole grid.

    Layer(const Site& site, const std::vector<int>& side) {
        for (const int face : side) {
            for (const Vec3& corner : site.faces[face].polygon.corner) copy.node(corner);
        }
        cells = touching_cells(site, copy, {});
        for (const int64_t number : cells) copy.add_copy(site.cell(number));
    }
};

/// The outer face of the whole grid that a face of a layer's cell stands for, or -1.
int original_of(const Site& site, int64_t cell, const Polygon& face) {
    const Element old = site.cell(cell);
    for (int number = 0; number < old.face_count(); ++number) {
        const Polygon own = old.face(number);
        if (std::ranges::is_permutation(own.corner, face.corner)) return site.index.find(cell, number);
    }
    return -1;
}

}  // namespace

std::variant<Replacement, int> overlay_images(const Site& site, const std::vector<int>& faces, const Motion& motion) {
    const std::array<std::vector<int>, 2> sides = find_sides(site, faces, motion);
    if (sides[0].empty() || sides[1].empty()) return Replacement{};
    const Layer moved(site, sides[0]), fixed(site, sides[1]);
    std::vector<int64_t> cells;
    std::ranges::set_intersection(moved.cells, fixed.cells, std::back_inserter(cells));
    if (!cells.empty()) return sides[0].front();
    cells = moved.cells;
    cells.insert(cells.end(), fixed.cells.begin(), fixed.cells.end());

    // The two layers side by side. Their faces take the names and kinds that they have in the whole grid.
    Grid pair{site.grid.source, site.grid.dimension, {}, {moved.copy.zone, fixed.copy.zone}};
    Connectivity connectivity = list_outer_faces(pair);
    connectivity.names = site.names;
    std::unordered_map<Vec3, Vec3, PointHash> origins;
    for (Vec3& point : pair.zones[0].points) origins.emplace(motion(point), point), point = motion(point);
    Seam seam{.polyhedra = true, .fixed_nodes = true, .of_zones = true};
    std::vector<int> originals;
    for (OuterFace& face : connectivity.faces) {
        const int original = originals.emplace_back(original_of(site, cells[face.cell], face.polygon));
        face.name = site.name_to_keep(original);
        if (face.name < 0) face.kind = OuterFace::Kind::matched;
        for (Vec3& corner : face.polygon.corner) corner = face.owner == 0 ? motion(corner) : corner;
        if (!std::ranges::binary_search(sides[face.owner], original)) continue;
        face.kind = OuterFace::Kind::mismatched;
        seam.faces.push_back(static_cast<int>(originals.size()) - 1);
    }
    std::variant<Replacement, int> outcome = overlay_seam(Site(pair, connectivity), seam);
    if (const int* fault = std::get_if<int>(&outcome)) return originals[*fault];

    const Replacement& joined = std::get<Replacement>(outcome);
    const FaceTable<int64_t> partners = face_partners(joined.zone);
    const auto is_moved = [&](int64_t cell) { return joined.removed[cell] < std::ssize(moved.cells); };
    const auto carry_back = [&](const Vec3& point) {
        const auto origin = origins.find(point);
        return origin != origins.end() ? origin->second : transposed(motion.turn) * (point - motion.shift);
    };
    Replacement result{"overlaid periodic"};
    result.named = joined.named;
    for (const int face : seam.faces) result.seam.push_back(originals[face]);
    std::array<std::vector<Polygon>, 2> polygons;
    for (const int side : {0, 1}) {
        for (const int face : sides[side]) polygons[side].push_back(site.faces[face].polygon);
    }
    const std::array trees{SurfaceTree(polygons[0]), SurfaceTree(polygons[1])};
    for (int64_t cell = 0; cell < joined.zone.cell_count(); ++cell) {
        result.removed.push_back(cells[joined.removed[cell]]);
        result.zone.copy_cell(joined.zone, cell, [&](int node) {
            return result.node(is_moved(cell) ? carry_back(joined.zone.points[node]) : joined.zone.points[node]);
        });
        // The pieces that the overlay joined are boundaries again.
        const int side = is_moved(cell) ? 0 : 1;
        for (int face = 0; face < std::ssize(partners[cell]); ++face) {
            const int64_t key = face_key(cell, face), other = cell_of(partners.at(key));
            if (other < 0 || is_moved(other) == is_moved(cell)) continue;
            const int old = sides[side][trees[side].nearest(result.zone.face(key).centre()).face];
            result.named.emplace_back(key, site.faces[old].name);
        }
    }
    return result;
}

}  // namespace gusset
