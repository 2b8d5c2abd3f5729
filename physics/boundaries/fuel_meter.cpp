#include "physics/boundaries/fuel_meter.hpp"

#include "core/text.hpp"

#include <algorithm>

namespace gusset {

FuelMeter::FuelMeter(const Config& entry, const BoundaryContext& context, const std::vector<double>& fuel)
    : oxygen_(*context.model.gas, {}) {
    const Config ratio = entry["equivalence-ratio"];
    if (!(oxygen_(fuel).lack() > 0)) {
        ratio.fail(
            "this inflow's state holds no fuel that needs air. Name one that does in `state`, such as "
            "{mass-fractions: {H2: 1}, ...}.");
    }
    fuel_per_oxygen_ = ratio.positive() / oxygen_(fuel).lack();

    std::vector<std::string> names, airs;
    for (const auto& [name, other] : context.boundaries.entries()) {
        names.push_back(name);
        const std::string type = lower_case(other["type"].text());
        if (!(type.ends_with("inflow") || type == "far-field") || other["equivalence-ratio"]) continue;
        const GasState state = gas_state_of(context.state(other["state"]).data(), context.model.layout);
        if (other["profile"] || oxygen_(state.composition).lack() < 0) airs.push_back(name);
    }
    if (airs.empty()) ratio.fail("no other inflow brings in air. Add one, or give this one a mass-flow.");
    std::vector<std::string> chosen;
    for (const Config& item : entry["air"].items()) {
        chosen.push_back(item.choice("boundary", names));
        if (std::ranges::count(airs, chosen.back()) == 0)
            item.fail(fmt::format("\"{}\" is not an inflow of air. Choices: {}", chosen.back(), join(airs, ", ")));
    }
    if (chosen.empty() && airs.size() > 1)
        ratio.fail(fmt::format("say in `air` which inflow this ratio refers to: one or more of {}.", join(airs, ", ")));
    if (chosen.empty()) chosen = {entry["air"].text(airs[0])};
    for (int number = 0; number < std::ssize(names); ++number) {
        if (std::ranges::count(chosen, names[number]) > 0) air_.push_back(number);
    }
}

double FuelMeter::fuel_flow(std::span<const double> inflows) const {
    double spare = 0;
    for (int s = 0; s < std::ssize(inflows); ++s) spare -= oxygen_.of_species(s).lack() * inflows[s];
    return fuel_per_oxygen_ * spare;
}

}  // namespace gusset
