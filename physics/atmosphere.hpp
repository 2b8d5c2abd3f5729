#pragma once

namespace gusset {

struct Atmosphere {
    double pressure, temperature;  ///< [Pa], [K]
};

/// Geometric altitudes [m] above sea level.
constexpr double lowest_altitude = -5000, highest_altitude = 86000;

/// The U.S. Standard Atmosphere, 1976 (NOAA-S/T 76-1562). Above 80 km the temperature is its molecular-scale one, which
/// is up to 0.04% above the kinetic and gives the right density.
Atmosphere standard_atmosphere(double altitude);

}  // namespace gusset
