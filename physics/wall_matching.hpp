#pragma once

#include "chemistry/gas_state.hpp"
#include "physics/turbulence/model.hpp"
#include "physics/wall_heating.hpp"

#include <span>

namespace gusset {

/// The cell on a matched wall, in SI units. Its transport properties are the molecular ones.
struct WallCell {
    double density, temperature, viscosity, conductivity, heat_capacity;
    double speed;                  ///< Along the wall and relative to it; not negative.
    double distance;               ///< Of the cell's centre.
    double pressure_gradient = 0;  ///< Along the flow in the cell.
    double roughness = 0;          ///< Sand-grain height.
};

struct WallMatch {
    double drag;         ///< Times the tangential velocity, the shear on the wall [Pa s/m]. Positive at rest too.
    double heat_flux;    ///< Into the wall, dissipation included: the whole flux of energy through the face [W/m2].
    double temperature;  ///< Of the wall [K].
    WallPoint point;     ///< For TurbulenceModel::matched_values.

    double y_plus() const { return point.distance * point.friction_velocity * point.density / point.viscosity; }
};

/// The compressible law of the wall with a pressure gradient (Stefanski's thesis, 2.51 to 2.60), carried smoothly
/// through the buffer layer to the laminar difference formulas.
class WallMatching {
public:
    /// The `typical` state's composition tells how viscosity varies with temperature between a cell and its wall.
    /// The model, if there is one, must outlive this.
    WallMatching(const Gas& gas, const GasState& typical, double turbulent_prandtl,
                 const TurbulenceModel* model = nullptr);

    /// Converged to round-off, so it can be differenced. An unphysical cell gives NaN, never a wrong number.
    /// `heatings` has one for each cell, all of one kind.
    void operator()(std::span<const WallCell> cells, const WallHeating* heatings, WallMatch* matches) const;
    WallMatch operator()(const WallCell& cell, const WallHeating& heating) const {
        WallMatch match{};
        (*this)({&cell, 1}, &heating, &match);
        return match;
    }

private:
    class Layer;

    double turbulent_prandtl_;
    const TurbulenceModel* model_;
    double sutherland_;  ///< [K]; negative if the viscosity is constant.
};

/// The share by which a pressure gradient changes the stress between a wall and `distance`: the thesis's y+ phi. Its
/// law is an expansion in this number, which is unbounded at separation, so it levels off at plus or minus 1/2.
template <class Real>
Real stress_change(const Real& pressure_gradient, const Real& distance, const Real& shear) {
    using std::sqrt;
    const Real change = pressure_gradient * distance;
    return change / sqrt(shear * shear + 4.0 * change * change + 1e-200);
}

}  // namespace gusset
