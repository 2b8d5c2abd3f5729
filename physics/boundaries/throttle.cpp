#include "physics/boundaries/throttle.hpp"

#include <cmath>

namespace gusset {

// False position, in its Illinois form, with every fourth step a bisection: a choked flow is level over a wide range.
double throttling_pressure(const std::function<double(double pressure)>& flow, double wanted, double lowest,
                           double highest) {
    double surplus = flow(lowest) - wanted, lack = flow(highest) - wanted, pressure = lowest;
    if (!(surplus > 0)) return lowest;
    if (!(lack < 0)) return highest;
    for (int step = 1, side = 0; step < 200 && highest - lowest > 1e-15 * highest; ++step) {
        pressure = std::lerp(lowest, highest, step % 4 ? surplus / (surplus - lack) : 0.5);
        const double miss = flow(pressure) - wanted;
        if (!(std::abs(miss) > 1e-15 * wanted)) break;
        const int now = miss > 0 ? 1 : -1;
        (now > 0 ? lowest : highest) = pressure;
        (now > 0 ? surplus : lack) = miss;
        if (now == side) (now > 0 ? lack : surplus) *= 0.5;
        side = now;
    }
    return pressure;
}

}  // namespace gusset
