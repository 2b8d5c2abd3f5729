// Subsonic inflows from a reservoir: at a total pressure, or at a mass flow.
#include "chemistry/gas_state.hpp"
#include "physics/boundaries/boundary.hpp"
#include "physics/boundaries/fuel_meter.hpp"
#include "physics/boundaries/jet.hpp"

#include <numbers>
#include <optional>

namespace gusset {
namespace {

/// The isentropic expansion of any gas from rest to the speed of sound, as polynomials in the square of the speed.
class Expansion {
public:
    Expansion(const Gas& gas, const GasState& total) {
        sonic_speed_ = properties(gas, total).sound_speed;
        for (int pass = 0; pass < 40; ++pass) {
            sonic_speed_ =
                properties(gas, isentropic_change(gas, total, -0.5 * sonic_speed_ * sonic_speed_)).sound_speed;
        }
        // Newton's divided differences on Chebyshev points, the first of them at rest.
        for (int k = 0; k < points; ++k) {
            nodes_[k] = sonic_speed_ * sonic_speed_ * 0.5 * (1 - std::cos(std::numbers::pi * k / (points - 1)));
            const GasState state = isentropic_change(gas, total, -0.5 * nodes_[k]);
            pressure_[k] = state.pressure;
            temperature_[k] = state.temperature;
        }
        for (int order = 1; order < points; ++order) {
            for (int k = points - 1; k >= order; --k) {
                pressure_[k] = (pressure_[k] - pressure_[k - 1]) / (nodes_[k] - nodes_[k - order]);
                temperature_[k] = (temperature_[k] - temperature_[k - 1]) / (nodes_[k] - nodes_[k - order]);
            }
        }
    }

    double sonic_speed() const { return sonic_speed_; }
    double pressure(double speed) const { return evaluate(pressure_, speed * speed); }
    double temperature(double speed) const { return evaluate(temperature_, speed * speed); }

private:
    static constexpr int points = 7;
    using Table = std::array<double, points>;
    double evaluate(const Table& differences, double at) const {
        double value = 0;
        for (int k = points - 1; k >= 0; --k) value = differences[k] + (at - nodes_[k]) * value;
        return value;
    }

    double sonic_speed_;
    Table nodes_{}, pressure_{}, temperature_{};
};

/// Composition and turbulence come from a state. Without a `direction`, the gas enters at `angle` to each face,
/// leaning toward +x.
class Reservoir : public Boundary {
public:
    Reservoir(const Config& entry, const BoundaryContext& context, double pressure, double temperature)
        : Boundary(context.model),
          entry_(entry),
          state_(context.state(entry["state"])),
          total_{pressure, temperature, gas_state_of(state_.data(), layout_).composition},
          direction_(entry["direction"] ? read_direction(entry["direction"], layout_.dimension) : Vec3{}),
          expansion_(*model_.gas, total_) {
        const Config angle = entry["angle"];
        if (angle && entry["direction"]) angle.fail("give angle or direction, not both.");
        const double degrees = angle || context.port_angle != 90 ? angle.number(context.port_angle) : 90;
        if (!(degrees >= 1 && degrees <= 179)) angle.fail("the angle to the face must be from 1 to 179 degrees.");
        if (degrees != 90) lean_ = 1 / std::tan(degrees * std::numbers::pi / 180);
    }

    void attach(const BoundarySite& site) override {
        area_ = site.area;
        for (const Vec3& normal : site.normals) {
            if (lean_ != 0 && direction_ == Vec3{} && std::abs(normal.x) > 0.999)
                entry_["angle"].fail("an angle leans toward +x, but these faces stand across x. Give a `direction`.");
            if (dot(direction(normal), normal) < -1e-3) continue;
            entry_["direction"].fail(entry_.key() + ".direction does not lead into the grid on all of its faces.");
        }
    }

protected:
    Vec3 direction(const Vec3& normal) const {
        if (direction_ != Vec3{}) return direction_;
        return lean_ == 0 ? -normal : unit(lean_ * unit(Vec3{1, 0, 0} - normal.x * normal) - normal);
    }
    void write(Rows outer, int face, double pressure, double speed, const Vec3& along) const {
        outer[Layout::pressure][face] = pressure;
        outer[Layout::temperature][face] = expansion_.temperature(speed);
        for (int axis = 0; axis < layout_.dimension; ++axis) outer[Layout::velocity + axis][face] = speed * along[axis];
        for (int row = layout_.first_carried(); row < layout_.primitives(); ++row) outer[row][face] = state_[row];
    }

    Config entry_;
    FlowState state_;
    GasState total_;
    Vec3 direction_;
    Expansion expansion_;
    double gas_constant_ = properties(*model_.gas, total_).gas_constant;
    double area_ = 0;
    double lean_ = 0;  ///< The cotangent of the angle.
};

/// The outer state is the one on the reservoir's expansion that an entering sound wave joins to the inner state. That
/// holds from rest, chokes at the speed of sound, and lets gas run back against the reservoir's whole pressure.
/// Once gas is flowing in, that state is imposed: on an oblique face a flux scheme would draw more than a choked jet
/// has.
class TotalInflow : public Reservoir {
public:
    TotalInflow(const Config& entry, const BoundaryContext& context)
        : Reservoir(entry, context, entry["total-pressure"].positive(), entry["total-temperature"].positive()) {}

    void attach(const BoundarySite& site) override {
        Reservoir::attach(site);
        const double gamma = properties(*model_.gas, total_).gamma;
        for (const Vec3& normal : site.normals)
            most_reliefs_.push_back(most_relief(-dot(direction(normal), normal), gamma));
    }

    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        thermodynamics(*model_.gas, layout_, faces.count, inner, thermo_);
        for (int face = 0; face < faces.count; ++face) {
            const Vec3 normal = faces.normal_at(face, layout_.dimension), along = direction(normal);
            const Vec3 velocity = BoundaryFaces::vector_at(inner.from(Layout::velocity), face, layout_.dimension);
            const double impedance = thermo_[ThermoRow::density][face] * thermo_[ThermoRow::sound_speed][face];
            // The wave's pressure is at_rest + slope * speed.
            const double at_rest = inner[Layout::pressure][face] + impedance * dot(velocity, normal);
            const double slope = -impedance * dot(along, normal);
            double speed = std::min((total_.pressure - at_rest) / slope, expansion_.sonic_speed());
            delivery_.relief[face] = relief(expansion_.pressure(expansion_.sonic_speed()),
                                            inner[Layout::pressure][face], most_reliefs_[faces.first + face]);
            if (speed <= 0) {
                delivery_.inner_share[face] = 1;
                write(outer, face, total_.pressure, 0, along);
                for (int axis = 0; axis < layout_.dimension; ++axis)
                    outer[Layout::velocity + axis][face] = speed * along[axis];
                continue;
            }
            // Newton's method, with dp = -density u du along the expansion.
            for (int pass = 0; pass < 40; ++pass) {
                const double pressure = expansion_.pressure(speed),
                             density = pressure / (gas_constant_ * expansion_.temperature(speed));
                const double next = std::min(speed + (pressure - at_rest - slope * speed) / (slope + density * speed),
                                             expansion_.sonic_speed());
                if (std::abs(next - std::exchange(speed, next)) <= 1e-13 * expansion_.sonic_speed()) break;
            }
            write(outer, face, expansion_.pressure(speed), speed, along);
            delivery_.inner_share[face] = 1 - smooth_step(speed / expansion_.sonic_speed(), 0, 0.3);
        }
    }

    const Delivery* delivery() const override { return &delivery_; }

private:
    Field thermo_{ThermoRow::count, batch_size};
    std::vector<double> most_reliefs_;  ///< Of each face, when it is choked.
    Delivery delivery_{};
};

/// A uniform mass flux. The pressure comes from inside, unless that would need more than the speed of sound.
class MassInflow : public Reservoir {
public:
    MassInflow(const Config& entry, const BoundaryContext& context)
        : Reservoir(entry, context, 1e5, entry["total-temperature"].positive()), per_area_(entry["mass-flux"]) {
        const Config ratio = entry["equivalence-ratio"];
        if (per_area_ && entry["mass-flow"]) entry["mass-flux"].fail("give mass-flow or mass-flux, not both.");
        if (ratio && (per_area_ || entry["mass-flow"])) ratio.fail("give equivalence-ratio or a mass flow, not both.");
        if (entry["air"] && !ratio) entry["air"].fail("`air` goes with an equivalence-ratio; add that, or remove it.");
        if (ratio) {
            followed = meter_.emplace(entry, context, total_.composition).air_boundaries();
        } else {
            amount_ = entry[per_area_ ? "mass-flux" : "mass-flow"].positive();
        }
    }

    void follow(std::span<const double> inflows) override { amount_ = meter_->fuel_flow(inflows); }
    Contact contact() const override { return Contact::imposed; }

    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        for (int face = 0; face < faces.count; ++face) {
            const Vec3 normal = faces.normal_at(face, layout_.dimension), along = direction(normal);
            // Density times speed is given, so pressure times speed is this times the temperature.
            const double factor = gas_constant_ * (per_area_ ? amount_ : amount_ / area_) / -dot(along, normal);
            double speed = 0;
            for (int pass = 0; pass < 40; ++pass) {
                const double next = std::min(factor * expansion_.temperature(speed) / inner[Layout::pressure][face],
                                             expansion_.sonic_speed());
                if (std::abs(next - std::exchange(speed, next)) <= 1e-15 * next) break;
            }
            write(outer, face, factor * expansion_.temperature(speed) / speed, speed, along);
        }
    }

private:
    bool per_area_;
    double amount_ = 0;  ///< [kg/(m2 s)] or [kg/s]
    std::optional<FuelMeter> meter_;
};

}  // namespace

BoundaryType total_inflow() {
    return {"total-inflow",
            {"total-pressure", "total-temperature", "direction", "angle", "state"},
            make_boundary<TotalInflow>};
}

BoundaryType mass_inflow() {
    return {"mass-inflow",
            {"mass-flow", "mass-flux", "equivalence-ratio", "air", "total-temperature", "direction", "angle", "state"},
            make_boundary<MassInflow>};
}

}  // namespace gusset
