// AFLR3's UGRID files: seven counts, the points, the boundary triangles and quadrilaterals, their surface numbers, then
// tetrahedra, pyramids, prisms and hexahedra. In 2-D there are no volume cells, and the boundary edges come last.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/readers.hpp"
#include "mesh/formats/scanner.hpp"

#include <climits>
#include <filesystem>
#include <map>

namespace gusset {
namespace {

/// The nodes, then the elements of each CellType.
using Counts = std::array<int64_t, 7>;

/// The length of the file's required part, if an integer and a real have these sizes; negative for a bad count.
double length_of(const Counts& counts, int integer_size, int real_size) {
    if (std::ranges::min(counts) < 0 || std::ranges::max(counts) >= INT_MAX || counts[0] < 3) return -1;
    double integers = 7.0 + counts[1] + counts[2];
    for (int type = 0; type < 6; ++type)
        integers += double(counts[type + 1]) * shape_of(static_cast<CellType>(type)).corners;
    return integers * integer_size + 3.0 * counts[0] * real_size;
}

struct Source {
    std::function<int64_t()> integer;
    std::function<double()> real;
    std::function<bool()> at_end;

    std::array<int, 8> nodes(int count) const {
        std::array<int, 8> nodes{-1, -1, -1, -1};
        for (int k = 0; k < count; ++k) nodes[k] = static_cast<int>(std::clamp<int64_t>(integer(), -1, INT_MAX) - 1);
        return nodes;
    }
};

Grid read_body(const Counts& counts, const Source& source) {
    Grid grid{"", counts[3] + counts[4] + counts[5] + counts[6] ? 3 : 2};
    Zone& zone = grid.zones.emplace_back();
    zone.points.resize(counts[0]);
    for (Vec3& point : zone.points) point = {source.real(), source.real(), source.real()};
    std::vector<std::array<int, 8>> faces;
    for (int64_t k = 0; k < counts[1] + counts[2]; ++k) faces.push_back(source.nodes(k < counts[1] ? 3 : 4));
    std::map<int64_t, std::vector<FaceNodes>> surfaces;
    for (const auto& face : faces) {
        const int64_t surface = source.integer();
        if (grid.dimension == 3) surfaces[surface].push_back(unpadded({face[0], face[1], face[2], face[3]}));
        if (grid.dimension == 2) zone.add_cell(face[3] == -1 ? CellType::triangle : CellType::quad, face);
    }
    for (const CellType type : {CellType::tet, CellType::pyramid, CellType::prism, CellType::hex}) {
        for (int64_t left = counts[static_cast<int>(type) + 1]; left > 0; --left) {
            std::array<int, 8> nodes = source.nodes(shape_of(type).corners);
            // A pyramid is listed as a prism with one edge collapsed, so its apex comes third.
            if (type == CellType::pyramid) nodes = {nodes[1], nodes[0], nodes[3], nodes[4], nodes[2]};
            zone.add_cell(type, nodes);
        }
    }
    for (int64_t left = grid.dimension == 2 && !source.at_end() ? source.integer() : 0; left > 0; --left) {
        const std::array<int, 8> edge = source.nodes(2);
        surfaces[source.integer()].push_back({edge[0], edge[1]});
    }
    for (auto& [number, list] : surfaces)
        zone.boundaries.push_back({fmt::format("surface{}", number), std::move(list)});
    return grid;
}

Grid read_ascii_ugrid(const std::string& path, const std::string& text) {
    Scanner scanner(path, text);
    scanner.skip_titles();
    Counts counts{};
    for (int64_t& count : counts) count = scanner.count(6);
    return read_body(counts, {[&] { return scanner.integer(-INT_MAX, INT_MAX); }, [&] { return scanner.number(); },
                              [&] { return scanner.at_end(); }});
}

/// The byte order and sizes are those that fit the file's length best. Optional records may follow the cells, so
/// that a file of 4-byte reals could pass for one of 8-byte reals: a name such as wing.lb4.ugrid settles it.
Grid read_binary_ugrid(const std::string& path, std::string bytes) {
    if (!strip_record_marks(bytes, false)) strip_record_marks(bytes, true);
    const bool single = matches_glob("*b4.ugrid", path) || matches_glob("*r4.ugrid", path);
    const bool doubled = matches_glob("*b8.ugrid", path) || matches_glob("*r8.ugrid", path);
    struct Flavour {
        double length;
        Counts counts;
        ByteScanner body;
        int integer_size, real_size;
    };
    std::optional<Flavour> best;
    for (int flavour = 0; flavour < 8 && bytes.size() >= 56; ++flavour) {
        Flavour next{0, {}, ByteScanner(path, bytes, flavour & 1), flavour & 2 ? 8 : 4, flavour & 4 ? 4 : 8};
        if (next.real_size == 8 ? single : doubled) continue;
        for (int64_t& count : next.counts) count = next.body.integer(next.integer_size);
        next.length = length_of(next.counts, next.integer_size, next.real_size);
        if (next.length > (best ? best->length : 0) && next.length <= bytes.size()) best = next;
    }
    if (!best) {
        refuse("{}: the UGRID header's counts do not fit the file's {} bytes. It may be truncated: copy it again.",
               path, bytes.size());
    }
    return read_body(best->counts,
                     {[&] { return best->body.integer(best->integer_size); },
                      [&] { return best->body.real(best->real_size); }, [&] { return !best->body.left(); }});
}

/// wing.mapbc for wing.lb8.ugrid, if it is there.
std::string mapbc_beside(std::filesystem::path path) {
    for (int suffixes = 0; suffixes < 2; ++suffixes) {
        path.replace_extension();
        std::error_code unreadable;
        if (std::filesystem::exists(path.string() + ".mapbc", unreadable)) return path.string() + ".mapbc";
    }
    return "";
}

}  // namespace

Grid read_ugrid(const std::string& path) {
    std::string bytes = read_bytes(path);
    if (is_text(decode_text(bytes.substr(0, 256)))) return read_ascii_ugrid(path, decode_text(std::move(bytes)));
    return read_binary_ugrid(path, std::move(bytes));
}

void apply_mapbc(const std::string& map, Grid& grid) {
    const std::string path = map.empty() ? mapbc_beside(grid.source) : map;
    if (path.empty()) return;
    const std::string text = read_text(path);
    Scanner scanner(path, text, "#!");
    scanner.skip_titles();
    // A line holds a surface's number, one or more codes, and perhaps a name. FUN3D's files start with a count.
    std::map<std::string, std::string> names;
    while (!scanner.at_end()) {
        const int64_t surface = scanner.integer(-INT_MAX, INT_MAX);
        while (!scanner.at_line_end()) {
            const std::string_view word = scanner.word();
            if (parse_number(word)) continue;
            std::string name(word);
            while (!scanner.at_line_end()) name.append(" ").append(scanner.word());
            names[fmt::format("surface{}", surface)] = name;
        }
    }
    for (FaceSet& set : grid.zones[0].boundaries) {
        if (names.contains(set.name)) set.name = names[set.name];
    }
}

}  // namespace gusset
