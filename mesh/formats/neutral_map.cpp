// NASA Langley's neutral map files: the block sizes, then a line for each boundary or interface,
//     TYPE  B1 F1 S1 E1 S2 E2  [B2 F2 S1 E1 S2 E2 SWAP]
// Faces 1 to 6 are kmin, kmax, imin, imax, jmin, jmax, and the two ranges follow the fixed index in cyclic order.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/block_sides.hpp"
#include "mesh/formats/grid_file.hpp"
#include "mesh/formats/readers.hpp"
#include "mesh/formats/scanner.hpp"

#include <climits>

namespace gusset {
namespace {

/// A block as the map has it. A 3-D map, one cell thick or flat, serves a 2-D grid: that direction is `dropped`.
struct MappedBlock {
    Index3 nodes{};
    int dropped = -1;

    Index3 in_grid(Index3 index, int padding) const {
        if (dropped < 0) return index;
        return {index[dropped == 0 ? 1 : 0], index[dropped == 2 ? 1 : 2], padding};
    }
};

MappedBlock read_block_size(Scanner& scanner, const Block& block, int number) {
    scanner.integer(number, number);
    MappedBlock mapped;
    for (int& count : mapped.nodes) count = scanner.at_line_end() ? 1 : static_cast<int>(scanner.integer(1, INT_MAX));
    for (const int dropped : {-1, 0, 1, 2}) {
        mapped.dropped = dropped < 0 && block.dimension() == 2 ? 2 : dropped;
        if (mapped.dropped >= 0 && mapped.nodes[mapped.dropped] > 2) continue;
        if (mapped.in_grid(mapped.nodes, 1) == block.nodes) return mapped;
    }
    scanner.fail(fmt::format(
        "block {} is {} x {} x {} here, but {} x {} x {} in the grid. Use the map made for this grid.", number,
        mapped.nodes[0], mapped.nodes[1], mapped.nodes[2], block.nodes[0], block.nodes[1], block.nodes[2]));
}

/// Reads B F S1 E1 S2 E2, and names those faces unless `name` is empty. Returns the point [m] at S1 and S2.
Vec3 read_window(Scanner& scanner, const std::vector<MappedBlock>& sizes, const std::string& name, Grid& grid) {
    const int64_t number = scanner.integer(1, static_cast<int64_t>(sizes.size())) - 1;
    const MappedBlock& mapped = sizes[number];
    const int face = static_cast<int>(scanner.integer(1, 6)) - 1, axis = (face / 2 + 2) % 3;
    Index3 first{}, last{};
    first[axis] = last[axis] = face % 2 ? mapped.nodes[axis] - 1 : 0;
    for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
        first[along] = static_cast<int>(scanner.integer(1, mapped.nodes[along])) - 1;
        last[along] = static_cast<int>(scanner.integer(1, mapped.nodes[along])) - 1;
    }
    Block& block = grid.blocks[number];
    const Vec3 start = block.point(mapped.in_grid(first, 0));
    if (name.empty() || axis == mapped.dropped) return start;
    const auto region = region_between(block, name, mapped.in_grid(first, 0), mapped.in_grid(last, 0));
    if (!region) scanner.fail(fmt::format("the ranges of \"{}\" cover no face: each must span a cell.", name));
    block.regions.push_back(*region);
    return start;
}

}  // namespace

void apply_neutral_map(const std::string& path, Grid& grid) {
    if (path.empty()) return;
    const std::string text = read_text(path);
    Scanner scanner(path, text, "#!\\");
    scanner.skip_titles();
    const int64_t count = scanner.integer(1, INT_MAX);
    if (count != grid.blocks.size()) {
        scanner.fail(fmt::format("the map has {} block(s), but {} has {}. Use the map made for this grid.", count,
                                 grid.source, grid.blocks.size()));
    }
    std::vector<MappedBlock> sizes;
    for (Block& block : grid.blocks) {
        sizes.push_back(read_block_size(scanner, block, static_cast<int>(sizes.size()) + 1));
        block.regions.clear();
    }
    const Box box = bounds(grid);
    const double apart = 1e-4 * norm(box.high - box.low);
    while (!scanner.at_end()) {
        const std::string name(trim(scanner.word()));
        // Interfaces are checked for range and left unnamed: they are found again from the points.
        const bool one_to_one = matches_glob("one?to?one", name);
        const bool interface = one_to_one || matches_glob("patched", name) || matches_glob("unprocessed", name);
        const Vec3 start = read_window(scanner, sizes, interface ? "" : name, grid);
        if (one_to_one && norm(read_window(scanner, sizes, "", grid) - start) > apart)
            grid.declared.periodicity = fmt::format("a one-to-one line of {} whose sides lie apart", path);
        if (matches_glob("*solid*", name) || matches_glob("tangency", name)) grid.declared.walls.insert(name);
        if (matches_glob("farfield*", name) || matches_glob("*flow*", name)) grid.declared.openings.insert(name);
        scanner.line();
    }
}

}  // namespace gusset
