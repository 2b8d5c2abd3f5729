#pragma once

#include "chemistry/oxygen.hpp"
#include "output/flow/snapshot.hpp"

namespace gusset {

/// Where a mixture lies between a case's air and its fuel: those of its states that have the most free oxygen, and the
/// most unburnt fuel.
class MixtureMeasure {
public:
    explicit MixtureMeasure(const Snapshot& snapshot);

    /// Whether the gas has both a fuel and oxygen.
    bool applies() const { return oxygen_.can_burn(); }
    /// Less the products that came with the air.
    Oxygen oxygen(const std::vector<double>& composition) const { return oxygen_(composition); }
    /// Bilger's, which is linear in the elements: 0 in the air, and 1 in the fuel. If the case has no state of air or
    /// none of fuel, as when it is premixed, it is the mass fraction of the elements hydrogen and carbon.
    double mixture_fraction(const std::vector<double>& composition) const;
    /// At most 100, since pure fuel's is infinite.
    double equivalence_ratio(const std::vector<double>& composition) const;

private:
    OxygenCount oxygen_;
    std::vector<double> weights_;  ///< Of each mass fraction in the mixture fraction.
};

/// The share of the fuel in the grid that has burnt, of that which has mixed with enough air; NaN if there is next to
/// none. Collective.
double burnt_share(const Snapshot& snapshot);

/// The heat release in slabs across x, which each cell shares out by its extent.
struct HeatProfile {
    std::vector<double> x, heat;  ///< A slab's middle [m], and its heat release over its length [W/m].
    double total = 0;             ///< [W]
};
/// For a gas that reacts. Collective.
HeatProfile heat_release_along_x(const Snapshot& snapshot);

}  // namespace gusset
