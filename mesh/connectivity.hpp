#pragma once

#include "mesh/grid.hpp"

namespace gusset {

/// A face on a side of a block, or one that only one cell of its zone has.
struct OuterFace {
    enum class Kind : uint8_t {
        boundary,    ///< It needs a boundary condition.
        matched,     ///< It is the same face as `partner`.
        mismatched,  ///< Other faces lie against it, but none is the same.
        collapsed,   ///< It has no area: an edge or a point, as on a polar axis.
    };

    Kind kind = Kind::boundary;
    int16_t face = 0;  ///< The block's side, or the face's number in its cell.
    int owner = 0;     ///< The block, or the number of blocks plus the zone.
    int name = 0;      ///< In Connectivity::names.
    int partner = -1;  ///< In Connectivity::faces.
    int64_t cell = 0;  ///< In the grid's numbering.
    Polygon polygon;   ///< Outward, in left-handed blocks too.
};

/// How the blocks and zones of a grid meet each other and the outside.
struct Connectivity {
    std::vector<std::string> names;
    /// Block by block, side by side, with the lower index direction fastest; then zone by zone in cell order.
    std::vector<OuterFace> faces;
    /// Pairs of block sides or zones that abut without matching.
    int mismatched_interfaces = 0;
};

/// Says from a face's name and centre that it is a wall, never to be joined: a plate of zero thickness.
using KeepApart = std::function<bool(const std::string& name, const Vec3& centre)>;

}  // namespace gusset
