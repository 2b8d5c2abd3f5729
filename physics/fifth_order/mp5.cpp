// Suresh and Huynh's monotonicity-preserving scheme, MP5 (J. Comput. Phys. 136, 1997), on the waves across the face.
#include "physics/fifth_order/mp5.hpp"

#include "core/simd.hpp"

namespace gusset {
namespace {

/// A quantity in each cell of a stencil.
using Along = std::array<Lanes, 6>;

GUSSET_INLINE Lanes minmod(const Lanes& a, const Lanes& b) {
    return max(min(a, b), min(max(a, b), Lanes(0.0)));
}

/// On the face between the third of five cells and the fourth, as the third sees it.
GUSSET_INLINE Lanes face_value(const Lanes& far, const Lanes& behind, const Lanes& own, const Lanes& ahead,
                               const Lanes& beyond) {
    const Lanes linear = (2.0 * far - 13.0 * behind + 47.0 * own + 27.0 * ahead - 3.0 * beyond) * (1.0 / 60);
    const Lanes back = own - behind, forth = ahead - own, steepest = 4.0 * back;
    if (xsimd::all((linear - own) * (linear - own - minmod(forth, steepest)) <= 0.0)) return linear;
    // Where the curvature is smooth, the bounds widen so as to keep an extremum.
    const Lanes bend = forth - back;
    const auto shared_bend = [&](const Lanes& other) {
        return minmod(minmod(4.0 * bend - other, 4.0 * other - bend), minmod(bend, other));
    };
    const Lanes median = 0.5 * (forth - shared_bend(beyond - ahead - forth));
    const Lanes curved = 0.5 * back + (4.0 / 3) * shared_bend(back - behind + far), zero(0.0);
    const Lanes low = max(min(min(forth, median), zero), min(min(steepest, curved), zero));
    const Lanes high = min(max(max(forth, median), zero), max(max(steepest, curved), zero));
    return own + min(max(linear - own, low), high);
}

/// Left, then right.
using Pair = std::array<Lanes, 2>;

inline Pair face_values(const Along& v) {
    return {face_value(v[0], v[1], v[2], v[3], v[4]), face_value(v[5], v[4], v[3], v[2], v[1])};
}

template <class Value>
GUSSET_INLINE Along along(Value&& value) {
    return {value(0), value(1), value(2), value(3), value(4), value(5)};
}

/// The share of a step from a positive value that keeps it between a quarter of that value and twice it.
GUSSET_INLINE Lanes allowed_share(const Lanes& own, const Lanes& step) {
    return own * reciprocal(max(own, max(step, step * (-4.0 / 3))));
}

template <int Dim>
void reconstruct_flow(const WideRows rows, const WideStencil stencil, ConstRows normals, int count,
                      const std::array<Rows, 2> out) {
    for (int at = 0; at < count; at += lane_count) {
        const auto row = [&](int number) { return along([&](int j) { return load(stencil.cells[j][number] + at); }); };
        const LaneVector<Dim> normal = load_vector<Dim>(normals, at);
        const Along pressure = row(Layout::pressure), temperature = row(Layout::temperature);
        const Along speed =
            along([&](int j) { return dot(load_vector<Dim>(stencil.cells[j].from(Layout::velocity), at), normal); });
        // At the face: density times the speed of sound, and dT/dp along an isentrope.
        Lanes impedance(0.0), warming(0.0);
        Pair sound;
        for (const int side : {0, 1}) {
            const int j = WideStencil::left + side;
            sound[side] = load(stencil.cells[j][rows.sound_speed] + at);
            const Lanes own = load(stencil.cells[j][rows.density] + at) * sound[side], stiffness = own * sound[side];
            impedance += 0.5 * own;
            warming += 0.5 * temperature[j] * (stiffness - pressure[j]) * reciprocal(stiffness * pressure[j]);
        }
        const Pair forward = face_values(along([&](int j) { return pressure[j] + impedance * speed[j]; }));
        const Pair backward = face_values(along([&](int j) { return pressure[j] - impedance * speed[j]; }));
        const Pair entropy = face_values(along([&](int j) { return temperature[j] - warming * pressure[j]; }));
        std::array<Pair, Dim> shear;
        for (int axis = 0; axis < Dim; ++axis) {
            const Along velocity = row(Layout::velocity + axis);
            shear[axis] = face_values(along([&](int j) { return velocity[j] - normal[axis] * speed[j]; }));
        }
        for (const int side : {0, 1}) {
            const int j = WideStencil::left + side;
            const LaneVector<Dim> velocity = load_vector<Dim>(stencil.cells[j].from(Layout::velocity), at);
            const Lanes face_pressure = 0.5 * (forward[side] + backward[side]);
            const Lanes pressure_step = face_pressure - pressure[j];
            const Lanes temperature_step = entropy[side] + warming * face_pressure - temperature[j];
            Lanes across = 0.5 * (forward[side] - backward[side]) * reciprocal(impedance);
            LaneVector<Dim> step;
            for (int axis = 0; axis < Dim; ++axis) across -= shear[axis][side] * normal[axis];
            for (int axis = 0; axis < Dim; ++axis)
                step[axis] = shear[axis][side] + across * normal[axis] - velocity[axis];
            // The whole state is drawn toward the cell's, as by Zhang and Shu (J. Comput. Phys. 229, 2010). A step in
            // velocity takes its kinetic energy from the cell's heat, so it stays under half the speed of sound.
            const Lanes fastest = 0.5 * sound[side];
            const Lanes share =
                min(min(allowed_share(pressure[j], pressure_step), allowed_share(temperature[j], temperature_step)),
                    fastest * reciprocal_root(max(dot(step, step), square(fastest))));
            store(out[side][Layout::pressure] + at, pressure[j] + share * pressure_step);
            store(out[side][Layout::temperature] + at, temperature[j] + share * temperature_step);
            for (int axis = 0; axis < Dim; ++axis)
                store(out[side][Layout::velocity + axis] + at, velocity[axis] + share * step[axis]);
        }
    }
}

void reconstruct_carried(const WideStencil stencil, int row, int count, const std::array<Rows, 2> out) {
    for (int at = 0; at < count; at += lane_count) {
        const Along values = along([&](int j) { return load(stencil.cells[j][row] + at); });
        const Pair faces = face_values(values);
        for (const int side : {0, 1}) {
            // A cell must not give away more than it holds.
            const Lanes own = values[WideStencil::left + side];
            store(out[side][row] + at, max(min(faces[side], own + 2.0 * abs(own)), min(own, Lanes(0.0))));
        }
    }
}

}  // namespace

void reconstruct_mp5(const Layout& layout, const Faces& faces, int rows, Rows left, Rows right) {
    const auto flow = layout.dimension == 2 ? reconstruct_flow<2> : reconstruct_flow<3>;
    flow(WideRows(layout), *faces.wide, faces.normal, faces.count, {left, right});
    for (int row = layout.first_carried(); row < rows; ++row)
        reconstruct_carried(*faces.wide, row, faces.count, {left, right});
}

}  // namespace gusset
