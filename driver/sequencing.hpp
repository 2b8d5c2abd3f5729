#pragma once

#include "driver/case/case.hpp"
#include "driver/case/initial.hpp"
#include "driver/case/solids.hpp"
#include "solver/marching/steady.hpp"
#include "solver/solids/conjugate.hpp"

namespace gusset {

/// Whether a case starts on coarser grids, if its own is large enough: it is steady, and from uniform states.
bool wants_coarse_start(const Case& setup);
/// Unless the case says otherwise there are at most so many, each with enough cells to show the flow.
constexpr int most_levels = 4;
constexpr int fewest_coarse_cells(int dimension) {
    return dimension == 3 ? 2500 : 600;
}

/// How many of them are made by thinning out lines, which needs a grid of blocks alone.
int count_levels(const Case& setup, const Grid& unjoined);

/// The flow on the finest of the coarse grids.
struct CoarseStart {
    bool usable = false;
    StateTable state;
    std::vector<int64_t> donors;  ///< In `state`, for each of this rank's fine cells.
    double cfl = 50;              ///< To go on with.
    int iterations = 0;
    bool blew_down = false;
};

/// What the next grid's start takes from a march that has ended, besides its flow.
void note_handover(const Case& setup, const SteadyMarch& march, CoarseStart& start);

/// Solves on one coarse level. If `start` is usable, `take_over` gives the domain that flow. May throw Divergence.
void solve_loosely(const Case& setup, Domain& domain, const std::function<void()>& take_over,
                   const std::function<bool()>& must_stop, CoarseStart& start);

/// Solves loosely on coarsened copies of the `unjoined` blocks, from the coarsest up. `fine` is what those blocks
/// became, after `number_origins`, and `part` this rank's share of it. A level that cannot be built or solved is passed
/// over. Collective; the grids are read on the root alone.
CoarseStart solve_coarse_levels(const Case& setup, const Grid& unjoined, const Grid& fine, const Part& part,
                                const SolidGrid& solids, const std::function<void(const std::string&)>& say,
                                const std::function<bool()>& must_stop);

/// Joins the case's solids to a domain on the grid `bound`. In a march they are held at their first temperatures. Null
/// if there are none. Collective; `solids` and `bound` are read on the root.
std::shared_ptr<ConjugateSolids> couple_solids(const Case& setup, const SolidGrid& solids, const BoundGrid& bound,
                                               Domain& domain);

}  // namespace gusset
