#pragma once

#include "core/volume.hpp"
#include "output/verdict/verdict.hpp"
#include "solver/marching/march.hpp"

namespace gusset {

/// A case's `ignition` regions, and their switching off. Calls that take a domain are collective.
class Igniters {
public:
    Igniters(const Config& whole_case, const Gas& gas);

    /// Gives the domain those that are on.
    void apply(Domain& domain) const;
    /// After a step: switches off any whose time has come, and returns whether there was one.
    bool switch_off(Domain& domain, March& march);

    void save(RunState& state) const;
    void resume(const RunState& state, Domain& domain);
    /// At the end of a run: whether a flame went out, or an igniter is still on that was to go off. `burnt_share` is of
    /// the fuel that has mixed with air.
    void check(Domain& domain, double burnt_share, Findings& findings) const;

private:
    struct Igniter {
        Volume volume;
        double temperature;  ///< [K]
        double until;        ///< [s]; 0 for `lit`, and infinite if it stays on.
    };

    std::vector<Igniter> igniters_;
    double switched_at_ = -1;  ///< The time [s] of the last switch, which is 0 in a steady run.
    double heat_before_ = 0;   ///< The heat release [W] just before it.
};

}  // namespace gusset
