#pragma once

#include "output/results/figures.hpp"

#include <functional>

namespace gusset {

/// Follows every figure through the last iterations of a steady run. Near the answer a figure's error is in proportion
/// to the residual, so its change since the residual was several times larger gives the error that is left.
class IterationError {
public:
    /// `figures` is called only when the residual has fallen markedly.
    void record(double residual, const std::function<FigureValues()>& figures);
    /// Whether figures were recorded at a markedly larger residual than this.
    bool can_tell(double residual) const;
    /// For each of the last figures.
    std::vector<double> errors(double residual, const FigureValues& figures) const;

private:
    std::vector<std::pair<double, FigureValues>> marks_;
};

}  // namespace gusset
