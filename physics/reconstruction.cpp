#include "physics/reconstruction.hpp"

#include "core/simd.hpp"

namespace gusset {
namespace {

/// Keeps `share` of the step from each cell to its face.
GUSSET_INLINE void shorten_steps(int at, int rows, const Lanes& share, ConstRows cell, Rows state) {
    for (int row = 0; row < rows; ++row) {
        const Lanes own = load(cell[row] + at);
        store(state[row] + at, own + share * (load(state[row] + at) - own));
    }
}

// Limited one by one, the variables inside a strong shock make face states that swing widely as the shock crosses a
// cell, and a shock that is free to move, as at a triple point, never settles. So all slopes fade together as the
// pressure ratio between a cell's neighbours grows: by 7% at 2, by half at 4, and wholly from 8.
void flatten_shocks(int count, int rows, ConstRows behind, ConstRows cell, ConstRows ahead,
                    std::initializer_list<Rows> states) {
    for (int at = 0; at < count; at += lane_count) {
        const Lanes a = load(behind[Layout::pressure] + at), b = load(ahead[Layout::pressure] + at);
        const Lanes strength = square(square(1.3 * (a - b) * reciprocal(abs(a) + abs(b))));
        if (xsimd::all(strength < 1e-14)) continue;
        for (const Rows state : states) shorten_steps(at, rows, square(max(1.0 - strength, Lanes(0.0))), cell, state);
    }
}

// Beside an oblique shock, a gradient can stand in for a smooth slope behind the cell that is not there, and a cold
// cell would then lose more through a face than it holds. So where the step to the face rivals the cell's own pressure
// or temperature, the whole state fades to first order.
void fade_large_steps(int count, int rows, ConstRows cell, Rows state) {
    for (int at = 0; at < count; at += lane_count) {
        const Lanes pressure = load(cell[Layout::pressure] + at), temperature = load(cell[Layout::temperature] + at);
        const Lanes size = square(square(pressure * temperature));
        const Lanes step = square(square((load(state[Layout::pressure] + at) - pressure) * temperature) +
                                  square((load(state[Layout::temperature] + at) - temperature) * pressure));
        if (xsimd::all(step < 1e-14 * size)) continue;
        shorten_steps(at, rows, size * reciprocal(size + step), cell, state);
    }
}

}  // namespace

Reconstruction::Reconstruction(const SchemeOptions& options, const Gas& gas, const Layout& layout)
    : options_(options),
      layout_(layout),
      order_(options.order),
      rows_(options.turbulence_order == 2 ? layout.primitives() : layout.first_turbulence()),
      left_(layout.primitives(), batch_size),
      right_(layout.primitives(), batch_size) {
    double molar_mass = 0;
    for (const SpeciesInfo& species : gas.species()) molar_mass += species.molar_mass / layout.species;
    gas_constant_ = universal_gas_constant / molar_mass;
}

void Reconstruction::operator()(const Stencil& stencil, Faces& faces) {
    if (order_ == 1) {
        faces.left.state = stencil.left;
        faces.right.state = stencil.right;
        return;
    }
    limit(stencil, faces.count, left_, right_);
    faces.left.state = left_;
    faces.right.state = right_;
}

void Reconstruction::limit(const Stencil& stencil, int count, Rows left, Rows right) {
    const size_t start = cursor_;
    cursor_ += size_t{2} * rows_ * ((count + lane_count - 1) / lane_count * lane_count);
    if (mode_ == LimiterJob::Tape::record) tape_.resize(cursor_);
    options_.limiter->kernel({count, rows_, layout_.dimension, options_.kappa, options_.limiter_threshold, stencil,
                              gas_constant_, left, right, mode_, frozen() ? tape_.data() + start : nullptr,
                              layout_.fractions()});
    if (const int rest = layout_.primitives() - rows_) {
        copy_rows(stencil.left.from(rows_), rest, count, left.from(rows_));
        copy_rows((stencil.far_right ? stencil.right : stencil.left).from(rows_), rest, count, right.from(rows_));
    }
    if (stencil.left_skew) {
        fade_large_steps(count, rows_, stencil.left, left);
        fade_large_steps(count, rows_, stencil.right, right);
    }
    if (options_.flattening && stencil.far_right) {
        flatten_shocks(count, rows_, stencil.far_left, stencil.left, stencil.right, {left});
        flatten_shocks(count, rows_, stencil.far_right, stencil.right, stencil.left, {right});
    } else if (options_.flattening) {
        flatten_shocks(count, rows_, stencil.far_left, stencil.left, stencil.right, {left, right});
    }
    if (layout_.fractions()) {
        normalise_fractions(layout_, count, left);
        normalise_fractions(layout_, count, right);
    }
}

void normalise_fractions(const Layout& layout, int count, Rows state) {
    const Rows fractions = state.from(layout.first_carried());
    const int species = layout.species;
    for (int at = 0; at < count; at += lane_count) {
        Lanes sum(0.0);
        for (int s = 0; s < species; ++s) sum += load(fractions[s] + at);
        const Lanes scale = reciprocal(sum);
        for (int s = 0; s < species; ++s) store(fractions[s] + at, scale * load(fractions[s] + at));
    }
}

void Reconstruction::freeze() {
    mode_ = LimiterJob::Tape::record;
    cursor_ = 0;
}

void Reconstruction::thaw() {
    mode_ = LimiterJob::Tape::off;
    tape_ = {};
}

void Reconstruction::rewind() {
    if (mode_ == LimiterJob::Tape::record && cursor_ > 0) mode_ = LimiterJob::Tape::replay;
    cursor_ = 0;
}

}  // namespace gusset
