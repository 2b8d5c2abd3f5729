#include "chemistry/mechanism.hpp"
#include "tests/chemistry/gas_samples.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

namespace gusset {
namespace {

const std::string phase = R"(phases:
- name: gas
  thermo: ideal-gas
  species: [{nasa-species.yaml/species: [H2, H, O2, O, OH]}]
  kinetics: gas
reactions:
)";

std::string refusal_of_file(const std::string& text) {
    const Scratch scratch;
    return refusal([&] { read_mechanism(scratch.write("m.yaml", text)); });
}

TEST(MechanismFile, RefusesFaultyReactionsByNameAndLine) {
    const std::string rate = "rate-constant: [1, 0, 0]";
    const std::pair<std::string, std::string> faults[] = {
        {"equation: OH + H2 <=> OH + O, " + rate, "is unbalanced: 3 H on the left and 1 on the right"},
        {"equation: H + HO <=> H2 + O, " + rate, "unknown species \"HO\""},
        {"equation: H+H=H2, " + rate, "cannot read"},
        {"equation: 2 H + M <=> H2, " + rate, "same on both sides"},
        {"equation: 2 H <=> H2, type: Blowers-Masel", "\"Blowers-Masel\" are not supported"},
        {"equation: 2 H <=> H2, type: Chebyshev, temperature-range: [900, 300]", "must be [low, high]"},
        {"equation: 2 H <=> H2, type: falloff", "has (+M) on both sides"},
        {"equation: 2 H <=> H2", "rate-constant is missing"},
        {"equation: 2 H <=> H2, rate-constant: [1 cm^6/mol^2/s, 0, 0]", "must convert to m^3*s^-1*mol^-1"},
        {"equation: 2 H <=> H2, rate-constant: [1, 0, 5 kcals/mol]", "unknown unit \"kcals\""},
        {"equation: 2 H <=> H2, rate-constant: [-1, 0, 0]", "negative-A"},
        {"equation: 2 H <=> H2, orders: {H: 1}, " + rate, "irreversible"},
        {"equation: 2 H => H2, orders: {O: 1}, " + rate, "nonreactant-orders"},
        {"equation: 2 H + M <=> H2 + M, efficiencies: {AR: 1}, " + rate, "unknown species \"AR\""},
        {"equation: 2 H + M <=> H2 + M, efficiences: {H: 2}, " + rate, "did you mean \"efficiencies\""},
    };
    for (const auto& [reaction, expected] : faults) {
        const std::string message = refusal_of_file(phase + "- {" + reaction + "}\n");
        EXPECT_CONTAINS(message, "m.yaml:7: ");
        EXPECT_CONTAINS(message, expected);
    }
    const std::string twice = "- {equation: 2 H <=> H2, " + rate + "}\n- {equation: H2 => H + H, " + rate + "}\n";
    EXPECT_CONTAINS(refusal_of_file(phase + twice), "m.yaml:8: this repeats the reaction at");
}

TEST(MechanismFile, NeverDropsReactionsInSilence) {
    const std::string kinetics = "  kinetics: gas\n";
    std::string text = phase + "- {equation: 2 H <=> H2, rate-constant: [1, 0, 0]}\n";
    const size_t place = text.find(kinetics);
    EXPECT_CONTAINS(refusal_of_file(text.erase(place, kinetics.size())), "has no `kinetics: gas`");
    const Scratch scratch;
    EXPECT_TRUE(read_mechanism(scratch.write("m.yaml", text.insert(place, "  kinetics: none\n"))).reactions.empty());
}

TEST(MechanismFile, RefusesWhatIsNotAnIdealGasMechanism) {
    EXPECT_CONTAINS(refusal_of_file("! comment\nELEMENTS H O END\nSPECIES H2 END\n"), "ck2yaml");
    EXPECT_CONTAINS(refusal_of_file("phases: [{name: a, thermo: Redlich-Kwong}]"),
                    "\"Redlich-Kwong\" is not supported");
    EXPECT_CONTAINS(refusal_of_file("grid: a"), "not a mechanism");
    EXPECT_CONTAINS(refusal_of_file("phases: [{name: a, thermo: ideal-gas, species: [{gone.yaml/species: all}]}]"),
                    "cannot find gone.yaml");
    const std::string one = "phases: [{name: a, thermo: ideal-gas}]\nspecies:\n- {name: X, composition: ";
    EXPECT_CONTAINS(refusal_of_file(one + "{Qq: 1}}"), "m.yaml:3: the element Qq of X is not known");
    EXPECT_CONTAINS(refusal_of_file(one + "{H: 1}, thermo: {model: Shomate}}"), "\"Shomate\" of X is not supported");
    EXPECT_CONTAINS(refusal_of_file(one + "{H: 1}, thermo: {model: NASA7, temperature-ranges: [1, 2], data: [[1]]}}"),
                    "7 coefficients");
}

TEST(MechanismFile, TakesSpeciesFromANeighbourAndItsOwnElements) {
    const Scratch scratch;
    scratch.write("other.yaml",
                  "units: {energy: kJ}\nlist:\n- {name: NO, composition: {Q: 2}, thermo: {model: constant-cp, cp0: 30, "
                  "h0: 2 kJ/mol}}\n");
    const std::string path =
        scratch.write("m.yaml",
                      "\xEF\xBB\xBF"
                      "elements: [{symbol: Q, atomic-weight: 10}]\r\n"
                      "phases: [{name: a, thermo: ideal-gas, species: [{other.yaml/list: [NO]}]}]\r\n");
    const auto gas = gas_of(path);
    const GasProperties found = properties(*gas, {1e5, 398.15});
    EXPECT_NEAR(found.heat_capacity, 1500, 1e-9);
    EXPECT_NEAR(found.enthalpy, 1e5 + 1500 * 100, 1e-6);
    EXPECT_EQ(species_without_transport(*gas), std::vector<std::string>{"NO"});
}

TEST(GasEntry, RefusesBadChoices) {
    const std::pair<std::string, std::string> faults[] = {
        {"h2-air7", "did you mean \"h2-air-7\""},
        {"{mechanism: gone.yaml}", "there is no file gone.yaml"},
        {"{gamma: 1}", "greater than 1"},
        {"{mechanism: h2-air-7, gamma: 1.3}", "unknown key \"gamma\""},
        {"{mechanism: h2-air-7, phase: liquid}", "unknown phase"},
        {"{mechanism: h2-air-7, species: [N2, CH4]}", "unknown species \"CH4\""},
        {"{mechanism: h2-air-7, species: [N2], reactions: true}", "no reactions"},
        {"{mechanism: h2-air-7, schmidt: 1, lewis: 1}", "not both"},
        {"{mechanism: h2-air-7, lewis: 1, diffusion: mixture-averaged}", "contradicts"},
        {"{mechanism: thermally-perfect-air, diffusion: mixture-averaged}", "nothing to diffuse"},
        {"{mechanism: thermally-perfect-air, vibration: frozen}", "no species has a vibrational mode"}};
    for (const auto& [entry, expected] : faults) {
        const std::string message = refusal([&, &entry = entry] { gas_of(entry); });
        EXPECT_CONTAINS(message, "case.yaml:1: ");
        EXPECT_CONTAINS(message, expected);
    }
}

TEST(GasEntry, ReadsFractions) {
    const auto gas = gas_of("{mechanism: h2-air-7, species: [H2, O2]}");
    EXPECT_NEAR(state_of(*gas, 1, 300, "mole-fractions: 'h2: 2,O2:1'").composition[0], 4.032 / 36.03, 1e-15);
    EXPECT_EQ(state_of(*gas, 1, 300, "mass-fractions: {O2: 3, H2: 1}").composition[1], 0.75);
    const auto refusal_of = [&](const std::string& entry) { return refusal([&] { state_of(*gas, 1, 300, entry); }); };
    EXPECT_CONTAINS(refusal_of("mass-fractions: {H2: -1}"), "negative");
    EXPECT_CONTAINS(refusal_of("mass-fractions: {H2: 0}"), "positive");
    EXPECT_CONTAINS(refusal_of("mass-fractions: H2"), "cannot read");
    EXPECT_CONTAINS(refusal_of("mach: 2"), "needs mass-fractions");
    EXPECT_CONTAINS(refusal_of("{mass-fractions: {H2: 1}, vibrational-temperature: 300}"),
                    "no vibrational temperature");
}

}  // namespace
}  // namespace gusset
