// The cost of one sample of `output.averages`, per cell, for a perfect gas in 3-D.

#include "output/flow/averages.hpp"

#include <benchmark/benchmark.h>

namespace gusset {
namespace {

void one_sample(benchmark::State& state) {
    const int cells = static_cast<int>(state.range(0));
    const Layout layout;
    const std::unique_ptr<Gas> gas = make_gas(Config());
    const Field primitive(layout.primitives(), cells, 300);
    Averages averages(*gas, layout, cells);
    for ([[maybe_unused]] auto pass : state) averages.add(primitive, 1e-6);
    state.counters["per_cell"] = {static_cast<double>(cells),
                                  benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}
BENCHMARK(one_sample)->Arg(32 * 32 * 32)->Arg(64 * 64 * 64)->Arg(128 * 128 * 128);

}  // namespace
}  // namespace gusset

BENCHMARK_MAIN();
