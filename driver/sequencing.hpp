#pragma once

#include "driver/case/case.hpp"
#include "solver/marching/steady.hpp"

namespace gusset {

/// How many coarser grids a case starts on. Only a steady run from uniform states on blocks alone has any.
int count_levels(const Case& setup, const Grid& unjoined);

/// The flow on the finest of the coarse grids, ready for scatter_state. Only the root has the arrays.
struct CoarseStart {
    bool usable = false;
    Field primitives;
    std::vector<int64_t> donors;
    double cfl = 50;  ///< To go on with.
    int iterations = 0;
    bool blew_down = false;
};

/// Solves loosely on coarsened copies of the `unjoined` blocks, from the coarsest up. `fine` is what those blocks
/// became. A level that cannot be built or solved is passed over. Collective; the grids are read on the root alone.
CoarseStart solve_coarse_levels(const Case& setup, const Grid& unjoined, const Grid& fine,
                                const std::function<void(const std::string&)>& say,
                                const std::function<bool()>& must_stop);

}  // namespace gusset
