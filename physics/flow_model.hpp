#pragma once

#include "chemistry/gas_state.hpp"
#include "core/volume.hpp"
#include "physics/layout.hpp"
#include "physics/scheme_options.hpp"
#include "physics/turbulence/model.hpp"

namespace gusset {

/// How turbulent mixing limits the reactions: see MixingLimit.
struct TurbulentChemistry {
    enum class Model { laminar, pasr, eddy_dissipation };

    Model model = Model::laminar;
    double mixing_constant = 4;  ///< The rate of mixing over epsilon / k; Magnussen and Hjertager's A.
};

/// The equations of a case, and how their fluxes are formed.
struct FlowModel {
    std::unique_ptr<Gas> gas;
    std::unique_ptr<TurbulenceModel> turbulence;  ///< Null in inviscid and laminar flow.
    Layout layout;
    SchemeOptions scheme;
    double turbulent_prandtl = 0.9, turbulent_schmidt = 0.5;  ///< The thesis's values.
    TurbulentChemistry chemistry;
    std::vector<Volume> laminar;  ///< Where no turbulence is produced.

    bool is_laminar_at(const Vec3& point) const;
    /// A short name for each conserved row: mass or the species, momentum_x, ..., energy, the scalars.
    std::vector<std::string> equation_names() const;
};

/// A uniform state: one value for each primitive row of the Layout.
using FlowState = std::vector<double>;

/// From one value for each primitive row.
inline GasState gas_state_of(const double* primitives, const Layout& layout) {
    return {primitives[Layout::pressure],
            primitives[Layout::temperature],
            {primitives + layout.first_carried(), primitives + layout.first_turbulence()}};
}

inline Vec3 velocity_of(const double* primitives, const Layout& layout) {
    const double* velocity = primitives + Layout::velocity;
    return {velocity[0], velocity[1], layout.dimension == 3 ? velocity[2] : 0.0};
}

double mach_number(const FlowState& state, const FlowModel& model);

/// Reads an entry of a case's `states`.
FlowState read_state(const Config& state, const FlowModel& model);

/// The `direction` of a state or an inflow, of unit length. It must lie in the plane of a 2-D case.
Vec3 read_direction(const Config& direction, int dimension);

}  // namespace gusset
