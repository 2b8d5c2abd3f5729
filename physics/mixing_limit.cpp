#include "physics/mixing_limit.hpp"

#include "chemistry/oxygen.hpp"
#include "core/singles.hpp"
#include "physics/turbulence/k_omega.hpp"

namespace gusset {

TurbulentChemistry read_turbulent_chemistry(const Config& turbulence, const FlowModel& model) {
    const Config entry = turbulence["chemistry"], constant = turbulence["mixing-constant"];
    const std::string name = entry.choice("model of chemistry", {"laminar", "pasr", "eddy-dissipation"}, "laminar");
    if (name == "laminar") {
        if (constant) constant.fail("laminar rates have no mixing constant: set `chemistry`, or remove this key.");
        return {};
    }
    const Gas& gas = *model.gas;
    if (!gas.has_sources() || !OxygenCount(gas, {}).can_burn()) {
        entry.fail(
            fmt::format("{} limits the burning of a fuel, and this gas has no such reactions. Give `gas` a "
                        "mechanism that burns, or remove `chemistry`.",
                        name));
    }
    if (!gas.modes().empty())
        entry.fail(fmt::format("{} needs vibration in equilibrium: remove `gas.vibration`, or `chemistry`.", name));
    if (!dynamic_cast<const KOmegaModel*>(model.turbulence.get())) {
        entry.fail(
            fmt::format("{} takes its mixing time from k and omega, which this turbulence model lacks. Use "
                        "`flow: rans` with a model such as sst, or remove `chemistry`.",
                        name));
    }
    using enum TurbulentChemistry::Model;
    return {name == "pasr" ? pasr : eddy_dissipation, constant.positive(TurbulentChemistry{}.mixing_constant)};
}

MixingLimit::MixingLimit(const FlowModel& model)
    : options_(model.chemistry),
      first_fraction_(model.layout.first_carried()),
      omega_row_(model.layout.first_turbulence() + 1) {
    const OxygenCount oxygen(*model.gas, {});
    for (int s = 0; s < model.layout.species; ++s) {
        lacks_.push_back(std::max(oxygen.of_species(s).lack(), 0.0));
        spares_.push_back(std::max(-oxygen.of_species(s).lack(), 0.0));
    }
}

GUSSET_INLINE std::array<Lanes, MixingLimit::slope_rows> MixingLimit::factor_at(const Cells& cells, ConstRows rates,
                                                                                int at) const {
    // In moles of oxygen atoms a cubic metre. Whatever the reactions take from `lack`, they take from `spare` too.
    Lanes lack(0.0), spare(0.0), burning(0.0);
    for (int s = 0; s < std::ssize(lacks_); ++s) {
        const Lanes fraction = load(cells.primitive[first_fraction_ + s] + at);
        lack += lacks_[s] * fraction;
        spare += spares_[s] * fraction;
        burning -= lacks_[s] * load(rates[s] + at);
    }
    constexpr double trace = 1e-9;
    lack = max(lack * load(cells.density + at), Lanes(0.0)) + trace;
    spare = max(spare * load(cells.density + at), Lanes(0.0)) + trace;
    // The lesser of the two, with its corner rounded: 5% low where they are equal, and 0.5% where one is double.
    constexpr double rounding = 0.01;
    const Lanes gap = lack - spare, width = root(square(gap) + rounding * lack * spare);
    const Lanes per_sum = reciprocal(lack + spare + width), scarcer = 2.0 * lack * spare * per_sum;

    const Lanes omega = max(load(cells.primitive[omega_row_] + at), Lanes(1e-20));
    const Lanes per_mixing = reciprocal(options_.mixing_constant * KOmegaModel::beta_star * omega * scarcer);
    // Dissociation needs no mixing.
    const Lanes damkohler = max(burning, Lanes(0.0)) * per_mixing;
    Lanes share, slope;
    if (options_.model == TurbulentChemistry::Model::pasr) {
        share = reciprocal(1.0 + damkohler);
        slope = select(burning > 0.0, -square(share), Lanes(0.0));
    } else {
        share = reciprocal_root(root(1.0 + square(square(damkohler))));
        slope = -square(share * damkohler) * (share * damkohler) * square(share);
    }
    const Lanes by_mixing = -slope * damkohler, per_width = reciprocal(width);
    return {share, slope * per_mixing,
            by_mixing * (reciprocal(lack) - per_sum * (1.0 + (0.5 * rounding * spare + gap) * per_width)),
            by_mixing * (reciprocal(spare) - per_sum * (1.0 + (0.5 * rounding * lack - gap) * per_width)),
            by_mixing * reciprocal(omega)};
}

void MixingLimit::limit(const Cells& cells, Rows rates, float* slopes) const {
    const BasicRows<float> kept{slopes, batch_size};
    for (int at = 0; at < cells.count; at += lane_count) {
        const std::array<Lanes, slope_rows> terms = factor_at(cells, rates, at);
        for (int row = 0; kept && row < slope_rows; ++row) store(kept[row] + at, terms[row]);
        for (int s = 0; s < std::ssize(lacks_); ++s) {
            if (kept) store(kept[slope_rows + s] + at, load(rates[s] + at));
            store(rates[s] + at, terms[factor] * load(rates[s] + at));
        }
    }
}

void MixingLimit::limit_jacobian(const Cells& cells, ConstRows rates, Rows jacobian) const {
    const int n = static_cast<int>(lacks_.size());
    for (int at = 0; at < cells.count; at += lane_count) {
        const std::array<Lanes, slope_rows> terms = factor_at(cells, rates, at);
        for (int column = 0; column <= n; ++column) {
            const auto entry = [&](int s) { return jacobian[(n + 1) * s + column] + at; };
            Lanes burning(0.0);
            for (int s = 0; s < n; ++s) burning -= lacks_[s] * load(entry(s));
            Lanes change = terms[by_burning] * burning;
            if (column < n) change += lacks_[column] * terms[by_lack] + spares_[column] * terms[by_spare];
            for (int s = 0; s < n; ++s) store(entry(s), terms[factor] * load(entry(s)) + change * load(rates[s] + at));
        }
    }
}

void MixingLimit::limit_change(int count, const float* slopes, ConstRows densities, const double* omega,
                               Rows rates) const {
    const int n = static_cast<int>(lacks_.size());
    const BasicRows<const float> kept{slopes, batch_size};
    for (int at = 0; at < count; at += lane_count) {
        Lanes lack(0.0), spare(0.0), burning(0.0);
        for (int s = 0; s < n; ++s) {
            lack += lacks_[s] * load(densities[s] + at);
            spare += spares_[s] * load(densities[s] + at);
            burning -= lacks_[s] * load(rates[s] + at);
        }
        const Lanes change = load(kept[by_burning] + at) * burning + load(kept[by_lack] + at) * lack +
                             load(kept[by_spare] + at) * spare + load(kept[by_omega] + at) * load(omega + at);
        for (int s = 0; s < n; ++s)
            store(rates[s] + at,
                  load(kept[factor] + at) * load(rates[s] + at) + change * load(kept[slope_rows + s] + at));
    }
}

}  // namespace gusset
