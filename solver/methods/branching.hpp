#pragma once

#include "core/field.hpp"
#include "physics/layout.hpp"

namespace gusset {

/// Keeps an implicit step on the root with positive radicals.
///
/// Where chain branching makes radicals faster than the flow and the time step remove them, the linearised equations
/// point to a root with negative ones. The step is then clipped, and a hot cell would stay unlit for ever. Eliminating
/// the species in the cell's block meets a negative pivot just there, so its sign is turned, as in a modified Newton
/// method (Nocedal and Wright, Numerical Optimization, 3.4). The step then follows the growth. At a stable steady state
/// no pivot is negative, and the method is Newton's own.
class BranchingShift {
public:
    explicit BranchingShift(const Layout& layout);

    /// For a batch: what each species needs [m3/s] beside `removal` [m3/s], the rate at which the flow and the step
    /// take it away, for no pivot to be under `least` [m3/s]. `slopes` is Gas::source_jacobian's. The result lasts
    /// until the next call.
    ConstRows operator()(int count, ConstRows slopes, const double* volumes, ConstRows removal, const double* least);

private:
    int species_, columns_;
    Field shifts_{species_, batch_size}, block_{species_ * species_, 1};
};

}  // namespace gusset
