#pragma once

#include "core/simd.hpp"

namespace gusset {

/// A cell's Layout::smoothness, from the sum of the squares of its pressure differences to its face neighbours.
///
/// It takes no length, so it finds a shock on cells of any shape. A smooth wave changes it at fourth order, and the
/// weak shocks inside a boundary layer hardly at all.
GUSSET_INLINE Lanes smoothness(const Lanes& pressure, const Lanes& squared_differences) {
    constexpr double half_way = 0.5;  // the relative difference that gives one half
    const Lanes level = square(square(half_way * pressure));
    return level * reciprocal(level + square(squared_differences));
}

}  // namespace gusset
