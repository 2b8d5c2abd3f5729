#pragma once

#include "core/communicator.hpp"

#include <cstdint>

namespace gusset {

/// Moves one field at a time between the ranks' own cells and the order of the whole grid. All calls are collective.
class CellOrder {
public:
    /// `global_cells` are the numbers of this rank's cells in the whole grid.
    CellOrder(const Communicator& ranks, const std::vector<int64_t>& global_cells, int64_t total_cells);

    const Communicator& ranks() const { return ranks_; }
    int64_t total_cells() const { return total_cells_; }

    /// The whole field on the root; empty elsewhere.
    std::vector<double> gather(const double* values) const;
    /// `whole` is read on the root alone.
    void scatter(const std::vector<double>& whole, double* values) const;

private:
    Communicator ranks_;
    size_t own_cells_;
    int64_t total_cells_;
    std::vector<std::vector<int64_t>> cells_of_rank_;  ///< On the root.
};

}  // namespace gusset
