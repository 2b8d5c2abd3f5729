#include "output/results/figures.hpp"

#include "core/text.hpp"
#include "output/flow/balance.hpp"
#include "output/flow/flame.hpp"

namespace gusset {
namespace {

std::string kind_of(const FigurePath& path) {
    if (path[0] == "boundaries") return path[2];
    const std::string& name = path.back();
    if (name.ends_with("drag") || name.starts_with("net_thrust") || name == "lift" || name == "side_force")
        return "drag";
    return name.starts_with("moment_") ? "moment_" : name.starts_with("mass_flow") ? "mass_flow" : name;
}

}  // namespace

FigureValues summary_figures(const Snapshot& snapshot, const CutFigures& cuts) {
    FigureValues all;
    const auto add = [&](const FigurePath& above, const Figures& figures) {
        for (const auto& [name, value] : figures) {
            if (std::isfinite(value)) all.emplace_back(above, value).first.push_back(name);
        }
    };
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        add({"boundaries", boundary.name},
            {{"area", boundary.area}, {"mass_flow", mass_flow(boundary.flow, snapshot.layout)}});
        for (const auto& [name, vector] : {std::pair{"force", boundary.force}, {"moment", boundary.moment}})
            add({"boundaries", boundary.name, name}, {{"x", vector.x}, {"y", vector.y}, {"z", vector.z}});
        add({"boundaries", boundary.name},
            {{"heat_flow", boundary.heat_flow}, {"energy_flow", boundary.flow[snapshot.layout.energy()]}});
        for (int n = 0; n < snapshot.layout.fractions(); ++n)
            add({"boundaries", boundary.name, "species_flow"}, {{snapshot.gas.species()[n].name, boundary.flow[n]}});
        add({"boundaries", boundary.name}, boundary.figures);
    }
    for (const auto& [name, figures] : cuts.planes) add({"planes", name}, figures);
    for (const auto& [name, figures] : cuts.components) add({"components", name}, figures);
    add({"performance"}, cuts.performance);
    if (snapshot.heat_release) add({"heat_release"}, {{"total", heat_release_along_x(snapshot).total}});
    if (!snapshot.solids || !snapshot.ranks.is_root()) return all;
    const SolidState solids = snapshot.solids();
    for (size_t solid = 0; solid < solids.figures.size(); ++solid)
        add({"solids", solids.mesh.solids[solid].name}, solids.figures[solid]);
    return all;
}

double scale_of(const FigurePath& path, const FigureValues& all) {
    const std::string kind = kind_of(path);
    double largest = 0;
    for (const auto& [other, value] : all) {
        if (kind_of(other) == kind) largest = std::max(largest, std::abs(value));
    }
    return largest;
}

bool is_headline(const FigurePath& path, const FigureValues& all, const Config& whole_case) {
    const auto figure = std::ranges::find(all, path, &FigureValues::value_type::first);
    return figure != all.end() && std::abs(figure->second) > 1e-6 * scale_of(path, all) &&
           is_headline_kind(path, whole_case);
}

bool is_headline_kind(const FigurePath& path, const Config& whole_case) {
    const std::string& name = path.back();
    if (path[0] == "heat_release") return true;
    if (whole_case["output"]["performance"])
        return path[0] == "performance" && !name.ends_with("distortion") && !name.starts_with("moment_") &&
               name != "started" && name != "net_thrust_from_stream";
    if (path[0] == "planes")
        return name == "pressure" || name == "mach" || name == "total_pressure" || name.ends_with("_efficiency");
    if (path[0] != "boundaries") return false;
    const BoundaryLoads boundary{path[1], lower_case(whole_case["boundaries"][path[1]]["type"].text())};
    return boundary.is_wall() && (path[2] == "force" || path[2] == "heat_flow");
}

std::string name_of(const FigurePath& path) {
    return join(path, ".");
}

}  // namespace gusset
