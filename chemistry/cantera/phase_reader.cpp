// Picks one phase of a Cantera file, and gathers its elements, species and reactions.
#include "chemistry/cantera/readers.hpp"
#include "core/text.hpp"

#include <algorithm>
#include <set>

namespace gusset {
namespace {

/// Each point's source Jacobian is dense, so memory and time go as the square of this.
constexpr size_t most_species = 1000;

std::vector<std::string> names_of(const std::vector<Entry>& entries) {
    std::vector<std::string> names;
    for (const Entry& entry : entries) names.push_back(entry.config["name"].text());
    return names;
}

/// The named phase, or the first ideal gas. A bare list of species serves if the case picks some of them.
Config find_phase(MechanismFiles& files, const Config& selection) {
    const Config &root = files.root(), wanted = selection["phase"];
    if (!root["phases"]) {
        if (root["species"] && selection["species"] && !wanted) return {};
        root.fail(root["species"] ? "the file has no phases; name the ones to use, as in gas: {species: [N2, O2]}."
                                  : "this is not a mechanism in Cantera's YAML format: it has no phases or species.");
    }
    const std::vector<Entry> phases = files.section("phases", root["phases"]);
    if (phases.empty()) root["phases"].fail("the list of phases is empty.");
    const auto ideal = [](const Entry& phase) { return phase.config["thermo"].text() == "ideal-gas"; };
    auto found = std::find_if(phases.begin(), phases.end(), [&](const Entry& phase) {
        return wanted ? phase.config["name"].text() == wanted.text() : ideal(phase);
    });
    if (found == phases.end() && wanted) wanted.fail(unknown_name("phase", wanted.text(), names_of(phases)));
    if (found == phases.end()) found = phases.begin();
    if (ideal(*found)) return found->config;
    const Config thermo = found->config["thermo"];
    thermo.fail(
        fmt::format("the thermo model \"{}\" is not supported; the phase must be an ideal-gas.", thermo.text()));
}

/// The elements that can be weighed, and those that the phase lists.
std::pair<Elements, std::set<std::string>> read_elements(MechanismFiles& files, const Config& phase) {
    Elements elements = standard_elements();
    std::set<std::string> listed;
    const auto define = [&](const std::string& section, const Config& place) {
        for (const Entry& entry : files.section(section, place)) {
            elements[element_symbol(entry.config["symbol"].text())] = 1e-3 * entry.config["atomic-weight"].positive();
        }
    };
    if (files.root()["elements"]) define("elements", files.root()["elements"]);
    for (const Config& item : phase["elements"].items()) {
        if (item.is_scalar()) {
            listed.insert(element_symbol(item.text()));
            continue;
        }
        for (const auto& [section, symbols] : item.entries()) {
            if (section != "default") define(section, symbols);
            for (const Config& symbol : symbols.items()) listed.insert(element_symbol(symbol.text()));
        }
    }
    return {elements, listed};
}

/// The entries that `names` lists, in its order; all of them if it is absent or `all`.
std::vector<Entry> pick(const std::vector<Entry>& entries, const Config& names) {
    if (!names || (names.is_scalar() && names.text() == "all")) return entries;
    const std::vector<std::string> known = names_of(entries);
    std::vector<Entry> picked;
    for (const Config& name : names.items()) {
        const auto found = std::find(known.begin(), known.end(), name.text());
        if (found == known.end()) name.fail(unknown_name("species", name.text(), known));
        picked.push_back(entries[found - known.begin()]);
    }
    return picked;
}

std::vector<Entry> species_entries(MechanismFiles& files, const Config& phase) {
    const std::vector<Config> items = phase["species"].items();
    if (items.empty() || !items[0].is_map()) {
        return pick(files.section("species", phase ? phase : files.root()), phase["species"]);
    }
    std::vector<Entry> entries;
    for (const Config& item : items) {
        for (const auto& [section, names] : item.entries()) {
            for (const Entry& entry : pick(files.section(section, names), names)) entries.push_back(entry);
        }
    }
    return entries;
}

/// Lends a species with no transport data those of the shipped species that has the same atoms.
void borrow_transport(std::vector<Species>& all) {
    const auto lacking = [](const Species& species) { return !species.transport.known(); };
    if (std::none_of(all.begin(), all.end(), lacking)) return;
    for (const char* name : {"air-5", "nasa-species"}) {
        MechanismFiles files(name);
        for (const Entry& entry : files.section("species", files.root())) {
            const Species lender = read_species(entry, standard_elements());
            for (Species& species : all) {
                if (!lacking(species) || species.atoms != lender.atoms) continue;
                species.transport.lennard_jones = lender.transport.lennard_jones;
                species.transport.blottner = lender.transport.blottner;
                species.transport.borrowed = true;
            }
        }
    }
}

std::vector<Species> read_all_species(MechanismFiles& files, const Config& phase, const Config& chosen) {
    const auto [elements, listed] = read_elements(files, phase);
    std::vector<Species> all;
    std::set<std::string> names;
    for (const Entry& entry : pick(species_entries(files, phase), chosen)) {
        const std::string name = entry.config["name"].text();
        bool declared = true;
        for (const auto& [element, number] : entry.config["composition"].entries()) {
            if (listed.empty() || listed.contains(element_symbol(element))) continue;
            declared = false;
            if (phase["skip-undeclared-elements"].flag(false)) break;
            number.fail(fmt::format("{} holds {}, which is not among the phase's elements.", name, element));
        }
        if (!declared) continue;
        if (!names.insert(name).second)
            (chosen ? chosen : entry.config).fail(fmt::format("species {} is given twice.", name));
        all.push_back(read_species(entry, elements));
    }
    if (all.empty() || all.size() > most_species) {
        (chosen ? chosen : phase)
            .fail(fmt::format("the gas has {} species; it needs from 1 to {}.", all.size(), most_species));
    }
    borrow_transport(all);
    return all;
}

/// With `subset`, reactions of the species that the case left out are left out too.
std::vector<Reaction> read_all_reactions(MechanismFiles& files, const Config& phase,
                                         const std::vector<Species>& species, bool subset) {
    const Config listed = phase["reactions"];
    if (phase["kinetics"].choice("kinetics model", {"gas", "bulk", "none"}, "none") == "none") {
        if (phase["kinetics"] || (listed.is_scalar() && listed.text() == "none")) return {};
        if (listed) listed.fail("the phase lists reactions, so it needs `kinetics: gas`.");
        // Cantera would leave them out in silence. Beside other phases, an inert one is no mistake.
        if (phase && files.root()["reactions"] && files.root()["phases"].items().size() == 1) {
            phase.fail(
                "the file has reactions, but its phase has no `kinetics: gas`. Add that, or to leave them out, "
                "`kinetics: none` here or `reactions: false` in the case's gas.");
        }
        return {};
    }
    ReactionReader reader(species);
    const auto read = [&](const std::string& section, const Config& rule, const Config& place) {
        const std::string which = rule.choice("rule for reactions", {"all", "declared-species", "none"}, "all");
        if (which == "none") return;
        const bool skip = subset || which == "declared-species";
        const Undeclared undeclared{skip, skip || phase["skip-undeclared-third-bodies"].flag(false)};
        for (const Entry& entry : files.section(section, place)) reader.read(entry, undeclared);
    };
    if (!listed.is_list()) {
        read("reactions", listed, phase["kinetics"]);
        return reader.reactions();
    }
    for (const Config& item : listed.items()) {
        if (item.is_scalar()) {
            read(item.text(), {}, item);
            continue;
        }
        for (const auto& [section, rule] : item.entries()) read(section, rule, rule);
    }
    return reader.reactions();
}

}  // namespace

Mechanism read_mechanism(const std::string& source, const Config& selection) {
    MechanismFiles files(source);
    const Config phase = find_phase(files, selection), chosen = selection["species"], reacting = selection["reactions"];
    Mechanism mechanism{read_all_species(files, phase, chosen)};
    if (reacting && !reacting.flag(true)) return mechanism;
    mechanism.reactions = read_all_reactions(files, phase, mechanism.species, static_cast<bool>(chosen));
    if (reacting && mechanism.reactions.empty()) {
        reacting.fail(
            fmt::format("{} has no reactions among these species; remove this key, or set it false.", source));
    }
    reacting.flag(!mechanism.reactions.empty());  // notes the default
    return mechanism;
}

}  // namespace gusset
