#pragma once

#include "core/communicator.hpp"
#include "mesh/zone.hpp"

namespace gusset {

/// Some of the cells of a grid's zones, with all that they need to travel between ranks. Cells and nodes are numbered
/// through all the zones from 0, so that two zones share no node.
struct ZoneCells {
    /// What meets a face within its zone.
    struct Across {
        int64_t key = -1;  ///< The other face, or -1.
        int64_t rank = 0;  ///< Of its cell, once the grid is partitioned.
    };

    Zone zone;
    std::vector<int64_t> cells;  ///< The number of each, in rising order.
    std::vector<int64_t> nodes;  ///< The number of each of the zone's points, in rising order.
    FaceTable<Across> across;    ///< Empty until `link_faces`.

    int size() const { return static_cast<int>(cells.size()); }
    /// The place of the cell with this number, or -1. It is looked for near the place `near` first.
    int find(int64_t cell, int near = 0) const;

    template <class Archive>
    void members(Archive& archive) {
        archive(zone, cells, nodes, across);
    }
};

/// Sorts the cells by their groups, from 0 to `count`, and leaves out those of group -1.
std::vector<ZoneCells> divided(const ZoneCells& cells, const std::vector<int>& groups, int count);
/// Joins lists that share no cell. Their nodes may be in any order.
ZoneCells merged(std::vector<ZoneCells> lists);

// These are collective.

/// Sends each cell to the rank that `destinations` has for it, or drops it for -1, and returns those that came here.
ZoneCells migrate(ZoneCells cells, const std::vector<int>& destinations, const Communicator& ranks);
/// Gives each rank an even share that lies close together: a stretch of Morton's curve through their centres.
ZoneCells compacted(ZoneCells cells, const Communicator& ranks);
/// Fills `across`. Throws InputError where three cells share a face.
void link_faces(ZoneCells& cells, const Communicator& ranks);

}  // namespace gusset
