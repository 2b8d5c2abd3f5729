#pragma once

#include "physics/turbulence/kernel.hpp"

namespace gusset {

/// What the k-omega models share: their scalars, k [m2/s2] and omega [1/s], and those scalars' boundary values.
/// The stress 2/3 rho k is left out of the mean flow and of the production, as in the thesis's standalone solver.
class KOmegaModel : public TurbulenceModel {
public:
    static constexpr double beta_star = 0.09;

    std::vector<Scalar> scalars() const override;
    void inflow_values(const InflowTurbulence& inflow, double density, double viscosity, double speed,
                       double* values) const override;
    void wall_values(const WallPoint& wall, double* values, double* diffusivities) const override;
    void matched_values(const WallPoint& wall, double* values) const override;

protected:
    /// `wall_beta` is the coefficient of omega's destruction next to a wall; for `log_weight` see matched_values.
    KOmegaModel(double wall_beta, double log_weight) : wall_beta_(wall_beta), log_weight_(log_weight) {}

    /// The scalars of a vector of cells, kept off the values at which the models are singular.
    struct Scales {
        template <int Dim>
        GUSSET_INLINE explicit Scales(const CellLanes<Dim>& cell)
            : density(cell.density()),
              viscosity(cell.viscosity()),
              intermittency(cell.intermittency()),
              k(max(cell.scalar(0), Lanes(0.0))),
              omega(max(cell.scalar(1), Lanes(1e-20))),
              time(reciprocal(omega)),
              cross(dot(cell.scalar_gradient(0), cell.scalar_gradient(1)) * time) {}

        /// The source of rho k. Production is held to 20 times the dissipation (Menter), which acts only in shocks,
        /// at stagnation points and during start-up.
        GUSSET_INLINE Lanes k_source(const Lanes& production, const Lanes& dissipation_factor = 1.0) const {
            const Lanes dissipation = beta_star * density * k * omega;
            return intermittency * min(production, 20.0 * dissipation) - dissipation_factor * dissipation;
        }

        Lanes density, viscosity, intermittency, k, omega;
        Lanes time;   ///< 1 / omega
        Lanes cross;  ///< grad(k) . grad(omega) / omega
    };

private:
    double wall_beta_, log_weight_;
};

}  // namespace gusset
