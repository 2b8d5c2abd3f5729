// BlockEngine's stencils for the fifth-order scheme.
#include "structured/block_engine.hpp"

namespace gusset {

ConstRows BlockEngine::shifted(const Run& run, int axis, int shift, const CellFields& fields) {
    const ConstRows inside = fields.wide.at(start_of(run) + shift * step_[axis]);
    const int length = size_[0], rows = WideRows(layout_).count, end = run.first + run.cells;
    const int first_row = run.first / length, last_row = (end - 1) / length;
    // Of ghosts; below zero inside the block.
    const auto layer_of = [&](int index) { return shift < 0 ? -1 - index - shift : index + shift - size_[axis]; };
    const auto layer_of_row = [&](int row) { return layer_of(axis == 1 ? row : run.plane); };
    if (shift == 0 || (axis > 0 && layer_of_row(first_row) < 0 && layer_of_row(last_row) < 0)) return inside;

    const Rows out = shifted_[shift + WideStencil::reach];
    const int* ghosts = ghosts_[2 * axis + (shift > 0 ? 1 : 0)].data();
    if (axis == 0) {
        copy_rows(inside, rows, run.cells, out);
        const int ends = std::min(std::abs(shift), length), first_end = shift < 0 ? 0 : length - ends;
        for (int row = first_row; row <= last_row; ++row) {
            for (int i = first_end; i < first_end + ends; ++i) {
                const int at = row * length + i - run.first;
                if (at < 0 || at >= run.cells) continue;
                const ConstRows ghost = fields.wide.at(ghosts[run.plane * size_[1] + row] + layer_of(i) * fields.layer);
                for (int k = 0; k < rows; ++k) out[k][at] = *ghost[k];
            }
        }
        return out;
    }
    for (int row = first_row; row <= last_row; ++row) {
        const int from = std::max(row * length, run.first), count = std::min((row + 1) * length, end) - from;
        const int at = from - run.first, layer = layer_of_row(row);
        const int face = axis == 2 ? from : from + (run.plane - row) * length;
        if (layer < 0) {
            copy_rows(inside.at(at), rows, count, out.at(at));
        } else {
            gather(fields.wide.at(layer * fields.layer), rows, {0, ghosts + face}, count, out.at(at));
        }
    }
    return out;
}

WideStencil BlockEngine::wide_stencil(const Run& run, int axis, const CellFields& fields) {
    if (!shifted_[0].rows()) shifted_.fill(Field(WideRows(layout_).count, batch_size, 1.0));
    WideStencil stencil;
    for (int cell = 0; cell < 2 * WideStencil::reach; ++cell)
        stencil.cells[cell] = shifted(run, axis, cell - WideStencil::right, fields).at(without_faces(run, axis));
    return stencil;
}

}  // namespace gusset
