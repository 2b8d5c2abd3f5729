#include "chemistry/perfect_gas.hpp"

#include "chemistry/sutherland.hpp"
#include "core/simd.hpp"

#include <cmath>

namespace gusset {
namespace {

class PerfectGas final : public Gas {
public:
    explicit PerfectGas(const Config& gas) {
        gamma_ = gas["gamma"].number(1.4);
        if (gamma_ <= 1) gas["gamma"].fail(fmt::format("gamma must be greater than 1, not {}.", gamma_));
        gas_constant_ = gas["gas-constant"].positive(287.058);
        prandtl_ = gas["prandtl"].positive(0.72);
        heat_capacity_ = gamma_ * gas_constant_ / (gamma_ - 1);
        if (const Config viscosity = gas["viscosity"]; viscosity.is_map()) {
            sutherland_ = Sutherland::read(viscosity);
        } else if (viscosity) {
            constant_viscosity_ = viscosity.positive();
            sutherland_ = {};
        }
        species_ = {{"gas", universal_gas_constant / gas_constant_, {}}};
    }

    const std::vector<SpeciesInfo>& species() const override { return species_; }

    void thermodynamics(int count, const double* pressure, const double* temperature, ConstRows /*composition*/,
                        const Thermo& out) const override {
        const Lanes gamma = gamma_, gamma_r = gamma_ * gas_constant_, heat_capacity = heat_capacity_;
        const Thermo to = out;
        for (int i = 0; i < count; i += lane_count) {
            const Lanes t = load(temperature + i), sound_squared = gamma_r * t;
            const Lanes slowness = moderate_reciprocal_root(sound_squared);
            store(to.density + i, gamma * load(pressure + i) * square(slowness));
            store(to.enthalpy + i, heat_capacity * t);
            store(to.sound_speed + i, sound_squared * slowness);
            store(to.gamma + i, gamma);
        }
    }

    void from_energy(int count, const double* density, const double* energy, ConstRows /*composition*/,
                     double* temperature, double* pressure) const override {
        const Lanes inverse_cv = (gamma_ - 1) / gas_constant_, gamma_less_one = gamma_ - 1;
        for (int i = 0; i < count; i += lane_count) {
            const Lanes e = load(energy + i), rho = load(density + i);
            store(temperature + i, inverse_cv * e);
            store(pressure + i, gamma_less_one * rho * e);
        }
    }

    void carried_enthalpies(int /*count*/, const double* /*temperature*/, Rows /*enthalpies*/) const override {}

    void transport(int count, const double* temperature, ConstRows /*composition*/,
                   const Transport& out) const override {
        const Lanes scale = sutherland_.scale, offset = sutherland_.offset, constant = constant_viscosity_;
        const Lanes heat_capacity = heat_capacity_, conductivity_ratio = heat_capacity_ / prandtl_;
        for (int i = 0; i < count; i += lane_count) {
            const Lanes t = load(temperature + i);
            const Lanes viscosity = constant + scale * t * t * reciprocal_root(t * square(t + offset));
            store(out.viscosity + i, viscosity);
            store(out.conductivity + i, conductivity_ratio * viscosity);
            store(out.heat_capacity + i, heat_capacity);
        }
    }

    /// Zero at 298.15 K and 1 atm.
    double entropy(double pressure, double temperature, const double* /*composition*/) const override {
        return heat_capacity_ * std::log(temperature / 298.15) - gas_constant_ * std::log(pressure / 101325);
    }

private:
    double gamma_, gas_constant_, prandtl_, heat_capacity_;
    /// The viscosity is the sum of these, one of which is zero.
    Sutherland sutherland_ = air_viscosity;
    double constant_viscosity_ = 0;
    std::vector<SpeciesInfo> species_;
};

}  // namespace

std::unique_ptr<Gas> make_perfect_gas(const Config& gas) {
    return std::make_unique<PerfectGas>(gas);
}

}  // namespace gusset
