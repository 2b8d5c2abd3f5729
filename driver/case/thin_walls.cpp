// Tells the walls that merely abut another block from those that are plates of zero thickness.
#include "driver/case/bind.hpp"
#include "gridtools/connect.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "gridtools/make/make.hpp"
#include "mesh/baffles.hpp"
#include "mesh/surface_tree.hpp"

#include <map>
#include <set>

namespace gusset {
namespace {

/// What other cells cover of the named walls.
struct Covered {
    std::vector<Box> boxes;             ///< Round the part of a side that another side covers.
    std::vector<Polygon> faces;         ///< Of zones, and where a side meets itself, as along a C-grid's wake cut.
    std::shared_ptr<SurfaceTree> tree;  ///< Over those.

    bool contains(const Vec3& centre) const {
        if (std::ranges::any_of(boxes, [&](const Box& box) { return box.contains(centre); })) return true;
        if (faces.empty()) return false;
        const SurfaceTree::Hit hit = tree->nearest(centre);
        return hit.distance < 0.02 * least_width(faces[hit.face]);
    }
};

/// A wall named after a whole side, as at a step or round a port, means the part of it that no other cells cover.
/// If what covers it is a named wall too, that is a thin plate, unless it is the same side.
Covered covered_parts(const Grid& grid, const Connectivity& joined, const KeepApart& is_wall) {
    const std::vector<OuterFace>& faces = joined.faces;
    std::vector<int> opposite;
    for (const OuterFace& face : faces) opposite.push_back(face.partner);
    if (joined.mismatched_interfaces) {
        for (const Donor& donor : find_donors(grid, joined)) opposite[donor.face] = donor.donor;
    }
    const auto named = [&](int face) { return is_wall(joined.names[faces[face].name], faces[face].polygon.centre()); };
    std::map<std::pair<int, int>, Box> sides;  // what is covered of each block's side
    Covered parts;
    std::set<int> exposed_names;
    std::set<std::pair<int, int>> exposed_sides;
    for (int number = 0; number < static_cast<int>(faces.size()); ++number) {
        if (faces[number].kind != OuterFace::Kind::boundary || !named(number)) continue;
        exposed_names.insert(faces[number].name);
        exposed_sides.emplace(faces[number].owner, faces[number].face);
    }
    for (int number = 0; number < static_cast<int>(faces.size()); ++number) {
        const OuterFace& face = faces[number];
        if (opposite[number] < 0 || !named(number)) continue;
        if (face.owner >= grid.blocks.size()) {
            if (!named(opposite[number]) && exposed_names.contains(face.name)) parts.faces.push_back(face.polygon);
            continue;
        }
        const OuterFace& other = faces[opposite[number]];
        if (other.name == face.name && other.owner == face.owner && other.face == face.face) {
            if (exposed_names.contains(face.name) && exposed_sides.contains({face.owner, face.face}))
                parts.faces.push_back(face.polygon);
            continue;
        }
        if (named(opposite[number])) continue;
        // In a grid that is patched already, the exposed part of a side may have gone to another block or a zone.
        const bool by_default = joined.names[face.name] == grid.blocks[face.owner].name + "." + side_names[face.face];
        if (!(by_default ? exposed_names.contains(face.name) : exposed_sides.contains({face.owner, face.face})))
            continue;
        Box& covered = sides[{face.owner, face.face}];
        const double margin = 1e-6 * norm(face.polygon.corner[0] - face.polygon.centre());
        for (int k = 0; k < face.polygon.size(); ++k) {
            covered.add(face.polygon.corner[k] - Vec3{margin, margin, margin});
            covered.add(face.polygon.corner[k] + Vec3{margin, margin, margin});
        }
    }
    for (const auto& side : sides) parts.boxes.push_back(side.second);
    parts.tree = std::make_shared<SurfaceTree>(parts.faces);
    return parts;
}

}  // namespace

KeepApart connect_around_walls(BoundGrid& bound, const std::vector<FaceSelector>& selectors) {
    const KeepApart made_apart = [](const std::string& name, const Vec3& /*centre*/) {
        return name == inlet_wall_name || name == outer_wall_name;
    };
    const KeepApart is_wall = [&selectors](const std::string& name, const Vec3& centre) {
        return std::any_of(selectors.begin(), selectors.end(),
                           [&](const FaceSelector& selector) { return selector.names_wall(name, centre); });
    };
    part_baffles(bound.grid, is_wall);
    Covered covered;
    bool walls_touch = true;
    try {
        const Connectivity& joined = bound.connectivity = connect(bound.grid, made_apart);
        walls_touch = std::any_of(joined.faces.begin(), joined.faces.end(), [&](const OuterFace& face) {
            const bool touches = face.kind == OuterFace::Kind::matched || face.kind == OuterFace::Kind::mismatched;
            return touches && is_wall(joined.names[face.name], face.polygon.centre());
        });
        if (walls_touch) covered = covered_parts(bound.grid, joined, is_wall);
    } catch (const InputError&) {
        // It may be the narrow gap inside a plate. Any other fault is found again below.
    }
    KeepApart keep_apart = [=](const std::string& name, const Vec3& centre) {
        if (made_apart(name, centre)) return true;
        return is_wall(name, centre) && !covered.contains(centre);
    };
    if (walls_touch) bound.connectivity = connect(bound.grid, keep_apart);
    return keep_apart;
}

}  // namespace gusset
