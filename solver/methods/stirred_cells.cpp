#include "solver/methods/stirred_cells.hpp"

#include "core/reduce.hpp"
#include "core/stopwatch.hpp"

namespace gusset {

StirredCells::StirredCells(Domain& domain)
    : domain_(domain),
      layout_(domain.layout()),
      species_(domain.model().gas->has_sources() && !layout_.modes ? layout_.fractions() : 0),
      system_(size_t(species_) * (species_ + 1)) {}

void StirredCells::choose(int first, int count, const Stirring& stirring, Rows unsteady) {
    constexpr double least_imbalance = 1e-3;  // of the flow through a cell
    const CellBatch batch = domain_.cells(first, count);
    const ConstRows fractions = batch.primitive.from(layout_.first_carried());
    const double* enthalpies = nullptr;
    for (int at = 0, cell = first; at < count; ++at, ++cell) {
        if (!takes_any() && !stirring.branching[cell]) continue;
        double mass = 0, imbalance = 0, reaction = 0;
        for (int s = 0; s < species_; ++s) mass += unsteady[s][at];
        const auto own = [&](int s) { return unsteady[s][at] - mass * fractions[s][at]; };
        for (int s = 0; s < species_; ++s) imbalance = std::max(imbalance, std::abs(own(s)));
        const double flow = stirring.throughflows[cell], volume = domain_.volumes()[cell];
        if (!(imbalance > least_imbalance * flow) && !stirring.branching[cell]) continue;
        if (!enthalpies) {
            clear_rows(rates_, species_, batch_size);
            domain_.cell_terms().add_gas_sources(batch, rates_);
            enthalpies = domain_.variables().thermo(count, batch.primitive)[ThermoRow::enthalpy];
        }
        for (int s = 0; s < species_; ++s) reaction = std::max(reaction, volume * std::abs(rates_[s][at]));
        // Otherwise the imbalance is the transport's.
        if (!(reaction > 0.3 * imbalance) && !stirring.branching[cell]) continue;

        cells_.push_back(cell);
        for (int k = 0; k < layout_.primitives(); ++k) chosen_.push_back(batch.primitive[k][at]);
        double sum = 0;
        for (int s = 0; s < species_; ++s) {
            sum += chosen_.emplace_back(std::max(fractions[s][at] - (own(s) + volume * rates_[s][at]) / flow, 0.0));
            unsteady[s][at] = mass * fractions[s][at];
        }
        for (int s = 1; s <= species_; ++s) chosen_.end()[-s] /= sum;
        chosen_.insert(chosen_.end(), {enthalpies[at], flow / volume,
                                       batch.ignition_temperature ? batch.ignition_temperature[at] : 0, 1.0});
    }
}

// Where the mixture is exploding a pivot is negative, and Newton's method would head for the root with negative
// radicals. That pivot is made small and positive instead, so that they grow several times over in a step.
GUSSET_INLINE void StirredCells::find_change(int at, ConstRows state, ConstRows slopes) {
    const int n = species_;
    const ConstRows fractions = state.from(layout_.first_carried()), feed = state.from(layout_.primitives());
    const Lanes temperature = load(state[Layout::temperature] + at), density = load(thermo_[ThermoRow::density] + at);
    const Lanes rate = load(state[row(dilution)] + at),
                per_constant = density * temperature * reciprocal(load(state[Layout::pressure] + at));
    const Lanes per_heat = load(per_heat_[0] + at);
    for (int r = 0; r < n; ++r) {
        const ConstRows slope = slopes.from((n + 1) * r);
        Lanes* entries = &system_[size_t(r) * (n + 1)];
        Lanes by_density(0.0);
        for (int c = 0; c < n; ++c) by_density += load(slope[c] + at) * load(fractions[c] + at);
        by_density *= density;
        const Lanes by_enthalpy = (load(slope[n] + at) - by_density * reciprocal(temperature)) * per_heat;
        for (int c = 0; c < n; ++c) {
            entries[c] = by_enthalpy * load(enthalpies_[c] + at) +
                         by_density * per_constant * domain_.variables().gas_constant(c) -
                         density * load(slope[c] + at);
        }
        entries[r] += rate;
        entries[n] = rate * (load(feed[r] + at) - load(fractions[r] + at)) + load(rates_[r] + at);
    }
    for (int k = 0; k < n; ++k) {
        Lanes* own = &system_[size_t(k) * (n + 1)];
        own[k] = reciprocal(max(max(own[k], -0.2 * own[k]), 0.05 * rate));
        for (int r = k + 1; r < n; ++r) {
            Lanes* entries = &system_[size_t(r) * (n + 1)];
            const Lanes factor = entries[k] * own[k];
            for (int c = k + 1; c <= n; ++c) entries[c] -= factor * own[c];
        }
    }
    for (int k = n - 1; k >= 0; --k) {
        const Lanes* own = &system_[size_t(k) * (n + 1)];
        Lanes sum = own[n];
        for (int c = k + 1; c < n; ++c) sum -= own[c] * load(rates_[c] + at);
        store(rates_[k] + at, sum * own[k]);
    }
}

void StirredCells::step(int first, int count) {
    const Gas& gas = *domain_.model().gas;
    const Rows state = reactors_.at(first), fractions = state.from(layout_.first_carried());
    double* temperature = state[Layout::temperature];
    // The temperature first catches up with the enthalpy.
    for (int pass = 0; pass < 2; ++pass) {
        thermodynamics(gas, layout_, count, state, thermo_);
        assign(per_heat_[0], count, [&](int at) {
            return (load(thermo_[ThermoRow::gamma] + at) - 1.0) * load(temperature + at) *
                   reciprocal(square(load(thermo_[ThermoRow::sound_speed] + at)));
        });
        for (int at = 0; pass == 0 && at < count; ++at)
            temperature[at] = std::max(
                0.5 * temperature[at],
                temperature[at] + (state[row(enthalpy)][at] - thermo_[ThermoRow::enthalpy][at]) * per_heat_[0][at]);
    }
    const CellBatch batch{.count = count, .primitive = state, .ignition_temperature = state[row(ignition)]};
    clear_rows(rates_, species_, batch_size);
    domain_.cell_terms().add_gas_sources(batch, rates_);
    gas.carried_enthalpies(count, temperature, enthalpies_);
    const ConstRows slopes = domain_.cell_terms().gas_source_jacobian(batch);
    for (int at = 0; at < count; at += lane_count) {
        find_change(at, state, slopes);
        // No step takes more of a species than there is, or a fifth of the temperature. One that changes each by under
        // a tenth is the last.
        Lanes excess(1.0), size(0.0), heat(0.0), sum(0.0);
        for (int s = 0; s < species_; ++s) {
            const Lanes change = load(rates_[s] + at), held = load(fractions[s] + at);
            excess = max(excess, -change * reciprocal(0.9 * held + 1e-4));
            size = max(size, abs(change) * reciprocal(held + 1e-7));
            heat += change * load(enthalpies_[s] + at);
        }
        const Lanes warming = -heat * load(per_heat_[0] + at);
        const Lanes share = reciprocal(max(excess, abs(warming) * reciprocal(0.2 * load(temperature + at))));
        for (int s = 0; s < species_; ++s) {
            const Lanes held = load(fractions[s] + at), next = max(held + share * load(rates_[s] + at), 0.1 * held);
            store(rates_[s] + at, next);
            sum += next;
        }
        const Mask real = first_lanes(count - at) & (sum > 0.0) & (size >= 0.0);
        for (int s = 0; s < species_; ++s)
            store(fractions[s] + at, select(real, load(rates_[s] + at) * reciprocal(sum), load(fractions[s] + at)));
        store(temperature + at, load(temperature + at) + select(real, share * warming, Lanes(0.0)));
        store(state[row(unsettled)] + at, select(real & (size > 0.1), Lanes(1.0), Lanes(0.0)));
    }
}

bool StirredCells::settle(const std::function<void(int cell, double warming)>& note) {
    const Stopwatch watch("stirred cells");
    const int rows = row(row_count), most_steps = 30;
    int count = static_cast<int>(cells_.size());
    const bool any = count > 0;
    reactors_ = Field(rows, count, 1.0);
    for (int at = 0; at < count; ++at) {
        for (int k = 0; k < rows; ++k) reactors_[k][at] = chosen_[size_t(at) * rows + k];
    }
    for (int steps = 1; count > 0; ++steps) {
        for_each_batch(0, count, [&](int first, int size) { step(first, size); });

        int kept = 0;
        for (int at = 0; at < count; ++at) {
            if (reactors_[row(unsettled)][at] != 0 && steps < most_steps) {
                for (int k = 0; k < rows; ++k) reactors_[k][kept] = reactors_[k][at];
                cells_[kept++] = cells_[at];
                continue;
            }

            note(cells_[at], reactors_[Layout::temperature][at] / domain_.primitive()[Layout::temperature][cells_[at]]);
            for (int k = 0; k < layout_.primitives(); ++k) domain_.primitive()[k][cells_[at]] = reactors_[k][at];
        }
        count = kept;
    }

    reactors_ = {};
    forget();
    return any;
}

}  // namespace gusset
