#pragma once

#include "coupling/progress.hpp"
#include "output/flow/snapshot.hpp"
#include "output/results/figures.hpp"
#include "output/verdict/verdict.hpp"

#include <functional>
#include <memory>

namespace gusset {

struct Connectivity;
struct JoinedCells;

/// What becomes of the results that a folder holds already.
enum class Opening {
    fresh,       ///< They are moved aside.
    restart,     ///< The run goes on from their checkpoint; one of another grid or gas is refused.
    next_round,  ///< They are this run's, and it goes on from their checkpoint unless that is of an earlier grid.
};

/// Everything that a run writes. Calls are collective unless they say otherwise, and come in the order below.
/// A fault on the root, such as a full disk, is thrown on every rank and leaves the earlier files whole.
class Results {
public:
    /// Reads the case's `output`, and touches no file: all that `gusset check` needs. Not collective.
    /// `whole_case` and `gas` must outlive this object.
    Results(const Config& whole_case, const Gas& gas);
    ~Results();

    /// Once the input is known to be good: locks `folder` and stores the grid in it, after which the root may drop
    /// the grid. `grid` and `connectivity` are the root's, and `zones` this rank's. The snapshot's values are not read.
    void open(const std::string& folder, Opening opening, const Snapshot& snapshot, const Grid& grid,
              const Connectivity& connectivity, JoinedCells zones);

    /// After `open`: whether there is a checkpoint to resume from. Not collective.
    bool resuming() const;

    /// Call once, on a restart or not, with this rank's cells; the snapshot's values are not read. If there is a
    /// checkpoint to resume from, fills `state` from it and returns true. Rows that it lacks keep their values.
    bool start(const Snapshot& snapshot, RunState& state);

    /// A new time-accurate run's field at time zero, for the snapshots.
    void record_start(const std::function<Snapshot()>& current);

    /// After each iteration or time step: history, and any probes, averages and snapshots. `current` is called only
    /// if those need the flow, and is told whether they need its `boundaries`.
    void record(const Step& step, const std::function<Snapshot(bool)>& current);

    /// By `output.checkpoint-every`, or else by the clock. The same on every rank.
    bool checkpoint_due(int64_t iteration) const;
    void checkpoint(const RunState& state);

    /// Writes solution.cgns, the surfaces, the cuts, summary.json and report.html. Call `checkpoint` first.
    /// The verdict that it returns is whole on the root.
    Verdict finish(const Snapshot& snapshot, const Outcome& outcome, const Studies& studies = {});

    /// At any time, with a snapshot that has its boundaries.
    FigureValues figures(const Snapshot& snapshot) const;
    /// As in Cuts.
    bool is_started(const Snapshot& snapshot) const;

    /// At any time. The root prints it, and keeps it for the summary and the report. Not collective.
    void warn(const std::string& message);
    /// A warning that counts against the run in its verdict.
    void doubt(const Finding& finding);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace gusset
