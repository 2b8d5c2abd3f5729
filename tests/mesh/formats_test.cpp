#include "mesh/formats/grid_file.hpp"
#include "tests/mesh/sample_files.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace gusset {
namespace {

using namespace samples;

class Formats : public testing::Test {
protected:
    Grid read(const std::string& name, const std::string& bytes, const std::string& map = "") const {
        // Overwriting a file makes ext4 wait for the disk.
        for (const std::string& old : {name, std::string("map")}) std::filesystem::remove(scratch.path(old));
        return read_grid(scratch.write(name, bytes), map.empty() ? "" : scratch.write("map", map));
    }
    std::string complaint(const std::string& name, const std::string& bytes, const std::string& map = "") const {
        return refusal([&] { read(name, bytes, map); });
    }

    Scratch scratch;
};

/// The sum of the cells' volumes, each of which must be positive.
double volume_of(const Grid& grid) {
    double sum = 0;
    for_each_cell(grid, [&](int64_t /*number*/, const Element& cell) {
        EXPECT_GT(cell.volume(), 0);
        sum += cell.volume();
    });
    return sum;
}

double area_of(const Zone& zone, const std::string& name) {
    double sum = 0;
    for (const FaceSet& set : zone.boundaries) {
        for (const auto& nodes : set.faces) {
            Polygon face;
            for (const int node : nodes) face.corner.push_back(zone.points[node]);
            if (set.name == name) sum += norm(face.area_vector());
        }
    }
    return sum;
}

TEST_F(Formats, EveryKindOfPlot3dGivesTheSameBlocks) {
    for (const NumberFile& encoding : every_encoding()) {
        for (int kind = 0; kind < 12; ++kind) {
            const std::vector<Block> blocks = small_blocks(kind / 4 == 2 ? 3 : 1, 2 + kind % 2);
            const Grid grid = read("grid", plot3d(encoding, blocks, kind >= 4, kind & 2));
            ASSERT_EQ(grid.blocks.size(), blocks.size());
            EXPECT_EQ(grid.dimension, 2 + kind % 2);
            EXPECT_EQ(grid.blocks.back().nodes, blocks.back().nodes);
            EXPECT_TRUE(grid.blocks.back().points == blocks.back().points) << kind;
        }
    }
}

TEST_F(Formats, Plot3dTextIsReadAsFortranAndEditorsWriteIt) {
    const std::vector<Vec3> points{{0, 1e-100}, {1.5, 1e-100}, {0, -2}, {1.5, -2}};
    for (const char* text : {"1\n2,2\n0.,.15D+01,0.0d0,+1.5E0,\n2*1.0-100, 2*-2.",
                             "2 2\n0.0E+00 1.5E+00 0.0E+00 1.5E+00 1.0-100 1.0-100-2.0E+00-2.0E+00\n",
                             "\xEF\xBB\xBFMy grid\r\n\r\n2\t2\r\n0;1,5;0;1,5\r\n1e-100;1e-100;-2,0;-2,0\r\n",
                             "# drawn in the x-z plane\n1\n2 1 2\n0 1.5 0 1.5 4*7 1e-100 1e-100 -2 -2"}) {
        EXPECT_TRUE(read("grid.xyz", text).blocks[0].points == points) << text;
    }
}

TEST_F(Formats, BadPlot3dIsRefusedWithItsCause) {
    EXPECT_CONTAINS(complaint("huge.xyz", "1\n2000000 2000000 2000000\n0 1 2\n"),
                    "huge.xyz: the Plot3D header promises");
    EXPECT_CONTAINS(complaint("g", "2 2\n0 1 0 1\n0 0 1 NaN\n"), "g:3: expected a finite number, but found \"NaN\"");
    EXPECT_CONTAINS(complaint("g", "2 2\n2000000000*0\n"), "repeat count is too large");
    EXPECT_CONTAINS(complaint("g", "2 2\n0 1 0 1 0 0 1 1 1 1 0 1\n"), "hole (IBLANK 0) at (0, 1, 0)");
    EXPECT_CONTAINS(complaint("g", "2 2 1\n0 1 0 1 0 0 1 1 0 0 1 1\n"), "surface grid");
    EXPECT_CONTAINS(complaint("g", "hello\n"), "not a grid in a known format");
    EXPECT_CONTAINS(complaint("g", ""), "empty");
    EXPECT_CONTAINS(refusal([&] { read_grid(scratch.path("absent")); }), "absent: cannot read");
    for (const NumberFile& encoding : every_encoding()) {
        const std::string whole = plot3d(encoding, small_blocks(2, 3), true, false);
        EXPECT_CONTAINS(complaint("g", whole.substr(0, whole.size() - 10)), "truncated");
    }
}

TEST_F(Formats, NeutralMapNamesFacesInCyclicOrder) {
    const std::string file = plot3d({true}, small_blocks(2, 3), true, false);
    const Grid grid = read("g", file, neutral_map);
    const auto described = [](const Region& region) {
        return std::tuple(region.name, region.side, region.low, region.high);
    };
    ASSERT_EQ(grid.blocks[0].regions.size(), 1);
    ASSERT_EQ(grid.blocks[1].regions.size(), 2);
    EXPECT_EQ(described(grid.blocks[0].regions[0]), described({"inflow", 0, {0, 0, 0}, {1, 1, 1}}));
    EXPECT_EQ(described(grid.blocks[1].regions[0]), described({"viscous solid", 2, {1, 0, 0}, {3, 1, 1}}));
    EXPECT_EQ(described(grid.blocks[1].regions[1]), described({"side", 5, {0, 1, 0}, {3, 2, 1}}));

    const Grid flat =
        read("g", plot3d({true}, small_blocks(1, 2), true, false), "1\n1 2 3 2\nspan 1 3 1 3 1 2\ntop 1 2 1 2 2 3\n");
    ASSERT_EQ(flat.blocks[0].regions.size(), 1);
    EXPECT_EQ(described(flat.blocks[0].regions[0]), described({"top", 3, {1, 0, 0}, {2, 1, 1}}));

    EXPECT_CONTAINS(complaint("g", file, "2\n1 3 2 2\n2 4 9 2\n"), "map:3: block 2 is 4 x 9 x 2 here");
    EXPECT_CONTAINS(complaint("g", file, neutral_map + "far 1 1 1 4 1 2\n"),
                    "map:10: expected a whole number from 1 to 3");
}

const std::vector<std::string> gmsh_files = {"mixed-22.msh",        "mixed-22-binary.msh", "mixed-41.msh",
                                             "mixed-41-binary.msh", "mixed.su2",           "mixed-incomplete.msh"};

TEST_F(Formats, FilesFromGmshFillTheirBoxes) {
    for (const std::string& name : gmsh_files) {
        const std::string bytes = read_bytes(data_path(name));
        const Grid grid = read("no-suffix", bytes);
        EXPECT_EQ(grid.cell_count(), 49) << name;
        EXPECT_NEAR(volume_of(grid), 2, 1e-14) << name;
        EXPECT_NEAR(area_of(grid.zones[0], "floor"), 1, 1e-14) << name;
        EXPECT_NEAR(area_of(grid.zones[0], "lid"), 1, 1e-14) << name;
        EXPECT_NE(complaint("cut", bytes.substr(0, bytes.size() - 30)), "") << name;
    }
}

TEST_F(Formats, FlatUnstructuredGridsAreTurnedRightSideOut) {
    const std::map<std::string, std::string> files = {
        {"a.msh",
         "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 4 \"surface4\"\n$EndPhysicalNames\n"
         "$Nodes\n4\n70 0 0 0\n5 0 3 0\n900 4 0 0\n6 9 9 9\n$EndNodes\n"
         "$Elements\n2\n1 1 2 4 1 5 900\n2 2 2 0 1 70 5 900\n$EndElements\n"},
        {"a.su2",
         "% note\nNDIME=2\nNPOIN = 3 3\n0 0 0\n0 3 1\n4 0 2\nNELEM= 1\n5 0 1 2\n"
         "NMARK= 1\nMARKER_TAG= surface4\nMARKER_ELEMS= 1\n3 1 2\n"},
        {"a.ugrid", "3 1 0 0 0 0 0\n0 0 0 0 3 0 4 0 0\n1 2 3\n1\n1\n2 3 4\n"}};
    for (const auto& [name, bytes] : files) {
        const Grid grid = read(name, bytes);
        EXPECT_EQ(grid.dimension, 2);
        EXPECT_EQ(volume_of(grid), 6) << name;
        EXPECT_EQ(area_of(grid.zones[0], "surface4"), 5) << name;
    }
}

TEST_F(Formats, EveryKindOfUgridIsReadWithItsMapbc) {
    scratch.write("house.mapbc", "2\n2 5000\n7 4000 ground floor\n");
    for (const NumberFile& encoding : every_encoding()) {
        const Grid grid = read("house.any.ugrid", ugrid(encoding));
        EXPECT_NEAR(volume_of(grid), 1.5, 1e-15);
        EXPECT_EQ(area_of(grid.zones[0], "ground floor"), 1);
        EXPECT_NEAR(area_of(grid.zones[0], "surface2"), std::sqrt(2.5) / 2, 1e-15);
    }
    EXPECT_EQ(area_of(read("house.ugrid", ugrid({true}), "#Patch BC\n7 4 4 0 0 slab\n").zones[0], "slab"), 1);
}

TEST_F(Formats, CountsAreCheckedAgainstTheLengthOfTheFile) {
    EXPECT_CONTAINS(complaint("a.su2", "NDIME= 3\nNPOIN= 2000000000\n0 0 0\n"),
                    "a.su2:2: 2000000000 entries cannot fit");
    EXPECT_CONTAINS(complaint("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n999999999\n"), "cannot fit");
    EXPECT_CONTAINS(complaint("a.ugrid", "2000000000 0 0 1 0 0 0\n"), "cannot fit");
    EXPECT_CONTAINS(complaint("a.lb8.ugrid", ugrid({}).substr(0, 200)), "do not fit");
    EXPECT_CONTAINS(complaint("a.su2", "NDIME=2\nNELEM=1\n5 0 1 7\nNPOIN=2\n0 0\n1 1\n"),
                    "uses node 8, but there are 2");
}

std::string mutated(std::string bytes, std::mt19937& random) {
    const std::string inserts[] = {"-1", "0", "2147483647", "1e300", "9*", "\n", " ", "\"", std::string(4, '\xFF')};
    for (size_t edits = 1 + random() % 3; edits > 0 && !bytes.empty(); --edits) {
        const size_t at = random() % bytes.size();
        switch (random() % 5) {
            case 0:
                bytes[at] = static_cast<char>(random());
                break;
            case 1:
                bytes[at] = static_cast<char>('0' + random() % 10);
                break;
            case 2:
                bytes.erase(at, 1 + random() % 8);
                break;
            case 3:
                bytes.insert(at, inserts[random() % std::size(inserts)]);
                break;
            default:
                bytes.resize(std::max(at, random() % bytes.size()));
        }
    }
    return bytes;
}

TEST_F(Formats, DamagedFilesAreReadSoundlyOrRefusedByName) {
    const std::string blocks = plot3d({true}, small_blocks(2, 3), true, false);
    std::vector<std::pair<std::string, std::string>> seeds{{"map", neutral_map}};
    for (const NumberFile& encoding : {NumberFile{true}, NumberFile{}, NumberFile{false, true, 4, 4, 4}}) {
        seeds.emplace_back("damaged.xyz", plot3d(encoding, small_blocks(2, 3), true, true));
        seeds.emplace_back("damaged.ugrid", ugrid(encoding));
    }
    for (const std::string& name : gmsh_files) seeds.emplace_back("damaged", read_bytes(data_path(name)));
    std::mt19937 random(5);
    for (const auto& [name, bytes] : seeds) {
        for (int trial = 0; trial < 200; ++trial) {
            const std::string damaged = mutated(bytes, random);
            const std::string message = refusal([&, &name = name] {
                const Grid grid = name == "map" ? read("g", blocks, damaged) : read(name, damaged);
                for_each_cell(
                    grid, [](int64_t /*number*/, const Element& cell) { ASSERT_TRUE(std::isfinite(cell.volume())); });
            });
            EXPECT_TRUE(message.empty() || message.starts_with(scratch.path(name))) << message;
        }
    }
}

}  // namespace
}  // namespace gusset
