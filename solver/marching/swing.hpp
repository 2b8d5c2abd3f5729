#pragma once

#include "coupling/domain.hpp"

namespace gusset {

/// Watches a run that has stopped converging for what moves to and fro, and where.
class Swing {
public:
    /// It looks at `window` iterations at a time.
    Swing(Domain& domain, int64_t window) : domain_(domain), window_(window) {}

    /// After each iteration. Collective.
    void record();
    void forget();

    /// The largest range of a cell's pressure, temperature or velocity in the last whole window, relative to its size.
    /// Only a value that went back and forth counts, so a shock on its way somewhere does not. 0 before one has passed.
    double size() const { return size_; }
    /// "the pressure swings by 12% at (0.3, 0.01)"
    const std::string& description() const { return description_; }

private:
    void conclude();

    Domain& domain_;
    int64_t window_, seen_ = 0;
    Field lowest_, highest_, last_, path_;  ///< Of the rows up to the velocity's; `path_` sums the steps' sizes.
    double size_ = 0;
    std::string description_;
};

}  // namespace gusset
