#pragma once

#include "solver/linear/block_matrix.hpp"
#include "solver/methods/scales.hpp"

namespace gusset {

/// Keeps Newton's method on the root with positive radicals.
///
/// Where chain branching makes radicals faster than the flow and the time step remove them, the linearised equations
/// point to a root with negative ones. The step is then clipped, and a hot cell would stay unlit for ever. Eliminating
/// the species in the cell's block meets a negative pivot just there, so its sign is turned, as in a modified Newton
/// method (Nocedal and Wright, Numerical Optimization, 3.4). The step then follows the growth. At a stable steady state
/// no pivot is negative, and the method is Newton's own.
class BranchingShift {
public:
    BranchingShift(Domain& domain, const Scales& scales);

    /// Finds the shifts for the domain's state, and adds them to the matrix. `rates` is its time term [m3/s].
    void add_to_matrix(const double* rates, BlockMatrix& matrix);
    /// out += factor * the shifts * a change in the scaled unknowns, for these cells.
    void add_product(int first, int count, double factor, ConstRows change, Rows out) const;

private:
    Domain& domain_;
    const Scales& scales_;
    Field shifts_;  ///< On each species' own entry; no rows if the gas does not react.
    Field sizes_;
};

}  // namespace gusset
