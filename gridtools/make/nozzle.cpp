// The diverging part of a nozzle, in 2-D.
#include "gridtools/make/channel.hpp"
#include "gridtools/make/degree.hpp"
#include "gridtools/make/roots.hpp"

namespace gusset {
namespace {

double prandtl_meyer(double mach, double gamma) {
    const double ratio = std::sqrt((gamma + 1) / (gamma - 1)), root = std::sqrt(mach * mach - 1);
    return ratio * std::atan(root / ratio) - std::atan(root);
}

/// The wall of the shortest planar nozzle that ends in a uniform stream, by the method of characteristics (Anderson,
/// Modern Compressible Flow, 11.7). It starts at (0, 1), above a flat floor.
std::vector<Vec3> shortest_wall(double inflow_mach, double exit_mach, double gamma) {
    constexpr int waves = 300;
    const double first = prandtl_meyer(inflow_mach, gamma), turn = (prandtl_meyer(exit_mach, gamma) - first) / 2;
    // Where wave i of the corner's fan crosses the reflection of wave j, the flow has turned by step * (i - j), and
    // expanded by step * (i + j).
    const double step = turn / waves;
    std::vector<double> mach_angles;
    for (int k = 0; k <= 2 * waves; ++k) {
        const auto is_beyond = [&](double mach) { return prandtl_meyer(mach, gamma) > first + k * step; };
        mach_angles.push_back(std::asin(1 / bisect(1, 2 * exit_mach, is_beyond)));
    }
    const auto down = [&](int i, int j) { return step * (i - j) - mach_angles[i + j]; };
    const auto up = [&](int i, int j) { return step * (i - j) + mach_angles[i + j]; };
    const auto meeting = [](const Vec3& a, double angle_a, const Vec3& b, double angle_b) {
        const Vec3 from_a{std::cos(angle_a), std::sin(angle_a), 0}, from_b{std::cos(angle_b), std::sin(angle_b), 0};
        return a + cross(b - a, from_b).z / cross(from_a, from_b).z * from_a;
    };
    std::vector<Vec3> wall{{0, 1, 0}}, fan(waves + 1, wall[0]);  // the last point of each wave
    for (int j = 0; j <= waves; ++j) {
        for (int i = j; i <= waves; ++i) {
            const double falling = 0.5 * (down(i, j) + down(i, std::max(j - 1, 0)));
            fan[i] = i == j ? meeting(fan[i], falling, {}, 0)
                            : meeting(fan[i], falling, fan[i - 1], 0.5 * (up(i, j) + up(i - 1, j)));
        }
        const double slope = step * std::min(waves - j + 0.5, double{waves});
        wall.push_back(meeting(wall.back(), slope, fan[waves], up(waves, j)));
    }
    return wall;
}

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
        if (entry["exit-mach"].positive() <= inflow)
            entry["exit-mach"].fail("it must be above the inflow's Mach number.");
        slope_of(entry["exit-mach"],
                 (prandtl_meyer(entry["exit-mach"].number(), gamma) - prandtl_meyer(inflow, gamma)) / 2 / degree);
        const std::vector<Vec3> wall = shortest_wall(inflow, entry["exit-mach"].number(), gamma);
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
    if (type == "minimum-length") keys.insert(keys.end(), {"exit-mach", "inflow-mach", "gamma"});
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
