#pragma once

#include "driver/case/initial.hpp"

namespace gusset {

/// Marks each block as its own origin, before the grid is joined and patched.
void number_origins(Grid& grid);

/// Relates the cells of a grid of blocks as they were made to those that joining and patching turned them into. Between
/// levels the map goes by index, not by position: on a curved wall, coarse cells lie many first-cell heights from the
/// fine ones that they stand for. All is collective, and the grids are the root's.
class Ancestry {
public:
    /// `unjoined` must outlive it. `part` is this rank's share of `joined`.
    Ancestry(const Grid& unjoined, const Grid& joined, const Part& part, const Communicator& ranks);

    /// For each of this rank's cells, the one of a coarsened copy of the unjoined blocks that it lies in.
    std::vector<int64_t> parents(const Grid& coarse) const;
    /// The state of the domain on that part, for the cells of the unjoined blocks.
    StateTable unjoined_state(const Domain& domain) const;

private:
    const Grid& unjoined_;
    Communicator ranks_;
    Grid sizes_;                      ///< Those of the unjoined blocks, on every rank.
    std::vector<int64_t> ancestors_;  ///< Of this rank's cells.
    std::vector<int64_t> heirs_;      ///< This rank's slab: the joined cell for each unjoined one.
};

}  // namespace gusset
