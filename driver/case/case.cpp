#include "driver/case/case.hpp"

#include "chemistry/gas_state.hpp"
#include "driver/case/solids.hpp"
#include "gridtools/make/duct_ports.hpp"
#include "physics/mixing_limit.hpp"

namespace gusset {
namespace {

const Config& with_known_keys(const Config& config) {
    config.allow({"grid", "gas", "flow", "turbulence", "states", "initial", "boundaries", "solids", "sources",
                  "ignition", "scheme", "solver", "time", "output", "adapt", "grid-study"});
    for (const char* key : {"grid", "states", "initial", "boundaries"}) {
        if (!config[key])
            config[key].fail(fmt::format("`{}` is missing. A case needs grid, states, initial and boundaries.", key));
    }
    return config;
}

void read_flow(const Config& config, FlowModel& model, bool steady) {
    const std::string flow = config["flow"].choice("flow", {"euler", "laminar", "rans", "les"}, "euler");
    const Config turbulence = config["turbulence"];
    model.layout.viscous = flow != "euler";
    if (flow == "euler" && model.gas->diffuses_differentially())
        config["gas"]["diffusion"].fail(
            "nothing diffuses in `flow: euler`. Set `flow` to laminar or rans, or remove this key.");
    if (flow == "euler" && !config["solids"].entries().empty())
        config["solids"].fail("an inviscid gas conducts no heat to a solid. Set `flow` to laminar or rans.");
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
    if (flow == "les" && steady) config["flow"].fail("a large-eddy simulation is unsteady: add `time: {end: ...}`.");
    model.turbulent_prandtl = turbulence["prandtl"].positive(model.turbulent_prandtl);
    model.turbulent_schmidt = turbulence["schmidt"].positive(model.turbulent_schmidt);
    for (const Config& region : turbulence["laminar"].items()) {
        region.allow({"where", "sphere"});
        model.laminar.emplace_back(region);
    }
    model.chemistry = read_turbulent_chemistry(turbulence, model);
    model.layout.turbulence = static_cast<int>(model.turbulence->scalars().size());
    model.layout.extra_stress = model.turbulence->has_extra_stress();
}

}  // namespace

Case::Case(const Config& whole) : config(with_known_keys(whole)), grid(config["grid"]) {
    if (config["time"]) time.emplace(config["time"], !config["solids"].entries().empty());
    read_boundaries();
    const bool explicit_time = time && time->method == TimeOptions::Method::rk;
    if (explicit_time && !config["solver"]["method"]) config.set("solver.method=rk");
    const bool fifth_order = read_order(config["scheme"]) == 5;
    if (fifth_order && has_steady_gas()) {
        config["scheme"]["order"].fail(
            "fifth order is for time-accurate flow: it leaves eddies and sound undamped, so a steady solver would not "
            "settle. Add `time: {end: ...}`, or keep order 2 and use `adapt` or a finer grid.");
    }
    if (fifth_order && config["solver"]["method"] && config["solver"]["method"].text() == "rk" &&
        !config["solver"]["stages"])
        config.set(fmt::format("solver.stages={}", ssp_stages));
    solver = read_solver(config["solver"], !has_steady_gas() && !explicit_time);
    if (fifth_order && solver.stages < 3)
        config["solver"]["stages"].fail("fifth order is unstable with fewer than 3 stages. Leave `stages` out.");
    if (explicit_time && solver.method != "rk" && time->end > 0) {
        config["solver"]["method"].fail(
            "an implicit solver needs `time.method` to be crank-nicolson or bdf2, with a `step`.");
    }
    model.gas = make_gas(config["gas"]);
    model.layout.species = static_cast<int>(model.gas->species().size());
    model.layout.modes = static_cast<int>(model.gas->modes().size());
    read_flow(config, model, has_steady_gas());
}

void Case::read_boundaries() {
    if (config["boundaries"].entries().empty()) config["boundaries"].fail("`boundaries` needs at least one entry.");
    const std::vector<Solid> solids = read_solids(config["solids"]);
    for (const Solid& solid : solids) {
        if (time && solid.heat_capacity == 0)
            config["solids"][solid.name].fail("a solid that warms in time needs a density and a specific-heat.");
        if (!config["boundaries"][interface_name(solid.name)])
            config.set(fmt::format("boundaries.{}={{type: wall}}", interface_name(solid.name)));
    }
    for (const auto& [name, entry] : config["boundaries"].entries()) {
        const auto solid = std::ranges::find(solids, name, [](const Solid& each) { return interface_name(each.name); });
        FaceSelector& selector =
            selectors.emplace_back(name, entry, solid == solids.end() ? -1 : static_cast<int>(solid - solids.begin()));
        if (selector.solid >= 0 && !selector.can_be_conjugate())
            entry.fail(
                entry.key() +
                " is a solid's surface, so it must be a `wall` with no temperature, heat-flux, profile or conduction.");
    }
}

void Case::complete(int dimension, bool wedge) {
    geometry = grid.geometry(dimension, wedge);
    Layout& layout = model.layout;
    layout.dimension = dimension;
    layout.axisymmetric = geometry == Geometry::axisymmetric;
    double fastest = 0;
    for (const auto& [name, entry] : config["states"].entries()) {
        states[name] = read_state(entry, model);
        fastest = std::max(fastest, mach_number(states[name], model));
    }
    const Config start = config["initial"], name = start.is_map() ? start["state"] : start;
    if (!name && states.size() != 1) name.fail("initial.state is missing; name one of `states`.");
    initial = name ? context().state(name) : states.begin()->second;
    solver.blowdown = must_start();
    if (const Vec3 stream = velocity_of(initial.data(), layout); norm(stream) > 0) solver.stream = unit(stream);

    SchemeOptions defaults;
    defaults.ducros = model.turbulence && model.turbulence->is_subgrid();
    defaults.flattening = fastest > 2 && has_steady_gas();
    defaults.low_mach = fastest > 0 && fastest < 0.15 && has_steady_gas();
    // A steady run converges several times sooner if its limiter leaves the weakest waves alone.
    defaults.limiter_threshold = has_steady_gas() ? 0.05 : 0.01;
    model.scheme = read_scheme(config["scheme"], defaults);
    layout.sensor = model.scheme.ducros || model.scheme.flux->needs_sensor;
    layout.shock_switch = model.scheme.flux->needs_switch;
    make_boundaries();
}

std::vector<std::string> Case::advice(bool has_blocks) const {
    std::vector<std::string> lines;
    if (model.scheme.fifth_order && !has_blocks) {
        lines.push_back(
            fmt::format("{}: fifth order needs structured blocks. This grid has none, so it is solved at second order.",
                        config["scheme"]["order"].place()));
    }
    const Config turbulence = config["turbulence"];
    if (!model.turbulence || !model.turbulence->is_subgrid()) return lines;
    if (turbulence["model"].text("smagorinsky") == "smagorinsky" && !turbulence["constant"]) {
        lines.push_back(fmt::format(
            "{}: smagorinsky has the thesis's filter width, which makes its constant a textbook 0.017: nearly no "
            "model. Set turbulence.model to wale or vreman, or give turbulence.constant.",
            config["flow"].place()));
    }
    return lines;
}

// Where no boundary sets a pressure, the supersonic answer is the only one that is determined.
bool Case::must_start() const {
    bool driven = false;
    for (const FaceSelector& selector : selectors) {
        const std::string& type = selector.type;
        const bool has_stream = type == "supersonic-inflow" || type == "far-field";
        const bool supersonic = has_stream && (selector.entry["profile"] ||
                                               mach_number(context().state(selector.entry["state"]), model) >= 0.99);
        if ((type == "outflow" && (selector.entry["pressure"] || selector.entry["mass-flow"])) ||
            (type == "far-field" && !supersonic))
            return false;
        driven |= supersonic || type == "total-inflow" || type == "mass-inflow";
    }
    return driven;
}

bool Case::starts_from_states() const {
    const Config start = config["initial"];
    return !start.is_map() || !(start["solution"] || start["profile"]);
}

std::vector<NamedBoundary> Case::make_boundaries() const {
    const std::map<std::string, double> angles = port_angles(config["grid"]["blocks"]);
    std::vector<NamedBoundary> boundaries;
    for (const auto& [name, entry] : config["boundaries"].entries()) {
        const FaceSelector& selector = selectors[boundaries.size()];
        NamedBoundary& boundary = boundaries.emplace_back(NamedBoundary{name, selector.type});
        for (const std::string key : {"fluctuations", "eddies"}) {
            if (entry[key] && has_steady_gas())
                entry[key].fail("inflow " + key + " need an unsteady run: add `time: {end: ...}`.");
        }
        BoundaryContext here = context();
        for (const auto& [port, angle] : angles) {
            if (selector.matches_name(port)) here.port_angle = angle;
        }
        for (const BoundaryType& type : boundary_types()) {
            if (type.name == boundary.type) boundary.condition = type.make(entry, here);
        }
    }
    return boundaries;
}

}  // namespace gusset
