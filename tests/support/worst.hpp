#pragma once

#include <cmath>

namespace gusset {

/// The larger of two errors, or NaN if either is. std::max drops a NaN, and a test would then pass on it.
inline double worse(double a, double b) {
    return std::isnan(b) || b > a ? b : a;
}

}  // namespace gusset
