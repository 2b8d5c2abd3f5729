#pragma once

#include "mesh/formats/cgns/node.hpp"
#include "mesh/zone.hpp"

#include <functional>

// Sections of polygons (NGON_n) and polyhedra (NFACE_n), in the layouts of CGNS 3 and 4.

namespace gusset {

/// An element of one dimension less than the cells.
struct CgnsFace {
    int64_t number;
    int section;  ///< That names it; -1 if it also holds the faces between cells, and so is no boundary's.
    FaceNodes nodes;
};

/// Adds those of an NGON_n section's elements that are faces. In 2-D those are the ones of two nodes.
void read_polygons(const CgnsNode& section, int number, int dimension, const Zone& zone, std::vector<CgnsFace>& faces);

/// Adds the cells of all `sections` in order, calling `read_standard` for those that hold standard elements. `faces`
/// are in order of their numbers, and are given any nodes that hang on their edges.
void read_cells_by_faces(const CgnsNode& node, const std::vector<const CgnsNode*>& sections, int dimension,
                         std::vector<CgnsFace>& faces, Zone& zone,
                         const std::function<void(const CgnsNode&)>& read_standard);

}  // namespace gusset
