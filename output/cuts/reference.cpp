#include "output/cuts/reference.hpp"

#include "core/text.hpp"
#include "output/flow/balance.hpp"
#include "physics/flow_model.hpp"

#include <numeric>

namespace gusset {
namespace {

std::vector<std::string> names_in(const Config& map) {
    std::vector<std::string> names;
    for (const auto& entry : map.entries()) names.push_back(entry.first);
    return names;
}

Stream read_stream(const Config& whole_case, const Config& name) {
    const Config initial = whole_case["initial"], states = whole_case["states"];
    const Config start = initial.is_map() ? initial["state"] : initial;
    const std::vector<std::string> choices = names_in(states);
    const std::string chosen =
        name || !start ? name.choice("state", choices) : name.choice("state", choices, start.text());
    FlowModel model{make_gas(whole_case["gas"])};
    model.layout.species = static_cast<int>(model.gas->species().size());
    model.layout.modes = static_cast<int>(model.gas->modes().size());
    return stream_of(read_state(states[chosen], model).data(), model.layout);
}

bool fits_any(const std::vector<std::string>& globs, const std::string& name) {
    return std::any_of(globs.begin(), globs.end(), [&](const std::string& glob) { return matches_glob(glob, name); });
}

}  // namespace

Vec3 Reference::wind(Geometry geometry) const {
    const Vec3& velocity = stream.velocity;
    const bool has_wind = up ? norm(velocity) > 0 : velocity.x * velocity.x + velocity.y * velocity.y > 0;
    return geometry == Geometry::axisymmetric || !has_wind ? Vec3{1, 0, 0} : unit(velocity);
}

bool Reference::counts(const BoundaryLoads& boundary) const {
    return boundary.is_wall() && fits_any(walls, boundary.name);
}

double Reference::full_capture(const Snapshot& snapshot) const {
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        if (boundary.name != capture_boundary) continue;
        return -std::accumulate(boundary.flow.begin(), boundary.flow.begin() + snapshot.layout.species, 0.0);
    }
    return capture_area * properties(snapshot.gas, stream.state).density * norm(stream.velocity);
}

Reference read_reference(const Config& whole_case) {
    const Config entry = whole_case["output"]["performance"], boundaries = whole_case["boundaries"];
    entry.allow(
        {"reference", "plane", "capture", "capture-area", "walls", "moment-centre", "up", "throat", "components"});
    Reference reference{read_stream(whole_case, entry["reference"])};
    if (entry["capture"] && entry["capture-area"]) entry["capture"].fail("give capture or capture-area, not both.");
    if (entry["capture"]) reference.capture_boundary = entry["capture"].choice("boundary", names_in(boundaries));
    if (entry["capture-area"]) reference.capture_area = entry["capture-area"].positive();
    std::vector<std::string> walls;
    for (const auto& [name, boundary] : boundaries.entries()) {
        if (BoundaryLoads{name, lower_case(boundary["type"].text())}.is_wall()) walls.push_back(name);
    }
    for (const Config& item : entry["walls"].items()) {
        const auto fits = [&](const std::string& wall) { return matches_glob(item.text(), wall); };
        if (std::none_of(walls.begin(), walls.end(), fits)) item.fail(unknown_name("wall", item.text(), walls));
        reference.walls.push_back(item.text());
    }
    if (reference.walls.empty()) reference.walls = {"*"};
    reference.moment_centre = entry["moment-centre"].vector({});
    if (!entry["up"]) return reference;
    reference.up = unit(entry["up"].vector());
    const Vec3& velocity = reference.stream.velocity;
    if (norm(cross(*reference.up, norm(velocity) > 0 ? unit(velocity) : Vec3{1, 0, 0})) < 1e-6)
        entry["up"].fail("`up` must point across the reference stream, as [0, 0, 1] does for a stream along x.");
    return reference;
}

Figures wall_figures(const Snapshot& snapshot, const Reference& reference) {
    Vec3 force, moment, friction, ambient_force, ambient_moment;
    double heat = 0;
    for (const BoundaryLoads& wall : snapshot.boundaries) {
        if (!reference.counts(wall)) continue;
        force += wall.force;
        moment += wall.moment;
        heat += wall.heat_flow;
        for (const FaceLoad& face : wall.faces) {
            const Vec3 push = reference.stream.state.pressure * face.area * unit(face.polygon.area_vector());
            friction += face.area * face.shear;
            ambient_force += push;
            ambient_moment += cross(face.polygon.centre(), push);
        }
    }
    for (Vec3* local : {&friction, &ambient_force, &ambient_moment}) {
        for (int axis = 0; axis < 3; ++axis) (*local)[axis] = snapshot.ranks.sum((*local)[axis]);
    }
    force -= ambient_force;
    moment -= ambient_moment + cross(reference.moment_centre, force);

    const bool round = snapshot.geometry == Geometry::axisymmetric, solid = snapshot.geometry == Geometry::three_d;
    const Vec3 &velocity = reference.stream.velocity, wind = reference.wind(snapshot.geometry);
    const Vec3 up = unit(reference.up ? *reference.up - dot(*reference.up, wind) * wind
                                      : Vec3{-wind.y, wind.x, 0} * (wind.x < 0 ? -1 : 1));
    Figures figures{{"drag", dot(force, wind)},
                    {"pressure_drag", dot(force - friction, wind)},
                    {"friction_drag", dot(friction, wind)},
                    {"heat_load", heat}};
    if (!round) figures.insert(figures.end(), {{"lift", dot(force, up)}, {"moment_z", moment.z}});
    if (std::ranges::count(snapshot.boundaries, "bleed", &BoundaryLoads::type) > 0) {
        double bled = 0;
        for (const BoundaryLoads& wall : snapshot.boundaries)
            bled += wall.type == "bleed" ? mass_flow(wall.flow, snapshot.layout) : 0;
        figures.insert(figures.end(), {{"bleed_mass_flow", bled}, {"bleed_drag", bled * norm(velocity)}});
        if (const double capture = reference.full_capture(snapshot); capture > 0)
            figures.emplace_back("bleed_fraction", bled / capture);
    }
    if (solid) {
        figures.insert(figures.end(),
                       {{"side_force", dot(force, cross(wind, up))}, {"moment_x", moment.x}, {"moment_y", moment.y}});
    }
    return figures;
}

}  // namespace gusset
