#pragma once

#include <algorithm>
#include <cstdint>

namespace gusset {

/// One number for the edge between two nodes, in either direction.
inline uint64_t edge_key(int a, int b) {
    return uint64_t{static_cast<uint32_t>(std::min(a, b))} << 32 | static_cast<uint32_t>(std::max(a, b));
}

}  // namespace gusset
