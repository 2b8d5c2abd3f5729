#pragma once

#include "coupling/wave_rates.hpp"
#include "solver/methods/method.hpp"
#include "solver/methods/source_terms.hpp"

namespace gusset {

/// The CFL number past which so many stages are unstable with this scheme in space.
double stability_limit(int stages, const SchemeOptions& scheme);

/// The thesis's multistage scheme with point-implicit sources (3.42, 3.43), with local or global time steps.
///
/// With `ssp_stages` it is Ketcheson's SSPRK(10,4) (SIAM J. Sci. Comput. 30, 2008). That is of fourth order, and made
/// of weighted means of Euler steps of a sixth of its own, so it keeps positive whatever those do.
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
    static constexpr int stages_a_jacobian = 3;  ///< Of the reactions, in SSPRK(10,4).

    bool is_ssp() const { return kept_.rows() > 0; }
    /// Of a whole step, the length for which the sources are made implicit.
    double euler_share() const { return is_ssp() ? 1.0 / 6 : 1; }
    void prepare(double duration);

    /// A `duration` of zero leaves the boundaries' time alone, as steps in pseudo time must.
    void run_stages(double time = 0, double duration = 0);
    /// These two write a batch of cells' conserved variables into `next_`.
    void take_euler_step(int stage, int first, int count);
    void mix_stages(int stage, int first, int count);
    double count_unphysical(int first, int count) const;
    void keep_positive(int first, int count, ConstRows base, double coefficient);

    Equations& equations_;
    Domain& domain_;
    std::vector<double> coefficients_;
    double prepared_ = 0;  ///< The step [s] for which the sources of the present state are factored, if any.
    WaveRates waves_;
    PointImplicit point_;
    Field start_, kept_, rates_, base_, next_, frozen_;
};

}  // namespace gusset
