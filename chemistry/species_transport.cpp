// Pure species' transport properties. These run at set-up only: MixtureTransport fits them.
#include "chemistry/mechanism.hpp"

#include <algorithm>
#include <numbers>

namespace gusset {
namespace {

using std::numbers::pi;
using LennardJones = SpeciesTransport::LennardJones;
constexpr double boltzmann = 1.380649e-23;             // [J/K]
constexpr double vacuum_permittivity = 8.8541878e-12;  // [F/m]

struct CollisionIntegrals {
    double diffusion, viscosity;
};

/// Stockmayer's reduced dipole moment, which is half the dipole's square over the well's depth and the diameter cubed.
double reduced_dipole(const LennardJones& data) {
    return data.dipole * data.dipole /
           (8 * pi * vacuum_permittivity * boltzmann * data.well_depth * std::pow(data.diameter, 3));
}

/// The potential between unlike molecules, by the combining rules of Kee, Coltrin and Glarborg that Cantera uses. A
/// dipole polarises a partner that has none, which deepens the well.
LennardJones combined(const LennardJones& a, const LennardJones& b) {
    if (a.dipole == 0 && b.dipole != 0) return combined(b, a);
    const double induction = b.dipole != 0 ? 1
                                           : 1 + 0.5 * b.polarizability / std::pow(b.diameter, 3) * reduced_dipole(a) *
                                                     std::sqrt(a.well_depth / b.well_depth);
    return {induction * induction * std::sqrt(a.well_depth * b.well_depth),
            0.5 * (a.diameter + b.diameter) * std::pow(induction, -1.0 / 6), std::sqrt(a.dipole * b.dipole)};
}

/// The correlations of Neufeld, Janzen and Aziz (1972), with Brokaw's (1969) term for a polar molecule.
CollisionIntegrals collision_integrals(const LennardJones& data, double temperature) {
    const double t = temperature / data.well_depth;
    const double polarity = reduced_dipole(data);
    const double polar = polarity * polarity / t;
    return {1.06036 * std::pow(t, -0.15610) + 0.19300 * std::exp(-0.47635 * t) + 1.03587 * std::exp(-1.52996 * t) +
                1.76474 * std::exp(-3.89411 * t) + 0.19 * polar,
            1.16145 * std::pow(t, -0.14874) + 0.52487 * std::exp(-0.77320 * t) + 2.16178 * std::exp(-2.43787 * t) +
                0.2 * polar};
}

double chapman_enskog_viscosity(const Species& species, double temperature) {
    const LennardJones& data = *species.transport.lennard_jones;
    const double mass = boltzmann / species.gas_constant();
    return 5.0 / 16 * std::sqrt(pi * mass * boltzmann * temperature) /
           (pi * data.diameter * data.diameter * collision_integrals(data, temperature).viscosity);
}

/// Conductivity over viscosity and gas constant, by Warnatz's split into translation, rotation and the rest.
double warnatz_factor(const LennardJones& data, double temperature, double cv) {
    const auto parker = [&](double t) {
        const double x = data.well_depth / t;
        return 1 + std::pow(pi, 1.5) * std::sqrt(x) * (0.5 + x) + (pi * pi / 4 + 2) * x;
    };
    const CollisionIntegrals integrals = collision_integrals(data, temperature);
    const double diffusion = 1.2 * integrals.viscosity / integrals.diffusion;  // density D / viscosity
    const double rotation = data.rotational_capacity;
    const double collisions = std::max(data.rotational_relaxation, 1.0) * parker(298) / parker(temperature);
    const double exchange = 2 / pi * (2.5 - diffusion) / (collisions + 2 / pi * (5.0 / 3 * rotation + diffusion));
    return 2.5 * (1.5 - exchange * rotation) + diffusion * (cv - 1.5 + exchange * rotation);
}

}  // namespace

void SpeciesTransport::read_laws(const Config& entry) {
    if (const Config law = entry["viscosity"]; law && law["blottner"]) {
        law.allow({"blottner"});
        const std::vector<double> terms = law["blottner"].numbers();
        if (terms.size() != 3) law["blottner"].fail("Blottner's fit has three coefficients: [A, B, C].");
        blottner = {terms[0], terms[1], terms[2]};
        viscosity.reset();
    } else if (law) {
        viscosity = Sutherland::read(law);
    }
    if (entry["conductivity"]) conductivity = Sutherland::read(entry["conductivity"]);
}

double species_viscosity(const Species& species, double temperature) {
    const SpeciesTransport& data = species.transport;
    if (data.viscosity || !data.known()) return data.viscosity.value_or(air_viscosity)(temperature);
    if (!data.blottner) return chapman_enskog_viscosity(species, temperature);
    const auto [a, b, c] = *data.blottner;
    const double log_t = std::log(temperature), hot = 0.1 * std::exp((a * log_t + b) * log_t + c);
    if (!data.lennard_jones) return hot;
    // Blottner's fits are for 1000 K and above, and a third too high at 100 K; Lennard-Jones's are low when hot.
    const double share = 1 / (1 + std::pow(1500 / temperature, 2));
    return share * hot + (1 - share) * chapman_enskog_viscosity(species, temperature);
}

double species_conductivity(const Species& species, double temperature, double frozen_capacity) {
    const SpeciesTransport& data = species.transport;
    const double whole_cp = nasa_point(temperature).heat_capacity(species.thermo.at(temperature));
    const double cp = whole_cp - frozen_capacity;
    if (data.conductivity) return (*data.conductivity)(temperature)*cp / whole_cp;
    const double scale = species_viscosity(species, temperature) * species.gas_constant();
    if (data.lennard_jones) return scale * warnatz_factor(*data.lennard_jones, temperature, cp - 1);
    constexpr double air_prandtl = 0.72;
    return data.blottner ? scale * (cp + 1.25) : scale * cp / air_prandtl;  // the first is Eucken's
}

double binary_diffusion(const Species& first, const Species& second, double temperature) {
    const LennardJones pair = combined(*first.transport.lennard_jones, *second.transport.lennard_jones);
    const double reduced_mass = boltzmann / (first.gas_constant() + second.gas_constant());
    const double energy = boltzmann * temperature;
    // Chapman and Enskog's first approximation, times the pressure.
    const double diffusion = 3.0 / 16 * std::sqrt(2 * pi * energy * energy * energy / reduced_mass) /
                             (pi * pair.diameter * pair.diameter * collision_integrals(pair, temperature).diffusion);
    return diffusion / (universal_gas_constant * temperature);
}

}  // namespace gusset
