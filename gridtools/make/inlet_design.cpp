#include "gridtools/make/inlet_design.hpp"

#include "gridtools/make/degree.hpp"
#include "gridtools/make/roots.hpp"

namespace gusset {
namespace {

/// The exit Mach number that gives the pressure ratio or the contraction that `target` asks for.
double exit_mach_for(const Config& target, bool by_area, double gamma, double mach, double truncation) {
    const auto reached = [&](double exit_mach) {
        BusemannFlow flow = solve_busemann(gamma, mach, exit_mach, true);
        if (!by_area) return flow.pressure_ratio;
        return flow.truncate(truncation) ? flow.contraction() : 1.0;
    };
    const double wanted = target.number(), most = reached(1.01);
    if (wanted <= 1.01 || wanted > most) {
        target.fail(
            fmt::format("no Busemann flow has this: from Mach {} to a supersonic exit, {} lies between 1.01 and "
                        "{:.4g}.",
                        mach, by_area ? "the contraction" : "the pressure ratio", most));
    }
    return bisect(
        1.01, mach, [&](double trial) { return reached(trial) < wanted; }, 24);
}

}  // namespace

std::vector<std::string> design_keys(std::vector<std::string> others) {
    others.insert(others.end(),
                  {"mach", "gamma", "exit-mach", "pressure-ratio", "contraction", "truncation", "viscous-correction"});
    return others;
}

BusemannFlow read_design(const Config& inlet) {
    const double mach = inlet["mach"].number(), gamma = inlet["gamma"].number(1.4);
    if (mach < 1.2 || mach > 30) inlet["mach"].fail("a Busemann flow needs a supersonic stream: give Mach 1.2 to 30.");
    if (gamma < 1.05 || gamma > 1.7) inlet["gamma"].fail("gamma must be from 1.05 to 1.7.");
    const double truncation = inlet["truncation"].number(0) * degree;
    if (truncation < 0) inlet["truncation"].fail("truncation is the leading edge's angle in degrees, 0 or more.");
    const Config exit = inlet["exit-mach"], pressure = inlet["pressure-ratio"], area = inlet["contraction"];
    if (bool(exit) + bool(pressure) + bool(area) != 1)
        inlet.fail("give one of exit-mach, pressure-ratio and contraction.");
    const double exit_mach =
        exit ? exit.number() : exit_mach_for(area ? area : pressure, bool(area), gamma, mach, truncation);
    if (exit && (exit_mach < 1.01 || exit_mach > mach - 0.01)) {
        exit.fail(
            fmt::format("no Busemann flow has this: it slows the stream and leaves it supersonic, so exit-mach "
                        "lies between 1.01 and {:.4g}.",
                        mach - 0.01));
    }
    BusemannFlow flow = solve_busemann(gamma, mach, exit_mach);
    if (!flow.truncate(truncation)) {
        inlet["truncation"].fail(fmt::format("this flow's wall turns by only {:.3g} degrees; truncate it at less.",
                                             *std::max_element(flow.angle.begin(), flow.angle.end()) / degree));
    }
    return flow;
}

/// The momentum integral of a turbulent layer, with the friction law of a one-seventh-power profile at Eckert's
/// reference temperature, and the shape factor that Crocco's temperature profile gives. Ratios are to the free stream.
double viscous_allowance(const Config& inlet, const BusemannFlow& flow, double radius) {
    const Config entry = inlet["viscous-correction"];
    if (!entry) return 0;
    entry.allow({"reynolds-per-metre", "wall-temperature-ratio"});
    const double reynolds = entry["reynolds-per-metre"].positive(), wall = entry["wall-temperature-ratio"].positive();
    const double gamma = flow.gamma, total = temperature_factor(gamma, flow.mach);
    double momentum = 0, shape = 0, previous_speed = 1, previous_mass = 1;
    for (size_t k = 1; k <= flow.x.size(); ++k) {
        const bool shocked = k == flow.x.size();
        const double mach = shocked ? flow.exit_mach : flow.local_mach[k];
        const double temperature = total / temperature_factor(gamma, mach);
        const double speed = mach / flow.mach * std::sqrt(temperature);
        const double density = std::pow(temperature, 1 / (gamma - 1)) * (shocked ? flow.recovery : 1);
        const double recovered = temperature + 0.89 * (total - temperature);
        const double film = 0.28 * temperature + 0.5 * wall + 0.22 * recovered;
        const double mass = density * flow.radius[shocked ? k - 1 : k];
        shape = (1.29 * wall + recovered) / temperature - 1;
        momentum *= previous_mass / mass * std::pow(previous_speed / speed, 2 + shape);
        const double film_reynolds = reynolds * density * temperature / film * speed / std::pow(film, 0.72);
        const double run = shocked ? 0 : radius * (flow.x[k] - flow.x[k - 1]);
        const double growth = 1.25 * 0.0128 * temperature / film * std::pow(film_reynolds, -0.25) * run;
        momentum = std::pow(std::pow(momentum, 1.25) + growth, 0.8);
        previous_speed = speed;
        previous_mass = mass;
    }
    if (shape * momentum > 0.5 * radius * flow.radius.back()) {
        entry.fail(
            fmt::format("the boundary layer would displace {:.3g} m and fill the throat; raise the Reynolds "
                        "number or the size.",
                        shape * momentum));
    }
    return shape * momentum;
}

void describe_design(const BusemannFlow& flow, double capture, double closure, double throat, double length,
                     std::vector<std::string>& notes) {
    notes.push_back(
        fmt::format("inlet: {:.4g} m to the throat, contraction {:.4g} ({:.4g} internal). Its parent flow "
                    "leaves at Mach {:.4g}, pressure ratio {:.4g}, recovery {:.4g}.",
                    length, capture / throat, closure / throat, flow.exit_mach, flow.pressure_ratio, flow.recovery));
    // Kantrowitz: the throat must pass the flow behind a normal shock that stands where the duct closes.
    const double area = area_factor(flow.gamma, flow.mach) * closure / capture;
    const double mach = bisect(1, 2 * flow.mach, [&](double trial) { return area_factor(flow.gamma, trial) > area; });
    const double limit = area_factor(flow.gamma, mach_behind_shock(flow.gamma, mach));
    if (closure / throat <= limit) return;
    notes.push_back(
        fmt::format("the inlet's internal contraction, {:.3g}, is past the Kantrowitz limit of {:.3g} at "
                    "Mach {:.3g}: once unstarted, it may not start again by itself.",
                    closure / throat, limit, mach));
}

}  // namespace gusset
