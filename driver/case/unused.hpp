#pragma once

#include "driver/case/case.hpp"

namespace gusset {

/// A warning for each part of a complete case that is valid but has no effect, or not the one that it seems to have.
std::vector<std::string> unused_input(const Case& setup);

}  // namespace gusset
