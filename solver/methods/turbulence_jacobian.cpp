#include "solver/methods/turbulence_jacobian.hpp"

#include "core/reduce.hpp"

namespace gusset {

TurbulenceJacobian::TurbulenceJacobian(Domain& domain)
    : domain_(domain),
      layout_(domain.layout()),
      repeats_(std::max(layout_.fractions() + layout_.modes - 1, 0)),

      restraint_(layout_.turbulence, domain.cell_count()),
      gathered_(slope_row(layout_.turbulence, 0), batch_size),
      entries_(layout_.turbulence * layout_.turbulence, batch_size) {}

int TurbulenceJacobian::slope_row(int scalar, int closure_row) const {
    return scalar * (layout_.shock_sensor() - repeats_) + closure_row -
           std::clamp(closure_row - Layout::first_diffusivity, 0, repeats_);
}

ConstRows TurbulenceJacobian::slopes_at(CellList cells, int count) {
    return gathered_.rows() ? gather(closure_slopes_, gathered_.rows(), cells, count, gathered_) : ConstRows{};
}

ConstRows TurbulenceJacobian::evaluate(int first, int count, const double* shares) {
    if (!closure_slopes_.rows()) closure_slopes_ = Field(gathered_.rows(), domain_.cell_count());
    derivatives_.evaluate(first, count);
    const CellBatch cells = domain_.cells(first, count);
    const double* volume = domain_.volumes() + first;
    const double* density = domain_.variables().thermo(count, cells.primitive)[ThermoRow::density];
    const int scalars = layout_.turbulence, dimension = layout_.dimension;
    for (int k = 0; k < scalars; ++k) {
        for (int row = 0; row < layout_.shock_sensor(); ++row) {
            copy_rows(derivatives_.closure().from(k * layout_.closures() + row), 1, count,
                      closure_slopes_.at(first).from(slope_row(k, row)));
        }
        assign(restraint_[k] + first, count, [&](int at) {
            // In equilibrium, production renews the turbulence at 0.3 times the rate of shear.
            Lanes shear(0.0);
            for (int row = 0; row < dimension * dimension; ++row)
                shear += square(load(cells.gradient[dimension * Layout::velocity + row] + at));
            const Lanes growth = max(load(derivatives_.sources()[(scalars + 1) * k] + at), Lanes(0.0));
            return (shares ? load(shares + first + at) : Lanes(1.0)) * load(volume + at) *
                   (0.1 * load(density + at) * root(shear) + 2 * growth);
        });
        for (int equation = 0, row = scalars * k; equation < scalars; ++equation, ++row) {
            assign(entries_[row], count, [&](int at) {
                const Lanes entry = -load(volume + at) * load(derivatives_.sources()[row] + at);
                // Growth would take away the diagonal dominance that the factorisation needs.
                return equation == k ? max(entry + load(restraint_[k] + first + at), Lanes(0.0)) : entry;
            });
        }
    }
    return entries_;
}

}  // namespace gusset
