#include "mesh/formats/cgns/elements.hpp"

#include "core/error.hpp"
#include "mesh/formats/cgns/polyhedra.hpp"

#include <map>

namespace gusset {
namespace {

/// Adds a section of standard elements to whichever of `cells` and `faces` is not null.
void read_section(const CgnsSection& section, int number, int dimension, Zone* cells, std::vector<CgnsFace>* faces) {
    if (section.code != cgns_mixed_code && (section.kind().dimension < dimension ? !faces : !cells)) return;
    section.for_each(dimension, [&](const CgnsElement& element) {
        if (cells && element.dimension == dimension) add_standard_cell(element, *cells);
        if (faces && element.dimension == dimension - 1) faces->push_back({element.number, number, element.corners()});
    });
}

FaceSet listed_faces(const CgnsBoundary& boundary, const std::vector<CgnsFace>& faces) {
    FaceSet set{boundary.name};
    boundary.for_each_run([&](int64_t low, int64_t high) {
        auto face = std::ranges::lower_bound(faces, low, {}, &CgnsFace::number);
        for (; face != faces.end() && face->number <= high; ++face) set.faces.push_back(face->nodes);
    });
    return set;
}

std::vector<FaceNodes> outer_faces(const CgnsNode& node, const Zone& zone) {
    if (std::ranges::any_of(zone.corners, [&](int corner) { return corner < 0 || corner >= zone.points.size(); })) {
        node.fail("an element uses a node that does not exist. The file is damaged.");
    }
    const FaceTable<int64_t> partners = face_partners(zone);
    std::vector<FaceNodes> outer;
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        for (int face = 0; face < std::ssize(partners[cell]); ++face) {
            if (partners[cell][face] < 0) outer.push_back(zone.face_nodes(cell, face));
        }
    }
    return outer;
}

/// Boundaries given as nodes take the outer faces that have all their corners among those nodes.
void add_vertex_boundaries(const std::vector<CgnsBoundary>& boundaries, const std::vector<FaceNodes>& outer,
                           Zone& zone) {
    std::multimap<size_t, FaceSet> by_size;
    for (const CgnsBoundary& boundary : boundaries) {
        if (boundary.location != "Vertex") continue;
        std::vector<bool> listed(zone.rind ? zone.rind->node_count : zone.points.size());
        boundary.for_each_run([&](int64_t low, int64_t high) {
            if (low < 1 || high > listed.size()) boundary.node.fail("it lists a node that does not exist.");
            std::fill(listed.begin() + low - 1, listed.begin() + high, true);
        });
        FaceSet set{boundary.name};
        for (const auto& face : outer) {
            if (std::ranges::all_of(face, [&](int corner) { return listed[corner]; })) set.faces.push_back(face);
        }
        by_size.emplace(set.faces.size(), set);
    }
    // The two sides of a grid one cell thick hold every node, and so every face: smaller boundaries choose first.
    for (auto& [size, set] : by_size) zone.boundaries.push_back(std::move(set));
}

}  // namespace

void CgnsBoundary::for_each_run(const std::function<void(int64_t, int64_t)>& visit) const {
    if (is_range) {
        if (indices.size() != 2) node.fail("a range must have two ends.");
        visit(std::min(indices[0], indices[1]), std::max(indices[0], indices[1]));
    } else {
        for (const int64_t index : indices) visit(index, index);
    }
}

std::string cgns_boundary_name(const CgnsNode& boundary) {
    const std::string family = boundary.text_of("FamilyName");
    return boundary.full_name(family.empty() || family == "Unspecified" ? boundary.name() : family);
}

std::vector<CgnsBoundary> read_cgns_boundaries(const CgnsNode& zone) {
    std::vector<CgnsBoundary> boundaries;
    const auto add = [&](CgnsNode& node) {
        const std::string name = cgns_boundary_name(node);
        for (const std::string_view list : {"PointRange", "PointList", "ElementRange", "ElementList"}) {
            const auto indices = node.find(std::string(list));
            if (!indices) continue;
            const std::string location =
                list.starts_with("Element") ? "FaceCenter" : node.text_of("GridLocation", "Vertex");
            boundaries.push_back({name, location, list.ends_with("Range"), indices->integers(), std::move(node)});
            return;
        }
        node.fail("the boundary has no list or range of points or elements.");
    };
    for (const CgnsNode& group : zone.children("ZoneBC_t")) std::ranges::for_each(group.children("BC_t"), add);
    if (const auto group = zone.find(cgns_named_interfaces))
        std::ranges::for_each(group->children("UserDefinedData_t"), add);
    return boundaries;
}

bool has_vertex_boundaries(const std::vector<CgnsBoundary>& boundaries) {
    return std::ranges::count(boundaries, "Vertex", &CgnsBoundary::location) > 0;
}

void name_cgns_faces(const std::vector<CgnsBoundary>& boundaries, const std::vector<CgnsSection>& sections,
                     const std::vector<CgnsFace>& faces, const std::vector<FaceNodes>& outer, Zone& zone) {
    for (const CgnsBoundary& boundary : boundaries) {
        if (boundary.location != "Vertex") zone.boundaries.push_back(listed_faces(boundary, faces));
    }
    add_vertex_boundaries(boundaries, outer, zone);
    // Faces that no boundary condition has taken are named after their section.
    const size_t first = zone.boundaries.size();
    for (const CgnsSection& section : sections) zone.boundaries.push_back({section.node.name()});
    for (const CgnsFace& face : faces) {
        if (face.section >= 0) zone.boundaries[first + face.section].faces.push_back(face.nodes);
    }
}

void read_cgns_elements(const CgnsNode& node, int dimension, double version, Zone& zone) {
    const std::vector<CgnsSection> sections = cgns_sections(node, version);
    std::vector<CgnsFace> faces;
    const bool by_faces = std::ranges::any_of(sections, &CgnsSection::has_lists);
    // Polyhedra may be made of any section's faces, so those are then all read before the cells.
    for (int number = 0; number < std::ssize(sections); ++number) {
        if (sections[number].code == cgns_ngon_code) {
            read_polygons(sections[number], number, dimension, zone, faces);
        } else if (sections[number].code != cgns_nface_code) {
            read_section(sections[number], number, dimension, by_faces ? nullptr : &zone, &faces);
        }
    }
    std::ranges::stable_sort(faces, {}, &CgnsFace::number);
    if (by_faces) {
        read_cells_by_faces(node, sections, dimension, faces, zone,
                            [&](const CgnsSection& section) { read_section(section, 0, dimension, &zone, nullptr); });
    }
    const std::vector<CgnsBoundary> boundaries = read_cgns_boundaries(node);
    name_cgns_faces(boundaries, sections, faces,
                    has_vertex_boundaries(boundaries) ? outer_faces(node, zone) : std::vector<FaceNodes>(), zone);
}

}  // namespace gusset
