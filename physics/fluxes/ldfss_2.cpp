// Edwards's LDFSS(2) as published: Computers & Fluids 26 (1997), and 3.8 to 3.21 in Stefanski's thesis.
//
// It is van Leer's splitting with a term M_half moved between the two sides, which cancels the diffusion at a contact
// and fades where the pressure jumps. M_half drops to zero when either side turns supersonic, so the flux is not
// continuous there.
#include "physics/fluxes/splitting.hpp"

namespace gusset {
namespace {

struct Ldfss2 {
    template <int Dim>
    GUSSET_INLINE static Flux<Dim> flux(const Side<Dim>& left, const Side<Dim>& right, const Face<Dim>& face) {
        const Lanes one(1.0), sound = 0.5 * (left.sound_speed + right.sound_speed), slowness = reciprocal(sound);
        const Lanes mach_left = left.normal_speed * slowness, mach_right = right.normal_speed * slowness;
        const Split l = Split::van_leer(mach_left), r = Split::van_leer(-mach_right);

        const Lanes mean = root(0.5 * (square(mach_left) + square(mach_right)));
        const Lanes half = select(max(abs(mach_left), abs(mach_right)) < one, 0.25 * square(mean - one), Lanes(0.0));
        const Lanes drop = left.pressure - right.pressure, jump = drop * reciprocal(left.pressure + right.pressure);
        const Lanes half_left = half * (one - jump - 2.0 * abs(drop) * reciprocal(left.pressure));
        const Lanes half_right = half * (one + jump - 2.0 * abs(drop) * reciprocal(right.pressure));
        return split_flux(left, right, face, sound * left.density * (l.mach - half_left),
                          sound * right.density * (half_right - r.mach),
                          l.pressure * left.pressure + r.pressure * right.pressure);
    }
};

}  // namespace

FluxScheme ldfss_2_flux() {
    return {"ldfss-2", flux_kernel<Ldfss2>};
}

}  // namespace gusset
