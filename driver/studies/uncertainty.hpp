#pragma once

#include "output/results/figures.hpp"

namespace gusset {

/// One grid's answer.
struct Answer {
    double cells = 0;
    FigureValues figures;
    std::vector<double> iteration_errors;  ///< For each figure.
};

/// The error bar of a figure on the grid `own`, from its `values` and their `iteration_errors` on two or three grids,
/// the finest first. `sizes` are those of their cells. Differences below `round_off` mean nothing.
///
/// It is Roache's grid convergence index (J. Fluids Eng. 116, 1994). With an observed order its factor of safety is
/// Xing and Stern's (J. Fluids Eng. 132, 2010); without, it is 3, and the order is taken to be the first, as at a
/// shock.
StudiedFigure estimate_uncertainty(const std::vector<double>& sizes, const std::vector<double>& values,
                                   const std::vector<double>& iteration_errors, size_t own, double round_off);

}  // namespace gusset
