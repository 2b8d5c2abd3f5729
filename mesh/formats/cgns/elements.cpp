#include "mesh/formats/cgns/elements.hpp"

#include "core/error.hpp"
#include "mesh/formats/cgns/polyhedra.hpp"

#include <cgnslib.h>

#include <map>

namespace gusset {
namespace {

struct ElementKind {
    int dimension = 0, nodes = 0;
    CellType type = CellType::triangle;  ///< For dimensions 2 and 3.
};

/// Elements of higher order list their corners first, and are read as straight-sided.
ElementKind kind_of(const CgnsNode& section, int64_t code) {
    const bool known = code > 1 && code < NofValidElementTypes && code != cgns_mixed_code;
    const std::string_view name = known ? ElementTypeName[code] : "";
    ElementKind kind;
    if (!known || cg_npe(static_cast<CGNS_ENUMT(ElementType_t)>(code), &kind.nodes) != CG_OK || kind.nodes < 1) {
        section.fail(fmt::format("unknown element type {}.", code));
    }
    if (name.starts_with("BAR")) kind.dimension = 1;
    constexpr const char* prefixes[] = {"TRI", "QUAD", "TETRA", "PYRA", "PENTA", "HEXA"};
    for (int type = 0; type < 6; ++type) {
        if (name.starts_with(prefixes[type])) return {type < 2 ? 2 : 3, kind.nodes, static_cast<CellType>(type)};
    }
    return kind;
}

/// CGNS 3.0 alone put PYRA_13 in the middle of the list of types, which moved those after it up by one.
int64_t standard_code(int64_t code, double version) {
    if (version < 2.999 || version > 3.099 || code < 13 || code > 21) return code;
    return code == 13 ? 21 : code - 1;
}

/// Adds a section of standard elements to whichever of `cells` and `faces` is not null.
void read_section(const CgnsNode& section, int number, int dimension, double version, Zone* cells,
                  std::vector<CgnsFace>* faces) {
    const int64_t code = standard_code(section.integers(1)[0], version);
    const bool mixed = code == cgns_mixed_code;
    ElementKind kind = mixed ? ElementKind{} : kind_of(section, code);
    const std::vector<int64_t> range = section.child("ElementRange").integers(2);
    if (range[1] < range[0] || (!mixed && (kind.dimension < dimension ? !faces : !cells))) return;
    // A MIXED section leads each element with its type, so the offsets of CGNS 4 are not needed.
    const std::vector<int64_t> stream = section.child("ElementConnectivity").integers();
    size_t at = 0;
    for (int64_t element = range[0]; element <= range[1]; ++element, at += kind.nodes) {
        if (mixed && at < stream.size()) kind = kind_of(section, standard_code(stream[at++], version));
        if (at + std::max(kind.nodes, 1) > stream.size()) {
            section.fail(
                fmt::format("the connectivity ends at element {} of {}. The file is damaged.", element, range[1]));
        }
        const int corners = kind.dimension < 2 ? kind.dimension + 1 : shape_of(kind.type).corners;
        std::array<int, 8> nodes{};
        for (int k = 0; k < corners; ++k) nodes[k] = static_cast<int>(stream[at + k] - 1);
        if (kind.dimension > dimension) section.fail("these are 3-D elements in a 2-D base.");
        if (cells && kind.dimension == dimension) cells->add_cell(kind.type, nodes);
        if (faces && kind.dimension == dimension - 1)
            faces->push_back({element, number, {nodes.begin(), nodes.begin() + corners}});
    }
}

/// Calls `visit(low, high)` for each run of numbers that a boundary lists.
template <class Visit>
void for_each_run(const CgnsBoundary& boundary, Visit&& visit) {
    const std::vector<int64_t>& indices = boundary.indices;
    if (boundary.is_range) {
        if (indices.size() != 2) boundary.node.fail("a range must have two ends.");
        visit(std::min(indices[0], indices[1]), std::max(indices[0], indices[1]));
    } else {
        for (const int64_t index : indices) visit(index, index);
    }
}

FaceSet listed_faces(const CgnsBoundary& boundary, const std::vector<CgnsFace>& faces) {
    FaceSet set{boundary.name};
    for_each_run(boundary, [&](int64_t low, int64_t high) {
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
void add_vertex_boundaries(const CgnsNode& node, const std::vector<CgnsBoundary>& boundaries, Zone& zone) {
    if (!std::ranges::count(boundaries, "Vertex", &CgnsBoundary::location)) return;
    const std::vector<FaceNodes> outer = outer_faces(node, zone);
    std::multimap<size_t, FaceSet> by_size;
    for (const CgnsBoundary& boundary : boundaries) {
        if (boundary.location != "Vertex") continue;
        std::vector<bool> listed(zone.points.size());
        for_each_run(boundary, [&](int64_t low, int64_t high) {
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

void read_cgns_elements(const CgnsNode& node, int dimension, double version, Zone& zone) {
    std::multimap<int64_t, CgnsNode> sections;
    for (CgnsNode& section : node.children("Elements_t")) {
        const int64_t first = section.child("ElementRange").integers(2)[0];
        sections.emplace(first, std::move(section));
    }
    std::vector<CgnsFace> faces;
    std::vector<FaceSet> by_section;
    std::vector<const CgnsNode*> ordered;
    const auto code_of = [&](const CgnsNode* section) { return section->integers(1)[0]; };
    for (const auto& [first, section] : sections) {
        ordered.push_back(&section);
        by_section.push_back({section.name()});
    }
    const bool by_faces = std::ranges::any_of(ordered, [&](const CgnsNode* section) {
        return code_of(section) == cgns_ngon_code || code_of(section) == cgns_nface_code;
    });
    // Polyhedra may be made of any section's faces, so those are then all read before the cells.
    for (int number = 0; number < std::ssize(ordered); ++number) {
        if (code_of(ordered[number]) == cgns_ngon_code) {
            read_polygons(*ordered[number], number, dimension, zone, faces);
        } else if (code_of(ordered[number]) != cgns_nface_code) {
            read_section(*ordered[number], number, dimension, version, by_faces ? nullptr : &zone, &faces);
        }
    }
    std::ranges::stable_sort(faces, {}, &CgnsFace::number);
    if (by_faces) {
        read_cells_by_faces(node, ordered, dimension, faces, zone, [&](const CgnsNode& section) {
            read_section(section, 0, dimension, version, &zone, nullptr);
        });
    }

    const std::vector<CgnsBoundary> boundaries = read_cgns_boundaries(node);
    for (const CgnsBoundary& boundary : boundaries) {
        if (boundary.location != "Vertex") zone.boundaries.push_back(listed_faces(boundary, faces));
    }
    add_vertex_boundaries(node, boundaries, zone);
    // Faces that no boundary condition has taken are named after their section.
    for (const CgnsFace& face : faces) {
        if (face.section >= 0) by_section[face.section].faces.push_back(face.nodes);
    }
    std::ranges::move(by_section, std::back_inserter(zone.boundaries));
}

}  // namespace gusset
