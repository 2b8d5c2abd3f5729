#include "physics/flow_model.hpp"

#include "chemistry/gas_state.hpp"
#include "physics/atmosphere.hpp"

#include <algorithm>
#include <numbers>

namespace gusset {
namespace {

GasState air_at(double altitude, const Config& state, const Gas& gas) {
    const auto [pressure, temperature] = standard_atmosphere(altitude);
    return {pressure, temperature, read_composition(gas, state, temperature)};
}

/// By `altitude`, or at the altitude that gives its Mach number or speed its `dynamic-pressure`.
GasState read_flight(const Config& state, const Gas& gas) {
    const Config altitude = state["altitude"], dynamic = state["dynamic-pressure"], velocity = state["velocity"];
    for (const char* key : {"pressure", "temperature", "density"}) {
        if (state[key])
            state[key].fail(
                "the standard atmosphere sets this in flight. Remove it, or the altitude and dynamic-pressure.");
    }
    if (altitude && dynamic) dynamic.fail("give altitude or dynamic-pressure, not both.");
    if (altitude) {
        if (altitude.number() < lowest_altitude || altitude.number() > highest_altitude)
            altitude.fail(
                fmt::format("the standard atmosphere runs from {} to {} metres.", lowest_altitude, highest_altitude));
        return air_at(altitude.number(), state, gas);
    }
    if (!velocity && !state["mach"]) dynamic.fail("a dynamic pressure needs a mach or a velocity.");
    const auto dynamic_at = [&](double height) {
        const GasProperties air = properties(gas, air_at(height, state, gas));
        const double speed = !velocity              ? state["mach"].number() * air.sound_speed
                             : velocity.is_scalar() ? velocity.number()
                                                    : norm(velocity.vector());
        return 0.5 * air.density * speed * speed;
    };
    double low = lowest_altitude, high = highest_altitude;
    if (dynamic.positive() > dynamic_at(low) || dynamic.positive() < dynamic_at(high)) {
        dynamic.fail(fmt::format("at this speed the standard atmosphere gives from {:.3g} to {:.3g} Pa.",
                                 dynamic_at(high), dynamic_at(low)));
    }
    while (high - low > 1e-8) (dynamic_at(0.5 * (low + high)) > dynamic.number() ? low : high) = 0.5 * (low + high);
    return air_at(low, state, gas);
}

GasState read_gas_state(const Config& state, const Gas& gas) {
    if (state["altitude"] || state["dynamic-pressure"]) return read_flight(state, gas);
    const Config pressure = state["pressure"], temperature = state["temperature"], density = state["density"];
    if (bool(pressure) + bool(temperature) + bool(density) != 2) {
        state.fail(state.key() + " needs exactly two of pressure, temperature and density; or an altitude.");
    }
    GasState result{pressure ? pressure.positive() : 1e5, temperature ? temperature.positive() : 300};
    result.composition = read_composition(gas, state, result.temperature);
    if (!density) return result;
    const double pressure_over_temperature = density.positive() * properties(gas, result).gas_constant;
    if (temperature) {
        result.pressure = pressure_over_temperature * result.temperature;
    } else {
        result.temperature = result.pressure / pressure_over_temperature;
        result.composition = read_composition(gas, state, result.temperature);
    }
    return result;
}

Vec3 in_plane(const Config& entry, const Vec3& vector, int dimension) {
    if (dimension == 2 && vector.z != 0) entry.fail(entry.key() + " has a z component, but the grid is 2-D.");
    return vector;
}

Vec3 read_heading(const Config& state, const Layout& layout) {
    const Config angle = state["angle-of-attack"];
    if (!angle) return read_direction(state["direction"], layout.dimension);
    if (state["direction"]) angle.fail("give angle-of-attack or direction, not both.");
    if (layout.axisymmetric && angle.number() != 0)
        angle.fail("a flow at an angle is not axisymmetric; it needs a 3-D grid.");
    const double radians = angle.number() * std::numbers::pi / 180;
    return {std::cos(radians), std::sin(radians), 0};
}

Vec3 read_velocity(const Config& state, double sound_speed, const Layout& layout) {
    if (const Config velocity = state["velocity"]) {
        if (state["mach"]) velocity.fail("give mach or velocity, not both.");
        if (velocity.is_scalar()) return velocity.number() * read_heading(state, layout);
        for (const char* key : {"direction", "angle-of-attack"}) {
            if (state[key]) state[key].fail("velocity already has a direction; remove one of the two.");
        }
        return in_plane(velocity, velocity.vector(), layout.dimension);
    }
    const double mach = state["mach"].number(0);
    if (mach < 0) state["mach"].fail("mach cannot be negative; reverse `direction` instead.");
    return mach * sound_speed * read_heading(state, layout);
}

}  // namespace

Vec3 read_direction(const Config& direction, int dimension) {
    const Vec3 vector = in_plane(direction, direction.vector({1, 0, 0}), dimension);
    if (norm(vector) == 0) direction.fail(direction.key() + " cannot be zero.");
    return unit(vector);
}

double mach_number(const FlowState& state, const FlowModel& model) {
    return norm(velocity_of(state.data(), model.layout)) /
           properties(*model.gas, gas_state_of(state.data(), model.layout)).sound_speed;
}

FlowState read_state(const Config& state, const FlowModel& model) {
    state.allow({"pressure", "temperature", "density", "mach", "direction", "velocity", "mass-fractions",
                 "mole-fractions", "vibrational-temperature", "turbulence-intensity", "viscosity-ratio",
                 "nu-tilde-ratio", "altitude", "dynamic-pressure", "angle-of-attack"});
    const Layout& layout = model.layout;
    const GasState gas_state = read_gas_state(state, *model.gas);
    const GasProperties gas = properties(*model.gas, gas_state);
    const Vec3 velocity = read_velocity(state, gas.sound_speed, layout);

    FlowState values(layout.primitives());
    values[Layout::pressure] = gas_state.pressure;
    values[Layout::temperature] = gas_state.temperature;
    for (int axis = 0; axis < layout.dimension; ++axis) values[Layout::velocity + axis] = velocity[axis];
    std::copy(gas_state.composition.begin(), gas_state.composition.end(), values.begin() + layout.first_carried());
    if (layout.turbulence) {
        InflowTurbulence inflow;
        inflow = {state["turbulence-intensity"].positive(inflow.intensity),
                  state["viscosity-ratio"].positive(inflow.viscosity_ratio),
                  state["nu-tilde-ratio"].positive(inflow.nu_tilde_ratio)};
        // Gas at rest still needs a scale for its turbulence.
        const double speed = norm(velocity) > 0 ? norm(velocity) : 0.1 * gas.sound_speed;
        model.turbulence->inflow_values(inflow, gas.density, gas.viscosity, speed, &values[layout.first_turbulence()]);
    }
    return values;
}

bool FlowModel::is_laminar_at(const Vec3& point) const {
    return std::ranges::any_of(laminar, [&](const Volume& region) { return region.contains(point); });
}

std::vector<std::string> FlowModel::equation_names() const {
    std::vector<std::string> names;
    for (const SpeciesInfo& species : gas->species()) names.push_back(layout.species > 1 ? species.name : "mass");
    for (int axis = 0; axis < layout.dimension; ++axis) names.push_back(std::string("momentum_") + "xyz"[axis]);
    names.emplace_back("energy");
    for (int molecule : gas->modes()) names.push_back("vibration_" + gas->species()[molecule].name);
    if (!turbulence) return names;
    for (const TurbulenceModel::Scalar& scalar : turbulence->scalars()) names.push_back(scalar.symbol);
    return names;
}

}  // namespace gusset
