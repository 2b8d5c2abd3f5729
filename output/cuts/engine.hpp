#pragma once

#include "output/cuts/reference.hpp"

namespace gusset {

/// A stretch of an engine along x, from the end of the one before.
struct Component {
    std::string name;
    double end;  ///< [m]
    Box where;   ///< Of the plane at its end, as in Sections.
};

/// `output.performance.components`.
std::vector<Component> read_components(const Config& performance);

// Both are collective. docs/engines.md has the accounting.

/// The net thrust, from the walls and from the stream; and if there is fuel, its flow and the specific impulse.
Figures thrust_figures(const Snapshot& snapshot, const Reference& reference);
/// Each component's share of the thrust, and its loss of total pressure.
std::vector<std::pair<std::string, Figures>> component_figures(const Snapshot& snapshot, const Reference& reference,
                                                               const std::vector<Component>& components);

}  // namespace gusset
