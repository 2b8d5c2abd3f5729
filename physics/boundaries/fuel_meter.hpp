#pragma once

#include "chemistry/oxygen.hpp"
#include "physics/boundaries/boundary.hpp"

namespace gusset {

/// The flow of fuel that makes an equivalence ratio with the air that other boundaries bring in.
class FuelMeter {
public:
    /// Reads `equivalence-ratio` and `air`. `fuel` is the entry's composition.
    FuelMeter(const Config& entry, const BoundaryContext& context, const std::vector<double>& fuel);

    /// Their numbers in the case's `boundaries`.
    const std::vector<int>& air_boundaries() const { return air_; }
    /// [kg/s], from their inflow of each species [kg/s].
    double fuel_flow(std::span<const double> inflows) const;

private:
    OxygenCount oxygen_;
    double fuel_per_oxygen_;  ///< [kg/mol of atoms]
    std::vector<int> air_;
};

}  // namespace gusset
