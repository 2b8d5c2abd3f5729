#pragma once

#include "core/field.hpp"

#include <string>
#include <vector>

namespace gusset {

struct SkewRow {
    static constexpr int reach = 0;      ///< Twice the fraction of the way to the other cell at which the face lies.
    static constexpr int unlimited = 1;  ///< 1 if the limiter leaves the shift alone, else 0.
    static constexpr int count = 2;
};

/// Four values along a line through a batch of faces, as rows of primitives. The face is between left and right.
/// Without far_right it is a row of structured cells, `left`, whose high and low faces are both wanted.
struct Stencil {
    ConstRows far_left, left, right, far_right;
    /// Null on a structured grid. Otherwise each side's SkewRows, and its change from the line of centres to the face's
    /// centre, the shift. Less reach and less shift lower the order.
    ConstRows left_skew, right_skew, left_shift, right_shift;
    /// Memory that the flux will read next. The limiter is all arithmetic, so it fetches a cache line a step for free.
    const double* upcoming = nullptr;
};

/// One call of a limiter's kernel: the first `rows` primitives of a batch.
struct LimiterJob {
    enum class Tape { off, record, replay };

    int count, rows, dimension;
    double kappa;
    double threshold;  ///< Differences below this fraction of a quantity's own size are left unlimited.
    Stencil stencil;
    double gas_constant;  ///< A typical one [J/(kg K)], which gives velocities their size.
    Rows left, right;
    Tape mode;
    double* tape;       ///< Two weights for each row and face, in whole vectors.
    int fractions = 0;  ///< How many of the rows after the velocity are mass fractions.
};

struct Limiter {
    std::string name;
    void (*kernel)(const LimiterJob&);
};

/// Every limiter. A new one is a file in this folder and a line in registry.cpp.
const std::vector<Limiter>& limiters();

}  // namespace gusset
