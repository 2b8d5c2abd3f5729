// The time and memory to connect and patch two blocks, against the size of the seam between them.
//
//     bench_patch [--benchmark_filter=zipped/100000]      (one case a run, for the peak memory to be its own)

#include "gridtools/patch/patch.hpp"

#include "gridtools/convert.hpp"
#include "tests/gridtools/sample_grids.hpp"

#include <benchmark/benchmark.h>
#include <sys/resource.h>

namespace gusset::samples {
namespace {

/// About `faces` faces on the seam, both sides counted, and 50 times as many cells.
Grid two_blocks(int faces, double twist_angle) {
    const int coarse = static_cast<int>(std::lround(std::sqrt(0.4 * faces))),
              fine = static_cast<int>(std::ceil(std::sqrt(0.6 * faces)));
    constexpr int depth = 50;
    const double length = 1.0 * depth / coarse;
    std::vector<Block> blocks;
    blocks.push_back(box(spaced(depth, -length, 0), spaced(coarse), spaced(coarse)));
    blocks.push_back(box(spaced(depth, 0, length), spaced(fine), spaced(fine),
                         [&](const Vec3& p) { return twist(p, twist_angle); }));
    return grid_of(std::move(blocks));
}

void connect_and_patch(benchmark::State& state, double twist_angle, bool zones = false) {
    Grid grid = two_blocks(static_cast<int>(state.range(0)), twist_angle);
    if (zones) to_unstructured(grid, CellType::hex);
    state.counters["cells"] = static_cast<double>(grid.cell_count());
    for ([[maybe_unused]] auto once : state) {
        Connectivity connectivity = connect(grid);
        state.counters["seam_faces"] = count(connectivity, OuterFace::Kind::mismatched);
        state.SetLabel(patch(grid, connectivity, {.polyhedra = zones}).patches.at(0).method);
    }
    state.counters["patch_cells"] = static_cast<double>(grid.zones.back().cell_count());
    rusage usage{};
    if (getrusage(RUSAGE_SELF, &usage) == 0) state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

BENCHMARK_CAPTURE(connect_and_patch, zipped, 0.0)->Arg(10000)->Arg(100000)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(connect_and_patch, overlaid, 0.7)->Arg(10000)->Arg(100000)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(connect_and_patch, polyhedra, 0.7, true)
    ->Arg(10000)
    ->Arg(100000)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace gusset::samples

BENCHMARK_MAIN();
