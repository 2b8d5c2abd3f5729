#include "core/bytes.hpp"
#include "core/text.hpp"
#include "output/files/csv.hpp"
#include "output/files/run_folder.hpp"
#include "output/results/checkpoint.hpp"
#include "tests/gridtools/sample_grids.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

namespace gusset {
namespace {

namespace fs = std::filesystem;
using samples::spaced;

TEST(Draft, LeavesTheEarlierFileUntilPublished) {
    const Scratch scratch;
    const std::string path = scratch.write("file", "old");
    {
        const Draft abandoned(path);
        OutputFile(abandoned.path(), OutputFile::Mode::replace).write("half");
    }
    EXPECT_EQ(read_bytes(path), "old");
    EXPECT_FALSE(fs::exists(path + ".partial"));
    write_file(path, "new");
    EXPECT_EQ(read_bytes(path), "new");
}

TEST(FileNames, StayInTheirFolderAndApart) {
    FileNames name;
    EXPECT_EQ(name("floor"), "floor");
    EXPECT_EQ(name("Floor"), "Floor-2");
    EXPECT_EQ(name("../../up"), "_._.._up");
    EXPECT_EQ(name("=SUM(A1)"), "_SUM_A1_");
    EXPECT_EQ(name("côté 1.jmin"), "côté 1.jmin");
    EXPECT_EQ(name(""), "_");
    EXPECT_LT(name(std::string(500, 'a')).size(), 200);
}

TEST(Csv, NamesStayTextAndNumbersExact) {
    const Scratch scratch;
    const std::vector<std::string> names = {"iteration", "=1+1", "a,\"b\"\nc"};
    std::string text = csv_header(names);
    EXPECT_CONTAINS(text, ",'=1+1,");
    append_csv_row(text, std::vector{100000.0, 0.1 + 0.2, -1e-300});
    EXPECT_CONTAINS(text, "\n100000,");
    const CsvColumns table = CsvColumns::read(scratch.write("table.csv", text + "7,8"));
    EXPECT_EQ(table.names, names);
    EXPECT_EQ(table.values, (std::vector<std::vector<double>>{{100000.0}, {0.1 + 0.2}, {-1e-300}}));
}

TEST(CsvLog, IsCutBackAndFollowsNewColumns) {
    const Scratch scratch;
    const std::string path = scratch.write("log.csv", "iteration,a,b\n1,10,20\n2,11,21\n3,12,22\n4,1");
    CsvLog log(path, 2);
    log.append({{"iteration", 3}, {"b", 5}, {"c", 6}});
    EXPECT_EQ(read_bytes(path), "iteration,b,c\n1,20,nan\n2,21,nan\n3,5,6\n");
}

TEST(RunFolder, HoldsOneRunAndMovesOnlyResults) {
    const Scratch scratch;
    {
        const RunFolder first(scratch.path("out"));
        EXPECT_CONTAINS(refusal([&] { RunFolder(scratch.path("out")); }), "in use by another run");
        EXPECT_EQ(first.move_results_aside(), "");
    }
    const RunFolder second(scratch.path("out"));
    scratch.write("out/grid.cgns", "the user's own");
    for (const std::string run : {"1", "2"}) {
        scratch.write("out/summary.json", run);
        EXPECT_EQ(read_bytes(second.move_results_aside() + "/summary.json"), run);
    }
    EXPECT_EQ(read_bytes(scratch.path("out/earlier/1/summary.json")), "1");
    EXPECT_TRUE(fs::exists(scratch.path("out/grid.cgns")));
    EXPECT_CONTAINS(refusal([&] { RunFolder(scratch.path("out/grid.cgns/in")); }), "another folder with -o");
}

Grid six_cells(double length = 3) {
    return samples::grid_of({samples::box(spaced(3, 0, length), spaced(2))});
}

class CheckpointTest : public testing::Test {
protected:
    Checkpoints open(const Grid& grid = six_cells(), const std::string& gas = "air") {
        return {scratch.path("saved"), fingerprint(grid), fingerprint(*make_gas(Config::parse("gas: " + gas)["gas"]))};
    }
    void save(Checkpoints& checkpoints, int iteration) {
        checkpoints.write(forward, {iteration, 0.1, {{"cfl", {1.0 / 3, 7}}}, {{"density", density.data()}}});
    }
    /// The iteration that a restart would go on from.
    int64_t resume(Checkpoints& checkpoints) {
        RunState state;
        if (checkpoints.find(warnings)) checkpoints.read(forward, state);
        return state.iteration;
    }
    /// Reads what `save` wrote, with the cells in another order.
    void expect_saved_state(int iteration) {
        Checkpoints checkpoints = open();
        ASSERT_TRUE(checkpoints.find(warnings));
        std::vector<double> values(6), untouched(6, 9.0);
        RunState state{.rows = {{"new", untouched.data()}, {"density", values.data()}}};
        EXPECT_EQ(checkpoints.read(Route({}, {5, 4, 3, 2, 1, 0}, 6), state), std::set<std::string>{"density"});
        EXPECT_EQ(values, std::vector(density.rbegin(), density.rend()));
        EXPECT_EQ(untouched, std::vector(6, 9.0));
        EXPECT_EQ(state.iteration, iteration);
        EXPECT_EQ(state.time, 0.1);
        EXPECT_EQ(state.values["cfl"], (std::vector{1.0 / 3, 7.0}));
    }

    Scratch scratch;
    const std::string latest = scratch.path("saved/latest.checkpoint");
    Route forward{{}, {0, 1, 2, 3, 4, 5}, 6};
    std::vector<double> density = {0.1, 0.2, 1e-310, 4, 5e300, -6};
    std::vector<std::string> warnings;
};

TEST_F(CheckpointTest, IsExactInAnyCellOrder) {
    Checkpoints checkpoints = open();
    EXPECT_FALSE(checkpoints.find(warnings));
    save(checkpoints, 12);
    expect_saved_state(12);
}

TEST_F(CheckpointTest, OfTheFirstReleaseStillOpens) {
    fs::create_directory(scratch.path("saved"));
    const char* source = std::getenv("GUSSET_SOURCE_DIR");
    fs::copy_file(fs::path(source ? source : ".") / "tests/data/version-1.checkpoint", latest);
    expect_saved_state(12);
}

TEST_F(CheckpointTest, ADamagedByteOrACutFallsBackToThePrevious) {
    Checkpoints checkpoints = open();
    save(checkpoints, 10);
    save(checkpoints, 20);
    ASSERT_EQ(resume(checkpoints), 20);
    const std::string whole = read_bytes(latest);
    for (size_t at = 0; at < whole.size(); at += 3) {
        std::string flipped = whole;
        flipped[at] ^= 0x10;
        for (const std::string& damaged : {flipped, whole.substr(0, at)}) {
            scratch.write("saved/latest.checkpoint", damaged);
            ASSERT_EQ(resume(checkpoints), 10) << "byte " << at;
        }
    }
    EXPECT_CONTAINS(warnings.at(0), "latest.checkpoint is damaged");

    save(checkpoints, 30);
    scratch.write("saved/latest.checkpoint", "");
    EXPECT_EQ(resume(checkpoints), 10) << "the damaged one must not have displaced the good one";
    scratch.write("saved/previous.checkpoint", "");
    EXPECT_CONTAINS(refusal([&] { resume(checkpoints); }), "previous.checkpoint is damaged");
}

TEST_F(CheckpointTest, OfAnotherGridGasOrReleaseIsRefused) {
    Checkpoints checkpoints = open();
    save(checkpoints, 10);
    const auto complaint = [&](Checkpoints other) { return refusal([&] { other.find(warnings); }); };
    EXPECT_EQ(complaint(open(six_cells(3 + 1e-14))), "");
    EXPECT_CONTAINS(complaint(open(six_cells(3.00001))), "another grid");
    Grid turned = six_cells();
    turned.blocks[0] = samples::reindexed(turned.blocks[0], {0, 1, 2}, 3);
    EXPECT_CONTAINS(complaint(open(turned)), "another grid");
    EXPECT_CONTAINS(complaint(open(six_cells(), "{gamma: 1.3}")), "another gas");

    const size_t version_at = 8 + std::string("Gusset checkpoint").size() + 4 + 8;
    const std::string later = pack(uint32_t{99});
    scratch.write("saved/latest.checkpoint", read_bytes(latest).replace(version_at, 8, later + pack(checksum(later))));
    EXPECT_CONTAINS(complaint(open()), "format version 99");
}

}  // namespace
}  // namespace gusset
