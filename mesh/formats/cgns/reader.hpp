#pragma once

#include "mesh/formats/cgns/node.hpp"
#include "mesh/grid.hpp"

// The steps of reading a CGNS grid that are the same whether one rank reads it or all do.

namespace gusset {

int cgns_dimension(const CgnsNode& base);
/// Along each axis; an unstructured zone's are all along the first.
Index3 cgns_node_counts(const CgnsNode& zone, int dimension);
void read_cgns_regions(const CgnsNode& zone, Block& block);
/// Adds what the file says besides its cells, once the zones have their boundaries.
void declare_cgns_grid(const CgnsFile& file, Grid& grid);

}  // namespace gusset
