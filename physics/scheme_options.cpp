#include "physics/scheme_options.hpp"

namespace gusset {
namespace {

/// The model that `entry` names; the first is the default.
template <class Model>
const Model* choose(const Config& entry, const char* kind, const std::vector<Model>& models) {
    std::vector<std::string> names;
    for (const Model& model : models) names.push_back(model.name);
    const std::string name = entry.choice(kind, names, names.front());
    return &models[std::find(names.begin(), names.end(), name) - names.begin()];
}

double within(const Config& entry, double lowest, double highest, double fallback) {
    const double value = entry.number(fallback);
    if (value < lowest || value > highest)
        entry.fail(fmt::format("{} must be from {} to {}.", entry.key(), lowest, highest));
    return value;
}

}  // namespace

int read_order(const Config& scheme) {
    const int order = scheme["order"].integer(1, 5, 2);
    if (order == 3 || order == 4) scheme["order"].fail("scheme.order must be 1, 2 or 5.");
    return order;
}

SchemeOptions read_scheme(const Config& scheme, const SchemeOptions& defaults) {
    scheme.allow({"flux", "order", "limiter", "kappa", "limiter-threshold", "turbulence-order", "gradients",
                  "flattening", "low-mach", "ducros", "least-upwinding"});
    SchemeOptions options = defaults;
    options.flux = choose(scheme["flux"], "flux", flux_schemes());
    const int order = read_order(scheme);
    options.order = std::min(order, 2);
    options.fifth_order = order == 5;
    options.limiter = choose(scheme["limiter"], "limiter", limiters());
    options.kappa = within(scheme["kappa"], -1, 1, options.kappa);
    options.limiter_threshold = within(scheme["limiter-threshold"], 1e-8, 1, options.limiter_threshold);
    options.turbulence_order = scheme["turbulence-order"].integer(1, 2, options.turbulence_order);
    const std::vector<std::string> methods = {"corrected-green-gauss", "green-gauss", "least-squares"};
    const std::string method = scheme["gradients"].choice("gradient method", methods, methods.front());
    options.gradients =
        static_cast<GradientMethod>(std::find(methods.begin(), methods.end(), method) - methods.begin());
    options.flattening = scheme["flattening"].flag(options.flattening);
    options.low_mach = scheme["low-mach"].flag(options.low_mach);
    options.ducros = scheme["ducros"].flag(options.ducros || options.fifth_order);
    options.least_upwinding = within(scheme["least-upwinding"], 0, 1, options.least_upwinding);
    return options;
}

}  // namespace gusset
