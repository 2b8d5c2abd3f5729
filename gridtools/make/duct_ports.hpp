#pragma once

#include "core/config.hpp"

#include <map>

namespace gusset {

/// A duct's injectors: round holes in rows, or in 2-D slots.
struct Port {
    std::string name;
    double diameter = 0;  ///< [m]
    int cells = 0;        ///< Across a hole, before refinement; 0 if there is no port.
    int count = 1;        ///< Holes in a row, over the whole width.
    int rows = 1;
    bool in_floor = false, in_roof = false;
    double angle = 90;  ///< Between the bore and the wall downstream [degrees].

    /// From a part's `port`, or with `in_strut` from its strut's. It may be absent.
    static Port read(const Config& entry, bool solid, bool in_strut = false);

    double cell_size() const { return cells ? diameter / cells : 0; }
    /// Half the side of the square of cells that is drawn into a hole, or half the slot [m].
    double half_side(bool solid) const;
    /// How far round its centre a hole disturbs the grid [m].
    double room(bool solid) const { return solid ? fade * half_side(true) : diameter; }
    /// How many times longer than wide the angle makes the opening.
    double elongation() const;

    /// Moves a point of the wall's plane, given as (along, 0, across) from a hole's centre, so that the hole's square
    /// becomes a polygon of `sides` sides with the opening's area.
    Vec3 rounded(Vec3 offset, int sides) const;

private:
    static constexpr double fade = 2.5;
};

/// The middle of the one of `count` equal parts of the span from `start` to `end` that holds `place`.
double nearest_centre(double place, double start, double end, int count);

/// The angle [degrees] of each port in the walls of a description's ducts, by name.
std::map<std::string, double> port_angles(const Config& blocks);

}  // namespace gusset
