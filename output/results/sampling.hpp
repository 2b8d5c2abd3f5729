#pragma once

#include "core/route.hpp"
#include "output/flow/resolution.hpp"
#include "output/flow/wall_averages.hpp"
#include "output/results/output_options.hpp"

#include <set>

namespace gusset {

// What is sampled during a run. Each class says when it wants the flow, and carries its state through checkpoints.

/// Numbered solutions in snapshots/, with the index by which ParaView plays them.
class SnapshotSeries {
public:
    SnapshotSeries(const OutputOptions& options, std::string folder, std::string grid_file);

    bool wanted() const { return every_ > 0 || interval_ > 0; }
    bool due(const Step& step) const;
    /// Both are collective. The field at time zero has the number 0.
    void write_start(const Snapshot& snapshot, const Route& order);
    void write(const Step& step, const Snapshot& snapshot, const Route& order);

    void save(RunState& state) const;
    void resume(RunState& state);

private:
    void write_index(const Communicator& ranks) const;

    int every_;
    double interval_;
    std::string folder_, grid_file_;
    std::vector<double> times_;  ///< Of those written [s]; iterations in a steady run.
};

/// The averages of `output.averages`. Each sample stands for the time since the one before.
class Statistics {
public:
    Statistics(const OutputOptions& options, const Snapshot& snapshot);

    bool due(const Step& step) const { return step.time > sampled_until_ && step.iteration % every_ == 0; }
    void sample(const Snapshot& snapshot);

    /// [s] that the averages cover.
    double duration() const { return averages_.duration; }
    /// Nothing until there has been a sample.
    void add_fields(Snapshot& snapshot);
    const WallAverages* walls() const { return duration() > 0 ? &walls_ : nullptr; }
    /// Of the summary. Collective.
    Figures figures(const Snapshot& snapshot, Findings& findings) const;

    /// Adds its rows and values; before a checkpoint is read, too. Collective.
    void save(RunState& state, const Communicator& ranks);
    /// Takes them out again. False if the checkpoint had averages that do not fit this case, which are dropped.
    bool resume(RunState& state, const std::set<std::string>& restored_rows);

private:
    Averages averages_;
    WallAverages walls_;
    std::optional<Resolution> resolution_;  ///< Of a large-eddy simulation.
    double start_, sampled_until_;          ///< [s]
    int every_;
};

}  // namespace gusset
