#include "driver/case/bind.hpp"

#include "core/text.hpp"
#include "coupling/part.hpp"
#include "gridtools/connect.hpp"
#include "gridtools/convert.hpp"
#include "gridtools/patch/patch.hpp"

#include <map>

namespace gusset {
namespace {

void join_interfaces(BoundGrid& bound, const GridSource& source, const std::vector<FaceSelector>& selectors,
                     std::vector<std::string>& log) {
    const KeepApart keep_apart = connect_around_walls(bound, selectors);
    if (bound.connectivity.mismatched_interfaces && !source.interpolates) {
        log.push_back(patch(bound.grid, bound.connectivity, {source.layers, keep_apart}).text());
    }
    if (source.cells) {
        to_unstructured(bound.grid, *source.cells);
        bound.connectivity = connect(bound.grid, keep_apart);
    }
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

void assign_faces(BoundGrid& bound, const std::vector<FaceSelector>& selectors, bool axisymmetric,
                  std::vector<std::string>& warnings) {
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
        const auto taker = std::find_if(entries.begin(), entries.end(),
                                        [&](int entry) { return selectors[entry].where.contains(centre); });
        if (taker != entries.end()) used[*taker] = true;
        // A face without area needs no condition, whichever entry takes it.
        if (face.kind == OuterFace::Kind::collapsed || (axisymmetric && centre.y == 0)) continue;
        if (taker != entries.end()) {
            bound.boundary[number] = *taker;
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
        if (used[entry] || selectors[entry].patterns == std::vector<std::string>{"*"}) continue;
        warnings.push_back(
            fmt::format("{}: {} takes no face: they are interfaces, lie outside `where`, or went to an earlier entry.",
                        selectors[entry].entry.place(), selectors[entry].entry.key()));
    }
}

}  // namespace

BoundGrid bind_grid(Grid grid, const GridSource& source, const std::vector<FaceSelector>& selectors,
                    std::vector<std::string>& log, std::vector<std::string>& warnings) {
    BoundGrid bound{std::move(grid)};
    join_interfaces(bound, source, selectors, log);
    check_names(selectors, bound.connectivity.names);
    assign_faces(bound, selectors, source.geometry(bound.grid.dimension) == Geometry::axisymmetric, warnings);
    for (int entry = 0; entry < static_cast<int>(selectors.size()); ++entry) {
        if (selectors[entry].type == "periodic") join_periodic(bound, entry, selectors[entry].entry);
    }
    std::stable_sort(bound.joins.begin(), bound.joins.end(),
                     [](const auto& a, const auto& b) { return a.face < b.face; });
    return bound;
}

}  // namespace gusset
