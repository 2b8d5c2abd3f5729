#pragma once

#include "mesh/formats/cgns/sections.hpp"

#include <functional>

// Sections of polygons (NGON_n) and polyhedra (NFACE_n), in the layouts of CGNS 3 and 4.

namespace gusset {

/// Adds those of an NGON_n section's elements that are faces. In 2-D those are the ones of two nodes.
void read_polygons(const CgnsSection& section, int number, int dimension, const Zone& zone,
                   std::vector<CgnsFace>& faces);

/// Whether a section holds the faces between cells, and not just a surface, given how many of its faces two cells have.
inline bool is_inner_section(int64_t inner_faces, int64_t cells) {
    return 4 * inner_faces > cells;
}

/// Adds the cells of all `sections` in order, calling `read_standard` for those that hold standard elements. `faces`
/// are in order of their numbers, and are given any nodes that hang on their edges.
void read_cells_by_faces(const CgnsNode& node, const std::vector<CgnsSection>& sections, int dimension,
                         std::vector<CgnsFace>& faces, Zone& zone,
                         const std::function<void(const CgnsSection&)>& read_standard);

}  // namespace gusset
