#include "driver/progress_table.hpp"

#include <fmt/core.h>

#include <cstdio>

namespace gusset {
namespace {

std::string duration(double seconds) {
    if (!(seconds >= 0 && seconds < 1e8)) return "?";
    if (seconds < 120) return fmt::format("{:.0f} s", seconds);
    return seconds < 7200 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void ProgressTable::print(const Step& step, double done, bool last) {
    if (first_done_ < 0) {
        first_ = printed_ = step;
        first_done_ = done;
    } else if (!last && lines_ >= 3 && step.seconds - printed_.seconds < std::clamp(0.05 * step.seconds, 0.25, 10.0)) {
        return;
    }
    if (lines_++ % 40 == 0) {
        fmt::print("{:>9} {:>10} {:>10} {:<16} {:>9} {:>12} {:>9}\n", unsteady_ ? "step" : "iteration",
                   unsteady_ ? "time [s]" : "seconds", "residual", "of", "CFL", "Mcells/s", "time left");
    }
    const auto worst = std::max_element(step.residuals.begin(), step.residuals.end(),
                                        [](const auto& a, const auto& b) { return a.second < b.second; });
    const double elapsed = step.seconds - printed_.seconds;
    const double rate =
        elapsed > 0 ? 1e-6 * static_cast<double>(cells_ * (step.iteration - printed_.iteration)) / elapsed : 0;
    const double left = done > first_done_ ? (step.seconds - first_.seconds) * (1 - done) / (done - first_done_) : -1;
    fmt::print("{:>9} {:>10.4g} {:>10.2e} {:<16} {:>9.3g} {:>12.3g} {:>9}\n", step.iteration,
               unsteady_ ? step.time : step.seconds, worst->second, worst->first, step.cfl, rate, duration(left));
    std::fflush(stdout);
    printed_ = step;
}

std::string timing_table(const Figures& phases, const std::map<std::string, Stopwatch::Account>& activities) {
    double total = 0;
    for (const auto& phase : phases) total += phase.second;
    std::string text = fmt::format("{:<24} {:>9} {:>6} {:>9}", "time on rank 0", "seconds", "share", "calls");
    const auto add = [&](const std::string& name, double seconds, const std::string& calls) {
        text += fmt::format("\n{:<24} {:>9.3f} {:>5.0f}% {:>9}", name, seconds, 100 * seconds / total, calls);
    };
    for (const auto& [phase, seconds] : phases) {
        add(phase, seconds, "");
        if (phase != "solve") continue;
        double rest = seconds;
        for (const auto& [activity, account] : activities) {
            add("  " + activity, account.seconds, std::to_string(account.calls));
            rest -= account.seconds;
        }
        add("  other", rest, "");
    }
    return text;
}

}  // namespace gusset
