#pragma once

#include "core/config.hpp"

#include <optional>

namespace gusset {

/// When a case's `output` asks for checkpoints, snapshots and averages.
struct OutputOptions {
    int checkpoint_every = 0;              ///< Iterations; 0 to go by the clock.
    double checkpoint_seconds = 0;         ///< On the clock; 0 to go by iterations.
    int snapshot_every = 0;                ///< Iterations; 0 for none.
    double snapshot_interval = 0;          ///< [s] of the flow's time; 0 for none.
    std::optional<double> averages_start;  ///< [s]
    int averages_every = 1;                ///< Time steps between samples.
};

OutputOptions read_output_options(const Config& whole_case);

}  // namespace gusset
