#pragma once

#include "core/config.hpp"
#include "mesh/spread/spread_grid.hpp"

#include <optional>

namespace gusset {

/// A case's `grid`.
class GridSource {
public:
    explicit GridSource(const Config& grid);

    /// The grid as its file or its description has it. Remarks for the user are added to the root's `notes`.
    /// Collective. The root holds it whole if there is a `hindrance`, which is as for `read_spread_grid`.
    SpreadGrid load(const Communicator& ranks, std::string& hindrance, std::vector<std::string>& notes) const;
    /// The same, whole, on this rank alone.
    Grid load(std::vector<std::string>& notes) const;
    /// Refuses a geometry that does not suit a grid of this dimension. `wedge` is as in Declarations.
    Geometry geometry(int dimension, bool wedge = false) const;
    /// Whether cells are split into prisms or tetrahedra, which polyhedra cannot be.
    bool splits() const { return cells && *cells != CellType::hex; }

    bool interpolates = false;  ///< Whether mismatched interfaces are left unpatched.
    int layers = 2;
    /// Makes blocks so many times as fine as the case says. Those of a file can only be thinned, by 1/2, 1/3 and so on.
    double fineness = 1;
    std::optional<CellType> cells;  ///< What blocks are turned into, if they go through the unstructured engine.

private:
    Config grid_;
};

}  // namespace gusset
