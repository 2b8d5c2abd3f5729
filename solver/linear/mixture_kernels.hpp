#pragma once

// The rows of MixtureMatrix's sweeps, which its factorisation runs too.
#include "solver/linear/mixture_matrix.hpp"

namespace gusset {

GUSSET_INLINE void add_singles(float* values, const Singles& change) {
    store_singles(values, load_singles(values) + change);
}

template <class Value>
GUSSET_INLINE void prefetch(const Value* first, int count) {
    for (int at = 0; at < count; at += 64 / sizeof(Value)) __builtin_prefetch(first + at);
}

/// The flow's part of a coupling, in registers.
template <int Flow>
struct Coupling {
    std::array<Singles, Flow + 1> columns;
    float scalar;

    GUSSET_INLINE Coupling(const float* values, const Singles& energy_lane) : scalar(values[Flow * (Flow + 1)]) {
#pragma GCC unroll 8
        for (int k = 0; k < Flow; ++k) columns[k] = load_singles(values + k * (Flow + 1));
        columns[Flow] = energy_lane * values[Flow * (Flow + 1) + 1];
    }
    /// Two sums halve the chain of dependent operations.
    GUSSET_INLINE Singles times(const float* x) const {
        std::array<Singles, 2> sums{columns[0] * x[0], columns[1] * x[1]};
#pragma GCC unroll 8
        for (int k = 2; k <= Flow; ++k) sums[k % 2] += columns[k] * x[k];
        return sums[0] + sums[1];
    }
};

/// Calls `work` with the number of the flow's unknowns as a type.
template <class Work>
void with_flow(int flow, Work&& work) {
    if (flow == 4) work(std::integral_constant<int, 4>());
    if (flow == 5) work(std::integral_constant<int, 5>());
    if (flow == 6) work(std::integral_constant<int, 6>());
    if (flow == 7) work(std::integral_constant<int, 7>());
}

/// `Count` vectors, from lane `first` on, of an inverted pivot times x.
template <int Flow, int Count, bool Adds>
GUSSET_INLINE void MixtureMatrix::multiply_part(const float* inverse, const float* x, int first, float* out) const {
    constexpr int shift = Flow + 1 - head;
    const std::ptrdiff_t size = size_, lead = first ? first + shift : 0, tail = first + shift;
    std::array<Singles, Count> even{}, odd{};
    const auto add = [&](std::array<Singles, Count> & sums, std::ptrdiff_t column, float value)
        __attribute__((always_inline)) {
        sums[0] += value * load_singles(inverse + column * size + lead);
#pragma GCC unroll 4
        for (int k = 1; k < Count; ++k) sums[k] += value * load_singles(inverse + column * size + tail + k * head);
    };
#pragma GCC unroll 8
    for (int column = 0; column < Flow; ++column) add(column % 2 ? odd : even, column, x[column]);
    std::ptrdiff_t column = Flow;
    for (; column + 2 < size; column += 2) {
        add(even, column, x[column - Flow + head]);
        add(odd, column + 1, x[column + 1 - Flow + head]);
    }
    if (column + 1 < size) add(even, column, x[column - Flow + head]);
#pragma GCC unroll 4
    for (int k = 0; k < Count; ++k) {
        float* target = out + first + k * head;
        Adds ? add_singles(target, even[k] + odd[k]) : store_singles(target, even[k] + odd[k]);
    }
}

/// A row of either sweep. `sum` is padded, and has the right side in the forward one.
template <int Flow, bool Forward>
GUSSET_INLINE void MixtureMatrix::substitute(int row, float* sum) {
    constexpr int entries = Flow * (Flow + 1) + 2, look = Forward ? 1536 : -1536;  // floats, for prefetching
    const int first = Forward ? lower_[row] : upper_[row], end = Forward ? lower_[row + 1] - 1 : upper_[row + 1];
    const int stride = stride_, area = this->area();
    const float *coupling = coupling_at(row, first), *inverse = pivot(row);
    float* own = vector(row);
    prefetch(inverse + look + (Forward ? area : -area), area);
    prefetch(own + look / 4, 2 * stride - head);
    Singles flows = Forward ? load_singles(sum) : Singles{};
    for (int at = head; !Forward && at < stride; at += head) store_singles(sum + at, Singles{});
    for (int entry = first; entry < end; ++entry, coupling += entries) {
        prefetch(coupling + look, entries);
        const float* other = vector(columns_[entry]);
        const Coupling<Flow> block(coupling, energy_lane_);
        const Singles product = block.times(other);
        flows -= product;
        for (int at = head; at < stride; at += head) {
            const Singles jump = load_singles(other + stride - head + at) - load_singles(own + stride - head + at);
            store_singles(sum + at,
                          load_singles(sum + at) - (block.scalar * load_singles(other + at) + product[Flow] * jump));
        }
    }
    store_singles(sum, flows);
    for (int lane = 0; lane < stride; lane += 4 * head) {
        const int left = (stride - lane) / head;
        if (left == 1) multiply_part<Flow, 1, !Forward>(inverse, sum, lane, own);
        if (left == 2) multiply_part<Flow, 2, !Forward>(inverse, sum, lane, own);
        if (left == 3) multiply_part<Flow, 3, !Forward>(inverse, sum, lane, own);
        if (left >= 4) multiply_part<Flow, 4, !Forward>(inverse, sum, lane, own);
    }
}

template <class Residual>
GUSSET_INLINE void MixtureMatrix::take(Residual&& residual, float* out) const {
    double mass = 0;
    for (int s = 0; s < layout_.species; ++s) mass += residual(s);
    out[0] = static_cast<float>(mass);
    for (int lane = 1; lane < stride_; ++lane)
        out[lane] = equations_[lane] < 0 ? 0 : static_cast<float>(residual(equations_[lane]));
}

GUSSET_INLINE void MixtureMatrix::subtract_carried(int row, const float* conserved, float* out) {
    const float *values = vector(row) + stride_, *enthalpies = conversions(row);
    const Singles flows = load_singles(conserved);
    Singles heat{};
    for (int at = head; at < stride_; at += head) {
        const Singles own = load_singles(conserved + at) - flows[0] * load_singles(values + at - head);
        store_singles(out + at, own);
        heat += own * load_singles(enthalpies + at - head);
    }
    store_singles(out, flows - energy_lane_ * sum_in_each_lane(heat));
}

}  // namespace gusset
