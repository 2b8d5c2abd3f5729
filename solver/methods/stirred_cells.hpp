#pragma once

#include "core/simd.hpp"
#include "coupling/domain.hpp"

namespace gusset {

/// For each cell.
struct Stirring {
    /// The derivative of its species' unsteady residuals by their own mass fractions, without reactions [kg/s].
    const float* throughflows = nullptr;
    std::vector<bool> branching;  ///< Whether it has a BranchingShift.
};

/// Nonlinear elimination (Lanzkron, Rose and Wilkes, SIAM J. Sci. Comput. 17, 1996) of the reactions in the cells where
/// a linear step cannot follow them.
///
/// Across an ignition, rates change by orders within one step. Each such cell is therefore solved again by itself, as a
/// perfectly stirred reactor at its pressure and enthalpy, fed with what the step brings to it. Near a steady state
/// only branching cells are left.
class StirredCells {
public:
    explicit StirredCells(Domain& domain);

    bool apply() const { return species_ > 0; }
    /// At second order a cell's feed depends on the cell itself, and reactors would undo Newton's steps. Only branching
    /// cells are taken then: their radicals are too few for a Krylov method to see, and so steep that they are of first
    /// order.
    bool takes_any() const { return apply() && domain_.reconstruction().order() == 1; }
    void forget() {
        cells_.clear();
        chosen_.clear();
    }
    /// `unsteady` is a batch's residual in the domain's state, with its time term. A cell is taken if its reactions are
    /// out of balance, or if it is branching. It then loses the species' part of `unsteady`, apart from what the mass
    /// carries.
    void choose(int first, int count, const Stirring& stirring, Rows unsteady);
    /// Solves those reactors into the domain's state, and notes the ratio by which each cell's temperature rose.
    /// Returns whether this rank had any.
    bool settle(const std::function<void(int cell, double warming)>& note);

private:
    /// One damped Newton step for a batch of the reactors. Writes whether each has settled into their rows.
    void step(int first, int count);
    void find_change(int at, ConstRows state, ConstRows slopes);

    /// A reactor's rows are its primitives, then the mass fractions of its feed, then these.
    enum Row { enthalpy, dilution, ignition, unsettled, row_count };
    int row(Row which) const { return layout_.primitives() + species_ + which; }

    Domain& domain_;
    Layout layout_;
    int species_;
    std::vector<int> cells_;
    std::vector<double> chosen_;  ///< Their rows, cell by cell.
    Field reactors_, rates_{layout_.conserved(), batch_size}, enthalpies_{species_, batch_size};
    Field thermo_{ThermoRow::count, batch_size};
    Field per_heat_{1, batch_size};  ///< 1 / cp
    std::vector<Lanes> system_;      ///< By rows, each with its right side last.
};

}  // namespace gusset
