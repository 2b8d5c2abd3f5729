#include "driver/case/case.hpp"

#include "chemistry/gas_state.hpp"

namespace gusset {
namespace {

const Config& with_known_keys(const Config& config) {
    config.allow({"grid", "gas", "flow", "turbulence", "states", "initial", "boundaries", "ignition", "scheme",
                  "solver", "time", "output"});
    for (const char* key : {"grid", "states", "initial", "boundaries"}) {
        if (!config[key])
            config[key].fail(fmt::format("`{}` is missing. A case needs grid, states, initial and boundaries.", key));
    }
    return config;
}

void read_flow(const Config& config, FlowModel& model) {
    const std::string flow = config["flow"].choice("flow", {"euler", "laminar", "rans", "les"}, "euler");
    const Config turbulence = config["turbulence"];
    model.layout.viscous = flow != "euler";
    if (flow == "euler" || flow == "laminar") {
        if (turbulence)
            turbulence.fail(fmt::format(
                "a turbulence model contradicts `flow: {}`. Set `flow` to rans or les, or remove it.", flow));
        return;
    }
    model.turbulence = make_turbulence_model(turbulence, flow == "les" ? "smagorinsky" : "sst");
    if (model.turbulence->is_subgrid() != (flow == "les")) {
        turbulence["model"].fail(fmt::format("the model {} contradicts `flow: {}`; it needs `flow: {}`.",
                                             turbulence["model"].text(), flow, flow == "les" ? "rans" : "les"));
    }
    if (flow == "les" && !config["time"])
        config["flow"].fail("a large-eddy simulation is unsteady: add `time: {end: ...}`.");
    model.turbulent_prandtl = turbulence["prandtl"].positive(model.turbulent_prandtl);
    model.turbulent_schmidt = turbulence["schmidt"].positive(model.turbulent_schmidt);
    model.layout.turbulence = static_cast<int>(model.turbulence->scalars().size());
    model.layout.extra_stress = model.turbulence->has_extra_stress();
}

Vec3 velocity_of(const FlowState& state, const Layout& layout) {
    return {state[Layout::velocity], state[Layout::velocity + 1],
            layout.dimension == 3 ? state[Layout::velocity + 2] : 0};
}

}  // namespace

Case::Case(const Config& whole) : config(with_known_keys(whole)), grid(config["grid"]) {
    for (const auto& [name, entry] : config["boundaries"].entries()) selectors.emplace_back(name, entry);
    if (selectors.empty()) config["boundaries"].fail("`boundaries` needs at least one entry.");
    if (config["time"]) time.emplace(config["time"]);
    const bool explicit_time = time && time->method == TimeOptions::Method::rk;
    if (explicit_time && !config["solver"]["method"]) config.set("solver.method=rk");
    solver = read_solver(config["solver"], time && !explicit_time);
    if (explicit_time && solver.method != "rk" && time->end > 0) {
        config["solver"]["method"].fail(
            "an implicit solver needs `time.method` to be crank-nicolson or bdf2, with a `step`.");
    }
    model.gas = make_gas(config["gas"]);
    model.layout.species = static_cast<int>(model.gas->species().size());
    model.layout.modes = static_cast<int>(model.gas->modes().size());
    read_flow(config, model);
}

void Case::complete(int dimension) {
    geometry = grid.geometry(dimension);
    Layout& layout = model.layout;
    layout.dimension = dimension;
    layout.axisymmetric = geometry == Geometry::axisymmetric;
    double fastest = 0;
    for (const auto& [name, entry] : config["states"].entries()) {
        const FlowState& state = states[name] = read_state(entry, model);
        const GasState gas = gas_state_of(state.data(), layout);
        fastest = std::max(fastest, norm(velocity_of(state, layout)) / properties(*model.gas, gas).sound_speed);
    }
    const Config start = config["initial"], name = start.is_map() ? start["state"] : start;
    if (!name && states.size() != 1) name.fail("initial.state is missing; name one of `states`.");
    initial = name ? context().state(name) : states.begin()->second;
    if (norm(velocity_of(initial, layout)) > 0) solver.stream = unit(velocity_of(initial, layout));

    SchemeOptions defaults;
    defaults.ducros = model.turbulence && model.turbulence->is_subgrid();
    defaults.flattening = fastest > 8 && !time;
    defaults.low_mach = fastest > 0 && fastest < 0.15 && !time;
    // A steady run converges several times sooner if its limiter leaves the weakest waves alone.
    defaults.limiter_threshold = time ? 0.01 : 0.05;
    model.scheme = read_scheme(config["scheme"], defaults);
    layout.sensor = model.scheme.ducros || model.scheme.flux->needs_sensor;
    make_boundaries();
}

std::vector<NamedBoundary> Case::make_boundaries() const {
    std::vector<NamedBoundary> boundaries;
    for (const auto& [name, entry] : config["boundaries"].entries()) {
        NamedBoundary& boundary = boundaries.emplace_back(NamedBoundary{name, selectors[boundaries.size()].type});
        if (entry["fluctuations"] && !time)
            entry["fluctuations"].fail("inflow fluctuations need an unsteady run: add `time: {end: ...}`.");
        for (const BoundaryType& type : boundary_types()) {
            if (type.name == boundary.type) boundary.condition = type.make(entry, context());
        }
    }
    return boundaries;
}

}  // namespace gusset
