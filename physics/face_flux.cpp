#include "physics/face_flux.hpp"

#include "core/simd.hpp"

namespace gusset {

FaceFlux::FaceFlux(const SchemeOptions& options, const Gas& gas, const Layout& layout)
    : options_(options),
      gas_(gas),
      layout_(layout),
      left_(layout.primitives(), batch_size),
      right_(layout.primitives(), batch_size),
      left_thermo_(ThermoRow::count, batch_size),
      right_thermo_(ThermoRow::count, batch_size),
      mass_(2, batch_size),
      enthalpies_(gas.composition_count() + 1, batch_size),
      flux_(layout.conserved(), batch_size) {
    for (int s = 0; gas.diffuses_differentially() && s < layout.species; ++s)
        inverse_masses_.push_back(1 / gas.species()[s].molar_mass);
}

ConstRows FaceFlux::operator()(const Faces& faces, Dissipation dissipation) {
    inviscid(faces, dissipation);
    if (layout_.viscous) add_viscous(faces, flux_);
    return flux_;
}

ConstRows FaceFlux::inviscid(const Faces& faces, Dissipation dissipation) {
    if (faces.wide) return blended(faces);
    const int count = faces.count;
    const bool lowers = dissipation == Dissipation::lowered && (options_.ducros || options_.low_mach);
    if (lowers) lower_dissipation(faces);
    const ConstRows left = lowers ? left_ : faces.left.state, right = lowers ? right_ : faces.right.state;
    const auto thermo_of = [&](ConstRows state, ConstRows known, Rows scratch) -> ConstRows {
        if (known && !lowers) return known;
        thermodynamics(gas_, layout_, count, state, scratch);
        return scratch;
    };
    const ConstRows left_thermo = thermo_of(left, faces.left.thermo, left_thermo_);
    const ConstRows right_thermo = thermo_of(right, faces.right.thermo, right_thermo_);
    options_.flux->kernel({layout_, faces, left, right, left_thermo, right_thermo},
                          {mass_[0], mass_[1], flux_.at(0).from(layout_.momentum())});
    carry(count, left, right);
    return flux_;
}

void FaceFlux::carry(int count, ConstRows left, ConstRows right) {
    const Rows flux = flux_;
    const double *from_left = mass_[0], *from_right = mass_[1];
    if (!layout_.fractions()) {
        for (int at = 0; at < count; at += lane_count)
            store(flux[0] + at, load(from_left + at) + load(from_right + at));
    }
    for (int carried = 0; carried < layout_.carried(); ++carried) {
        const double *l = left[layout_.first_carried() + carried], *r = right[layout_.first_carried() + carried];
        double* out = flux[layout_.equation_of(carried)];
        for (int at = 0; at < count; at += lane_count) {
            store(out + at, load(from_left + at) * load(l + at) + load(from_right + at) * load(r + at));
        }
    }
}

void FaceFlux::lower_dissipation(const Faces& faces) {
    const int count = faces.count, rows = layout_.primitives();
    const Rows left = left_, right = right_;
    copy_rows(faces.left.state, rows, count, left);
    copy_rows(faces.right.state, rows, count, right);

    // Ducros blending (thesis 3.32 to 3.34) draws both states toward one central value where neither cell is at a
    // shock. That value is the mean of the two states, which is of fourth order where the thesis's mean of the two
    // cells is of second. Carried quantities stay upwind, which keeps them bounded.
    const int sensor = layout_.shock_sensor();
    for (int at = 0; options_.ducros && at < count; at += lane_count) {
        const Lanes upwind = max(max(load(faces.left.closure[sensor] + at), load(faces.right.closure[sensor] + at)),
                                 Lanes(options_.least_upwinding));
        const Lanes pull = 0.5 - 0.5 * upwind;
        for (int row = 0; row < layout_.first_carried(); ++row) {
            const Lanes l = load(left[row] + at), r = load(right[row] + at);
            store(left[row] + at, l + pull * (r - l));
            store(right[row] + at, r - pull * (r - l));
        }
    }
    if (!options_.low_mach) return;
    thermodynamics(gas_, layout_, count, left, left_thermo_);
    thermodynamics(gas_, layout_, count, right, right_thermo_);
    scale_velocity_jumps(count);
}

// An upwind flux turns a velocity jump into a pressure of density times sound speed times that jump, which swamps the
// true pressure field at low Mach number. Scaling the jump by the Mach number removes that, for any flux.
void FaceFlux::scale_velocity_jumps(int count) {
    const Rows left = left_, right = right_;
    constexpr double least_mach = 0.05;  // keeps some damping at stagnation points
    for (int at = 0; at < count; at += lane_count) {
        Lanes speed_squared(0.0);
        for (int row = Layout::velocity; row < layout_.first_carried(); ++row) {
            speed_squared += square(load(left[row] + at)) + square(load(right[row] + at));
        }
        const Lanes sound_squared = square(load(left_thermo_[ThermoRow::sound_speed] + at)) +
                                    square(load(right_thermo_[ThermoRow::sound_speed] + at));
        const Lanes mach = root(speed_squared * reciprocal(sound_squared) + least_mach * least_mach);
        const Lanes pull = 0.5 * square(max(1.0 - mach, Lanes(0.0)));
        for (int row = Layout::velocity; row < layout_.first_carried(); ++row) {
            const Lanes l = load(left[row] + at), r = load(right[row] + at);
            store(left[row] + at, l + pull * (r - l));
            store(right[row] + at, r - pull * (r - l));
        }
    }
}

}  // namespace gusset
