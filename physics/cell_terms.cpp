#include "physics/cell_terms.hpp"

#include "chemistry/thermo_fit.hpp"
#include "core/reduce.hpp"
#include "physics/face_flux.hpp"

namespace gusset {
namespace {

GUSSET_INLINE Lanes velocity_gradient(const Layout& layout, const CellBatch& cells, int i, int j, int at) {
    return load(cells.gradient[layout.dimension * (Layout::velocity + i) + j] + at);
}

GUSSET_INLINE Lanes divergence(const Layout& layout, const CellBatch& cells, int at) {
    Lanes sum(0.0);
    for (int i = 0; i < layout.dimension; ++i) sum += velocity_gradient(layout, cells, i, i, at);
    if (!layout.axisymmetric) return sum;
    return sum + load(cells.primitive[Layout::velocity + 1] + at) * load(cells.inverse_radius + at);
}

/// About how the transport properties of gases grow with temperature.
GUSSET_INLINE Lanes transport_growth(const CellBatch& cells, int at) {
    const Lanes temperature = load(cells.primitive[Layout::temperature] + at);
    return root(temperature * root(temperature));
}

}  // namespace

CellTerms::CellTerms(const FlowModel& model)
    : model_(model),
      layout_(model.layout),
      diffusivities_(model.gas->diffuses_differentially() ? model.gas->composition_count() : 1),
      thermo_(ThermoRow::count, batch_size),
      scratch_(scratch_rows, batch_size),
      rates_(model.gas->composition_count(), batch_size),
      jacobian_(model.gas->has_sources() ? rates_.rows() * (rates_.rows() + 1) : 0, batch_size) {
    for (int s = 0; s < layout_.fractions(); ++s)
        gas_constants_.push_back(universal_gas_constant / model.gas->species()[s].molar_mass);
    if (model.chemistry.model != TurbulentChemistry::Model::laminar) mixing_.emplace(model);
}

void CellTerms::evaluate(const CellBatch& cells, Rows closure, Rows sources) {
    const int count = cells.count;
    for (int row = 0; row < layout_.conserved(); ++row) {
        for (int at = 0; at < count; at += lane_count) store(sources[row] + at, 0.0);
    }
    if (model_.turbulence || layout_.sensor) thermodynamics(*model_.gas, layout_, count, cells.primitive, thermo_);
    if (layout_.viscous) {
        write_transport(cells, closure);
        copy_rows(scratch_.at(0).from(viscosity), 1, count, closure.from(Layout::viscosity));
        for (int at = 0; layout_.axisymmetric && at < count; at += lane_count) {
            store(closure[layout_.hoop_strain()] + at,
                  load(cells.primitive[Layout::velocity + 1] + at) * load(cells.inverse_radius + at));
        }
        if (model_.turbulence) add_turbulence(cells, closure, sources);
    }
    if (layout_.axisymmetric) add_axisymmetric(cells, closure, sources);
    if (layout_.sensor) sense_shocks(cells, closure[layout_.shock_sensor()]);
}

void CellTerms::write_transport(const CellBatch& cells, Rows closure) {
    const Rows diffusivity = closure.from(Layout::first_diffusivity);
    const double* temperature = cells.primitive[Layout::temperature];
    const ConstRows held = cells.held_transport;
    if (!held) {
        return model_.gas->transport(
            cells.count, temperature, cells.primitive.from(layout_.first_carried()),
            {scratch_[viscosity], closure[Layout::conductivity], scratch_[heat_capacity], diffusivity});
    }
    for (int at = 0; at < cells.count; at += lane_count) {
        const Lanes growth = transport_growth(cells, at);
        store(scratch_[viscosity] + at, growth * load(held[Layout::viscosity] + at));
        store(closure[Layout::conductivity] + at, growth * load(held[Layout::conductivity] + at));
        for (int row = 0; row < rates_.rows(); ++row)
            store(diffusivity[row] + at,
                  growth * load(held[Layout::first_diffusivity + std::min(row, diffusivities_ - 1)] + at));
        if (!model_.turbulence) continue;
        store(scratch_[heat_capacity] + at,
              square(load(thermo_[ThermoRow::sound_speed] + at)) *
                  reciprocal((load(thermo_[ThermoRow::gamma] + at) - 1.0) * load(temperature + at)));
    }
}

void CellTerms::hold_transport(const CellBatch& cells, Rows held) {
    model_.gas->transport(cells.count, cells.primitive[Layout::temperature],
                          cells.primitive.from(layout_.first_carried()),
                          {held[Layout::viscosity], held[Layout::conductivity], scratch_[heat_capacity], rates_});
    copy_rows(rates_, diffusivities_, cells.count, held.from(Layout::first_diffusivity));
    for (int at = 0; at < cells.count; at += lane_count) {
        const Lanes inverse = reciprocal(transport_growth(cells, at));
        for (int row = 0; row < held_rows(); ++row) store(held[row] + at, inverse * load(held[row] + at));
    }
}

void CellTerms::add_turbulence(const CellBatch& cells, Rows closure, Rows sources) {
    const int dimension = layout_.dimension, composition = rates_.rows();
    const Rows diffusivity = closure.from(Layout::first_diffusivity);
    model_.turbulence->evaluate(
        {cells.count, dimension, thermo_[ThermoRow::density], scratch_[viscosity], thermo_[ThermoRow::sound_speed],
         cells.wall_distance, cells.filter_width, layout_.axisymmetric ? closure[layout_.hoop_strain()] : nullptr,
         cells.line ? cells.line : cells.primitive.from(layout_.first_turbulence()),
         cells.gradient.from(dimension * Layout::velocity), cells.gradient.from(dimension * layout_.first_turbulence()),
         cells.primitive, cells.gradient, gas_constants_, cells.gradient.from(dimension * layout_.first_carried()),
         cells.intermittency, cells.longest_edge},
        {scratch_[eddy], diffusivity.from(composition), sources.from(layout_.first_scalar() + layout_.modes),
         closure.from(layout_.first_extra_stress()), cells.unresolved});
    // A model that carries nothing has no production but its eddy viscosity.
    if (cells.intermittency && !layout_.turbulence)
        assign(scratch_[eddy], cells.count,
               [&](int at) { return load(scratch_[eddy] + at) * load(cells.intermittency + at); });
    const double heat_share = 1 / model_.turbulent_prandtl, mass_share = 1 / model_.turbulent_schmidt;
    for (int at = 0; at < cells.count; at += lane_count) {
        const Lanes eddy_viscosity = load(scratch_[eddy] + at);
        const auto add = [&](double* row, const Lanes& factor) {
            store(row + at, load(row + at) + factor * eddy_viscosity);
        };
        add(closure[Layout::viscosity], 1.0);
        add(closure[Layout::conductivity], heat_share * load(scratch_[heat_capacity] + at));
        for (int row = 0; row < composition; ++row) add(diffusivity[row], mass_share);
    }
}

/// The pressure and the hoop stress on a cell's two meridional faces push it away from the axis.
void CellTerms::add_axisymmetric(const CellBatch& cells, ConstRows closure, Rows sources) const {
    for (int at = 0; at < cells.count; at += lane_count) {
        Lanes push = load(cells.primitive[Layout::pressure] + at);
        if (layout_.viscous) {
            const Lanes strain =
                2.0 * load(closure[layout_.hoop_strain()] + at) - (2.0 / 3) * divergence(layout_, cells, at);
            push -= load(closure[Layout::viscosity] + at) * strain;
            if (layout_.extra_stress) push -= load(closure[layout_.first_extra_stress() + 3] + at);
        }
        store(sources[layout_.momentum() + 1] + at, push * load(cells.inverse_radius + at));
    }
}

/// Thesis 3.35 to 3.37: the larger of Ducros's ratio of dilatation to vorticity, and a safeguard that rises with the
/// pressure change across the cell. Without Ducros blending it is the safeguard alone.
void CellTerms::sense_shocks(const CellBatch& cells, double* sensor) const {
    constexpr double half_way = 0.1;  // the relative pressure change that gives a safeguard of one half
    const int dimension = layout_.dimension;
    for (int at = 0; at < cells.count; at += lane_count) {
        const Lanes size = 2.0 * dimension * load(cells.filter_width + at);
        Lanes steepness(0.0), vorticity(0.0);
        for (int i = 0; i < dimension; ++i) {
            steepness += square(size * load(cells.gradient[dimension * Layout::pressure + i] + at));
            for (int j = 0; j < i; ++j) {
                vorticity +=
                    square(velocity_gradient(layout_, cells, i, j, at) - velocity_gradient(layout_, cells, j, i, at));
            }
        }
        Lanes value =
            steepness * reciprocal(steepness + square(half_way * load(cells.primitive[Layout::pressure] + at)));
        if (model_.scheme.ducros) {
            // Sound that changes the velocity by less than this share of its own speed across a cell is no shock.
            // Fifth order damps the shortest waves by itself, and so can let louder ones pass.
            const double loudest = model_.scheme.fifth_order ? 0.02 : 0.005;
            const Lanes quiet = square(loudest * load(thermo_[ThermoRow::sound_speed] + at) * reciprocal(size));
            const Lanes dilatation = square(divergence(layout_, cells, at));
            value = max(value, dilatation * reciprocal(dilatation + vorticity + quiet));
        }
        store(sensor + at, value);
    }
}

const double* CellTerms::prepare_reactions(const CellBatch& cells) {
    thermodynamics(*model_.gas, layout_, cells.count, cells.primitive, thermo_);
    const double* temperature = cells.primitive[Layout::temperature];
    if (!cells.ignition_temperature) return temperature;
    for (int at = 0; at < cells.count; at += lane_count) {
        store(scratch_[reaction_temperature] + at, max(load(temperature + at), load(cells.ignition_temperature + at)));
    }
    return scratch_[reaction_temperature];
}

void CellTerms::find_rates(const CellBatch& cells) {
    const double* temperature = prepare_reactions(cells);
    model_.gas->sources(cells.count, thermo_[ThermoRow::density], temperature,
                        cells.primitive.from(layout_.first_carried()), rates_);
    if (mixing_) mixing_->limit({cells.count, thermo_[ThermoRow::density], cells.primitive}, rates_);
}

void CellTerms::add_gas_sources(const CellBatch& cells, Rows sources) {
    find_rates(cells);
    for (int row = 0; row < rates_.rows(); ++row) {
        double* total = sources[layout_.equation_of(row)];
        for (int at = 0; at < cells.count; at += lane_count)
            store(total + at, load(total + at) + load(rates_[row] + at));
    }
}

void CellTerms::heat_release(const CellBatch& cells, double* values) {
    const Rows formation = jacobian_;
    store(scratch_[reaction_temperature], Lanes(standard_temperature));
    model_.gas->carried_enthalpies(1, scratch_[reaction_temperature], formation);
    find_rates(cells);
    assign(values, cells.count, [&](int at) {
        Lanes sum(0.0);
        for (int s = 0; s < layout_.fractions(); ++s) sum -= formation[s][0] * load(rates_[s] + at);
        return sum;
    });
}

int CellTerms::gas_slope_count() const {
    return model_.gas->source_slope_count() + (mixing_ ? mixing_->slope_count() : 0);
}

void CellTerms::gas_source_slopes(const CellBatch& cells, Rows rates, float* slopes) {
    const double *temperature = prepare_reactions(cells), *density = thermo_[ThermoRow::density];
    const ConstRows composition = cells.primitive.from(layout_.first_carried());
    model_.gas->sources(cells.count, density, temperature, composition, rates);
    model_.gas->source_slopes(cells.count, density, temperature, composition, slopes);
    if (mixing_)
        mixing_->limit({cells.count, density, cells.primitive}, rates,
                       slopes + std::ptrdiff_t{batch_size} * model_.gas->source_slope_count());
}

void CellTerms::gas_source_change(int count, const float* slopes, ConstRows change, Rows rates) const {
    model_.gas->source_change(count, slopes, change, change[layout_.energy()], rates);
    if (mixing_)
        mixing_->limit_change(count, slopes + std::ptrdiff_t{batch_size} * model_.gas->source_slope_count(), change,
                              change[layout_.first_scalar() + 1], rates);
}

ConstRows CellTerms::gas_source_jacobian(const CellBatch& cells) {
    const double* temperature = prepare_reactions(cells);
    model_.gas->source_jacobian(cells.count, thermo_[ThermoRow::density], temperature,
                                cells.primitive.from(layout_.first_carried()), jacobian_);
    const int size = rates_.rows();
    for (int at = 0; cells.ignition_temperature && at < cells.count; ++at) {
        if (temperature[at] == cells.primitive[Layout::temperature][at]) continue;
        for (int row = 0; row < size; ++row) jacobian_[(size + 1) * row + size][at] = 0;
    }
    if (!mixing_) return jacobian_;
    model_.gas->sources(cells.count, thermo_[ThermoRow::density], temperature,
                        cells.primitive.from(layout_.first_carried()), rates_);
    mixing_->limit_jacobian({cells.count, thermo_[ThermoRow::density], cells.primitive}, rates_, jacobian_);
    return jacobian_;
}

}  // namespace gusset
