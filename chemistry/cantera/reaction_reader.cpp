#include "chemistry/cantera/readers.hpp"
#include "core/text.hpp"

#include <algorithm>

namespace gusset {
namespace {

using Shown = RateLawKind::Collider;

struct Side {
    std::map<std::string, double> moles;
    Shown shown = Shown::none;
    std::string collider;
};
struct Equation {
    Side reactants, products;
    bool reversible = true;
};

std::vector<std::string> words_of(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](char letter) { return letter == '\t' || letter == '\n'; }, ' ');
    std::vector<std::string> words;
    for (const std::string& word : split(text, ' ')) {
        if (!words.empty() && words.back() == "(+") {
            words.back() += word;
        } else if (!word.empty()) {
            words.push_back(word);
        }
    }
    return words;
}

/// Names may hold digits, brackets and plus signs, so only spaces divide an equation.
Equation parse_equation(const Config& config) {
    const auto unreadable = [&] {
        config.fail(
            fmt::format("cannot read \"{}\". Write it as in `2 H + M <=> H2 + M`, with spaces around each "
                        "coefficient, + and arrow.",
                        config.text()));
    };
    Equation equation;
    Side* side = &equation.reactants;
    bool wants_name = true;
    std::optional<double> coefficient;
    for (const std::string& word : words_of(config.text())) {
        const bool arrow = word == "<=>" || word == "=" || word == "=>";
        const bool bracket = word.starts_with("(+") && word.ends_with(')');
        if (wants_name == (arrow || bracket || word == "+")) unreadable();
        if (arrow) {
            if (side == &equation.products) unreadable();
            side = &equation.products;
            equation.reversible = word != "=>";
        } else if (bracket || word == "M") {
            if (side->shown != Shown::none || coefficient) unreadable();
            side->shown = bracket ? Shown::falloff : Shown::third_body;
            side->collider = bracket ? word.substr(2, word.size() - 3) : word;
        } else if (!coefficient && parse_number(word)) {
            coefficient = parse_number(word);
            if (*coefficient <= 0) unreadable();
            continue;
        } else if (word != "+") {
            side->moles[word] += std::exchange(coefficient, std::nullopt).value_or(1);
        }
        wants_name = arrow || word == "+";
    }
    if (wants_name || equation.reactants.moles.empty() || equation.products.moles.empty()) unreadable();
    if (equation.reactants.shown != equation.products.shown ||
        lower_case(equation.reactants.collider) != lower_case(equation.products.collider)) {
        config.fail("the third body must be the same on both sides.");
    }
    return equation;
}

/// Turns `H + O2 + AR <=> HO2 + AR` into a reaction whose third body is AR.
void find_explicit_collider(const Config& config, Equation& equation) {
    const auto listed = config["efficiencies"].entries();
    for (const auto& entry : equation.reactants.moles) {
        const std::string name = entry.first;
        if (!equation.products.moles.contains(name) ||
            (listed.size() == 1 && lower_case(listed[0].first) != lower_case(name)))
            continue;
        for (Side* side : {&equation.reactants, &equation.products}) {
            side->shown = Shown::third_body;
            side->collider = name;
            if (--side->moles[name] == 0) side->moles.erase(name);
        }
        return;
    }
}

const RateLawKind& read_kind(const Config& config, Equation& equation) {
    std::string type = config["type"].text("Arrhenius");
    if (type == "three-body-Arrhenius") type = "three-body";
    if (type == "Lindemann" || type == "Troe" || type == "SRI") type = "falloff";
    const bool plain = type == "Arrhenius" || type == "elementary";
    if (equation.reactants.shown == Shown::none && (type == "three-body" || (plain && config["efficiencies"]))) {
        find_explicit_collider(config, equation);
    }
    // Chemkin writes "(+M)" in a Chebyshev reaction, where it means only that the rate depends on the pressure.
    if (type == "Chebyshev" && equation.reactants.shown == Shown::falloff && equation.reactants.collider == "M")
        equation.reactants = {equation.reactants.moles};
    const Shown shown = equation.reactants.shown;
    std::vector<std::string> names;
    for (const RateLawKind& kind : rate_law_kinds()) {
        names.push_back(kind.name);
        if (plain ? kind.collider != shown : kind.name != type) continue;
        if (shown == (kind.collider == Shown::pressure ? Shown::none : kind.collider)) return kind;
        config["equation"].fail(fmt::format("a {} reaction has {} on both sides.", type,
                                            kind.collider == Shown::falloff      ? "(+M)"
                                            : kind.collider == Shown::third_body ? "+ M"
                                                                                 : "no third body"));
    }
    config["type"].fail(
        fmt::format("reactions of type \"{}\" are not supported. Supported types: {}.", type, join(names, ", ")));
}

/// A reaction may carry its author's own keys, but one that nearly spells ours would change the rate unseen.
void refuse_misspelt_keys(const Config& config) {
    static const std::vector<std::string> keys = {"efficiencies", "default-efficiency", "orders", "Troe",
                                                  "vibration-weight"};
    for (const auto& [key, value] : config.entries()) {
        if (key == "equation" || key == "type" || key == "note" ||
            std::find(keys.begin(), keys.end(), key) != keys.end())
            continue;
        const std::string message = unknown_name("key", key, keys);
        const size_t question = message.find("? Choices");
        if (question != std::string::npos) value.fail(message.substr(0, question + 1));
    }
}

}  // namespace

ReactionReader::ReactionReader(const std::vector<Species>& species) : species_(species) {
    for (int s = 0; s < species.size(); ++s) indices_[species[s].name] = s;
}

std::string ReactionReader::declared_name(const std::string& written) const {
    if (indices_.contains(written)) return written;
    const auto same_letters = [&](const Species& species) { return lower_case(species.name) == lower_case(written); };
    return std::ranges::count_if(species_, same_letters) == 1 ? std::ranges::find_if(species_, same_letters)->name
                                                              : written;
}

int ReactionReader::index(const std::string& name, const Config& place) const {
    if (const auto found = indices_.find(declared_name(name)); found != indices_.end()) return found->second;
    std::vector<std::string> names;
    for (const Species& species : species_) names.push_back(species.name);
    place.fail(unknown_name("species", name, names));
}

void ReactionReader::read(const Entry& entry, Undeclared undeclared) {
    const Config &config = entry.config, written = config["equation"];
    Equation equation = parse_equation(written);
    for (Side* side : {&equation.reactants, &equation.products}) {
        for (const auto& [name, moles] : std::exchange(side->moles, {})) side->moles[declared_name(name)] += moles;
        if (side->collider != "M") side->collider = declared_name(side->collider);
    }
    std::vector<std::string> names;
    for (const Side* side : {&equation.reactants, &equation.products}) {
        for (const auto& term : side->moles) names.push_back(term.first);
    }
    for (const auto& order : config["orders"].entries()) names.push_back(order.first);
    const auto missing = [&](const std::string& name) { return !indices_.contains(declared_name(name)); };
    if (undeclared.skip_reaction && std::any_of(names.begin(), names.end(), missing)) return;

    const RateLawKind& kind = read_kind(config, equation);
    const std::string& collider = equation.reactants.collider;
    if (!collider.empty() && collider != "M" && missing(collider) && undeclared.skip_third_body) return;
    refuse_misspelt_keys(config);

    Reaction reaction;
    reaction.reversible = equation.reversible;
    for (const auto& [name, moles] : equation.reactants.moles) reaction.reactants[index(name, written)] = moles;
    for (const auto& [name, moles] : equation.products.moles) reaction.products[index(name, written)] = moles;
    check_balance(written, reaction);
    read_orders(config, reaction);
    if (!collider.empty()) {
        reaction.collider = read_collider(config, collider, undeclared.skip_third_body);
    } else if (config["efficiencies"]) {
        config["efficiencies"].fail("this reaction has no third body; add M to both sides, or remove efficiencies.");
    } else if (kind.collider == Shown::pressure) {
        reaction.collider.emplace();
    }
    double order = 0;
    for (const auto& term : reaction.orders) order += term.second;
    reaction.law = kind.read(config, entry.units, order);
    read_two_temperature(entry, order + (kind.collider == Shown::third_body), reaction);
    check_duplicates(config, kind.name + " " + collider, reaction);
    reactions_.push_back(std::move(reaction));
    configs_.push_back(config);
}

Collider ReactionReader::read_collider(const Config& reaction, const std::string& name, bool skip_undeclared) const {
    Collider collider{reaction["default-efficiency"].number(name == "M" ? 1 : 0)};
    if (collider.usual < 0) reaction["default-efficiency"].fail("an efficiency cannot be negative.");
    if (name != "M") collider.efficiencies[index(name, reaction["equation"])] = 1;
    for (const auto& [written, efficiency] : reaction["efficiencies"].entries()) {
        const std::string species = declared_name(written);
        if (skip_undeclared && !indices_.contains(species)) continue;
        if (name != "M" && species != name) efficiency.fail(fmt::format("the only third body here is {}.", name));
        if (efficiency.number() < 0) efficiency.fail("an efficiency cannot be negative.");
        collider.efficiencies[index(species, efficiency)] = efficiency.number();
    }
    return collider;
}

void ReactionReader::read_orders(const Config& config, Reaction& reaction) const {
    reaction.orders = reaction.reactants;
    for (const auto& [name, order] : config["orders"].entries()) {
        const int species = index(name, order);
        if (reaction.reversible) order.fail("only an irreversible reaction (=>) can have orders of its own.");
        if (order.number() < 0 && !config["negative-orders"].flag(false)) {
            order.fail("this order is negative; if that is meant, add `negative-orders: true`.");
        }
        if (!reaction.reactants.contains(species) && !config["nonreactant-orders"].flag(false)) {
            order.fail(fmt::format("{} is not a reactant; if that is meant, add `nonreactant-orders: true`.", name));
        }
        reaction.orders[species] = order.number();
    }
}

void ReactionReader::read_two_temperature(const Entry& entry, double order, Reaction& reaction) const {
    const Config weight = entry.config["vibration-weight"];
    if (!weight) return;
    if (weight.number() < 0 || weight.number() > 1) weight.fail("vibration-weight must be from 0 to 1.");
    if (!entry.config["rate-constant"])
        weight.fail("only elementary and three-body reactions take a vibration-weight.");
    for (const auto& [species, moles] : reaction.reactants) {
        const bool consumed = !reaction.products.contains(species) || reaction.products.at(species) < moles;
        if (!consumed || species_[species].characteristic_temperature == 0) continue;
        if (reaction.two_temperature) weight.fail("two reactants vibrate, so vibration-weight is ambiguous.");
        reaction.two_temperature = {species, weight.number(),
                                    Arrhenius::read(entry.config["rate-constant"], entry.units, order)};
    }
    if (!reaction.two_temperature)
        weight.fail("no reactant has a vibrational mode; write the reaction as a dissociation.");
}

void ReactionReader::check_balance(const Config& equation, const Reaction& reaction) const {
    std::map<std::string, std::array<double, 2>> atoms;
    for (const int side : {0, 1}) {
        for (const auto& [species, moles] : side ? reaction.products : reaction.reactants) {
            for (const auto& [element, number] : species_[species].atoms) atoms[element][side] += moles * number;
        }
    }
    for (const auto& [element, count] : atoms) {
        // Lumped mechanisms print their coefficients to a few digits; this is the slack that Cantera allows them.
        if (std::abs(count[0] - count[1]) <= 1e-4 * (std::abs(count[0]) + std::abs(count[1])) + 1e-12) continue;
        equation.fail(fmt::format("\"{}\" is unbalanced: {:g} {} on the left and {:g} on the right.", equation.text(),
                                  count[0], element, count[1]));
    }
}

void ReactionReader::check_duplicates(const Config& config, const std::string& kind, const Reaction& reaction) {
    const auto [first, second] = std::minmax(reaction.reactants, reaction.products);
    std::vector<size_t>& alike = alike_[{kind, first, second}];
    for (const size_t earlier : alike) {
        const Reaction& other = reactions_[earlier];
        if (other.reactants != reaction.reactants && !other.reversible && !reaction.reversible) continue;
        if (config["duplicate"].flag(false) && configs_[earlier]["duplicate"].flag(false)) continue;
        bool overlap = !reaction.collider;
        for (int s = 0; !overlap && s < species_.size(); ++s) {
            overlap = reaction.collider->efficiency(s) * other.collider->efficiency(s) > 0;
        }
        if (!overlap) continue;
        config["equation"].fail(fmt::format(
            "this repeats the reaction at {}; remove one, or give both `duplicate: true`.", configs_[earlier].place()));
    }
    alike.push_back(reactions_.size());
}

}  // namespace gusset
