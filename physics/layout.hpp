#pragma once

namespace gusset {

/// Which row of a field holds what. Everything is counted at run time.
///
/// Conserved:  species densities, momentum, total energy, then density times each scalar.
/// Primitive:  pressure, temperature, velocity, then the carried quantities.
/// Carried:    mass fractions (none for one species), then the scalars.
/// Scalars:    vibrational energies, then turbulence.
/// Gradient:   row dimension * primitive row + axis.
/// Closure:    what a cell lends to its faces besides its state, listed below.
struct Layout {
    int dimension = 3, species = 1, modes = 0, turbulence = 0;
    bool viscous = false, axisymmetric = false, extra_stress = false, sensor = false, shock_switch = false;

    int fractions() const { return species > 1 ? species : 0; }
    int scalars() const { return modes + turbulence; }
    int carried() const { return fractions() + scalars(); }

    int momentum() const { return species; }
    int energy() const { return species + dimension; }
    int first_scalar() const { return energy() + 1; }
    int conserved() const { return first_scalar() + scalars(); }
    /// The conserved row that goes with a carried quantity.
    int equation_of(int carried) const {
        return carried < fractions() ? carried : first_scalar() + carried - fractions();
    }

    static constexpr int pressure = 0, temperature = 1, velocity = 2;
    /// Also the first of the rows that Gas calls the composition.
    int first_carried() const { return velocity + dimension; }
    int first_turbulence() const { return first_carried() + fractions() + modes; }
    int primitives() const { return first_carried() + carried(); }

    /// Molecular plus eddy viscosity [Pa s] and conductivity [W/(m K)].
    static constexpr int viscosity = 0, conductivity = 1;
    /// Density times diffusivity [kg/(m s)], eddies included, for each carried quantity.
    static constexpr int first_diffusivity = 2;
    /// Radial velocity over radius [1/s].
    int hoop_strain() const { return first_diffusivity + carried(); }
    /// The stress [Pa] beyond Boussinesq's: xx, yy, xy, zz (the hoop stress if axisymmetric), then in 3-D xz, yz.
    int first_extra_stress() const { return hoop_strain() + (axisymmetric ? 1 : 0); }
    /// 1 at a shock, falling to 0 in smooth flow.
    int shock_sensor() const { return viscous ? first_extra_stress() + (extra_stress ? 2 * dimension : 0) : 0; }
    /// 1 outside strong shocks, falling to 0 in them: see shock_switch.hpp. The engines write it.
    int smoothness() const { return shock_sensor() + (sensor ? 1 : 0); }
    int closures() const { return smoothness() + (shock_switch ? 1 : 0); }
};

}  // namespace gusset
