#pragma once

#include "physics/flux_derivatives.hpp"
#include "solver/linear/mixture_matrix.hpp"
#include "solver/methods/branching.hpp"
#include "solver/methods/scales.hpp"

namespace gusset {

/// Writes what cells add to their own blocks of a MixtureMatrix, a batch at a time: the time term, the sources, and any
/// derivatives that are given in the conserved rows.
class MixtureCells {
public:
    MixtureCells(Domain& domain, const Scales& scales, const FluxDerivatives& derivatives, MixtureMatrix& matrix);

    /// Makes these the cells that the others work on.
    void take(CellList cells, int count, ConstRows primitive);
    /// The sizes of their unknowns.
    ConstRows sizes() const { return sizes_; }
    /// For derivatives of their residuals by one of the matrix's unknowns, which `add_column` then adds.
    Rows flows() { return flows_; }
    void add_column(int unknown, float sign = 1);

    /// Gives the matrix their state, before any face is added.
    void describe();
    /// What else a species' balance holds at second order: the steady `residual`, and for each of the matrix's carried
    /// rows the first-order transport of its differences [kg/s]. Both are for all the cells.
    struct SecondOrder {
        ConstRows residual;
        const float* transport;
    };
    /// After the faces, for consecutive cells. `rates` is the time term [m3/s], and `outflows` is through boundaries
    /// [kg/s]. Each BranchingShift is listed, for a unit change of its species' scaled unknown.
    void add_terms(const double* rates, const float* outflows, const SecondOrder& second,
                   std::vector<CellTerm>& shifts);

private:
    void write_time_term(int unknown, const double* rates);
    void add_hoop_terms(int unknown);
    void add_gas_sources(int unknown, ConstRows slopes, ConstRows shifts);
    void add_steepness(const SecondOrder& second);

    Domain& domain_;
    const Scales& scales_;
    const FluxDerivatives& derivatives_;
    MixtureMatrix& matrix_;
    Layout layout_ = domain_.layout();
    int composition_ = layout_.fractions() + layout_.modes, energy_ = layout_.dimension + 1;
    BranchingShift branching_{layout_};

    CellList cells_;
    int count_ = 0;
    ConstRows state_;
    Field thermo_{ThermoRow::count, batch_size}, enthalpies_{composition_, batch_size}, gas_constant_{1, batch_size},
        least_pivot_ = gas_constant_, throughflow_ = gas_constant_;
    Field sizes_{layout_.conserved(), batch_size}, flows_ = sizes_, removals_ = sizes_,
                                                   column_{matrix_.size(), batch_size};
};

}  // namespace gusset
