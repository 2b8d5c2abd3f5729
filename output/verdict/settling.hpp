#pragma once

#include "coupling/progress.hpp"
#include "output/flow/snapshot.hpp"
#include "output/verdict/verdict.hpp"

#include <deque>
#include <functional>

namespace gusset {

using PlaneFigures = std::vector<std::pair<std::string, Figures>>;

/// Follows the walls' force and the planes' figures through a steady run, to tell whether they have converged.
///
/// Near the answer a figure's error is in proportion to the residual. So its change since the residual was several
/// times larger gives the error that is left.
class Settling {
public:
    /// After each iteration. `planes` is called only when the residual has fallen markedly.
    void record(const Step& step, const std::function<PlaneFigures()>& planes);
    /// For a run that converged, with the planes' last figures. Collective.
    void check(const Snapshot& snapshot, const PlaneFigures& planes, Findings& findings) const;
    /// For one that did not: how far the force has moved of late, as a sentence; empty if it has not. Collective.
    std::string drift(const Snapshot& snapshot) const;

private:
    struct Mark {
        double residual;
        Vec3 force;
        PlaneFigures planes;
    };

    /// What each component of the force is measured against [N].
    Vec3 force_scales(const Snapshot& snapshot) const;

    std::vector<Mark> marks_;
    std::deque<Vec3> forces_;  ///< Of the last iterations.
    double residual_ = 0;
};

}  // namespace gusset
