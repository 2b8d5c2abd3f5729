#pragma once

#include "physics/fluxes/flux_kernel.hpp"

namespace gusset {

/// The parts of one side's Mach number and pressure that act on a face. `towards` is its Mach number toward the face.
struct Split {
    Lanes mach, pressure;

    /// Van Leer's polynomials, which join the supersonic values with a continuous slope.
    GUSSET_INLINE static Split van_leer(const Lanes& towards) {
        const Lanes one(1.0), subsonic = min(max(towards, -one), one), part = 0.25 * square(one + subsonic);
        return {part + (max(towards, one) - one), part * (2.0 - subsonic)};
    }
};

/// Both sides split by van Leer's polynomials, each with its own speed of sound.
struct SplitSides {
    template <int Dim>
    GUSSET_INLINE SplitSides(const Side<Dim>& l, const Side<Dim>& r)
        : left(Split::van_leer(l.normal_speed * reciprocal(l.sound_speed))),
          right(Split::van_leer(-r.normal_speed * reciprocal(r.sound_speed))),
          pressure(left.pressure * l.pressure + right.pressure * r.pressure) {}

    Split left, right;
    Lanes pressure;
};

/// The larger of the two cells' shock sensors: 1 at a shock, 0 in smooth flow. For a scheme with `needs_sensor`.
template <int Dim>
GUSSET_INLINE Lanes shock_sensor(const Face<Dim>& face) {
    const Faces& faces = face.inputs.faces;
    const int row = face.inputs.layout.shock_sensor();
    return max(load(faces.left.closure[row] + face.entry), load(faces.right.closure[row] + face.entry));
}

/// The product of the two cells' Layout::smoothness. For a scheme with `needs_switch`.
template <int Dim>
GUSSET_INLINE Lanes face_smoothness(const Face<Dim>& face) {
    const Faces& faces = face.inputs.faces;
    const int row = face.inputs.layout.smoothness();
    return load(faces.left.closure[row] + face.entry) * load(faces.right.closure[row] + face.entry);
}

/// A split_flux with `work` added to the energy, for a scheme in which a side's part of the mass flux can point back
/// at that side. Carried quantities would then leave a cell that has none, so their flux takes such a part from the
/// other side. In a mixture the energy follows them, because it holds their heats of formation.
template <int Dim>
GUSSET_INLINE Flux<Dim> positive_flux(const Side<Dim>& left, const Side<Dim>& right, const Face<Dim>& face,
                                      const Lanes& from_left, const Lanes& from_right, const Lanes& pressure,
                                      const Lanes& work) {
    Flux<Dim> flux = split_flux(left, right, face, from_left, from_right, pressure);
    flux.energy += work;
    const Layout& layout = face.inputs.layout;
    if (layout.carried() == 0) return flux;
    const Lanes moved = max(max(from_right, -from_left), Lanes(0.0));
    flux.from_left += moved;
    flux.from_right -= moved;
    if (layout.carried() > layout.turbulence) flux.energy += moved * (left.total_enthalpy - right.total_enthalpy);
    return flux;
}

}  // namespace gusset
