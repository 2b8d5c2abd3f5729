#pragma once

#include "core/error.hpp"
#include "driver/sweep/plan.hpp"

namespace gusset {

struct SweepRequest {
    std::string case_file, folder;
    std::vector<std::string> assignments;  ///< As for --set, at every point.
    std::vector<std::string> curves;       ///< The figures to draw; empty for the headline ones.
};

/// Runs each point into a folder of its own, unless that has its answer already, and writes the table and the report.
/// Returns `stopped` unless all have converged. Collective.
Exit run_sweep(const SweepRequest& request, const SweepPlan& plan);

}  // namespace gusset
