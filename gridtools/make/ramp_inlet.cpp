// A planar inlet: ramps whose shocks meet at the lip of a level cowl, which turns the flow back in one more.
#include "gridtools/make/channel.hpp"
#include "gridtools/make/degree.hpp"
#include "gridtools/make/roots.hpp"

namespace gusset {
namespace {

/// The stream that the ramps are designed for, in units that make the gas constant 1.
struct Stream {
    explicit Stream(const Config& entry)
        : gamma(entry["gamma"].positive(1.4)),
          vibrates(bool(entry["temperature"])),
          temperature(vibrates ? entry["temperature"].positive() : 1) {
        if (entry["mach"].positive() <= 1) entry["mach"].fail("the design Mach number must be above 1.");
        if (gamma <= 1) entry["gamma"].fail("gamma must be above 1.");
        speed = entry["mach"].positive() * sound_speed();
    }

    /// With vibration it is the thermally perfect air of NACA Report 1135: a harmonic oscillator of 5,500 R.
    double enthalpy(double at) const {
        constexpr double theta = 3055.6;  // [K]
        return gamma / (gamma - 1) * at + (vibrates ? theta / std::expm1(theta / at) : 0);
    }
    double sound_speed() const {
        const double heat = (enthalpy(1.001 * temperature) - enthalpy(0.999 * temperature)) / (0.002 * temperature);
        return std::sqrt(heat / (heat - 1) * temperature);
    }
    double mach() const { return speed / sound_speed(); }

    /// Takes it through the weak oblique shock that turns it so far, and returns the shock's angle to it [rad].
    double cross_shock(double turn, const Config& source) {
        const auto compression = [&](double angle, double volume) {
            return 1 + std::pow(speed * std::sin(angle), 2) / temperature * (1 - volume);
        };
        // The specific volume behind over that ahead, at which energy is conserved as well as mass and momentum.
        const auto volume_ratio = [&](double angle) {
            return bisect(0.0, 1.0, [&](double trial) {
                return enthalpy(temperature * trial * compression(angle, trial)) - enthalpy(temperature) >
                       0.5 * std::pow(speed * std::sin(angle), 2) * (1 - trial * trial);
            });
        };
        const auto deflection = [&](double angle) { return angle - std::atan(volume_ratio(angle) * std::tan(angle)); };
        const double ahead = mach(), weakest = std::asin(1 / ahead);
        const double steepest =
            bisect(weakest, 90 * degree, [&](double trial) { return deflection(trial + 1e-6) < deflection(trial); });
        const double angle = bisect(weakest, steepest, [&](double trial) { return deflection(trial) > turn; });
        const bool detaches = turn >= deflection(steepest);
        const double volume = volume_ratio(angle), rise = compression(angle, volume);
        pressure_ratio *= rise;
        temperature *= volume * rise;
        speed *= std::cos(angle) / std::cos(angle - turn);
        if (detaches || mach() <= 1) {
            source.fail(
                fmt::format("Mach {:.3g} cannot turn through {:.3g} degrees and stay supersonic. Use gentler ramps.",
                            ahead, turn / degree));
        }
        return angle;
    }

    double gamma;
    bool vibrates;
    double temperature, speed = 0, pressure_ratio = 1;
};

/// With the nose at the origin.
struct Design {
    explicit Design(const Config& entry) : stream(entry) {
        if (entry["angles"].items().empty()) entry.fail("`ramps` needs `angles`: each ramp's turn, in degrees.");
        lip.y = entry["height"].positive();
        double slope = 0;
        for (const Config& item : entry["angles"].items()) {
            const double ray = slope + stream.cross_shock(item.positive() * degree, item);
            if (corners.empty()) lip.x = lip.y / std::tan(ray);
            corners.push_back(corners.empty() ? Vec3{} : meeting(slope, ray));
            slope += item.positive() * degree;
        }
        corners.push_back(meeting(slope, slope - stream.cross_shock(slope, entry["angles"])));
    }

    /// Where the last ramp meets a line through the lip.
    Vec3 meeting(double slope, double ray) const {
        const Vec3 along{std::cos(slope), std::sin(slope), 0}, line{std::cos(ray), std::sin(ray), 0};
        return corners.back() + cross(lip - corners.back(), line).z / cross(along, line).z * along;
    }

    Stream stream;  ///< Behind the shocks so far.
    Vec3 lip;
    std::vector<Vec3> corners;  ///< Of the body: the nose, the ramps' feet, and the shoulder.
};

}  // namespace

void add_ramp_inlet(const Config& entry, const Making& making) {
    entry.allow({"mach", "gamma", "temperature", "angles", "height", "cells", "wall-spacing"});
    Design design(entry);
    const Vec3 shoulder = design.corners.back(), lip = design.lip - shoulder;
    for (Vec3& corner : design.corners) corner -= shoulder;
    if (!(lip.x < 0 && lip.y > 0))
        entry["angles"].fail("the cowl's shock would not run downstream to the body. Use gentler ramps.");
    making.notes.push_back(
        fmt::format("inlet: {:.4g} m to the throat, which is {:.4g} m high; contraction {:.4g}. Without friction the "
                    "flow leaves at Mach "
                    "{:.4g}, pressure ratio {:.4g}.",
                    shoulder.x, lip.y, design.lip.y / lip.y, design.stream.mach(), design.stream.pressure_ratio));

    const std::vector<int> cells = read_counts(entry["cells"], {160, 48});
    const auto body = [&](double x) {
        const auto end =
            std::ranges::lower_bound(design.corners.begin() + 1, design.corners.end() - 1, x, {}, &Vec3::x);
        return std::lerp(end[-1].y, end->y, (x - end[-1].x) / (end->x - end[-1].x));
    };
    Channel inner{{-shoulder.x}, body, [&](double /*x*/) { return lip.y; }, cells[1], entry["wall-spacing"]};
    // Cells shorten as the passage narrows, and most at the lip and the shoulder. There captured shocks would merge or
    // reflect, and lose total pressure that the true ones do not.
    const double size = 1.5 * shoulder.x / cells[0], shortest = 0.04 * size;
    for (size_t ramp = 1; ramp < design.corners.size(); ++ramp) {
        const double share = (inner.roof(0) - body(inner.stations.back())) / design.lip.y;
        const bool is_last = ramp + 1 == design.corners.size();
        inner.extend(std::min(design.corners[ramp].x, lip.x), size * std::max(share, 0.25), making.refine,
                     {0, is_last ? shortest : 0});
    }
    const Channel outer{inner.stations,
                        inner.roof,
                        [&](double /*x*/) { return lip.y + design.lip.y; },
                        std::max(cells[1] / 2, 4),
                        entry["wall-spacing"],
                        false};
    const int open = static_cast<int>(inner.stations.size()) - 1;
    inner.extend(0, 0.25 * size, making.refine, {shortest, shortest});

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
