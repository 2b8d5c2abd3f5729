#pragma once

#include <numbers>

namespace gusset {

constexpr double degree = std::numbers::pi / 180;  ///< [rad]

}  // namespace gusset
