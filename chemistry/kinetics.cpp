#include "chemistry/kinetics.hpp"

#include "chemistry/exponential.hpp"
#include "core/singles.hpp"

#include <algorithm>

namespace gusset {
namespace {

ThermoTable published_thermo(const Mechanism& mechanism) {
    std::vector<ThermoFit> fits;
    for (const Species& species : mechanism.species) fits.push_back(species.thermo);
    return {fits, std::vector<double>(fits.size(), 1.0)};
}

GUSSET_INLINE void add(double* values, const Lanes& change) {
    store(values, load(values) + change);
}

void clear(Rows rows, int row_count, int count) {
    for (int row = 0; row < row_count; ++row) {
        for (int i = 0; i < count; i += lane_count) store(rows[row] + i, 0.0);
    }
}

void scale(double* row, int count, double factor) {
    for (int i = 0; i < count; i += lane_count) store(row + i, factor * load(row + i));
}

}  // namespace

Kinetics::Kinetics(const Mechanism& mechanism) : thermo_(published_thermo(mechanism)), rows_(row_count, batch_size) {
    for (const Species& species : mechanism.species) {
        if (species.atoms.contains("H") || species.atoms.contains("C"))
            fuel_bearers_.push_back(static_cast<int>(molar_masses_.size()));
        molar_masses_.push_back(species.molar_mass);
    }
    for (const Reaction& reaction : mechanism.reactions) {
        Step& step = steps_.emplace_back(Step{reaction, factor_rows(reaction.orders, reaction.reactants)});
        if (reaction.reversible) step.backward = factor_rows(reaction.products, reaction.products);
        BySpecies net = reaction.products;
        for (const auto& [species, moles] : reaction.reactants) net[species] -= moles;
        for (const auto& [species, moles] : net) {
            if (moles != 0) step.net.push_back({species, moles});
        }
        if (!reaction.collider) continue;
        for (const auto& [species, efficiency] : reaction.collider->efficiencies) {
            step.extra_efficiency.push_back({species, efficiency - reaction.collider->usual});
        }
    }
    const auto needs_fuel = [&](const std::vector<int>& factors) {
        return std::ranges::find_first_of(factors, fuel_bearers_) != factors.end();
    };
    for (const Step& step : steps_) {
        if (!needs_fuel(step.forward) || (step.reaction.reversible && !needs_fuel(step.backward)))
            steps_without_fuel_.push_back(step);
    }
    const int species = static_cast<int>(molar_masses_.size()), powers = static_cast<int>(powers_.size());
    concentration_ = Field(species + powers, batch_size);
    power_slopes_ = Field(powers, batch_size);
    potential_ = potential_slope_ = by_total_ = Field(species, batch_size);
}

std::vector<int> Kinetics::factor_rows(const BySpecies& orders, const BySpecies& consumed) {
    std::vector<int> rows;
    for (const auto& [species, order] : orders) {
        if (order == 1 || order == 2 || order == 3) {
            rows.insert(rows.end(), static_cast<size_t>(order), species);
            continue;
        }
        const Power power{species, order, order > 0 || consumed.contains(species)};
        const size_t index = std::find(powers_.begin(), powers_.end(), power) - powers_.begin();
        if (index == powers_.size()) powers_.push_back(power);
        rows.push_back(static_cast<int>(molar_masses_.size() + index));
    }
    return rows;
}

bool Kinetics::holds_fuel(const States& states) const {
    // Less than this would not show in a residual that has fallen to round-off.
    constexpr double trace = 1e-20;
    for (const int s : fuel_bearers_) {
        for (int i = 0; i < states.count; i += lane_count) {
            if (any(first_lanes(states.count - i) & (abs(load(states.fractions[s] + i)) > trace))) return true;
        }
    }
    return false;
}

void Kinetics::prepare(const States& states) const {
    for (int i = 0; i < states.count; i += lane_count) {
        const Lanes t = load(states.temperature + i);
        const NasaPoint<Lanes> point{t, reciprocal(t), log(t)};
        store(rows_[log_t] + i, point.log);
        store(rows_[inverse_t] + i, point.inverse);
        store(rows_[total] + i, 0.0);
        const Lanes log_volume = point.log + std::log(universal_gas_constant / standard_pressure);
        thermo_.for_each_species(t, first_lanes(states.count - i), potential_.at(i), [&](const NasaTerms& terms) {
            return point.enthalpy(terms) * point.inverse - point.entropy(terms) + log_volume;
        });
    }
    for (int s = 0; s < molar_masses_.size(); ++s) {
        const double inverse_mass = 1 / molar_masses_[s];
        for (int i = 0; i < states.count; i += lane_count) {
            const Lanes concentration = inverse_mass * load(states.density + i) * load(states.fractions[s] + i);
            store(concentration_[s] + i, concentration);
            add(rows_[total] + i, concentration);
        }
    }
    raise_to_powers(states.count);
}

void Kinetics::raise_to_powers(int count) const {
    // c^n has no finite slope at zero if n < 1, so it is rounded off below this concentration [mol/m3].
    constexpr double rounding = 1e-10;
    for (int row = 0; row < powers_.size(); ++row) {
        const Power& power = powers_[row];
        const double even_order = power.order - (power.odd ? 1 : 0);
        for (int i = 0; i < count; i += lane_count) {
            const Lanes c = load(concentration_[power.species] + i), squared = square(c) + rounding * rounding;
            const Lanes even = exponential(0.5 * even_order * log(squared));
            const Lanes even_slope = even_order * even * c * reciprocal(squared);
            store(concentration_[static_cast<int>(molar_masses_.size()) + row] + i, power.odd ? c * even : even);
            store(power_slopes_[row] + i, power.odd ? even + c * even_slope : even_slope);
        }
    }
}

void Kinetics::find_collider(const Step& step, int count) const {
    for (int i = 0; step.reaction.collider && i < count; i += lane_count) {
        Lanes sum = step.reaction.collider->usual * load(rows_[total] + i);
        for (const Term& term : step.extra_efficiency) sum += term.value * load(concentration_[term.species] + i);
        store(rows_[collider] + i, sum);
    }
}

void Kinetics::evaluate_law(const Step& step, const States& states) const {
    find_collider(step, states.count);
    step.reaction.law->evaluate({states.count, states.temperature, rows_[log_t], rows_[inverse_t], rows_[collider]},
                                {rows_[factor], rows_[exponent], rows_[by_temperature], rows_[by_collider]});
}

/// The two rate coefficients, without the law's factor.
GUSSET_INLINE Kinetics::Directions Kinetics::exponentials(const Step& step, const States& states, int i) const {
    Lanes forward = load(rows_[exponent] + i), backward = forward;
    if (states.log_vibration_ratio && step.reaction.two_temperature) {
        const auto& [molecule, weight, rate] = *step.reaction.two_temperature;
        const Lanes shift = weight * load(states.log_vibration_ratio[molecule] + i);
        forward = rate.log(load(rows_[log_t] + i) + shift, load(rows_[inverse_t] + i) * exponential(-shift));
    }
    if (!step.reaction.reversible) return {exponential(forward), 0.0};
    for (const Term& term : step.net) backward += term.value * load(potential_[term.species] + i);
    return {exponential(forward), exponential(backward)};
}

GUSSET_INLINE Lanes Kinetics::product(const std::vector<int>& rows, int i, int left_out) const {
    Lanes result = 1.0;
    for (int k = 0; k < rows.size(); ++k) {
        if (k != left_out) result *= load(concentration_[rows[k]] + i);
    }
    return result;
}

void Kinetics::rates(const States& states, Rows production, Rows destruction) const {
    const int species = static_cast<int>(molar_masses_.size()), count = states.count;
    const std::vector<Step>& active = steps(holds_fuel(states));
    clear(production, species, count);
    if (destruction) clear(destruction, species, count);
    if (active.empty()) return;
    prepare(states);
    for (const Step& step : active) {
        evaluate_law(step, states);
        for (int i = 0; i < count; i += lane_count) {
            const Directions k = exponentials(step, states, i);
            const Lanes common = load(rows_[factor] + i);
            const Lanes forward = k.forward * (common * product(step.forward, i));
            const Lanes backward = k.backward * (common * product(step.backward, i));
            for (const Term& term : step.net) add(production[term.species] + i, term.value * (forward - backward));
            if (!destruction) continue;
            for (const Term& term : step.net) {
                add(destruction[term.species] + i, term.value * (term.value < 0 ? -forward : backward));
            }
        }
    }
    for (int s = 0; s < species; ++s) {
        scale(production[s], count, molar_masses_[s]);
        if (destruction) scale(destruction[s], count, molar_masses_[s]);
    }
}

int Kinetics::species_of(int row) const {
    const int power = row - static_cast<int>(molar_masses_.size());
    return power < 0 ? row : powers_[power].species;
}

/// Calls visit(column, slope) with the derivatives of a reaction's rate of progress: by the species of each of its
/// forward and backward factors; by temperature, in the column after the species'; and by any collider, in the next.
template <class Visit>
GUSSET_INLINE void Kinetics::for_each_slope(const Step& step, const States& states, int i, Visit&& visit) const {
    const int species = static_cast<int>(molar_masses_.size());
    const auto visit_factors = [&](const std::vector<int>& rows, const Lanes& coefficient)
        __attribute__((always_inline)) {
        for (int k = 0; k < rows.size(); ++k) {
            const Lanes slope = coefficient * product(rows, i, k);
            visit(species_of(rows[k]), rows[k] < species ? slope : slope * load(power_slopes_[rows[k] - species] + i));
        }
    };
    const Directions k = exponentials(step, states, i);
    const Lanes common = load(rows_[factor] + i);
    visit_factors(step.forward, common * k.forward);
    visit_factors(step.backward, -common * k.backward);

    const Lanes backward = k.backward * product(step.backward, i);
    const Lanes progress = k.forward * product(step.forward, i) - backward;
    Lanes equilibrium_slope = 0.0;
    for (const Term& term : step.net) equilibrium_slope += term.value * load(potential_slope_[term.species] + i);
    visit(species, common * (progress * load(rows_[by_temperature] + i) - backward * equilibrium_slope));
    if (step.reaction.collider) visit(species + 1, progress * load(rows_[by_collider] + i));
}

void Kinetics::add_derivatives(const Step& step, const States& states, Rows jacobian) const {
    const int species = static_cast<int>(molar_masses_.size());
    for (int i = 0; i < states.count; i += lane_count) {
        const auto add_column = [&](int column, const Lanes& slope) __attribute__((always_inline)) {
            for (const Term& term : step.net)
                add(jacobian[(species + 1) * term.species + column] + i, term.value * slope);
        };
        for_each_slope(
            step, states, i, [&](int column, const Lanes& slope) __attribute__((always_inline)) {
                if (column <= species) return add_column(column, slope);
                for (const Term& term : step.extra_efficiency) add_column(term.species, term.value * slope);
                for (const Term& term : step.net)
                    add(by_total_[term.species] + i, term.value * step.reaction.collider->usual * slope);
            });
    }
}

void Kinetics::prepare_slopes(const States& states) const {
    prepare(states);
    for (int i = 0; i < states.count; i += lane_count) {
        const NasaPoint<Lanes> point{load(states.temperature + i), load(rows_[inverse_t] + i), load(rows_[log_t] + i)};
        thermo_.for_each_species(
            point.t, first_lanes(states.count - i), potential_slope_.at(i),
            [&](const NasaTerms& terms) { return (1.0 - point.enthalpy(terms) * point.inverse) * point.inverse; });
    }
}

int Kinetics::slope_count() const {
    size_t count = 1;  // The first row says whether the batch holds fuel.
    for (const Step& step : steps_)
        count += step.forward.size() + step.backward.size() + (step.reaction.collider ? 2 : 1);
    return static_cast<int>(count);
}

void Kinetics::slopes(const States& states, float* slopes) const {
    const bool fuelled = holds_fuel(states);
    slopes[0] = fuelled ? 1 : 0;
    slopes += batch_size;
    if (!steps(fuelled).empty()) prepare_slopes(states);
    for (const Step& step : steps(fuelled)) {
        evaluate_law(step, states);
        float* row = slopes;
        for (int i = 0; i < states.count; i += lane_count) {
            row = slopes;
            for_each_slope(
                step, states, i, [&](int /*column*/, const Lanes& slope) __attribute__((always_inline)) {
                    store(row + i, slope);
                    row += batch_size;
                });
        }
        slopes = row;
    }
}

void Kinetics::change(int count, const float* slopes, ConstRows densities, const double* temperature,
                      Rows production) const {
    const int species = static_cast<int>(molar_masses_.size());
    double* progress = rows_[factor];
    const std::vector<Step>& active = steps(slopes[0] != 0);
    slopes += batch_size;
    clear(production, species, count);
    if (active.empty()) return;
    clear(rows_.at(0).from(total), 1, count);
    for (int s = 0; s < species; ++s) {
        const double inverse_mass = 1 / molar_masses_[s], *density = densities[s];
        double *concentration = concentration_[s], *sum = rows_[total];
        for (int i = 0; i < count; i += lane_count) {
            store(concentration + i, inverse_mass * load(density + i));
            add(sum + i, load(concentration + i));
        }
    }
    const auto add_term = [&](const double* change) {
        for (int at = 0; at < batch_size; at += 16) __builtin_prefetch(slopes + 8 * batch_size + at);
        for (int i = 0; i < count; i += lane_count) add(progress + i, load(slopes + i) * load(change + i));
        slopes += batch_size;
    };
    for (const Step& step : active) {
        clear({progress, 0}, 1, count);
        for (const int row : step.forward) add_term(concentration_[species_of(row)]);
        for (const int row : step.backward) add_term(concentration_[species_of(row)]);
        add_term(temperature);
        find_collider(step, count);
        if (step.reaction.collider) add_term(rows_[collider]);
        for (const Term& term : step.net) {
            double* row = production[term.species];
            const double mass = term.value * molar_masses_[term.species];
            for (int i = 0; i < count; i += lane_count) add(row + i, mass * load(progress + i));
        }
    }
}

void Kinetics::jacobian(const States& states, Rows jacobian) const {
    const int species = static_cast<int>(molar_masses_.size()), count = states.count;
    const std::vector<Step>& active = steps(holds_fuel(states));
    clear(jacobian, species * (species + 1), count);
    if (active.empty()) return;
    prepare_slopes(states);
    clear(by_total_, species, count);
    for (const Step& step : active) {
        evaluate_law(step, states);
        add_derivatives(step, states, jacobian);
    }
    // From moles to masses.
    for (int s = 0; s < species; ++s) {
        const Rows row = jacobian.from((species + 1) * s);
        for (int column = 0; column < species; ++column) {
            const double ratio = molar_masses_[s] / molar_masses_[column];
            for (int i = 0; i < count; i += lane_count) {
                store(row[column] + i, ratio * (load(row[column] + i) + load(by_total_[s] + i)));
            }
        }
        scale(row[species], count, molar_masses_[s]);
    }
}

}  // namespace gusset
