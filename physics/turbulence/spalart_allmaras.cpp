#include "physics/turbulence/iddes.hpp"

namespace gusset {

/// Spalart and Allmaras's model, as NASA's Turbulence Modeling Resource gives it under the name SA-noft2-neg: a
/// negative working viscosity makes no eddy viscosity and decays. Its scalar is that viscosity [m2/s].
class SpalartAllmaras : public TurbulenceModel {
public:
    std::vector<Scalar> scalars() const override { return {{"TurbulentSANuTilde", "nu_tilde", false}}; }

    void inflow_values(const InflowTurbulence& inflow, double density, double viscosity, double /*speed*/,
                       double* values) const override {
        values[0] = inflow.nu_tilde_ratio * viscosity / density;
    }
    void wall_values(const WallPoint& wall, double* values, double* diffusivities) const override {
        values[0] = 0;
        diffusivities[0] = wall.viscosity / sigma;
    }
    /// The model is built so that its scalar is linear right down to the wall.
    void matched_values(const WallPoint& wall, double* values) const override {
        values[0] = kappa * wall.friction_velocity * std::sqrt(wall.density / wall.cell_density) * wall.distance;
    }
    double sublayer_locality() const override { return 1; }
    /// Fitted to the model's own resolved Couette flow, on cells that grow by a fifth each.
    double matched_speed_ratio(double y_plus) const override {
        const double y = y_plus, cube = y * y * y;
        return 1 + cube * (0.035 * y * y + 1.65 * y + 12) / (cube * y * y + 2200);
    }

protected:
    /// Returns the eddy viscosity.
    template <int Dim, bool Hybrid = false>
    Lanes terms(const CellLanes<Dim>& cell) const {
        const Lanes density = cell.density(), viscosity = cell.viscosity(), nu = cell.scalar(0);
        const Mask negative = nu < 0.0;
        const Lanes chi = abs(density * nu * reciprocal(viscosity)), chi_cubed = chi * square(chi);
        const Lanes f_v1 = chi_cubed * reciprocal(chi_cubed + c_v1 * c_v1 * c_v1);
        const Lanes f_v2 = 1.0 - chi * reciprocal(1.0 + chi * f_v1);
        const Lanes eddy = select(negative, Lanes(0.0), density * nu * f_v1);
        Lanes length = cell.wall_distance();
        if constexpr (Hybrid) {
            // A small subgrid viscosity would wake the terms that are meant for a sublayer. The correction undoes them.
            const Lanes correction = (1.0 - c_b1 / (c_w1 * kappa * kappa * 0.424) * f_v2) * reciprocal(f_v1 + 1e-100);
            const IddesLength iddes(cell, eddy, 8);
            length = iddes(length, 0.65 * root(min(correction, Lanes(100.0))));
            cell.estimate_unresolved(eddy, iddes.les_share());
        }
        const Lanes vorticity = root(cell.vorticity_squared()), nu_over_d2 = nu * reciprocal(square(length));
        const Lanes wall_rate = abs(nu_over_d2) * (1 / (kappa * kappa));
        const Lanes rate = modified_vorticity(vorticity, wall_rate * f_v2);
        const Lanes f_w = wall_function(min(wall_rate * reciprocal(rate + 1e-100), Lanes(10.0)));
        const Lanes growth = select(negative, c_b1 * (1 - c_t3) * vorticity + c_w1 * nu_over_d2,
                                    c_b1 * cell.intermittency() * rate - c_w1 * f_w * nu_over_d2);

        const Lanes f_n = select(negative, (16.0 - chi_cubed) * reciprocal(16.0 + chi_cubed), Lanes(1.0));
        const Lanes diffusivity = (viscosity + density * nu * f_n) * (1 / sigma);
        const LaneVector<Dim> gradient = cell.scalar_gradient(0);
        // The model has no density inside its diffusion term; the last term takes it out of the solver's flux again.
        cell.set_equation(0, diffusivity,
                          density * (growth * nu + c_b2 / sigma * dot(gradient, gradient)) -
                              diffusivity * cell.density_change(gradient));
        cell.set_eddy_viscosity(eddy);
        return eddy;
    }

private:
    static constexpr double c_b1 = 0.1355, c_b2 = 0.622, sigma = 2.0 / 3, kappa = 0.41, c_v1 = 7.1, c_t3 = 1.2;
    static constexpr double c_w1 = c_b1 / (kappa * kappa) + (1 + c_b2) / sigma;

    /// Their sum, bent smoothly so that it stays above a tenth of the vorticity (Allmaras, Johnson and Spalart).
    static Lanes modified_vorticity(const Lanes& vorticity, const Lanes& addition) {
        const Lanes bent = vorticity * (0.49 * vorticity + 0.9 * addition) * reciprocal(-0.5 * vorticity - addition);
        return vorticity + select(addition < -0.7 * vorticity, bent, addition);
    }

    static Lanes wall_function(const Lanes& r) {
        const auto sixth = [](const Lanes& x) { return square(x * square(x)); };
        const Lanes g = r + 0.3 * (sixth(r) - r);
        // g (65 / (g^6 + 64))^(1/6). Scaled by the larger of g and 2, the root is of a number from 1 to 2, where a
        // parabola and two of Halley's steps give it to round-off, at a third of the cost of a general root.
        const Lanes scale = reciprocal(max(g, Lanes(2.0))), x = sixth(g * scale) + 64.0 * sixth(scale);
        Lanes inverse_root = 1.195457 + x * (0.043178 * x - 0.238635);
        for (int step = 0; step < 2; ++step) {
            const Lanes error = 1.0 - x * sixth(inverse_root);
            inverse_root += inverse_root * error * (1.0 / 6 + (7.0 / 72) * error);
        }
        return std::pow(65.0, 1.0 / 6) * g * scale * inverse_root;
    }
};

/// With Spalart's quadratic constitutive relation of 2000, which drives the vortices in a duct's corners.
class SpalartAllmarasQcr : public SpalartAllmaras {
public:
    bool has_extra_stress() const override { return true; }

protected:
    template <int Dim>
    void terms(const CellLanes<Dim>& cell) const {
        const Lanes eddy = SpalartAllmaras::terms(cell);
        const Tensor<Dim> gradient = cell.velocity_gradient();
        // -0.3 (O tau + its transpose), with O = 2 W / |grad u| and tau = 2 mu_t S.
        const Lanes factor = -0.3 * 8 * eddy * reciprocal_root(contract(gradient, gradient) + 1e-100);
        cell.set_extra_stress((cell.rotation() * cell.strain()).symmetric() * factor);
    }
};

/// With IDDES's length in place of the distance to the wall.
class SpalartAllmarasIddes : public SpalartAllmaras {
public:
    bool is_hybrid() const override { return true; }

protected:
    template <int Dim>
    void terms(const CellLanes<Dim>& cell) const {
        SpalartAllmaras::terms<Dim, true>(cell);
    }
};

template std::unique_ptr<TurbulenceModel> make_model<SpalartAllmarasIddes>(const Config&);
template std::unique_ptr<TurbulenceModel> make_model<SpalartAllmaras>(const Config&);
template std::unique_ptr<TurbulenceModel> make_model<SpalartAllmarasQcr>(const Config&);

}  // namespace gusset
