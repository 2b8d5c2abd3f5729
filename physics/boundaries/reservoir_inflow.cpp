// Subsonic inflows from a reservoir: at a total pressure, or at a mass flow.
#include "core/communicator.hpp"
#include "physics/boundaries/fuel_meter.hpp"
#include "physics/boundaries/jet.hpp"
#include "physics/boundaries/reservoir.hpp"

namespace gusset {
namespace {

/// The outer state is the one on the reservoir's expansion that an entering sound wave joins to the inner state. That
/// holds from rest, chokes at the speed of sound, and lets gas run back against the reservoir's whole pressure.
/// Once gas is flowing in, that state is imposed: on an oblique face a flux scheme would draw more than a choked jet
/// has.
class TotalInflow : public Reservoir {
public:
    TotalInflow(const Config& entry, const BoundaryContext& context) : Reservoir(entry, context, false) {}

    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        thermodynamics(*model_.gas, layout_, faces.count, inner, thermo_);
        for (int face = 0; face < faces.count; ++face) {
            const Supply& supply = supply_at(faces.first + face);
            const Expansion& expansion = *supply.expansion;
            const Vec3 normal = faces.normal_at(face, layout_.dimension), along = supply.direction;
            const Vec3 velocity = BoundaryFaces::vector_at(inner.from(Layout::velocity), face, layout_.dimension);
            const double impedance = thermo_[ThermoRow::density][face] * thermo_[ThermoRow::sound_speed][face];
            // The wave's pressure is at_rest + slope * speed.
            const double at_rest = inner[Layout::pressure][face] + impedance * dot(velocity, normal);
            const double slope = -impedance * dot(along, normal);
            double speed = std::min((supply.pressure - at_rest) / slope, expansion.sonic_speed());
            delivery_.relief[face] = relief(supply.pressure * expansion.pressure_ratio(expansion.sonic_speed()),
                                            inner[Layout::pressure][face], supply.most_relief);
            if (speed <= 0) {
                delivery_.inner_share[face] = 1;
                write(supply, outer, face, supply.pressure, 0);
                for (int axis = 0; axis < layout_.dimension; ++axis)
                    outer[Layout::velocity + axis][face] = speed * along[axis];
                continue;
            }
            // Newton's method, with dp = -density u du along the expansion.
            for (int pass = 0; pass < 40; ++pass) {
                const double pressure = supply.pressure * expansion.pressure_ratio(speed),
                             density = pressure / (expansion.gas_constant() * expansion.temperature(speed));
                const double next = std::min(speed + (pressure - at_rest - slope * speed) / (slope + density * speed),
                                             expansion.sonic_speed());
                if (std::abs(next - std::exchange(speed, next)) <= 1e-13 * expansion.sonic_speed()) break;
            }
            write(supply, outer, face, supply.pressure * expansion.pressure_ratio(speed), speed);
            delivery_.inner_share[face] = 1 - smooth_step(speed / expansion.sonic_speed(), 0, 0.3);
        }
    }

    const Delivery* delivery() const override { return &delivery_; }

private:
    Field thermo_{ThermoRow::count, batch_size};
    Delivery delivery_{};
};

/// A mass flux, which is uniform unless a profile shapes it. The pressure comes from inside, unless that would need
/// more than the speed of sound.
class MassInflow : public Reservoir {
public:
    MassInflow(const Config& entry, const BoundaryContext& context)
        : Reservoir(entry, context, true), per_area_(entry["mass-flux"]) {
        const Config ratio = entry["equivalence-ratio"];
        if (per_area_ && entry["mass-flow"]) entry["mass-flux"].fail("give mass-flow or mass-flux, not both.");
        if (ratio && (per_area_ || entry["mass-flow"])) ratio.fail("give equivalence-ratio or a mass flow, not both.");
        if (entry["air"] && !ratio) entry["air"].fail("`air` goes with an equivalence-ratio; add that, or remove it.");
        if (ratio) {
            followed = meter_.emplace(entry, context, composition()).air_boundaries();
        } else if (per_area_ || entry["mass-flow"] || !has_mass_fluxes()) {
            amount_ = entry[per_area_ ? "mass-flux" : "mass-flow"].positive();
        }
    }

    void follow(std::span<const double> inflows) override { amount_ = meter_->fuel_flow(inflows); }
    Contact contact() const override { return Contact::imposed; }

    bool is_regulated() const override { return has_mass_fluxes(); }
    void regulate(std::span<const BoundaryFaces> batches) override {
        double flow = 0;
        for (const BoundaryFaces& faces : batches) {
            for (int face = 0; face < faces.count; ++face)
                flow += faces.area[face] * supply_at(faces.first + face).mass_flux;
        }
        mean_flux_ = Communicator().sum(flow) / area_;
    }

    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        const double scale =
            amount_ == 0 && !meter_ ? 1 : (per_area_ ? amount_ : amount_ / area_) / (mean_flux_ + 1e-300);
        for (int face = 0; face < faces.count; ++face) {
            const Supply& supply = supply_at(faces.first + face);
            const Expansion& expansion = *supply.expansion;
            // An inflow needs some flow to have a state.
            const double flux = std::max(scale * supply.mass_flux, 1e-20);
            // Density times speed is given, so pressure times speed is this times the temperature.
            const double factor =
                expansion.gas_constant() * flux / -dot(supply.direction, faces.normal_at(face, layout_.dimension));
            double speed = 0;
            for (int pass = 0; pass < 40; ++pass) {
                const double next = std::min(factor * expansion.temperature(speed) / inner[Layout::pressure][face],
                                             expansion.sonic_speed());
                if (std::abs(next - std::exchange(speed, next)) <= 1e-15 * next) break;
            }
            write(supply, outer, face, factor * expansion.temperature(speed) / speed, speed);
        }
    }

private:
    bool per_area_;
    double amount_ = 0;     ///< [kg/(m2 s)] or [kg/s]; 0 if the profile's own fluxes stand.
    double mean_flux_ = 1;  ///< Of the supplies.
    std::optional<FuelMeter> meter_;
};

}  // namespace

BoundaryType total_inflow() {
    return {"total-inflow",
            {"total-pressure", "total-temperature", "direction", "angle", "state", "profile"},
            make_boundary<TotalInflow>};
}

BoundaryType mass_inflow() {
    return {"mass-inflow",
            {"mass-flow", "mass-flux", "equivalence-ratio", "air", "total-temperature", "direction", "angle", "state",
             "profile"},
            make_boundary<MassInflow>};
}

}  // namespace gusset
