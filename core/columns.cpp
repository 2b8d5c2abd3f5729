#include "core/columns.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <algorithm>

namespace gusset {
namespace {

struct Unit {
    std::string_view names, si;
    double scale, zero = 0;
};

// The factors are those of NIST Special Publication 811.
constexpr Unit units[] = {{"m meter metre", "m", 1},
                          {"cm", "m", 0.01},
                          {"mm", "m", 0.001},
                          {"um", "m", 1e-6},
                          {"in inch", "m", 0.0254},
                          {"ft", "m", 0.3048},
                          {"pa pascal nm2", "Pa", 1},
                          {"kpa", "Pa", 1e3},
                          {"mpa", "Pa", 1e6},
                          {"bar", "Pa", 1e5},
                          {"mbar hpa", "Pa", 100},
                          {"atm", "Pa", 101325},
                          {"psi psia", "Pa", 6894.757293168},
                          {"psf lbfft2", "Pa", 47.88025898},
                          {"k kelvin", "K", 1},
                          {"c degc", "K", 1, 273.15},
                          {"r degr", "K", 1 / 1.8},
                          {"f degf", "K", 1 / 1.8, 459.67 / 1.8},
                          {"ms ms1", "m/s", 1},
                          {"kms", "m/s", 1e3},
                          {"cms", "m/s", 0.01},
                          {"mms", "m/s", 1e-3},
                          {"fts fts1", "m/s", 0.3048},
                          {"kgm3", "kg/m3", 1},
                          {"gcm3", "kg/m3", 1e3},
                          {"slugft3", "kg/m3", 515.3788184},
                          {"wm2", "W/m2", 1},
                          {"kwm2", "W/m2", 1e3},
                          {"mwm2", "W/m2", 1e6},
                          {"wcm2", "W/m2", 1e4},
                          {"btuft2s", "W/m2", 11356.53},
                          {"kgs", "kg/s", 1},
                          {"kgm2s kgsm2", "kg/(m2 s)", 1},
                          {"s sec", "s", 1},
                          {"ms", "s", 1e-3},
                          {"us", "s", 1e-6},
                          {"n", "N", 1},
                          {"1 molmol kgkg m2s2 jkg 1s s1 m2s m2s1", "", 1}};

/// The exact name goes first, since CO and Co, or CH2 and CH2*, have the same plain letters.
int find_column(const std::vector<KnownColumn>& all, const std::string& header) {
    auto found = std::ranges::find(all, header, &KnownColumn::name);
    const std::string letters = plain(header);
    if (found == all.end())
        found = std::ranges::find_if(all, [&](const KnownColumn& each) { return plain(each.name) == letters; });
    if (found == all.end())
        found = std::ranges::find_if(all, [&](const KnownColumn& each) { return lists(each.aliases, letters); });
    return found == all.end() ? -1 : static_cast<int>(found - all.begin());
}

}  // namespace

std::string plain(std::string_view text) {
    std::string letters = lower_case(text);
    std::erase_if(letters, [](unsigned char letter) { return !std::isalnum(letter); });
    return letters;
}

bool lists(std::string_view names, const std::string& name) {
    return !name.empty() && std::ranges::count(split(names, ' '), name) > 0;
}

KnownColumn flow_column(const std::string& name) {
    static const std::vector<KnownColumn> all = {
        {"pressure", "p staticpressure absolutepressure", "Pa"},
        {"temperature", "t statictemperature", "K"},
        {"density", "rho", "kg/m3"},
        {"speed", "velocitymagnitude", "m/s"},
        {"mach", "m ma machnumber", ""},
        {"total_pressure", "p0 pt pressurestagnation stagnationpressure", "Pa"},
        {"total_temperature", "t0 tt temperaturestagnation stagnationtemperature", "K"},
        {"distance", "arclength", "m"},
        {"r", "radius radialcoordinate", "m"},
        {"time", "", "s"},
        {"mass_flux", "rhou", "kg/(m2 s)"},
        {"heat_flux", "q qw wallheatflux", "W/m2"},
        {"shear_x", "wallshearx xwallshear", "Pa"},
        {"mass_flow", "", "kg/s"},
        {"stream_thrust", "", "N"}};
    if (const auto found = std::ranges::find(all, name, &KnownColumn::name); found != all.end()) return *found;
    for (int axis = 0; axis < 3; ++axis) {
        const char letter = "xyz"[axis];
        if (name == std::string(1, letter))
            return {name, fmt::format("points{1} points{0} {0}coordinate coordinate{0}", letter, axis), "m"};
        if (name == fmt::format("velocity_{}", letter))
            return {name,
                    fmt::format("{2} velocity{2} velocity{1} {0}velocity u{0} v{0} u{1}", letter, axis, "uvw"[axis]),
                    "m/s"};
    }
    if (name.starts_with("Y_"))
        return {name, fmt::format("{0} massfraction{0} massfractionof{0} {0}massfraction", plain(name.substr(2)))};
    if (name.starts_with("X_"))
        return {name, fmt::format("molefraction{0} molefractionof{0} {0}molefraction", plain(name.substr(2)))};
    return {name};
}

ColumnMatch match_column(const CsvFile& table, size_t column, const std::vector<KnownColumn>& known) {
    const std::string& header = table.columns[column];
    const size_t bracket = header.find_last_of("[(");
    const bool ends_in_unit =
        bracket != std::string::npos && std::ranges::count(known, header, &KnownColumn::name) == 0;
    const std::string unit =
        ends_in_unit ? header.substr(bracket + 1, header.size() - bracket - 2) : table.units[column];
    const int index = find_column(known, ends_in_unit ? header.substr(0, bracket) : header);
    if (index < 0 || (plain(unit).empty() && unit != "%")) return {index};
    const bool micro = unit.starts_with("µ") || unit.starts_with("μ");  // which `plain` would drop
    for (const Unit& each : units) {
        if (each.si == known[index].si && lists(each.names, micro ? "u" + plain(unit) : plain(unit)))
            return {index, each.scale, each.zero};
    }
    refuse(R"({}:{}: "{}" is not a known unit of {}. Give that column in SI.)", table.path, table.header_line, unit,
           known[index].name);
}

void refuse_repeated_column(const CsvFile& table, size_t column) {
    refuse(R"({}:{}: the column "{}" is given twice; remove one.)", table.path, table.header_line,
           table.columns[column]);
}

}  // namespace gusset
