#include "gridtools/make/duct_ports.hpp"

#include <algorithm>
#include <numbers>

namespace gusset {

using std::numbers::pi;

Port Port::read(const Config& entry, bool solid, bool in_strut) {
    if (!entry) return {};
    std::vector<std::string> keys = {"name", "diameter", "cells", "count"};
    if (!in_strut) keys.insert(keys.end(), {"wall", "rows", "angle"});
    entry.allow(keys);
    Port port{entry["name"].text("port"), entry["diameter"].positive(), entry["cells"].integer(2, 1000, 8)};
    if (entry["count"] && !solid) entry["count"].fail("a 2-D port is one slot; give the duct a `width` for holes.");
    if (entry["count"]) port.count = entry["count"].integer(1, 1000);
    if (in_strut) return port;
    if (entry["rows"]) port.rows = entry["rows"].integer(1, 1000);
    if (entry["angle"]) port.angle = entry["angle"].number();
    if (!(port.angle >= 10 && port.angle <= 170))
        entry["angle"].fail("a port's angle to the wall must be from 10 to 170 degrees; 90 is upright.");
    const std::string wall = entry["wall"].choice("wall", {"floor", "roof", "both"}, "floor");
    port.in_floor = wall != "roof";
    port.in_roof = wall != "floor";
    return port;
}

double Port::half_side(bool solid) const {
    return diameter * (solid ? std::sqrt(pi) / 4 : 0.5);
}

double Port::elongation() const {
    return 1 / std::sin(angle * pi / 180);
}

Vec3 Port::rounded(Vec3 offset, int sides) const {
    const double length = elongation();
    const Vec3 square{offset.x / length, 0, offset.z};
    const double ring = std::max(std::abs(square.x), std::abs(square.z)), level = ring / half_side(true);
    if (level == 0 || level >= fade) return offset;
    const double radius = ring * std::sqrt(8 / (sides * std::sin(2 * pi / sides)));
    const int major = std::abs(square.x) >= std::abs(square.z) ? 0 : 2;
    Vec3 round;
    round[major] = std::copysign(radius * std::cos(pi / 4 * square[2 - major] / ring), square[major]);
    round[2 - major] = radius * std::sin(pi / 4 * square[2 - major] / ring);
    round.x *= length;
    return offset + (level < 1 ? level : (fade - level) / (fade - 1)) * (round - offset);
}

double nearest_centre(double place, double start, double end, int count) {
    const double pitch = (end - start) / count;
    return start + pitch * (std::clamp(std::floor((place - start) / pitch), 0.0, count - 1.0) + 0.5);
}

std::map<std::string, double> port_angles(const Config& blocks) {
    std::map<std::string, double> angles;
    for (const Config& block : blocks.items()) {
        for (const Config& part : block["duct"]["parts"].items()) {
            const Port port = Port::read(part["port"], bool(block["duct"]["width"]));
            if (port.cells && angles.emplace(port.name, port.angle).first->second != port.angle)
                part["port"].fail(fmt::format(
                    "another port named \"{}\" has another angle; give this one its own `name`.", port.name));
        }
    }
    return angles;
}

}  // namespace gusset
