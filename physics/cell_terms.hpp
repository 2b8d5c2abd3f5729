#pragma once

#include "physics/flow_model.hpp"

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
};

/// What a cell contributes by itself: transport coefficients for its faces, and sources.
class CellTerms {
public:
    explicit CellTerms(const FlowModel& model);

    /// Writes the closure rows of Layout, and every conserved row of `sources` [per m3 and s] apart from the gas's own.
    void evaluate(const CellBatch& cells, Rows closure, Rows sources);
    /// Of the last batch [Pa s].
    const double* eddy_viscosity() const { return scratch_[eddy]; }

    /// Writes the molecular viscosity, conductivity and diffusivity over the temperature to the power 3/4. Near this
    /// state they can serve as CellBatch::held_transport, which spares a mixture's fits and mixing rule. Diffusivities
    /// must be all alike.
    void hold_transport(const CellBatch& cells, Rows held);
    static constexpr int held_rows = 3;

    /// Adds reactions and vibrational relaxation.
    void add_gas_sources(const CellBatch& cells, Rows sources);
    /// Their derivatives, as Gas::source_jacobian has them. The result lasts until the next call.
    ConstRows gas_source_jacobian(const CellBatch& cells);

    /// Writes the rates of a gas that has Gas::source_slopes, and those.
    void gas_source_slopes(const CellBatch& cells, Rows rates, float* slopes);

private:
    enum ScratchRow { viscosity, eddy, heat_capacity, reaction_temperature, scratch_rows };
    void write_transport(const CellBatch& cells, Rows closure);
    void add_turbulence(const CellBatch& cells, Rows closure, Rows sources);
    void add_axisymmetric(const CellBatch& cells, ConstRows closure, Rows sources) const;
    void sense_shocks(const CellBatch& cells, double* sensor) const;
    const double* prepare_reactions(const CellBatch& cells);

    const FlowModel& model_;
    Layout layout_;
    std::vector<double> gas_constants_;  ///< [J/(kg K)], for each mass fraction.
    Field thermo_, scratch_, rates_, jacobian_;
};

}  // namespace gusset
