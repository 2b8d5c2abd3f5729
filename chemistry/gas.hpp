#pragma once

#include "core/config.hpp"
#include "core/field.hpp"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace gusset {

constexpr double universal_gas_constant = 8.31446261815324;  ///< [J/(mol K)], exact in the 2019 SI

struct SpeciesInfo {
    std::string name;
    double molar_mass = 0;                ///< [kg/mol]
    std::map<std::string, double> atoms;  ///< By element symbol; empty for a gas with no stated composition.
};

/// A gas model. Its kernels take at most batch_size points, in padded rows (core/field.hpp), and allocate nothing.
///
/// `composition` has a row for each species' mass fraction (none if there is one species), then one for each
/// vibrational mode's energy per unit mass of the mixture [J/kg]. `temperature` [K] is the translational one.
/// Enthalpy and energy include the heats of formation and the modes.
class Gas {
public:
    virtual ~Gas() = default;

    virtual const std::vector<SpeciesInfo>& species() const = 0;
    /// The molecule of each vibrational energy that is out of equilibrium.
    virtual std::vector<int> modes() const { return {}; }
    /// Whether `sources` is anything but zero.
    virtual bool has_sources() const { return false; }

    /// Where `thermodynamics` writes. The speed of sound and gamma are those with the composition frozen.
    struct Thermo {
        double* density;      ///< [kg/m3]
        double* enthalpy;     ///< [J/kg]
        double* sound_speed;  ///< [m/s]
        double* gamma;
    };
    virtual void thermodynamics(int count, const double* pressure, const double* temperature, ConstRows composition,
                                const Thermo& out) const = 0;

    /// Temperature and pressure [Pa] from density and internal energy [J/kg], to round-off. On entry `temperature` is a
    /// guess, which may be wrong or NaN. An energy that no temperature has gives one that is not positive.
    virtual void from_energy(int count, const double* density, const double* energy, ConstRows composition,
                             double* temperature, double* pressure) const = 0;

    /// For each composition row, d(enthalpy)/d(that row) at constant temperature: what its diffusion carries.
    virtual void carried_enthalpies(int count, const double* temperature, Rows enthalpies) const = 0;

    /// Where `transport` writes.
    struct Transport {
        double* viscosity;      ///< [Pa s]
        double* conductivity;   ///< [W/(m K)]
        double* heat_capacity;  ///< Frozen cp [J/(kg K)]
        Rows diffusivity;       ///< Density times diffusivity [kg/(m s)], for each composition row.
    };
    virtual void transport(int count, const double* temperature, ConstRows composition, const Transport& out) const = 0;
    /// If so, the diffusivities differ, and go with the gradients of mole fractions. If not, they are all alike.
    virtual bool diffuses_differentially() const { return false; }

    /// For each composition row, its rate of production: species [kg/(m3 s)], then modes [W/m3].
    virtual void sources(int /*count*/, const double* /*density*/, const double* /*temperature*/,
                         ConstRows /*composition*/, Rows /*rates*/) const {}

    /// With n composition rows, row (n + 1) * r + c of `jacobian` gets the derivative of rate r with respect to density
    /// times composition c, or for c = n temperature, the others of those held fixed.
    virtual void source_jacobian(int /*count*/, const double* /*density*/, const double* /*temperature*/,
                                 ConstRows /*composition*/, Rows /*jacobian*/) const {}

    /// The same derivatives in a form that grows linearly with the reactions: this many values a point; 0 if the gas
    /// has none.
    virtual int source_slope_count() const { return 0; }
    /// Writes them, in rows of batch_size.
    virtual void source_slopes(int /*count*/, const double* /*density*/, const double* /*temperature*/,
                               ConstRows /*composition*/, float* /*slopes*/) const {}
    /// From those, the change in the rates for small changes in the species' densities and in the temperature.
    virtual void source_change(int /*count*/, const float* /*slopes*/, ConstRows /*densities*/,
                               const double* /*temperature*/, Rows /*rates*/) const {}

    /// Entropy [J/(kg K)] of one state, whose `composition` holds one value for each row.
    virtual double entropy(double pressure, double temperature, const double* composition) const = 0;
    /// Fills the modes' entries of `composition` for a vibrational temperature [K], given its mass fractions.
    virtual void set_modes(double /*vibrational_temperature*/, double* /*composition*/) const {}
    /// The vibrational temperature [K] of one mode; `temperature` where its molecule is absent.
    virtual double mode_temperature(int /*mode*/, double temperature, const double* /*composition*/) const {
        return temperature;
    }
    /// Whether the thermodynamic fits hold at this temperature; outside them cp is held constant.
    virtual bool within_fits(double /*temperature*/) const { return true; }

    int fraction_count() const { return species().size() > 1 ? static_cast<int>(species().size()) : 0; }
    int composition_count() const { return fraction_count() + static_cast<int>(modes().size()); }
};

/// From a case's `gas` entry; an absent one is air.
std::unique_ptr<Gas> make_gas(const Config& gas);

}  // namespace gusset
