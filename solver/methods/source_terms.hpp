#pragma once

#include "coupling/domain.hpp"

namespace gusset {

/// The derivatives of a batch of cells' turbulence terms with respect to their own turbulence scalars, by differences
/// at fixed gradients.
class TurbulenceDerivatives {
public:
    explicit TurbulenceDerivatives(Domain& domain);

    void evaluate(int first, int count);
    /// Row turbulence * scalar + equation: of that equation's source [1/s times kg/m3, in mixed units].
    ConstRows sources() const { return source_slopes_; }
    /// Row closures * scalar + closure row.
    ConstRows closure() const { return closure_slopes_; }

private:
    Domain& domain_;
    Field primitive_, closure_, sources_, base_sources_, source_slopes_, closure_slopes_;
};

/// The inverse of each cell's `rate - volume * d(sources)/d(conserved)`, for the methods whose operator is otherwise a
/// scalar (thesis 3.42). The gas's sources give a dense block in the composition; turbulence adds its destruction to
/// the diagonal.
class PointImplicit {
public:
    explicit PointImplicit(Domain& domain);

    /// For the state of the domain's last residual. `rates` [m3/s] must last until the next call.
    void factor(const double* rates);
    /// Whether that found a cell whose reactions grow e-fold within its step, which then points away from ignition.
    bool explodes() const { return explodes_; }
    /// On a batch of cells.
    void solve(int first, int count, ConstRows values, Rows result) const;
    /// In place, on one cell's values.
    void solve(int cell, int size, float* values) {
        if (dense_ || layout_.turbulence) return solve_with_sources(cell, values);
        const float inverse = 1 / static_cast<float>(rates_[cell]);
        for (int row = 0; row < size; ++row) values[row] *= inverse;
    }

private:
    void factor_composition(int first, int count);
    void add_wall_matching();
    void solve_with_sources(int cell, float* values);

    Domain& domain_;
    Layout layout_;
    int dense_;  ///< The order of the dense block; 0 without the gas's sources.
    const double* rates_ = nullptr;
    bool explodes_ = false;
    TurbulenceDerivatives turbulence_;
    Field inverse_;  ///< Row dense * r + c.
    Field damping_;  ///< For each turbulence scalar [m3/s].
    Field scratch_;
};

}  // namespace gusset
