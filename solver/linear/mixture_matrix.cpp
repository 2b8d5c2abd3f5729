#include "core/stopwatch.hpp"
#include "core/transpose.hpp"
#include "solver/linear/mixture_kernels.hpp"
#include "solver/linear/subsonic_correction.hpp"

namespace gusset {
namespace {

std::vector<int> all_but(int count, int left_out) {
    std::vector<int> numbers;
    for (int k = 0; k < count; ++k) {
        if (k != left_out) numbers.push_back(k);
    }
    return numbers;
}

}  // namespace

MixtureMatrix::MixtureMatrix(const Layout& layout, int rest, SweepPattern pattern)
    : SweepPattern(std::move(pattern)),
      layout_(layout),
      rest_(rest),
      carried_(all_but(layout.fractions() + layout.modes, rest)),
      flow_(layout.dimension + 2 + layout.turbulence),
      count_(static_cast<int>(carried_.size())),
      species_(count_ - layout.modes),
      size_(flow_ + 1 + count_),
      stride_(head + (count_ + head - 1) / head * head),
      equations_(stride_, -1),
      species_lanes_(stride_),
      pivots_(size_t(rows()) * area() + head),
      couplings_((columns_.size() - rows()) * (scalar_entry() + 2) + head),
      vectors_(size_t(rows()) * (2 * stride_ - head)),
      conversions_(size_t(rows()) * (2 * count_ + 1) + head),
      transport_(rows()),
      block_(size_t(size_) * stride_),
      product_(block_.size()),
      sum_(stride_),
      factors_(size_),
      tile_(size_t(head) * stride_) {
    for (int lane = 0; lane < flow_; ++lane) flow_lanes_[lane] = 1;
    energy_lane_[layout.dimension + 1] = 1;
    equations_[0] = std::max(rest, 0);
    for (int k = 0; k <= layout.dimension; ++k) equations_[1 + k] = layout.momentum() + k;
    for (int k = 1; k <= layout.turbulence; ++k) equations_[flow_ - k] = layout.conserved() - k;
    for (int c = 0; c < count_; ++c) equations_[head + c] = layout.equation_of(carried_[c]);
    std::fill_n(species_lanes_.begin() + head, species_, 1.0F);
}

void MixtureMatrix::clear() {
    for (AlignedVector<float>* values : {&pivots_, &couplings_, &vectors_, &transport_})
        std::ranges::fill(*values, 0.0F);
}

GUSSET_INLINE bool MixtureMatrix::is_tile(int row) const {
    if (row + head > rows()) return false;
    int strays = 0;
#pragma GCC unroll 8
    for (int k = 1; k < head; ++k) strays |= order_[row + k] - order_[row] - k;
    return !strays;
}

void MixtureMatrix::take_all(ConstRows right, const RowWeights& weights) {
    constexpr int look = 4 * head;  // there are more rows than the processor's own prefetcher follows
    for (int row = 0; row < rows(); row += head) {
        if (!is_tile(row)) {
            for (int one = row; one < std::min(row + head, rows()); ++one)
                take([&, cell = order_[one]](int k) { return right[k][cell] * weights(k, cell); }, vector(one));
            continue;
        }
        const auto residuals = [&, cell = order_[row] ](int k) __attribute__((always_inline)) {
            __builtin_prefetch(right[k] + cell + look);
            __builtin_prefetch(weights.values(k) + cell + look);
            return load_singles(right[k] + cell) *
                   (static_cast<float>(weights.factors[k]) * load_singles(weights.values(k) + cell));
        };
        prefetch(vector(row) + look * (2 * stride_ - head), head * (2 * stride_ - head));
        for (int first = 0; first < stride_; first += head) {
            Tile tile;
#pragma GCC unroll 8
            for (int k = 0; k < head; ++k)
                tile[k] = equations_[first + k] < 0 ? Singles{} : residuals(equations_[first + k]);
            for (int c = 0; !first && c < species_; ++c) tile[0] += residuals(carried_[c]);
            tile = transposed(tile);
#pragma GCC unroll 8
            for (int k = 0; k < head; ++k) store_singles(vector(row + k) + first, tile[k]);
        }
    }
}

GUSSET_INLINE void MixtureMatrix::scale(int row, float* x) {
    const float *values = vector(row) + stride_, *scales = conversions(row) + count_;
    const float constant = x[flow_], moles = x[0] - constant;
    Singles others{};
    for (int at = head; at < stride_; at += head) {
        const Singles species = load_singles(&species_lanes_[at]);
        const Singles change = load_singles(x + at) + moles * species * load_singles(values + at - head);
        store_singles(x + at, change * load_singles(scales + at - head));
        others += species > 0 ? change : Singles{};
    }
    constexpr Singles lanes{0, 1, 2, 3, 4, 5, 6, 7};
    store_singles(x, lanes == 0 ? scales[count_] * (moles - sum_in_each_lane(others))
                                : load_singles(x) - constant * energy_lane_);
}

GUSSET_INLINE void MixtureMatrix::give(const float* scaled, Rows solution, int cell) const {
    for (int lane = 0; lane < stride_; ++lane) {
        if (equations_[lane] >= 0) solution[equations_[lane]][cell] = scaled[lane];
    }
}

void MixtureMatrix::give_tile(int row, const SubsonicCorrection* correction, Rows solution) {
    constexpr int look = 4 * head;
    const std::ptrdiff_t stride = stride_;
    const bool whole = is_tile(row);
    prefetch(conversions(row) - look * (2 * count_ + 1), head * (2 * count_ + 1));
    for (int k = 0; k < std::min(head, rows() - row); ++k) {
        float* x = &tile_[k * stride];
        for (int at = 0; at < stride; at += head) store_singles(x + at, load_singles(vector(row + k) + at));
        if (correction) correction->add(row + k, x);
    }
    for (int k = 0; k < std::min(head, rows() - row); ++k) {
        scale(row + k, &tile_[k * stride]);
        if (!whole) give(&tile_[k * stride], solution, order_[row + k]);
    }
    for (int first = 0; whole && first < stride; first += head) {
        Tile tile;
#pragma GCC unroll 8
        for (int k = 0; k < head; ++k) tile[k] = load_singles(&tile_[k * stride + first]);
        tile = transposed(tile);
#pragma GCC unroll 8
        for (int k = 0; k < head; ++k) {
            if (equations_[first + k] < 0) break;
            double* out = solution[equations_[first + k]] + order_[row];
            __builtin_prefetch(out - look, 1);
            store_singles(out, tile[k]);
        }
    }
}

void MixtureMatrix::list_holding(ConstRows change, std::vector<CellTerm>& terms) {
    for (const auto& [row, flow] : holdings_) {
        const int cell = order_[row];
        const float *values = vector(row) + stride_, *scales = conversions(row) + count_;
        double mass = change[rest_][cell] / scales[count_], sum = 0;
        for (int c = 0; c < species_; ++c) mass += change[carried_[c]][cell] / scales[c];
        for (int c = 0; c < species_; ++c) {
            terms.push_back({cell, carried_[c], flow * (change[carried_[c]][cell] / scales[c] - values[c] * mass)});
            sum += terms.back().value;
        }
        terms.push_back({cell, rest_, -sum});
    }
}

template <int Flow>
void MixtureMatrix::sweep(Rows solution, const SubsonicCorrection* correction) {
    // Each row of a sweep waits for the one before, so what need not wait is done for several rows first.
    for (int first = 0; first < rows(); first += head) {
        const int end = std::min(first + head, rows());
        prefetch(conversions(first) + 4 * head * (2 * count_ + 1), head * (2 * count_ + 1));
        for (int row = first; row < end; ++row) subtract_carried(row, vector(row), vector(row));
        for (int row = first; correction && row < end; ++row) correction->subtract(row, vector(row));
        for (int row = first; row < end; ++row) {
            for (int at = 0; at < stride_; at += head) store_singles(&sum_[at], load_singles(vector(row) + at));
            substitute<Flow, true>(row, sum_.data());
        }
    }
    for (int row = rows() - 1; row >= 0; --row) {
        substitute<Flow, false>(row, sum_.data());
        if (row % head == 0) give_tile(row, correction, solution);
    }
}

void MixtureMatrix::solve(ConstRows right, const RowWeights& weights, Rows solution, SubsonicCorrection* correction) {
    const Stopwatch watch("sweeps");
    take_all(right, weights);
    if (correction) correction->solve();
    with_flow(flow_, [&](auto flow) { sweep<flow.value>(solution, correction); });
}

void MixtureMatrix::solve_band(const Band& band, Rows values) {
    const Stopwatch watch("sweeps");
    const int count = static_cast<int>(band.rows.size());
    for (const int row : band.fringe) std::fill_n(vector(row), stride_, 0.0F);
    with_flow(flow_, [&](auto flow) {
        for (int at = 0; at < count; ++at) {
            take([&](int k) { return values[k][at]; }, sum_.data());
            subtract_carried(band.rows[at], sum_.data(), sum_.data());
            substitute<flow.value, true>(band.rows[at], sum_.data());
        }
        for (int at = count - 1; at >= 0; --at) {
            substitute<flow.value, false>(band.rows[at], sum_.data());
            std::copy_n(vector(band.rows[at]), stride_, sum_.begin());
            scale(band.rows[at], sum_.data());
            give(sum_.data(), values, at);
        }
    });
}

}  // namespace gusset
