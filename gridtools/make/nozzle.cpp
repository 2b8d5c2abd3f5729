// The diverging part of a nozzle, in 2-D.
#include "gridtools/make/channel.hpp"
#include "gridtools/make/degree.hpp"
#include "gridtools/make/roots.hpp"
#include "gridtools/make/shortest_nozzle.hpp"

namespace gusset {
namespace {

double slope_of(const Config& angle, double degrees) {
    if (degrees < 0 || degrees > 60) angle.fail("a nozzle's wall must turn outward by 0 to 60 degrees.");
    return std::tan(degrees * degree);
}

/// Gives the channel its walls, and returns its length [m].
double shape_walls(const Config& entry, const std::string& type, const Opening& throat, Channel& channel) {
    const Vec3 start = throat.floor;
    const double height = throat.height;
    channel.floor = [=](double /*x*/) { return start.y; };
    channel.roof = [=](double /*x*/) { return start.y + height; };
    if (type == "minimum-length") {
        const double inflow = entry["inflow-mach"].positive(1), gamma = entry["gamma"].positive(1.4);
        if (inflow < 1) entry["inflow-mach"].fail("the flow must enter at Mach 1 or more.");
        if (gamma <= 1) entry["gamma"].fail("gamma must be above 1.");
        if (entry["exit-mach"].positive() < 1.001 * inflow)
            entry["exit-mach"].fail("it must be above the inflow's Mach number.");
        slope_of(entry["exit-mach"],
                 (prandtl_meyer(entry["exit-mach"].number(), gamma) - prandtl_meyer(inflow, gamma)) / 2 / degree);
        const bool axisymmetric = entry["axisymmetric"].flag(false);
        if (axisymmetric && start.y != 0)
            entry["axisymmetric"].fail("such a nozzle's floor is the axis: start it at y = 0.");
        const std::vector<Vec3> wall = shortest_nozzle(inflow, entry["exit-mach"].number(), gamma, axisymmetric);
        channel.roof = [=](double x) {
            const double along = (x - start.x) / height;
            const auto end = std::ranges::lower_bound(wall.begin() + 1, wall.end() - 1, along, {}, &Vec3::x);
            return start.y + height * std::lerp(end[-1].y, end->y, (along - end[-1].x) / (end->x - end[-1].x));
        };
        return height * wall.back().x;
    }
    const double length = entry["length"].positive(), slope = slope_of(entry["angle"], entry["angle"].number());
    if (type == "conical") {
        channel.roof = [=](double x) { return start.y + height + slope * (x - start.x); };
        return length;
    }
    const double last = slope_of(entry["exit-angle"], entry["exit-angle"].number(entry["angle"].number()));
    channel.floor = [=](double x) {
        return start.y - (x - start.x) * std::lerp(slope, last, 0.5 * (x - start.x) / length);
    };
    return length;
}

}  // namespace

void add_nozzle(const Config& entry, const Making& making) {
    const std::string type = entry["type"].choice("nozzle", {"conical", "minimum-length", "expansion-ramp"});
    std::vector<std::string> keys{"type", "start", "height", "cells", "wall-spacing"};
    if (type == "minimum-length") keys.insert(keys.end(), {"exit-mach", "inflow-mach", "gamma", "axisymmetric"});
    if (type != "minimum-length") keys.insert(keys.end(), {"angle", "length"});
    if (type == "expansion-ramp") keys.insert(keys.end(), {"exit-angle", "cowl-length"});
    entry.allow(keys);
    const Opening throat = read_opening(entry, making);
    const std::vector<int> cells = read_counts(entry["cells"], {120, 48});
    Channel channel{{throat.floor.x}, {}, {}, cells[1], entry["wall-spacing"]};
    const double length = shape_walls(entry, type, throat, channel);
    const double cowl = type == "expansion-ramp" ? entry["cowl-length"].positive(length) : length;
    if (cowl > length) entry["cowl-length"].fail("the cowl cannot be longer than the ramp.");

    // Cells lengthen twentyfold from the corner, where the expansion begins.
    const Stretching along = make_stretching({0, 0, std::pow(20, 1.0 / cells[0])}, length, cells[0]);
    const double lip = cowl < length ? bisect(0, 1, [&](double share) { return length * along(share) > cowl; }) : 1;
    const auto extend = [&](double from, double to) {
        const int count = refined(std::max(static_cast<int>(std::lround(cells[0] * (to - from))), 2), making.refine);
        for (int k = 1; k <= count; ++k)
            channel.stations.push_back(throat.floor.x + length * along(std::lerp(from, to, double(k) / count)));
        return count;
    };
    const int covered = extend(0, lip);
    if (lip < 1) extend(lip, 1);

    Block block = channel.block("nozzle", making.refine, entry);
    name_side(block, 0, "throat");
    name_side(block, 1, "exit");
    name_side(block, 2, type == "expansion-ramp" ? "nozzle-wall" : "nozzle-axis");
    name_side(block, 3, "nozzle-wall", 0, 0, covered);
    making.blocks.push_back(std::move(block));
    if (lip == 1) return;
    // The plume swells beyond the cowl, into the stream outside.
    const Channel outside{{channel.stations.begin() + covered, channel.stations.end()},
                          channel.roof,
                          [&](double x) { return channel.roof(x) + 0.5 * (length - cowl) + throat.height; },
                          std::max(cells[1] / 2, 4),
                          entry["wall-spacing"],
                          false};
    Block& plume = making.blocks.emplace_back(outside.block("plume", making.refine, entry));
    name_side(plume, 0, "far-field");
    name_side(plume, 1, "exit");
    name_side(plume, 3, "far-field");
}

}  // namespace gusset
