#pragma once

#include "core/stopwatch.hpp"
#include "coupling/progress.hpp"

namespace gusset {

/// Prints a run's progress on the terminal: a line for each step at first, then a few a second at most.
class ProgressTable {
public:
    ProgressTable(int64_t cells, bool unsteady) : cells_(cells), unsteady_(unsteady) {}

    /// `done` is the share of the work that is done. The `last` step is always printed.
    void print(const Step& step, double done, bool last);

private:
    int64_t cells_;
    bool unsteady_;
    int lines_ = 0;
    Step first_, printed_;
    double first_done_ = -1;
};

/// Where a run's time went: its phases, then the activities within its solve.
std::string timing_table(const Figures& phases, const std::map<std::string, Stopwatch::Account>& activities);

}  // namespace gusset
