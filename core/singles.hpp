#pragma once

#include "core/simd.hpp"

#include <bit>
#include <cstring>

namespace gusset {

/// `row_padding` values in single precision, for what only steers an iteration and so need not be exact.
using Singles = float __attribute__((vector_size(row_padding * sizeof(float))));

GUSSET_INLINE Singles load_singles(const float* values) {
    Singles singles;
    std::memcpy(&singles, values, sizeof singles);
    return singles;
}

GUSSET_INLINE void store_singles(float* values, const Singles& singles) {
    std::memcpy(values, &singles, sizeof singles);
}

/// Lanes from and to single precision.
using LaneSingles = float __attribute__((vector_size(sizeof(Lanes) / 2)));
using LaneDoubles = double __attribute__((vector_size(sizeof(Lanes))));

GUSSET_INLINE Lanes load(const float* values) {
#if defined(__AVX__) && !defined(__AVX512F__)
    return _mm256_cvtps_pd(_mm_loadu_ps(values));  // GCC 12 converts by halves
#else
    LaneSingles singles;
    std::memcpy(&singles, values, sizeof singles);
    return std::bit_cast<Lanes>(__builtin_convertvector(singles, LaneDoubles));
#endif
}

GUSSET_INLINE void store(float* values, const Lanes& lanes) {
    const LaneSingles singles = __builtin_convertvector(std::bit_cast<LaneDoubles>(lanes), LaneSingles);
    std::memcpy(values, &singles, sizeof singles);
}

/// Rounds as many doubles.
GUSSET_INLINE Singles load_singles(const double* values) {
#if defined(__AVX__) && !defined(__AVX512F__)
    return _mm256_set_m128(_mm256_cvtpd_ps(_mm256_loadu_pd(values + 4)), _mm256_cvtpd_ps(_mm256_loadu_pd(values)));
#else
    float singles[row_padding];
    for (int at = 0; at < row_padding; at += lane_count) store(singles + at, load(values + at));
    return load_singles(singles);
#endif
}

GUSSET_INLINE double lane_sum(const Singles& singles) {
    double sum = 0;
    for (int lane = 0; lane < row_padding; ++lane) sum += singles[lane];
    return sum;
}

}  // namespace gusset
