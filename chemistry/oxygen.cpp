#include "chemistry/oxygen.hpp"

namespace gusset {

OxygenCount::OxygenCount(const Gas& gas, const std::vector<double>& air) {
    bool fuel = false, oxidiser = false;
    for (int s = 0; s < gas.fraction_count(); ++s) {
        const SpeciesInfo& species = gas.species()[s];
        const auto atoms = [&](const char* element) {
            return species.atoms.contains(element) ? species.atoms.at(element) : 0.0;
        };
        const double hydrogen = atoms("H"), carbon = atoms("C"), oxygen = atoms("O");
        const bool water = hydrogen == 2 && oxygen == 1, dioxide = carbon == 1 && oxygen == 2;
        const bool product = species.atoms.size() == 2 && (water || dioxide);
        const double moles = 1 / species.molar_mass;
        species_.push_back({(0.5 * hydrogen + 2 * carbon) * moles, oxygen * moles, product ? oxygen * moles : 0});
        fuel |= species_.back().demand > species_.back().supply;
        oxidiser |= species_.back().demand < species_.back().supply;
    }
    can_burn_ = fuel && oxidiser;
    if (air.empty()) return;
    const Oxygen in_air = (*this)(air);
    if (in_air.supply > in_air.burnt) burnt_share_ = in_air.burnt / in_air.supply;
}

Oxygen OxygenCount::operator()(const std::vector<double>& composition) const {
    Oxygen sum;
    for (size_t s = 0; s < species_.size(); ++s) {
        sum.demand += composition[s] * species_[s].demand;
        sum.supply += composition[s] * species_[s].supply;
        sum.burnt += composition[s] * species_[s].burnt;
    }
    // All the oxygen came with the air, and so measures how much of the air's products are here.
    const double brought = burnt_share_ * sum.supply;
    return {sum.demand - brought, sum.supply - brought, sum.burnt - brought};
}

}  // namespace gusset
