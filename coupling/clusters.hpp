#pragma once

#include "core/route.hpp"
#include "mesh/spread/zone_cells.hpp"

namespace gusset {

/// The cost of cutting each face of a cell: 1 on a cube, and more on the broad faces of a thin cell.
SmallVector<int, 6> cut_costs(const Element& cell);

/// Neighbouring cells of one rank, taken together so that the root can partition a graph of them that is much smaller
/// than the grid. A cluster is known by the lowest number among its cells.
struct Clusters {
    struct Vertex {
        int name, cells;
    };
    struct Edge {
        int from, to, cost;
    };

    std::vector<Vertex> vertices;
    std::vector<Edge> edges;        ///< Each pair once, on one rank or shared between two.
    std::vector<int64_t> of_cells;  ///< This rank's.
    std::vector<int> of_slab;       ///< The same for a Route over all the cells.
};

/// Pairs linked cells across their costliest faces, and then the pairs, `rounds` times in all. Collective.
Clusters cluster_cells(const ZoneCells& cells, int64_t total_cells, int rounds, const Communicator& ranks);

}  // namespace gusset
