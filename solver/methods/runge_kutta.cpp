#include "solver/methods/runge_kutta.hpp"

#include "core/reduce.hpp"

#include <utility>

namespace gusset {

// By Fourier analysis of each scheme on linear advection. That of fifth order may be central or upwind, and is of
// second order at the boundaries.
double stability_limit(int stages, const SchemeOptions& scheme) {
    constexpr double first_order[] = {1, 1, 1, 1.39, 1.29, 6}, second_order[] = {0.5, 0.87, 1.22, 1.74, 1.84, 3.61},
                     fifth_order[] = {0, 0, 1.22, 1.73, 1.84, 3.08};
    const double* limits = scheme.fifth_order ? fifth_order : scheme.order == 2 ? second_order : first_order;
    return limits[stages == ssp_stages ? 5 : stages - 1];
}

RungeKutta::RungeKutta(Equations& equations, const SolverOptions& options)
    : equations_(equations),
      domain_(equations.domain()),
      waves_(domain_),
      point_(domain_),
      start_(equations.size(), equations.cells()),
      kept_(options.stages == ssp_stages ? equations.size() : 0, equations.cells()),
      rates_(1, equations.cells(), 1.0),
      base_(equations.size(), batch_size),
      next_(equations.size(), batch_size),
      frozen_(equations.size(), batch_size) {
    // The thesis's Table 3.1.
    const std::vector<double> table[] = {
        {1}, {0.5, 1}, {0.5, 0.5, 1}, {0.25, 1.0 / 3, 0.5, 1}, {0.25, 1.0 / 6, 0.375, 0.5, 1}};
    coefficients_ = is_ssp() ? std::vector(ssp_stages, 1.0) : table[options.stages - 1];
    cfl = options.cfl > 0 ? options.cfl
                          : (options.stages == 1 && domain_.model().scheme.order == 2 ? 0.3 : 0.6 * stability_limit());
}

double RungeKutta::stability_limit() const {
    return gusset::stability_limit(static_cast<int>(coefficients_.size()), domain_.model().scheme);
}

void RungeKutta::step() {
    waves_.update();
    // While a second-order run is starting up at first order, it has the lower limit of that scheme.
    const double number = domain_.reconstruction().order() < domain_.model().scheme.order ? std::min(cfl, 0.8) : cfl;
    assign(rates_[0], equations_.cells(), [&](int at) {
        return load(waves_.total() + at) * (1 / (number * euler_share())) +
               equations_.rate * load(domain_.volumes() + at);
    });
    point_.factor(rates_[0]);
    run_stages();
}

double RungeKutta::unit_step() {
    waves_.update();
    double fastest = 0;
    for (int cell = 0; cell < equations_.cells(); ++cell) {
        if (waves_.total()[cell] > fastest * domain_.volumes()[cell])
            fastest = waves_.total()[cell] / domain_.volumes()[cell];
    }
    return 1 / domain_.ranks().max(fastest);
}

void RungeKutta::prepare(double duration) {
    if (std::exchange(prepared_, duration) == duration) return;
    assign(rates_[0], equations_.cells(), [&](int at) { return load(domain_.volumes() + at) * (1 / duration); });
    point_.factor(rates_[0]);
}

bool RungeKutta::outlasts_ignition(double duration) {
    if (!domain_.model().gas->has_sources()) return false;
    prepare(duration * euler_share() * (is_ssp() ? stages_a_jacobian : 1));
    return domain_.ranks().any(point_.explodes());
}

// Face values are bounded by multiples of their cells', so Euler steps that are short enough keep the gas physical.
void RungeKutta::advance(double time, double duration) {
    constexpr int most_parts = 64;
    for (int done = 0, parts = 1; done < parts;) {
        try {
            prepare(duration / parts * euler_share());
            run_stages(time + duration * done / parts, duration / parts);
            ++done;
        } catch (const Divergence&) {
            if (!is_ssp() || parts == most_parts) throw;
            done *= 2;
            parts *= 2;
        }
    }
}

void RungeKutta::run_stages(double time, double duration) {
    prepared_ = 0;
    const auto update_at = [&](double share) {
        if (duration > 0) domain_.skin().set_time(time + share * duration);
        equations_.update();
    };
    for (int stage = 0; stage < std::ssize(coefficients_); ++stage) {
        if (is_ssp() && domain_.model().gas->has_sources() &&
            (stage == stages_a_jacobian || stage == 2 * stages_a_jacobian))
            point_.factor(rates_[0]);
        double unphysical = 0;
        for_each_batch(0, equations_.cells(), [&](int first, int count) {
            take_euler_step(stage, first, count);
            if (is_ssp()) mix_stages(stage, first, count);
            domain_.variables().conserved_to_primitive(count, next_, domain_.primitive().at(first));
            unphysical += count_unphysical(first, count);
        });
        if (domain_.ranks().any(unphysical > 0)) {
            const Divergence divergence = worst_cell(equations_);
            domain_.set_conserved(start_);
            update_at(0);
            throw divergence;
        }
        update_at(is_ssp() ? (stage < 4 ? stage + 1 : std::min(stage - 2, 6)) / 6.0 : coefficients_[stage]);
    }
}

void RungeKutta::take_euler_step(int stage, int first, int count) {
    const Layout layout = domain_.layout();
    const double coefficient = coefficients_[stage];
    const Rows base = is_ssp() && stage > 0 ? base_.at(0) : start_.at(first);
    if (is_ssp() || stage == 0) domain_.variables().primitive_to_conserved(count, domain_.primitive().at(first), base);
    // Without sources the point-implicit step is a division, which is done on the way.
    const bool has_sources = domain_.model().gas->has_sources() || layout.turbulence;
    const ConstRows steps = has_sources ? next_.at(0) : equations_.residual.at(first);
    if (has_sources) point_.solve(first, count, equations_.residual.at(first), next_);
    alignas(64) double shares[batch_size];
    assign(shares, count, [&](int at) {
        return has_sources ? Lanes(coefficient) : coefficient * reciprocal(load(rates_[0] + first + at));
    });
    for (int row = 0; row < layout.conserved(); ++row) {
        const double *start = base[row], *step = steps[row];
        assign(next_[row], count, [&](int at) {
            __builtin_prefetch(start + at + batch_size);
            __builtin_prefetch(step + at + batch_size);
            return load(start + at) - load(shares + at) * load(step + at);
        });
    }
    if (layout.carried()) keep_positive(first, count, base, coefficient);
}

void RungeKutta::mix_stages(int stage, int first, int count) {
    for (int row = 0; stage % 5 == 4 && row < equations_.size(); ++row) {
        double *next = next_[row], *kept = kept_[row] + first;
        const double* start = start_[row] + first;
        if (stage == 4) {
            assign(kept, count, [&](int at) { return 0.04 * load(start + at) + 0.36 * load(next + at); });
            assign(next, count, [&](int at) { return 0.6 * load(start + at) + 0.4 * load(next + at); });
        } else {
            assign(next, count, [&](int at) { return load(kept + at) + 0.6 * load(next + at); });
        }
    }
}

double RungeKutta::count_unphysical(int first, int count) const {
    const ConstRows primitive = domain_.primitive().at(first);
    return sum_over(count, [&](int at) {
        const Lanes zero(0.0), most(1e100), pressure = load(primitive[Layout::pressure] + at);
        return select(pressure > zero && pressure < most && load(primitive[Layout::temperature] + at) > zero, zero,
                      Lanes(1.0));
    });
}

// A linearised source can consume more of a species than the cell holds. The step is then drawn back toward the one
// without reactions, which differs from it by reactions alone, so every element is kept.
void RungeKutta::keep_positive(int first, int count, ConstRows base, double coefficient) {
    const Layout layout = domain_.layout();
    for (int row = layout.conserved() - layout.turbulence; row < layout.conserved(); ++row) {
        assign(next_[row], count, [&](int at) { return max(load(next_[row] + at), 0.1 * load(base[row] + at)); });
    }
    double negatives = 0;
    for (int s = 0; s < layout.fractions(); ++s) {
        negatives += sum_over(count, [&](int at) { return min(load(next_[s] + at), Lanes(0.0)); });
    }
    if (negatives == 0 || !domain_.model().gas->has_sources()) return;
    std::fill(frozen_.values().begin(), frozen_.values().end(), 0.0);
    domain_.cell_terms().add_gas_sources(domain_.cells(first, count), frozen_);
    for (int at = 0; at < count; ++at) {
        const int cell = first + at;
        double share = 1;
        for (int s = 0; s < layout.species; ++s) {
            const double outflow = equations_.residual[s][cell] + domain_.volumes()[cell] * frozen_[s][at];
            const double frozen = frozen_[s][at] = base[s][at] - coefficient * outflow / rates_[0][cell];
            if (next_[s][at] < std::min(frozen, -1e-30))
                share = std::min(share, std::max(frozen, 0.0) / (frozen - next_[s][at]));
        }
        for (int s = 0; s < layout.species && share < 1; ++s)
            next_[s][at] = frozen_[s][at] + share * (next_[s][at] - frozen_[s][at]);
    }
}

MethodType runge_kutta_method() {
    return {"rk", 100'000, make_method_of<RungeKutta>};
}

}  // namespace gusset
