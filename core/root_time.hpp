#pragma once

namespace gusset {

/// The time [s] that this rank has spent as the root in `Communicator::on_root`, while all others wait. More ranks do
/// not shorten it.
double root_seconds();

}  // namespace gusset
