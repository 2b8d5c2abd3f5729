#pragma once

#include <span>
#include <vector>

namespace gusset {

struct Spectra {
    std::vector<double> frequencies;             ///< [Hz]
    std::vector<std::vector<double>> densities;  ///< Of each signal's variance [its unit squared, per Hz].
};

/// One-sided power spectral densities of signals that are sampled at `times` [s], which need not be even.
/// Empty if there are too few samples.
///
/// It is Welch's method with a segment's length chosen for each frequency (Troebs and Heinzel, Measurement 39, 2006):
/// 32 periods, and at most half the record. Hann's window overlaps by half.
Spectra power_spectra(std::span<const double> times, const std::vector<std::span<const double>>& signals);

}  // namespace gusset
