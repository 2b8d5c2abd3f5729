#pragma once

#include "chemistry/sutherland.hpp"

#include <array>
#include <optional>

namespace gusset {

struct Species;

/// What is known of one species' viscosity and conductivity.
struct SpeciesTransport {
    struct LennardJones {
        double well_depth;             ///< [K]
        double diameter;               ///< [m]
        double dipole;                 ///< [C m]
        double rotational_relaxation;  ///< Collisions, at 298 K.
        double rotational_capacity;    ///< cv / R of rotation: 0, 1 or 1.5.
        double polarizability = 0;     ///< [m3]
    };
    std::optional<LennardJones> lennard_jones;
    /// Viscosity [Pa s] = 0.1 exp((A ln T + B) ln T + C), for hot air.
    std::optional<std::array<double, 3>> blottner;
    /// These two come before the others.
    std::optional<Sutherland> viscosity, conductivity;
    bool borrowed = false;  ///< Whether the data are not the mechanism's own, but a shipped species'.

    /// Takes `viscosity` and `conductivity` from a map, where it has them.
    void read_laws(const Config& entry);
    bool known() const { return lennard_jones || blottner || viscosity; }
};

/// [Pa s]. A species of which nothing is known gets air's.
double species_viscosity(const Species& species, double temperature);
/// [W/(m K)], leaving out the share of `frozen_capacity`: the part of cp / R that is conducted apart.
double species_conductivity(const Species& species, double temperature, double frozen_capacity = 0);
/// The binary diffusion coefficient times the total concentration [mol/(m s)], which does not depend on the pressure.
/// Both species need Lennard-Jones data.
double binary_diffusion(const Species& first, const Species& second, double temperature);

}  // namespace gusset
