#include "physics/wall_heating.hpp"

namespace gusset {
namespace {

void read_conduction(const Config& layer, WallHeating& heating) {
    layer.allow({"thickness", "conductivity", "back-temperature", "coolant"});
    const Config coolant = layer["coolant"];
    if (bool(coolant) == bool(layer["back-temperature"]))
        layer.fail("conduction needs either a back-temperature or a `coolant: {temperature, film-coefficient}`.");
    coolant.allow({"temperature", "film-coefficient"});
    const bool bare = coolant && !layer["thickness"] && !layer["conductivity"];
    const double resistance = (bare ? 0 : layer["thickness"].positive() / layer["conductivity"].positive()) +
                              (coolant ? 1 / coolant["film-coefficient"].positive() : 0);
    heating.conductance = 1 / resistance;
    heating.back_temperature = (coolant ? coolant["temperature"] : layer["back-temperature"]).positive();
}

}  // namespace

WallHeating read_wall_heating(const Config& entry) {
    for (const char* key : {"heat-flux", "emissivity", "conduction"}) {
        if (entry["temperature"] && entry[key]) entry[key].fail(fmt::format("give temperature or {}, not both.", key));
    }
    if (entry["surroundings"] && !entry["emissivity"])
        entry["surroundings"].fail("only a wall with an emissivity sees its surroundings; add one, or remove this.");
    if (entry["temperature"]) return {WallHeating::Kind::temperature, entry["temperature"].positive()};
    WallHeating heating;
    if (entry["heat-flux"]) heating.value = entry["heat-flux"].number();
    if (entry["conduction"]) read_conduction(entry["conduction"], heating);
    if (!entry["emissivity"]) return heating;
    heating.emissivity = entry["emissivity"].number();
    heating.surroundings = entry["surroundings"].number(0);
    if (!(heating.emissivity >= 0 && heating.emissivity <= 1))
        entry["emissivity"].fail("an emissivity is from 0 to 1: no surface radiates more than a black body.");
    if (heating.surroundings < 0)
        entry["surroundings"].fail("the surroundings' temperature is in kelvin, and cannot be negative.");
    return heating;
}

}  // namespace gusset
