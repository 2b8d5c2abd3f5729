#pragma once

#include "mesh/formats/cgns/units.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// The coordinates of a zone, in metres and without any rind planes. It must not outlive its file.
class CgnsPoints {
public:
    /// `nodes` are the zone's counts, and `outer` the units of its base.
    CgnsPoints(const CgnsNode& zone, const Index3& nodes, const CgnsUnits& outer);

    /// Those with low <= (i, j, k) < high, i fastest.
    std::vector<Vec3> read(const Index3& low, const Index3& high) const;

private:
    struct Array {
        int axis;
        CgnsNode node;
        std::array<double, 2> conversion;
        size_t dimensions;  ///< 0 if it lacks the zone's shape, and must be read whole.
    };
    std::vector<Array> arrays_;
    std::array<int64_t, 3> before_{}, stored_{};  ///< Along each axis: the rind planes at the start, and all planes.
};

/// Those of the zone at this path in the file.
CgnsPoints cgns_points_of(const CgnsFile& file, const std::string& zone);

}  // namespace gusset
