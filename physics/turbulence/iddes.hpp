#pragma once

#include "physics/turbulence/kernel.hpp"

namespace gusset {

/// Improved delayed detached-eddy simulation (Shur, Spalart, Strelets and Travin, Int. J. Heat Fluid Flow 29, 2008):
/// the length that replaces a RANS model's own. It has the simplified form of Gritskevich, Garbaruk, Schuetze and
/// Menter (Flow Turbul. Combust. 88, 2012). Their filter width leaves out the cell's height, and so needs no grid
/// lines. And they drop the elevating function, which on a RANS grid acts at a layer's edge and adds up to 4% to its
/// friction.
class IddesLength {
public:
    /// `eddy` is the eddy viscosity [Pa s], and `delay` the RANS model's c_dt.
    template <int Dim>
    GUSSET_INLINE IddesLength(const CellLanes<Dim>& cell, const Lanes& eddy, double delay) {
        const Tensor<Dim> gradient = cell.velocity_gradient();
        const Lanes distance = cell.wall_distance(), edge = cell.longest_edge();
        const Lanes log_layer = cell.density() * square(0.41 * distance) * (root(contract(gradient, gradient)) + 1e-10);
        const Lanes shield = delay * min(eddy * reciprocal(log_layer), Lanes(100.0));
        const Lanes alpha = max(0.25 - distance * reciprocal(edge), Lanes(-3.0));
        rans_share_ = max(saturate(shield * square(shield)), min(2.0 * exp(-9.0 * square(alpha)), Lanes(1.0)));
        width_ = min(0.15 * max(distance, edge), edge);
    }

    /// From the RANS model's length [m] and its subgrid constant.
    GUSSET_INLINE Lanes operator()(const Lanes& rans, const Lanes& constant) const {
        return rans_share_ * rans + les_share() * constant * width_;
    }
    GUSSET_INLINE Lanes les_share() const { return 1.0 - rans_share_; }

private:
    Lanes rans_share_, width_;
};

}  // namespace gusset
