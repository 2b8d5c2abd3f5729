#pragma once

#include "core/simd.hpp"

#include <bit>
#include <cstdint>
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

GUSSET_INLINE void store_singles(double* values, const Singles& singles) {
    float parts[row_padding];
    store_singles(parts, singles);
    for (int at = 0; at < row_padding; at += lane_count) store(values + at, load(parts + at));
}

/// A single's upper half (bfloat16), which has its range and eight significant bits.
enum class Bfloat : std::uint16_t {};
using SingleBits = std::uint32_t __attribute__((vector_size(sizeof(Singles))));
using ShortBits = std::uint16_t __attribute__((vector_size(sizeof(Singles) / 2)));

GUSSET_INLINE Singles load_singles(const Bfloat* values) {
    ShortBits halves;
    std::memcpy(&halves, values, sizeof halves);
#ifdef __AVX2__
    return std::bit_cast<Singles>(std::bit_cast<SingleBits>(_mm256_cvtepu16_epi32(std::bit_cast<__m128i>(halves)))
                                  << 16);
#else
    return std::bit_cast<Singles>(__builtin_convertvector(halves, SingleBits) << 16);
#endif
}

GUSSET_INLINE void store_singles(Bfloat* values, const Singles& singles) {
    const ShortBits halves = __builtin_convertvector((std::bit_cast<SingleBits>(singles) + 0x8000) >> 16, ShortBits);
    std::memcpy(values, &halves, sizeof halves);
}

GUSSET_INLINE Singles sum_in_each_lane(Singles singles) {
    singles += __builtin_shufflevector(singles, singles, 4, 5, 6, 7, 0, 1, 2, 3);
    singles += __builtin_shufflevector(singles, singles, 2, 3, 0, 1, 6, 7, 4, 5);
    return singles + __builtin_shufflevector(singles, singles, 1, 0, 3, 2, 5, 4, 7, 6);
}

GUSSET_INLINE double lane_sum(const Singles& singles) {
    double sum = 0;
    for (int lane = 0; lane < row_padding; ++lane) sum += singles[lane];
    return sum;
}

}  // namespace gusset
