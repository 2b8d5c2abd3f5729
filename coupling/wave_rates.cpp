#include "coupling/wave_rates.hpp"

#include "core/simd.hpp"
#include "core/stopwatch.hpp"

namespace gusset {
namespace {

/// Adds to both cells' `totals` what WaveRates::face_rates gives in inviscid flow, for faces between consecutive cells.
template <int Dim>
void add_inviscid_rates(const FaceLinks& links, ConstRows velocity, const double* sound, double* totals) {
    const Faces faces = links.faces;
    for (const int first : {links.left.first, links.right.first}) {
        for (int at = 0; at < faces.count; at += lane_count) {
            const Lanes speed = abs(dot(load_vector<Dim>(faces.normal, at), load_vector<Dim>(velocity, first + at))) +
                                load(sound + first + at);
            const Lanes old = load(totals + first + at), sum = old + 0.5 * speed * load(faces.area + at);
            __builtin_prefetch(faces.area + at + 4 * batch_size);
            store(totals + first + at,
                  at + lane_count <= faces.count ? sum : select(first_lanes(faces.count - at), sum, old));
        }
    }
}

}  // namespace

WaveRates::WaveRates(Domain& domain)
    : domain_(domain),
      cells_(3, domain.cell_count()),
      velocity_(domain.layout().dimension, batch_size),
      speeds_(2, batch_size),
      rates_(1, batch_size) {}

void WaveRates::face_rates(const Faces& faces, CellList cells, double* rates, bool no_slip) {
    const Layout layout = domain_.layout();
    const ConstRows velocity =
        gather(domain_.primitive().at(0).from(Layout::velocity), layout.dimension, cells, faces.count, velocity_);
    const ConstRows speeds = gather(cells_, layout.viscous ? 2 : 1, cells, faces.count, speeds_);
    for (int at = 0; at < faces.count; at += lane_count) {
        Lanes normal_speed(0.0), distance(1e-100);
        for (int axis = 0; axis < layout.dimension; ++axis) {
            const Lanes normal = load(faces.normal[axis] + at);
            normal_speed += normal * load(velocity[axis] + at);
            if (layout.viscous) distance += normal * load(faces.offset[axis] + at);
        }
        Lanes speed = 0.5 * (abs(normal_speed) + load(speeds[sound_row] + at));
        // Fast gas beside a wall heats itself, which raises its viscosity, which heats it more. A step longer than that
        // runaway's time turns its sign, and the cell would cool and speed up.
        Lanes runaway(1.0);
        for (int axis = 0; no_slip && axis < layout.dimension; ++axis)
            runaway += square(load(velocity[axis] + at) * reciprocal(load(speeds[sound_row] + at)));
        if (layout.viscous) speed += runaway * load(speeds[diffusivity_row] + at) * reciprocal(abs(distance));
        store(rates + at, speed * load(faces.area + at));
    }
}

void WaveRates::update() {
    const Stopwatch watch("time steps");
    const Layout layout = domain_.layout();
    for_each_batch(0, domain_.cell_count(), [&](int first, int count) {
        const ConstRows primitive = domain_.primitive().at(first),
                        thermo = domain_.variables().thermo(count, primitive);
        const Rows out = cells_.at(first);
        for (int at = 0; at < count; at += lane_count) {
            store(out[sound_row] + at, load(thermo[ThermoRow::sound_speed] + at));
            store(out[total_row] + at, 0.0);
            if (!layout.viscous) continue;
            // The largest of the diffusivities of momentum, heat (over cv) and the carried quantities.
            const ConstRows closure = domain_.closure().at(first);
            const Lanes density = load(thermo[ThermoRow::density] + at);
            const Lanes inverse_cv = (load(thermo[ThermoRow::gamma] + at) - 1.0) * density *
                                     load(primitive[Layout::temperature] + at) *
                                     reciprocal(load(primitive[Layout::pressure] + at));
            Lanes largest = max(4.0 / 3 * load(closure[Layout::viscosity] + at),
                                load(closure[Layout::conductivity] + at) * inverse_cv);
            for (int c = 0; c < layout.carried(); ++c)
                largest = max(largest, load(closure[Layout::first_diffusivity + c] + at));
            store(out[diffusivity_row] + at, largest * reciprocal(density));
        }
    });
    const auto add = [&](const Faces& faces, CellList cells, bool no_slip = false) {
        face_rates(faces, cells, rates_[0], no_slip);
        scatter_add(rates_, 1, cells, faces.count, 1, cells_.at(0).from(total_row));
    };
    const auto add_inviscid = layout.dimension == 2 ? add_inviscid_rates<2> : add_inviscid_rates<3>;
    domain_.for_each_inner_faces([&](const FaceLinks& links) {
        if (!layout.viscous && !links.left.index && !links.right.index)
            return add_inviscid(links, domain_.primitive().at(0).from(Layout::velocity), cells_[sound_row],
                                cells_[total_row]);

        add(links.faces, links.left);
        add(links.faces, links.right);
    });
    for (const Skin::Batch& batch : domain_.skin().batches()) {
        const FaceLinks links = domain_.skin().links(batch);
        const Boundary* boundary = batch.boundary >= 0 ? &domain_.skin().condition(batch.boundary) : nullptr;
        add(links.faces, links.left, boundary && boundary->is_no_slip() && !boundary->is_matched());
    }
}

}  // namespace gusset
