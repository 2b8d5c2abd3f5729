#include "driver/simulation.hpp"

#include "core/text.hpp"
#include "driver/agglomerated_start.hpp"
#include "driver/case/initial.hpp"
#include "driver/memory.hpp"
#include "driver/platform.hpp"
#include "output/flow/flame.hpp"
#include "output/verdict/fronts.hpp"
#include "solver/marching/quasi_steady.hpp"
#include "solver/marching/unsteady.hpp"

#include <bit>
#include <csignal>
#include <cstdio>

namespace gusset {
namespace {

volatile std::sig_atomic_t signalled = 0;

extern "C" void note_signal(int /*number*/) {
    signalled = 1;
}

}  // namespace

void stop_on_signals() {
    for (int number : {SIGTERM, SIGINT, SIGUSR1}) std::signal(number, note_signal);
}

bool was_signalled() {
    return signalled != 0;
}

Simulation::Simulation(const Config& config, std::string margin, const std::string& resumed, Purpose purpose)
    : purpose_(purpose), margin_(std::move(margin)), case_(config), results_(case_.config, *case_.model.gas) {
    with_plane_hint([&] { set_up(resumed); });
}

Simulation::Simulation(const Config& config, GridChoice choice)
    : choice_(std::move(choice)), purpose_(Purpose::solve), case_(config), results_(case_.config, *case_.model.gas) {
    case_.grid.fineness = choice_.fineness;
    // Its iteration error goes into the bars, and is far below the grid's at this tolerance.
    if (choice_.is_companion) case_.solver.tolerance = std::max(case_.solver.tolerance, 1e-6);
    clock("earlier_grids");
    Stopwatch::accounts().clear();
    set_up("");
}

void Simulation::with_plane_hint(const std::function<void()>& work) const {
    try {
        work();
    } catch (const InputError& error) {
        if (plane_hint_.empty()) throw;
        refuse("{}\n{}", error.what(), plane_hint_);
    }
}

void Simulation::set_up(const std::string& resumed) {
    Part part = share_grid(resumed);
    if (!choice_.is_companion) case_.studies.check_budget(case_.config, part.total_cells);
    boundaries_ = case_.make_boundaries();
    for (const NamedBoundary& boundary : boundaries_) {
        if (boundary.condition) std::ranges::copy(boundary.condition->warnings, std::back_inserter(warnings_));
    }
    const MemoryForecast memory = admit_part({part, std::ssize(solid_grid_.mesh().cells)}, case_, purpose_);
    if (purpose_ == Purpose::check) say(memory.summary);
    // Only the flow's own wave speeds can show that a fixed explicit step is too long.
    if (case_.time && case_.time->has_fixed_explicit_step() && memory.fit == MemoryForecast::Fit::ample)
        purpose_ = Purpose::solve;
    domain_ = std::make_unique<Domain>(std::move(part), case_.geometry, case_.model, boundaries_, purpose_);
    set_initial_state(case_, *domain_, warnings_);
    std::ranges::copy(case_.advice(ranks_.any(!domain_->part().grid.blocks.empty())), std::back_inserter(warnings_));
    solids_ = couple_solids(case_, solid_grid_, bound_, *domain_);
    for (std::string& warning : warnings_) {
        if (!plane_hint_.empty() && warning.find("2-D") != std::string::npos) warning += " " + plane_hint_;
    }
    // An unsteady march checks its step against the flow, which must happen before any result is touched.
    if (!case_.has_steady_gas() && purpose_ == Purpose::check) check_march(*domain_, *case_.time, case_.solver);
    if (!case_.has_steady_gas() && purpose_ == Purpose::solve)
        march_ = (case_.time->method == TimeOptions::Method::rk ? make_explicit_march : make_dual_time_march)(
            *domain_, *case_.time, case_.solver);
    clock("setup");
}

std::vector<std::string> Simulation::warnings() const {
    std::vector<std::string> all = remarks_;
    all.insert(all.end(), warnings_.begin(), warnings_.end());
    return all;
}

void Simulation::say(const std::string& text) const {
    if (!ranks_.is_root() || choice_.is_companion) return;
    for (const std::string& line : split(text, '\n')) std::puts((margin_ + line).c_str());
    std::fflush(stdout);
}

void Simulation::clock(const std::string& phase) {
    const Clock::time_point now = Clock::now();
    auto entry = std::find_if(phases_.begin(), phases_.end(), [&](const auto& known) { return known.first == phase; });
    if (entry == phases_.end()) entry = phases_.insert(entry, {phase, 0.0});
    entry->second += std::chrono::duration<double>(now - std::exchange(lap_, now)).count();
}

double Simulation::seconds(const std::string& phase) const {
    double sum = 0;
    for (const auto& [name, time] : phases_) sum += name == phase || phase == "total" ? time : 0;
    return sum;
}

RunState Simulation::run_state(bool to_fill) {
    RunState state = march_->state(to_fill);
    igniters_.save(state);
    if (solids_ && !to_fill) solids_->save(state);
    const std::vector<std::string> names = primitive_names(case_.model);
    for (size_t row = 0; row < names.size(); ++row)
        state.rows.push_back({names[row], domain_->primitive()[static_cast<int>(row)]});
    return state;
}

Snapshot Simulation::bare_snapshot() const {
    const Part& part = domain_->part();
    return {ranks_,
            case_.geometry,
            part.grid,
            part.global_cells,
            part.total_cells,
            part.first_zone_cell,
            *case_.model.gas,
            case_.model.layout,
            domain_->primitive()};
}

Snapshot Simulation::snapshot(bool with_boundaries) {
    const FlowModel& model = case_.model;
    Snapshot result = bare_snapshot();
    if (model.turbulence) {
        const std::vector<std::string> names = primitive_names(model);
        for (int row = model.layout.first_turbulence(); row < model.layout.primitives(); ++row)
            result.extra_fields.push_back({names[row], domain_->primitive()[row]});
        turbulence_ = domain_->turbulence();
        result.extra_fields.push_back({"ViscosityEddy", turbulence_[0]});
        if (model.turbulence->is_subgrid()) {
            result.modelled_energy = turbulence_[1 + UnresolvedRow::energy];
            result.les_share = turbulence_[1 + UnresolvedRow::les_share];
        }
        if (model.turbulence->is_hybrid()) result.extra_fields.push_back({"LesShare", result.les_share});
    }
    for (const auto& entry : case_.states)
        result.streams.push_back(gas_state_of(entry.second.data(), model.layout).composition);
    if (model.gas->has_sources() && model.layout.fractions()) {
        result.heat_release = [this] {
            heat_release_.resize(domain_->cell_count() + row_padding);
            domain_->heat_release(heat_release_.data());
            return heat_release_.data();
        };
    }
    if (solids_) result.solids = [this] { return solids_->state(); };
    for (const Config& source : case_.config["sources"].items()) {
        if (source["power"]) result.heat_added += source["power"].number();
        if (source["force"]) result.force_added += source["force"].vector();
    }
    result.work_added = domain_->work();
    if (with_boundaries) result.boundaries = domain_->loads(true);
    // An entry that takes only a solid's faces, or the surface of a buried solid, is no boundary of the gas.
    if (solids_) std::erase_if(result.boundaries, [](const BoundaryLoads& loads) { return loads.area == 0; });
    return result;
}

void Simulation::open_results(Opening opening) {
    with_plane_hint([&] {
        results_.open(folder_, opening, bare_snapshot(), bound_.grid, bound_.connectivity, std::exchange(zones_, {}));
    });
    for (const std::string& remark : remarks_) results_.warn(remark);
    for (const std::string& warning : warnings_) results_.doubt({"input", warning});
    clock("output");
}

void Simulation::make_march() {
    CoarseStart coarse = std::exchange(given_, {});
    if (results_.resuming()) coarse = {};
    const bool is_given = coarse.usable;
    const auto tell = [&](const std::string& text) { say(text); };
    const auto must_stop = [&] { return !reason_to_stop().empty(); };
    if (!results_.resuming() && !is_given && ranks_.any(!unjoined_.blocks.empty()))
        coarse = solve_coarse_levels(case_, unjoined_, bound_.grid, domain_->part(), solid_grid_, tell, must_stop);

    zones_ = {};
    unjoined_ = {};
    Grid& grid = bound_.grid;
    for (Block& block : grid.blocks) block = {block.name, block.nodes};
    for (Zone& zone : grid.zones) zone = {.name = zone.name, .rind = Rind{zone.whole_cell_count()}};
    bound_ = {std::move(grid)};
    grid_file_ = nullptr;

    return_free_memory();

    if (!march_) {
        const bool has_zones = ranks_.any(!domain_->part().grid.zones.empty());
        auto steady = std::make_unique<SteadyMarch>(*domain_, case_.solver);
        const bool begins_started = !is_given && !results_.resuming() && results_.is_started(bare_snapshot());
        const Field initial = begins_started ? domain_->primitive() : Field();
        if (coarse.usable) {
            if (!case_.starts_from_states()) fill_with_state(case_.initial, *domain_);
            steady->note_residual();
            coarse.state.give(coarse.donors, *domain_);
        } else if (!results_.resuming() && has_zones) {
            coarse = start_on_agglomerates(
                case_, *domain_, [&] { steady->note_residual(); }, tell, must_stop);
        }
        coarse_iterations_ = coarse.iterations;
        // An unstart would last, by hysteresis, although the coarse grids' own losses may have caused it.
        if (coarse.usable && begins_started && !results_.is_started(bare_snapshot())) {
            say("The inlet unstarted on the coarser grids, so this one begins from `initial`.");
            domain_->primitive() = initial;
            coarse = {};
        }
        if (!case_.starts_from_states() && !is_given && !results_.resuming() && case_.solver.max_iterations > 0) {
            const Field given = domain_->primitive();
            fill_with_state(case_.initial, *domain_);
            steady->note_cold_start();
            domain_->primitive() = given;
        }
        if (coarse.usable || !case_.starts_from_states()) steady->expect_good_start(coarse.cfl, coarse.blew_down);
        march_ = case_.time ? make_quasi_steady_march(*domain_, *case_.time, std::move(steady), solids_.get())
                            : std::move(steady);
        coarse = {};
    }
    clock("solve");
    march_->note = tell;
}

void Simulation::begin_march() {
    march_->warn = [&](const std::string& text) { results_.doubt({"convergence", text}); };
    RunState state = results_.resuming() ? run_state(true) : RunState{};
    const bool resumed = results_.start(snapshot(false), state);
    if (resumed) say(fmt::format("Resuming from {} {}.", case_.time ? "step" : "iteration", state.iteration));
    clock("setup");
    igniters_.resume(state, *domain_);
    if (solids_) solids_->resume(state);
    march_->begin(resumed ? &state : nullptr);
    if (case_.time) results_.record_start([&] { return snapshot(false); });
}

std::string Simulation::reason_to_stop() const {
    const double limit = case_.solver.time_limit,
                 elapsed = std::chrono::duration<double>(Clock::now() - started_).count();
    const double cause = ranks_.max(signalled ? 2 : limit > 0 && elapsed > limit ? 1 : 0);
    return cause > 1 ? "signal" : cause > 0 ? "time-limit" : "";
}

March::End Simulation::iterate(Goal goal) {
    const auto switch_igniters = [&] {
        if (igniters_.switch_off(*domain_, *march_)) say("The igniter is now off.");
    };
    switch_igniters();
    follow_figures();
    March::End end = march_->end();
    // A run that begins converged has yet to show how far its figures may still move.
    if (case_.studies.grid_study && end.status == "converged" && !iteration_error_.can_tell(march_->step().residual))
        end = {};
    for (bool settled = false; end.status.empty() && !settled;) {
        march_->advance();
        switch_igniters();
        follow_figures();
        const Step step = march_->step();
        // A method builds its parts in the first steps that need them, and leaves holes in the heap.
        if (std::has_single_bit(static_cast<uint64_t>(step.iteration))) return_free_memory();
        end = march_->end();
        if (const std::string reason = reason_to_stop(); end.status.empty() && !reason.empty())
            end = {"stopped",
                   (reason == "signal" ? "a signal asked it to stop" : "reached solver.time-limit") +
                       std::string(". Use --restart to go on."),
                   reason};
        settled = goal == Goal::settled && march_->has_settled();
        if (!folder_.empty()) record(step, end);
    }
    iterations_ = march_->step().iteration;
    if (const auto* steady = dynamic_cast<SteadyMarch*>(march_.get())) note_handover(case_, *steady, next_start_);
    return end;
}

void Simulation::record(Step step, const March::End& end) {
    for (const BoundaryLoads& loads : domain_->loads(false)) {
        if (!loads.is_wall()) continue;
        step.force += loads.force;
        step.moment += loads.moment;
    }
    clock("solve");
    step.seconds = seconds("solve");
    results_.record(step, [&](bool with_boundaries) { return snapshot(with_boundaries); });
    if (ranks_.is_root()) table_->print(step, march_->progress(), !end.status.empty());
    if (end.status.empty() && results_.checkpoint_due(step.iteration)) results_.checkpoint(run_state(false));
    clock("output");
}

void Simulation::check_flame(const Snapshot& last, const March::End& end) {
    if (!last.heat_release) return;
    Findings findings;
    const double burnt = burnt_share(last);
    igniters_.check(*domain_, burnt, findings);
    if (findings.empty() && burnt < 0.01 &&
        (end.status == "converged" || (end.status == "finished" && last.time > 0))) {
        findings.push_back(
            {"ignition",
             fmt::format(
                 "fuel and air meet, but nothing burns ({:.2g}% of what has mixed). {} For mixing alone, set "
                 "`gas.reactions: false`.",
                 100 * burnt,
                 case_.config["ignition"]
                     ? "Move the `ignition` region to where they have mixed and are slow, or make it larger or hotter."
                     : "To light them, add an `ignition` region where they have mixed and are slow.")});
    }
    check_fronts(*domain_, gas_state_of(case_.initial.data(), case_.model.layout).composition, findings);
    for (const Finding& finding : findings) results_.doubt(finding);
}

std::string Simulation::describe(const Divergence& divergence) const {
    std::string text = fmt::format("diverged at {} {}: {}", case_.time ? "step" : "iteration",
                                   march_->state(false).iteration + 1, divergence.what);
    const bool located = divergence.cell >= 0;
    if (located && ranks_.is_root())
        text +=
            fmt::format(" in {}, at {}", bound_.grid.describe_cell(divergence.cell), describe_point(divergence.place));
    text += fmt::format(".\nThe last good state is in {}/.", folder_);
    if (!located) return text;
    if (case_.solver.method == "rk") return text + " Try a lower solver.cfl, or --set scheme.order=1 to start.";
    return text + " Check the grid and the boundary conditions there, or try --set scheme.order=1 to start.";
}

March::End Simulation::solve(const std::string& folder, Opening opening, Goal goal) {
    try {
        if (folder_.empty()) {
            folder_ = folder;
            open_results(opening);
            make_march();
            begin_march();
            table_.emplace(domain_->part().total_cells, case_.time.has_value());
        }
        return iterate(goal);
    } catch (const Divergence& divergence) {
        return {"diverged", describe(divergence)};
    }
}

March::End Simulation::solve_unrecorded() {
    try {
        make_march();
        march_->begin(nullptr);
        return iterate(Goal::converged);
    } catch (const Divergence&) {
        return {"diverged"};
    }
}

void Simulation::conclude(const March::End& end) {
    clock("solve");
    const RunState state = run_state(false);
    results_.checkpoint(state);
    iterations_ = state.iteration;
    if (case_.studies.grid_study && end.status == "converged") answer();
    last_.emplace(snapshot(true));
    last_->time = state.time;
    last_->vacuum = domain_->skin().vacuum();
    march_figures_ = march_->figures();
    activities_ = Stopwatch::accounts();
    release_solver();  // its memory makes room for the results'
    check_flame(*last_, end);
    clock("output");
}

Exit Simulation::report(const March::End& end, bool timing, const Studies& studies) {
    if (studies.has_grid_study) clock("grid_study");
    Outcome outcome{end.status,     end.message,    iterations(), {{"total", seconds("total")}},
                    march_figures_, end.stop_reason};
    outcome.seconds.insert(outcome.seconds.end(), phases_.begin(), phases_.end());
    if (!case_.time) outcome.extra.emplace_back("coarse_iterations", coarse_iterations_);
    const Verdict verdict = results_.finish(*last_, outcome, studies);
    clock("output");

    if (timing) say(timing_table(phases_, activities_));
    if (end.status == "diverged" || end.status == "stopped") {
        if (ranks_.is_root()) fmt::print(stderr, "{}{}\n", end.status == "stopped" ? "stopped: " : "", end.message);
    }
    say(verdict.text());
    say(fmt::format("{} after {} {} in {:.1f} s. The report is {}/report.html", end.status, iterations(),
                    case_.time ? "steps" : "iterations", seconds("total"), folder_));
    return end.status == "diverged" ? Exit::diverged : end.status == "stopped" ? Exit::stopped : Exit::done;
}

}  // namespace gusset
