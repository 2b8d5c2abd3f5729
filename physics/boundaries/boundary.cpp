#include "physics/boundaries/boundary.hpp"

namespace gusset {

BoundaryType supersonic_inflow();
BoundaryType total_inflow();
BoundaryType mass_inflow();
BoundaryType outflow();
BoundaryType far_field();
BoundaryType no_slip_wall();
BoundaryType slip_wall();
BoundaryType bleed();
BoundaryType symmetry_plane();
BoundaryType symmetry_axis();

const std::vector<BoundaryType>& boundary_types() {
    static const std::vector<BoundaryType> types = {
        supersonic_inflow(), total_inflow(), mass_inflow(), outflow(),        far_field(),
        no_slip_wall(),      slip_wall(),    bleed(),       symmetry_plane(), symmetry_axis(),
    };
    return types;
}

void Boundary::ghost(const BoundaryFaces& faces, Rows ghost) {
    outer_state(faces, faces.left.cell, ghost);
    for (int row = 0; row < layout_.primitives(); ++row) {
        for (int face = 0; face < faces.count; ++face)
            ghost[row][face] = 2 * ghost[row][face] - faces.left.cell[row][face];
    }
}

void Boundary::add_viscous(const BoundaryFaces& faces, FaceFlux& flux, Rows flow) {
    flux.add_viscous(faces, flow);
}

const FlowState& BoundaryContext::state(const Config& name) const {
    if (!name) return initial;
    const auto found = states.find(name.text());
    if (found != states.end()) return found->second;
    std::vector<std::string> names;
    for (const auto& entry : states) names.push_back(entry.first);
    name.fail(unknown_name("state", name.text(), names));
}

void BoundaryContext::check_times(const Config& entry, const PointTable& profile) const {
    if (!in_time && profile.varies_in_time())
        entry.fail("this profile has several times, but the run is steady. Add `time: {end: ...}`, or keep one time.");
}

}  // namespace gusset
