#include "solver/marching/quasi_steady.hpp"

namespace gusset {
namespace {

class QuasiSteadyMarch : public March {
public:
    QuasiSteadyMarch(Domain& domain, const TimeOptions& time, std::unique_ptr<SteadyMarch> gas, ConjugateSolids* solids)
        : domain_(domain), options_(time), gas_(std::move(gas)), solids_(solids) {}

    void begin(const RunState* stored) override {
        if (stored) std::tie(steps_, time_) = std::pair(stored->iteration, stored->time);
        domain_.skin().set_time(time_);
        gas_->begin(stored);
    }

    void advance() override {
        // A step that ends within round-off of the end is taken to it.
        const double next = time_ + options_.step * (1 + 1e-6) >= options_.end ? options_.end : time_ + options_.step;
        if (solids_) solids_->begin_step(next - time_);
        domain_.skin().set_time(next);
        gas_->solve_again();
        while (gas_->end().status.empty()) gas_->advance();
        time_ = next;
        ++steps_;
        if (End end = gas_->end(); end.status != "converged") {
            end.message = fmt::format("the gas found no steady state at t = {:.6g} s: {}", time_, end.message);
            failure_ = end;
        }
    }

    End end() const override {
        return !failure_.status.empty() ? failure_ : End{time_ >= options_.end ? "finished" : ""};
    }
    void take_up_change() override { gas_->take_up_change(); }

    Step step() const override {
        Step step = gas_->step();
        step.extra = {{"inner_iterations", static_cast<double>(std::exchange(step.iteration, steps_))}};
        step.time = time_;
        return step;
    }
    double progress() const override { return options_.end > 0 ? time_ / options_.end : 1; }
    RunState state(bool to_fill) override {
        RunState state = gas_->state(to_fill);
        std::tie(state.iteration, state.time) = std::pair(steps_, time_);
        return state;
    }
    Figures figures() const override { return gas_->figures(); }

private:
    Domain& domain_;
    const TimeOptions& options_;
    std::unique_ptr<SteadyMarch> gas_;
    ConjugateSolids* solids_;
    int64_t steps_ = 0;
    double time_ = 0;  ///< [s]
    End failure_;
};

}  // namespace

std::unique_ptr<March> make_quasi_steady_march(Domain& domain, const TimeOptions& time,
                                               std::unique_ptr<SteadyMarch> gas, ConjugateSolids* solids) {
    return std::make_unique<QuasiSteadyMarch>(domain, time, std::move(gas), solids);
}

}  // namespace gusset
