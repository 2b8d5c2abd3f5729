// SU2's native ASCII meshes: sections led by KEYWORD= lines, with VTK's element numbers and nodes counted from 0.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/readers.hpp"
#include "mesh/formats/scanner.hpp"

#include <climits>

namespace gusset {
namespace {

constexpr int vtk_line = 3;
/// VTK's number for each CellType.
constexpr std::array<int, 6> vtk_codes = {5, 9, 10, 14, 13, 12};

/// Reads one line: an element of `dimension`. An edge has no CellType of its own, and is returned as a triangle.
CellType read_element(Scanner& scanner, int dimension, std::array<int, 8>& nodes) {
    const int64_t code = scanner.integer(0, INT_MAX);
    const auto type = dimension == 1 ? 0 : std::ranges::find(vtk_codes, code) - vtk_codes.begin();
    if (dimension == 1 ? code != vtk_line : type == 6 || (type < 2 ? 2 : 3) != dimension) {
        scanner.fail(fmt::format("expected a {}-D element, but found type {}.", dimension, code));
    }
    nodes.fill(-1);
    for (int k = 0; k < (dimension == 1 ? 2 : shape_of(static_cast<CellType>(type)).corners); ++k) {
        if (scanner.at_line_end()) scanner.fail("this element has too few nodes.");
        nodes[k] = static_cast<int>(scanner.integer(0, INT_MAX - 1));
    }
    scanner.line();
    return static_cast<CellType>(type);
}

/// Reads the lines that follow one of the keywords that lead a list.
void read_list(Scanner& scanner, const std::string& keyword, int dimension, Zone& zone) {
    int left = scanner.count(4);
    scanner.line();
    if (keyword == "marker_elems" && zone.boundaries.empty()) scanner.fail("MARKER_TAG must come before MARKER_ELEMS.");
    for (std::array<int, 8> nodes{}; left > 0; --left) {
        if (keyword == "npoin") {
            zone.points.push_back({scanner.number(), scanner.number(), dimension == 3 ? scanner.number() : 0});
            // Only node numbers may follow, so more means that commas were taken for separators.
            for (int k = 0; k < 2 && !scanner.at_line_end(); ++k) scanner.number();
            if (!scanner.at_line_end()) scanner.fail("this point has too many numbers.");
        } else if (keyword == "nelem") {
            const CellType type = read_element(scanner, dimension, nodes);
            zone.add_cell(type, nodes);
        } else {
            read_element(scanner, dimension - 1, nodes);
            zone.boundaries.back().faces.push_back(unpadded({nodes[0], nodes[1], nodes[2], nodes[3]}));
        }
    }
}

/// The keyword that starts the next line, in lower case, with its "=" passed over; empty if there is none.
std::string read_keyword(Scanner& scanner) {
    const std::string_view rest = scanner.rest();
    const size_t end = rest.find_first_of("=\n");
    if (end == std::string_view::npos || rest[end] != '=') return "";
    scanner.skip(end + 1);
    return lower_case(trim(rest.substr(0, end)));
}

}  // namespace

Grid read_su2(const std::string& path) {
    const std::string text = read_text(path);
    Scanner scanner(path, text, "%");
    Grid grid;
    int markers_left = 0;
    size_t zones = 0;
    while (!scanner.at_end()) {
        const std::string keyword = read_keyword(scanner);
        const bool is_list = keyword == "nelem" || keyword == "npoin" || keyword == "marker_elems";
        if ((is_list || keyword == "marker_tag") && grid.zones.empty()) scanner.fail("NDIME must come first.");
        if (keyword == "ndime") {
            const int lowest = grid.zones.empty() ? 2 : grid.dimension,
                      highest = grid.zones.empty() ? 3 : grid.dimension;
            grid.dimension = static_cast<int>(scanner.integer(lowest, highest));
            grid.zones.emplace_back();
        } else if (keyword == "nmark") {
            markers_left += scanner.count(20);
        } else if (keyword == "marker_tag") {
            grid.zones.back().boundaries.push_back({std::string(scanner.line())});
        } else if (is_list) {
            markers_left -= keyword == "marker_elems";
            read_list(scanner, keyword, grid.dimension, grid.zones.back());
        } else if (keyword == "nzone") {
            zones = scanner.integer(0, INT_MAX);
        } else {
            const double value = parse_number(trim(scanner.line())).value_or(0);  // also skips deformation boxes
            // The first transformation is the identity.
            if (keyword == "nperiodic" && value > 1) grid.declared.periodicity = "NPERIODIC";
            if ((keyword == "aoa_offset" || keyword == "aos_offset") && value != 0) {
                grid.declared.ignored.push_back(
                    fmt::format("its {} of {} degrees is not added to any state's `direction`.", keyword, value));
            }
        }
    }
    if (markers_left > 0) scanner.fail("the file ends before its last marker. It may be truncated.");
    if (grid.zones.size() < zones) {
        grid.declared.ignored.push_back(
            fmt::format("NZONE is {}, but it holds {}. It may be truncated.", zones, grid.zones.size()));
    }
    // Only SU2's configuration says whether a zone is a solid, and whether a marker between zones is a wall.
    for (const Zone& zone : grid.zones) {
        for (const FaceSet& set : zone.boundaries) grid.declared.untyped.insert(set.name);
    }
    return grid;
}

}  // namespace gusset
