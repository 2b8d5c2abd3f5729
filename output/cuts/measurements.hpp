#pragma once

#include "output/cuts/cuts.hpp"

namespace gusset {

/// An entry of `output.measurements`: a user's points, for the report to draw over a computed curve.
struct Measurement {
    std::string kind;    ///< "surface", "line" or "sweep".
    std::string target;  ///< The wall, the line or the sweep.
    CutTable table;      ///< In SI, under the names that the computed table has. A line's first column is `distance`.
};

/// Columns that cannot be drawn are named in `warnings`. Throws InputError.
std::vector<Measurement> read_measurements(const Config& whole_case, const Gas& gas,
                                           std::vector<std::string>& warnings);

/// Gives a line's table the mole fractions that are measured on it.
void add_mole_fractions(const std::vector<Measurement>& measurements, const Gas& gas, CutTable& line);

}  // namespace gusset
