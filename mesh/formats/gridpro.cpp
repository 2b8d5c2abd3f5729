// GridPro's ASCII blocks: for each, its three node counts and then its points, with k fastest.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/block_sides.hpp"
#include "mesh/formats/readers.hpp"
#include "mesh/formats/scanner.hpp"

#include <filesystem>
#include <map>

namespace gusset {
namespace {

/// Reads "N ...", and then N lines that each name a number.
std::map<int64_t, std::string> read_names(Scanner& scanner) {
    std::map<int64_t, std::string> names;
    if (scanner.at_end()) return names;
    const int count = scanner.count(2);
    scanner.line();
    for (int line = 0; line < count; ++line) {
        const int64_t number = scanner.at_number() ? scanner.integer(0, INT32_MAX) : line;
        names[number] = scanner.word();
        scanner.line();
    }
    return names;
}

/// The property file has, for each block and then each of its sides, the numbers of a property and of a label.
void name_sides(const std::string& path, const std::vector<Index3>& sizes, Grid& grid) {
    const std::string text = read_text(path);
    Scanner scanner(path, text);
    if (const int64_t count = scanner.integer(0, INT32_MAX); count != sizes.size())
        scanner.fail(
            fmt::format("it has {} blocks, but its grid has {}. Write both files again.", count, sizes.size()));
    scanner.line();
    std::vector<std::array<int64_t, 14>> numbers(sizes.size());
    for (std::array<int64_t, 14>& block : numbers) {
        scanner.word();
        scanner.word();
        for (int64_t& number : block) number = scanner.integer(INT32_MIN, INT32_MAX);
        scanner.line();
    }
    std::map<int64_t, std::string> labels = read_names(scanner), properties = read_names(scanner);
    for (size_t number = 0; number < sizes.size(); ++number) {
        Block& block = grid.blocks[number];
        for (int stated = 0, side = 0; stated < 6; ++stated) {
            if (sizes[number][stated / 2] == 1) continue;
            const int64_t property = numbers[number][2 + 2 * stated], label = numbers[number][3 + 2 * stated];
            Region region = whole_side(block, side++);
            constexpr int between_blocks = 1;
            region.name = labels.contains(label)      ? labels[label]
                          : property > between_blocks ? properties[property]
                                                      : "";
            if (!region.name.empty()) block.regions.push_back(region);
        }
    }
}

}  // namespace

std::optional<Grid> gridpro_blocks(const std::deque<double>& numbers, std::vector<Index3>& sizes) {
    Grid grid;
    sizes.clear();
    for (auto next = numbers.begin(); next != numbers.end();) {
        Index3& size = sizes.emplace_back();
        for (int& nodes : size) {
            if (next == numbers.end() || *next < 1 || *next > INT32_MAX || *next != std::floor(*next)) return {};
            nodes = static_cast<int>(*next++);
        }
        if (std::ranges::count(size, 1) > 1 ||
            3.0 * size[0] * size[1] * size[2] > static_cast<double>(numbers.end() - next))
            return {};
        Block& block = grid.blocks.emplace_back(Block{"", size});
        block.points.resize(size_t(size[0]) * size[1] * size[2]);
        for_each_index({0, 0, 0}, {size[2], size[1], size[0]}, [&](const Index3& at) {
            for (int axis = 0; axis < 3; ++axis) block.point({at[2], at[1], at[0]})[axis] = *next++;
        });
        block.nodes = {1, 1, 1};
        std::remove_copy(size.begin(), size.end(), block.nodes.begin(), 1);
    }
    if (grid.blocks.empty()) return {};
    grid.dimension = grid.blocks[0].dimension();
    return grid;
}

void apply_gridpro_properties(const std::string& grid_path, const std::vector<Index3>& sizes, Grid& grid) {
    std::error_code ignored;
    if (std::filesystem::exists(grid_path + ".pty", ignored)) name_sides(grid_path + ".pty", sizes, grid);
}

}  // namespace gusset
