#include "solver/marching/steady.hpp"

#include "solver/marching/wall_layers.hpp"

#include <algorithm>

namespace gusset {

SteadyMarch::SteadyMarch(Domain& domain, const SolverOptions& options)
    : domain_(domain),
      options_(options),
      equations_(domain),
      convergence_(equations_),
      method_(make_method(equations_, options)) {}

bool SteadyMarch::starting_up() const {
    return (domain_.skin().vacuum() && blowdowns_ == 1) ||
           domain_.reconstruction().order() < domain_.model().scheme.order;
}

// An outflow that has no pressure holds whatever subsonic flow reaches it, from the start or from a passing choke.
// The first vacuum lasts until the flow has settled. If a quarter of the outflow then turns subsonic again,
// extrapolation would leave the answer open, and the second one stays.
bool SteadyMarch::needs_vacuum() const {
    return options_.blowdown && domain_.skin().subsonic_outflow(domain_.primitive()) > (blowdowns_ ? 0.25 : 0.5);
}

bool SteadyMarch::blow_down() {
    if (domain_.skin().vacuum() || !needs_vacuum()) return false;
    ++blowdowns_;
    domain_.skin().set_vacuum(true);
    note(fmt::format("An outflow that has no pressure is subsonic, so it opens onto a vacuum {}.",
                     blowdowns_ == 1 ? "until the flow has started" : "for the rest of the run"));
    return true;
}

void SteadyMarch::evaluate() {
    equations_.update();
    convergence_.measure();
}

// The first radicals are far too few to show in any residual, however surely they lead to ignition. So a flow that
// starts without them, as from a frozen solution, has not converged until they stop multiplying.
void SteadyMarch::watch_radicals() {
    if (!domain_.model().gas->has_sources()) return;
    constexpr double negligible = 1e-15;
    std::vector<double> peaks;
    for (int s = 0; s < domain_.layout().fractions(); ++s) {
        const double* fractions = domain_.primitive()[domain_.layout().first_carried() + s];
        peaks.push_back(*std::max_element(fractions, fractions + domain_.cell_count()));
    }
    domain_.ranks().max(peaks);
    igniting_ = false;
    for (size_t s = 0; s < peaks.size(); ++s)
        igniting_ |= peaks_.empty() ? peaks[s] < negligible : peaks[s] > 1.05 * peaks_[s] + negligible;
    igniting_ = igniting_ && options_.max_iterations > 0 && convergence_.worst() > 0;
    peaks_ = std::move(peaks);
}

void SteadyMarch::note_residual() {
    // Gas at rest behind an open outflow has no residual to measure against.
    domain_.skin().set_vacuum(needs_vacuum());
    evaluate();
    domain_.skin().set_vacuum(false);
}

void SteadyMarch::note_cold_start() {
    // A uniform stream leaves some equations satisfied, which its first steps then disturb.
    constexpr int steps = 2;
    try {
        for (begin(nullptr); iteration_ < steps && end().status.empty(); ++iteration_) {
            method_->step();
            convergence_.measure();
        }
    } catch (const Divergence&) {
        // What has been seen so far will do.
    }
    iteration_ = 0;
    domain_.reconstruction().set_order(domain_.model().scheme.order);
    domain_.skin().set_vacuum(false);
    method_.reset();
    method_ = make_method(equations_, options_);
    warm_ = true;
}

void SteadyMarch::expect_good_start(double cfl, bool after_blowdown) {
    blowdowns_ = after_blowdown ? 1 : 0;
    options_.start_up = false;
    if (options_.cfl == 0 && options_.method != "rk")
        method_->cfl = options_.max_cfl > 0 ? std::min(cfl, options_.max_cfl) : cfl;
}

void SteadyMarch::begin(const RunState* stored) {
    Reconstruction& reconstruction = domain_.reconstruction();
    if (stored && stored->values.contains("steady")) {
        const std::vector<double>& saved = stored->values.at("steady");
        iteration_ = stored->iteration;
        if (options_.method != "rk") method_->cfl = saved.at(0);
        reconstruction.set_order(std::min(static_cast<int>(saved.at(1)), domain_.model().scheme.order));
        best_ = saved.at(2);
        best_iteration_ = static_cast<int64_t>(saved.at(3));
        freezes_ = saved.size() > 5 ? static_cast<int>(saved[5]) : 0;
        domain_.skin().set_vacuum(saved.size() > 7 && saved[6] != 0 && options_.blowdown);
        blowdowns_ = saved.size() > 7 ? static_cast<int>(saved[7]) : 0;
        retreats_ = saved.size() > 9 && options_.method == "newton" ? static_cast<int>(saved[8]) : 0;
        if (retreats_) method_->max_cfl = std::min(method_->max_cfl, saved[9]);
        record_ = saved.size() > 11 ? saved[10] : best_;
        record_iteration_ = saved.size() > 11 ? static_cast<int64_t>(saved[11]) : best_iteration_;
        convergence_.largest = stored->values.at("largest-residuals");
        if (saved.at(4) != 0 && reconstruction.order() == 2) {
            std::swap(frozen_at_, domain_.primitive());
            reconstruction.freeze();
            equations_.update();
            std::swap(frozen_at_, domain_.primitive());
        }
    } else {
        if (options_.max_iterations > 0) blow_down();
        // A flow that the whole scheme leaves as it is needs no start-up.
        evaluate();
        if (options_.start_up && options_.max_iterations > 0 && convergence_.worst() > 0) {
            if (options_.method != "rk") reconstruction.set_order(1);
            seed_wall_layers(domain_);
        }
    }
    if (!reconstruction.frozen()) frozen_at_ = {};
    if (options_.method == "newton")
        safe_.assign(domain_.primitive().values().begin(), domain_.primitive().values().end());
    evaluate();
    peaks_.clear();
    watch_radicals();
    if (stored) igniting_ = stored->values.contains("igniting");
    if (stored) method_->resume(*stored);
    stored ? heat_.resume(*stored) : starting_up() ? heat_.begin() : heat_.end();
    safe_largest_ = convergence_.largest;
    // Switched evolution relaxation: the nearer the answer, the longer the step.
    if (warm_ && !stored && options_.cfl == 0 && options_.method == "newton")
        method_->cfl = std::min(std::max(method_->cfl, 0.1 / (convergence_.worst() + 1e-12)), method_->max_cfl);
    if (!std::isfinite(convergence_.worst())) throw worst_cell(equations_);
}

void SteadyMarch::advance() {
    const double before = convergence_.worst();
    try {
        method_->step();
    } catch (const Divergence&) {
        if (safe_.empty() || retreats_ == 2) throw;
        retreat();
    }
    if (!starting_up()) heat_.end();
    if (heat_.cut_back()) equations_.update();
    ++iteration_;
    if (retreats_) method_->max_cfl = std::min(1.02 * method_->max_cfl, options_.max_cfl > 0 ? options_.max_cfl : 1e9);
    // Residuals met while the steps are collapsing can be of any size, and would make any later state look converged.
    convergence_.measure(method_->cfl < 0.1 * std::min(method_->max_cfl, 1.0));
    if (!std::isfinite(convergence_.worst())) throw worst_cell(equations_);
    if (convergence_.worst() != before) watch_radicals();  // unless the step was rejected
    change_course();
}

/// Goes back to the state that the run began with, and on from there with far shorter steps.
void SteadyMarch::retreat() {
    ++retreats_;
    std::ranges::copy(safe_, domain_.primitive().values().begin());
    convergence_.largest = safe_largest_;
    domain_.reconstruction().thaw();
    frozen_at_ = {};
    domain_.reconstruction().set_order(1);
    blowdowns_ = 0;
    domain_.skin().set_vacuum(false);
    blow_down();
    method_->cfl = method_->max_cfl = retreats_ == 1 ? 2 : 0.4;
    method_->forget();
    equations_.update();
    std::tie(best_, best_iteration_) = std::pair(1.0, iteration_);
    note("The iterations broke down; starting again with shorter steps.");
}

bool SteadyMarch::oscillates() {
    const double worst = convergence_.worst();
    if (worst < 0.5 * record_ || starting_up()) {
        std::tie(record_, record_iteration_) = std::pair(starting_up() ? 1 : worst, iteration_);
        swing_.forget();
    }
    const int64_t waited = iteration_ - record_iteration_;
    if (waited > 4 * patience_) swing_.record();
    return waited > 16 * patience_ && swing_.size() > 0.05;
}

void SteadyMarch::start_afresh() {
    method_->forget();
    evaluate();
    std::tie(best_, best_iteration_) = std::pair(convergence_.worst(), iteration_);
}

bool SteadyMarch::has_settled() const {
    return !starting_up() && !igniting_ && convergence_.worst() <= std::max(options_.tolerance, 1e-4);
}

void SteadyMarch::take_up_change() {
    // A step of Newton's own length would leap to any root, and not to the one that the flow would reach.
    if (options_.method != "rk") method_->cfl = std::min(method_->cfl, 100.0);
    start_here();
}

void SteadyMarch::solve_again() {
    iteration_ = 0;
    stalled_ = false;
    start_here();
}

void SteadyMarch::start_here() {
    start_afresh();
    std::tie(record_, record_iteration_) = std::pair(best_, iteration_);
    if (!safe_.empty()) safe_.assign(domain_.primitive().values().begin(), domain_.primitive().values().end());
}

void SteadyMarch::change_course() {
    const double worst = convergence_.worst();
    if (worst < 0.5 * best_) std::tie(best_, best_iteration_) = std::pair(worst, iteration_);
    stalled_ = oscillates();
    if (stalled_) return;
    const int64_t patience = patience_, waited = iteration_ - best_iteration_;
    if (blow_down()) return start_afresh();
    if (starting_up()) {
        const bool blowing_down = domain_.skin().vacuum() && blowdowns_ == 1;
        // Until the flow has settled, a shock may still stand inside, and would stay there without the vacuum.
        if (!(blowing_down ? worst < 1e-4 : method_->past_transient(worst)) && waited < 8 * patience) return;
        if (blowing_down) {
            domain_.skin().set_vacuum(false);
            note("The flow has started, so the outflows now extrapolate.");
        }
        if (domain_.reconstruction().order() == domain_.model().scheme.order) return start_afresh();
        domain_.reconstruction().set_order(2);
        if (options_.method != "rk") method_->cfl = std::min(method_->cfl, std::clamp(0.1 * method_->cfl, 10.0, 1e3));
        start_afresh();
        note("Going on at second order.");
        return;
    }
    Reconstruction& reconstruction = domain_.reconstruction();
    const bool may_freeze = options_.freeze_limiter && reconstruction.order() == 2 && freezes_ < 6;
    // A limiter frozen in a transient would spoil the answer. So the first time that a frozen run converges, or if it
    // gets stuck, the limiter is set free again.
    if (reconstruction.frozen() && may_freeze &&
        (waited > 2 * patience || (freezes_ == 1 && worst < 100 * options_.tolerance))) {
        reconstruction.thaw();
        frozen_at_ = {};
        start_afresh();
        note("The limiter is free again.");
    } else if (!reconstruction.frozen() && may_freeze && waited > patience && (worst < 1e-2 || waited > 4 * patience)) {
        frozen_at_ = domain_.primitive();
        reconstruction.freeze();
        ++freezes_;
        start_afresh();
        note("The residual has stopped falling, so the limiter is now frozen.");
    } else {
        stalled_ = waited > 12 * patience;
    }
}

March::End SteadyMarch::end() const {
    const double worst = convergence_.worst();
    if (worst <= options_.tolerance && !starting_up() && !igniting_) return {"converged"};
    if (!stalled_ && iteration_ < options_.max_iterations) return {};
    const std::string where = worst > 0
                                  ? fmt::format("the residual of {} is {:.2g} of its largest",
                                                domain_.model().equation_names()[convergence_.worst_equation()], worst)
                                  : "it is still starting up";
    if (!stalled_)
        return {"stopped", fmt::format("reached solver.max-iterations; {}. Raise the limit and use --restart.", where),
                "iteration-limit"};
    return {"stopped",
            fmt::format("stalled: {}, and has not halved in {} iterations. The flow may be unsteady{}. Look at the "
                        "forces in history.csv, and try `time` or --set scheme.order=1.",
                        where, iteration_ - std::min(best_iteration_, record_iteration_),
                        swing_.size() > 1e-3 ? ": " + swing_.description() : ""),
            "stall"};
}

Step SteadyMarch::step() const {
    return {.iteration = iteration_,
            .cfl = method_->cfl,
            .residuals = named_residuals(domain_.model(), convergence_.relative()),
            .residual = convergence_.worst()};
}

double SteadyMarch::progress() const {
    const double orders = std::log(std::max(convergence_.worst(), options_.tolerance)) / std::log(options_.tolerance);
    return std::max(orders, static_cast<double>(iteration_) / std::max(options_.max_iterations, 1));
}

RunState SteadyMarch::state(bool to_fill) {
    const Reconstruction& reconstruction = domain_.reconstruction();
    RunState state{iteration_};
    if (to_fill) frozen_at_ = domain_.primitive();
    add_rows(state, "limiter-state", frozen_at_);
    method_->save(state, to_fill);
    if (to_fill) return state;
    state.values["steady"] = {method_->cfl,
                              static_cast<double>(reconstruction.order()),
                              best_,
                              static_cast<double>(best_iteration_),
                              reconstruction.frozen() ? 1.0 : 0.0,
                              static_cast<double>(freezes_),
                              domain_.skin().vacuum() ? 1.0 : 0.0,
                              static_cast<double>(blowdowns_),
                              static_cast<double>(retreats_),
                              method_->max_cfl,
                              record_,
                              static_cast<double>(record_iteration_)};
    heat_.save(state);
    if (igniting_) state.values["igniting"] = {1};
    state.values["largest-residuals"] = convergence_.largest;
    return state;
}

Figures SteadyMarch::figures() const {
    return {{"residual", convergence_.worst()},
            {"linear_iterations", static_cast<double>(method_->linear_iterations)},
            {"limiter_frozen", domain_.reconstruction().frozen() ? 1 : 0}};
}

}  // namespace gusset
