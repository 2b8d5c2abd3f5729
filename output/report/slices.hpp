#pragma once

#include "output/flow/snapshot.hpp"
#include "output/report/view.hpp"

namespace gusset::report {

/// Collective. Chooses what the report shows: a side view, a close-up of a patch, and in 3-D cross-sections along x.
/// Each rank slices its own cells, and the root gets those that can be seen. `block_ends`, read on the root, holds
/// the first cell number after each block of the whole grid.
std::vector<View> take_views(const Snapshot& snapshot, const std::vector<int64_t>& block_ends);

}  // namespace gusset::report
