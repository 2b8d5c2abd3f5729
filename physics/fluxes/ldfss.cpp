// The default flux: Edwards's low-diffusion flux splitting (ldfss_2.cpp), made smooth and given a shock sensor.
//
// It is van Leer's splitting with a term M_half moved between the two sides, which cancels the diffusion at a contact.
// Momentum, total enthalpy and every carried quantity go with the same two mass fluxes, so a steady flow keeps its
// total enthalpy. It departs from the published form in three ways:
// - M_half is (1 - |M_L|)(1 - |M_R|) / 4. The published one drops to zero abruptly when one side turns supersonic, and
//   Newton's method cannot converge on a discontinuous flux.
// - M_half fades with the smoothness of the two cells (shock_switch.hpp), in place of the factor 1 - 2 |dp| / p. That
//   factor is unbounded, has a kink where a boundary layer lives, and sees only the jump across its own face. With the
//   sensor, the faces that lie along a shock get van Leer's diffusion too, which damps the odd-even mode behind a
//   carbuncle, as in Quirk (Int. J. Numer. Meth. Fluids 18, 1994).
// - The interface's speed of sound leans toward the larger of the two. With their plain mean, the hot side of a
//   hypersonic shock pushes more kinetic energy into the cold side than it sends energy, and the temperature there
//   turns negative.
#include "physics/fluxes/splitting.hpp"

namespace gusset {
namespace {

struct Ldfss {
    template <int Dim>
    GUSSET_INLINE static Flux<Dim> flux(const Side<Dim>& left, const Side<Dim>& right, const Face<Dim>& face) {
        const Lanes one(1.0), sound_sum = left.sound_speed + right.sound_speed;
        const Lanes pressure_sum = left.pressure + right.pressure;
        // One division serves the speed of sound, its inverse and the relative jump in pressure.
        const Lanes squares = square(left.sound_speed) + square(right.sound_speed), both = sound_sum * pressure_sum;
        const Lanes inverse = reciprocal(both * squares), inverse_both = inverse * squares;
        const Lanes sound = squares * (inverse_both * pressure_sum), slowness = sound_sum * (inverse * both);
        const Lanes mach_left = left.normal_speed * slowness, mach_right = right.normal_speed * slowness;
        const Lanes jump = (left.pressure - right.pressure) * (inverse_both * sound_sum);

        const Lanes subsonic_left = min(max(mach_left, -one), one);
        const Lanes subsonic_right = min(max(mach_right, -one), one);
        const Lanes plus = 0.25 * square(one + subsonic_left);
        const Lanes minus = 0.25 * square(one - subsonic_right);
        // A boundary's ghost has no sensor of its own, so the face's jump counts too.
        const Lanes half = (one - abs(subsonic_left)) * (one - abs(subsonic_right)) * face_smoothness(face) *
                           square(0.5 * square(one - jump * jump));

        const Lanes from_left = sound * left.density * (plus + (max(mach_left, one) - one) - half * (one - jump));
        const Lanes from_right = sound * right.density * ((min(mach_right, -one) + one) - minus + half * (one + jump));
        const Lanes pressure =
            plus * (2.0 - subsonic_left) * left.pressure + minus * (2.0 + subsonic_right) * right.pressure;
        // A part that points back at its own side is taken from the other, so nothing leaves a cell that has none.
        const Lanes moved = max(max(from_right, -from_left), Lanes(0.0));
        return split_flux(left, right, face, from_left + moved, from_right - moved, pressure);
    }
};

}  // namespace

FluxScheme ldfss_flux() {
    return {.name = "ldfss", .kernel = flux_kernel<Ldfss>, .needs_switch = true};
}

}  // namespace gusset
