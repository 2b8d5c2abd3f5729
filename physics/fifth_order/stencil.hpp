#pragma once

#include "core/field.hpp"
#include "physics/layout.hpp"

#include <array>

namespace gusset {

/// The rows of a cell in a WideStencil: its primitives, and then these.
struct WideRows {
    explicit WideRows(const Layout& layout)
        : density(layout.primitives()),
          enthalpy(density + 1),
          sound_speed(density + 2),
          upwinding(density + 3),
          count(density + 4) {}

    int density;
    int enthalpy;  ///< Of a unit volume [J/m3].
    int sound_speed;
    /// The share of the upwind flux that the cell's shock sensor asks for, or `absent`.
    int upwinding;
    int count;

    /// Marks a stand-in, where the line of cells has ended at a boundary or a patch.
    static constexpr double absent = -1;
};

/// Three cells on each side of a batch of faces, along a grid line and from left to right.
struct WideStencil {
    static constexpr int reach = 3, left = 2, right = 3;

    std::array<ConstRows, size_t{2} * reach> cells;
};

}  // namespace gusset
