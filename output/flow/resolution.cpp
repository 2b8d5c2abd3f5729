#include "output/flow/resolution.hpp"

#include <bit>

namespace gusset {

Resolution::Resolution(const Layout& layout, int cells)
    : dimension_(layout.dimension), rows_(first_mark + 2 * dimension_, cells) {}

void Resolution::add(const Snapshot& snapshot, const Averages& averages, double interval) {
    duration_ += interval;
    for (const auto& [row, now] :
         {std::pair{modelled_energy, snapshot.modelled_energy}, {les_share, snapshot.les_share}}) {
        double* mean = rows_[row];
        for (int cell = 0; cell < rows_.count(); ++cell) mean[cell] += interval / duration_ * (now[cell] - mean[cell]);
    }
    if (!std::has_single_bit(static_cast<uint64_t>(++samples_))) return;
    marked_ = {marked_[1], averages.duration};
    for (int axis = 0; axis < dimension_; ++axis) {
        std::copy_n(mark(1, axis), rows_.count(), rows_[first_mark + axis]);
        std::copy_n(averages.mean_velocity(axis), rows_.count(), rows_[first_mark + dimension_ + axis]);
    }
}

std::vector<CellRow> Resolution::rows() {
    std::vector<CellRow> all;
    for (int row = 0; row < rows_.rows(); ++row) all.push_back({fmt::format("resolution-{}", row), rows_[row]});
    return all;
}

void Resolution::resume(const std::vector<double>& values) {
    if (values.size() != this->values().size()) {
        *this = Resolution({.dimension = dimension_}, static_cast<int>(rows_.count()));
        return;
    }
    std::tie(duration_, samples_, marked_[0], marked_[1]) = std::tuple(values[0], values[1], values[2], values[3]);
}

void Resolution::add_field(Snapshot& snapshot, const Averages& averages) {
    if (samples_ == 0) return;
    shares_.resize(rows_.count());
    for (int cell = 0; cell < rows_.count(); ++cell) {
        const double resolved = averages.kinetic_energy(cell);
        shares_[cell] = resolved > 0 ? resolved / (resolved + rows_[modelled_energy][cell]) : 0;
    }
    snapshot.extra_fields.push_back({"ResolvedEnergyShare", shares_.data()});
}

Figures Resolution::judge(const Snapshot& snapshot, const Averages& averages, Findings& findings) const {
    if (samples_ == 0) return {};
    enum Sum { resolved, modelled, moved, les_resolved, les_modelled, sum_count };
    std::vector<double> sums(sum_count);
    for_each_cell(snapshot.grid, [&](int64_t cell, const Element& element) {
        const double mass = averages.mean_density()[cell] * swept_volume(element, snapshot.geometry);
        const double own = mass * averages.kinetic_energy(static_cast<int>(cell)),
                     rest = mass * rows_[modelled_energy][cell];
        sums[resolved] += own;
        sums[modelled] += rest;
        sums[les_resolved] += rows_[les_share][cell] * own;
        sums[les_modelled] += rows_[les_share][cell] * rest;
        for (int axis = 0; axis < dimension_; ++axis)
            sums[moved] += 0.5 * mass * std::pow(averages.mean_velocity(axis)[cell] - mark(0, axis)[cell], 2);
    });
    snapshot.ranks.sum(sums);
    const auto share = [](double part, double rest) { return part > 0 ? part / (part + rest) : 0; };
    const double whole = share(sums[resolved], sums[modelled]), in_les = share(sums[les_resolved], sums[les_modelled]);
    const double independent =
        marked_[0] > 0 && sums[moved] > 0
            ? std::min((averages.duration / marked_[0] - 1) * sums[resolved] / sums[moved], samples_)
            : samples_;

    // Pope's criterion (New J. Phys. 6, 2004); and a mean that is known to a fifth of the fluctuations.
    constexpr double enough_resolved = 0.8, enough_samples = 25, no_eddies = 0.05;
    if (whole < no_eddies && samples_ >= enough_samples) {
        findings.push_back(
            {"resolution",
             fmt::format("only {:.2g}% of the turbulent energy is resolved, so the answer is the model's alone. "
                         "Refine the grid where eddies should be, or give the inflow `eddies`.",
                         100 * whole)});
    } else if (in_les < enough_resolved && independent >= 4) {
        findings.push_back(
            {"resolution",
             fmt::format("the grid is too coarse: outside any RANS layer it resolves {:.0f}% of the turbulent energy, "
                         "where 80% is wanted. Refine it where ResolvedEnergyShare is low.",
                         100 * in_les)});
    }
    if (independent < enough_samples && (whole >= no_eddies || samples_ < enough_samples)) {
        findings.push_back(
            {"averages",
             fmt::format(
                 "the average is too short, or began before the flow had developed: it holds about {:.2g} independent "
                 "samples, where {} are wanted. Raise time.end and use --restart.",
                 independent, enough_samples)});
    }
    return {{"resolved_share", whole}, {"resolved_share_in_les", in_les}, {"independent_samples", independent}};
}

}  // namespace gusset
