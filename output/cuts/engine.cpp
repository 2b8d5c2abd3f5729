#include "output/cuts/engine.hpp"

#include "chemistry/oxygen.hpp"
#include "output/cuts/sections.hpp"

namespace gusset {
namespace {

/// What a boundary lets in [kg/s].
struct Intake {
    double fuel = 0, oxidiser = 0;

    Intake(const Snapshot& snapshot, const BoundaryLoads& boundary) {
        const OxygenCount oxygen(snapshot.gas, {});
        for (int species = 0; species < snapshot.layout.fractions() && !boundary.is_wall(); ++species) {
            // The species that burning makes have neither too much oxygen nor too little.
            const Oxygen& own = oxygen.of_species(species);
            const double inflow = std::max(-boundary.flow[species], 0.0), margin = 1e-6 * own.supply;
            fuel += own.lack() > margin ? inflow : 0;
            oxidiser += own.lack() < -margin ? inflow : 0;
        }
    }
    bool is_injector() const { return fuel > 100 * oxidiser; }
};

bool is_injector(const Snapshot& snapshot, const BoundaryLoads& boundary) {
    return boundary.type.ends_with("-inflow") && Intake(snapshot, boundary).is_injector();
}

/// What the reference's pressure alone would put on a face, along the wind [N].
double ambient_drag(const FaceLoad& face, const Snapshot& snapshot, const Reference& reference) {
    return reference.stream.state.pressure * face.area *
           dot(unit(face.polygon.area_vector()), reference.wind(snapshot.geometry));
}

/// The force on a face along the wind [N], less that.
double drag_on(const FaceLoad& face, const Snapshot& snapshot, const Reference& reference) {
    Vec3 force;
    for (int axis = 0; axis < snapshot.layout.dimension; ++axis)
        force[axis] = face.flow[snapshot.layout.momentum() + axis];
    return dot(force, reference.wind(snapshot.geometry)) - ambient_drag(face, snapshot, reference);
}

}  // namespace

std::vector<Component> read_components(const Config& performance) {
    std::vector<Component> components;
    for (const auto& [name, entry] : performance["components"].entries()) {
        if (entry.is_map()) entry.allow({"end", "where"});
        const Config end = entry.is_map() ? entry["end"] : entry;
        if (!components.empty() && end.number() <= components.back().end)
            end.fail("list the components from the front to the back, each with the x at which it ends.");
        components.push_back({name, end.number(), entry.is_map() ? entry["where"].box() : Box::everywhere()});
    }
    return components;
}

Figures thrust_figures(const Snapshot& snapshot, const Reference& reference) {
    std::array<double, 2> drags{};  // on the engine, and on the other boundaries
    double injected = 0, premixed = 0;
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        const bool injects = is_injector(snapshot, boundary);
        const bool captures = reference.capture_boundary.empty() ? boundary.type.ends_with("-inflow")
                                                                 : boundary.name == reference.capture_boundary;
        (injects ? injected : premixed) += injects || captures ? Intake(snapshot, boundary).fuel : 0;
        double& drag = drags[injects || reference.counts(boundary) ? 0 : 1];
        if (snapshot.ranks.is_root()) drag += dot(boundary.force, reference.wind(snapshot.geometry));
        for (const FaceLoad& face : boundary.faces) drag -= ambient_drag(face, snapshot, reference);
    }
    snapshot.ranks.sum(drags);
    Figures figures{{"net_thrust", -drags[0]}, {"net_thrust_from_stream", drags[1]}};
    constexpr double standard_gravity = 9.80665, trace = 1e-12;  // [m/s2], [kg/s]
    if (const double fuel = injected + premixed; fuel > trace)
        figures.insert(figures.end(),
                       {{"fuel_flow", fuel}, {"specific_impulse", -drags[0] / (standard_gravity * fuel)}});
    return figures;
}

std::vector<std::pair<std::string, Figures>> component_figures(const Snapshot& snapshot, const Reference& reference,
                                                               const std::vector<Component>& components) {
    enum Sum { pressure, friction, injection, heat, sum_count };
    std::vector<double> sums(sum_count * components.size());
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        const bool injects = is_injector(snapshot, boundary);
        if (components.empty() || !(injects || reference.counts(boundary))) continue;
        for (const FaceLoad& face : boundary.faces) {
            const auto owner = std::ranges::lower_bound(components.begin(), components.end() - 1,
                                                        face.polygon.centre().x, {}, &Component::end);
            double* own = &sums[sum_count * (owner - components.begin())];
            const double shear = injects ? 0 : face.area * dot(face.shear, reference.wind(snapshot.geometry));
            own[injects ? injection : pressure] -= drag_on(face, snapshot, reference) - shear;
            own[friction] -= shear;
            own[heat] += injects ? 0 : face.area * face.heat_flux;
        }
    }
    snapshot.ranks.sum(sums);
    std::vector<std::pair<std::string, Figures>> all;
    double before = stagnation(snapshot.gas, reference.stream).pressure;
    for (const auto& [name, end, where] : components) {
        const double* own = &sums[sum_count * all.size()];
        const Figures plane = measure(snapshot, {{1, 0, 0}, {end}, where}, reference)[0];
        const auto at_end = [&](const char* key) {
            return std::ranges::find(plane, key, &Figures::value_type::first)->second;
        };
        Figures figures{{"thrust", own[pressure] + own[friction] + own[injection]},
                        {"pressure_thrust", own[pressure]},
                        {"friction_thrust", own[friction]},
                        {"injection_thrust", own[injection]},
                        {"heat_load", own[heat]},
                        {"total_pressure_ratio", at_end("total_pressure") / before},
                        {"exit_mach", at_end("mach")}};
        before = at_end("total_pressure");
        std::erase_if(figures, [](const auto& figure) { return !std::isfinite(figure.second); });
        all.emplace_back(name, figures);
    }
    return all;
}

}  // namespace gusset
