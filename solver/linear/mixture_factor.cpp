// MixtureMatrix's incomplete LU.
#include "core/stopwatch.hpp"
#include "solver/linear/mixture_kernels.hpp"

#include <cmath>

namespace gusset {

/// Takes a lower entry, times the inverted pivot and the upper entries of its column's row, from the row in hand.
template <int Flow>
void MixtureMatrix::eliminate(int row, int entry) {
    const int near = columns_[entry], stride = stride_, size = size_, composition = count_, scalar = scalar_entry();
    const Coupling<Flow> lower(coupling_at(row, entry), energy_lane_);
    const float *own = vector(row) + stride, *between = vector(near) + stride, *inverse = pivot(near);
    float* product = product_.data();
    const Singles negative = -flow_lanes_;
    for (int column = 0; column < size; column += column + 1 == Flow ? 2 : 1, inverse += size) {
        const Singles flows = lower.times(inverse);
        store_singles(product + column * stride, negative * flows);
        for (int at = 0; at < stride - head; at += head) {
            store_singles(product + column * stride + head + at,
                          flows[Flow] * (load_singles(own + at) - load_singles(between + at)) -
                              lower.scalar * load_singles(inverse + Flow + 1 + at));
        }
    }
    const float* by_composition = product + (Flow + 1) * stride;
    for (int above = upper_[near]; above < upper_[near + 1]; ++above) {
        const int far = columns_[above], place = find(row, far);
        if (place < 0) continue;
        const float *upper = coupling_at(near, above), *beyond = vector(far) + stride;
        const bool on_pivot = far == row;
        float* target = on_pivot ? block_.data() : coupling_at(row, place);
        const float fill = lower.scalar * upper[scalar] / transport_[near];
        (on_pivot ? transport_[row] : target[scalar]) -= fill;
        const int pitch = on_pivot ? stride : Flow + 1;
        for (int at = 0; at < (on_pivot ? stride : head); at += head) {
            std::array<Singles, Flow + 1> by{}, sums;
#pragma GCC unroll 8
            for (int k = 0; k < Flow; ++k) by[k] = load_singles(product + k * stride + at);
            for (int c = 0; c < composition; ++c)
                by[Flow] += (beyond[c] - between[c]) * load_singles(by_composition + c * stride + at);
                // A coupling's columns overlap as vectors, so all are read first; each store then mends the last one's
                // tail.
#pragma GCC unroll 8
            for (int column = 0; column < Flow; ++column) {
                sums[column] = load_singles(target + column * pitch + at);
#pragma GCC unroll 8
                for (int k = 0; k <= Flow; ++k) sums[column] += upper[column * (Flow + 1) + k] * by[k];
            }
#pragma GCC unroll 8
            for (int column = 0; column < Flow; ++column) store_singles(target + column * pitch + at, sums[column]);
        }
        if (!on_pivot) continue;
        for (int at = 0; at < stride; at += head)
            add_singles(target + Flow * stride + at,
                        upper[scalar + 1] * load_singles(product + (layout_.dimension + 1) * stride + at));
        const float carrying = upper[scalar];
        for (int at = (Flow + 1) * stride; at < size * stride; at += head)
            add_singles(target + at, carrying * load_singles(product + at));
    }
}

/// A step of Gauss-Jordan elimination in place: equation and unknown k of the block in hand change roles.
GUSSET_INLINE void MixtureMatrix::exchange(int k) {
    const int stride = stride_, size = size_, lane = k <= flow_ ? k : k - flow_ - 1 + head;
    float *block = block_.data(), *factors = factors_.data();
    const float inverse = 1 / block[k * stride + lane];
    for (int column = 0; column < size; ++column) factors[column] = block[column * stride + lane];
    constexpr Singles numbers{0, 1, 2, 3, 4, 5, 6, 7}, zeros{};
    for (int at = 0; at < stride; at += head) {
        const auto is_pivot = numbers == static_cast<float>(lane - at);
        const Singles own = is_pivot ? zeros + inverse : -inverse * load_singles(block + k * stride + at),
                      kept = is_pivot ? zeros : zeros + 1;
        float* entries = block + at;
#pragma GCC unroll 4
        for (int column = 0; column < size; ++column, entries += stride)
            store_singles(entries, kept * load_singles(entries) + factors[column] * own);
        store_singles(block + k * stride + at, own);
    }
}

// The species go first and in their own order, which keeps the relative accuracy of traces. The flow needs pivoting.
int MixtureMatrix::invert() {
    const std::ptrdiff_t stride = stride_;
    float* block = block_.data();
    bool negative = false;
    for (int c = 0; c < count_; ++c) {
        negative ^= block[(flow_ + 1 + c) * stride + head + c] < 0;
        exchange(flow_ + 1 + c);
    }
    std::array<int, head> taken{};
    for (int k = 0; k <= flow_; ++k) {
        int& best = taken[k] = k;
        for (int column = k + 1; column <= flow_; ++column) {
            if (std::abs(block[column * stride + k]) > std::abs(block[best * stride + k])) best = column;
        }
        if (!std::isnormal(block[best * stride + k])) return 0;
        negative ^= (block[best * stride + k] < 0) != (best != k);
        if (best != k) std::swap_ranges(block + k * stride, block + (k + 1) * stride, block + best * stride);
        exchange(k);
    }
    for (int k = flow_; k >= 0; --k) {
        for (int column = 0; taken[k] != k && column < size_; ++column)
            std::swap(block[column * stride + k], block[column * stride + taken[k]]);
    }
    return negative ? -1 : 1;
}

/// How many times too far the row's change goes, given the sign of its pivot's determinant.
float MixtureMatrix::overdraft(int row, int sign) {
    const float *x = vector(row), *values = x + stride_, *scales = conversions(row) + count_;
    // Past a thermal explosion's turning point, Newton's method heads the wrong way. A small change is near a root.
    float most = sign < 0 && std::abs(x[layout_.dimension + 1]) > 2e-3F ? 2 : 0;
    for (int c = 0; c < species_; ++c) {
        // As in LimitedUpdate, a species may fall by what there is of it and a hundredth of the moles.
        const float moles = scales[c] * (values[c] + static_cast<float>(trace_fraction));
        most = std::max(most, -x[head + c] * moles / (values[c] * moles + 0.01F));
    }
    return most;
}

template <int Flow>
bool MixtureMatrix::factor_row(int row, ConstRows right, const RowWeights& weights) {
    float *stored = pivot(row), *block = block_.data();
    const std::ptrdiff_t size = size_, stride = stride_;
    prefetch(stored + area(), area());
    // Lanes past a part's end get what follows it in memory. They never reach another lane.
    const auto pad = [=](const float* column, float* padded) {
        for (int at = 0; at < stride; at += head)
            store_singles(padded + at, load_singles(column + (at ? Flow + 1 - head + at : 0)));
    };
    for (int k = 0; k < size; ++k)
        pad(k == Flow ? vector(row) : stored + size * (k > Flow ? k - 1 : k), block + k * stride);
    for (int entry = lower_[row]; entry + 1 < lower_[row + 1]; ++entry) eliminate<Flow>(row, entry);
    if (right) kept_ = block_;
    constexpr int most_tries = 12;
    float holding = 0;
    for (int tries = 1;; ++tries) {
        const int sign = invert();
        if (!sign) return false;
        // Each vector runs on into the next one's place, and the last into the next pivot's.
        const Singles next = load_singles(stored + area());
        for (int k = 0; k + 1 < size; ++k) {
            const float* padded = block + stride * (k < Flow ? k : k + 1);
            for (int at = 0; at < stride; at += head)
                store_singles(stored + k * size + (at ? Flow + 1 - head + at : 0), load_singles(padded + at));
        }
        store_singles(stored + area(), next);
        if (!right) return true;
        take([&, cell = order_[row]](int k) { return right[k][cell] * weights(k, cell); }, sum_.data());
        subtract_carried(row, sum_.data(), sum_.data());
        substitute<Flow, true>(row, sum_.data());
        const float excess = overdraft(row, sign);
        if (!(excess > 1) || tries == most_tries) break;
        holding = (transport_[row] + holding) * std::clamp(excess, 1.5F, 4.0F) - transport_[row];
        std::ranges::copy(kept_, block);
        for (int c = 0; c < species_; ++c) {
            float* column = block + (Flow + 1 + c) * stride;
            column[head + c] += holding;
            column[layout_.dimension + 1] -= holding * conversions(row)[c];
        }
    }
    if (holding > 0) holdings_.push_back({row, holding});
    transport_[row] += holding;
    return true;
}

bool MixtureMatrix::factor(ConstRows right, const RowWeights& weights) {
    const Stopwatch watch("factorisation");
    holdings_.clear();
    bool sound = true;
    with_flow(flow_, [&](auto flow) {
        for (int row = 0; sound && row < rows(); ++row)
            sound = factor_row<flow.value>(row, species_ ? right : ConstRows{}, weights);
    });
    return sound;
}

}  // namespace gusset
