#pragma once

#include "coupling/skin.hpp"

namespace gusset {

/// A warning for each turbulent wall whose y+ does not suit its treatment over much of its area. Collective.
inline std::vector<std::string> check_wall_spacing(const std::vector<BoundaryLoads>& loads,
                                                   const std::vector<NamedBoundary>& boundaries, const FlowModel& model,
                                                   const Communicator& ranks) {
    std::vector<std::string> warnings;
    for (size_t k = 0; model.turbulence && k < loads.size(); ++k) {
        const Boundary* wall = boundaries[k].condition.get();
        if (!wall || !wall->is_no_slip()) continue;
        const double limit = wall->is_matched() ? 300 : 2;
        double coarse = 0, largest = 0;
        for (const FaceLoad& face : loads[k].faces) {
            coarse += face.y_plus > limit ? face.area : 0;
            largest = std::max(largest, face.y_plus);
        }
        coarse = ranks.sum(coarse);
        largest = ranks.max(largest);
        if (coarse <= 0.1 * loads[k].area) continue;
        warnings.push_back(fmt::format(
            "y+ on \"{}\" is above {} over {:.0f}% of its area, and reaches {:.3g}, so its shear and heat flux are "
            "unreliable. Make the first cells thinner{}.",
            loads[k].name, limit, 100 * coarse / loads[k].area, largest,
            wall->is_matched() ? "" : ", or set `wall-matching: true`"));
    }
    return warnings;
}

}  // namespace gusset
