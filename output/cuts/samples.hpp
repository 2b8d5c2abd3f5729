#pragma once

#include "output/cuts/cuts.hpp"

namespace gusset {

/// The quantities that lines and probes read in a cell, named as the columns of an inflow profile.
class Sampler {
public:
    Sampler(const Config& whole_case, const Snapshot& snapshot);

    const std::vector<std::string>& columns() const { return columns_; }
    std::vector<double> values(const Snapshot& snapshot, int64_t cell) const;

private:
    std::vector<std::string> columns_;
};

struct Line {
    Vec3 start, end;
    int points = 0;  ///< Evenly spaced; 0 for a row in each cell.
};

/// Distance, position and the sampler's columns along the part of a line that is in the grid. Collective.
CutTable sample_line(const Snapshot& snapshot, const Sampler& sampler, const Line& line);

}  // namespace gusset
