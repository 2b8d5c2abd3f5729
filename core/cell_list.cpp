#include "core/cell_list.hpp"

#include "core/pack.hpp"

namespace gusset {
namespace {

/// For the faces before consecutive cells. Each cell takes both of its faces at once, since a load that straddles two
/// recent stores would stall.
void add_along_row(ConstRows flows, int rows, int count, Rows cells) {
    const int last = (count - 1) / lane_count * lane_count;
    const Mask real = first_lanes(count - last), followed = first_lanes(count - last - 1);
    for (int row = 0; row < rows; ++row) {
        const double* flow = flows[row];
        double* to = cells[row];
        to[-1] += flow[0];
        for (int at = 0; at < last; at += lane_count)
            store(to + at, load(to + at) + (load(flow + at + 1) - load(flow + at)));
        const Lanes old = load(to + last), out = select(followed, load(flow + last + 1), Lanes(0.0));
        store(to + last, select(real, old + (out - load(flow + last)), old));
    }
}

}  // namespace

ConstRows gather(ConstRows field, int rows, CellList cells, int count, Rows scratch) {
    if (!cells.index) return field.at(cells.first);
    for (int at = 0; at < count; at += lane_count) {
        const Pack pack(cells.index + at);
        const ConstRows values = pack.from(field, rows, scratch.at(at));
        for (int row = 0; pack.consecutive() && row < rows; ++row) {
            __builtin_prefetch(values[row] + batch_size);
            store(scratch[row] + at, load(values[row]));
        }
    }
    return scratch;
}

void scatter_add(ConstRows values, int rows, CellList cells, int count, double sign, Rows field) {
    const int whole = cells.index ? 0 : count - count % lane_count;
    for (int row = 0; row < rows && whole; ++row) {
        const double* from = values[row];
        double* to = field[row] + cells.first;
        for (int at = 0; at < whole; at += lane_count) store(to + at, load(to + at) + sign * load(from + at));
    }
    for (int at = whole; at < count; at += lane_count) {
        if (Pack(cells, at).consecutive()) {
            const Mask real = first_lanes(count - at);
            const Rows target = field.at(cells[at]);
            for (int row = 0; row < rows; ++row) {
                __builtin_prefetch(target[row] + batch_size, 1);
                const Lanes old = load(target[row]);
                store(target[row], select(real, old + sign * load(values[row] + at), old));
            }
            continue;
        }
        for (int entry = at, end = std::min(at + lane_count, count); entry < end; ++entry) {
            const Rows target = field.at(cells.index[entry]);
            for (int row = 0; row < rows; ++row) *target[row] += sign * values[row][entry];
        }
    }
}

void add_flows(ConstRows flows, int rows, CellList left, CellList right, int count, Rows field) {
    const int distance = left.index || right.index ? 0 : right.first - left.first;
    if (distance == 1) return add_along_row(flows, rows, count, field.at(right.first));
    if (distance < count || count % lane_count) {
        scatter_add(flows, rows, left, count, 1, field);
        scatter_add(flows, rows, right, count, -1, field);
        return;
    }
    for (int row = 0; row < rows; ++row) {
        const double* flow = flows[row];
        double *from = field[row] + left.first, *to = field[row] + right.first;
        for (int at = 0; at < count; at += lane_count) {
            const Lanes value = load(flow + at);
            store(from + at, load(from + at) + value);
            store(to + at, load(to + at) - value);
        }
    }
}

void clear_rows(Rows field, int rows, int count) {
    const int whole = count - count % lane_count;
    for (int at = 0; at < whole; at += lane_count) {
        for (int row = 0; row < rows; ++row) {
            __builtin_prefetch(field[row] + at + batch_size, 1, 2);
            store(field[row] + at, 0.0);
        }
    }
    for (int row = 0; row < rows && whole < count; ++row) std::fill(field[row] + whole, field[row] + count, 0.0);
}

void copy_rows(ConstRows from, int rows, int count, Rows to) {
    for (int row = 0; row < rows; ++row) {
        for (int at = 0; at < count; at += lane_count) store(to[row] + at, load(from[row] + at));
    }
}

}  // namespace gusset
