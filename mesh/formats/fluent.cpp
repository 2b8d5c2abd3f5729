// Fluent's mesh and case files, ASCII or binary (Ansys Fluent User's Guide, appendix "Case and Data File Formats").
// A file is a series of numbered sections, whose own integers are hexadecimal.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/face_mesh.hpp"
#include "mesh/formats/gzip.hpp"
#include "mesh/formats/lists.hpp"
#include "mesh/formats/readers.hpp"

#include <map>

namespace gusset {
namespace {

/// The face zone types that matter here.
enum FaceType : uint8_t { interior = 2, wall = 3, periodic_shadow = 8, periodic = 12 };

/// The nodes, faces or cells that a section is about, counted from 0.
struct Range {
    int zone, first, end, type;
};

class FluentReader {
public:
    FluentReader(const std::string& path, std::string_view bytes)
        : path_(path), size_(bytes.size()), text_(path, bytes, false) {}

    Grid read() {
        while (text_.peek()) read_section();
        if (mesh_.faces.empty())
            refuse("{}: this Fluent file holds no faces. Write the volume mesh or the case.", path_);
        drop_parents();
        Declarations declared = name_zones();
        Grid grid = assemble_grid(path_, std::move(mesh_));
        grid.declared = std::move(declared);
        return grid;
    }

private:
    void read_section() {
        text_.expect('(');
        const int64_t index = text_.integer();
        binary_ = index >= 2000;
        real_size_ = index >= 3000 ? 8 : 4;
        depth_ = 1;
        switch (binary_ ? index % 1000 : index) {
            case 2:
                mesh_.dimension = text_.integer() == 2 ? 2 : 3;
                break;
            case 4:
                open();
                text_.swapped = text_.integer() != 60;
                break;
            case 10:
                read_nodes();
                break;
            case 12:
                if (const Range range = read_range(read_header(4)); range.zone) cell_zones_.push_back(range);
                break;
            case 13:
                read_faces();
                break;
            case 39:
            case 45:
                read_name();
                break;
            case 58:
            case 59:
                read_tree(index % 1000 == 59);
                break;
            case 61:  // the faces that Fluent cut from the two sides of a mismatched interface
                cut_faces_.push_back(read_range(read_header(2), 0));
                break;
            default:
                break;
        }
        if (binary_ && (depth_ > 1 || !text_.take(')'))) text_.skip_past("End of Binary Section"), text_.close_list();
        for (; !binary_ && depth_ > 0; --depth_) text_.close_list();
    }

    void open() {
        text_.expect('(');
        ++depth_;
    }

    std::vector<int> read_header(size_t least) {
        std::vector<int> header;
        for (text_.expect('('); !text_.take(')');) header.push_back(clamped(text_.integer(16)));
        if (header.size() < least) text_.fail("this section's header is too short. The file may be damaged.");
        return header;
    }

    /// `at` is the place of the first number in the header.
    Range read_range(const std::vector<int>& header, size_t at = 1) {
        // Nothing that is stored takes less than a few bytes, so this bounds the memory.
        if (header[at + 1] > size_ / 4 && (at == 0 || header[0] != 0))
            text_.fail(fmt::format("there is no room for {} entries. The file may be truncated.", header[at + 1]));
        const int first = std::max(header[at] - 1, 0);
        return {header[0], first, std::max(header[at + 1], first), at && header.size() > 3 ? header[3] : 0};
    }

    int integer() { return clamped(binary_ ? text_.binary_integer(4) : text_.integer(16)); }

    void read_nodes() {
        const std::vector<int> header = read_header(3);
        const Range range = read_range(header);
        if (range.zone == 0 && text_.peek() != '(') return;
        if (range.zone == 0 && (open(), text_.peek() == ')')) return;
        if (depth_ == 1) open();
        const int dimension = header.size() > 4 && (header[4] == 2 || header[4] == 3) ? header[4] : mesh_.dimension;
        text_.fitting(range.end - range.first, 2 * dimension);
        const double unread = std::numeric_limits<double>::quiet_NaN();
        if (range.end > mesh_.points.size())
            mesh_.points.resize(std::min<size_t>(range.end, size_), {unread, unread, unread});
        for (int node = range.first; node < std::min<int64_t>(range.end, std::ssize(mesh_.points)); ++node) {
            mesh_.points[node] = {};
            for (int axis = 0; axis < dimension; ++axis)
                mesh_.points[node][axis] = binary_ ? text_.binary_number(real_size_) : text_.number();
        }
    }

    void read_faces() {
        const std::vector<int> header = read_header(3);
        const Range range = read_range(header);
        if (range.zone == 0 || text_.peek() != '(') return;
        const int shape = header.size() > 4 ? header[4] : 0;  // the count of nodes, unless each face states its own
        open();
        text_.fitting(range.end - range.first, 7);
        mesh_.faces.resize(std::max<size_t>(range.end, mesh_.faces.size()));
        mesh_.sides.resize(mesh_.faces.size());
        for (int face = range.first; face < range.end; ++face) {
            mesh_.faces[face].resize(text_.fitting(shape >= 2 && shape <= 4 ? shape : integer(), 2));
            for (int& node : mesh_.faces[face]) node = integer() - 1;
            for (int& cell : mesh_.sides[face].cells) cell = integer() - 1;
        }
        face_zones_.push_back(range);
        if (range.type > 1000) cut_faces_.push_back(range);
    }

    void read_name() {
        open();
        const int zone = clamped(text_.integer());
        const std::string type(text_.word());
        names_[zone] = {type, std::string(text_.word())};
    }

    /// Where cells were refined, the file keeps each parent cell and face, and lists its children.
    void read_tree(bool of_faces) {
        const Range range = read_range(read_header(2), 0);
        if (!of_faces) return parent_cells_.push_back(range);
        open();
        for (int parent = range.first; parent < range.end; ++parent) {
            for (int left = text_.fitting(integer(), 2); left > 0; --left) children_.emplace(parent, integer() - 1);
        }
    }

    void drop_parents() {
        std::vector<int>& zones = mesh_.zone_of_cell;
        const bool any_live = std::ranges::any_of(cell_zones_, [](const Range& range) { return range.type != 0; });
        for (const Range& range : cell_zones_) {
            zones.resize(std::max<size_t>(zones.size(), range.end), -1);
            constexpr int inactive = 32;
            if (range.type == inactive || (range.type == 0 && any_live)) continue;
            std::fill(zones.begin() + range.first, zones.begin() + range.end,
                      static_cast<int>(mesh_.zone_names.size()));
            mesh_.zone_names.push_back(names_[range.zone].second);
        }
        for (const Range& range : parent_cells_) {
            for (int cell = range.first; cell < std::min<int64_t>(range.end, std::ssize(zones)); ++cell)
                zones[cell] = -1;
        }
        if (zones.empty()) refuse("{}: this Fluent file holds no cells. Write the volume mesh or the case.", path_);
        mesh_.check_numbers(path_);
        const auto is_live = [&](int cell) { return cell >= 0 && zones[cell] >= 0; };
        // A cell that was not refined is behind its faces' children too, whether or not they say so.
        for (const auto& [parent, child] : children_) {
            if (std::min(parent, child) < 0 || std::max(parent, child) >= std::ssize(mesh_.sides))
                refuse("{}: its face tree has a face that does not exist. The file is damaged: export it again.",
                       path_);
            std::array<int, 2>& cells = mesh_.sides[child].cells;
            for (const int cell : mesh_.sides[parent].cells) {
                const auto free = std::ranges::find_if_not(cells, is_live);
                if (is_live(cell) && !std::ranges::count(cells, cell) && free != cells.end()) *free = cell;
            }
        }
        for (const auto& [parent, child] : children_) mesh_.sides[parent] = {};
        for (const Range& range : cut_faces_) {
            for (int face = range.first; face < std::min<int64_t>(range.end, std::ssize(mesh_.sides)); ++face)
                mesh_.sides[face] = {};
        }
    }

    Declarations name_zones() {
        Declarations declared;
        for (const Range& range : face_zones_) {
            const auto& [type, stated] = names_[range.zone];
            // The one interior zone that holds most of the faces is no surface.
            if (range.type == interior && 4 * int64_t{range.end - range.first} > std::ssize(mesh_.zone_of_cell))
                continue;
            const std::string name = stated.empty() ? fmt::format("zone-{}", range.zone) : stated;
            for (int face = range.first; face < range.end; ++face)
                mesh_.sides[face].name = static_cast<int>(mesh_.names.size());
            mesh_.names.push_back(name);
            if (type == "wall" || (type.empty() && range.type == wall)) declared.walls.insert(name);
            if (type.ends_with("let") || type == "outflow" || type == "pressure-far-field")
                declared.openings.insert(name);
            if (type == "axis") declared.axisymmetric = true;
            if (range.type == periodic || range.type == periodic_shadow)
                declared.periodicity = fmt::format(R"(its zone "{}")", name);
        }
        for (const Range& range : cell_zones_) {
            const auto& [type, name] = names_[range.zone];
            if (type == "solid") note_solid(name, declared);
        }
        return declared;
    }

    std::string path_;
    size_t size_;
    ListScanner text_;
    bool binary_ = false;
    int real_size_ = 4, depth_ = 0;  ///< [bytes]; the lists that are open in this section.
    FaceMesh mesh_;
    std::vector<Range> face_zones_, cell_zones_, parent_cells_, cut_faces_;
    std::multimap<int, int> children_;                          ///< Of faces.
    std::map<int, std::pair<std::string, std::string>> names_;  ///< Each zone's type and name.
};

}  // namespace

Grid read_fluent(const std::string& path) {
    std::string bytes = read_unpacked(path);
    if (bytes.find("End of Binary Section") == std::string::npos) bytes = decode_text(std::move(bytes));
    return FluentReader(path, bytes).read();
}

}  // namespace gusset
