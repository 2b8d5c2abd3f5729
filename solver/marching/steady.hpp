#pragma once

#include "solver/marching/convergence.hpp"
#include "solver/marching/march.hpp"
#include "solver/marching/start_up_heat.hpp"
#include "solver/marching/swing.hpp"

namespace gusset {

/// Iterates toward a steady state: at first order through the first transient, then at the case's own. If the residual
/// stops falling it freezes the limiter, and if that does not help it reports a stall.
class SteadyMarch : public March {
public:
    SteadyMarch(Domain& domain, const SolverOptions& options);

    /// Counts the residual of the domain's present state among those seen, before a better start replaces it.
    void note_residual();
    /// The same for the first steps from that state, before a flow from a file replaces it. Convergence then means what
    /// it does in a run from there, and a good start is not held to more than a bad one.
    void note_cold_start();
    /// The state that `begin` will find is near the answer, so it skips the start-up and begins at this CFL number.
    /// `after_blowdown` says that it was reached with the help of a vacuum.
    void expect_good_start(double cfl, bool after_blowdown);
    /// The equations have changed a little, and their answer is sought with a new count of iterations.
    void solve_again();
    bool blew_down() const { return blowdowns_ > 0; }

    void begin(const RunState* stored) override;
    void advance() override;
    End end() const override;
    bool has_settled() const override;
    void take_up_change() override;
    Step step() const override;
    double progress() const override;
    RunState state(bool to_fill) override;
    Figures figures() const override;

private:
    bool starting_up() const;

    bool needs_vacuum() const;
    /// Opens the outflows onto a vacuum if that is needed, and says whether it was.
    bool blow_down();
    void retreat();
    void start_afresh();
    /// The same, and the present state is the one to retreat to.
    void start_here();
    void change_course();
    /// Whether the flow has gone on swinging widely for so long that it must be unsteady.
    bool oscillates();
    void evaluate();
    void watch_radicals();

    Domain& domain_;
    SolverOptions options_;
    Equations equations_;
    Convergence convergence_;
    std::unique_ptr<Method> method_;
    int64_t iteration_ = 0;
    double best_ = 1;  ///< The worst relative residual when it last fell markedly, and when that was.
    int64_t best_iteration_ = 0;
    double record_ = 1;  ///< The same, but kept when the limiter is frozen or freed.
    int64_t record_iteration_ = 0;
    /// Slower methods are allowed longer, in proportion to their iteration limits.
    int64_t patience_ = method_type(options_.method).max_iterations / 80;
    Swing swing_{domain_, 4 * patience_};
    StartUpHeat heat_{domain_};
    bool stalled_ = false, warm_ = false;
    bool igniting_ = false;      ///< Whether some species is still multiplying.
    std::vector<double> peaks_;  ///< Each one's largest mass fraction.
    int freezes_ = 0, retreats_ = 0, blowdowns_ = 0;
    /// The primitives to retreat to, rounded; only Newton's method takes steps bold enough to need them.
    std::vector<float> safe_;
    std::vector<double> safe_largest_;  ///< The largest residuals seen by then.
    Field frozen_at_;                   ///< The primitives for which the limiter was frozen.
};

}  // namespace gusset
