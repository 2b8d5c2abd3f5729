#pragma once

#include "solver/marching/convergence.hpp"
#include "solver/marching/march.hpp"
#include "solver/marching/time_options.hpp"
#include "solver/methods/method.hpp"

namespace gusset {

/// What explicit and dual time stepping share: the clock, and the energy deposits.
class UnsteadyMarch : public March {
public:
    UnsteadyMarch(Domain& domain, const TimeOptions& time, const SolverOptions& solver);

    void begin(const RunState* stored) override;
    void advance() override;
    End end() const override { return {time_ >= options_.end ? "finished" : ""}; }
    void take_up_change() override { equations_.update(); }
    double progress() const override { return options_.end > 0 ? time_ / options_.end : 1; }
    RunState state(bool to_fill) override;
    Figures figures() const override { return {{"time", time_}}; }

protected:
    /// The step [s] that the method would like to take next.
    virtual double wanted_step() = 0;
    /// Advances the state from time_. The equations' residual is the domain's own, before and after.
    virtual void take_step(double duration) = 0;
    /// The state has jumped, so earlier time levels no longer lead to it.
    virtual void forget_past() {}

    Domain& domain_;
    const TimeOptions& options_;
    Equations equations_;
    int64_t iteration_ = 0;
    double time_ = 0;  ///< [s]

private:
    void make_deposits();

    size_t deposits_made_ = 0;
};

/// Throws InputError for what making the march would refuse, but for an explicit step that the flow cannot take. It
/// evaluates nothing. Collective.
void check_march(const Domain& domain, const TimeOptions& time, const SolverOptions& solver);

std::unique_ptr<March> make_explicit_march(Domain& domain, const TimeOptions& time, const SolverOptions& solver);
std::unique_ptr<March> make_dual_time_march(Domain& domain, const TimeOptions& time, const SolverOptions& solver);

}  // namespace gusset
