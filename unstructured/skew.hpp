#pragma once

#include "mesh/element.hpp"

namespace gusset {

/// A cell of a thin layer, where that meets a seam. The cells beyond it lie at other heights above the wall.
bool is_thin_and_divided(const Element& cell);

/// Whether a line from the cell's centre to a neighbour's misses their face by half its width, as between thin cells on
/// a curved wall. The shift is then a far extrapolation, which is unstable unless the limiter's weight acts on it.
/// Elsewhere that weight must not: it knows nothing of the shift's direction, so it can turn a face's response to its
/// own cell backwards, and a shear layer never settles.
bool is_far_skewed(const Element& cell, const Vec3& centre, std::span<const int> neighbours,
                   const std::vector<Vec3>& centres);

}  // namespace gusset
