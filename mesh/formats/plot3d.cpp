// Plot3D grids. A file does not say which flavour it is, so each flavour is tried against the header, and the one
// that accounts for the file's exact length is taken.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/readers.hpp"
#include "mesh/formats/scanner.hpp"

#include <climits>
#include <deque>
#include <optional>

namespace gusset {
namespace {

struct Header {
    int dimension = 3;
    std::vector<Index3> blocks;
    int64_t length = 0;  ///< The integers in the header itself.
    double points = 0;   ///< A double, since a damaged header's product overflows an integer.
};

/// The header that the first of `available` integers make, if they make one.
template <class IntegerAt>
std::optional<Header> header_from(IntegerAt&& integer_at, int64_t available, bool counted, int dimension) {
    Header header{dimension};
    const auto next = [&]() -> int {
        const double value = header.length < available ? integer_at(header.length++) : 0;
        return value >= 1 && value <= INT_MAX && value == std::floor(value) ? static_cast<int>(value) : 0;
    };
    for (int left = counted ? next() : 1; left > 0; --left) {
        const Index3 nodes{next(), next(), dimension == 3 ? next() : 1};
        if (std::count(nodes.begin(), nodes.end(), 0) || std::count(nodes.begin(), nodes.end(), 1) > 1) return {};
        header.blocks.push_back(nodes);
        header.points += double(nodes[0]) * nodes[1] * nodes[2];
    }
    if (header.blocks.empty()) return {};
    return header;
}

template <class Real, class Integer>
Grid read_blocks(const std::string& path, const Header& header, bool blanked, Real&& real, Integer&& integer) {
    Grid grid;
    for (const Index3& nodes : header.blocks) {
        Block& block = grid.blocks.emplace_back();
        // A 3-D file may hold a 2-D grid, with one node in any direction.
        block.nodes = {1, 1, 1};
        std::remove_copy(nodes.begin(), nodes.end(), block.nodes.begin(), 1);
        block.points.resize(size_t(nodes[0]) * nodes[1] * nodes[2]);
        for (int axis = 0; axis < header.dimension; ++axis) {
            for (Vec3& point : block.points) point[axis] = real();
        }
        for (size_t node = 0; blanked && node < block.points.size(); ++node) {
            if (integer() != 0) continue;
            refuse("{}: block {} has a hole (IBLANK 0) at {}. Overset grids cannot be used: the blocks must abut.",
                   path, grid.blocks.size(), describe_point(block.points[node]));
        }
    }
    grid.dimension = grid.blocks[0].dimension();
    return grid;
}

/// `held` says how much follows the header. Only a file that `ends_early` for every flavour may have been cut short.
[[noreturn]] void refuse_length(const std::string& path, const std::optional<Header>& likely, const std::string& held,
                                bool ends_early) {
    if (!likely) refuse_format(path);
    const Index3& nodes = likely->blocks[0];
    refuse(
        "{}: the Plot3D header promises {:.0f} points in {} block(s), the first {} x {} x {}, but the file holds {}, "
        "which fits no kind of Plot3D grid. {}",
        path, likely->points, likely->blocks.size(), nodes[0], nodes[1], nodes[2], held,
        ends_early ? "It may be truncated: copy or export it again."
                   : "That is too much, so it may be a solution or of another format: export the grid alone.");
}

/// The cells that are flat, or turned against most of the others.
int64_t count_folds(const Block& block) {
    const auto sense = [&](const Index3& at) {
        const Element cell = block.cell(at);
        return block.dimension() == 3 ? Vec3{cell.volume(), 0, 0}
                                      : cross(cell.corner[2] - cell.corner[0], cell.corner[3] - cell.corner[1]);
    };
    Vec3 most;
    int64_t folds = 0;
    for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) { most += unit(sense(at)); });
    for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) { folds += !(dot(sense(at), most) > 0); });
    return folds;
}

/// With no full stop anywhere, a lone comma between digits in blank-separated words is a decimal comma.
void replace_decimal_commas(std::string& text, size_t start) {
    if (text.find('.', start) != std::string::npos) return;
    const std::string_view first_line = std::string_view(text).substr(start, text.find('\n', start) - start);
    if (first_line.find(',') != std::string_view::npos) return;
    bool seen = false;
    for (size_t at = start; at < text.size(); ++at) {
        if (text[at] == ',' && (seen || !std::isdigit(static_cast<unsigned char>(text[at + 1])))) return;
        seen = text[at] == ',' || (seen && text[at] > ' ' && text[at] != ';');
    }
    std::replace(text.begin() + static_cast<ptrdiff_t>(start), text.end(), ',', '.');
}

/// Every number in the file. A deque gives its memory back as the blocks take them.
std::deque<double> read_numbers(const std::string& path, std::string text, bool& count_stands_alone) {
    Scanner scanner(path, text, "#!");
    scanner.skip_titles();
    if (!scanner.at_number()) return {};
    replace_decimal_commas(text, text.size() - scanner.rest().size());
    std::deque<double> numbers{scanner.number()};
    count_stands_alone = scanner.at_line_end();
    // Repeat counts may stand for whole planes, but one index direction always varies.
    const size_t most = 16 * text.size();
    while (!scanner.at_end()) {
        if (numbers.size() > most) scanner.fail("this repeat count is too large for the file's length.");
        numbers.push_back(scanner.number());
    }
    return numbers;
}

Grid read_ascii(const std::string& path, std::string text) {
    bool count_stands_alone = false;
    std::deque<double> numbers = read_numbers(path, std::move(text), count_stands_alone);
    const auto size = static_cast<int64_t>(numbers.size());
    const auto next = [&] {
        const double value = numbers.front();
        numbers.pop_front();
        return value;
    };
    std::optional<Grid> other;
    std::vector<Index3> sizes;
    const auto as_gridpro = [&] {
        apply_gridpro_properties(path, sizes, *other);
        return std::move(*other);
    };
    std::optional<Header> likely;
    for (const bool counted : {count_stands_alone, !count_stands_alone}) {
        for (const int dimension : {3, 2}) {
            const auto header = header_from([&](int64_t at) { return numbers[at]; }, size, counted, dimension);
            if (!header) continue;
            if (!likely) likely = header;
            for (const bool blanked : {false, true}) {
                if (header->length + header->points * (dimension + blanked) != size) continue;
                // One block of GridPro's has the same count of numbers, and only its cells tell it apart.
                if (header->length == 3 && !counted) other = gridpro_blocks(numbers, sizes);
                numbers.erase(numbers.begin(), numbers.begin() + header->length);
                Grid grid = read_blocks(path, *header, blanked, next, next);
                if (!other || 10 * count_folds(other->blocks[0]) >= count_folds(grid.blocks[0])) return grid;
                return as_gridpro();
            }
        }
    }
    other = gridpro_blocks(numbers, sizes);
    if (other) return as_gridpro();
    const int64_t held = likely ? size - likely->length : 0;
    refuse_length(path, likely, fmt::format("{} numbers after it", held),
                  likely && held < likely->points * (likely->dimension + 1));
}

/// Reads a stream of binary numbers in one byte order and integer size, if some flavour fits its length.
std::optional<Grid> read_stream(const std::string& path, std::string_view bytes, bool swapped, int integer_size,
                                std::optional<Header>& likely) {
    const auto integer_at = [&](int64_t at) {
        return double(ByteScanner("", bytes.substr(at * integer_size), swapped).integer(integer_size));
    };
    for (const bool counted : {true, false}) {
        for (const int dimension : {3, 2}) {
            const auto header = header_from(integer_at, int64_t(bytes.size() / integer_size), counted, dimension);
            if (!header) continue;
            if (!likely && header->points < 1e10) likely = header;
            ByteScanner body(path, bytes.substr(header->length * integer_size), swapped);
            // With 8-byte integers, a single-precision 2-D point and its IBLANK are as long as a double-precision one.
            const double last = std::abs(integer_at(int64_t(bytes.size() / integer_size) - 1));
            const bool ends_in_flag = last >= 1 && last < 1e6;
            for (const bool blanked : {ends_in_flag, !ends_in_flag}) {
                for (const int real_size : {8, 4}) {
                    if (header->points * (dimension * real_size + blanked * integer_size) != body.left()) continue;
                    return read_blocks(
                        path, *header, blanked, [&] { return body.real(real_size); },
                        [&] { return body.integer(integer_size); });
                }
            }
        }
    }
    return {};
}

/// Whether the first record is whole, and as short as a block count or one block's sizes.
bool starts_with_record(std::string_view bytes) {
    for (int kind = 0; kind < 4 && bytes.size() >= 40; ++kind) {
        const int mark = kind & 2 ? 8 : 4;
        const int64_t length = ByteScanner("", bytes, kind & 1).integer(mark);
        if (length >= 4 && length <= 24 && bytes.substr(0, mark) == bytes.substr(mark + length, mark)) return true;
    }
    return false;
}

Grid read_binary(const std::string& path, std::string bytes) {
    const size_t size = bytes.size();
    if (!strip_record_marks(bytes, false)) strip_record_marks(bytes, true);
    std::optional<Header> likely;
    for (const int integer_size : {4, 8}) {
        for (const bool swapped : {false, true}) {
            if (auto grid = read_stream(path, bytes, swapped, integer_size, likely)) return std::move(*grid);
        }
    }
    if (size == bytes.size() && starts_with_record(bytes)) {
        refuse("{}: the Fortran records of this Plot3D file break off. It may be truncated: copy it again.", path);
    }
    refuse_length(path, likely, fmt::format("{} bytes", size),
                  likely && size < likely->points * (8 * likely->dimension + 4));
}

}  // namespace

Grid read_plot3d(const std::string& path) {
    std::string bytes = read_bytes(path);
    if (is_text(decode_text(bytes.substr(0, 256)))) return read_ascii(path, decode_text(std::move(bytes)));
    return read_binary(path, std::move(bytes));
}

}  // namespace gusset
