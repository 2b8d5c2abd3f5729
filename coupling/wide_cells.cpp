#include "coupling/wide_cells.hpp"

#include "core/reduce.hpp"
#include "structured/block_engine.hpp"

namespace gusset {

WideCells::WideCells(const FlowModel& model, int cell_count, int block_cells, const std::vector<int>& cells)
    : model_(model),
      rows_(model.layout),
      cell_count_(cell_count),
      block_cells_(block_cells),
      layer_(std::ssize(cells)),
      values_(rows_.count, row_padding + cell_count + WideStencil::reach * layer_, 1.0),
      inner_{cells, cells, cells} {
    gathered_.fill(Field(rows_.count, batch_size, 1.0));
}

void WideCells::follow_line(int face, int side, const BlockEngine& block) {
    for (int depth = 1; depth < WideStencil::reach; ++depth) {
        const int entry = inner_[depth - 1][face];
        inner_[depth][face] = entry < cell_count_ ? block.neighbour(entry, side ^ 1) : entry + static_cast<int>(layer_);
    }
}

void WideCells::write_cells(CellFields& fields) {
    const Layout& layout = model_.layout;
    for_each_batch(0, block_cells_, [&](int first, int count) {
        const Rows out = values_.at(row_padding + first);
        copy_rows(fields.primitive.at(first), layout.primitives(), count, out);
        // The last row holds the ratio of specific heats for a moment.
        model_.gas->thermodynamics(
            count, out[Layout::pressure], out[Layout::temperature], out.from(layout.first_carried()),
            {out[rows_.density], out[rows_.enthalpy], out[rows_.sound_speed], out[rows_.upwinding]});
        assign(out[rows_.enthalpy], count,
               [&](int at) { return load(out[rows_.density] + at) * load(out[rows_.enthalpy] + at); });
        // Eddies at the grid's scale seem to dilate a little, so the sensor counts from one half.
        assign(out[rows_.upwinding], count, [&](int at) {
            return model_.scheme.ducros ? ramp(load(fields.closure[layout.shock_sensor()] + first + at), 0.5, 0.9)
                                        : Lanes(1.0);
        });
    });
    fields.wide = values();
    fields.layer = layer_;
}

void WideCells::mirror(int layer, int first, const Faces& faces) {
    const Rows out = ghosts(layer).at(first), velocity = out.from(Layout::velocity);
    const int dimension = model_.layout.dimension;
    gather(values(), rows_.count, inner(layer, first), faces.count, out);
    for (int at = 0; at < faces.count; at += lane_count) {
        Lanes speed(0.0);
        for (int axis = 0; axis < dimension; ++axis) speed += load(velocity[axis] + at) * load(faces.normal[axis] + at);
        for (int axis = 0; axis < dimension; ++axis)
            store(velocity[axis] + at, load(velocity[axis] + at) - 2.0 * speed * load(faces.normal[axis] + at));
    }
}

// Entry by entry, since the faces that follow may have their ghosts already.
void WideCells::end_lines(int layer, int first, int count, ConstRows primitive) {
    const Rows out = ghosts(layer);
    const int* cells = inner_[0].data();
    for (int row = 0; row < rows_.density; ++row) {
        const double *own = primitive[row], *ghost = own + cell_count_;
        for (int f = first; f < first + count; ++f) out[row][f] = ghost[f] + layer * (ghost[f] - own[cells[f]]);
    }
    for (int row = rows_.density; row < rows_.upwinding; ++row) {
        for (int f = first; f < first + count; ++f) out[row][f] = values()[row][cells[f]];
    }
    std::fill_n(out[rows_.upwinding] + first, count, WideRows::absent);
}

const WideStencil* WideCells::stencil(int first, int count) {
    for (int depth = 0; depth < WideStencil::reach; ++depth) {
        stencil_.cells[WideStencil::left - depth] =
            gather(values(), rows_.count, inner(depth, first), count, gathered_[depth]);
        stencil_.cells[WideStencil::right + depth] = ghosts(depth).at(first);
    }
    return &stencil_;
}

}  // namespace gusset
