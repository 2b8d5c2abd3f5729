#include "core/error.hpp"
#include "core/text.hpp"
#include "output/cuts/stream.hpp"
#include "output/verdict/checks.hpp"
#include "physics/boundaries/jet.hpp"

namespace gusset {
namespace {

/// One boundary, with what its checks share.
class BoundaryCheck {
public:
    BoundaryCheck(const Snapshot& snapshot, const BoundaryLoads& boundary, Config entry, Findings& findings)
        : snapshot_(snapshot), boundary_(boundary), entry_(std::move(entry)), findings_(findings) {}

    /// A shock that stands on the faces, or else a pressure that holds back what they should deliver.
    void stated_inflow() const {
        // Sizes are those in the grid's plane, or a bow shock on an axis would count for nothing.
        enum { size, shocked, stated, delivered, sums };
        std::array<double, sums> sum{};
        double fastest = 0;
        for (const FaceLoad& face : boundary_.faces) {
            const Stream stream = stream_of(face.stated.data(), snapshot_.layout);
            const GasProperties gas = properties(snapshot_.gas, stream.state);
            const Vec3 area = face.polygon.area_vector();
            const double speed = -dot(stream.velocity, unit(area)), mach = speed / gas.sound_speed;
            fastest = std::max(fastest, norm(stream.velocity) / gas.sound_speed);
            if (speed <= 0) continue;
            const double half_way = 0.5 * (1 + normal_shock_ratio(mach, gas.gamma)) * stream.state.pressure;
            sum[size] += norm(area);
            sum[shocked] += mach > 1.3 && face.inner[Layout::pressure] > half_way ? norm(area) : 0;
            sum[stated] += gas.density * speed * face.area;
            sum[delivered] -= mass_flow(face.flow, snapshot_.layout);
        }
        snapshot_.ranks.sum(sum);
        const bool supersonic = snapshot_.ranks.max(fastest) >= 0.99 && boundary_.type == "supersonic-inflow";
        if (sum[shocked] > 0.01 * sum[size]) {
            add("inflow",
                "a shock stands on {:.0f}% of \"{}\", which lets in {:.1f}% of its stated flow. If it is a bow shock, "
                "move the boundary upstream; "
                "if the duct has unstarted, lower its back pressure, heat or contraction.",
                100 * sum[shocked] / sum[size], boundary_.name, 100 * sum[delivered] / sum[stated]);
        } else if (supersonic && sum[stated] > 1e-3 * throughflow &&
                   std::abs(sum[delivered] / sum[stated] - 1) > 0.005) {
            add("inflow",
                "\"{}\" delivers {:.1f}% of its stated flow, because the pressure inside blocks or draws it. For a "
                "jet, raise its pressure or use "
                "mass-inflow; for a free stream, move the boundary away from the waves.",
                boundary_.name, 100 * sum[delivered] / sum[stated]);
        }
    }

    void reservoir_inflow() const {
        const auto [in, out] = gross_flows();
        if (out <= 0.01 * in) return;
        add("inflow",
            "the pressure inside blocks \"{}\": {:.3g} kg/s flows back into it, and {:.3g} kg/s enters. Raise its "
            "total-pressure.",
            boundary_.name, out, in);
    }

    void outflow() const {
        const auto [in, out] = gross_flows();
        // A case that names the gas outside expects it to enter.
        if (in > 0.01 * throughflow && !entry_["state"]) {
            add("outflow",
                "{:.3g} kg/s, {:.0f}% of all that enters, is reversed flow through \"{}\", and is taken to be the "
                "initial state's gas. Move the boundary "
                "downstream, or name the gas outside in its `state`.",
                in, 100 * in / throughflow, boundary_.name);
        }
        if (entry_["pressure"] || entry_["mass-flow"]) return;
        const double subsonic = area_share([&](const FaceLoad& face) {
            const Stream stream = stream_of(face.inner.data(), snapshot_.layout);
            return norm(stream.velocity) < 1.02 * properties(snapshot_.gas, stream.state).sound_speed;
        });
        if (subsonic <= (snapshot_.vacuum ? 0.01 : 0.25)) return;
        add("outflow",
            "\"{}\" has no `pressure`, and the flow is subsonic or just sonic over {:.0f}% of it, which leaves the "
            "problem undetermined: {}. Give it a `pressure`.",
            boundary_.name, 100 * subsonic,
            snapshot_.vacuum ? "this is the answer for a vacuum outside" : "the answer depends on the start");
    }

    void wall_spacing() const {
        const bool matched = entry_["wall-matching"] && entry_["wall-matching"].flag(false);
        const double limit = matched ? 300 : 2;
        const double coarse = area_share([&](const FaceLoad& face) { return face.y_plus > limit; });
        const double reached = largest([](const FaceLoad& face) { return face.y_plus; });
        if (coarse <= 0.1) return;
        add("y+",
            "y+ on \"{}\" is above {} over {:.0f}% of its area, and reaches {:.3g}, so its shear and heat flux are "
            "unreliable. Make the first cells thinner{}.",
            boundary_.name, limit, 100 * coarse, reached, matched ? "" : ", or set `wall-matching: true`");
    }

    /// Of an outflow or a bleed that has a `mass-flow`.
    void throttle() const {
        const double wanted = entry_["mass-flow"].number(), passed = mass_flow(boundary_.flow, snapshot_.layout);
        if (passed > 0.999 * wanted) return;
        add("outflow",
            "\"{}\" is choked: it passes {:.5g} kg/s, and its mass-flow of {:.5g} kg/s is more than any pressure "
            "behind it can draw. Lower that{}.",
            boundary_.name, passed, wanted, boundary_.type == "bleed" ? ", or raise the porosity" : "");
    }

    void bleed() const {
        const double plenum = boundary_.figures.front().second;
        const double shut =
            area_share([&](const FaceLoad& face) { return plenum > 1.03 * face.inner[Layout::pressure]; });
        if (shut <= 0.1) return;
        add("outflow",
            "the plenum of \"{}\" is above the wall's pressure over {:.0f}% of it. Real holes would blow there, and "
            "these are shut. "
            "Lower its pressure, or divide it into several entries.",
            boundary_.name, 100 * shut);
    }

    /// The most heat [W] that its stream could take in a duct of constant area, by Rayleigh's relation.
    double choking_heat() const {
        double heat = 0;
        for (const FaceLoad& face : boundary_.faces) {
            const Stream stream = stream_of(face.stated.data(), snapshot_.layout);
            const GasProperties gas = properties(snapshot_.gas, stream.state);
            const double speed = std::max(-dot(stream.velocity, unit(face.polygon.area_vector())), 0.0);
            const double squared = dot(stream.velocity, stream.velocity) / (gas.sound_speed * gas.sound_speed);
            heat += gas.density * speed * face.area * gas.heat_capacity * stream.state.temperature * (squared - 1) *
                    (squared - 1) / (2 * (gas.gamma + 1) * squared + 1e-300);
        }
        return snapshot_.ranks.sum(heat);
    }

    /// `coldest` and `hottest` are the static and the total temperature [K] of the gas that enters.
    void wall_heating(double coldest, double hottest) const {
        const double flux = entry_["heat-flux"].number();
        const double extreme =
            std::abs(largest([&](const FaceLoad& face) { return flux > 0 ? -face.temperature : face.temperature; }));
        if (flux == 0 || (flux > 0 ? extreme > 0.5 * coldest : extreme < 4 * hottest)) return;
        add("wall",
            "\"{}\" reaches {:.3g} K under a heat-flux of {:g} W/m2. That is positive into the wall, so this one {} "
            "the gas: check its sign and size.",
            boundary_.name, extreme, flux, flux > 0 ? "cools" : "heats");
    }

    double throughflow = 0;  ///< Into the whole grid [kg/s].

private:
    template <class... Args>
    void add(const char* topic, fmt::format_string<Args...> format, Args&&... args) const {
        findings_.push_back({topic, fmt::format(format, std::forward<Args>(args)...)});
    }

    /// In and out [kg/s].
    std::array<double, 2> gross_flows() const {
        std::array<double, 2> gross{};
        for (const FaceLoad& face : boundary_.faces) {
            const double flow = mass_flow(face.flow, snapshot_.layout);
            gross[flow > 0] += std::abs(flow);
        }
        snapshot_.ranks.sum(gross);
        return gross;
    }

    double area_share(const std::function<bool(const FaceLoad&)>& holds) const {
        double area = 0;
        for (const FaceLoad& face : boundary_.faces) area += holds(face) ? face.area : 0;
        return snapshot_.ranks.sum(area) / boundary_.area;
    }

    double largest(const std::function<double(const FaceLoad&)>& value) const {
        double most = -Box::far;
        for (const FaceLoad& face : boundary_.faces) most = std::max(most, value(face));
        return snapshot_.ranks.max(most);
    }

    const Snapshot& snapshot_;
    const BoundaryLoads& boundary_;
    Config entry_;
    Findings& findings_;
};

}  // namespace

Supply find_supply(const Snapshot& snapshot) {
    std::array<double, 4> most{-Box::far, -Box::far, -Box::far, -Box::far};
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        for (const FaceLoad& face : boundary.faces) {
            if (face.outer.empty() || mass_flow(face.flow, snapshot.layout) >= 0) continue;
            const Stream stream = stream_of(face.outer.data(), snapshot.layout);
            const GasState total = stagnation(snapshot.gas, stream);
            const std::array values{-stream.state.temperature, -total.temperature, total.temperature,
                                    properties(snapshot.gas, total).enthalpy};
            for (size_t k = 0; k < most.size(); ++k) most[k] = std::max(most[k], values[k]);
        }
    }
    snapshot.ranks.max(most);
    return {most[2] > 0, -most[0], -most[1], most[2], most[3]};
}

void check_boundaries(const Snapshot& snapshot, const Config& whole_case, Findings& findings) {
    const double throughflow = conservation(snapshot).front().scale;
    const Supply supply = find_supply(snapshot);
    const std::string flow = whole_case["flow"] ? lower_case(whole_case["flow"].text()) : "";
    double choking_heat = 0;
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        if (boundary.area == 0) continue;
        const Config entry = whole_case["boundaries"][boundary.name];
        BoundaryCheck check(snapshot, boundary, entry, findings);
        check.throughflow = throughflow;
        if (boundary.type == "supersonic-inflow" || boundary.type == "far-field") check.stated_inflow();
        if (boundary.type == "total-inflow") check.reservoir_inflow();
        if (boundary.type == "outflow") check.outflow();
        if (boundary.type == "supersonic-inflow" && snapshot.heat_added > 0) choking_heat += check.choking_heat();
        if ((boundary.type == "outflow" || boundary.type == "bleed") && entry["mass-flow"]) check.throttle();
        if (boundary.type == "bleed") check.bleed();
        if ((boundary.type == "wall" || boundary.type == "bleed") && (flow == "rans" || flow == "les"))
            check.wall_spacing();
        if (entry["heat-flux"])
            check.wall_heating(supply.any ? supply.coldest : 100, supply.any ? supply.most_total : Box::far);
    }
    const auto is_blocked = [](const Finding& finding) { return finding.topic == "inflow"; };
    if (choking_heat > 0 && snapshot.heat_added > choking_heat && std::ranges::any_of(findings, is_blocked)) {
        findings.push_back(
            {"inflow",
             fmt::format(
                 "the sources choke the duct: they add {:.4g} W, and its stream can take {:.4g} W at constant area. "
                 "Lower their power, or widen the duct there.",
                 snapshot.heat_added, choking_heat)});
    }
}

}  // namespace gusset
