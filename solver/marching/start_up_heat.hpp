#pragma once

#include "coupling/domain.hpp"
#include "coupling/progress.hpp"

namespace gusset {

/// Keeps the first steps from lighting a flow that would not light itself.
///
/// Until it burns, a steady flow is nowhere hotter than the total temperature of its hottest stream. A start from a
/// uniform one is: it spins the gas in a cavity up into a hollow vortex, hundreds of kelvins above that, and a flame
/// that starts there holds. So while nothing has burnt, the start-up's temperatures are cut back to that bound.
class StartUpHeat {
public:
    explicit StartUpHeat(Domain& domain) : domain_(domain) {}

    /// Takes the bound from the first state and its boundaries. There is none for a gas that is heated. Collective.
    void begin();
    /// Returns whether any cell on any rank was cooled. Collective.
    bool cut_back();
    void end() { bound_.clear(); }

    void save(RunState& state) const;
    void resume(const RunState& state);

private:
    /// The largest mass fraction of each species among this many entries, on all ranks.
    std::vector<double> peaks(int entries) const;

    Domain& domain_;
    /// The temperature [K], then the species that no stream has; empty if there is no bound.
    std::vector<double> bound_;
};

}  // namespace gusset
