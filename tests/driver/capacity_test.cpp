// The limits of indices and of memory, from counts alone.

#include "driver/index_limits.hpp"
#include "driver/memory.hpp"
#include "solver/linear/krylov.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

namespace gusset {
namespace {

constexpr double megabyte = 0x1p20, gigabyte = 0x1p30;

Case turbulent_case(const std::string& method = "newton") {
    Case setup(Config::parse(fmt::format(R"(
grid: {{file: unread.xyz}}
flow: rans
solver: {{method: {}}}
states: {{air: {{mach: 6, temperature: 220, pressure: 2000}}}}
initial: air
boundaries: {{all: {{type: far-field, faces: "*"}}}})",
                                         method)));
    setup.complete(3);
    return setup;
}

/// A block that has its counts but no points.
PartSize cube(int cells) {
    return PartSize(Grid{.blocks = {Block{.nodes = {cells + 1, cells + 1, cells + 1}}}});
}

TEST(PartSize, CountsPast32Bits) {
    const PartSize size = cube(2000);
    EXPECT_EQ(size.cells(), 8'000'000'000);
    EXPECT_EQ(size.points, 8'012'006'001);
    EXPECT_EQ(size.skin, 24'000'000);
    EXPECT_EQ(size.pairs(), 23'988'000'000);
    EXPECT_EQ(size.scaled(1.0 / 64).summed_over(Communicator()).sides(), 750'000'000);
}

TEST(Indices, ServeTwoBillionCellsAndRefuseMore) {
    const Case setup = turbulent_case();
    EXPECT_EQ(refusal([&] { check_grid_indices(cube(1289), setup, 1024); }), "");
    EXPECT_CONTAINS(refusal([&] { check_grid_indices(cube(1290), setup, 1024); }), "2151685171 nodes");
    const std::string message = refusal([&] { check_grid_indices(cube(1291), setup, 1024); });
    EXPECT_CONTAINS(message, "2151685171 cells");
    EXPECT_CONTAINS(message, "grid.coarsen");
}

TEST(Indices, NameTheRanksThatAPartNeeds) {
    const Case setup = turbulent_case();
    const PartSize whole = cube(1000);  // seven billion entries
    EXPECT_CONTAINS(refusal([&] { check_rank_indices(whole, setup, 1); }), "at least 4 ranks");
    EXPECT_CONTAINS(refusal([&] { check_rank_indices(whole.scaled(1.0 / 3), setup, 3); }), "at least 4 ranks");
    EXPECT_EQ(refusal([&] { check_rank_indices(whole.scaled(1.0 / 4), setup, 4); }), "");
}

TEST(Indices, CountTheFillOnTetrahedra) {
    PartSize tetrahedra;
    tetrahedra.zone_cells = 200'000'000;
    tetrahedra.zone_sides = 4 * tetrahedra.zone_cells;
    EXPECT_CONTAINS(refusal([&] { check_rank_indices(tetrahedra, turbulent_case(), 1); }), "at least 2 ranks");
    EXPECT_EQ(refusal([&] { check_rank_indices(tetrahedra, turbulent_case("rk"), 1); }), "");
}

TEST(Indices, OfFacesKeepTheLastCellAndFace) {
    constexpr int cell = std::numeric_limits<int>::max();
    EXPECT_EQ(cell_of(face_key(cell, most_faces - 1)), cell);
    EXPECT_EQ(face_of(face_key(cell, most_faces - 1)), most_faces - 1);
}

TEST(Indices, OfPetscBindAtItsOwnWidth) {
    const std::string message = refusal([] { Krylov::require_petsc_length(0x1p31); });
    EXPECT_EQ(refusal([] { Krylov::require_petsc_length(0x1p31 - 1); }), "");
    EXPECT_EQ(message.find("--with-64-bit-indices") != std::string::npos, largest_petsc_index() == 0x7FFF'FFFF);
}

TEST(Memory, GrowsWithTheCellsPast32Bits) {
    const Case setup = turbulent_case();
    const auto bytes_a_cell = [&](int cells) {
        return predict_memory(cube(cells), setup, {}).expected / std::pow(cells, 3);
    };
    EXPECT_NEAR(bytes_a_cell(2000) / bytes_a_cell(200), 1, 0.01);
    // The matrix alone has seven blocks of 49 floats.
    EXPECT_GT(predict_memory(cube(2000), setup, {}).least, 8e9 * 7 * 49 * 4);
}

MemoryClaim claim(const std::string& machine, double free = 15 * gigabyte) {
    return {{5 * gigabyte, 6 * gigabyte, 7 * gigabyte}, 0, {{machine, "of this machine", 16 * gigabyte, free}}};
}

TEST(Memory, IsSummedOverTheRanksOfEachMachine) {
    using Fit = MemoryForecast::Fit;
    const MemoryClaim a = claim("a"), b = claim("b");
    const MemoryForecast spread({a, a, b, b}, "newton");
    EXPECT_EQ(spread.fit, Fit::ample);
    EXPECT_EQ(spread.shortage, "");
    EXPECT_CONTAINS(spread.summary, "about 24.0 GB of memory (6144 MB on the largest rank)");

    const MemoryForecast tight({a, a, a, b}, "rk");
    EXPECT_EQ(tight.fit, Fit::doubtful);
    EXPECT_CONTAINS(tight.shortage, "3 of the ranks need about 18.0 GB");

    const MemoryForecast crowded({a, a, a, b, b, b, b}, "newton");
    EXPECT_EQ(crowded.fit, Fit::impossible);
    EXPECT_CONTAINS(crowded.shortage, "at least 20.0 GB, which is more than the 16.0 GB of this machine");
    EXPECT_CONTAINS(crowded.shortage, "lu-sgs");
}

TEST(Memory, ThatOthersHoldForNowRefusesNoRun) {
    MemoryClaim busy = claim("a", gigabyte);
    EXPECT_EQ(MemoryForecast({busy}, "newton").fit, MemoryForecast::Fit::doubtful);
    busy.held = 6 * gigabyte;
    EXPECT_EQ(MemoryForecast({busy}, "newton").fit, MemoryForecast::Fit::ample);
}

/// The pools of a machine of 16 GB with 1 GB of swap, which has these files too. Those of `ulimit` are the test's own.
std::vector<MemoryPool> pools_with(std::map<std::string, std::string> files) {
    files["proc/meminfo"] = "MemTotal: 16777216 kB\nMemFree: 1 kB\nMemAvailable: 8388608 kB\nSwapTotal: 1048576 kB\n";
    const Scratch root;
    for (const auto& [name, text] : files) {
        std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
        root.write(name, text);
    }
    std::vector<MemoryPool> pools = memory_pools(root.path(""));
    std::erase_if(pools, [](const MemoryPool& pool) { return pool.name.find("ulimit") != std::string::npos; });
    return pools;
}

TEST(MemoryPools, TakeInTheLimitOfAJobAboveItsTask) {
    const std::vector<MemoryPool> pools =
        pools_with({{"proc/self/cgroup", "0::/job/task\n"},
                    {"sys/fs/cgroup/job/task/memory.max", "max\n"},
                    {"sys/fs/cgroup/job/memory.max", "1073741824\n"},
                    {"sys/fs/cgroup/job/memory.swap.max", "0\n"},
                    {"sys/fs/cgroup/job/memory.current", "536870912\n"},
                    {"sys/fs/cgroup/job/memory.stat", "anon 1\ninactive_file 134217728\nactive_file 268435456\n"}});
    ASSERT_EQ(pools.size(), 2U);
    EXPECT_EQ(pools[0].capacity, 17 * gigabyte);
    EXPECT_EQ(pools[0].free, 8 * gigabyte);
    EXPECT_EQ(pools[1].capacity, gigabyte);
    EXPECT_EQ(pools[1].free, 896 * megabyte);
}

TEST(MemoryPools, TakeInAContainersOfTheFirstVersionWithItsSwap) {
    const std::vector<MemoryPool> pools =
        pools_with({{"proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/docker/1\n0::/\n"},
                    {"sys/fs/cgroup/memory/docker/memory.limit_in_bytes", "9223372036854771712\n"},
                    {"sys/fs/cgroup/memory/memory.limit_in_bytes", "1073741824\n"},
                    {"sys/fs/cgroup/memory/memory.memsw.limit_in_bytes", "1610612736\n"}});
    ASSERT_EQ(pools.size(), 2U);
    EXPECT_EQ(pools[1].capacity, 1.5 * gigabyte);
    EXPECT_EQ(pools[1].free, gigabyte);
}

}  // namespace
}  // namespace gusset
