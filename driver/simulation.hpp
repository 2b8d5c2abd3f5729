#pragma once

#include "core/stopwatch.hpp"
#include "coupling/bound_grid.hpp"
#include "driver/case/case.hpp"
#include "driver/case/solids.hpp"
#include "driver/igniters.hpp"
#include "driver/progress_table.hpp"
#include "driver/sequencing.hpp"
#include "driver/studies/error_estimate.hpp"
#include "driver/studies/iteration_error.hpp"
#include "driver/studies/uncertainty.hpp"
#include "driver/sweep/warm_start.hpp"
#include "mesh/spread/rind.hpp"
#include "output/results.hpp"
#include "solver/marching/march.hpp"
#include "solver/solids/conjugate.hpp"

#include <chrono>

namespace gusset {

/// Another grid for a case than its own.
struct GridChoice {
    double fineness = 1;  ///< As in GridSource.
    /// Whether it comes from refining the case's own. Then the root has it, with that one's solids and warnings.
    bool is_refined = false;
    Grid refined;
    SolidGrid solids;
    std::vector<std::string> warnings;
    bool is_companion = false;  ///< Of a grid study: it prints nothing.
    std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();  ///< The run that it is part of.
};

/// How far a steady flow is solved: to its tolerance, or until its features stand where they will stay.
enum class Goal { converged, settled };

/// A case from its file to its results, on all ranks together.
class Simulation {
public:
    /// Reads and checks the case and its grid, and sets the flow up. It writes no file. Throws InputError.
    /// Each line that it prints starts with `margin`. `resumed` is the folder of a run that is to be restarted.
    /// Throws MemoryError if it is to solve, and cannot fit.
    explicit Simulation(const Config& config, std::string margin = "", const std::string& resumed = "",
                        Purpose purpose = Purpose::solve);
    Simulation(const Config& config, GridChoice choice);

    /// Solves, with checkpoints in `folder`. If it stops at its goal, the status is empty and another call goes on.
    March::End solve(const std::string& folder, Opening opening, Goal goal = Goal::converged);
    /// The same, but it touches no file.
    March::End solve_unrecorded();
    /// Writes the last checkpoint, and frees the solver's memory.
    void conclude(const March::End& end);
    /// After that, writes the results. With `timing` it prints where the time went.
    Exit report(const March::End& end, bool timing, const Studies& studies = {});

    // Between the grids of a study.

    /// Before `solve`, in place of the coarse start.
    void start_from(CoarseStart start);
    /// The same, if the initial state is the answer to the nearest of these.
    void start_near(const Neighbours& neighbours);
    /// In place of `solve`: the figures of the initial state, which show what a run's will be called.
    FigureValues initial_figures();
    /// The present flow as the start of another grid's, given this rank's part of that.
    CoarseStart flow_for(const Grid& other) const;
    /// That start's CFL number, and whether it blew down.
    std::pair<double, bool> handover() const;
    WholeFlow gather_flow();
    /// The present figures. Once the solver is freed, those that were last asked for or concluded with.
    const Answer& answer();
    void release_solver();

    /// On the root, those that set-up gave.
    std::vector<std::string> warnings() const;
    Domain& domain() const { return *domain_; }
    const Case& setup() const { return case_; }
    Results& results() { return results_; }
    int64_t iterations() const { return iterations_; }
    std::chrono::steady_clock::time_point started() const { return started_; }
    void say(const std::string& text) const;

private:
    using Clock = std::chrono::steady_clock;

    void set_up(const std::string& resumed);
    Part share_grid(const std::string& resumed);
    SpreadGrid load_grid();
    SpreadGrid take_refined_grid();
    /// What was done to the grid is added to `log`.
    Part bind_and_distribute(SpreadGrid spread, const std::string& resumed, std::vector<std::string>& log);
    /// Adds to any refusal that a 2-D grid was laid in another plane than its file's, which may well be the cause.
    void with_plane_hint(const std::function<void()>& work) const;
    /// Charges the time since the last call to `phase`.
    void clock(const std::string& phase);
    double seconds(const std::string& phase) const;
    RunState run_state(bool to_fill);
    /// The cells and their primitives alone, which costs nothing.
    Snapshot bare_snapshot() const;
    Snapshot snapshot(bool with_boundaries);
    void open_results(Opening opening);
    void make_march();
    void begin_march();
    /// As Outcome::stop_reason: empty unless a signal or the clock says so on any rank.
    std::string reason_to_stop() const;
    March::End iterate(Goal goal);
    void record(Step step, const March::End& end);
    FigureValues figures();
    /// For the iteration error of a grid study.
    void follow_figures();
    /// Adds what is amiss with the burning to the verdict.
    void check_flame(const Snapshot& last, const March::End& end);
    std::string describe(const Divergence& divergence) const;

    GridChoice choice_;
    Clock::time_point started_ = choice_.started, lap_ = started_;
    Figures phases_;
    Purpose purpose_;
    std::string margin_, plane_hint_;
    std::string folder_;  ///< Empty if nothing is recorded.
    Communicator ranks_;
    Case case_;
    Results results_;
    Igniters igniters_{case_.config, *case_.model.gas};
    Grid unjoined_;         ///< On the root until the run starts, if coarser grids are to be made from it.
    SolidGrid solid_grid_;  ///< On the root.
    BoundGrid bound_;       ///< On the root. Once the run starts it keeps only names and sizes.
    JoinedCells zones_;     ///< This rank's, until the grid is written.
    std::shared_ptr<const void> grid_file_;  ///< As in SpreadGrid, until the run starts.
    std::vector<std::string> warnings_;      ///< Of the input; they count in the verdict.
    std::vector<std::string> remarks_;       ///< The grid maker's, on the design.
    std::vector<NamedBoundary> boundaries_;
    std::unique_ptr<Domain> domain_;
    std::shared_ptr<ConjugateSolids> solids_;  ///< Null if there are none.
    std::unique_ptr<March> march_;
    Field turbulence_;
    std::vector<double> heat_release_;
    int coarse_iterations_ = 0;
    CoarseStart given_, next_start_;
    std::optional<ProgressTable> table_;
    IterationError iteration_error_;
    Answer answer_;
    int64_t iterations_ = 0;
    Figures march_figures_;
    std::map<std::string, Stopwatch::Account> activities_;  ///< As this grid's solve left them.
    std::optional<Snapshot> last_;
};

/// From now on SIGTERM and SIGINT make a run stop in good order after its present step.
void stop_on_signals();
/// Whether one has come to this rank.
bool was_signalled();

}  // namespace gusset
