#pragma once

#include <string>
#include <vector>

namespace gusset::report {

/// A run of a sweep.
struct SweepRow {
    std::vector<std::string> values;  ///< Of the varied keys.
    std::string leg;                  ///< "up" or "down", on a path that has both.
    std::string folder, started_from;
    /// Empty if the run's summary has them; else "failed" or "waiting", and why.
    std::string status, message;
};

/// Writes sweep.csv and report.html into the sweep's folder, from the summaries of the runs in it. `curves` are the
/// dotted names of the figures to draw.
void write_sweep(const std::string& folder, const std::string& title, const std::vector<std::string>& keys,
                 std::vector<SweepRow> rows, const std::vector<std::string>& curves);

}  // namespace gusset::report
