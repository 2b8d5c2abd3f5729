#pragma once

#include "core/communicator.hpp"
#include "coupling/part.hpp"
#include "coupling/partition.hpp"

#include <unordered_map>

namespace gusset {

/// Cuts the ranks' parts out of a partitioned grid, each in time proportional to its own size.
class PartBuilder {
public:
    /// Cells are ordered along `stream` where the grid allows, so that sweeps run with the flow.
    PartBuilder(const BoundGrid& whole, int ranks, const Vec3& stream);
    Part build(int rank) const;

private:
    void add_piece(const Piece& piece, Part& part) const;
    void add_zone(const std::vector<int64_t>& cells, Part& part) const;
    void add_outer_face(int cell, int face, int outer, Part& part) const;
    void add_cut_face(int cell, int face, int64_t key, int64_t other_key, Part& part) const;
    std::pair<size_t, int64_t> locate(int64_t zone_cell) const;
    SmallVector<int64_t, 6> zone_neighbours(int64_t cell) const;
    std::vector<int64_t> in_sweep_order(const std::vector<int64_t>& cells) const;

    const BoundGrid& whole_;
    Partition partition_;
    Vec3 stream_;
    std::vector<int64_t> first_cells_;
    std::vector<std::array<int, 6>> first_outer_;   ///< Of each side of each block.
    std::unordered_map<int64_t, int> zone_outer_;   ///< The zones' outer faces, by key.
    std::vector<std::vector<int64_t>> zone_cells_;  ///< By rank.
};

/// Partitions the root's grid and returns each rank's part. Collective; `whole` is read on the root alone.
Part distribute(const BoundGrid& whole, const Vec3& stream, const Communicator& ranks);

}  // namespace gusset
