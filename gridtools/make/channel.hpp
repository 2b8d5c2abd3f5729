#pragma once

#include "gridtools/make/entries.hpp"

#include <optional>

namespace gusset {

/// Where a part of a flow path begins: the floor's point, and the height above it [m].
struct Opening {
    Vec3 floor;
    double height = 0;
};

/// An entry's `start` and `height`. Without a `height` it is the `exit` of the 2-D entries before it.
Opening read_opening(const Config& entry, const Making& making);

/// A 2-D block of upright lines at these x, each from `floor(x)` to `roof(x)`. `cells` is their count before
/// refinement; they start at `spacing` [m] on the floor, and with `both_walls` at the roof too.
struct Channel {
    std::vector<double> stations;
    std::function<double(double)> floor, roof;
    int cells;
    Config spacing;
    bool both_walls = true;

    /// Adds the stations up to `end`, about `size` [m] apart before refinement. With `ends`, cells start or finish at
    /// those sizes instead, and there are more of them.
    void extend(double end, double size, double refine, const Spacing& ends = {});
    Block block(const std::string& name, double refine, const Config& source) const;
};

}  // namespace gusset
