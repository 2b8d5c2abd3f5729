#pragma once

#include "physics/flow_model.hpp"

#include <cstdint>

namespace gusset {

// The choices that set the size of a NewtonSystem. A run's memory is predicted from them too.

/// Whether its matrix is a MixtureMatrix. Up to eight unknowns, a dense block's column is one vector.
inline bool is_mixture(const FlowModel& model) {
    return model.gas->has_sources() || model.layout.conserved() > 8;
}

/// GMRES keeps all its vectors, because it stagnates when it restarts: round a separation or a flame, and on thin
/// cells. A mixture's are long, so it stops sooner and takes another step.
inline int most_krylov_vectors(const FlowModel& model) {
    return is_mixture(model) ? 33 : 48;
}

/// What is left of those, however much room the preconditioner takes. With fewer, a flame takes more steps.
inline int fewest_krylov_vectors(const FlowModel& model) {
    return is_mixture(model) ? 10 : 24;
}

/// For a rank's cells and the `pairs` of them that share a face. With about four neighbours a cell, as in 2-D and on
/// tetrahedra, one level of fill halves the iterations for a few more blocks. With six it would double the matrix.
inline bool wants_fill(int64_t cells, int64_t pairs) {
    return 10 * pairs < 23 * cells;
}

}  // namespace gusset
