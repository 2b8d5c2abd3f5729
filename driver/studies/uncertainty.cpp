#include "driver/studies/uncertainty.hpp"

#include "gridtools/make/roots.hpp"

namespace gusset {

StudiedFigure estimate_uncertainty(const std::vector<double>& sizes, const std::vector<double>& values,
                                   const std::vector<double>& iteration_errors, size_t own, double round_off) {
    constexpr double wide_safety = 3, formal_order = 2;
    StudiedFigure figure{.values = values, .iteration_error = iteration_errors[own], .order = std::nan("")};
    const double noise = std::ranges::max(iteration_errors), fine = values[0] - values[1];
    const double spread = std::ranges::max(values) - std::ranges::min(values),
                 to_finest = std::abs(values[own] - values[0]);
    // Richardson's estimate of the finest grid's error, if it falls as this power of the size.
    const auto error_at = [&](double order) { return std::abs(fine) / (std::pow(sizes[1] / sizes[0], order) - 1); };
    const auto conclude = [&](const char* convergence, double bar) {
        figure.convergence = convergence;
        figure.uncertainty = bar + wide_safety * noise;
        return figure;
    };
    if (spread <= 2 * noise + round_off) return conclude("constant", wide_safety * spread);
    const double cautious = std::max(to_finest + wide_safety * error_at(1), spread);
    if (values.size() == 2) return conclude("two-grids", cautious);

    const double coarse = values[1] - values[2];
    if (fine * coarse <= 0) return conclude("oscillating", cautious);
    // The ratio of the two changes that an order gives. It rises with the order.
    const auto ratio_at = [&](double order) {
        const auto power = [&](int grid) { return std::pow(sizes[grid] / sizes[0], order); };
        return (power(2) - power(1)) / (power(1) - 1);
    };
    constexpr double lowest = 0.05, highest = 16;
    if (coarse / fine <= ratio_at(lowest)) return conclude("diverging", cautious);
    figure.order = bisect(lowest, highest, [&](double order) { return ratio_at(order) > coarse / fine; });
    // An order far above the scheme's is chance: the last change might as well have been what the scheme's order gives.
    if (figure.order > 1.1 * formal_order)
        return conclude("monotone",
                        to_finest + wide_safety * error_at(formal_order) * coarse / fine / ratio_at(formal_order));
    // One far below it makes the extrapolation wild.
    const double order = std::min(figure.order, formal_order), safety = 2.45 - 0.85 * order / formal_order;
    return conclude("monotone", std::min(to_finest + safety * error_at(order), cautious));
}

}  // namespace gusset
