#pragma once

#include "core/config.hpp"
#include "core/field.hpp"

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace gusset {

/// A batch of cells, in padded rows (core/field.hpp) and SI units.
struct TurbulenceCells {
    int count = 0, dimension = 3;
    const double *density, *viscosity, *sound_speed;  ///< The viscosity is the molecular one.
    const double* wall_distance;                      ///< 1e10 where there is no wall.
    const double* filter_width;                       ///< Volume over surface area (thesis 2.79).
    const double* hoop_strain;              ///< Radial velocity over radius; null unless the flow is axisymmetric.
    ConstRows scalars;                      ///< The model's own, per unit mass.
    ConstRows velocity_gradient;            ///< Row dimension * i + j is du_i/dx_j.
    ConstRows scalar_gradient;              ///< Row dimension * scalar + j.
    ConstRows state;                        ///< Pressure and temperature: the first two primitive rows.
    ConstRows state_gradient;               ///< Theirs. If these two are absent, the density is taken to be uniform.
    std::span<const double> gas_constants;  ///< Of a mixture's species [J/(kg K)]; empty for one species.
    ConstRows fraction_gradient;            ///< Row dimension * species + j.
    const double* intermittency = nullptr;  ///< The share of the production that acts; null if all does.
    const double* longest_edge = nullptr;   ///< For a hybrid model.
};

/// What a large-eddy simulation leaves to its model.
struct UnresolvedRow {
    static constexpr int energy = 0;     ///< Turbulent kinetic energy [m2/s2].
    static constexpr int les_share = 1;  ///< 1 where the model is a subgrid one, and 0 where it is RANS.
    static constexpr int count = 2;
};

/// Where a model writes, for the same cells.
struct TurbulenceTerms {
    double* eddy_viscosity;  ///< [Pa s]
    Rows diffusivity;        ///< For each scalar, the coefficient of its gradient in its diffusive flux [kg/(m s)].
    Rows source;             ///< For each scalar, the rate of change of density times it.
    Rows extra_stress;       ///< In Layout's order; written only by a model that has one.
    Rows unresolved;         ///< In the order of UnresolvedRow, by a model for large eddies; null unless it is wanted.
};

/// The turbulence keys of a state.
struct InflowTurbulence {
    double intensity = 0.01, viscosity_ratio = 1, nu_tilde_ratio = 3;
};

/// One wall face and the cell on it, in SI units.
struct WallPoint {
    double density, viscosity;  ///< At the wall.
    double cell_density;
    double distance;  ///< Of the cell's centre.
    double friction_velocity;
    double roughness = 0;          ///< Sand-grain height.
    double pressure_gradient = 0;  ///< Along the flow in the cell.
    double cell_viscosity = 0;     ///< On a matched wall.
};

/// A turbulence model sees cells and wall points, never a mesh. The solver convects and diffuses its scalars, and
/// differentiates `evaluate` numerically, so that should be as smooth as the model allows.
class TurbulenceModel {
public:
    struct Scalar {
        std::string name;    ///< Its CGNS name.
        std::string symbol;  ///< Its column in history.csv and in profiles.
        bool positive;       ///< False if the model copes with negative values.
    };

    virtual ~TurbulenceModel() = default;

    /// The keys of `turbulence` that a model adds; one that has any hides this function.
    static std::vector<std::string> keys() { return {}; }

    virtual std::vector<Scalar> scalars() const = 0;
    /// Whether it is for large-eddy simulation; and if so, whether it is a RANS model near walls.
    virtual bool is_subgrid() const { return is_hybrid(); }
    virtual bool is_hybrid() const { return false; }
    virtual bool has_extra_stress() const { return false; }
    virtual bool takes_roughness() const { return false; }

    virtual void evaluate(const TurbulenceCells& cells, const TurbulenceTerms& terms) const = 0;

    /// The scalars in a stream of this density, viscosity and speed.
    virtual void inflow_values(const InflowTurbulence& inflow, double density, double viscosity, double speed,
                               double* values) const = 0;
    /// The scalars and their diffusivities on a resolved wall.
    virtual void wall_values(const WallPoint& wall, double* values, double* diffusivities) const = 0;
    /// The scalars in the cell on a matched wall, at any y+ (thesis 2.61 to 2.68).
    virtual void matched_values(const WallPoint& wall, double* values) const = 0;
    /// How far the model's sublayer scales with its own density and viscosity (1) instead of the wall's (0).
    virtual double sublayer_locality() const { return 0; }
    /// Second-order differences miss part of the velocity's rise from a matched cell to the next. Where the scalars
    /// cannot make up for that, the cell's own speed does: this is its ratio to the law's, at a y+ of local properties.
    virtual double matched_speed_ratio(double /*y_plus*/) const { return 1; }
};

/// A model that transports nothing.
class AlgebraicModel : public TurbulenceModel {
public:
    std::vector<Scalar> scalars() const override { return {}; }
    void inflow_values(const InflowTurbulence&, double, double, double, double*) const override {}
    void wall_values(const WallPoint&, double*, double*) const override {}
    void matched_values(const WallPoint&, double*) const override {}
};

/// From a case's `turbulence` entry. It also allows the keys that go into the FlowModel.
std::unique_ptr<TurbulenceModel> make_turbulence_model(const Config& turbulence, const std::string& fallback = "sst");
std::vector<std::string> turbulence_model_names();

/// For the registry. Each model's file instantiates it, from physics/turbulence/kernel.hpp.
template <class Model>
std::unique_ptr<TurbulenceModel> make_model(const Config& turbulence);

}  // namespace gusset
