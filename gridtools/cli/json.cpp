#include "gridtools/cli/describe.hpp"
#include "gridtools/info.hpp"
#include "mesh/formats/grid_file.hpp"

#include <nlohmann/json.hpp>

namespace gusset {
namespace {

using Json = nlohmann::ordered_json;

Json to_json(const Vec3& point) {
    return {point.x, point.y, point.z};
}

Json to_json(const Box& box) {
    return {{"low", to_json(box.low)}, {"high", to_json(box.high)}};
}

Json to_json(const CellCounts& counts) {
    Json json = Json::object();
    for (const auto& [name, count] : counts) json[name] = count;
    return json;
}

Json to_json(const Quality& quality) {
    const auto measure = [](const Quality::Measure& measure) {
        return Json{{"worst", measure.worst}, {"mean", measure.mean}, {"place", to_json(measure.place)}};
    };
    return {{"skewness", measure(quality.skewness)},
            {"volume_ratio", measure(quality.volume_ratio)},
            {"non_orthogonality", measure(quality.non_orthogonality)},
            {"smallest_volume", quality.smallest_volume}};
}

Json zones_of(const Grid& grid) {
    Json zones = Json::array();
    for (const Block& block : grid.blocks) {
        zones.push_back({{"name", block.name},
                         {"cells", to_json(CellCounts{{"structured", block.cell_count()}})},
                         {"nodes", block.nodes},
                         {"left_handed", block.left_handed()}});
    }
    for (const Zone& zone : grid.zones) {
        zones.push_back({{"name", zone.name}, {"cells", to_json(cell_counts(zone))}, {"nodes", zone.points.size()}});
    }
    return zones;
}

Json patches_of(const PatchReport& report) {
    Json patches = Json::array();
    for (const PatchReport::Patch& patch : report.patches) {
        CellCounts counts;
        for (size_t type = 0; type < patch.cells.size(); ++type) {
            if (patch.cells[type]) counts.emplace_back(shape_of(static_cast<CellType>(type)).name, patch.cells[type]);
        }
        patches.push_back({{"zone", patch.zone},
                           {"sides", patch.sides},
                           {"method", patch.method},
                           {"layers", patch.layers},
                           {"cells_removed", patch.cells_removed},
                           {"cells", to_json(counts)},
                           {"quality", to_json(patch.quality)}});
        if (patch.replaced_skewness > 0) patches.back()["replaced_skewness"] = patch.replaced_skewness;
    }
    return patches;
}

}  // namespace

std::string info_json(const Grid& grid, const Connectivity& connectivity, const PatchReport* report) {
    Json json{{"dimension", grid.dimension},
              {"cells", to_json(cell_counts(grid))},
              {"extent", to_json(bounds(grid))},
              {"volume", volume_of(grid)},
              {"zones", zones_of(grid)},
              {"boundaries", Json::object()},
              {"interfaces", Json::array()},
              {"mismatched_interfaces", connectivity.mismatched_interfaces},
              {"quality", to_json(measure_quality(grid, connectivity))}};
    for (const BoundarySummary& boundary : summarise_boundaries(connectivity)) {
        json["boundaries"][boundary.name] = {
            {"faces", boundary.faces}, {"area", boundary.area}, {"extent", to_json(boundary.box)}};
    }
    for (const InterfaceSummary& joint : summarise_interfaces(grid, connectivity)) {
        json["interfaces"].push_back({{"sides", joint.sides}, {"faces", joint.faces}, {"matched", joint.matched}});
    }
    if (report) json["patches"] = patches_of(*report);
    if (report) json["ledges"] = report->ledges;
    // Names in a legacy code page are not UTF-8.
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace gusset
