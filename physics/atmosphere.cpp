#include "physics/atmosphere.hpp"

#include <algorithm>
#include <cmath>

namespace gusset {

Atmosphere standard_atmosphere(double altitude) {
    constexpr double earth_radius = 6'356'766;                   // [m]
    constexpr double hydrostatic = 9.80665 * 28.9644 / 8314.32;  // g M / R [K/m]
    struct Layer {
        double top, lapse;  ///< Geopotential height [m], and the gradient of temperature below it [K/m].
    };
    constexpr Layer layers[] = {{11'000, -6.5e-3}, {20'000, 0},       {32'000, 1e-3}, {47'000, 2.8e-3},
                                {51'000, 0},       {71'000, -2.8e-3}, {85'000, -2e-3}};
    const double height = earth_radius * altitude / (earth_radius + altitude);
    Atmosphere air{101'325, 288.15};
    double base = 0;
    for (const auto& [top, lapse] : layers) {
        const double rise = std::min(height, top) - base, above = air.temperature + lapse * rise;
        air.pressure *= lapse == 0 ? std::exp(-hydrostatic * rise / air.temperature)
                                   : std::pow(air.temperature / above, hydrostatic / lapse);
        air.temperature = above;
        base += rise;
    }
    return air;
}

}  // namespace gusset
