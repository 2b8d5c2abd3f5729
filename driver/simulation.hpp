#pragma once

#include "coupling/bound_grid.hpp"
#include "driver/case/case.hpp"
#include "driver/case/solids.hpp"
#include "driver/igniters.hpp"
#include "mesh/spread/rind.hpp"
#include "output/results.hpp"
#include "solver/marching/march.hpp"
#include "solver/solids/conjugate.hpp"

#include <chrono>

namespace gusset {

/// A case from its file to its results, on all ranks together.
class Simulation {
public:
    /// Reads and checks the case and its grid, and sets the flow up. It writes no file. Throws InputError.
    /// Each line that it prints starts with `margin`. `resumed` is the folder of a run that is to be restarted.
    /// Throws MemoryError if it is to solve, and cannot fit.
    explicit Simulation(const Config& config, std::string margin = "", const std::string& resumed = "",
                        Purpose purpose = Purpose::solve);

    /// Solves, and writes the results into `folder`. With `timing` it prints where the time went.
    Exit run(const std::string& folder, bool restart, bool timing);

    /// On the root, those that set-up gave.
    std::vector<std::string> warnings() const;
    Domain& domain() { return *domain_; }

private:
    using Clock = std::chrono::steady_clock;

    void set_up(const std::string& resumed);
    Part share_grid(const std::string& resumed);
    SpreadGrid load_grid();
    /// What was done to the grid is added to `log`.
    Part bind_and_distribute(SpreadGrid spread, const std::string& resumed, std::vector<std::string>& log);
    /// Adds to any refusal that a 2-D grid was laid in another plane than its file's, which may well be the cause.
    void with_plane_hint(const std::function<void()>& work) const;
    void say(const std::string& text) const;
    /// Charges the time since the last call to `phase`.
    void clock(const std::string& phase);
    double seconds(const std::string& phase) const;
    RunState run_state(bool to_fill);
    /// The cells and their primitives alone, which costs nothing.
    Snapshot bare_snapshot() const;
    Snapshot snapshot(bool with_boundaries);
    void start(const std::string& folder, bool restart);
    /// As Outcome::stop_reason: empty unless a signal or the clock says so on any rank.
    std::string reason_to_stop() const;
    March::End iterate();
    /// Adds what is amiss with the burning to the verdict.
    void check_flame(const Snapshot& last, const March::End& end);
    std::string describe(const Divergence& divergence, const std::string& folder) const;

    Clock::time_point started_ = Clock::now(), lap_ = started_;
    Figures phases_;
    Purpose purpose_;
    std::string margin_, plane_hint_;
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
    std::vector<double> eddy_viscosity_, heat_release_;
    int coarse_iterations_ = 0;
};

/// From now on SIGTERM and SIGINT make a run stop in good order after its present step.
void stop_on_signals();

}  // namespace gusset
