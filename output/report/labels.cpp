#include "output/report/html.hpp"

#include <cctype>

namespace gusset::report {
namespace {

/// Whole names, as in solution.cgns.
constexpr std::pair<std::string_view, std::string_view> field_labels[] = {
    {"Mach", "Mach number"},
    {"PressureStagnation", "total pressure [Pa]"},
    {"TemperatureStagnation", "total temperature [K]"},
    {"ViscosityEddy", "eddy viscosity [Pa s]"},
    {"HeatRelease", "heat release [W/m³]"},
    {"heat_release", "heat release [W/m]"},
    {"CovarianceVelocity_xx", "mean u′u′ [m²/s²]"},
    {"CovarianceVelocity_xy", "mean u′v′ [m²/s²]"},
    {"CovarianceVelocity_yy", "mean v′v′ [m²/s²]"},
    {"CovarianceVelocity_zz", "mean w′w′ [m²/s²]"},
    {"LesShare", "mode: RANS (0) to LES (1)"},
    {"ResolvedEnergyShare", "resolved share of the turbulent energy"},
    {"resolved_share", "resolved share of the turbulent energy"},
    {"resolved_share_in_les", "the same, outside any RANS layer"},
    {"start", "start [s]"},
    {"duration", "duration [s]"},
    {"eddy_viscosity", "eddy viscosity [Pa s]"},
    {"uniform_mach", "uniform Mach number"},
    {"specific_impulse", "specific impulse [s]"},
    {"exit_mach", "exit Mach number"},
    {"started", "inlet started (1) or not (0)"},
    {"side_force", "side force [N]"},
    {"mach", "Mach number"},
    {"y_plus", "first cell's y⁺"},
    {"volume", "volume [m³]"},
    {"cfl", "CFL number"},
    {"x", "x [m]"},
    {"y", "y [m]"},
    {"z", "z [m]"},
};

/// The first of these words that a name holds gives its unit.
constexpr std::pair<std::string_view, std::string_view> units[] = {
    {"ratio", ""},       {"recovery", ""},        {"efficiency", ""},    {"fraction", ""},     {"distortion", ""},
    {"capture", ""},     {"coefficient", ""},     {"heat flux", "W/m²"}, {"heat", "W"},        {"energy flow", "W"},
    {"moment", "N m"},   {"thrust", "N"},         {"force", "N"},        {"drag", "N"},        {"lift", "N"},
    {"flow", "kg/s"},    {"pressure", "Pa"},      {"shear", "Pa"},       {"temperature", "K"}, {"density", "kg/m³"},
    {"velocity", "m/s"}, {"speed", "m/s"},        {"enthalpy", "J/kg"},  {"area", "m²"},       {"distance", "m"},
    {"position", "m"},   {"entropy", "J/(kg K)"}, {"time", "s"},
};

/// "MeanVelocityX" and "mean_velocity_x" give "mean velocity x".
std::string words_of(std::string_view name) {
    const bool snake = name.find('_') != std::string_view::npos;
    std::string words;
    for (const unsigned char letter : name) {
        const bool capital = !snake && std::isupper(letter);
        if (capital && !words.empty()) words += ' ';
        words += letter == '_' ? ' ' : static_cast<char>(capital ? std::tolower(letter) : letter);
    }
    return words;
}

}  // namespace

std::string label_of(std::string_view name) {
    for (const auto& [known, label] : field_labels) {
        if (name == known) return std::string(label);
    }
    if (name.starts_with("Y_")) return "mass fraction of " + std::string(name.substr(2));
    if (name.starts_with("X_")) return "mole fraction of " + std::string(name.substr(2));
    // A species' name follows these, and keeps its capitals.
    for (const std::string_view stem : {"MassFraction", "TemperatureVibrational"}) {
        const size_t at = name.find(stem);
        if (at == std::string_view::npos) continue;
        const std::string species(name.substr(at + stem.size()));
        if (stem[0] == 'T') return "vibrational temperature of " + species + " [K]";
        return words_of(name.substr(0, at + stem.size())) + " of " + species;
    }
    std::string words = words_of(name);
    for (const auto& [word, unit] : units) {
        if ((' ' + words + ' ').find(' ' + std::string(word) + ' ') == std::string::npos) continue;
        return unit.empty() ? words : words + " [" + std::string(unit) + "]";
    }
    return words;
}

}  // namespace gusset::report
