// Pseudo-transient continuation: how long a step NewtonSystem takes, and whether it is kept.
#include "core/reduce.hpp"
#include "solver/methods/continuation.hpp"
#include "solver/methods/newton_system.hpp"

namespace gusset {
namespace {

class Newton : public Method {
public:
    Newton(Equations& equations, const SolverOptions& options)
        : rules_(Continuation::suited_to(equations.domain().model())),
          equations_(equations),
          system_(equations, options.stream),
          cells_(row_count, equations.cells()) {
        max_cfl = options.max_cfl > 0 ? options.max_cfl : 1e9;
        cfl = first_cfl_ = options.cfl > 0 ? options.cfl : rules_.first_cfl;
    }

    bool past_transient(double residual) const override {
        return !was_cut_ && (cfl > rules_.settled_cfl || residual < (cfl < max_cfl ? 10 / rules_.settled_cfl : 1e-2));
    }
    void forget() override { reuses_left_ = 0; }

    /// One try, so that no iteration costs many times the usual. If it fails, the state stays as it was.
    void step() override {
        cfl = std::min(cfl, max_cfl);
        if (cfl < 1e-3 * std::min({1.0, max_cfl, first_cfl_})) throw worst_cell(equations_);
        system_.begin();
        const bool reuse = reuses_left_ > 0;
        if (try_step(reuse)) return;
        system_.go_back();
        if (!reuse) cfl *= rules_.retry;
        damped_cfl_ = std::min(10 * damped_cfl_, rules_.first_damped_cfl);

        reuses_left_ = 0;
        was_cut_ = true;
    }

    void save(RunState& state, bool to_fill) override {
        add_rows(state, "local-time-term", cells_);
        if (to_fill || reuses_left_ > 0) system_.save(state);
        state.values["continuation"] = {damped_cfl_,           was_cut_ ? 1.0 : 0.0, static_cast<double>(reuses_left_),
                                        system_.lumped_fill(), last_error_,          system_.has_kept() ? 1.0 : 0.0};
    }

    void resume(const RunState& state) override {
        if (!state.values.contains("continuation")) return;
        const std::vector<double>& saved = state.values.at("continuation");

        damped_cfl_ = saved.at(0);
        was_cut_ = saved.at(1) != 0;
        reuses_left_ = static_cast<int>(saved.at(2));
        system_.lumped_fill() = static_cast<float>(saved.at(3));
        last_error_ = saved.size() > 4 ? saved[4] : 0;
        if (saved.size() > 5 && saved[5] == 0) system_.drop_kept();
        if (reuses_left_ > 0 && !system_.rebuild()) reuses_left_ = 0;
    }

private:
    /// For each cell.
    enum Row {
        local_term,     ///< Added to the inverse of the CFL number.
        local_damping,  ///< The least share of the damping of turbulence, where steps have tried to wipe that out.
        error_share,    ///< The running mean of NewtonSystem::error_shares.
        row_count
    };

    bool try_step(bool reuse) {
        const int count = equations_.cells();
        const Lanes damping(std::min(1.0, damped_cfl_ / cfl));
        assign(system_.inverse_cfl(), count, [&](int at) { return 1 / cfl + load(cells_[local_term] + at); });
        if (!reuse)
            assign(system_.damping(), count, [&](int at) { return max(load(cells_[local_damping] + at), damping); });
        if (!system_.pose(reuse)) return false;
        const Krylov::Outcome linear =
            system_.solve(std::clamp(rules_.solve_share * last_error_, rules_.tightest_solve, rules_.loosest_solve));
        linear_iterations += linear.iterations;
        if (linear.broke_down || !(linear.reduction < rules_.failed_solve)) return false;

        NewtonSystem::Trial trial = system_.move(1);
        const bool whole = trial.error < rules_.line_search_error;
        if (!whole) trial = system_.move(rules_.backtrack);
        assign(cells_[local_damping], count, [&](int at) {
            return max(load(system_.update().collapse() + at), rules_.decline * load(cells_[local_damping] + at));
        });
        if (!(trial.error < rules_.rejected_error)) {
            if (cfl > rules_.local_restart_cfl) restart_failed_cells();
            return false;
        }

        last_error_ = trial.error;
        was_cut_ = trial.cut > 0;
        system_.settle_reactions(rules_.most_warming);
        shorten_local_steps();
        choose_reuse(reuse, whole && !was_cut_, trial.error, linear.reduction);
        adapt(linear, trial, whole);
        return true;
    }

    void restart_failed_cells() {
        std::vector<int> failed;
        for (int cell = 0; cell < equations_.cells(); ++cell) {
            if (system_.error_shares()[cell] > rules_.cell_error_share) failed.push_back(cell);
        }
        const Domain& domain = equations_.domain();
        const double most = rules_.most_restarted * static_cast<double>(domain.part().total_cells);
        if (domain.ranks().sum(static_cast<double>(failed.size())) > most) return;
        for (const int cell : failed)
            cells_[local_term][cell] = std::max(cells_[local_term][cell], 1 / rules_.first_cfl);
    }

    void shorten_local_steps() {
        assign(cells_[local_term], equations_.cells(), [&](int at) {
            const Lanes share =
                0.5 * (load(cells_[error_share] + at) + min(load(system_.error_shares() + at), Lanes(1.0)));
            store(cells_[error_share] + at, share);
            const Lanes cut = max(load(system_.update().excess() + at),
                                  rules_.turbulence_cut * load(system_.update().collapse() + at));
            const Lanes excess = select(share > rules_.cell_error_share, Lanes(rules_.most_local_cut), cut);
            const Lanes old = load(cells_[local_term] + at);
            const Lanes raised = min((old + 1 / cfl) * min(excess, Lanes(rules_.most_local_cut)) - 1 / cfl,
                                     Lanes(1 / rules_.least_local_cfl));
            return select(excess > Lanes(1.0), raised, rules_.recovery * old);
        });
    }

    void adapt(const Krylov::Outcome& linear, const NewtonSystem::Trial& trial, bool whole) {
        double growth = whole ? std::min(rules_.target_error / trial.error, rules_.most_growth) : rules_.decline;
        if (linear.reduction > rules_.poor_solve) growth = std::min(growth, rules_.backtrack);
        if (was_cut_) growth = std::min(growth, std::max(rules_.decline, rules_.cut_cfl / trial.cut / cfl));
        cfl = std::min(cfl * growth, max_cfl);
        if (whole && equations_.domain().reconstruction().order() == 2)
            damped_cfl_ = std::max(0.5 * damped_cfl_, rules_.last_damped_cfl);
    }

    void choose_reuse(bool reused, bool whole, double error, double linear_reduction) {
        const bool linear = whole && error < rules_.reuse_error && !(error >= rules_.reuse_excess * linear_reduction);
        const bool long_steps = cfl >= rules_.reuse_cfl || equations_.rate > 0;
        reuses_left_ = !linear ? 0 : reused ? reuses_left_ - 1 : long_steps && system_.can_keep() ? rules_.reuses : 0;
        if (reuses_left_ > 0 && !reused) system_.keep_preconditioner();
    }

    const Continuation rules_;
    Equations& equations_;
    NewtonSystem system_;
    Field cells_;
    double first_cfl_, damped_cfl_ = rules_.first_damped_cfl;
    double last_error_ = 0;
    int reuses_left_ = 0;
    bool was_cut_ = true;
};

}  // namespace

MethodType newton_method() {
    return {"newton", 2000, make_method_of<Newton>};
}

}  // namespace gusset
