#include "driver/igniters.hpp"

#include "core/reduce.hpp"
#include "core/text.hpp"

#include <algorithm>

namespace gusset {
namespace {

constexpr const char* state_key = "igniters";

double read_until(const Config& until, bool steady) {
    if (!until) return std::numeric_limits<double>::infinity();
    if (steady == parse_number(until.text()).has_value()) {
        until.fail(
            steady ? "a steady run has no time. Write `until: lit`, to switch the igniter off once the flame stands."
                   : "in a time-accurate run, `until` is the time in seconds at which the igniter goes off.");
    }
    if (!steady) return until.positive();
    until.choice("moment", {"lit"});
    return 0;
}

/// [W]
double total_heat_release(Domain& domain) {
    Field heat(1, domain.cell_count());
    domain.heat_release(heat[0]);
    return domain.ranks().sum(
        sum_over(domain.cell_count(), [&](int at) { return load(heat[0] + at) * load(domain.volumes() + at); }));
}

}  // namespace

Igniters::Igniters(const Config& whole_case, const Gas& gas) {
    for (const Config& item : whole_case["ignition"].items()) {
        item.allow({"where", "sphere", "temperature", "until"});
        if (!gas.has_sources()) item.fail("an ignition region needs a gas with reactions.");
        igniters_.push_back(
            {Volume(item), item["temperature"].positive(1500), read_until(item["until"], !whole_case["time"])});
    }
}

void Igniters::apply(Domain& domain) const {
    domain.clear_ignition();
    for (const Igniter& igniter : igniters_) {
        if (igniter.until <= switched_at_) continue;
        domain.add_ignition([&](const Vec3& point) { return igniter.volume.contains(point); }, igniter.temperature);
    }
}

bool Igniters::switch_off(Domain& domain, March& march) {
    const double time = march.step().time;
    const auto due = [&](const Igniter& igniter) { return igniter.until > switched_at_ && igniter.until <= time; };
    if (std::ranges::none_of(igniters_, due) || !march.has_settled()) return false;
    heat_before_ = total_heat_release(domain);
    switched_at_ = time;
    apply(domain);
    march.take_up_change();
    return true;
}

void Igniters::save(RunState& state) const {
    if (switched_at_ >= 0) state.values[state_key] = {switched_at_, heat_before_};
}

void Igniters::resume(const RunState& state, Domain& domain) {
    if (!state.values.contains(state_key)) return;
    switched_at_ = state.values.at(state_key).at(0);
    heat_before_ = state.values.at(state_key).at(1);
    apply(domain);
}

void Igniters::check(Domain& domain, double burnt_share, Findings& findings) const {
    if (switched_at_ < 0) {
        if (std::ranges::count(igniters_, 0.0, &Igniter::until) > 0)
            findings.push_back(
                {"ignition", "the flow had not settled, so the igniter is still on, and the answer depends on it."});
        return;
    }
    // Heat release also ends when all the fuel has burnt.
    const double heat = total_heat_release(domain);
    if (!(heat_before_ > 0 && heat < 0.1 * heat_before_ && burnt_share < 0.5)) return;
    findings.push_back(
        {"ignition",
         fmt::format("the flame went out once the igniter was off: the heat release fell from {:.3g} W to "
                     "{:.3g} W. Nothing holds it at these conditions, on this grid; try a flame holder, hotter "
                     "air, or the igniter in slower gas.",
                     heat_before_, heat)});
}

}  // namespace gusset
