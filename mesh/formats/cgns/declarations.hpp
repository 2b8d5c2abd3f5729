#pragma once

#include "mesh/formats/cgns/node.hpp"
#include "mesh/grid.hpp"

#include <map>

namespace gusset {

/// What a CGNS file says besides its cells. The boundaries' names are those of `read_cgns_boundaries`.
Declarations read_cgns_declarations(const CgnsFile& file);

/// Gmsh makes a family of each CAD entity, and lists its physical groups inside. This gives each entity's first group;
/// nothing for another program's file.
std::map<std::string, std::string> gmsh_groups(const CgnsNode& base);

}  // namespace gusset
