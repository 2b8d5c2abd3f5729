#pragma once

#include "solver/methods/source_terms.hpp"

namespace gusset {

/// What a matrix needs of the turbulence model: the derivatives of each cell's sources and of its closure.
///
/// Turbulence that is still growing makes the true Jacobian point the wrong way, toward laminar flow. So the scalars
/// also get a share of a restraint that outweighs their production.
class TurbulenceJacobian {
public:
    explicit TurbulenceJacobian(Domain& domain);

    /// For a batch, in the state of the domain's last residual. `shares` of the restraint are for all the cells; null
    /// is all of it. Row turbulence * scalar + equation of the result [kg/s] lasts until the next call.
    ConstRows evaluate(int first, int count, const double* shares);
    /// For each scalar: the flow [kg/s] that was added for a unit change of it, its share included.
    const Field& restraint() const { return restraint_; }

    /// Of the closure at the listed cells, until the next call. Those of each scalar are in the rows that `slope_row`
    /// gives, since eddies diffuse all of the composition alike.
    ConstRows slopes_at(CellList cells, int count);
    /// Frees those until the next `evaluate`, so that the Krylov vectors can have their memory.
    void drop_slopes() { closure_slopes_ = {}; }
    int slope_row(int scalar, int closure_row) const;

private:
    Domain& domain_;
    Layout layout_;
    int repeats_;  ///< The composition's rows after its first.
    TurbulenceDerivatives derivatives_{domain_};
    Field closure_slopes_, restraint_, gathered_, entries_;
};

}  // namespace gusset
