#pragma once

#include "gridtools/connect/outer_faces.hpp"

#include <unordered_map>
#include <utility>

namespace gusset {

/// Positions that are to become one.
class Welds {
public:
    void join(const Vec3& keep, const Vec3& move) {
        const Vec3 to = target(keep), from = target(move);
        if (to != from) moves_[from] = to;
    }
    Vec3 target(Vec3 point) const {
        for (auto move = moves_.find(point); move != moves_.end(); move = moves_.find(point)) point = move->second;
        return point;
    }
    /// Returns whether anything moved.
    bool apply(Grid& grid) const {
        if (moves_.empty()) return false;
        for (Block& block : grid.blocks) {
            for (int side = 0; side < 2 * block.dimension(); ++side) {
                Index3 low{}, high = block.nodes;
                low[side / 2] = side % 2 ? high[side / 2] - 1 : 0;
                high[side / 2] = low[side / 2] + 1;
                for_each_index(low, high, [&](const Index3& at) {
                    const Vec3& point = std::as_const(block).point(at);
                    if (moves_.contains(point)) block.point(at) = target(Vec3(point));
                });
            }
        }
        for (Zone& zone : grid.zones) {
            for (Vec3& point : zone.points) point = target(point);
        }
        return true;
    }

private:
    std::unordered_map<Vec3, Vec3, PointHash> moves_;
};

}  // namespace gusset
