#pragma once

#include "coupling/domain.hpp"

namespace gusset {

/// The pairs of a rank's cells that share a face, seams within the rank included.
std::vector<std::pair<int, int>> cell_pairs(Domain& domain);

/// The rank's cells from upstream to downstream, a block or a connected patch at a time. In that order one forward
/// sweep carries a supersonic stream through the whole part.
std::vector<int> sweep_order(const Domain& domain, const Vec3& stream);

/// How far each cell lies along the stream [m].
std::vector<float> stations_along(const Domain& domain, const Vec3& stream);

/// Chains of cells along their strongest coupling, which in a boundary layer is wall-normal.
struct Lines {
    std::vector<int> order;   ///< The cells, line by line from upstream.
    std::vector<int> starts;  ///< Of each line in `order`, then the number of cells.
};
Lines find_lines(Domain& domain, const Vec3& stream);

}  // namespace gusset
