#pragma once

#include "mesh/connectivity.hpp"
#include "mesh/spread/spread_grid.hpp"

namespace gusset {

/// Finds matched and mismatched interfaces from the points alone, with tolerances that follow the local cell size.
/// Nodes that match to within the tolerance are moved together, so that matched faces are identical.
/// Throws InputError for a folded cell, and for a gap or an overlap between blocks that nearly abut.
Connectivity connect(Grid& grid, const KeepApart& keep_apart = {});

/// `connect` sees only the cells that are in memory. This looks at all of a spread grid's. Collective.
void refuse_folded_cells(const SpreadGrid& spread, const Communicator& ranks);

/// For `interfaces: interpolate`: the value beyond mismatched `face` is the weighted sum of those at its donors.
struct Donor {
    int face, donor;  ///< In Connectivity::faces.
    double weight;    ///< A face's weights sum to one.
};
std::vector<Donor> find_donors(const Grid& grid, const Connectivity& connectivity);

}  // namespace gusset
