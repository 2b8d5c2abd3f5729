#include "chemistry/cantera/readers.hpp"
#include "core/text.hpp"

#include <algorithm>
#include <cctype>

namespace gusset {
namespace {

constexpr Dimensions molar_energy{.quantity = -1, .energy = 1};
constexpr Dimensions molar_entropy{.temperature = -1, .quantity = -1, .energy = 1};

struct Ranges {
    std::vector<double> bounds;
    std::vector<NasaTerms> terms;
};

Ranges read_nasa(const Config& thermo, const Units& units, size_t length) {
    Ranges ranges;
    for (const Config& bound : thermo["temperature-ranges"].items()) {
        const double temperature = units.convert(bound, Dimensions::of_temperature());
        if (temperature <= 0 || (!ranges.bounds.empty() && temperature < ranges.bounds.back())) {
            bound.fail("temperature-ranges must be positive and rise.");
        }
        ranges.bounds.push_back(temperature);
    }
    for (const Config& row : thermo["data"].items()) {
        const std::vector<double> values = row.numbers();
        if (values.size() != length)
            row.fail(fmt::format("each range needs {} coefficients, not {}.", length, values.size()));
        std::copy_backward(values.begin(), values.end(), ranges.terms.emplace_back().end());
    }
    if (ranges.terms.empty() || ranges.bounds.size() != ranges.terms.size() + 1) {
        thermo.fail("temperature-ranges must hold one value more than data has rows.");
    }
    // Cantera gives a joint to the lower range of a seven-term fit, and to the upper range of a nine-term one.
    for (size_t k = 1; length == 9 && k + 1 < ranges.bounds.size(); ++k) {
        ranges.bounds[k] = std::max(std::nextafter(ranges.bounds[k], 0.0), ranges.bounds[k - 1]);
    }
    return ranges;
}

Ranges read_constant_cp(const Config& thermo, const Units& units) {
    const auto read = [&](const char* key, const Dimensions& dimensions, double fallback) {
        return thermo[key] ? units.convert(thermo[key], dimensions) : fallback;
    };
    const double t0 = read("T0", Dimensions::of_temperature(), standard_temperature);
    if (t0 <= 0) thermo["T0"].fail("T0 must be greater than zero.");
    NasaTerms terms{};
    terms[2] = units.convert(thermo["cp0"], molar_entropy) / universal_gas_constant;
    terms[7] = read("h0", molar_energy, 0) / universal_gas_constant - terms[2] * t0;
    terms[8] = read("s0", molar_entropy, 0) / universal_gas_constant - terms[2] * std::log(t0);
    return {{1, 1e6}, {terms}};
}

ThermoFit read_thermo(const Entry& entry, const std::string& name) {
    const Config thermo = entry.config["thermo"];
    if (!thermo) entry.config.fail(fmt::format("species {} has no thermo entry.", name));
    const std::string model = thermo["model"].text();
    if (model != "NASA7" && model != "NASA9" && model != "constant-cp") {
        thermo["model"].fail(fmt::format(
            "the thermo model \"{}\" of {} is not supported; use NASA7, NASA9 or constant-cp.", model, name));
    }
    const Units units = entry.units.within(thermo);
    Ranges ranges =
        model == "constant-cp" ? read_constant_cp(thermo, units) : read_nasa(thermo, units, model == "NASA7" ? 7 : 9);
    if (const Config reference = thermo["reference-pressure"]) {
        const double pressure = units.convert(reference, Dimensions::of_pressure());
        if (pressure <= 0) reference.fail("reference-pressure must be greater than zero.");
        for (NasaTerms& terms : ranges.terms) terms[8] += std::log(pressure / standard_pressure);
    }
    if (!(nasa_point(ranges.bounds[0]).heat_capacity(ranges.terms[0]) > 1)) {
        thermo.fail(fmt::format(
            "the heat capacity of {} at {} K is not above the gas constant; check its coefficients and units.", name,
            ranges.bounds[0]));
    }
    return {ranges.bounds, ranges.terms};
}

/// Cantera's units for these are fixed: K, angstrom and debye.
SpeciesTransport::LennardJones read_lennard_jones(const Config& data) {
    data["model"].choice("transport model", {"gas"}, "gas");
    const std::string shape = data["geometry"].choice("geometry", {"atom", "linear", "nonlinear"});
    constexpr double angstrom = 1e-10, debye = 3.33564095e-30;
    return {data["well-depth"].positive(),
            angstrom * data["diameter"].positive(),
            debye * data["dipole"].number(0),
            data["rotational-relaxation"].number(0),
            shape == "atom"     ? 0
            : shape == "linear" ? 1
                                : 1.5,
            angstrom * angstrom * angstrom * data["polarizability"].number(0)};
}

/// [K]. Those of air's molecules are from Capitelli et al. (2005), as given in the Gas Dynamics Toolkit's database.
double characteristic_temperature(const Config& entry, const std::map<std::string, double>& atoms) {
    if (const Config given = entry["characteristic-vibrational-temperature"]) {
        double count = 0;
        for (const auto& [element, number] : atoms) count += element == "E" ? 0 : number;
        if (count != 2) given.fail("only a diatomic molecule can have a vibrational energy of its own.");
        return given.positive();
    }
    static const std::map<std::map<std::string, double>, double> air = {
        {{{"N", 2}}, 3393.44}, {{{"O", 2}}, 2273.53}, {{{"N", 1}, {"O", 1}}, 2739.70}};
    return air.contains(atoms) ? air.at(atoms) : 0;
}

}  // namespace

Elements standard_elements() {
    // IUPAC's standard atomic weights [g/mol], as given in Cantera 3.2. E is the electron.
    Elements elements = {{"H", 1.008},         {"D", 2.0141017781},
                         {"Tr", 3.016049282},  {"He", 4.002602},
                         {"Li", 6.94},         {"Be", 9.0121831},
                         {"B", 10.81},         {"C", 12.011},
                         {"N", 14.007},        {"O", 15.999},
                         {"F", 18.998403163},  {"Ne", 20.1797},
                         {"Na", 22.98976928},  {"Mg", 24.305},
                         {"Al", 26.9815384},   {"Si", 28.085},
                         {"P", 30.973761998},  {"S", 32.06},
                         {"Cl", 35.45},        {"Ar", 39.95},
                         {"K", 39.0983},       {"Ca", 40.078},
                         {"Ti", 47.867},       {"Cr", 51.9961},
                         {"Fe", 55.845},       {"Ni", 58.6934},
                         {"Cu", 63.546},       {"Zn", 65.38},
                         {"Br", 79.904},       {"Kr", 83.798},
                         {"I", 126.90447},     {"Xe", 131.293},
                         {"Cs", 132.90545196}, {"Ba", 137.327},
                         {"W", 183.84},        {"Hg", 200.592},
                         {"Pb", 207.2},        {"E", 5.485799088728283e-4}};
    for (auto& element : elements) element.second *= 1e-3;
    return elements;
}

std::string element_symbol(const std::string& written) {
    std::string symbol = lower_case(written);
    if (!symbol.empty()) symbol[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(symbol[0])));
    return symbol;
}

Species read_species(const Entry& entry, const Elements& elements) {
    const Config& config = entry.config;
    Species species;
    species.name = config["name"].text();
    for (const auto& [written, number] : config["composition"].entries()) {
        const std::string symbol = element_symbol(written);
        if (!elements.contains(symbol)) {
            number.fail(
                fmt::format("the element {0} of {1} is not known; add to the file "
                            "`elements: [{{symbol: {0}, atomic-weight: ...}}]`.",
                            written, species.name));
        }
        if (number.number() != 0) species.atoms[symbol] += number.number();
        species.molar_mass += number.number() * elements.at(symbol);
    }
    if (!(species.molar_mass > 0))
        config.fail(fmt::format("species {} needs a composition with some mass.", species.name));
    species.thermo = read_thermo(entry, species.name);
    if (config["transport"]) species.transport.lennard_jones = read_lennard_jones(config["transport"]);
    species.transport.read_laws(config);
    species.characteristic_temperature = characteristic_temperature(config, species.atoms);
    return species;
}

}  // namespace gusset
