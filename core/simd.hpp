#pragma once

#include "core/field.hpp"

#include <array>
#include <xsimd/xsimd.hpp>

/// For the small functions of a kernel, whose vector arguments must stay in registers.
#define GUSSET_INLINE [[gnu::always_inline]] inline

namespace gusset {

/// One value for each of several faces or cells: the widest vector that the build's architecture has.
using Lanes = xsimd::batch<double>;
using Mask = xsimd::batch_bool<double>;
constexpr int lane_count = Lanes::size;
static_assert(row_padding % lane_count == 0);

using xsimd::select;

GUSSET_INLINE Lanes load(const double* values) {
    return Lanes::load_unaligned(values);
}
GUSSET_INLINE void store(double* values, const Lanes& lanes) {
    lanes.store_unaligned(values);
}
GUSSET_INLINE Lanes square(const Lanes& x) {
    return x * x;
}

/// True in the first `count` lanes.
GUSSET_INLINE Mask first_lanes(int count) {
    constexpr double numbers[row_padding] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(numbers) < Lanes(static_cast<double>(count));
}

/// 1 / x to round-off, for finite x other than zero. AVX-512's divider takes 16 cycles a vector; its 14-bit estimate
/// and two Newton steps take 4.
GUSSET_INLINE Lanes reciprocal(const Lanes& x) {
#ifdef __AVX512F__
    const Lanes estimate = _mm512_rcp14_pd(x);
    const Lanes error = 1.0 - x * estimate;
    const Lanes better = estimate + estimate * error;
    return better + better * (error * error);
#else
    return 1.0 / x;
#endif
}

/// 1 / sqrt(x) to round-off, for finite positive x.
GUSSET_INLINE Lanes reciprocal_root(const Lanes& x) {
#ifdef __AVX512F__
    const Lanes estimate = _mm512_rsqrt14_pd(x);
    const Lanes error = 1.0 - x * estimate * estimate;
    return estimate + estimate * error * (0.5 + error * (0.375 + 0.3125 * error));
#else
    return 1.0 / sqrt(x);
#endif
}

/// The same for x within the range of a float. AVX2 has an estimate of 12 bits for those, and two steps from it take
/// less than a root and a division.
GUSSET_INLINE Lanes moderate_reciprocal_root(const Lanes& x) {
#if defined(__AVX2__) && !defined(__AVX512F__)
    const Lanes rough = _mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps(x))), first = 1.0 - x * rough * rough;
    const Lanes estimate = rough + rough * first * (0.5 + 0.375 * first), error = 1.0 - x * estimate * estimate;
    return estimate + 0.5 * estimate * error;
#else
    return reciprocal_root(x);
#endif
}

/// sqrt(x) for finite x >= 0.
GUSSET_INLINE Lanes root(const Lanes& x) {
#ifdef __AVX512F__
    return x * reciprocal_root(x + 1e-300);
#else
    return sqrt(x);
#endif
}

/// 0 up to `low` and 1 from `high`, with a continuous slope.
GUSSET_INLINE Lanes ramp(const Lanes& x, double low, double high) {
    const Lanes share = min(max((x - low) * (1 / (high - low)), Lanes(0.0)), Lanes(1.0));
    return share * share * (3.0 - 2.0 * share);
}

/// A vector in space for each lane.
template <int Dim>
using LaneVector = std::array<Lanes, Dim>;

template <int Dim>
GUSSET_INLINE LaneVector<Dim> load_vector(ConstRows rows, int entry) {
    LaneVector<Dim> vector;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) vector[axis] = load(rows[axis] + entry);
    return vector;
}

template <size_t Dim>
GUSSET_INLINE Lanes dot(const std::array<Lanes, Dim>& a, const std::array<Lanes, Dim>& b) {
    Lanes sum = a[0] * b[0] + a[1] * b[1];
    if constexpr (Dim == 3) sum += a[2] * b[2];
    return sum;
}

}  // namespace gusset
