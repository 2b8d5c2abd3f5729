#include "physics/boundaries/profile_columns.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <algorithm>

namespace gusset {
namespace {

using Kind = ProfileColumn::Kind;

struct Quantity {
    std::string name;     ///< Gusset's own.
    std::string aliases;  ///< Other programs', as `plain` gives them, between spaces.
    std::string_view si;  ///< Its unit; empty if it has none, or takes none but that.
    Kind kind;
    int index = 0;
};

struct Unit {
    std::string_view names, si;
    double scale, zero = 0;
};

// The factors are those of NIST Special Publication 811.
constexpr Unit units[] = {{"m meter metre", "m", 1},
                          {"cm", "m", 0.01},
                          {"mm", "m", 0.001},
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
                          {"1 kgkg m2s2 jkg 1s s1 m2s m2s1", "", 1}};

/// Lower-case letters and digits alone.
std::string plain(std::string_view text) {
    std::string letters = lower_case(text);
    std::erase_if(letters, [](unsigned char letter) { return !std::isalnum(letter); });
    return letters;
}

bool lists(std::string_view names, const std::string& name) {
    return !name.empty() && std::ranges::count(split(names, ' '), name) > 0;
}

std::vector<Quantity> quantities(const FlowModel& model) {
    const Layout& layout = model.layout;
    std::vector<Quantity> all = {
        {"pressure", "p staticpressure absolutepressure", "Pa", Kind::primitive, Layout::pressure},
        {"temperature", "t statictemperature", "K", Kind::primitive, Layout::temperature},
        {"density", "rho", "kg/m3", Kind::density},
        {"speed", "velocitymagnitude", "m/s", Kind::speed},
        {"mach", "m ma machnumber", "", Kind::mach},
        {"total_pressure", "p0 pt pressurestagnation stagnationpressure", "Pa", Kind::total_pressure},
        {"total_temperature", "t0 tt temperaturestagnation stagnationtemperature", "K", Kind::total_temperature}};
    for (int axis = 0; axis < 3; ++axis) {
        const char letter = "xyz"[axis];
        all.push_back({{letter},
                       fmt::format("points{1} points{0} {0}coordinate coordinate{0}", letter, axis),
                       "m",
                       Kind::position,
                       axis});
        if (axis == layout.dimension) break;
        const std::string round = !layout.axisymmetric ? "" : axis ? " radialvelocity" : " axialvelocity";
        all.push_back(
            {fmt::format("velocity_{}", letter),
             fmt::format("{2} velocity{2} velocity{1} {0}velocity u{0} v{0} u{1}{3}", letter, axis, "uvw"[axis], round),
             "m/s", Kind::primitive, Layout::velocity + axis});
    }
    const std::vector<std::string> equations = model.equation_names();
    for (int c = 0; c < layout.carried(); ++c) {
        const std::string& name = equations[layout.equation_of(c)];
        const int row = layout.first_carried() + c, scalar = row - layout.first_turbulence();
        std::string aliases;
        if (c < layout.fractions())
            aliases = fmt::format("{0} massfraction{0} massfractionof{0} {0}massfraction", plain(name));
        if (scalar >= 0) aliases = plain(model.turbulence->scalars()[scalar].name);
        if (scalar >= 0 && name == "k") aliases += " tke turbkineticenergy turbulentkineticenergy";
        if (scalar >= 0 && name == "omega") aliases += " specificdissrate specificdissipationrate";
        all.push_back({(c < layout.fractions() ? "Y_" : "") + name, aliases, "", Kind::primitive, row});
    }
    return all;
}

/// The exact name goes first, since CO and Co, or CH2 and CH2*, have the same plain letters.
const Quantity* find_quantity(const std::vector<Quantity>& all, const std::string& header) {
    auto found = std::ranges::find(all, header, &Quantity::name);
    const std::string letters = plain(header);
    if (found == all.end())
        found = std::ranges::find_if(all, [&](const Quantity& each) { return plain(each.name) == letters; });
    if (found == all.end())
        found = std::ranges::find_if(all, [&](const Quantity& each) { return lists(each.aliases, letters); });
    return found == all.end() ? nullptr : &*found;
}

void set_unit(const CsvFile& table, const std::string& unit, const Quantity& quantity, ProfileColumn& column) {
    if (plain(unit).empty() && unit != "%") return;
    for (const Unit& known : units) {
        if (known.si != quantity.si || !lists(known.names, plain(unit))) continue;
        std::tie(column.scale, column.zero) = std::pair(known.scale, known.zero);
        return;
    }
    refuse(R"({}:{}: "{}" is not a known unit of {}. Give that column in SI.)", table.path, table.header_line, unit,
           quantity.name);
}

/// Columns that say nothing of the flow: a row's number or its distance along a line, and a z velocity of zero.
bool is_bookkeeping(const CsvFile& table, size_t column) {
    const std::string name = plain(table.columns[column]);
    if (lists("distance area arclength nodenumber cellnumber pointid vtkvalidpointmask", name)) return true;
    return lists("w velocityz velocity2 zvelocity", name) &&
           std::ranges::all_of(table.rows, [&](const auto& row) { return row[column] == 0; });
}

}  // namespace

std::vector<ProfileColumn> read_profile_columns(const CsvFile& table, const FlowModel& model,
                                                std::vector<std::string>& warnings) {
    const std::vector<Quantity> all = quantities(model);
    std::vector<const Quantity*> taken;
    std::vector<ProfileColumn> columns;
    std::vector<std::string> unused = table.remarks;
    for (size_t number = 0; number < table.columns.size(); ++number) {
        ProfileColumn& column = columns.emplace_back(ProfileColumn{table.columns[number]});
        std::string unit = table.units[number];
        const size_t bracket = column.name.find_last_of("[(");
        const bool ends_in_unit =
            bracket != std::string::npos && std::ranges::count(all, column.name, &Quantity::name) == 0;
        if (ends_in_unit) unit = column.name.substr(bracket + 1, column.name.size() - bracket - 2);
        const Quantity* quantity = find_quantity(all, ends_in_unit ? column.name.substr(0, bracket) : column.name);
        if (!quantity) {
            // A run's own line has the eddy viscosity beside the scalars that it follows from.
            const bool follows = column.name == "eddy_viscosity" && model.layout.turbulence &&
                                 std::ranges::count(table.columns, all.back().name);
            if (!follows && !is_bookkeeping(table, number)) unused.push_back(column.name);
            continue;
        }
        if (std::ranges::count(taken, quantity)) {
            refuse(R"({}:{}: the column "{}" is given twice; remove one.)", table.path, table.header_line, column.name);
        }
        taken.push_back(quantity);
        std::tie(column.kind, column.index) = std::pair(quantity->kind, quantity->index);
        set_unit(table, unit, *quantity, column);
    }
    std::vector<std::string> absent;
    for (const Quantity& quantity : all) {
        if (!std::ranges::count(taken, &quantity)) absent.push_back(quantity.name);
    }
    for (std::string& name : unused) {
        // A slip of the hand would leave out the very quantity that was meant.
        const std::string message = unknown_name("column", name, absent);
        if (name.size() > 6 && !name.starts_with("Y_") && !name.starts_with("velocity_") &&
            message.find("did you mean") != std::string::npos)
            refuse("{}:{}: {}", table.path, table.header_line, message);
        name = '"' + name + '"';
    }
    if (!unused.empty()) {
        warnings.push_back(fmt::format("{}:{}: these columns are not used: {}. This case could also take: {}.",
                                       table.path, table.header_line, join(unused, ", "), join(absent, ", ")));
    }
    return columns;
}

}  // namespace gusset
