#pragma once

#include "physics/face_flux.hpp"

namespace gusset {

/// The derivatives of the first-order face flux of a mixture, in a form whose cost hardly grows with the species.
///
/// The flow's unknowns are pressure, velocity, the product of temperature and gas constant, and turbulence, each over
/// its size. At a fixed value of that product the composition changes no density and hardly any speed of sound, so it
/// is only carried: its flux is `from_left` times the left values plus `from_right` times the right ones, diffusion
/// included. The flow's equations are mass, momentum, energy and turbulence. From each of the composition's, its value
/// times that of mass is taken away; from the energy's, what those leave times `enthalpies`. The composition then acts
/// on the energy through the gas constant alone, apart from differences between the species' molar heats, which are
/// left out. Species that diffuse differentially all take their mean diffusivity.
///
/// The inviscid kernel is differenced in the first three kinds of unknown, with no call to the gas, so any flux serves.
/// The rest is by hand.
class FluxDerivatives {
public:
    FluxDerivatives(const SchemeOptions& options, const Gas& gas, const Layout& layout);

    /// Takes a batch of faces whose sides have their cells' primitives and closure, and no gradients.
    void set_faces(const Faces& faces);
    /// For the left or the right side. `sizes` has its unknowns' in the conserved rows. `closure_slopes` has, for each
    /// turbulence scalar, the derivatives of the closure up to the shock sensor, with one diffusivity for all the
    /// composition.
    void differentiate(bool left, ConstRows sizes, ConstRows closure_slopes);

    /// For one of the flow's unknowns: its equations' rows, then from_left and from_right.
    ConstRows column(int unknown) const { return columns_.at(0).from(unknown * (flow_ + 2)); }
    /// The energy's derivative by the relative change in the gas constant.
    const double* by_gas_constant() const { return rows_[by_constant]; }
    /// [kg/s]
    const double* carrying(bool left) const { return rows_[left ? from_left : from_right]; }
    /// One side's `enthalpies` times the other's composition less its own [J/kg].
    const double* enthalpy_jump(bool left) const { return rows_[left ? left_jump : right_jump]; }

    /// For each row of the composition, the derivative of the enthalpy at a fixed product of temperature and gas
    /// constant [J/kg]. Writes that constant too [J/(kg K)].
    void enthalpies(int count, ConstRows primitive, ConstRows thermo, Rows out, double* gas_constant) const;

private:
    enum Row {
        from_left,
        from_right,
        by_constant,
        left_jump,
        right_jump,
        left_constant,
        right_constant,
        conductance,  ///< Area over distance [m].
        diffusing,    ///< That times the diffusivity [kg/s].
        row_count
    };
    /// Writes momentum and energy into `out`'s rows as in a column, and the two mass flows after the flow's rows.
    void inviscid(const Faces& faces, Rows out) const;
    void difference_inviscid(bool left, int unknown, ConstRows sizes);
    void add_viscous(bool left, ConstRows sizes, ConstRows closure_slopes);
    Rows slopes_by(int unknown) { return columns_.at(0).from(unknown * (flow_ + 2)); }

    const FluxScheme& scheme_;
    const Gas& gas_;
    Layout layout_;
    int flow_;
    std::vector<double> gas_constants_;
    Faces faces_;
    Field rows_{row_count, batch_size}, columns_{flow_ * (flow_ + 2), batch_size}, base_{flow_ + 2, batch_size};
    Field left_thermo_{ThermoRow::count, batch_size}, right_thermo_ = left_thermo_, shifted_thermo_ = left_thermo_;
    Field shifted_{layout_.first_carried(), batch_size}, enthalpies_{gas_.composition_count(), batch_size};
};

}  // namespace gusset
