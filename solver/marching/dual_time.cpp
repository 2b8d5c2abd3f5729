// Dual time stepping (Stefanski's thesis, 3.69 and 3.70): each implicit time step is a steady problem for any method.
#include "core/reduce.hpp"
#include "solver/marching/unsteady.hpp"

namespace gusset {
namespace {

class DualTimeMarch : public UnsteadyMarch {
public:
    DualTimeMarch(Domain& domain, const TimeOptions& time, const SolverOptions& solver)
        : UnsteadyMarch(domain, time, solver),
          solver_(solver),
          convergence_(equations_),
          present_(equations_.size(), equations_.cells()),
          earlier_(options_.method == TimeOptions::Method::bdf2 ? equations_.size() : 0, equations_.cells()),
          residuals_(equations_.size()) {
        // The time term makes each step well posed by itself, so the implicit methods need no cautious start.
        if (solver_.cfl == 0 && solver_.method != "rk") solver_.cfl = 1e3;
        method_ = make_method(equations_, solver_);
        first_cfl_ = method_->cfl;
        equations_.history = present_;
    }

    void begin(const RunState* stored) override {
        if (stored && stored->values.contains("last-step")) last_step_ = stored->values.at("last-step").at(0);
        UnsteadyMarch::begin(stored);
    }

    Step step() const override {
        return {.iteration = iteration_,
                .cfl = method_->cfl,
                .residuals = named_residuals(domain_.model(), residuals_),
                .time = time_,
                .extra = {{"inner_iterations", inner_iterations_}}};
    }

    RunState state(bool to_fill) override {
        RunState state = UnsteadyMarch::state(to_fill);
        add_rows(state, "earlier-conserved", earlier_);
        if (!to_fill && earlier_.rows()) state.values["last-step"] = {last_step_};
        return state;
    }

    Figures figures() const override { return {{"time", time_}, {"unconverged_steps", unconverged_}}; }

private:
    double wanted_step() override { return options_.step; }
    void forget_past() override { last_step_ = 0; }

    /// Sets the time terms for a step from present_, whose spatial residual the equations hold.
    void pose(double duration) {
        // BDF2 takes its first step by Crank-Nicolson, which needs no past. That rule is multiplied by two here.
        const bool bdf2 = earlier_.rows() && last_step_ > 0;
        const double ratio = bdf2 ? duration / last_step_ : 0;
        const double now = (bdf2 ? 1 + ratio : 2) / duration, before = ratio * ratio / (1 + ratio) / duration;
        equations_.rate = now - before;
        for (int row = 0; row < equations_.size(); ++row) {
            assign(equations_.history[row], equations_.cells(), [&](int at) {
                const Lanes volume = load(domain_.volumes() + at), held = now * volume * load(present_[row] + at);
                return held - (bdf2 ? before * volume * load(earlier_[row] + at) : load(equations_.residual[row] + at));
            });
        }
        domain_.skin().set_time(time_ + duration);
        equations_.update();
    }

    void drop_time_terms() {
        equations_.rate = 0;
        equations_.update();
    }

    void go_back() {
        domain_.set_conserved(present_);
        domain_.skin().set_time(time_);
        drop_time_terms();
    }

    /// Returns the worst relative residual at the end; infinite if the iterations diverge.
    double solve_step(double duration) {
        pose(duration);
        convergence_.reset();
        convergence_.measure();
        method_->cfl = first_cfl_;
        if (duration != std::exchange(posed_step_, duration)) method_->forget();
        double worst = convergence_.worst();
        try {
            for (inner_iterations_ = 0; worst > solver_.tolerance && inner_iterations_ < solver_.max_iterations;
                 ++inner_iterations_) {
                method_->step();
                convergence_.measure();
                worst = convergence_.worst();
            }
        } catch (const Divergence&) {
            worst = std::numeric_limits<double>::infinity();
        }
        residuals_ = convergence_.relative();
        return std::isnan(worst) ? std::numeric_limits<double>::infinity() : worst;
    }

    /// Tries shorter steps from present_ until one converges, and leaves the state there.
    std::string advice(double duration) {
        for (int attempt = 0; attempt < 5; ++attempt) {
            go_back();
            duration /= 3;
            if (solve_step(duration) > solver_.tolerance) continue;
            go_back();
            return fmt::format("A time.step of {:.2g} s converges here", duration);
        }
        go_back();
        return fmt::format("Even {:.2g} s does not converge here: raise solver.max-iterations or solver.tolerance",
                           duration);
    }

    void take_step(double duration) override {
        domain_.get_conserved(present_);
        const double worst = solve_step(duration);
        if (worst > solver_.tolerance) {
            const std::string fault = fmt::format(
                "the inner iterations of step {} (t = {:.6g} s) left {:.2g} of the residual after {}, against "
                "a tolerance of {:.2g}. ",
                iteration_ + 1, time_, worst, inner_iterations_, solver_.tolerance);
            if (worst > 0.5) throw Divergence{fault + advice(duration)};
            if (unconverged_++ == 0) {
                warn(fault + advice(duration) + ". The summary counts any further such steps.");
                solve_step(duration);
            }
        }
        drop_time_terms();
        if (earlier_.rows()) copy_rows(present_, present_.rows(), equations_.cells(), earlier_);
        last_step_ = duration;
    }

    SolverOptions solver_;
    Convergence convergence_;
    std::unique_ptr<Method> method_;
    Field present_, earlier_;  ///< The conserved variables at the start of this step and of the one before.
    double last_step_ = 0;     ///< [s]; 0 if there is no earlier level.
    double posed_step_ = 0, first_cfl_ = 0, inner_iterations_ = 0, unconverged_ = 0;
    std::vector<double> residuals_;
};

}  // namespace

std::unique_ptr<March> make_dual_time_march(Domain& domain, const TimeOptions& time, const SolverOptions& solver) {
    return std::make_unique<DualTimeMarch>(domain, time, solver);
}

}  // namespace gusset
