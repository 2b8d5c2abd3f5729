#pragma once

#include <functional>

namespace gusset {

/// The pressure [Pa] between `lowest` and `highest` at which `flow`, which falls as that pressure rises, is `wanted`;
/// the nearer end if there is none. It is found to round-off, so that a residual that uses it can be differenced.
double throttling_pressure(const std::function<double(double pressure)>& flow, double wanted, double lowest,
                           double highest);

}  // namespace gusset
