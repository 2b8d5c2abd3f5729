#include "physics/turbulence/k_omega.hpp"

#include "physics/wall_matching.hpp"

#include <cmath>

namespace gusset {

std::vector<TurbulenceModel::Scalar> KOmegaModel::scalars() const {
    return {{"TurbulentEnergyKinetic", "k", false}, {"TurbulentDissipationRate", "omega", true}};
}

void KOmegaModel::inflow_values(const InflowTurbulence& inflow, double density, double viscosity, double speed,
                                double* values) const {
    // Gas at rest still needs positive scalars, so the intensity refers to at least 1 m/s.
    const double fluctuation = inflow.intensity * std::max(speed, 1.0);
    values[0] = std::max(1.5 * fluctuation * fluctuation, 1e-14);
    values[1] = density * values[0] / (viscosity * std::max(inflow.viscosity_ratio, 1e-10));
}

void KOmegaModel::wall_values(const WallPoint& wall, double* values, double* diffusivities) const {
    const double nu = wall.viscosity / wall.density;
    values[0] = 0;
    values[1] = 60 * nu / (wall_beta_ * wall.distance * wall.distance);  // Menter's, ten times the first cell's
    if (wall.roughness > 0) {
        // Wilcox's 2006 rough wall: omega = S u_tau^2 / nu, written so that it holds at zero shear.
        const double height = wall.roughness * wall.friction_velocity / nu;
        const double fully_rough = 100 * height;
        const double scaled = fully_rough + (40000 - fully_rough) * std::exp(std::min(5 - height, 0.0));
        values[1] = std::min(values[1], scaled * nu / (wall.roughness * wall.roughness));
    }
    diffusivities[0] = diffusivities[1] = wall.viscosity;
}

// The log layer's values are the thesis's (2.61, 2.62), and van Driest's damping takes k to zero below it (2.63 to
// 2.68). Differences between a matched cell and the next overstate how fast omega diffuses in the sublayer, and the
// mean of their eddy viscosities is too high above it. The weights of omega's two parts make up for that; they are
// fitted to each model's own resolved Couette flow, on cells that grow by a fifth each.
void KOmegaModel::matched_values(const WallPoint& wall, double* values) const {
    constexpr double kappa = 0.41;
    const double y = wall.distance, shear = wall.density * wall.friction_velocity * wall.friction_velocity;
    const double nu = (wall.cell_viscosity > 0 ? wall.cell_viscosity : wall.viscosity) / wall.cell_density;
    const double velocity = std::sqrt(shear / wall.cell_density), y_plus = velocity * y / nu;
    // The log layer's terms go as the root of the cell's speed, or as its inverse. They are faded out in the sublayer,
    // where they do not hold, or Newton's method would circle each point of separation.
    const double fourth = y_plus * y_plus * y_plus * y_plus;
    const double change = stress_change(wall.pressure_gradient, y, shear) * fourth / (fourth + 5 * 5 * 5 * 5);

    const double sublayer = 6 * nu / (wall_beta_ * y * y), log_layer = velocity / (std::sqrt(beta_star) * kappa * y);
    const double buffer = fourth / (3.8 * 3.8 * 3.8 * 3.8), damping = std::expm1(-y_plus / 17);
    const double eddy = kappa * velocity * y * damping * damping + 1e-12 * nu;
    values[0] = eddy * std::sqrt(sublayer * sublayer + log_layer * log_layer) * (1 + 1.16 * change);
    values[1] =
        (0.6 - 0.25 / (1 + buffer)) * sublayer + log_weight_ * log_layer * fourth / (fourth + 1) * (1 - 0.3 * change);
}

}  // namespace gusset
