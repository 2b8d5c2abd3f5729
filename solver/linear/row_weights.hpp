#pragma once

#include "core/field.hpp"

#include <algorithm>

namespace gusset {

/// What is added to a mass fraction to give its unknown a size.
constexpr double trace_fraction = 1e-5;

/// A term of one cell's equation, in the conserved rows.
struct CellTerm {
    int cell, row;
    double value;
};

/// A weight for each equation of each cell. The first `alike` equations differ by constant factors alone, so they share
/// one row of values.
class RowWeights {
public:
    RowWeights(int equations, int alike, int cells)
        : factors(equations, 1.0), alike_(alike), values_(equations - alike + 1, cells, 1.0) {}

    /// An equation's weights are these times its factor.
    double* values(int equation) { return values_[std::max(equation - alike_ + 1, 0)]; }
    const double* values(int equation) const { return values_[std::max(equation - alike_ + 1, 0)]; }
    double operator()(int equation, int cell) const { return factors[equation] * values(equation)[cell]; }

    std::vector<double> factors;

private:
    int alike_;
    Field values_;
};

}  // namespace gusset
