#pragma once

#include "mesh/element.hpp"

namespace gusset {

/// Its length over its thickness; about 1 for a square or a cube, and 1.5 to 3 for a regular simplex.
double aspect_ratio(const Element& cell);
/// Beyond this a cell counts as one of a layer.
constexpr double thin_aspect_ratio = 4;

/// [m2; m in 2-D]
double surface_area(const Element& cell);
/// [m]
double longest_edge(const Element& cell);

}  // namespace gusset
