#include "physics/turbulence/iddes.hpp"
#include "physics/turbulence/k_omega.hpp"

namespace gusset {

/// Menter's shear-stress transport model (AIAA Journal 32(8), 1994), as NASA's Turbulence Modeling Resource gives it
/// under the name SSTm. The constants are blended between an inner set and an outer one.
class Sst : public KOmegaModel {
public:
    explicit Sst(bool vorticity_source = false) : KOmegaModel(inner_beta, 0.92), vorticity_source_(vorticity_source) {}

protected:
    template <int Dim, bool Hybrid = false>
    void terms(const CellLanes<Dim>& cell) const {
        const Scales s(cell);
        const Lanes nearness = reciprocal(cell.wall_distance());
        const Lanes cross_diffusion = 2 * outer_sigma * s.density * s.cross;
        const Lanes eddy_size = root(s.k) * s.time * nearness * (1 / beta_star);
        const Lanes sublayer = 500.0 * s.viscosity * reciprocal(s.density) * s.time * square(nearness);
        // By its size: a k just below zero in a wall's cell must not switch it to the outer constants.
        const Lanes edge = 4 * outer_sigma * s.density * abs(cell.scalar(0)) * square(nearness) *
                           reciprocal(max(cross_diffusion, Lanes(1e-20)));
        // In a laminar layer `edge` is a ratio of vanishing numbers. The inner constants hold there, as in Langtry and
        // Menter's transition model (AIAA Journal 47(12), 2009).
        const Lanes f1 = max(saturate(square(square(min(max(eddy_size, sublayer), edge)))), 1.0 - s.intermittency);
        const Lanes f2 = saturate(square(max(2.0 * eddy_size, sublayer)));

        const Lanes vorticity_squared = cell.vorticity_squared();
        const Lanes eddy = s.density * s.k * reciprocal(max(s.omega, root(vorticity_squared) * f2 * (1 / a1)));
        const Lanes rate_squared = vorticity_source_ ? vorticity_squared : cell.strain_squared();
        const Lanes growth = blend(f1, gamma(inner_beta, inner_sigma), gamma(outer_beta, outer_sigma)) * rate_squared -
                             blend(f1, inner_beta, outer_beta) * square(s.omega);
        Lanes dissipation(1.0);  // over the RANS model's
        if constexpr (Hybrid) {
            const IddesLength iddes(cell, eddy, 20);
            const Lanes rans = root(s.k) * s.time * (1 / beta_star);
            dissipation = rans * reciprocal(iddes(rans, blend(f1, 0.78, 0.61)) + 1e-100);
            cell.set_unresolved(s.k, iddes.les_share());
        }
        cell.set_eddy_viscosity(eddy);
        cell.set_equation(0, s.viscosity + blend(f1, 0.85, 1.0) * eddy, s.k_source(eddy * rate_squared, dissipation));
        cell.set_equation(1, s.viscosity + blend(f1, inner_sigma, outer_sigma) * eddy,
                          s.density * growth + (1.0 - f1) * cross_diffusion);
    }

private:
    static constexpr double inner_beta = 0.075, outer_beta = 0.0828, inner_sigma = 0.5, outer_sigma = 0.856, a1 = 0.31;
    /// The production coefficient that gives a log layer with a Karman constant of 0.41.
    static constexpr double gamma(double beta, double sigma) { return beta / beta_star - sigma * 0.41 * 0.41 / 0.3; }

    bool vorticity_source_;
};

/// SST-Vm: production from vorticity, so that a shock makes no turbulence of its own.
class SstVorticity : public Sst {
public:
    SstVorticity() : Sst(true) {}
};

/// With IDDES's length in the dissipation of k, and Gritskevich and others' constants.
class SstIddes : public Sst {
public:
    bool is_hybrid() const override { return true; }

protected:
    template <int Dim>
    void terms(const CellLanes<Dim>& cell) const {
        Sst::terms<Dim, true>(cell);
    }
};

template std::unique_ptr<TurbulenceModel> make_model<SstIddes>(const Config&);
template std::unique_ptr<TurbulenceModel> make_model<Sst>(const Config&);
template std::unique_ptr<TurbulenceModel> make_model<SstVorticity>(const Config&);

}  // namespace gusset
