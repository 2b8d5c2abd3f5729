#pragma once

#include "mesh/formats/cgns/node.hpp"
#include "mesh/zone.hpp"

#include <functional>

namespace gusset {

/// CGNS's ElementType_t for each standard CellType, for an edge, a mixture, polygons, and polyhedra.
constexpr std::array<int, 6> cgns_cell_codes = {5, 7, 10, 12, 14, 17};
constexpr int cgns_edge_code = 3, cgns_mixed_code = 20, cgns_ngon_code = 22, cgns_nface_code = 23;

struct ElementKind {
    int dimension = 0, nodes = 0;
    CellType type = CellType::triangle;  ///< For dimensions 2 and 3.
};

struct CgnsElement : ElementKind {
    int64_t number = 0;
    int64_t start = 0, end = 0;     ///< Of its values in the section's connectivity.
    std::span<const int64_t> list;  ///< Its nodes, or a polyhedron's faces, from 1.

    /// From 0, without the other nodes of a curved element.
    FaceNodes corners() const;
};
/// On the node numbers of the file, from 0.
void add_standard_cell(const CgnsElement& element, Zone& zone);

/// An element of one dimension less than the cells.
struct CgnsFace {
    int64_t number;
    int section;  ///< That names it; -1 if it also holds the faces between cells, and so is no boundary's.
    FaceNodes nodes;
};

/// Some elements of a section that follow each other.
struct CgnsStretch {
    int64_t first = 0, count = 0;
    int64_t start = 0, end = 0;  ///< Of their values in the connectivity.
};

/// An Elements_t node of any type, in the layout of CGNS 3 or 4.
struct CgnsSection {
    using Visitor = std::function<void(const CgnsElement&)>;

    /// `library_version` is the file's.
    CgnsSection(CgnsNode section, double library_version);

    /// Whether its elements are polygons (NGON_n) or polyhedra (NFACE_n).
    bool has_lists() const { return code == cgns_ngon_code || code == cgns_nface_code; }
    /// Of a section of one standard type.
    ElementKind kind() const;
    int64_t count() const { return std::max<int64_t>(last - first + 1, 0); }

    /// Visits the elements in order. `dimension` is the grid's. At most `chunk` values are read at a time, or all.
    void for_each(int dimension, const Visitor& visit, int64_t chunk = 0) const;
    void for_each(const CgnsStretch& stretch, int dimension, const Visitor& visit, int64_t chunk = 0) const;
    /// Stretches of at most `most` elements, if they can be had without reading the elements; else none.
    std::vector<CgnsStretch> stretches(int64_t most) const;

    CgnsNode node;
    double version;
    int64_t code = 0, first = 0, last = 0;
};

/// Those of a zone, in the order of their elements.
std::vector<CgnsSection> cgns_sections(const CgnsNode& zone, double version);

}  // namespace gusset
