// The cells at a seam kept whole, with their faces divided.

#include "gridtools/patch/overlay/steps.hpp"
#include "mesh/closed_cells.hpp"

namespace gusset {
namespace {

/// A cell's new faces, outward, and the names of those that are boundaries.
struct Parts {
    std::vector<FaceNodes> faces;
    std::vector<int> names;

    void add(std::span<const int> nodes, int name) {
        faces.emplace_back(nodes.begin(), nodes.end());
        names.push_back(name);
    }
    void add(const std::vector<Facet>& facets) {
        for (const Facet& facet : facets) add(unpadded(facet.nodes), facet.name);
    }
};

Vec3 area_of(const FaceNodes& nodes, const Subdivision& subdivision) {
    Polygon face;
    for (const int node : nodes) face.corner.push_back(subdivision.point(node));
    return face.area_vector();
}

void add_parts(int64_t key, const Loop& corners, int name, bool tiled, Subdivision& subdivision, Parts& parts) {
    if (const auto given = subdivision.facets.find(key); given != subdivision.facets.end()) {
        parts.add(given->second);
        for (const Loop& polygon : subdivision.polygons[key]) parts.add(polygon, -1);
    } else if (corners.size() == 2 || (tiled && corners.size() <= 4)) {
        Corners padded{-1, -1, -1, -1};
        std::ranges::copy(corners, padded.begin());
        parts.add(subdivision.split(padded, name));
    } else {
        parts.add(subdivision.loop(corners), name);
    }
}

}  // namespace

void divide_cell(const Site& site, int64_t number, bool tiled, Subdivision& subdivision) {
    const Element old = site.cell(number);
    const double volume = old.volume();
    Loop nodes;
    bool changed = false, divided = false, folded = false;
    for (const Vec3& corner : old.corner) {
        nodes.push_back(subdivision.node_at(corner));
        changed |= subdivision.point(nodes.back()) != corner;
    }
    Parts parts;
    for (int face = 0; face < old.face_count(); ++face) {
        Loop corners;
        for (const int corner : old.faces()[face]) corners.push_back(nodes[corner]);
        if (volume < 0) std::ranges::reverse(corners);
        corners = without_repeats(corners);
        if (corners.size() < site.grid.dimension) continue;
        const size_t before = parts.faces.size();
        add_parts(face_key(number, face), corners, site.name_to_keep(site.index.find(number, face)), tiled, subdivision,
                  parts);
        Vec3 area;
        for (size_t k = before; k < parts.faces.size(); ++k) area += area_of(parts.faces[k], subdivision);
        folded |= dot(area, old.face(face).area_vector()) * volume < 0;
        changed |= subdivision.facets.contains(face_key(number, face));
        divided |= parts.faces.size() != before + 1 || parts.faces.back().size() != corners.size();
    }
    if (!changed && !divided) return;

    Replacement& result = subdivision.result;
    const int64_t cell = result.zone.cell_count();
    result.removed.push_back(number);
    if (!folded && add_closed_cell(result.zone, parts.faces, site.grid.dimension, !divided && is_standard(old.type)) &&
        result.zone.cell(cell).volume() > 0.1 * std::abs(volume)) {
        for (size_t k = 0; k < parts.faces.size(); ++k) {
            if (parts.names[k] >= 0) result.name_face(cell, parts.faces[k], parts.names[k]);
        }
        return;
    }
    for (const FaceNodes& face : parts.faces) {
        for (const int node : face) subdivision.blame(node);
    }
}

void divide_cells(const Site& site, Subdivision& subdivision) {
    for (const int64_t cell : touching_cells(site, subdivision.result, {})) divide_cell(site, cell, false, subdivision);
}

std::vector<int64_t> touching_cells(const Site& site, const Replacement& result, std::vector<int64_t> others) {
    const auto known = [&](const Vec3& point) { return result.numbers.contains(point); };
    for (const OuterFace& face : site.faces) {
        if (site.cells.in_block(face) && std::ranges::any_of(face.polygon.corner, known)) others.push_back(face.cell);
    }
    int owner = static_cast<int>(site.grid.blocks.size());
    for (const Zone& zone : site.grid.zones) {
        std::vector<bool> touched;
        std::transform(zone.points.begin(), zone.points.end(), std::back_inserter(touched), known);
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
            if (std::ranges::any_of(zone.nodes(cell), [&](int node) { return touched[node]; }))
                others.push_back(site.index.first_cell(owner) + cell);
        }
        ++owner;
    }
    std::sort(others.begin(), others.end());
    others.erase(std::unique(others.begin(), others.end()), others.end());
    return others;
}

}  // namespace gusset
