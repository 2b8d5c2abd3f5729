#include "chemistry/mechanism.hpp"
#include "chemistry/perfect_gas.hpp"

#include <algorithm>
#include <filesystem>

namespace gusset {
namespace {

/// What `read_mechanism` takes for a name in a case file.
std::string mechanism_source(const Config& name, std::vector<std::string> other_names) {
    const std::vector<std::string> shipped = shipped_mechanisms();
    if (std::find(shipped.begin(), shipped.end(), name.text()) != shipped.end()) return name.text();
    std::error_code unreadable;
    if (std::filesystem::exists(name.path(), unreadable)) return name.path();
    if (name.text().find_first_of("./") != std::string::npos) {
        name.fail(fmt::format("there is no file {}. A path is taken from the case file's folder.", name.path()));
    }
    other_names.insert(other_names.end(), shipped.begin(), shipped.end());
    name.fail(unknown_name("gas", name.text(), other_names) + ", or a file in Cantera's YAML format.");
}

}  // namespace

std::unique_ptr<Gas> make_gas(const Config& gas) {
    if (!gas.is_map()) {
        if (gas.text("air") == "air") return make_perfect_gas(Config());
        return make_mixture(read_mechanism(mechanism_source(gas, {"air"})));
    }
    if (!gas["mechanism"]) {
        gas.allow({"gamma", "gas-constant", "prandtl", "viscosity", "mechanism"});
        return make_perfect_gas(gas);
    }
    gas.allow({"mechanism", "phase", "species", "reactions", "vibration", "prandtl", "schmidt", "lewis", "diffusion",
               "transport"});
    return make_mixture(read_mechanism(mechanism_source(gas["mechanism"], {}), gas), gas);
}

}  // namespace gusset
