// Tells the walls that merely abut another block from those that are plates of zero thickness.
#include "driver/case/bind.hpp"
#include "gridtools/connect.hpp"
#include "gridtools/make/make.hpp"

#include <map>
#include <set>

namespace gusset {
namespace {

/// A wall named after a whole side of a block, as at a step, means the part of that side that no other block covers.
/// Returns a box round each part that is covered, unless what covers it is a named wall too: that is a thin plate.
std::vector<Box> covered_parts(const Grid& grid, const Connectivity& joined, const KeepApart& is_wall) {
    const std::vector<OuterFace>& faces = joined.faces;
    std::vector<int> opposite;
    for (const OuterFace& face : faces) opposite.push_back(face.partner);
    if (joined.mismatched_interfaces) {
        for (const Donor& donor : find_donors(grid, joined)) opposite[donor.face] = donor.donor;
    }
    const auto named = [&](int face) { return is_wall(joined.names[faces[face].name], faces[face].polygon.centre()); };
    std::map<std::pair<int, int>, Box> sides;  // what is covered of each block's side
    std::set<int> exposed_names;
    std::set<std::pair<int, int>> exposed_sides;
    for (int number = 0; number < static_cast<int>(faces.size()); ++number) {
        if (faces[number].kind != OuterFace::Kind::boundary || !named(number)) continue;
        exposed_names.insert(faces[number].name);
        exposed_sides.emplace(faces[number].owner, faces[number].face);
    }
    for (int number = 0; number < static_cast<int>(faces.size()); ++number) {
        const OuterFace& face = faces[number];
        if (face.owner >= grid.blocks.size() || opposite[number] < 0 || !named(number) || named(opposite[number]))
            continue;
        // In a grid that is patched already, the exposed part of a side may have gone to another block or a zone.
        const bool by_default = joined.names[face.name] == grid.blocks[face.owner].name + "." + side_names[face.face];
        if (!(by_default ? exposed_names.contains(face.name) : exposed_sides.contains({face.owner, face.face})))
            continue;
        Box& covered = sides[{face.owner, face.face}];
        const double margin = 1e-6 * norm(face.polygon.corner[0] - face.polygon.centre());
        for (int k = 0; k < face.polygon.size; ++k) {
            covered.add(face.polygon.corner[k] - Vec3{margin, margin, margin});
            covered.add(face.polygon.corner[k] + Vec3{margin, margin, margin});
        }
    }
    std::vector<Box> parts;
    for (const auto& side : sides) parts.push_back(side.second);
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
    std::vector<Box> covered;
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
        return is_wall(name, centre) &&
               std::none_of(covered.begin(), covered.end(), [&](const Box& box) { return box.contains(centre); });
    };
    if (walls_touch) bound.connectivity = connect(bound.grid, keep_apart);
    return keep_apart;
}

}  // namespace gusset
