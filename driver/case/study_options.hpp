#pragma once

#include "core/config.hpp"

namespace gusset {

/// A case's `adapt` and `grid-study`.
struct StudyOptions {
    explicit StudyOptions(const Config& whole_case);
    /// Once the grid's size is known.
    void check_budget(const Config& whole_case, int64_t cells) const;

    bool adapts() const { return most_cells > 0; }

    int most_cells = 0;
    double tolerance = 1e-4;  ///< Figures that two rounds running change by less than this share have settled.
    bool grid_study = false;
};

}  // namespace gusset
