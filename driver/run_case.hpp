#pragma once

#include "driver/sweep/warm_start.hpp"

namespace gusset {

struct RunRequest {
    std::string folder;
    bool restart = false;
    bool timing = false;  ///< Whether to print where the time went.
    Neighbours neighbours;
};

/// Solves a case, on its own grid or on several, and writes its results. Collective.
Exit run_case(const Config& config, const RunRequest& request);

}  // namespace gusset
