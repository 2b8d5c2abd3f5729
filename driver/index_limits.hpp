#pragma once

#include "driver/case/case.hpp"
#include "driver/part_size.hpp"

namespace gusset {

// Cells, nodes and faces are numbered in an `int`, which halves the lists that the kernels read. Offsets into fields
// and matrices have 64 bits. These throw InputError, with the fix, where a number would overflow.

/// For a whole grid, which is shared among so many ranks.
void check_grid_indices(const PartSize& whole, const Case& setup, int ranks);

/// For one rank's part of it.
void check_rank_indices(const PartSize& part, const Case& setup, int ranks);

/// Whether the case's linear solves are made by one of PETSc's own methods, on vectors of PETSc's.
bool solves_in_petsc(const Case& setup);

}  // namespace gusset
