#include "physics/boundaries/catalysis.hpp"

#include "physics/faces.hpp"

#include <algorithm>

namespace gusset {

Catalysis::Catalysis(const Config& entry, const FlowModel& model) : gas_(*model.gas), layout_(model.layout) {
    const std::vector<SpeciesInfo>& species = gas_.species();
    for (int atom = 0; atom < layout_.species; ++atom) {
        std::map<std::string, double> atoms = species[atom].atoms;
        if (atoms.size() != 1 || atoms.begin()->second != 1) continue;
        atoms.begin()->second = 2;
        const auto molecule = std::ranges::find(species, atoms, &SpeciesInfo::atoms);
        if (molecule != species.end()) pairs_.emplace_back(atom, molecule - species.begin());
    }
    if (pairs_.empty())
        entry.fail("this gas has no atoms to recombine. Use one that dissociates, such as air-5, or remove this key.");
}

void Catalysis::evaluate(int count, ConstRows cells, ConstRows transport, const double* temperature,
                         const double* drag) {
    gas_.carried_enthalpies(count, temperature, enthalpies_);
    std::ranges::fill(fluxes_.values(), 0.0);
    for (const auto& [atom, molecule] : pairs_) {
        for (int face = 0; face < count; ++face) {
            const double flux = drag[face] * transport[TransportRow::first_diffusivity + atom][face] /
                                transport[TransportRow::viscosity][face] * cells[layout_.first_carried() + atom][face];
            fluxes_[atom][face] = flux;
            fluxes_[molecule][face] -= flux;
            fluxes_[layout_.species][face] += flux * (enthalpies_[atom][face] - enthalpies_[molecule][face]);
        }
    }
}

void Catalysis::add_flows(int count, const double* area, Rows flows) const {
    for (int row = 0; row <= layout_.species; ++row) {
        double* flow = flows[row < layout_.species ? row : layout_.energy()];
        for (int face = 0; face < count; ++face) flow[face] += area[face] * fluxes_[row][face];
    }
}

}  // namespace gusset
