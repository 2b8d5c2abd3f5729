#include "solver/marching/wall_layers.hpp"

namespace gusset {
namespace {

/// Reichardt's law of the wall.
double u_plus(double y_plus) {
    return std::log1p(0.41 * y_plus) / 0.41 + 7.8 * (1 - std::exp(-y_plus / 11) - y_plus / 11 * std::exp(-y_plus / 3));
}

}  // namespace

void seed_wall_layers(Domain& domain) {
    const Layout& layout = domain.layout();
    if (!layout.turbulence) return;
    constexpr double thickness = 1000;  // in wall units
    const FlowModel& model = domain.model();
    const double edge_speed = u_plus(thickness);
    Field molecular(TransportRow::count(layout), batch_size);
    std::vector<double> values(layout.turbulence), wall(layout.turbulence), unused(layout.turbulence);
    for_each_batch(0, domain.cell_count(), [&](int first, int count) {
        const Rows state = domain.primitive().at(first);
        const double *distance = domain.cells(first, count).wall_distance,
                     *intermittency = domain.cells(first, count).intermittency;
        const ConstRows thermo = domain.variables().thermo(count, state);
        transport(*model.gas, layout, count, state, molecular);
        for (int at = 0; at < count; ++at) {
            const double speed = norm(BoundaryFaces::vector_at(state.from(Layout::velocity), at, layout.dimension));
            const double density = thermo[ThermoRow::density][at];
            const WallPoint point{density, molecular[TransportRow::viscosity][at], density, distance[at],
                                  speed / edge_speed};
            const double y_plus = point.distance * point.friction_velocity * density / point.viscosity;
            // Omega's value on a wall is ten times its own solution's at the same distance; the others' are zero.
            model.turbulence->wall_values(point, wall.data(), unused.data());
            const bool inside = speed > 0 && y_plus < thickness;
            if (inside) model.turbulence->matched_values(point, values.data());
            const double weight = inside && (!intermittency || intermittency[at] > 0)
                                      ? (1 - y_plus / thickness) * (1 - y_plus / thickness)
                                      : 0;
            for (int k = 0; k < layout.turbulence; ++k) {
                double& scalar = state[layout.first_turbulence() + k][at];
                scalar = std::max(weight * values[k] + (1 - weight) * scalar, 0.1 * wall[k]);
            }
            for (int axis = 0; inside && axis < layout.dimension; ++axis)
                state[Layout::velocity + axis][at] *= u_plus(y_plus) / edge_speed;
        }
    });
}

}  // namespace gusset
