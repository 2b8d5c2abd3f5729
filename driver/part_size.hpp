#pragma once

#include "core/communicator.hpp"
#include "coupling/part.hpp"
#include "mesh/spread/spread_grid.hpp"

namespace gusset {

/// The counts that set the length of every array on a rank. They take no memory, so any size can be judged.
struct PartSize {
    int64_t blocks = 0, block_cells = 0, zone_cells = 0, points = 0;
    int64_t block_sides = 0;      ///< The sum of the faces of the blocks' cells, in which an inner one counts twice.
    int64_t zone_sides = 0;       ///< The same for the zones'.
    int64_t limited_sides = 0;    ///< Of those, on the cells that have triangles.
    int64_t zone_numbers = 0;     ///< The corners and face loops of the zones' cells.
    int64_t simplices = 0;        ///< Triangles, tetrahedra and pyramids.
    int64_t skin = 0, seams = 0;  ///< Faces, as in Part.
    int64_t solid_cells = 0;

    PartSize() = default;
    /// Of a grid that has not been joined, so without the zones' skin or any seam.
    explicit PartSize(const Grid& grid);
    /// Of what this rank holds of such a grid.
    explicit PartSize(const SpreadGrid& spread);
    PartSize(const Part& part, int64_t solids);

    /// Collective.
    PartSize summed_over(const Communicator& ranks) const;
    /// Every count times a factor, as for an even share among ranks or a finer grid.
    PartSize scaled(double factor) const;

    int64_t cells() const { return block_cells + zone_cells; }
    int64_t sides() const { return block_sides + zone_sides; }
    /// The faces between two of its cells, as if every seam joined two.
    int64_t pairs() const { return (sides() - skin + seams) / 2; }

private:
    void add(const Zone& zone, int dimension);
};

}  // namespace gusset
