#pragma once

#include "driver/simulation.hpp"

namespace gusset {

/// Gives each figure of a run that has been concluded an error bar, from two more grids: the `rounds` of adaptation
/// that led to it; else coarser copies of the case's grid; else finer ones. What stands in the way goes into the run's
/// verdict, and a signal or the time limit into `end`. Collective; the result is the root's.
void study_grid(Simulation& run, const std::vector<Answer>& rounds, March::End& end, Studies& studies);

}  // namespace gusset
