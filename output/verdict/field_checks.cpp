#include "output/cuts/stream.hpp"
#include "output/verdict/checks.hpp"
#include "physics/face_flux.hpp"

namespace gusset {
namespace {

/// The total temperature and enthalpy that no cell should pass.
struct Ceiling {
    double temperature, enthalpy;  ///< [K], [J/kg]
    double wall_rise = 0;          ///< What a hot wall can add to the coldest gas [K].
};

std::optional<Ceiling> find_ceiling(const Snapshot& snapshot, const Config& whole_case) {
    const Supply supply = find_supply(snapshot);
    if (!supply.any || whole_case["time"] || snapshot.heat_added > 0 || snapshot.work_added > 0)
        return {};  // in time, compression heats gas without limit
    Ceiling ceiling{supply.most_total, supply.most_enthalpy};
    double hottest = 0;
    for (const BoundaryLoads& wall : snapshot.boundaries) {
        const Config entry = whole_case["boundaries"][wall.name];
        if (entry["heat-flux"] && entry["heat-flux"].number() < 0) return {};
        for (const FaceLoad& face : wall.faces) {
            if (wall.is_wall() && face.heat_flux < 0) hottest = std::max(hottest, face.temperature);
        }
    }
    hottest = snapshot.ranks.max(hottest);
    ceiling.temperature = std::max(ceiling.temperature, hottest);
    ceiling.wall_rise = std::max(hottest - supply.least_total, 0.0);
    return ceiling;
}

void check_total_temperature(const Snapshot& snapshot, const Ceiling& ceiling, Findings& findings) {
    // Unequal diffusion of heat and momentum, and the inside of a captured shock, overshoot by a few percent.
    constexpr double margin = 0.1;
    const Layout& layout = snapshot.layout;
    Field thermo(ThermoRow::count, batch_size);
    double count = 0, hottest = 0;
    for_each_batch(0, static_cast<int>(snapshot.global_cells.size()), [&](int first, int size) {
        thermodynamics(snapshot.gas, layout, size, snapshot.primitive.at(first), thermo);
        for (int k = 0; k < size; ++k) {
            const Stream stream = stream_of(primitives_of(snapshot, first + k).data(), layout);
            const double kinetic = 0.5 * dot(stream.velocity, stream.velocity),
                         sound = thermo[ThermoRow::sound_speed][k];
            const double heat_capacity = sound * sound / ((thermo[ThermoRow::gamma][k] - 1) * stream.state.temperature);
            // The heat capacity rises with temperature, so this is a cheap upper bound.
            if (stream.state.temperature + kinetic / heat_capacity < (1 + margin) * ceiling.temperature) continue;
            // Reactions and relaxation raise the temperature, but not the total enthalpy. Where species and heat
            // diffuse at unequal rates, as they do by default in eddies, a flame gathers up to about a third more than
            // its own heat.
            const double flame = std::max(stream.state.temperature - ceiling.temperature, 0.0) / 3;
            const double allowed =
                ceiling.enthalpy +
                heat_capacity * (ceiling.wall_rise + margin * ceiling.temperature + (layout.viscous ? flame : 0));
            if (snapshot.gas.has_sources() && thermo[ThermoRow::enthalpy][k] + kinetic < allowed) continue;
            const double total = stagnation(snapshot.gas, stream).temperature;
            if (total < (1 + margin) * ceiling.temperature) continue;
            ++count;
            hottest = std::max(hottest, total);
        }
    });
    count = snapshot.ranks.sum(count);
    hottest = snapshot.ranks.max(hottest);
    if (count == 0) return;
    findings.push_back(
        {"temperature",
         fmt::format("the total temperature reaches {:.0f} K, and in {} cells it is beyond what the inflows and walls "
                     "({:.0f} K){} can give. "
                     "Look at TemperatureStagnation, and refine the grid there or converge further.",
                     hottest, count, ceiling.temperature, snapshot.gas.has_sources() ? " and the reactions" : "")});
}

}  // namespace

void check_balances(const Snapshot& snapshot, Findings& findings) {
    std::vector<Balance> all = conservation(snapshot), elements = element_balance(snapshot);
    // A trace of an element may be all round-off.
    double most = 0;
    for (const Balance& element : elements) most = std::max(most, element.scale);
    std::ranges::copy_if(elements, std::back_inserter(all),
                         [&](const Balance& element) { return element.scale > 1e-6 * most; });
    if (snapshot.solids) {
        const SolidState solids = snapshot.solids();
        for (size_t solid = 0; solid < solids.figures.size(); ++solid)
            all.push_back({"the heat of " + solids.mesh.solids[solid].name, 0, solids.figures[solid].back().second, 1});
    }
    const Balance& worst =
        *std::ranges::max_element(all, {}, [](const Balance& each) { return std::abs(each.imbalance()); });
    if (std::abs(worst.imbalance()) <= 1e-3) return;
    findings.push_back({"balance", fmt::format("the flows of {} in and out differ by {:.2g}%. Converge further, with a "
                                               "lower solver.tolerance, and patch any interpolated interface.",
                                               worst.name, 100 * std::abs(worst.imbalance()))});
}

void check_temperatures(const Snapshot& snapshot, const Census& census, const Config& whole_case, Findings& findings) {
    if (census.outside_fits > 0) {
        findings.push_back(
            {"fits",
             fmt::format(
                 "{} cells are at temperatures outside the gas's thermodynamic fits, where cp is held constant. "
                 "If they matter, use a mechanism whose fits cover them.",
                 census.outside_fits)});
    }
    if (const auto ceiling = find_ceiling(snapshot, whole_case)) check_total_temperature(snapshot, *ceiling, findings);
}

}  // namespace gusset
