#include "solver/marching/unsteady.hpp"

#include "solver/methods/runge_kutta.hpp"

namespace gusset {
namespace {

/// Each cell's share of a deposit per unit volume [1/m3].
std::vector<double> shares(const Domain& domain, const Deposit& deposit) {
    const Volume& volume = deposit.volume;
    std::vector<double> weights;
    double total = 0;
    for_each_cell(domain.part().grid, [&](int64_t cell, const Element& element) {
        const Vec3 centre = element.centre();
        const double reach = norm(centre - volume.centre) / volume.radius;
        weights.push_back(deposit.gaussian ? volume.box.contains(centre) * std::exp(-reach * reach)
                                           : volume.contains(centre));
        total += weights.back() * domain.volumes()[cell];
    });
    total = domain.ranks().sum(total);
    if (!(total > 0))
        deposit.entry.fail(deposit.entry.key() + " holds no cell's centre. Check its place and size, in metres.");
    for (double& weight : weights) weight /= total;
    return weights;
}

}  // namespace

void check_march(const Domain& domain, const TimeOptions& time, const SolverOptions& solver) {
    for (const Deposit& deposit : time.deposits) shares(domain, deposit);
    const double limit = stability_limit(solver.stages, domain.model().scheme);
    if (time.method != TimeOptions::Method::rk || solver.cfl <= limit) return;
    solver.entry["cfl"].fail(
        fmt::format("explicit steps of {} stages are unstable past a CFL number of {}; {:.2g} would work.",
                    solver.stages, limit, 0.6 * limit));
}

UnsteadyMarch::UnsteadyMarch(Domain& domain, const TimeOptions& time, const SolverOptions& solver)
    : domain_(domain), options_(time), equations_(domain) {
    check_march(domain, time, solver);
}

void UnsteadyMarch::make_deposits() {
    for (; deposits_made_ < options_.deposits.size() && options_.deposits[deposits_made_].time <= time_;
         ++deposits_made_) {
        const Deposit& deposit = options_.deposits[deposits_made_];
        const std::vector<double> weights = shares(domain_, deposit);
        Field& conserved = equations_.residual;
        domain_.get_conserved(conserved);
        for (int cell = 0; cell < domain_.cell_count(); ++cell)
            conserved[domain_.layout().energy()][cell] += deposit.energy * weights[cell];
        domain_.set_conserved(conserved);
        equations_.update();
        forget_past();
    }
}

void UnsteadyMarch::begin(const RunState* stored) {
    if (stored) std::tie(iteration_, time_) = std::pair(stored->iteration, stored->time);
    if (stored && stored->values.contains("deposits-made"))
        deposits_made_ = static_cast<size_t>(stored->values.at("deposits-made").at(0));
    domain_.skin().set_time(time_);
    equations_.update();
    make_deposits();
}

void UnsteadyMarch::advance() {
    const bool pending = deposits_made_ < options_.deposits.size();
    const double stop = pending ? std::min(options_.deposits[deposits_made_].time, options_.end) : options_.end;
    const double wanted = wanted_step();
    // A step that ends within round-off of the stop is taken to it.
    const bool arrives = time_ + wanted * (1 + 1e-6) >= stop;
    take_step(arrives ? stop - time_ : wanted);
    time_ = arrives ? stop : time_ + wanted;
    ++iteration_;
    make_deposits();
}

RunState UnsteadyMarch::state(bool to_fill) {
    RunState state{iteration_, time_};
    if (!to_fill) state.values["deposits-made"] = {static_cast<double>(deposits_made_)};
    return state;
}

namespace {

class ExplicitMarch : public UnsteadyMarch {
public:
    ExplicitMarch(Domain& domain, const TimeOptions& time, const SolverOptions& solver)
        : UnsteadyMarch(domain, time, solver), method_(equations_, solver) {
        if (options_.step == 0) return;
        equations_.update();
        if (const std::string fault = instability(method_.unit_step()); !fault.empty())
            options_.entry["step"].fail(fault + ".");
    }

    Step step() const override {
        std::vector<double> norms = equations_.norms();
        return {
            .iteration = iteration_, .cfl = cfl_, .residuals = named_residuals(domain_.model(), norms), .time = time_};
    }

private:
    std::string instability(double unit_step) const {
        if (options_.step <= method_.stability_limit() * unit_step) return "";
        return fmt::format(
            "time.step {:.3g} s is past the stability limit of {:.3g} s; {:.2g} s would work, as would leaving "
            "`step` out or `method: bdf2`",
            options_.step, method_.stability_limit() * unit_step, 0.6 * method_.stability_limit() * unit_step);
    }

    double wanted_step() override {
        unit_step_ = method_.unit_step();
        if (const std::string fault = instability(unit_step_); !fault.empty()) throw Divergence{fault};
        double step = options_.step > 0 ? options_.step : method_.cfl * unit_step_;
        if (options_.step == 0) {
            for (int halvings = 0; halvings < 30 && method_.outlasts_ignition(step); ++halvings) step /= 2;
        } else if (!warned_ && method_.outlasts_ignition(step)) {
            warned_ = true;
            warn(
                fmt::format("at {:.3g} s, radicals multiply faster than time.step can follow, so the gas may fail to "
                            "ignite. Leave `step` out, or shorten it.",
                            time_));
        }
        return step;
    }

    void take_step(double duration) override {
        cfl_ = duration / unit_step_;
        method_.advance(time_, duration);
    }

    RungeKutta method_;
    double unit_step_ = 1, cfl_ = 0;
    bool warned_ = false;
};

}  // namespace

std::unique_ptr<March> make_explicit_march(Domain& domain, const TimeOptions& time, const SolverOptions& solver) {
    return std::make_unique<ExplicitMarch>(domain, time, solver);
}

}  // namespace gusset
