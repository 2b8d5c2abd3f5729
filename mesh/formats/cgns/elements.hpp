#pragma once

#include "mesh/formats/cgns/sections.hpp"
#include "mesh/grid.hpp"

namespace gusset {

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

    /// Calls `visit(low, high)` for each run of numbers that it lists in an unstructured zone.
    void for_each_run(const std::function<void(int64_t, int64_t)>& visit) const;
};
/// Its family's, else its own.
std::string cgns_boundary_name(const CgnsNode& boundary);
std::vector<CgnsBoundary> read_cgns_boundaries(const CgnsNode& zone);

bool has_vertex_boundaries(const std::vector<CgnsBoundary>& boundaries);

/// Gives a zone its boundaries. `faces` are in order of their numbers; `outer` are needed for vertex boundaries alone.
void name_cgns_faces(const std::vector<CgnsBoundary>& boundaries, const std::vector<CgnsSection>& sections,
                     const std::vector<CgnsFace>& faces, const std::vector<FaceNodes>& outer, Zone& zone);

/// Reads the cells and named faces of an unstructured zone whose points are already in `zone`. `version` is the
/// file's CGNSLibraryVersion.
void read_cgns_elements(const CgnsNode& node, int dimension, double version, Zone& zone);

}  // namespace gusset
