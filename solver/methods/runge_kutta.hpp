#pragma once

#include "coupling/wave_rates.hpp"
#include "solver/methods/method.hpp"
#include "solver/methods/source_terms.hpp"

namespace gusset {

/// The CFL number past which so many stages are unstable, with a scheme of this order in space.
double stability_limit(int stages, int order);

/// The thesis's multistage scheme with point-implicit sources (3.42, 3.43), with local or global time steps.
class RungeKutta : public Method {
public:
    RungeKutta(Equations& equations, const SolverOptions& options);

    void step() override;

    /// The longest step [s] at a CFL number of 1, over all ranks.
    double unit_step();
    /// Whether a step of `duration` [s] from the present state would outlast the growth of an ignition, on any rank.
    bool outlasts_ignition(double duration);
    /// One step of `duration` [s] everywhere, from `time` [s].
    void advance(double time, double duration);
    double stability_limit() const;

private:
    void prepare(double duration);

    /// A `duration` of zero leaves the boundaries' time alone, as steps in pseudo time must.
    void run_stages(double time = 0, double duration = 0);
    double count_unphysical(int first, int count) const;
    void keep_positive(int first, int count, double coefficient);

    Equations& equations_;
    Domain& domain_;
    std::vector<double> coefficients_;
    double prepared_ = 0;  ///< The step [s] for which the sources of the present state are factored, if any.
    WaveRates waves_;
    PointImplicit point_;
    Field start_, rates_, next_, frozen_;
};

}  // namespace gusset
