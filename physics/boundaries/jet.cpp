#include "physics/boundaries/jet.hpp"

#include <algorithm>
#include <cmath>

namespace gusset {

double smooth_step(double value, double low, double high) {
    const double x = std::clamp((value - low) / (high - low), 0.0, 1.0);
    return x * x * (3 - 2 * x);
}

double normal_shock_ratio(double mach, double gamma) {
    return 1 + 2 * gamma / (gamma + 1) * std::max(mach * mach - 1, 0.0);
}

double most_relief(double normal_mach, double gamma) {
    if (normal_mach <= 0 || normal_mach >= 1) return 0;
    const auto heat = [&](double mach) { return 1 + 0.5 * (gamma - 1) * mach * mach; };
    const auto flow = [&](double mach) { return mach * std::pow(heat(mach), -0.5 * (gamma + 1) / (gamma - 1)); };
    const auto push = [&](double mach) {
        return (1 + gamma * mach * mach) * std::pow(heat(mach), -gamma / (gamma - 1));
    };
    double low = 1, high = 100;
    for (int pass = 0; pass < 50; ++pass) {
        const double middle = 0.5 * (low + high);
        (flow(middle) > flow(normal_mach) ? low : high) = middle;
    }
    return (1 + gamma * normal_mach * normal_mach) * (1 - push(low) / push(normal_mach));
}

double relief(double jet_pressure, double inner_pressure, double most_share) {
    // Rounded off where the two are equal, as they are in a matched jet.
    const double excess = std::max(jet_pressure - inner_pressure, 0.0), rounding = 0.02 * jet_pressure;
    return std::min(excess < rounding ? 0.5 * excess * excess / rounding : excess - 0.5 * rounding,
                    most_share * jet_pressure);
}

}  // namespace gusset
