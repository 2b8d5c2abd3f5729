#pragma once

#include "core/singles.hpp"

namespace gusset {

using Tile = std::array<Singles, row_padding>;

GUSSET_INLINE Tile transposed(const Tile& in) {
    Tile pairs, quads, out;
#pragma GCC unroll 4
    for (int k = 0; k < row_padding; k += 2) {
        pairs[k] = __builtin_shufflevector(in[k], in[k + 1], 0, 8, 1, 9, 4, 12, 5, 13);
        pairs[k + 1] = __builtin_shufflevector(in[k], in[k + 1], 2, 10, 3, 11, 6, 14, 7, 15);
    }
#pragma GCC unroll 4
    for (int k = 0; k < row_padding; k += 2) {
        const int from = k / 4 * 4 + k % 4 / 2;
        quads[k] = __builtin_shufflevector(pairs[from], pairs[from + 2], 0, 1, 8, 9, 4, 5, 12, 13);
        quads[k + 1] = __builtin_shufflevector(pairs[from], pairs[from + 2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
        out[k] = __builtin_shufflevector(quads[k], quads[k + 4], 0, 1, 2, 3, 8, 9, 10, 11);
        out[k + 4] = __builtin_shufflevector(quads[k], quads[k + 4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
    return out;
}

/// From a structure of arrays to an array for each entry: targets[entry][offset + row] += factor * values[row][entry].
/// It adds zeros up to a whole vector beyond the last row.
inline void add_transposed(ConstRows values, int rows, int count, float factor, float* const* targets, int offset) {
    for (int first = 0; first < rows; first += row_padding) {
        for (int at = 0; at < count; at += row_padding) {
            Tile tile;
#pragma GCC unroll 8
            for (int k = 0; k < row_padding; ++k)
                tile[k] = first + k < rows ? load_singles(values[first + k] + at) : Singles{};
            tile = transposed(tile);
#pragma GCC unroll 8
            for (int k = 0; k < row_padding; ++k) {
                if (at + k >= count) break;
                float* target = targets[at + k] + offset + first;
                store_singles(target, load_singles(target) + factor * tile[k]);
            }
        }
    }
}

}  // namespace gusset
