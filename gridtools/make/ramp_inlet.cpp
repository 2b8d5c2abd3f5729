// A planar inlet: ramps whose shocks meet at the lip of a level cowl, which turns the flow back in one more.
#include "gridtools/make/channel.hpp"
#include "gridtools/make/degree.hpp"
#include "gridtools/make/roots.hpp"

namespace gusset {
namespace {

/// The weak oblique shock in a perfect gas (NACA Report 1135, equations 128 to 139).
struct Shock {
    Shock(double ahead, double turn, double gamma, const Config& source) {
        const auto deflection = [&](double trial) {
            const double excess = std::pow(ahead * std::sin(trial), 2) - 1;
            return std::atan(2 * excess / std::tan(trial) / (ahead * ahead * (gamma + std::cos(2 * trial)) + 2));
        };
        const double weakest = std::asin(1 / ahead);
        const double steepest =
            bisect(weakest, 90 * degree, [&](double trial) { return deflection(trial + 1e-6) < deflection(trial); });
        angle = bisect(weakest, steepest, [&](double trial) { return deflection(trial) > turn; });
        const double normal = std::pow(ahead * std::sin(angle), 2);
        pressure_ratio = 1 + 2 * gamma / (gamma + 1) * (normal - 1);
        mach = std::sqrt((2 + (gamma - 1) * normal) / (2 * gamma * normal - gamma + 1)) / std::sin(angle - turn);
        if (turn >= deflection(steepest) || mach <= 1) {
            source.fail(
                fmt::format("Mach {:.3g} cannot turn through {:.3g} degrees and stay supersonic. Use gentler ramps.",
                            ahead, turn / degree));
        }
    }

    double angle, pressure_ratio, mach;  ///< To the stream ahead [rad]; and what is behind it.
};

/// With the nose at the origin.
struct Design {
    explicit Design(const Config& entry) : mach(entry["mach"].positive()) {
        const double gamma = entry["gamma"].positive(1.4);
        if (mach <= 1) entry["mach"].fail("the design Mach number must be above 1.");
        if (gamma <= 1) entry["gamma"].fail("gamma must be above 1.");
        if (entry["angles"].items().empty()) entry.fail("`ramps` needs `angles`: each ramp's turn, in degrees.");
        lip.y = entry["height"].positive();
        double slope = 0;
        for (const Config& item : entry["angles"].items()) {
            const double ray = slope + cross_shock(item.positive() * degree, gamma, item);
            if (corners.empty()) lip.x = lip.y / std::tan(ray);
            corners.push_back(corners.empty() ? Vec3{} : meeting(slope, ray));
            slope += item.positive() * degree;
        }
        corners.push_back(meeting(slope, slope - cross_shock(slope, gamma, entry["angles"])));
    }

    /// Returns its angle.
    double cross_shock(double turn, double gamma, const Config& source) {
        const Shock shock(mach, turn, gamma, source);
        mach = shock.mach;
        pressure_ratio *= shock.pressure_ratio;
        return shock.angle;
    }
    /// Where the last ramp meets a line through the lip.
    Vec3 meeting(double slope, double ray) const {
        const Vec3 along{std::cos(slope), std::sin(slope), 0}, line{std::cos(ray), std::sin(ray), 0};
        return corners.back() + cross(lip - corners.back(), line).z / cross(along, line).z * along;
    }

    double mach, pressure_ratio = 1;  ///< Behind the shocks so far.
    Vec3 lip;
    std::vector<Vec3> corners;  ///< Of the body: the nose, the ramps' feet, and the shoulder.
};

}  // namespace

void add_ramp_inlet(const Config& entry, const Making& making) {
    entry.allow({"mach", "gamma", "angles", "height", "cells", "wall-spacing"});
    Design design(entry);
    const Vec3 shoulder = design.corners.back(), lip = design.lip - shoulder;
    for (Vec3& corner : design.corners) corner -= shoulder;
    if (!(lip.x < 0 && lip.y > 0))
        entry["angles"].fail("the cowl's shock would not run downstream to the body. Use gentler ramps.");
    making.notes.push_back(
        fmt::format("inlet: {:.4g} m to the throat, which is {:.4g} m high; contraction {:.4g}. Without friction the "
                    "flow leaves at Mach "
                    "{:.4g}, pressure ratio {:.4g}.",
                    shoulder.x, lip.y, design.lip.y / lip.y, design.mach, design.pressure_ratio));

    const std::vector<int> cells = read_counts(entry["cells"], {160, 48});
    const auto body = [&](double x) {
        const auto end =
            std::ranges::lower_bound(design.corners.begin() + 1, design.corners.end() - 1, x, {}, &Vec3::x);
        return std::lerp(end[-1].y, end->y, (x - end[-1].x) / (end->x - end[-1].x));
    };
    Channel inner{{-shoulder.x}, body, [&](double /*x*/) { return lip.y; }, cells[1], entry["wall-spacing"]};
    // Cells shorten as the passage narrows, to a quarter at the lip.
    const double size = 1.5 * shoulder.x / cells[0];
    for (size_t ramp = 1; ramp < design.corners.size(); ++ramp) {
        const double share = (inner.roof(0) - body(inner.stations.back())) / design.lip.y;
        inner.extend(std::min(design.corners[ramp].x, lip.x), size * std::max(share, 0.25), making.refine);
    }
    const Channel outer{inner.stations,
                        inner.roof,
                        [&](double /*x*/) { return lip.y + design.lip.y; },
                        std::max(cells[1] / 2, 4),
                        entry["wall-spacing"],
                        false};
    const int open = static_cast<int>(inner.stations.size()) - 1;
    inner.extend(0, 0.25 * size, making.refine);

    Block block = inner.block("ramps", making.refine, entry), above = outer.block("above-ramps", making.refine, entry);
    name_side(block, 0, "capture");
    name_side(block, 1, "exit");
    name_side(block, 2, "ramps");
    name_side(block, 3, "cowl", 0, open, block.cells()[0]);
    name_side(above, 0, "far-field");
    name_side(above, 1, "spillage");
    name_side(above, 3, "far-field");
    making.blocks.insert(making.blocks.end(), {block, above});
}

}  // namespace gusset
