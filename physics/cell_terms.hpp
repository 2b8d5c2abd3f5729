#pragma once

#include "physics/mixing_limit.hpp"

#include <optional>

namespace gusset {

/// At most batch_size cells. What the flow does not need is null.
struct CellBatch {
    int count = 0;
    ConstRows primitive, gradient;
    const double* wall_distance = nullptr;         ///< [m]
    const double* filter_width = nullptr;          ///< Volume over surface area [m].
    const double* inverse_radius = nullptr;        ///< [1/m]
    const double* ignition_temperature = nullptr;  ///< Reactions go at least as fast as at this temperature [K].
    ConstRows line;                                ///< For an algebraic model, in the order of LineRow.
    ConstRows held_transport;                      ///< From CellTerms::hold_transport, to stand in for the gas's.
    const double* intermittency = nullptr;         ///< 0 where the case keeps the flow laminar, else 1.
    const double* longest_edge = nullptr;          ///< [m]
    Rows unresolved;                               ///< As in TurbulenceTerms.
};

/// What a cell contributes by itself: transport coefficients for its faces, and sources.
class CellTerms {
public:
    explicit CellTerms(const FlowModel& model);

    /// Writes the closure rows of Layout, and every conserved row of `sources` [per m3 and s] apart from the gas's own.
    void evaluate(const CellBatch& cells, Rows closure, Rows sources);
    /// Of the last batch [Pa s].
    const double* eddy_viscosity() const { return scratch_[eddy]; }

    /// Writes the molecular viscosity, conductivity and diffusivities over the temperature to the power 3/4. Near this
    /// state they can serve as CellBatch::held_transport, which spares a mixture's fits and mixing rule.
    void hold_transport(const CellBatch& cells, Rows held);
    int held_rows() const { return Layout::first_diffusivity + diffusivities_; }

    /// Adds reactions and vibrational relaxation.
    void add_gas_sources(const CellBatch& cells, Rows sources);
    /// Their derivatives, as Gas::source_jacobian has them. The result lasts until the next call.
    ConstRows gas_source_jacobian(const CellBatch& cells);

    /// The heat that those set free [W/m3], by the species' enthalpies at 298.15 K.
    void heat_release(const CellBatch& cells, double* values);

    /// As Gas::source_slope_count.
    int gas_slope_count() const;
    /// Writes the rates of a gas that has such slopes, and those.
    void gas_source_slopes(const CellBatch& cells, Rows rates, float* slopes);
    /// As Gas::source_change. `change` has the species' densities, the temperature and the turbulence in the conserved
    /// rows.
    void gas_source_change(int count, const float* slopes, ConstRows change, Rows rates) const;

private:
    enum ScratchRow { viscosity, eddy, heat_capacity, reaction_temperature, scratch_rows };
    void write_transport(const CellBatch& cells, Rows closure);
    void add_turbulence(const CellBatch& cells, Rows closure, Rows sources);
    void add_axisymmetric(const CellBatch& cells, ConstRows closure, Rows sources) const;
    void sense_shocks(const CellBatch& cells, double* sensor) const;
    const double* prepare_reactions(const CellBatch& cells);
    /// Writes `rates_`.
    void find_rates(const CellBatch& cells);

    const FlowModel& model_;
    Layout layout_;
    int diffusivities_;                  ///< That differ.
    std::optional<MixingLimit> mixing_;  ///< Absent for laminar rates.
    std::vector<double> gas_constants_;  ///< [J/(kg K)], for each mass fraction.
    Field thermo_, scratch_, rates_, jacobian_;
};

}  // namespace gusset
