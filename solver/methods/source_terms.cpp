#include "solver/methods/source_terms.hpp"

#include "core/reduce.hpp"

namespace gusset {

TurbulenceDerivatives::TurbulenceDerivatives(Domain& domain)
    : domain_(domain),
      primitive_(domain.layout().primitives(), batch_size),
      closure_(domain.layout().closures(), batch_size),
      sources_(domain.layout().conserved(), batch_size),
      base_sources_(sources_),
      source_slopes_(domain.layout().turbulence * domain.layout().turbulence, batch_size),
      closure_slopes_(domain.layout().turbulence * closure_.rows(), batch_size) {}

void TurbulenceDerivatives::evaluate(int first, int count) {
    const Layout layout = domain_.layout();
    CellBatch cells = domain_.cells(first, count, true);
    const ConstRows base = cells.primitive, base_closure = domain_.closure().at(first);
    domain_.cell_terms().evaluate(cells, closure_, base_sources_);
    cells.primitive = primitive_;
    for (int scalar = 0; scalar < layout.turbulence; ++scalar) {
        const double* value = base[layout.first_turbulence() + scalar];
        const auto step = [&](int at) { return 1e-6 * abs(load(value + at)) + 1e-18; };
        copy_rows(base, layout.primitives(), count, primitive_);
        assign(primitive_[layout.first_turbulence() + scalar], count,
               [&](int at) { return load(value + at) + step(at); });
        domain_.cell_terms().evaluate(cells, closure_, sources_);
        const auto slope = [&](double* out, const double* after, const double* before) {
            assign(out, count, [&](int at) { return (load(after + at) - load(before + at)) * reciprocal(step(at)); });
        };
        for (int k = 0; k < layout.turbulence; ++k) {
            const int row = layout.first_scalar() + layout.modes + k;
            slope(source_slopes_[layout.turbulence * scalar + k], sources_[row], base_sources_[row]);
        }
        for (int row = 0; row < layout.smoothness(); ++row)
            slope(closure_slopes_[closure_.rows() * scalar + row], closure_[row], base_closure[row]);
    }
}

PointImplicit::PointImplicit(Domain& domain)
    : domain_(domain),
      layout_(domain.layout()),
      dense_(domain.model().gas->has_sources() ? domain.model().gas->composition_count() : 0),
      turbulence_(domain),
      inverse_(dense_ * dense_, domain.cell_count()),
      damping_(layout_.turbulence, domain.cell_count()),
      scratch_(layout_.conserved(), batch_size) {}

void PointImplicit::factor(const double* rates) {
    rates_ = rates;
    explodes_ = false;
    for_each_batch(0, dense_ || layout_.turbulence ? domain_.cell_count() : 0, [&](int first, int count) {
        if (dense_) factor_composition(first, count);
        if (!layout_.turbulence) return;
        turbulence_.evaluate(first, count);
        const double* density = domain_.variables().thermo(count, domain_.primitive().at(first))[ThermoRow::density];
        for (int k = 0; k < layout_.turbulence; ++k) {
            const double* slope = turbulence_.sources()[(layout_.turbulence + 1) * k];
            assign(damping_[k] + first, count, [&](int at) {
                return abs(load(slope + at)) * load(domain_.volumes() + first + at) * reciprocal(load(density + at));
            });
        }
    });
    if (layout_.turbulence) add_wall_matching();
}

/// A matched wall holds its cell's scalars through a stiff flux, which acts like a source.
void PointImplicit::add_wall_matching() {
    Skin& skin = domain_.skin();
    Field cell(layout_.primitives(), batch_size), closure(layout_.closures(), batch_size);
    for (const Skin::Batch& batch : skin.batches()) {
        if (batch.boundary < 0 || !skin.condition(batch.boundary).is_matched()) continue;
        const CellList cells = skin.links(batch).left;
        gather(domain_.primitive(), cell.rows(), cells, batch.count, cell);
        const FaceSide side{cell, cell, {}, gather(domain_.closure(), closure.rows(), cells, batch.count, closure)};
        copy_rows(skin.first_order_flow(batch, side, domain_.flux()), layout_.conserved(), batch.count, scratch_);
        const double* density = domain_.variables().thermo(batch.count, cell)[ThermoRow::density];
        for (int k = 0; k < layout_.turbulence; ++k) {
            constexpr double step = 1e-6;
            double* value = cell[layout_.first_turbulence() + k];
            const int row = layout_.first_scalar() + layout_.modes + k;
            for (int f = 0; f < batch.count; ++f) value[f] *= 1 + step;
            const double* after = skin.first_order_flow(batch, side, domain_.flux())[row];
            for (int f = 0; f < batch.count; ++f) {
                value[f] /= 1 + step;
                damping_[k][cells[f]] +=
                    std::abs((after[f] - scratch_[row][f]) / (step * value[f] * density[f] + 1e-300));
            }
        }
    }
}

void PointImplicit::factor_composition(int first, int count) {
    const int n = dense_;
    const ConstRows primitive = domain_.primitive().at(first);
    const ConstRows jacobian = domain_.cell_terms().gas_source_jacobian(domain_.cells(first, count));
    domain_.variables().pressure_derivatives(count, primitive, scratch_);
    const Rows block = inverse_.at(first);
    for (int at = 0; at < count; at += lane_count) {
        const auto entry = [&](int r, int c) { return block[n * r + c] + at; };
        const Lanes temperature = load(primitive[Layout::temperature] + at),
                    volume = load(domain_.volumes() + first + at);
        const Lanes scale = temperature * reciprocal(load(primitive[Layout::pressure] + at));
        for (int c = 0; c < n; ++c) {
            // At fixed momentum and energy, a change of composition changes the temperature.
            Lanes warming = load(scratch_[layout_.equation_of(c)] + at);
            if (c < layout_.fractions()) warming -= domain_.variables().gas_constant(c) * temperature;
            warming *= scale;
            for (int r = 0; r < n; ++r) {
                const Lanes slope =
                    load(jacobian[(n + 1) * r + c] + at) + warming * load(jacobian[(n + 1) * r + n] + at);
                store(entry(r, c), (r == c ? load(rates_ + first + at) : Lanes(0.0)) - volume * slope);
            }
        }
        // Gauss-Jordan, a cell a lane, so without pivoting: consumption puts the largest entries on the diagonal.
        Lanes sign(1.0);  // of the determinant
        for (int k = 0; k < n; ++k) {
            const Lanes pivot = reciprocal(load(entry(k, k)));
            sign = select(pivot < 0.0, -sign, sign);
            store(entry(k, k), 1.0);
            for (int c = 0; c < n; ++c) store(entry(k, c), pivot * load(entry(k, c)));
            for (int r = 0; r < n; ++r) {
                if (r == k) continue;
                const Lanes factor = load(entry(r, k));
                store(entry(r, k), 0.0);
                for (int c = 0; c < n; ++c) store(entry(r, c), load(entry(r, c)) - factor * load(entry(k, c)));
            }
        }
        explodes_ = explodes_ || any((sign < 0.0) & first_lanes(count - at));
    }
}

void PointImplicit::solve(int first, int count, ConstRows values, Rows result) const {
    const int rows = layout_.conserved(), first_turbulence = rows - layout_.turbulence;
    const double* rates = rates_ + first;
    for (int at = 0; at < count; at += lane_count) {
        const Lanes rate = load(rates + at), inverse = reciprocal(rate);
        for (int row = 0; row < rows; ++row) {
            const Lanes scale = row < first_turbulence
                                    ? inverse
                                    : reciprocal(rate + load(damping_[row - first_turbulence] + first + at));
            store(result[row] + at, scale * load(values[row] + at));
        }
    }
    for (int r = 0; r < dense_; ++r) {
        assign(result[layout_.equation_of(r)], count, [&](int at) {
            Lanes sum(0.0);
            for (int c = 0; c < dense_; ++c)
                sum += load(inverse_[dense_ * r + c] + first + at) * load(values[layout_.equation_of(c)] + at);
            return sum;
        });
    }
}

void PointImplicit::solve_with_sources(int cell, float* values) {
    double* sums = scratch_[0];
    for (int r = 0; r < dense_; ++r) {
        sums[r] = 0;
        for (int c = 0; c < dense_; ++c) sums[r] += inverse_[dense_ * r + c][cell] * values[layout_.equation_of(c)];
    }
    const int first_turbulence = layout_.conserved() - layout_.turbulence;
    const auto inverse = static_cast<float>(1 / rates_[cell]);
    for (int row = 0; row < first_turbulence; ++row) values[row] *= inverse;
    for (int k = 0; k < layout_.turbulence; ++k)
        values[first_turbulence + k] /= static_cast<float>(rates_[cell] + damping_[k][cell]);
    for (int r = 0; r < dense_; ++r) values[layout_.equation_of(r)] = static_cast<float>(sums[r]);
}

}  // namespace gusset
