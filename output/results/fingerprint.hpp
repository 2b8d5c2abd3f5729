#pragma once

#include "chemistry/gas.hpp"
#include "core/communicator.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// Tells one grid or gas from another. It is no hash of the bits: a grid that is made or patched on another machine
/// differs by round-off, and must still be recognised.
struct Fingerprint {
    std::string description;       ///< Must be the same; it is shown to the user.
    std::vector<double> measures;  ///< Must agree to a relative tolerance.

    bool matches(const Fingerprint& other, double tolerance) const;

    template <class Archive>
    void members(Archive& archive) {
        archive(description, measures);
    }
};

// Checkpoints store these, so a change to either needs a new checkpoint version.
Fingerprint fingerprint(const Grid& grid);
/// The same from each rank's part of the grid, whose cells have these numbers in the whole. Collective.
Fingerprint fingerprint(const Grid& grid, const std::vector<int64_t>& global_cells, const Communicator& ranks);
Fingerprint fingerprint(const Gas& gas);

}  // namespace gusset
