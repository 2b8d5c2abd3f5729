#include "solver/methods/linear_sources.hpp"

#include "core/reduce.hpp"
#include "core/stopwatch.hpp"

namespace gusset {

LinearSources::LinearSources(Domain& domain)
    : domain_(domain),
      terms_(domain.cell_terms().gas_slope_count()),
      slopes_(size_t(terms_) * (domain.cell_count() + batch_size)),
      rates_(domain.layout().species, batch_size) {}

void LinearSources::linearise(Rows residual) {
    const Stopwatch watch("Jacobian");
    for_each_batch(0, apply() ? domain_.cell_count() : 0, [&](int first, int count) {
        domain_.cell_terms().gas_source_slopes(domain_.cells(first, count), rates_, slopes_at(first));
        for (int s = 0; s < rates_.rows(); ++s) {
            assign(residual[s] + first, count, [&](int at) {
                return load(residual[s] + first + at) + load(domain_.volumes() + first + at) * load(rates_[s] + at);
            });
        }
    });
}

void LinearSources::add_change(int first, int count, ConstRows conserved, Rows change, Rows residual) {
    const CellBatch cells = domain_.cells(first, count);
    const double* temperature = cells.primitive[Layout::temperature];
    double *warming = change[domain_.layout().energy()], *inverse = change[domain_.layout().momentum()];
    assign(inverse, count, [&](int at) { return reciprocal(load(temperature + at)); });
    for (int s = 0; s < rates_.rows(); ++s) {
        const double per_constant = 1 / domain_.variables().gas_constant(s), *density = conserved[s];
        double* row = change[s];
        assign(row, count, [&](int at) {
            return (per_constant * load(row + at) - load(density + at) * load(warming + at)) * load(inverse + at);
        });
    }
    if (const double* ignition = cells.ignition_temperature) {
        assign(warming, count, [&](int at) {
            return select(load(ignition + at) > load(temperature + at), Lanes(0.0), load(warming + at));
        });
    }
    domain_.cell_terms().gas_source_change(count, slopes_at(first), change, rates_);
    const double* volume = domain_.volumes() + first;
    for (int s = 0; s < rates_.rows(); ++s) {
        double* total = residual[s] + first;
        const double* rate = rates_[s];
        assign(total, count, [&](int at) { return load(total + at) - load(volume + at) * load(rate + at); });
    }
}

}  // namespace gusset
