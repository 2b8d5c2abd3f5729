#pragma once

#include "physics/turbulence/kernel.hpp"

namespace gusset {

/// Improved delayed detached-eddy simulation (Shur, Spalart, Strelets and Travin, Int. J. Heat Fluid Flow 29, 2008):
/// the length that replaces a RANS model's own. The filter width is that of Gritskevich, Garbaruk, Schuetze and Menter
/// (Flow Turbul. Combust. 88, 2012), which leaves out the cell's height and so needs no grid lines.
class IddesLength {
public:
    /// Each RANS model has its own.
    struct Constants {
        double delay, turbulent, laminar;  ///< c_dt, c_t and c_l.
    };

    /// `eddy` is the eddy viscosity [Pa s].
    template <int Dim>
    GUSSET_INLINE IddesLength(const CellLanes<Dim>& cell, const Lanes& eddy, const Constants& constants) {
        const auto cube = [](const Lanes& x) { return x * square(x); };
        const Tensor<Dim> gradient = cell.velocity_gradient();
        const Lanes distance = cell.wall_distance(), edge = cell.longest_edge();
        // A viscosity times this is 1 if it is that of a log layer.
        const Lanes scale =
            reciprocal(cell.density() * square(0.41 * distance) * (root(contract(gradient, gradient)) + 1e-10));
        const Lanes turbulent = min(eddy * scale, Lanes(100.0)), laminar = min(cell.viscosity() * scale, Lanes(100.0));
        const Lanes alpha = max(0.25 - distance * reciprocal(edge), Lanes(-3.0)),
                    step = 2.0 * exp(-9.0 * square(alpha));
        rans_share_ = max(saturate(cube(constants.delay * turbulent)), min(step, Lanes(1.0)));

        // Where eddies are resolved, the RANS layer's top is lifted, against a mismatch of the two log laws.
        const Lanes sublayer = square(constants.laminar * constants.laminar * laminar);
        const Lanes modelled = max(saturate(cube(constants.turbulent * constants.turbulent * turbulent)),
                                   saturate(sublayer * square(square(sublayer))));
        const Lanes peak = select(alpha >= 0.0, 2.0 * exp(-11.09 * square(alpha)), step);
        elevation_ = max(peak - 1.0, Lanes(0.0)) * (1.0 - modelled);
        width_ = min(0.15 * max(distance, edge), edge);
    }

    /// From the RANS model's length [m], its subgrid constant, and its correction at low Reynolds number.
    GUSSET_INLINE Lanes operator()(const Lanes& rans, const Lanes& constant, const Lanes& correction = 1.0) const {
        return rans_share_ * (1.0 + correction * elevation_) * rans + les_share() * constant * correction * width_;
    }
    GUSSET_INLINE Lanes les_share() const { return 1.0 - rans_share_; }

private:
    Lanes rans_share_, elevation_, width_;
};

}  // namespace gusset
