#include "gridtools/departures.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <map>

namespace gusset {
namespace {

/// The declared boundaries that lie between two cells of one zone, and so bound nothing.
std::vector<std::string> inner_boundaries(const Grid& grid, const Connectivity& connectivity) {
    const Declarations& declared = grid.declared;
    std::map<std::string, int64_t> inner;
    for (const Zone& zone : grid.zones) {
        for (const FaceSet& set : zone.boundaries) {
            if (declared.walls.contains(set.name) || declared.untyped.contains(set.name))
                inner[set.name] += std::ssize(set.faces);
        }
    }
    for (const OuterFace& face : connectivity.faces) --inner[connectivity.names[face.name]];
    std::vector<std::string> names;
    for (const auto& [name, faces] : inner) {
        if (faces > 0) names.push_back(fmt::format(R"("{}" ({} faces))", name, faces));
    }
    return names;
}

}  // namespace

std::vector<std::string> departures_from_file(const Grid& grid, const Connectivity& connectivity,
                                              const std::string& remedy) {
    const Declarations& declared = grid.declared;
    std::vector<std::string> warnings = declared.ignored;
    std::set<std::string> walls, untyped;
    std::set<int> exposed;
    for (const OuterFace& face : connectivity.faces) {
        if (face.kind == OuterFace::Kind::boundary) exposed.insert(face.name);
    }
    for (const OuterFace& face : connectivity.faces) {
        if (face.kind != OuterFace::Kind::matched && face.kind != OuterFace::Kind::mismatched) continue;
        // A wall that is partly covered, as at a step, means its exposed part, unless a wall covers it.
        const std::string& name = connectivity.names[face.name];
        const bool against_wall =
            face.partner >= 0 && declared.walls.contains(connectivity.names[connectivity.faces[face.partner].name]);
        if (declared.walls.contains(name) && (against_wall || !exposed.contains(face.name)))
            walls.insert('"' + name + '"');
        if (declared.untyped.contains(name) && !exposed.contains(face.name) && grid.zones.size() > 1)
            untyped.insert('"' + name + '"');
    }
    if (!walls.empty()) {
        warnings.push_back(
            fmt::format("it calls {} a wall, but there are cells on both sides, so gas flows through. For a wall of "
                        "zero thickness, {}.",
                        join({walls.begin(), walls.end()}, ", "), remedy));
    }
    if (!untyped.empty()) {
        warnings.push_back(
            fmt::format("its zones are joined across {}, and all hold gas. If one is a solid, name it under `solids`; "
                        "for a wall between them, {}.",
                        join({untyped.begin(), untyped.end()}, ", "), remedy));
    }
    if (const auto inner = inner_boundaries(grid, connectivity); !inner.empty()) {
        warnings.push_back(
            fmt::format("gas flows through {}, inside a zone. For a wall there, {}.", join(inner, ", "), remedy));
    }
    for (std::string& warning : warnings) warning.insert(0, grid.source + ": ");
    return warnings;
}

}  // namespace gusset
