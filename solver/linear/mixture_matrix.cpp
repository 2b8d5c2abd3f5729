#include "core/stopwatch.hpp"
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
      pivots_(size_t(rows()) * area() + head),
      couplings_((columns_.size() - rows()) * (scalar_entry() + 2) + head),
      vectors_(size_t(rows()) * (2 * stride_ - head)),
      conversions_(size_t(rows()) * (2 * count_ + 1)),
      transport_(rows()),
      block_(size_t(size_) * stride_),
      product_(block_.size()),
      sum_(stride_),
      factors_(size_) {
    for (int lane = 0; lane < flow_; ++lane) flow_lanes_[lane] = 1;
    energy_lane_[layout.dimension + 1] = 1;
}

void MixtureMatrix::clear() {
    for (AlignedVector<float>* values : {&pivots_, &couplings_, &vectors_, &transport_})
        std::ranges::fill(*values, 0.0F);
}

GUSSET_INLINE void MixtureMatrix::give(int row, const float* x, Rows solution) {
    const Layout& layout = layout_;
    const int energy = layout.dimension + 1;
    const float *values = vector(row) + stride_, *scales = conversions(row) + count_;
    const float moles = x[0] - x[flow_];
    float others = 0;
    for (int c = 0; c < species_; ++c) {
        const float change = x[head + c] + values[c] * moles;
        solution[carried_[c]][0] = scales[c] * change;
        others += change;
    }
    solution[std::max(rest_, 0)][0] = scales[count_] * (moles - others);
    for (int c = species_; c < count_; ++c) solution[layout.equation_of(carried_[c])][0] = scales[c] * x[head + c];
    for (int axis = 0; axis < layout.dimension; ++axis) solution[layout.momentum() + axis][0] = x[1 + axis];
    solution[layout.energy()][0] = x[energy] - x[flow_];
    for (int k = 0; k < layout.turbulence; ++k)
        solution[layout.first_scalar() + layout.modes + k][0] = x[energy + 1 + k];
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

// The fields are read and written in stretches, which the processor fetches better than dozens of streams at once.
template <int Flow>
void MixtureMatrix::sweep(ConstRows right, const RowWeights& weights, Rows solution,
                          const SubsonicCorrection* correction) {
    constexpr int stretch = 32;
    const int equations = layout_.conserved();
    for (int first = 0; first < rows(); first += stretch) {
        const int end = std::min(first + stretch, rows());
        for (int row = first; row < end; ++row) take(row, right, weights, vector(row));
        for (int row = first; correction && row < end; ++row) correction->subtract(row, vector(row));
        for (int row = first; row < end; ++row) {
            const int later = order_[std::min(row + stretch, rows() - 1)];
            for (int k = row % head; k < equations; k += head) __builtin_prefetch(right[k] + later);
            for (int at = 0; at < stride_; at += head) store_singles(&sum_[at], load_singles(vector(row) + at));
            substitute<Flow, true>(row, sum_.data());
        }
    }
    for (int end = rows(); end > 0; end -= stretch) {
        const int first = std::max(end - stretch, 0);
        for (int row = end - 1; row >= first; --row) {
            const int later = order_[std::max(row - head, 0)];
            for (int k = row % head; k < equations; k += head) __builtin_prefetch(solution[k] + later, 1);
            substitute<Flow, false>(row, sum_.data());
        }
        for (int row = first; row < end; ++row) {
            for (int at = 0; at < stride_; at += head) store_singles(&sum_[at], load_singles(vector(row) + at));

            if (correction) correction->add(row, sum_.data());
            give(row, sum_.data(), solution.at(order_[row]));
        }
    }
}

void MixtureMatrix::solve(ConstRows right, const RowWeights& weights, Rows solution, SubsonicCorrection* correction) {
    const Stopwatch watch("sweeps");
    if (correction) correction->solve(right, weights);
    with_flow(flow_, [&](auto flow) { sweep<flow.value>(right, weights, solution, correction); });
}

void MixtureMatrix::solve_band(const Band& band, Rows values) {
    const Stopwatch watch("sweeps");
    const int count = static_cast<int>(band.rows.size());
    for (const int row : band.fringe) std::fill_n(vector(row), stride_, 0.0F);
    with_flow(flow_, [&](auto flow) {
        for (int at = 0; at < count; ++at) {
            take(
                band.rows[at], [&](int k) { return values[k][at]; }, sum_.data());
            substitute<flow.value, true>(band.rows[at], sum_.data());
        }
        for (int at = count - 1; at >= 0; --at) {
            substitute<flow.value, false>(band.rows[at], sum_.data());
            give(band.rows[at], vector(band.rows[at]), values.at(at));
        }
    });
}

}  // namespace gusset
