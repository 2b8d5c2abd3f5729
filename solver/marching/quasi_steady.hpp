#pragma once

#include "solver/marching/steady.hpp"
#include "solver/marching/time_options.hpp"
#include "solver/solids/conjugate.hpp"

namespace gusset {

/// Marches the solids and the boundaries' profiles in time, under a gas that is steady at the end of each step. That
/// holds while they change far more slowly than the gas passes through. `solids` may be null.
std::unique_ptr<March> make_quasi_steady_march(Domain& domain, const TimeOptions& time,
                                               std::unique_ptr<SteadyMarch> gas, ConjugateSolids* solids);

}  // namespace gusset
