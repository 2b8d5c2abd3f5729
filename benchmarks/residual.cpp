// bench_residual CASE.yaml [KEY.PATH=VALUE...] [and CASE.yaml [KEY.PATH=VALUE...]]...
//
// Prints a line of JSON for each case: the CPU time a cell [ns] of its set-up, of one residual and of one Runge-Kutta
// stage. The last two are the best of many runs in a developing flow. The cases take turns, and `ratio` is the median
// over the turns of a residual's cost a cell over the first case's, which holds on a machine whose speed drifts.
#include "benchmarks/timing.hpp"
#include "driver/platform.hpp"
#include "driver/simulation.hpp"
#include "solver/methods/runge_kutta.hpp"

#include <list>

namespace gusset {
namespace {

class TimedCase {
public:
    explicit TimedCase(const Config& config)
        : simulation_(config, "# "),
          equations_(simulation_.domain()),
          options_{.stages = read_order(config["scheme"]) == 5 ? ssp_stages : 3},
          method_(equations_, options_) {
        set_up_ = static_cast<double>(std::clock() - started_) / CLOCKS_PER_SEC;
        equations_.update();
    }

    int cells() const { return equations_.cells(); }

    void time_step() {
        step_ = std::min(step_, best_of(1, [&] { method_.advance(0, 0.5 * method_.unit_step()); }));
    }
    void time_residual() {
        residuals_.push_back(best_of(2, [&] { equations_.update(); }) / cells());
    }

    void print(const TimedCase& first) const {
        std::vector<double> ratios(residuals_.size());
        std::transform(residuals_.begin(), residuals_.end(), first.residuals_.begin(), ratios.begin(), std::divides());
        std::sort(ratios.begin(), ratios.end());
        fmt::print(R"({{"cells": {}, "set_up": {:.0f}, "residual": {:.1f}, "stage": {:.1f}, "ratio": {:.3f}}}{})",
                   cells(), 1e9 * set_up_ / cells(), 1e9 * std::ranges::min(residuals_),
                   1e9 * step_ / options_.stages / cells(), ratios[ratios.size() / 2], '\n');
    }

private:
    std::clock_t started_ = std::clock();
    Simulation simulation_;
    Equations equations_;
    SolverOptions options_;
    RungeKutta method_;
    double set_up_ = 0, step_ = 1e9;  ///< [s]
    std::vector<double> residuals_;   ///< For a cell, turn by turn [s].
};

}  // namespace
}  // namespace gusset

int main(int count, char** arguments) {
    using namespace gusset;
    flush_denormals();
    std::list<TimedCase> cases;
    for (int k = 1; k < count; ++k) {
        Config config = Config::load(arguments[k]);
        while (++k < count && std::string_view(arguments[k]) != "and") config.set(arguments[k]);
        cases.emplace_back(config);
    }
    if (cases.empty()) return 2;
    const int steps = std::clamp(1'000'000 / cases.back().cells(), 2, 6);
    for (int turn = 0; turn < 8 * steps; ++turn) {
        for (TimedCase& one : cases) {
            if (turn % 8 == 0) one.time_step();
        }
        for (TimedCase& one : cases) one.time_residual();
    }
    for (const TimedCase& one : cases) one.print(cases.front());
}
