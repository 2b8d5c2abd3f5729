#include "physics/fluxes/flux_scheme.hpp"

namespace gusset {

FluxScheme ldfss_flux();
FluxScheme ldfss_2_flux();
FluxScheme roe_flux();
FluxScheme harten_flux();
FluxScheme frink_flux();
FluxScheme hlle_flux();
FluxScheme hllem_flux();
FluxScheme hlle_plus_flux();
FluxScheme hllc_flux();
FluxScheme van_leer_flux();
FluxScheme ausm_flux();
FluxScheme ausm_plus_flux();
FluxScheme radespiel_kroll_flux();
FluxScheme jst_flux();

const std::vector<FluxScheme>& flux_schemes() {
    static const std::vector<FluxScheme> schemes = {
        ldfss_flux(),     roe_flux(),     harten_flux(),   frink_flux(), hlle_flux(),      hllem_flux(),
        hlle_plus_flux(), hllc_flux(),    van_leer_flux(), ausm_flux(),  ausm_plus_flux(), radespiel_kroll_flux(),
        jst_flux(),       ldfss_2_flux(),
    };
    return schemes;
}

}  // namespace gusset
