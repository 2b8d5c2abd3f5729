#pragma once

#include "physics/faces.hpp"

namespace gusset {

/// The first `rows` primitives on both sides of faces that have a wide stencil, to fifth order where the flow is
/// smooth. Pressure and temperature stay positive, and so do the carried quantities.
void reconstruct_mp5(const Layout& layout, const Faces& faces, int rows, Rows left, Rows right);

}  // namespace gusset
