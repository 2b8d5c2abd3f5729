#pragma once

#include "gridtools/patch/overlay/overlay.hpp"
#include "gridtools/patch/patch.hpp"

namespace gusset {

/// Overlays those of the outer `faces` that the motion lays against others of them. The result is empty if there are
/// none. If it fails, it returns the outer face where.
std::variant<Replacement, int> overlay_images(const Site& site, const std::vector<int>& faces, const Motion& motion);

}  // namespace gusset
