#include "driver/case/unused.hpp"

#include "core/text.hpp"
#include "gridtools/make/duct_ports.hpp"

#include <numbers>
#include <set>

namespace gusset {
namespace {

/// Calls `visit(key, value)` for every entry of every map.
void for_each_entry(const Config& config, const std::function<void(const std::string&, const Config&)>& visit) {
    if (config.is_list()) {
        for (const Config& item : config.items()) for_each_entry(item, visit);
    }
    if (!config.is_map()) return;
    for (const auto& [key, value] : config.entries()) {
        visit(key, value);
        for_each_entry(value, visit);
    }
}

void check_states(const Case& setup, std::vector<std::string>& warnings) {
    std::set<std::string> named;
    for_each_entry(setup.config, [&](const std::string& key, const Config& value) {
        if (value.is_scalar() && (key == "state" || key == "initial" || key == "reference"))
            named.insert(lower_case(value.text()));
    });
    const int scalars = setup.model.layout.turbulence;
    for (const auto& [name, entry] : setup.config["states"].entries()) {
        if (setup.states.size() > 1 && !named.contains(lower_case(name))) {
            warnings.push_back(
                fmt::format("{}: the state \"{}\" is not used. An inflow takes the initial state unless it names "
                            "another in `state`.",
                            entry.place(), name));
        }
        for (const std::string key : {"turbulence-intensity", "viscosity-ratio", "nu-tilde-ratio"}) {
            if (entry[key] && scalars != (key == "nu-tilde-ratio" ? 1 : 2))
                warnings.push_back(fmt::format("{}: {} is not used by this case's {}.", entry[key].place(),
                                               entry[key].key(),
                                               scalars ? "turbulence model" : "flow, which carries no turbulence"));
        }
    }
}

/// A supersonic inflow has its state's direction, whatever the port's angle.
void check_port_angles(const Case& setup, std::vector<std::string>& warnings) {
    for (const auto& [port, angle] : port_angles(setup.config["grid"]["blocks"])) {
        for (const FaceSelector& selector : setup.selectors) {
            if (angle == 90 || selector.type != "supersonic-inflow" || !selector.names_in_full(port)) continue;
            const Vec3 along =
                unit(velocity_of(setup.context().state(selector.entry["state"]).data(), setup.model.layout));
            const double stated = std::acos(along.x) * 180 / std::numbers::pi;
            if (std::abs(stated - angle) < 10) continue;
            warnings.push_back(fmt::format(
                "{}: the port \"{}\" is drilled at {:g} degrees, but this inflow's state points {:.0f} degrees from x. "
                "Change the state's `direction`, or use a mass-inflow or a total-inflow, which follow the port.",
                selector.entry.place(), port, angle, stated));
        }
    }
}

}  // namespace

std::vector<std::string> unused_input(const Case& setup) {
    std::vector<std::string> warnings;
    check_states(setup, warnings);
    check_port_angles(setup, warnings);
    const Config performance = setup.config["output"]["performance"];
    if (setup.model.layout.dimension == 3) {
        const Vec3 stream = velocity_of(setup.initial.data(), setup.model.layout);
        if (performance && !performance["up"] && stream.z != 0 && stream.y == 0) {
            warnings.push_back(performance.place() +
                               ": the stream is pitched toward z, but lift is taken toward +y. If z is up, set "
                               "`performance.up: [0, 0, 1]`.");
        }
        return warnings;
    }
    for_each_entry(setup.config, [&](const std::string& key, const Config& value) {
        const bool bounds_z = key == "where" && value.is_map() && value["z"];
        const bool has_z = (key == "centre" || key == "moment-centre") && value.is_list() &&
                           value.items().size() == 3 && value.vector().z != 0;
        if (bounds_z || has_z)
            warnings.push_back(
                fmt::format("{}: {} has a z, but the grid is 2-D, with z = 0 everywhere. Give it in x and y.",
                            value.place(), value.key()));
    });
    return warnings;
}

}  // namespace gusset
