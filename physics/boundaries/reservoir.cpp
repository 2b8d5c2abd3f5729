#include "physics/boundaries/reservoir.hpp"

#include "physics/boundaries/jet.hpp"

#include <numbers>

namespace gusset {

using Kind = ProfileColumn::Kind;

Expansion::Expansion(const Gas& gas, const GasState& total)
    : total_(total), at_rest_(properties(gas, total)), sonic_speed_(at_rest_.sound_speed) {
    for (int pass = 0; pass < 40; ++pass) {
        const double next =
            properties(gas, isentropic_change(gas, total, -0.5 * sonic_speed_ * sonic_speed_)).sound_speed;
        if (std::abs(next - std::exchange(sonic_speed_, next)) < 1e-14 * next) break;
    }
    // Newton's divided differences on Chebyshev points, the first of them at rest.
    for (int k = 0; k < points; ++k) {
        nodes_[k] = sonic_speed_ * sonic_speed_ * 0.5 * (1 - std::cos(std::numbers::pi * k / (points - 1)));
        const GasState state = isentropic_change(gas, total, -0.5 * nodes_[k]);
        pressure_[k] = state.pressure / total.pressure;
        temperature_[k] = state.temperature;
    }
    for (int order = 1; order < points; ++order) {
        for (int k = points - 1; k >= order; --k) {
            pressure_[k] = (pressure_[k] - pressure_[k - 1]) / (nodes_[k] - nodes_[k - order]);
            temperature_[k] = (temperature_[k] - temperature_[k - 1]) / (nodes_[k] - nodes_[k - order]);
        }
    }
}

bool Expansion::starts_from(const GasState& total) const {
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-13 * std::abs(a); };
    return same(total.temperature, total_.temperature) &&
           std::ranges::equal(total.composition, total_.composition, same);
}

Reservoir::Reservoir(const Config& entry, const BoundaryContext& context, bool metered)
    : Boundary(context.model),
      entry_(entry),
      state_(context.state(entry["state"])),
      direction_(entry["direction"] ? read_direction(entry["direction"], layout_.dimension) : Vec3{}) {
    const Config angle = entry["angle"], file = entry["profile"];
    if (angle && entry["direction"]) angle.fail("give angle or direction, not both.");
    const double degrees = angle || context.port_angle != 90 ? angle.number(context.port_angle) : 90;
    if (!(degrees >= 1 && degrees <= 179)) angle.fail("the angle to the face must be from 1 to 179 degrees.");
    if (degrees != 90) lean_ = 1 / std::tan(degrees * std::numbers::pi / 180);

    const auto total = [&](const char* key) { return file && !entry[key] ? 0 : entry[key].positive(); };
    const double pressure = metered ? 1e5 : total("total-pressure"), temperature = total("total-temperature");
    if (!file) {
        state_[Layout::pressure] = pressure;
        state_[Layout::temperature] = temperature;
        std::fill_n(state_.begin() + Layout::velocity, layout_.dimension, 0.0);
        return;
    }
    context.check_times(
        file, profile_.emplace(file, model_, state_, warnings, Profile::Reservoir{pressure, temperature, metered}));
    const auto check_overruled = [&](const char* key, bool by_profile) {
        if (entry[key] && by_profile)
            warnings.push_back(
                fmt::format("{}: {} is not used, since the profile gives it.", entry[key].place(), entry[key].key()));
    };
    const bool has_pressure = profile_->has(Kind::total_pressure) || profile_->has(Kind::primitive, Layout::pressure);
    check_overruled("total-pressure", has_pressure);
    check_overruled("total-temperature",
                    profile_->has(Kind::total_temperature) || profile_->has(Kind::primitive, Layout::temperature));
    const bool has_amount = entry["mass-flow"] || entry["mass-flux"] || entry["equivalence-ratio"];
    if (metered && has_mass_fluxes() && !profile_->has(Kind::mass_flux) && !has_pressure && !has_amount)
        file.fail("this profile has speeds but no pressure, so it gives only the flux's shape. Add a `mass-flow`.");
    if (!metered && has_mass_fluxes() && !has_pressure)
        warnings.push_back(
            fmt::format("{}: the profile's speeds are not held, since a total-inflow's speed follows from the "
                        "pressure inside. Give it pressures too, or use mass-inflow.",
                        file.place()));
}

bool Reservoir::has_velocity() const {
    for (int axis = 0; profile_ && axis < layout_.dimension; ++axis) {
        if (profile_->has(Kind::primitive, Layout::velocity + axis)) return true;
    }
    return false;
}

bool Reservoir::has_mass_fluxes() const {
    return has_velocity() ||
           (profile_ && (profile_->has(Kind::mass_flux) || profile_->has(Kind::speed) || profile_->has(Kind::mach)));
}

std::vector<double> Reservoir::composition() const {
    return gas_state_of((profile_ ? profile_->rows().front() : state_).data(), layout_).composition;
}

Vec3 Reservoir::direction(const Vec3& normal, const Vec3& velocity) const {
    if (direction_ != Vec3{}) return direction_;
    if (lean_ != 0) return unit(lean_ * unit(Vec3{1, 0, 0} - normal.x * normal) - normal);
    return has_velocity() && dot(velocity, normal) < -0.01 * norm(velocity) ? unit(velocity) : -normal;
}

void Reservoir::attach(const BoundarySite& site) {
    area_ = site.area;
    normals_ = site.normals;
    for (const Vec3& normal : normals_) {
        if (lean_ != 0 && direction_ == Vec3{} && std::abs(normal.x) > 0.999)
            entry_["angle"].fail("an angle leans toward +x, but these faces stand across x. Give a `direction`.");
        if (dot(direction(normal, {}), normal) < -1e-3) continue;
        entry_["direction"].fail(entry_.key() + ".direction does not lead into the grid on all of its faces.");
    }
    if (profile_) {
        profile_->check_covers(site.extent);
        profile_->place(site.centres);
    }
    find_supplies(0);
}

void Reservoir::set_time(double time) {
    if (profile_ && profile_->varies_in_time()) find_supplies(time);
}

void Reservoir::find_supplies(double time) {
    const Field table = profile_ ? profile_->at(time) : Field();
    std::shared_ptr<const Expansion> expansion = supplies_.empty() ? nullptr : supplies_.back().expansion;
    supplies_.clear();
    FlowState values = profile_ ? profile_->rows().front() : state_;
    for (const Vec3& normal : normals_) {
        for (int row = 0; row < table.rows(); ++row) values[row] = table[row][supplies_.size()];
        const Vec3 velocity = velocity_of(values.data(), layout_), along = direction(normal, velocity);
        GasState gas = gas_state_of(values.data(), layout_);
        double flux = std::ssize(values) > layout_.primitives() ? values.back() : 1;
        if (has_mass_fluxes() && !profile_->has(Kind::mass_flux))
            flux = -properties(*model_.gas, gas).density * norm(velocity) * dot(along, normal);
        if (norm(velocity) > 0) gas = isentropic_change(*model_.gas, gas, 0.5 * dot(velocity, velocity));
        if (!expansion || !expansion->starts_from(gas)) expansion = std::make_shared<Expansion>(*model_.gas, gas);
        supplies_.push_back({expansion,
                             gas.pressure,
                             flux,
                             most_relief(-dot(along, normal), expansion->gamma()),
                             along,
                             {values.begin() + layout_.first_carried(), values.begin() + layout_.primitives()}});
    }
}

void Reservoir::write(const Supply& supply, Rows outer, int face, double pressure, double speed) const {
    outer[Layout::pressure][face] = pressure;
    outer[Layout::temperature][face] = supply.expansion->temperature(speed);
    for (int axis = 0; axis < layout_.dimension; ++axis)
        outer[Layout::velocity + axis][face] = speed * supply.direction[axis];
    for (int c = 0; c < layout_.carried(); ++c) outer[layout_.first_carried() + c][face] = supply.carried[c];
}

}  // namespace gusset
