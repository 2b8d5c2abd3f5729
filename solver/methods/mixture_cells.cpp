#include "solver/methods/mixture_cells.hpp"

#include "core/reduce.hpp"
#include "core/transpose.hpp"

namespace gusset {

MixtureCells::MixtureCells(Domain& domain, const Scales& scales, const FluxDerivatives& derivatives,
                           MixtureMatrix& matrix)
    : domain_(domain), scales_(scales), derivatives_(derivatives), matrix_(matrix) {}

void MixtureCells::take(CellList cells, int count, ConstRows primitive) {
    cells_ = cells;
    count_ = count;
    state_ = primitive;
    thermodynamics(*domain_.model().gas, layout_, count, primitive, thermo_);
    derivatives_.enthalpies(count, primitive, thermo_, enthalpies_, gas_constant_[0]);
    scales_.of_unknowns(count, primitive, sizes_);
    if (matrix_.rest() < 0) return;
    for (const int c : matrix_.carried()) {
        if (c < layout_.fractions())
            assign(enthalpies_[c], count,
                   [&](int at) { return load(enthalpies_[c] + at) - load(enthalpies_[matrix_.rest()] + at); });
    }
}

void MixtureCells::add_column(int unknown, float sign) {
    const Layout layout = layout_;
    const Rows out = column_;
    copy_rows(flows_, 1, count_, out);
    for (int s = 1; s < layout.species; ++s)
        assign(out[0], count_, [sum = out[0], own = flows_[s]](int at) { return load(sum + at) + load(own + at); });
    copy_rows(flows_.at(0).from(layout.momentum()), layout.dimension + 1, count_, out.from(1));
    copy_rows(flows_.at(0).from(layout.first_scalar() + layout.modes), layout.turbulence, count_,
              out.from(energy_ + 1));
    int row = matrix_.flow();
    for (const int c : matrix_.carried()) {
        const double *flow = flows_[layout.equation_of(c)], *value = state_[layout.first_carried() + c],
                     *enthalpy = enthalpies_[c];
        double *own = out[++row], *heat = out[energy_];
        for (int at = 0, count = count_; at < count; at += lane_count) {
            const Lanes left = load(flow + at) - load(out[0] + at) * load(value + at);
            store(own + at, left);
            store(heat + at, load(heat + at) - left * load(enthalpy + at));
        }
    }
    float* targets[batch_size];
    for (int at = 0; at < count_; ++at) targets[at] = matrix_.column(cells_[at], unknown);
    add_transposed(out, matrix_.size(), count_, sign, targets, 0);
}

void MixtureCells::describe() {
    const int flow = matrix_.flow(), rest = matrix_.rest();
    for (int at = 0; at < count_; ++at) {
        const int cell = cells_[at];
        float *values = matrix_.composition(cell), *enthalpies = matrix_.enthalpies(cell),
              *scales = matrix_.unknown_scales(cell);
        const double inverse_constant = 1 / gas_constant_[0][at];
        const auto share = [&](int s) { return domain_.variables().gas_constant(s) * inverse_constant; };
        const auto scale = [&](int s) {
            return static_cast<float>(share(s) * state_[Layout::pressure][at]) / static_cast<float>(sizes_[s][at]);
        };
        int unknown = flow;
        matrix_.column(cell, unknown)[flow] = 1;
        for (const int c : matrix_.carried()) {
            const bool species = c < layout_.fractions();
            matrix_.column(cell, ++unknown)[flow] = species ? static_cast<float>(share(rest) - share(c)) : 0;
            *values++ = static_cast<float>(state_[layout_.first_carried() + c][at]);
            *enthalpies++ = static_cast<float>(enthalpies_[c][at]);
            *scales++ = species ? scale(c) : static_cast<float>(1 / sizes_[layout_.equation_of(c)][at]);
        }
        *scales = scale(std::max(rest, 0));
    }
}

/// The derivatives of the conserved variables by one of the flow's unknowns, times `rates`.
void MixtureCells::write_time_term(int unknown, const double* rates) {
    const Layout layout = layout_;
    const int flow = matrix_.flow();
    for (int at = 0; at < count_; at += lane_count) {
        const Lanes mass = load(rates + at) * load(thermo_[ThermoRow::density] + at);
        const Lanes gained = unknown == 0 ? mass : unknown == energy_ ? -mass : Lanes(0.0);
        Lanes total = load(thermo_[ThermoRow::enthalpy] + at);
        store(flows_[0] + at, gained);
        for (int c = 0; c < layout.carried(); ++c)
            store(flows_[layout.equation_of(c)] + at, gained * load(state_[layout.first_carried() + c] + at));
        for (int axis = 0; axis < layout.dimension; ++axis) {
            const Lanes speed = load(state_[Layout::velocity + axis] + at);
            store(flows_[layout.momentum() + axis] + at, gained * speed);
            total += 0.5 * speed * speed;
        }
        Lanes energy = gained * total;
        if (unknown == 0) {
            energy -= load(rates + at) * load(state_[Layout::pressure] + at);
        } else if (unknown < energy_) {
            const Lanes push = mass * load(sizes_[layout.momentum()] + at);
            store(flows_[layout.momentum() + unknown - 1] + at, push);
            energy = push * load(state_[Layout::velocity + unknown - 1] + at);
        } else if (unknown == energy_) {
            energy += mass * square(load(thermo_[ThermoRow::sound_speed] + at)) *
                      reciprocal(load(thermo_[ThermoRow::gamma] + at) - 1.0);
        } else if (unknown < flow) {
            const int row = layout.conserved() - flow + unknown;
            store(flows_[row] + at, mass * load(sizes_[row] + at));
        }
        store(flows_[layout.energy()] + at, energy);
    }
}

void MixtureCells::add_hoop_terms(int unknown) {
    constexpr int radial_speed = 2;
    if (unknown != 0 && !(unknown == radial_speed && layout_.viscous)) return;
    const int first = cells_.first;
    const double* inverse_radii = domain_.cells(first, count_).inverse_radius;
    double* radial = flows_[layout_.momentum() + 1];
    assign(radial, count_, [&](int at) {
        const Lanes inverse_radius = load(inverse_radii + at);
        const Lanes push = unknown == 0 ? load(state_[Layout::pressure] + at)
                                        : -2.0 * load(domain_.closure()[Layout::viscosity] + first + at) *
                                              load(sizes_[layout_.momentum()] + at) * inverse_radius;
        return load(radial + at) - push * inverse_radius * load(domain_.volumes() + first + at);
    });
}

/// The gas gives derivatives with respect to partial densities and temperature; the chain rule does the rest.
/// The `shifts` act on the partial pressures.
void MixtureCells::add_gas_sources(int unknown, ConstRows slopes, ConstRows shifts) {
    const int n = composition_, flow = matrix_.flow();
    if (unknown != 0 && unknown != energy_ && unknown < flow) return;
    const int raised = unknown > flow ? matrix_.carried()[unknown - flow - 1] : -1;
    const int lowered = raised >= 0 && raised < layout_.fractions() ? matrix_.rest() : -1;
    const double moles = unknown == 0 ? 1 : unknown == flow ? -1 : 0;
    const double *density = thermo_[ThermoRow::density], *volume = domain_.volumes() + cells_.first;
    const ConstRows values = state_.from(layout_.first_carried());
    for (int r = 0; r < n; ++r) {
        double* out = flows_[layout_.equation_of(r)];
        const ConstRows row = slopes.from((n + 1) * r);
        const auto made = [&](int at) {
            if (raised >= 0)
                return load(density + at) *
                       (lowered < 0 ? load(row[raised] + at) : load(row[raised] + at) - load(row[lowered] + at));
            const Lanes by_heat = load(row[n] + at) * load(state_[Layout::temperature] + at);
            if (unknown == flow) return -by_heat;
            Lanes by_density(0.0);
            for (int c = 0; c < n; ++c) by_density += load(row[c] + at) * load(values[c] + at);
            return unknown == 0 ? load(density + at) * by_density : by_heat - load(density + at) * by_density;
        };
        assign(out, count_, [&](int at) { return load(out + at) - load(volume + at) * made(at); });
        const double own = r == raised ? 1 : r == lowered ? -1 : 0;
        if (r >= layout_.fractions() || (own == 0 && moles == 0)) continue;
        assign(out, count_, [&](int at) {
            return load(out + at) + load(shifts[r] + at) * load(density + at) * (own + moles * load(values[r] + at));
        });
    }
}

// Where a species grows along the stream, a second-order face holds more of it than its cell does. Without that extra
// removal, a steady induction zone would look as if it were exploding. It is put on the diagonal, as Patankar does with
// a sink (Numerical Heat Transfer and Fluid Flow, 7.2), as far as reactions make up for it.
void MixtureCells::add_steepness(const SecondOrder& second) {
    constexpr double most_share = 0.3;  // beyond which the limiter's fade takes the slope away again
    const int species = layout_.fractions(), carried = matrix_.size() - matrix_.flow() - 1;
    std::ranges::fill(flows_.values(), 0.0);
    domain_.cell_terms().add_gas_sources(domain_.cells(cells_.first, count_), flows_);
    for (int at = 0, cell = cells_.first; at < count_; ++at, ++cell) {
        const double density = thermo_[ThermoRow::density][at], most = most_share * density * throughflow_[0][at];
        double mass = 0;
        for (int s = 0; s < species; ++s) mass += second.residual[s][cell];
        for (int c = 0; c < species - 1; ++c) {
            const int s = matrix_.carried()[c], unknown = matrix_.flow() + 1 + c;
            const double made = domain_.volumes()[cell] * flows_[s][at], held = state_[layout_.first_carried() + s][at];
            const double excess = std::min(
                second.residual[s][cell] - held * mass + made - second.transport[size_t(cell) * carried + c], made);
            if (!(excess > 0 && held > 0)) continue;
            const double flow = std::min(excess / held, most);
            removals_[s][at] += flow / density;
            matrix_.column(cell, unknown)[unknown] += static_cast<float>(flow);
        }
    }
}

void MixtureCells::add_terms(const double* rates, const float* outflows, const SecondOrder& second,
                             std::vector<CellTerm>& shifts) {
    const int first = cells_.first, flow = matrix_.flow(), size = matrix_.size();
    const bool reacts = domain_.model().gas->has_sources();
    const double* density = thermo_[ThermoRow::density];
    for (int at = 0; at < count_; ++at) {
        float& transport = matrix_.transport(first + at) += outflows[at];
        throughflow_[0][at] = transport / density[at];
        transport += static_cast<float>(rates[at] * density[at]);
        for (int k = flow + 1; k < size; ++k) matrix_.column(first + at, k)[k] += transport - outflows[at];
        removals_[0][at] = throughflow_[0][at] + rates[at];
        // A pivot that is just changing sign keeps this share of the time term.
        least_pivot_[0][at] = 0.3 * rates[at];
    }
    ConstRows slopes, shift;
    if (reacts) {
        copy_rows({removals_[0], 0}, layout_.fractions(), count_, removals_);
        if (second.residual) add_steepness(second);
        slopes = domain_.cell_terms().gas_source_jacobian(domain_.cells(first, count_));
        shift = branching_(count_, slopes, domain_.volumes() + first, removals_, least_pivot_[0]);
    }
    for (int s = 0; reacts && s < layout_.fractions(); ++s) {
        for (int at = 0; at < count_; ++at) {
            if (shift[s][at] == 0) continue;
            shifts.push_back({first + at, s,
                              shift[s][at] * sizes_[s][at] /
                                  (domain_.variables().gas_constant(s) * state_[Layout::temperature][at])});
        }
    }
    for (int unknown = 0; unknown < (reacts ? size : flow); ++unknown) {
        unknown < flow ? write_time_term(unknown, rates) : void(std::ranges::fill(flows_.values(), 0.0));
        if (layout_.axisymmetric) add_hoop_terms(unknown);
        if (reacts) add_gas_sources(unknown, slopes, shift);
        add_column(unknown);
    }
}

}  // namespace gusset
