#pragma once

#include "core/config.hpp"
#include "physics/fluxes/flux_scheme.hpp"
#include "physics/limiters/limiter.hpp"

namespace gusset {

enum class GradientMethod { corrected_green_gauss, green_gauss, least_squares };

/// A case's `scheme`.
struct SchemeOptions {
    const FluxScheme* flux = &flux_schemes().front();
    const Limiter* limiter = &limiters().front();
    int order = 2, turbulence_order = 1;
    bool fifth_order = false;  ///< On blocks. `order` is then 2, and holds elsewhere.
    double kappa = 1.0 / 3;
    double limiter_threshold = 0.02;
    GradientMethod gradients = GradientMethod::corrected_green_gauss;
    bool flattening = false;  ///< Whether strong shocks fall to first order.
    bool low_mach = false;
    bool ducros = false;
    double least_upwinding = 0.03;  ///< What Ducros blending keeps of the upwind states in a pure vortex.
};

/// 1, 2 or 5.
int read_order(const Config& scheme);
SchemeOptions read_scheme(const Config& scheme, const SchemeOptions& defaults = {});

}  // namespace gusset
