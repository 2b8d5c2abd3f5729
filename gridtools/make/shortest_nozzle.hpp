#pragma once

#include "core/vec3.hpp"

#include <vector>

namespace gusset {

/// [rad]
double prandtl_meyer(double mach, double gamma);

/// The wall of the shortest nozzle that turns one uniform stream of a perfect gas into another. It starts at a corner
/// at (0, 1), above a flat floor or the axis.
std::vector<Vec3> shortest_nozzle(double inflow_mach, double exit_mach, double gamma, bool axisymmetric);

}  // namespace gusset
