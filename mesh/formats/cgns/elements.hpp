#pragma once

#include "mesh/formats/cgns/node.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// CGNS's ElementType_t for each standard CellType, for an edge, a mixture, polygons, and polyhedra.
constexpr std::array<int, 6> cgns_cell_codes = {5, 7, 10, 12, 14, 17};
constexpr int cgns_edge_code = 3, cgns_mixed_code = 20, cgns_ngon_code = 22, cgns_nface_code = 23;

/// Holds, beside ZoneBC and in the same form, the names of faces that lie on interfaces. A case may still make them
/// walls, but other programs must not take them for boundaries.
constexpr const char* cgns_named_interfaces = "NamedInterfaces";

/// Lists, from 1, the cells of a zone that are polygons or polyhedra whatever their faces look like.
constexpr const char* cgns_general_cells = "GeneralCells";

/// A BC_t node, or one like it.
struct CgnsBoundary {
    std::string name;
    std::string location;  ///< GridLocation_t
    bool is_range = false;
    std::vector<int64_t> indices;  ///< Counted from 1: a list, or the two ends of a range.
    CgnsNode node;
};
/// Its family's, else its own.
std::string cgns_boundary_name(const CgnsNode& boundary);
std::vector<CgnsBoundary> read_cgns_boundaries(const CgnsNode& zone);

/// Reads the cells and named faces of an unstructured zone whose points are already in `zone`. `version` is the
/// file's CGNSLibraryVersion.
void read_cgns_elements(const CgnsNode& node, int dimension, double version, Zone& zone);

}  // namespace gusset
