#include "driver/case/solids.hpp"

#include "core/groups.hpp"
#include "core/text.hpp"
#include "gridtools/connect.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "gridtools/connect/overlap.hpp"
#include "physics/boundaries/wall_profile.hpp"

#include <algorithm>

namespace gusset {
namespace {

/// How far from a face another may lie on the same curved surface [m].
double reach_of(const Polygon& face) {
    return 0.15 * least_width(face);
}

Box box_round(const Polygon& face) {
    const Vec3 margin = reach_of(face) * Vec3{1, 1, 1};
    Box box;
    for (const Vec3& corner : face.corner) {
        box.add(corner - margin);
        box.add(corner + margin);
    }
    return box;
}

/// The solid that names each block or zone of `parts`, which then moves to `taken`.
template <class Part>
std::vector<int> take_parts(const Config& solids, std::vector<Part>& parts, std::vector<Part>& taken) {
    std::vector<int> owners;
    for (Part& part : std::exchange(parts, {})) {
        int owner = -1, number = 0;
        for (const auto& [name, entry] : solids.entries()) {
            const auto names_it = [&](const Config& pattern) { return matches_glob(pattern.text(), part.name); };
            if (std::ranges::any_of(entry["zones"].items(), names_it) && std::exchange(owner, number) >= 0)
                entry["zones"].fail(fmt::format("\"{}\" is in an earlier solid too; name it once.", part.name));
            ++number;
        }
        if (owner >= 0) owners.push_back(owner);
        (owner >= 0 ? taken : parts).push_back(std::move(part));
    }
    return owners;
}

void check_zone_names(const Config& solids, const Grid& grid) {
    std::vector<std::string> names;
    for (const Block& block : grid.blocks) names.push_back(block.name);
    for (const Zone& zone : grid.zones) names.push_back(zone.name);
    for (const auto& [name, entry] : solids.entries()) {
        for (const Config& pattern : entry["zones"].items()) {
            if (std::ranges::none_of(names,
                                     [&](const std::string& each) { return matches_glob(pattern.text(), each); }))
                pattern.fail(unknown_name("block or zone", pattern.text(), names));
        }
    }
}

}  // namespace

std::vector<Solid> read_solids(const Config& solids) {
    std::vector<Solid> all;
    for (const auto& [name, entry] : solids.entries()) {
        entry.allow({"zones", "density", "conductivity", "specific-heat", "temperature"});
        all.push_back({name,
                       entry["density"] || entry["specific-heat"]
                           ? entry["density"].positive() * entry["specific-heat"].positive()
                           : 0,
                       entry["conductivity"].positive(), entry["temperature"].positive(300)});
        if (entry["zones"].items().empty())
            entry.fail(entry.key() + " needs `zones`: the blocks or zones that it fills.");
    }
    return all;
}

std::string interface_name(const std::string& solid) {
    std::string name = solid + "-surface";
    std::ranges::replace_if(
        name, [](char letter) { return letter == '.' || letter == '='; }, '_');
    return name;
}

SolidGrid::SolidGrid(const Config& solids, const std::vector<FaceSelector>& selectors, Geometry geometry, Grid& grid)
    : entries_(solids), geometry_(geometry) {
    check_zone_names(solids, grid);
    for (const FaceSelector& selector : selectors) conjugate_.push_back(selector.can_be_conjugate());
    mesh_.solids = read_solids(solids);
    mesh_.grid = {grid.source, grid.dimension};
    std::vector<int> owners = take_parts(solids, grid.blocks, mesh_.grid.blocks);
    std::ranges::copy(take_parts(solids, grid.zones, mesh_.grid.zones), std::back_inserter(owners));
    if (grid.cell_count() == 0) solids.fail("the solids fill the whole grid. Leave some blocks or zones for the gas.");
    // What the file calls a solid is now one, unless a zone of that name is left.
    std::erase_if(grid.declared.ignored, [&](const std::string& note) {
        const auto is_named = [&](const auto& part) { return note.find('"' + part.name + '"') != std::string::npos; };
        return note.find("`solids`") != std::string::npos && std::ranges::none_of(grid.blocks, is_named) &&
               std::ranges::none_of(grid.zones, is_named);
    });

    mesh_.connectivity = connect(mesh_.grid);
    const std::vector<int64_t> firsts = mesh_.grid.first_cells();
    for_each_cell(mesh_.grid, [&](int64_t cell, const Element& element) {
        mesh_.cells.push_back({element.centre(), swept_volume(element, geometry),
                               owners[std::ranges::upper_bound(firsts, cell) - firsts.begin() - 1]});
    });
    link_cells();
    std::vector<BoxTree::Item> items;
    for (int number = 0; number < std::ssize(mesh_.connectivity.faces); ++number) {
        const OuterFace& face = mesh_.connectivity.faces[number];
        if (face.kind == OuterFace::Kind::boundary) items.push_back({box_round(face.polygon), number});
    }
    free_faces_ = BoxTree(std::move(items));
}

SolidMesh::Side SolidGrid::side_of(int64_t cell, const Polygon& face, const Vec3& point) const {
    const Vec3 normal = unit(face.area_vector()), &centre = mesh_.cells[cell].centre, to_face = face.centre() - centre;
    const Vec3 offset = point - centre;
    return {static_cast<int>(cell), offset - dot(offset, normal) * normal,
            std::max(std::abs(dot(to_face, normal)), 1e-6 * norm(to_face))};
}

/// Through `share` of the first cell's face. The two meet at the smaller face's centre.
void SolidGrid::link(int64_t first, const Polygon& own, int64_t second, const Polygon& other, double share) {
    const Vec3 point = (norm(own.area_vector()) < norm(other.area_vector()) ? own : other).centre();
    if (const double area = share * swept_area(own, geometry_); area > 0)
        mesh_.links.push_back({side_of(first, own, point), side_of(second, other, point), area});
}

void SolidGrid::link_cells() {
    const Grid& grid = mesh_.grid;
    int64_t first = 0;
    for (const Block& block : grid.blocks) {
        for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) {
            for (int axis = 0; axis < grid.dimension; ++axis) {
                Index3 next = at;
                if (++next[axis] == block.cells()[axis]) continue;
                const Polygon face = block.cell(at).face(2 * axis + 1);
                link(first + block.cell_number(at), face, first + block.cell_number(next), face, 1);
            }
        });
        first += block.cell_count();
    }
    for (const Zone& zone : grid.zones) {
        const FaceTable<int64_t> partners = face_partners(zone);
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
            for (const int64_t partner : partners[cell]) {
                if (cell_of(partner) > cell)
                    link(first + cell, zone.face(partner), first + cell_of(partner), zone.face(partner), 1);
            }
        }
        first += zone.cell_count();
    }
    const std::vector<OuterFace>& faces = mesh_.connectivity.faces;
    const auto link_faces = [&](int face, int other, double share) {
        if (face < other) link(faces[face].cell, faces[face].polygon, faces[other].cell, faces[other].polygon, share);
    };
    for (int face = 0; face < std::ssize(faces); ++face) {
        if (faces[face].kind == OuterFace::Kind::matched) link_faces(face, faces[face].partner, 1);
    }
    if (!mesh_.connectivity.mismatched_interfaces) return;
    for (const Donor& donor : find_donors(grid, mesh_.connectivity)) link_faces(donor.face, donor.donor, donor.weight);
}

std::vector<std::pair<int, double>> SolidGrid::overlaps(const Polygon& face) const {
    std::vector<std::pair<int, double>> found;
    if (mesh_.cells.empty()) return found;
    const Vec3 area = face.area_vector();
    free_faces_.search(box_round(face), [&](int number) {
        const Polygon& other = mesh_.connectivity.faces[number].polygon;
        if (!(dot(unit(area), unit(other.area_vector())) < -smooth_cosine)) return;
        const Overlap overlap = overlap_of(face, other);
        if (overlap.area > 1e-9 * norm(area) && std::abs(overlap.widest) < std::max(reach_of(face), reach_of(other)))
            found.emplace_back(number, overlap.area / norm(area));
    });
    double covered = 0;
    for (const auto& each : found) covered += each.second;
    if (covered < 0.5) found.clear();
    for (auto& each : found) each.second /= covered;
    return found;
}

int SolidGrid::solid_behind(const Polygon& face) const {
    const std::vector<std::pair<int, double>> found = overlaps(face);
    if (found.empty()) return -1;
    return mesh_
        .cells[mesh_.connectivity.faces[std::ranges::max(found, {}, &std::pair<int, double>::second).first].cell]
        .solid;
}

std::vector<SolidMesh::Contact> SolidGrid::contacts(const BoundGrid& gas) const {
    std::vector<SolidMesh::Contact> all;
    for (int number = 0; number < std::ssize(gas.boundary); ++number) {
        if (gas.boundary[number] < 0 || !conjugate_[gas.boundary[number]]) continue;
        const Polygon& face = gas.connectivity.faces[number].polygon;
        SolidMesh::Contact contact{number};
        for (const auto& [other, share] : overlaps(face)) {
            const OuterFace& behind = mesh_.connectivity.faces[other];
            // Where the gas's face is the wider, it takes the mean of the cells behind it.
            const Polygon& smaller =
                norm(face.area_vector()) < norm(behind.polygon.area_vector()) ? face : behind.polygon;
            contact.sides.emplace_back(side_of(behind.cell, behind.polygon, smaller.centre()), share);
        }
        if (!contact.sides.empty()) all.push_back(std::move(contact));
    }
    return all;
}

void SolidGrid::check_contact(const BoundGrid& bound) const {
    if (mesh_.cells.empty()) return;
    Groups joined(mesh_.cells.size() + 1);  // the last is the gas
    const int gas = static_cast<int>(mesh_.cells.size());
    for (const SolidMesh::Link& link : mesh_.links) joined.join(link.first.cell, link.second.cell);
    for (const SolidMesh::Contact& contact : contacts(bound)) {
        for (const auto& each : contact.sides) joined.join(each.first.cell, gas);
    }
    for (int cell = 0; cell < gas; ++cell) {
        if (joined.find(cell) == joined.find(gas)) continue;
        const Config entry = entries_[mesh_.solids[mesh_.cells[cell].solid].name];
        entry.fail(
            fmt::format("{} touches no gas, by itself or through another solid: see {}, at {}. Close the gap, or leave "
                        "it out of the grid.",
                        entry.key(), mesh_.grid.describe_cell(cell), describe_point(mesh_.cells[cell].centre)));
    }
}

void SolidGrid::expose(const BoundGrid& gas, const std::vector<FaceSelector>& selectors,
                       std::vector<std::string>& warnings) {
    if (mesh_.cells.empty()) return;
    check_contact(gas);
    const std::vector<OuterFace>& faces = mesh_.connectivity.faces;
    std::vector<double> covered(faces.size());
    for (size_t number = 0; number < gas.boundary.size(); ++number) {
        if (gas.boundary[number] < 0) continue;
        const Polygon& face = gas.connectivity.faces[number].polygon;
        for (const auto& [other, share] : overlaps(face)) covered[other] += share * norm(face.area_vector());
    }
    std::vector<std::vector<const OuterFace*>> taken(selectors.size());
    for (size_t number = 0; number < faces.size(); ++number) {
        const OuterFace& face = faces[number];
        if (face.kind != OuterFace::Kind::boundary || covered[number] > 0.5 * norm(face.polygon.area_vector()))
            continue;
        const auto taker = std::ranges::find_if(selectors, [&](const FaceSelector& selector) {
            return selector.matches_name(mesh_.connectivity.names[face.name]) &&
                   selector.where.contains(face.polygon.centre());
        });
        if (taker != selectors.end()) taken[taker - selectors.begin()].push_back(&face);
    }
    for (size_t number = 0; number < selectors.size(); ++number) {
        const Config& entry = selectors[number].entry;
        if (taken[number].empty()) continue;
        if (selectors[number].type == "periodic")
            warnings.push_back(
                fmt::format("{}: a solid's faces are not joined to their images, and are adiabatic.", entry.place()));
        if (selectors[number].type != "wall") continue;
        WallHeating heating = read_wall_heating(entry);
        Field values;
        if (entry["profile"]) {
            std::vector<std::string> repeated;
            WallProfile profile(entry, repeated);
            if (profile.varies_in_time())
                entry["profile"].fail("a profile on a solid's own faces cannot vary in time; keep one time.");
            std::vector<Vec3> centres;
            for (const OuterFace* face : taken[number]) centres.push_back(face->polygon.centre());
            profile.place(centres);
            values = profile.at(0);
            heating.kind = profile.kind;
        }
        for (size_t k = 0; k < taken[number].size(); ++k) {
            const OuterFace& face = *taken[number][k];
            if (values.rows()) heating.value = values[0][k];
            mesh_.surfaces.push_back({side_of(face.cell, face.polygon, face.polygon.centre()),
                                      swept_area(face.polygon, geometry_), heating});
        }
    }
}

}  // namespace gusset
