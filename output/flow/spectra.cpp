#include "output/flow/spectra.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace gusset {
namespace {

/// Adds each signal's density at one frequency, from the segment of this `length` [s] that begins at `start`.
void add_segment(std::span<const double> times, const std::vector<std::span<const double>>& signals, double start,
                 double length, double frequency, std::vector<double>& densities) {
    const size_t first = std::max<size_t>(std::ranges::upper_bound(times, start) - times.begin(), 1),
                 end = std::min<size_t>(std::ranges::lower_bound(times, start + length) - times.begin(),
                                        times.size() - 1);
    std::vector<double> weights;
    std::vector<std::complex<double>> waves;
    double total = 0, power = 0;
    for (size_t n = first; n < end; ++n) {
        const double window = std::pow(std::sin(std::numbers::pi * (times[n] - start) / length), 2);
        total += weights.emplace_back(window * 0.5 * (times[n + 1] - times[n - 1]));
        power += window * weights.back();
        waves.push_back(std::polar(weights.back(), 2 * std::numbers::pi * frequency * (times[n] - start)));
    }
    for (size_t signal = 0; power > 0 && signal < signals.size(); ++signal) {
        const double* values = &signals[signal][first];
        double mean = 0;
        for (size_t n = 0; n < weights.size(); ++n) mean += weights[n] * (values[n] - values[0]) / total;
        std::complex<double> sum;
        for (size_t n = 0; n < waves.size(); ++n) sum += waves[n] * (values[n] - values[0] - mean);
        densities[signal] += 2 * std::norm(sum) / power;
    }
}

}  // namespace

Spectra power_spectra(std::span<const double> times, const std::vector<std::span<const double>>& signals) {
    constexpr double periods = 32;
    constexpr size_t fewest_samples = 32;
    if (times.size() < fewest_samples) return {};
    const double record = times.back() - times.front(), nyquist = 0.5 * static_cast<double>(times.size() - 1) / record;
    Spectra spectra{{}, std::vector<std::vector<double>>(signals.size())};
    for (double frequency = 2 / record; frequency < nyquist;) {
        const double length = std::min(periods / frequency, record / 2);
        const int segments = static_cast<int>(2 * record / length + 1e-9) - 1;
        std::vector<double> densities(signals.size());
        for (int segment = 0; segment < segments; ++segment)
            add_segment(times, signals, times.back() - (1 + 0.5 * segment) * length, length, frequency, densities);
        spectra.frequencies.push_back(frequency);
        for (size_t signal = 0; signal < signals.size(); ++signal)
            spectra.densities[signal].push_back(densities[signal] / segments);
        frequency += 0.5 / length;
    }
    return spectra;
}

}  // namespace gusset
