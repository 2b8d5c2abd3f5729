#include "driver/case/bind.hpp"

#include "core/text.hpp"
#include "coupling/part.hpp"
#include "gridtools/connect.hpp"
#include "gridtools/connect/match.hpp"
#include "gridtools/convert.hpp"
#include "gridtools/departures.hpp"
#include "gridtools/refine/cell_mesh.hpp"
#include "mesh/formats/grid_file.hpp"

#include <map>

namespace gusset {
namespace {

void list_joins(BoundGrid& bound) {
    const std::vector<OuterFace>& faces = bound.connectivity.faces;
    for (int face = 0; face < static_cast<int>(faces.size()); ++face) {
        if (faces[face].kind == OuterFace::Kind::matched) bound.joins.push_back({face, faces[face].partner});
    }
    if (!bound.connectivity.mismatched_interfaces) return;
    for (const Donor& donor : find_donors(bound.grid, bound.connectivity))
        bound.joins.push_back({donor.face, donor.donor, donor.weight});
}

/// A misspelt name must not slip through to a catch-all entry.
void check_names(const std::vector<FaceSelector>& selectors, const std::vector<std::string>& names) {
    for (const FaceSelector& selector : selectors) {
        for (const std::string& pattern : selector.patterns) {
            if (std::any_of(names.begin(), names.end(),
                            [&](const std::string& name) { return matches_glob(pattern, name); }))
                continue;
            (selector.entry["faces"] ? selector.entry["faces"] : selector.entry)
                .fail(unknown_name("face", pattern, names));
        }
    }
}

/// The entry for a face of the gas that lies on a solid, given the first that matches it, or -1.
int interface_entry(const std::vector<FaceSelector>& selectors, int taker, int solid, const std::string& name) {
    if (taker >= 0 && selectors[taker].can_be_conjugate()) return taker;
    if (taker >= 0 && selectors[taker].names_in_full(name)) {
        if (selectors[taker].type.ends_with("-inflow")) return taker;  // a port, whose bore is not in the grid
        selectors[taker].entry.fail(fmt::format(
            "\"{}\" lies on a solid, which sets its temperature. Make this a `wall` with no temperature, heat-flux, "
            "profile or conduction; or narrow it with `where` to the faces that have no solid behind them.",
            name));
    }
    return static_cast<int>(std::ranges::find(selectors, solid, &FaceSelector::solid) - selectors.begin());
}

void assign_faces(BoundGrid& bound, const std::vector<FaceSelector>& selectors, const SolidGrid& solids,
                  bool axisymmetric, std::vector<std::string>& warnings) {
    const Connectivity& connectivity = bound.connectivity;
    std::vector<std::vector<int>> candidates(connectivity.names.size());
    for (size_t name = 0; name < candidates.size(); ++name) {
        for (int entry = 0; entry < static_cast<int>(selectors.size()); ++entry) {
            if (selectors[entry].matches_name(connectivity.names[name])) candidates[name].push_back(entry);
        }
    }
    bound.boundary.assign(connectivity.faces.size(), SkinFace::collapsed);
    for (const BoundGrid::Join& join : bound.joins) bound.boundary[join.face] = SkinFace::seam;
    std::vector<bool> used(selectors.size());
    std::map<std::string, std::pair<int, Vec3>> left_over;
    for (size_t number = 0; number < connectivity.faces.size(); ++number) {
        if (bound.boundary[number] == SkinFace::seam) continue;
        const OuterFace& face = connectivity.faces[number];
        const Vec3 centre = face.polygon.centre();
        const std::vector<int>& entries = candidates[face.name];
        const auto first =
            std::ranges::find_if(entries, [&](int entry) { return selectors[entry].where.contains(centre); });
        int taker = first == entries.end() ? -1 : *first;
        if (const int solid = face.kind == OuterFace::Kind::collapsed ? -1 : solids.solid_behind(face.polygon);
            solid >= 0)
            taker = interface_entry(selectors, taker, solid, connectivity.names[face.name]);
        if (taker >= 0) used[taker] = true;
        // A face without area needs no condition, whichever entry takes it.
        if (face.kind == OuterFace::Kind::collapsed || (axisymmetric && centre.y == 0)) continue;
        if (taker >= 0) {
            bound.boundary[number] = taker;
        } else if (auto& [count, place] = left_over[connectivity.names[face.name]]; !count++) {
            place = centre;
        }
    }
    std::vector<std::string> missing;
    for (const auto& [name, faces] : left_over)
        missing.push_back(
            fmt::format("{} ({} faces, the first at {})", name, faces.first, describe_point(faces.second)));
    if (!missing.empty()) {
        refuse(
            "{}: no entry of `boundaries` takes these faces of {}:\n    {}\nAdd an entry for them, or end with one for "
            "`faces: \"*\"`.",
            selectors.front().entry.place(), bound.grid.source, join(missing, "\n    "));
    }
    for (size_t entry = 0; entry < selectors.size(); ++entry) {
        if (used[entry] && selectors[entry].is_open() && !std::ranges::count(bound.boundary, static_cast<int>(entry))) {
            warnings.push_back(fmt::format(
                "{}: {} has no area, so no gas crosses it. {}", selectors[entry].entry.place(),
                selectors[entry].entry.key(),
                axisymmetric
                    ? "It lies on the axis, which is the x axis: if the grid was drawn about y, swap its x and y."
                    : "Its faces are collapsed."));
        }
        const auto takes = [&](const std::string& name) { return selectors[entry].matches_name(name); };
        if (selectors[entry].solid >= 0 || std::ranges::any_of(solids.mesh().connectivity.names, takes)) continue;
        if (used[entry] || selectors[entry].patterns == std::vector<std::string>{"*"}) continue;
        warnings.push_back(
            fmt::format("{}: {} takes no face: they are interfaces, lie outside `where`, or went to an earlier entry.",
                        selectors[entry].entry.place(), selectors[entry].entry.key()));
    }
}

/// Warns where the case makes something else of the faces than their file does, unless it names them on purpose.
void check_declarations(const BoundGrid& bound, const Declarations& declared,
                        const std::vector<FaceSelector>& selectors, Geometry geometry,
                        std::vector<std::string>& warnings) {
    const std::string& file = bound.grid.source;
    if (!declared.periodicity.empty() && !std::ranges::count(selectors, "periodic", &FaceSelector::type)) {
        warnings.push_back(fmt::format(
            "{}: it declares periodic sides, in {}, but they are not joined. To join them, add an entry such as "
            "{{type: periodic, faces: [SIDE, SIDE]}} to `boundaries`.",
            file, declared.periodicity));
    }
    if (declared.axisymmetric && geometry == Geometry::planar)
        warnings.push_back(
            file + ": it declares an axis of symmetry, but the case is planar. Set `grid.geometry: axisymmetric`.");
    std::set<std::pair<int, int>> taken;
    for (size_t face = 0; face < bound.boundary.size(); ++face) {
        if (bound.boundary[face] >= 0) taken.emplace(bound.connectivity.faces[face].name, bound.boundary[face]);
    }
    for (const auto& [number, entry] : taken) {
        const std::string& name = bound.connectivity.names[number];
        const FaceSelector& selector = selectors[entry];
        if (selector.names_in_full(name) || !(selector.is_open() ? declared.walls : declared.openings).contains(name))
            continue;
        warnings.push_back(fmt::format("{}: {} takes \"{}\" as {}, but {} calls it {}. Name those faces in an entry.",
                                       selector.entry.place(), selector.entry.key(), name, selector.type, file,
                                       selector.is_open() ? "a wall" : "an inflow or outflow"));
    }
}

void add_points(const OuterFace& face, PointSet& points) {
    points.insert(face.polygon.corner.begin(), face.polygon.corner.end());
}

/// Gives each outer face its boundary or its joins, afresh. Returns the faces of the first `periodic` entry that lack
/// an image, if there are any.
std::vector<int> bind_faces(BoundGrid& bound, const std::vector<FaceSelector>& selectors, const SolidGrid& solids,
                            const Declarations& declared, Geometry geometry, std::vector<std::string>& warnings) {
    bound = {std::move(bound.grid), std::move(bound.connectivity)};
    warnings.clear();
    list_joins(bound);
    assign_faces(bound, selectors, solids, geometry == Geometry::axisymmetric, warnings);
    check_declarations(bound, declared, selectors, geometry, warnings);
    for (int entry = 0; entry < static_cast<int>(selectors.size()); ++entry) {
        if (selectors[entry].type != "periodic") continue;
        if (std::vector<int> left = join_periodic(bound, entry, selectors[entry].entry); !left.empty()) return left;
    }
    std::ranges::stable_sort(bound.joins, {}, &BoundGrid::Join::face);
    return {};
}

}  // namespace

BoundGrid bind_grid(Grid grid, const GridSource& source, const std::vector<FaceSelector>& selectors,
                    const SolidGrid& solids, std::vector<std::string>& log, std::vector<std::string>& warnings,
                    const EarlierGrid& earlier) {
    BoundGrid bound{std::move(grid)};
    const Declarations declared = bound.grid.declared;
    const Geometry geometry = source.geometry(bound.grid.dimension, declared.wedge);
    const PatchOptions options{source.layers, connect_around_walls(bound, selectors), !source.splits()};
    std::ranges::move(departures_from_file(bound.grid, bound.connectivity,
                                           "name both sides in full in a `wall` or `slip-wall` entry"),
                      std::back_inserter(warnings));
    std::vector<std::string> doubts;
    PointSet unpatched, seam_points;
    if (earlier) for_each_point(bound.grid, [&](const Vec3& point) { unpatched.insert(point); });
    if (bound.connectivity.mismatched_interfaces && !source.interpolates) {
        for (const OuterFace& face : bound.connectivity.faces) {
            if (face.kind == OuterFace::Kind::mismatched) add_points(face, seam_points);
        }
        log.push_back(patch(bound.grid, bound.connectivity, options).text());
    }
    if (source.cells) {
        to_unstructured(bound.grid, *source.cells);
        bound.connectivity = connect(bound.grid, options.keep_apart);
    }
    std::vector<std::string> names = bound.connectivity.names;
    std::ranges::copy(solids.mesh().connectivity.names, std::back_inserter(names));
    check_names(selectors, names);

    constexpr int most_sewings = 6;  // The rims of three pairs of sides divide each other.
    for (int sewings = 0;; ++sewings) {
        const std::vector<int> left = bind_faces(bound, selectors, solids, declared, geometry, doubts);
        if (left.empty()) break;
        const Config& entry = selectors[bound.boundary[left[0]]].entry;
        const OuterFace first = bound.connectivity.faces[left[0]];
        for (const int face : left) add_points(bound.connectivity.faces[face], seam_points);
        const PatchReport report = sewings < most_sewings ? sew_periodic(bound, left, entry, options) : PatchReport{};
        if (report.patches.empty()) {
            entry.fail(
                fmt::format("the periodic face of {} at {} has no image. List both sides in `faces`, give them the "
                            "same shape, and state the `translation` or `rotation` between them.",
                            bound.connectivity.names[first.name], describe_point(first.polygon.centre())));
        }
        log.push_back(report.text());
    }

    std::optional<Grid> stored = earlier && !seam_points.empty() ? earlier(bound.grid) : std::nullopt;
    if (stored && same_but_for_patches(*stored, bound.grid, unpatched, seam_points)) {
        stored->source = bound.grid.source;
        bound.grid = std::move(*stored);
        bound.connectivity = match_faces(bound.grid, options.keep_apart);
        bind_faces(bound, selectors, solids, declared, geometry, doubts);
        log = {
            "The run goes on with the patches that it began with. Without --restart they would be made differently."};
    }
    std::ranges::move(doubts, std::back_inserter(warnings));
    return bound;
}

BoundGrid bind_refined_grid(Grid grid, const std::vector<FaceSelector>& selectors, const SolidGrid& solids,
                            Geometry geometry, JoinedCells& zones) {
    const Communicator ranks;
    BoundGrid bound{std::move(grid)};
    ranks.on_root([&] {
        bound.connectivity = match_faces(
            bound.grid, [](const std::string& name, const Vec3& /*centre*/) { return name != CellMesh::seam_name; });
        std::vector<std::string> repeated;
        if (!bind_faces(bound, selectors, solids, {}, geometry, repeated).empty())
            refuse("its periodic sides no longer match.");
    });
    zones = join_cells(bound.grid, {}, {}, ranks);
    return bound;
}

}  // namespace gusset
