#pragma once

#include "chemistry/gas.hpp"

namespace gusset {

/// Oxygen atoms [mol/kg]. Demand and supply follow the elements, so burning changes neither.
struct Oxygen {
    double demand = 0;  ///< That would turn all hydrogen and carbon into H2O and CO2.
    double supply = 0;  ///< In any molecule.
    double burnt = 0;   ///< In H2O and CO2.

    /// Positive in a fuel, and negative in air.
    double lack() const { return demand - supply; }
};

/// Counts a mixture's oxygen.
class OxygenCount {
public:
    /// The H2O and CO2 in `air`, such as a facility's vitiated stream, are left out of every count. It may be empty.
    OxygenCount(const Gas& gas, const std::vector<double>& air);

    /// Whether the gas has both a fuel and oxygen.
    bool can_burn() const { return can_burn_; }
    const Oxygen& of_species(int species) const { return species_[species]; }
    Oxygen operator()(const std::vector<double>& composition) const;

private:
    std::vector<Oxygen> species_;
    double burnt_share_ = 0;  ///< Of the air's oxygen.
    bool can_burn_ = false;
};

}  // namespace gusset
