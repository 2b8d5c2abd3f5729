#include "output/flow/flame.hpp"

#include <algorithm>
#include <numeric>

namespace gusset {
namespace {

/// The stream that has the most unburnt `part` of its oxygen count. Empty if the snapshot has none.
std::vector<double> stream_richest_in(const Snapshot& snapshot, double Oxygen::*part) {
    const OxygenCount count(snapshot.gas, {});
    const auto found = std::ranges::max_element(snapshot.streams, {}, [&](const std::vector<double>& stream) {
        const Oxygen oxygen = count(stream);
        return oxygen.*part - oxygen.burnt;
    });
    return found == snapshot.streams.end() ? std::vector<double>{} : *found;
}

/// The mass fraction of hydrogen and carbon in a species.
double fuel_share(const SpeciesInfo& species) {
    const auto atoms = [&](const char* element) {
        return species.atoms.contains(element) ? species.atoms.at(element) : 0.0;
    };
    return (1.008e-3 * atoms("H") + 12.011e-3 * atoms("C")) / species.molar_mass;
}

}  // namespace

MixtureMeasure::MixtureMeasure(const Snapshot& snapshot)
    : oxygen_(snapshot.gas, stream_richest_in(snapshot, &Oxygen::supply)) {
    const auto lack = [&](double Oxygen::*part) {
        return snapshot.streams.empty() ? 0 : oxygen_(stream_richest_in(snapshot, part)).lack();
    };
    const double air = lack(&Oxygen::supply), fuel = lack(&Oxygen::demand);
    for (int s = 0; s < snapshot.layout.fractions(); ++s)
        weights_.push_back(air < 0 && fuel > 0 ? (oxygen_.of_species(s).lack() - air) / (fuel - air)
                                               : fuel_share(snapshot.gas.species()[s]));
}

double MixtureMeasure::mixture_fraction(const std::vector<double>& composition) const {
    return std::inner_product(weights_.begin(), weights_.end(), composition.begin(), 0.0);
}

double MixtureMeasure::equivalence_ratio(const std::vector<double>& composition) const {
    const Oxygen oxygen = oxygen_(composition);
    return oxygen.demand > 0 ? oxygen.demand / std::max(oxygen.supply, 0.01 * oxygen.demand) : 0;
}

double burnt_share(const Snapshot& snapshot) {
    const MixtureMeasure measure(snapshot);
    const Layout& layout = snapshot.layout;
    std::vector<double> composition(layout.fractions());
    enum { burnt, mixed, oxygen, count };
    std::array<double, count> sums{};
    for_each_cell(snapshot.grid, [&](int64_t cell, const Element& element) {
        double moles = 0;
        for (int s = 0; s < layout.fractions(); ++s) {
            composition[s] = snapshot.primitive[layout.first_carried() + s][cell];
            moles += composition[s] / snapshot.gas.species()[s].molar_mass;
        }
        const double mass = swept_volume(element, snapshot.geometry) * snapshot.primitive[Layout::pressure][cell] /
                            (universal_gas_constant * moles * snapshot.primitive[Layout::temperature][cell]);
        const Oxygen here = measure.oxygen(composition);
        sums[burnt] += mass * here.burnt;
        sums[mixed] += mass * std::min(here.demand, here.supply);
        sums[oxygen] += mass * std::max(here.demand, here.supply);
    });
    snapshot.ranks.sum(sums);
    return sums[mixed] > 1e-4 * sums[oxygen] ? std::max(sums[burnt], 0.0) / sums[mixed] : std::nan("");
}

HeatProfile heat_release_along_x(const Snapshot& snapshot) {
    constexpr int slabs = 200;
    const auto extent = [](const Element& element) {
        Box box;
        for (int k = 0; k < element.corner.size(); ++k) box.add(element.corner[k]);
        return std::pair(box.low.x, box.high.x);
    };
    std::array ends = {-Box::far, -Box::far};
    for_each_cell(snapshot.grid, [&](int64_t /*cell*/, const Element& element) {
        const auto [low, high] = extent(element);
        ends = {std::max(ends[0], -low), std::max(ends[1], high)};
    });
    snapshot.ranks.max(ends);
    const double start = -ends[0], length = (ends[1] - start) / slabs, *heat = snapshot.heat_release();
    HeatProfile profile{{}, std::vector<double>(slabs)};
    for_each_cell(snapshot.grid, [&](int64_t cell, const Element& element) {
        const auto [low, high] = extent(element);
        const double from = (low - start) / length, to = (high - start) / length;
        const double per_length = heat[cell] * swept_volume(element, snapshot.geometry) / (high - low);
        for (int slab = static_cast<int>(from); slab < std::min<double>(to, slabs); ++slab)
            profile.heat[slab] += per_length * (std::min(to, slab + 1.0) - std::max<double>(from, slab));
    });
    snapshot.ranks.sum(profile.heat);
    for (int slab = 0; slab < slabs; ++slab) {
        profile.x.push_back(start + (slab + 0.5) * length);
        profile.total += profile.heat[slab] * length;
    }
    return profile;
}

}  // namespace gusset
