#include "structured/block_engine.hpp"

#include "core/simd.hpp"
#include "physics/shock_switch.hpp"

namespace gusset {

Faces BlockEngine::next_faces(int count, const double*& cursor) const {
    const ConstRows metric{cursor, stride_of(count)};
    cursor += metric.stride * metric_rows();
    const int dimension = layout_.dimension;
    return {count, metric, metric[dimension], layout_.viscous ? metric.from(dimension + 1) : ConstRows{}};
}

ConstRows BlockEngine::beside(const Run& run, int side, ConstRows primitive, int rows) {
    const int axis = side / 2, length = size_[0], count = run.cells;
    const bool high = side % 2;
    const ConstRows inside = primitive.at(start_of(run) + (high ? step_[axis] : -step_[axis]));
    const Rows out = beside_[side];
    const int* ghosts = ghosts_[side].data();
    if (axis == 2) {
        const bool outside = run.plane == (high ? size_[2] - 1 : 0);
        return outside ? gather(primitive, rows, {0, ghosts + run.first}, count, out) : inside;
    }
    if (axis == 1) {
        ghosts += run.plane * length;
        // The cells before `split` are in the first row, or not yet in the last.
        const int last_row = step_[2] - length, split = std::clamp((high ? last_row : length) - run.first, 0, count);
        if (split == (high ? count : 0)) return inside;
        if (high) {
            copy_rows(inside, rows, split, out);
            gather(primitive, rows, {0, ghosts + run.first + split - last_row}, count - split, out.at(split));
        } else {
            gather(primitive, rows, {0, ghosts + run.first}, split, out);
            copy_rows(inside.at(split), rows, count - split, out.at(split));
        }
        return out;
    }
    const int row = run.first / length, first_end = row * length + (high ? length - 1 : 0) - run.first;
    if ((first_end < 0 ? first_end + length : first_end) >= count) return inside;
    const int from = !high && first_end == 0 ? 1 : 0;  // nothing need lie before a row
    copy_rows(inside.at(from), rows, count - from, out.at(from));
    ghosts += run.plane * size_[1] + row;
    for (int at = first_end; at < count; at += length, ++ghosts) {
        for (int k = 0; at >= 0 && k < rows; ++k) out[k][at] = primitive[k][*ghosts];
    }
    return out;
}

template <int Dim>
void BlockEngine::write_gradients(const Run& run, const CellFields& fields) {
    std::array<ConstRows, 2 * size_t{Dim}> near;
    for (int side = 0; side < 2 * Dim; ++side) near[side] = beside(run, side, fields.primitive, layout_.primitives());
    const ConstRows weights = index_gradients_.at(start_of(run) - first_cell_);
    const Rows out = fields.gradient.at(start_of(run));
    for (int at = 0, rows = layout_.primitives(), count = run.cells; at < count; at += lane_count) {
        std::array<LaneVector<Dim>, Dim> weight;
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) weight[axis] = load_vector<Dim>(weights.from(Dim * axis), at);
        for (int row = 0; row < rows; ++row) {
            LaneVector<Dim> sum;
#pragma GCC unroll 3
            for (int axis = 0; axis < Dim; ++axis) {
                const Lanes change = load(near[2 * axis + 1][row] + at) - load(near[2 * axis][row] + at);
#pragma GCC unroll 3
                for (int j = 0; j < Dim; ++j)
                    sum[j] = axis ? sum[j] + change * weight[axis][j] : change * weight[axis][j];
            }
#pragma GCC unroll 3
            for (int j = 0; j < Dim; ++j) {
                __builtin_prefetch(out[Dim * row + j] + at + batch_size, 1);
                store(out[Dim * row + j] + at, sum[j]);
            }
        }
    }
}

// In the cells' own order, since each batch may write past its end.
void BlockEngine::write_gradients(const CellFields& fields) {
    for (int k = 0; k < size_[2]; ++k) {
        for_each_batch(0, step_[2], [&](int first, int count) {
            const Run run{k, 0, step_[2], first, count};
            layout_.dimension == 2 ? write_gradients<2>(run, fields) : write_gradients<3>(run, fields);
        });
    }
}

void BlockEngine::write_smoothness(ConstRows primitive, double* row) {
    const int sides = 2 * layout_.dimension;
    for (int k = 0; k < size_[2]; ++k) {
        for_each_batch(0, step_[2], [&](int first, int count) {
            const Run run{k, 0, step_[2], first, count};
            std::array<const double*, 6> near{};
            for (int side = 0; side < sides; ++side) near[side] = beside(run, side, primitive, 1)[Layout::pressure];
            const double* own = primitive[Layout::pressure] + start_of(run);
            double* out = row + start_of(run);
            for (int at = 0; at < count; at += lane_count) {
                const Lanes pressure = load(own + at);
                Lanes sum(0.0);
                for (int side = 0; side < sides; side += 2)
                    sum += square(load(near[side] + at) - pressure) + square(load(near[side + 1] + at) - pressure);
                store(out + at, smoothness(pressure, sum));
            }
        });
    }
}

Rows BlockEngine::high_states(const Run& run, int axis, bool before) {
    // Each lies as far into a cache line as its cells do.
    if (axis == 0) return high_[0].at(row_padding + start_of(run) % row_padding - (before ? 1 : 0));
    const int plane = axis == 2 && before ? run.plane - 1 : run.plane;
    const int within = run.first - run.strip + misalignment(plane);
    if (axis == 1) return high_[1].at(stride_of(size_[0]) + within - (before ? size_[0] : 0));
    return high_[2].at(plane % 2 * (stride_of(strip_cells_) + 2 * row_padding) + within);
}

/// Puts the states of the cell and of the row before a run where its faces will look for them.
void BlockEngine::pass_on_states(const Run& run) {
    const int rows = layout_.primitives(), length = size_[0];
    const Rows cell = high_states(run, 0, true);
    if (run.first > run.strip) {
        for (int row = 0; row < rows; ++row) cell[row][0] = cell[row][batch_size];
    } else if (run.strip > 0) {
        copy_rows(last_rows_.at(run.plane * stride_of(length)), rows, length, high_states(run, 1, true));
    }
}

void BlockEngine::sweep(const Run& run, int axis, const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux,
                        const double*& metrics) {
    const int skipped = without_faces(run, axis), right = start_of(run) + skipped, left = right - step_[axis];
    const bool second_order = reconstruct.order() == 2 && !fields.wide;
    if (second_order) {
        reconstruct.both_faces({.far_left = beside(run, 2 * axis, fields.primitive, layout_.primitives()),
                                .left = fields.primitive.at(start_of(run)),
                                .right = beside(run, 2 * axis + 1, fields.primitive, layout_.primitives()),
                                .upcoming = metrics},
                               run.cells, high_states(run, axis, false), low_);
    }
    if (skipped == run.cells) return;
    const auto side_at = [&](int cell, ConstRows state) {
        return FaceSide{second_order ? state : fields.primitive.at(cell), fields.primitive.at(cell),
                        layout_.viscous ? fields.gradient.at(cell) : Rows{},
                        fields.closure ? fields.closure.at(cell) : ConstRows{}};
    };
    Faces faces = next_faces(run.cells - skipped, metrics);
    faces.left = side_at(left, high_states(run, axis, true).at(skipped));
    faces.right = side_at(right, low_.at(skipped));
    const WideStencil stencil = fields.wide ? wide_stencil(run, axis, fields) : WideStencil{};
    if (fields.wide) faces.wide = &stencil;
    add_flows(flux(faces), layout_.conserved(), {left}, {right}, faces.count, fields.residual);
}

void BlockEngine::add_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux, bool from_zero) {
    const double* metrics = metrics_.data();
    for_each_run([&](const Run& run) {
        if (from_zero) clear_rows(fields.residual.at(start_of(run)), layout_.conserved(), run.cells);
        pass_on_states(run);
        for (int axis = 0; axis < layout_.dimension; ++axis) {
            if (size_[axis] > 1) sweep(run, axis, fields, reconstruct, flux, metrics);
        }
        if (run.first + run.cells < run.strip_end || run.strip_end == step_[2]) return;
        copy_rows(high_states(run, 1, true).at(run.cells), layout_.primitives(), size_[0],
                  last_rows_.at(run.plane * stride_of(size_[0])));
    });
}

void BlockEngine::for_each_faces(const std::function<void(const FaceLinks&)>& visit) const {
    const double* metrics = metrics_.data();
    for_each_run([&](const Run& run) {
        for (int axis = 0; axis < layout_.dimension; ++axis) {
            const int skipped = without_faces(run, axis);
            const Faces all = next_faces(run.cells - skipped, metrics);
            // Along i, a stretch at a time between the stand-ins.
            for (int first = 0, end = 0; first < all.count; first = end) {
                const int i = (run.first + skipped + first) % size_[0];
                end = axis == 0 ? std::min(first + size_[0] - i, all.count) : all.count;
                if (axis == 0 && i == 0 && ++first == end) continue;
                const int right = start_of(run) + skipped + first;
                visit({{end - first, all.normal.at(first), all.area + first,
                        all.offset ? all.offset.at(first) : ConstRows{}},
                       {right - step_[axis]},
                       {right}});
            }
        }
    });
}

}  // namespace gusset
