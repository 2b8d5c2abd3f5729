#pragma once

#include "core/simd.hpp"
#include "coupling/domain.hpp"
#include "solver/linear/row_weights.hpp"

namespace gusset {

/// The natural size of each cell's unknowns (physics/variables.hpp) and of its residuals, so that an implicit method
/// can add and compare quantities of different units.
class Scales {
public:
    explicit Scales(Domain& domain);

    /// For the domain's present state. Collective.
    void update();

    /// Writes the unknowns' sizes for a batch of primitives.
    void of_unknowns(int count, ConstRows primitive, Rows sizes) const;
    /// The same for the residuals of all the domain's cells. Those before the scalars are alike.
    void of_residuals(RowWeights& sizes) const;
    /// One size for each conserved variable, over the whole domain.
    std::vector<double> of_conserved() const;
    double mean_scalar(int scalar) const { return scalars_[scalar]; }

private:
    Domain& domain_;
    Layout layout_;
    double density_ = 1, sound_speed_ = 1, speed_ = 0;  ///< Means over the domain's volume.
    std::vector<double> scalars_;
};

/// Adds changes in the unknowns to the domain's state, cut back cell by cell to keep it physical.
class LimitedUpdate {
public:
    LimitedUpdate(Domain& domain, const Scales& scales);

    /// Notes the range of pressure round each cell, for the domain's present state. The changes that follow at second
    /// order are then held close to it.
    void survey_pressures();
    /// `start` has the primitives that the change is from, and may be the domain's own.
    /// Returns how many of the cells took less than half of their change.
    int operator()(int first, int count, ConstRows start, ConstRows change);
    /// For each cell, how many times too large its last change was; 1 if it was taken whole.
    const double* excess() const { return excess_[0]; }
    /// Raises that for one cell.
    void note_excess(int cell, double excess) { excess_[0][cell] = std::max(excess_[0][cell], excess); }
    /// For each cell, 1 if its last change would have wiped out its turbulence, else 0.
    const double* collapse() const { return excess_[1]; }

private:
    /// How many times too large a change of pressure is, for a vector of cells.
    Lanes overshoot(int cell, const Lanes& pressure, const Lanes& change) const;
    void bound_modes(int count, Rows composition) const;

    Domain& domain_;
    Layout layout_;
    const Scales& scales_;
    std::vector<int> molecules_;  ///< Of each vibrational mode.
    std::vector<bool> positive_;  ///< For each turbulence scalar.
    Field range_;  ///< The lowest and highest pressure among each cell and its neighbours; no rows without a survey.
    Field unknowns_, excess_{2, domain_.cell_count(), 1.0};
};

}  // namespace gusset
