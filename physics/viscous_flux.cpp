// The viscous part of FaceFlux: Stokes's stress, Fourier's and Fick's laws (Stefanski's thesis, 2.12 to 2.15).
#include "core/simd.hpp"
#include "physics/face_flux.hpp"

#include <span>

namespace gusset {
namespace {

/// Gradients on a vector of faces: the mean of the two cells', corrected so that it gives the difference between their
/// values exactly (thesis 3.23 to 3.25). The thesis corrects along the line of centres; correcting along the normal
/// keeps the coupling at full strength on thin, skewed cells, and is the same on orthogonal ones.
template <int Dim, bool HasGradients>
struct FaceGradients {
    const FaceSide &left, &right;
    int at;
    LaneVector<Dim> normal, offset;
    Lanes inverse_distance;

    GUSSET_INLINE LaneVector<Dim> of(int row) const {
        LaneVector<Dim> gradient;
        Lanes excess = load(right.cell[row] + at) - load(left.cell[row] + at);
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) {
            gradient[axis] = 0.0;
            if constexpr (HasGradients) {
                gradient[axis] =
                    0.5 * (load(left.gradient[Dim * row + axis] + at) + load(right.gradient[Dim * row + axis] + at));
                excess -= gradient[axis] * offset[axis];
                // The next batch's. There are more rows than the processor's own prefetcher follows.
                __builtin_prefetch(right.gradient[Dim * row + axis] + at + batch_size, 0, 2);
            }
        }
        excess *= inverse_distance;
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) gradient[axis] += excess * normal[axis];
        return gradient;
    }
    GUSSET_INLINE Lanes closure(int row) const {
        return 0.5 * (load(left.closure[row] + at) + load(right.closure[row] + at));
    }
    GUSSET_INLINE Lanes value(int row) const {
        return 0.5 * (load(left.cell[row] + at) + load(right.cell[row] + at));
    }
};

/// The viscous force per unit area that the right side exerts on the left [Pa].
template <int Dim, bool HasGradients>
GUSSET_INLINE LaneVector<Dim> traction(const Layout& layout, const FaceGradients<Dim, HasGradients>& face) {
    std::array<LaneVector<Dim>, Dim> gradient;
    Lanes divergence = layout.axisymmetric ? face.closure(layout.hoop_strain()) : Lanes(0.0);
#pragma GCC unroll 3
    for (int i = 0; i < Dim; ++i) {
        gradient[i] = face.of(Layout::velocity + i);
        divergence += gradient[i][i];
    }
    const Lanes viscosity = face.closure(Layout::viscosity);
    LaneVector<Dim> force;
#pragma GCC unroll 3
    for (int i = 0; i < Dim; ++i) {
        Lanes strain = (-2.0 / 3) * divergence * face.normal[i];
#pragma GCC unroll 3
        for (int j = 0; j < Dim; ++j) strain += (gradient[i][j] + gradient[j][i]) * face.normal[j];
        force[i] = viscosity * strain;
    }
    if (!layout.extra_stress) return force;
    constexpr int component[3][3] = {{0, 2, 4}, {2, 1, 5}, {4, 5, 3}};
#pragma GCC unroll 3
    for (int i = 0; i < Dim; ++i) {
#pragma GCC unroll 3
        for (int j = 0; j < Dim; ++j)
            force[i] += face.closure(layout.first_extra_stress() + component[i][j]) * face.normal[j];
    }
    return force;
}

/// What the momentum's loop leaves for those over the carried quantities.
template <int Dim>
struct FaceWeights {
    alignas(64) double inverse_distance[batch_size];
    /// The sum of the two cells' gradients times this adds to the difference between them in a normal derivative.
    alignas(64) double skew[Dim][batch_size];
    alignas(64) double heat[batch_size];      ///< What flows in, a unit area [W/m2].
    alignas(64) double net[batch_size];       ///< The same of all species [kg/(m2 s)].
    alignas(64) double enthalpy[batch_size];  ///< Twice that of the mean composition [J/kg].
    alignas(64) double moles[batch_size];     ///< The normal derivative of the moles in a kilogram [mol/(kg m)].
};

/// Adds the stress, and starts the heat. Returns whether any face's normal leaves the line of centres.
template <int Dim, bool HasGradients>
bool add_stress(const Layout layout, const Faces faces, FaceWeights<Dim>& weights, const Rows flux) {
    bool skewed = false;
    for (int at = 0; at < faces.count; at += lane_count) {
        FaceGradients<Dim, HasGradients> face{faces.left, faces.right, at, load_vector<Dim>(faces.normal, at),
                                              load_vector<Dim>(faces.offset, at)};
        // Faces without area have no normal either.
        face.inverse_distance =
            reciprocal(max(dot(face.normal, face.offset), 1e-6 * root(dot(face.offset, face.offset))));
        const Lanes area = load(faces.area + at);
        Lanes heat = face.closure(Layout::conductivity) * dot(face.of(Layout::temperature), face.normal);
        const LaneVector<Dim> force = traction(layout, face);
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) {
            double* momentum = flux[layout.momentum() + axis] + at;
            store(momentum, load(momentum) - area * force[axis]);
            heat += force[axis] * face.value(Layout::velocity + axis);
        }
        store(weights.heat + at, heat);
        store(weights.inverse_distance + at, face.inverse_distance);
        if (!HasGradients || !layout.carried()) continue;
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) {
            const Lanes skew = 0.5 * (face.normal[axis] - face.offset[axis] * face.inverse_distance);
            const Mask real = (abs(skew) > 1e-10) & (area > 0.0) &
                              first_lanes(faces.count - at);  // beyond the round-off in the centres
            store(weights.skew[axis] + at, select(real, skew, Lanes(0.0)));
            skewed = skewed || any(real);
        }
    }
    return skewed;
}

/// Turns Fick's fluxes into mixture-averaged ones, which follow the mole fractions: to the gradient of each Y comes Y
/// times that of the molar mass's logarithm. A common velocity then makes them sum to zero. That velocity also takes
/// back the eddies' share of the new term, which is in proportion to Y.
template <int Dim>
void add_drift(const Layout layout, const Faces faces, ConstRows enthalpies, std::span<const double> inverse_masses,
               FaceWeights<Dim>& weights, const Rows flux) {
    const int fractions = layout.fractions();
    for (int at = 0; at < faces.count; at += lane_count) {
        const FaceGradients<Dim, false> face{faces.left, faces.right, at};
        const auto value = [&](int carried) { return face.value(layout.first_carried() + carried); };
        const auto mixing = [&](int carried) { return face.closure(Layout::first_diffusivity + carried); };
        Lanes moles(0.0), mean_mixing(0.0), heat = load(weights.heat + at);
        for (int s = 0; s < fractions; ++s) {
            moles += inverse_masses[s] * value(s);
            mean_mixing += mixing(s) * value(s);
        }
        const Lanes slope = -load(weights.moles + at) * reciprocal(moles),
                    net = load(weights.net + at) + slope * mean_mixing;
        for (int carried = 0; carried < fractions + layout.modes; ++carried) {
            const Lanes inflow = value(carried) * (mixing(carried) * slope - net);
            double* out = flux[layout.equation_of(carried)] + at;
            store(out, load(out) - load(faces.area + at) * inflow);
            heat += inflow * load(enthalpies[carried] + at);
        }
        store(weights.heat + at, heat);
    }
}

// A carried quantity cannot be negative. On a skewed face the cells' gradients can draw it out of a cell that has none,
// so their part fades where it is large beside the harmonic mean of the two values. That changes smooth fields at
// second order, and leaves the flux's derivatives bounded when one value is far below the other.
template <int Dim, bool Skewed>
void add_diffusion(const Layout layout, const Faces faces, ConstRows enthalpies, std::span<const double> inverse_masses,
                   FaceWeights<Dim>& weights, const Rows flux) {
    const int count = faces.count, fractions = layout.fractions(), composition = fractions + layout.modes;
    const double* area = faces.area;
    for (int carried = 0; carried < layout.carried(); ++carried) {
        const int row = layout.first_carried() + carried;
        const double *left = faces.left.cell[row], *right = faces.right.cell[row], *enthalpy = enthalpies[carried];
        const double *left_mixing = faces.left.closure[Layout::first_diffusivity + carried],
                     *right_mixing = faces.right.closure[Layout::first_diffusivity + carried];
        const ConstRows left_slope = Skewed ? faces.left.gradient.from(Dim * row) : ConstRows{},
                        right_slope = Skewed ? faces.right.gradient.from(Dim * row) : ConstRows{};
        double* out = flux[layout.equation_of(carried)];
        for (int at = 0; at < count; at += lane_count) {
            const Lanes l = load(left + at), r = load(right + at),
                        inverse_distance = load(weights.inverse_distance + at);
            Lanes slope = (r - l) * inverse_distance;
            if constexpr (Skewed) {
                Lanes skew(0.0);
#pragma GCC unroll 3
                for (int axis = 0; axis < Dim; ++axis) {
                    skew +=
                        load(weights.skew[axis] + at) * (load(left_slope[axis] + at) + load(right_slope[axis] + at));
                    __builtin_prefetch(right_slope[axis] + at + batch_size, 0, 2);
                }
                const Lanes room = square(2.0 * l * r * inverse_distance);
                slope += skew * room * reciprocal(room + square(skew * (abs(l) + abs(r))) + 1e-200);
            }
            const Lanes inflow = 0.5 * (load(left_mixing + at) + load(right_mixing + at)) * slope;
            store(out + at, load(out + at) - load(area + at) * inflow);
            if (carried >= composition) continue;
            store(weights.heat + at, load(weights.heat + at) + inflow * load(enthalpy + at));
            if (carried >= fractions) continue;
            store(weights.net + at, carried ? load(weights.net + at) + inflow : inflow);
            const Lanes share = (l + r) * load(enthalpy + at);
            store(weights.enthalpy + at, carried ? load(weights.enthalpy + at) + share : share);
            if (inverse_masses.empty()) continue;
            const Lanes moles = inverse_masses[carried] * slope;
            store(weights.moles + at, carried ? load(weights.moles + at) + moles : moles);
        }
    }
    if (!inverse_masses.empty()) return add_drift(layout, faces, enthalpies, inverse_masses, weights, flux);
    if (!fractions) return;
    // On a skewed face Fick's fluxes do not quite sum to zero; a common velocity takes the excess back.
    for (int at = 0; at < count; at += lane_count) {
        const Lanes half = 0.5 * load(weights.net + at), back = half * load(area + at);
        store(weights.heat + at, load(weights.heat + at) - half * load(weights.enthalpy + at));
        for (int s = 0, row = layout.first_carried(); s < fractions; ++s, ++row)
            store(flux[s] + at,
                  load(flux[s] + at) + back * (load(faces.left.cell[row] + at) + load(faces.right.cell[row] + at)));
    }
}

template <int Dim, bool HasGradients>
void viscous_loop(const Layout& layout, const Faces& faces, ConstRows enthalpies,
                  std::span<const double> inverse_masses, const Rows flux) {
    FaceWeights<Dim> weights;
    const bool skewed = add_stress<Dim, HasGradients>(layout, faces, weights, flux);
    (skewed ? add_diffusion<Dim, true> : add_diffusion<Dim, false>)(layout, faces, enthalpies, inverse_masses, weights,
                                                                    flux);
    double* energy = flux[layout.energy()];
    for (int at = 0; at < faces.count; at += lane_count)
        store(energy + at, load(energy + at) - load(faces.area + at) * load(weights.heat + at));
}

}  // namespace

void FaceFlux::add_viscous(const Faces& faces, Rows flux) {
    if (enthalpies_.rows() > 1) {
        double* temperature = enthalpies_[enthalpies_.rows() - 1];
        for (int at = 0; at < faces.count; at += lane_count) {
            store(temperature + at, 0.5 * (load(faces.left.cell[Layout::temperature] + at) +
                                           load(faces.right.cell[Layout::temperature] + at)));
        }
        gas_.carried_enthalpies(faces.count, temperature, enthalpies_);
    }
    const bool flat = layout_.dimension == 2;
    const auto loop = faces.left.gradient ? (flat ? viscous_loop<2, true> : viscous_loop<3, true>)
                                          : (flat ? viscous_loop<2, false> : viscous_loop<3, false>);
    loop(layout_, faces, enthalpies_, inverse_masses_, flux);
}

}  // namespace gusset
