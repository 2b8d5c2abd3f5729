#include "mesh/formats/cgns/polyhedra.hpp"

#include "core/error.hpp"
#include "mesh/closed_cells.hpp"
#include "mesh/formats/cgns/elements.hpp"

#include <map>

namespace gusset {
namespace {

FaceNodes nodes_from(const CgnsNode& section, std::span<const int64_t> list, const Zone& zone) {
    FaceNodes nodes;
    for (const int64_t node : list) {
        if (node < 1 || node > std::ssize(zone.points))
            section.fail(fmt::format("an element uses node {}, but there are {} nodes. The file is damaged.", node,
                                     zone.points.size()));
        nodes.push_back(static_cast<int>(node - 1));
    }
    return nodes;
}

/// The place of the face with this number; ~place if the number is negative.
int place_of(const CgnsNode& section, const std::vector<CgnsFace>& faces, int64_t number) {
    const auto face = std::ranges::lower_bound(faces, std::abs(number), {}, &CgnsFace::number);
    if (face == faces.end() || face->number != std::abs(number))
        section.fail(fmt::format("a cell has face {}, which is in no section. The file is damaged.", number));
    const int place = static_cast<int>(face - faces.begin());
    return number < 0 ? ~place : place;
}

/// Without an NFACE_n section, each face lists the cells on its two sides.
void add_by_parents(const std::vector<CgnsSection>& sections, const std::vector<CgnsFace>& faces, CellFaces& cells) {
    std::map<int64_t, std::vector<int>> by_cell;
    for (const CgnsSection& section : sections) {
        const std::optional<CgnsNode> node = section.node.find("ParentElements");
        if (!node) continue;
        const std::vector<int64_t> parents = node->integers();
        const int64_t count = std::ssize(parents) / 2;
        for (int64_t k = 0; k < 2 * count; ++k) {
            const int place = place_of(section.node, faces, section.first + k % count);
            if (parents[k] > 0) by_cell[parents[k]].push_back(k < count ? place : ~place);
        }
    }
    for (const auto& [cell, own] : by_cell) {
        cells.faces.insert(cells.faces.end(), own.begin(), own.end());
        cells.starts.push_back(std::ssize(cells.faces));
    }
}

/// Takes the names from sections that hold the faces between cells, not just a surface, and refuses a face of more than
/// two.
void unname_inner_sections(const CgnsNode& node, const CellFaces& cells, std::vector<CgnsFace>& faces) {
    std::vector<int> uses(faces.size());
    std::map<int, int64_t> inner;  // by section
    for (const int face : cells.faces) {
        if (++uses[face < 0 ? ~face : face] > 2) node.fail("three cells share a face. The file is damaged.");
    }
    for (size_t face = 0; face < faces.size(); ++face) inner[faces[face].section] += uses[face] == 2;
    for (CgnsFace& face : faces) face.section = is_inner_section(inner[face.section], cells.size()) ? -1 : face.section;
}

}  // namespace

void read_polygons(const CgnsSection& section, int number, int dimension, const Zone& zone,
                   std::vector<CgnsFace>& faces) {
    section.for_each(dimension, [&](const CgnsElement& element) {
        if (dimension == 3 || element.dimension == 1)
            faces.push_back({element.number, number, nodes_from(section.node, element.list, zone)});
    });
}

void read_cells_by_faces(const CgnsNode& node, const std::vector<CgnsSection>& sections, int dimension,
                         std::vector<CgnsFace>& faces, Zone& zone,
                         const std::function<void(const CgnsSection&)>& read_standard) {
    CellFaces cells;
    std::vector<int64_t> ends;  // of each section's cells
    for (const CgnsSection& section : sections) {
        if (section.code == cgns_nface_code) {
            section.for_each(dimension, [&](const CgnsElement& element) {
                for (const int64_t face : element.list) cells.faces.push_back(place_of(section.node, faces, face));
                cells.starts.push_back(std::ssize(cells.faces));
            });
        }
        ends.push_back(cells.size());
    }
    const bool by_parents = cells.size() == 0 && dimension == 3;
    if (by_parents) add_by_parents(sections, faces, cells);
    unname_inner_sections(node, cells, faces);
    std::vector<FaceNodes> list;
    for (CgnsFace& face : faces) {
        if (std::ranges::any_of(face.nodes,
                                [&](int corner) { return corner < 0 || corner >= std::ssize(zone.points); }))
            node.fail("an element uses a node that does not exist. The file is damaged.");
        list.push_back(std::move(face.nodes));
    }
    if (dimension == 3) hang_nodes(zone.points, cells, list);

    const std::optional<CgnsNode> marks = node.find(cgns_general_cells);
    const std::vector<int64_t> general = marks ? marks->child("Cells").integers() : std::vector<int64_t>();
    const auto may_be_standard = [&] { return !std::ranges::binary_search(general, zone.cell_count() + 1); };
    int64_t cell = 0;
    const auto add_cells = [&](int64_t end) {
        for (; cell < end; ++cell) {
            std::vector<FaceNodes> own = cells.of(cell, list);
            if (add_closed_cell(zone, own, dimension, may_be_standard())) continue;
            node.fail(fmt::format("the faces of cell {}, at {}, do not enclose it. The file is damaged.",
                                  zone.cell_count() + 1, describe_point(zone.points[own[0][0]])));
        }
    };
    for (size_t number = 0; number < sections.size(); ++number) {
        const CgnsSection& section = sections[number];
        add_cells(ends[number]);
        if (!section.has_lists()) read_standard(section);
        if (section.code != cgns_ngon_code || dimension == 3 || cells.size() > 0) continue;
        section.for_each(dimension, [&](const CgnsElement& ring) {
            if (ring.list.size() > 2 && ring.list.size() < most_faces)
                zone.add_polygon(nodes_from(section.node, ring.list, zone), may_be_standard());
        });
    }
    // Faces beside standard cells may list those as their parents.
    if (by_parents && zone.cell_count() == 0) add_cells(cells.size());
    for (size_t face = 0; face < faces.size(); ++face) faces[face].nodes = std::move(list[face]);
}

}  // namespace gusset
