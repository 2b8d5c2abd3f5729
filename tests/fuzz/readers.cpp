// libFuzzer's entry to the grid readers; `run` in this folder builds and starts it. An input's first byte says what
// kind of file the rest is.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/grid_file.hpp"
#include "tests/mesh/sample_files.hpp"
#include "tests/support/scratch.hpp"

using namespace gusset;

namespace {

enum Kind : uint8_t { by_content, ugrid, neutral_map, mapbc, properties, foam, kinds };

/// An OpenFOAM input is these files, one after another.
constexpr std::array foam_files{"points", "faces", "owner", "neighbour", "boundary", "cellZones", "faceZones"};
constexpr char next_file = '\f';

Grid read_as(Kind kind, const std::string& bytes) {
    static const Scratch scratch;
    static const std::string blocks = scratch.write("blocks",
                                                    samples::plot3d({true}, samples::small_blocks(2, 3), true, false)),
                             house = scratch.write("house.ugrid", samples::ugrid({true}));
    if (kind == foam) {
        std::vector<std::string> parts = split(bytes, next_file);
        parts.resize(foam_files.size(), "FoamFile {} 0 ()");
        std::string last;
        for (size_t k = 0; k < parts.size(); ++k) last = scratch.write(foam_files[k], parts[k]);
        return read_grid(std::filesystem::path(last).parent_path());
    }
    if (kind == properties) {
        scratch.write("gridpro.pty", bytes);
        return read_grid(scratch.write("gridpro", "2 2 1 0 0 0 0 1 0 1 0 0 1 1 0 2 2 1 1 0 0 1 1 0 2 0 0 2 1 0"));
    }
    const std::string path = scratch.write(kind == ugrid ? "input.ugrid" : "input", bytes);
    return kind < neutral_map ? read_grid(path) : read_grid(kind == mapbc ? house : blocks, path);
}

}  // namespace

/// Writes the seeds into the corpus, which is the working folder.
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    int count = 0;
    const auto seed = [&](Kind kind, const std::string& bytes) {
        std::ofstream(fmt::format("seed{}", ++count), std::ios::binary) << static_cast<char>(kind) << bytes;
    };
    for (const samples::NumberFile& encoding : samples::every_encoding()) {
        seed(by_content, samples::plot3d(encoding, samples::small_blocks(2, 2 + count / 2 % 2), true, count % 3 == 0));
        seed(ugrid, samples::ugrid(encoding));
    }
    for (const char* name : {"-22.msh", "-22-binary.msh", "-41.msh", "-41-binary.msh", ".su2"}) {
        seed(by_content, read_bytes(samples::data_path(std::string("mixed") + name)));
    }
    for (const char* name : {"blocks", "zone", "plane", "polyhedra"}) {
        const std::string tree = read_bytes(samples::data_path(fmt::format("../fuzz/{}.tree", name)));
        read_as(by_content, tree);  // A seed that is refused would test little.
        seed(by_content, tree);
    }
    for (const char* name : {"slab", "wedge"}) {
        std::string files;
        for (size_t k = 0; k < 5; ++k)
            files +=
                read_bytes(samples::data_path(fmt::format("openfoam/{}/constant/polyMesh/{}", name, foam_files[k]))) +
                next_file;
        files += "FoamFile {} 1 (core {cellLabels List<label> 2(0 1);})";
        read_as(foam, files);
        seed(foam, files);
    }
    for (const char* name : {"ascii", "binary"})
        seed(by_content, read_bytes(samples::data_path(fmt::format("../fuzz/{}.cas", name))));
    seed(properties,
         "2 blocks\nB 1 1 -1 4 0 1 -1 4 -1 4 -1 0 -1 0 -1\nB 2 1 -1 1 -1 4 -1 4 -1 4 -1 0 -1 0 -1\n1 labels\n0 in\n1 "
         "2D\n4 wall\n");
    seed(neutral_map, samples::neutral_map);
    seed(mapbc, "2\n2 5000 roof\n7 4000 floor\n");
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    if (!size) return 0;
    const std::string bytes(data + 1, data + size);
    refusal([&] {
        for_each_cell(read_as(static_cast<Kind>(data[0] % kinds), bytes), [](int64_t /*number*/, const Element& cell) {
            if (!std::isfinite(cell.volume())) std::abort();
        });
    });
    return 0;
}
