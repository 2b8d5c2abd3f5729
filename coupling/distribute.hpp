#pragma once

#include "coupling/part_builder.hpp"

namespace gusset {

/// A grid that is partitioned, and ready to be cut up. It may be for more ranks than there are, to study the parts.
class Distribution {
public:
    /// Collective. `bound` is the root's, and must outlive this. `zones` are moved between the ranks, and linked.
    Distribution(const BoundGrid& bound, JoinedCells& zones, int parts, const Communicator& ranks);

    const Outline& outline() const { return outline_; }
    /// The part that each of this rank's zone cells belongs to.
    const std::vector<int>& of_cells() const { return partition_.of_cells; }
    /// On the root.
    Allotment allot(int part) const;

private:
    const BoundGrid& bound_;
    Partition partition_;
    Outline outline_;
    std::vector<int64_t> keys_, first_cells_;  ///< Of the outer faces, and of the blocks.
    std::vector<bool> left_handed_;
    std::vector<std::vector<int>> faces_, pieces_;  ///< By part.
};

/// Partitions a grid and returns each rank's part. Collective. `bound` is the root's. `zones` are left with the part's
/// cells, unlinked.
Part distribute(const BoundGrid& bound, JoinedCells& zones, const Vec3& stream, const Communicator& ranks);
/// The same for a grid whose zones the root holds whole.
Part distribute(const BoundGrid& bound, const Vec3& stream, const Communicator& ranks);

}  // namespace gusset
