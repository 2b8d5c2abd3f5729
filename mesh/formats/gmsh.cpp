// Gmsh's MSH files, versions 2.2 and 4.1, ASCII or binary.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/readers.hpp"
#include "mesh/formats/scanner.hpp"

#include <climits>
#include <map>

namespace gusset {
namespace {

/// Elements of higher order list their corners first, and are read as straight-sided.
struct ElementKind {
    int dimension, nodes;
    CellType type = CellType::triangle;
};

using enum CellType;
/// By Gmsh's type number: the complete elements of the first five orders, then the incomplete ones from the second.
const std::map<int64_t, ElementKind> kinds = [] {
    std::map<int64_t, ElementKind> all;
    const auto add = [&](int dimension, CellType type, std::initializer_list<std::pair<int, int>> numbers_and_nodes) {
        for (const auto& [number, nodes] : numbers_and_nodes) all.insert({number, {dimension, nodes, type}});
    };
    add(0, triangle, {{15, 1}});
    add(1, triangle, {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}});
    add(2, triangle, {{2, 3}, {9, 6}, {21, 10}, {23, 15}, {25, 21}, {20, 9}, {22, 12}, {24, 15}});
    add(2, quad, {{3, 4}, {10, 9}, {36, 16}, {37, 25}, {38, 36}, {16, 8}, {39, 12}, {40, 16}, {41, 20}});
    add(3, tet, {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {137, 16}, {32, 22}, {33, 28}});
    add(3, hex, {{5, 8}, {12, 27}, {92, 64}, {93, 125}, {94, 216}, {17, 20}, {99, 32}, {100, 44}, {101, 56}});
    add(3, prism, {{6, 6}, {13, 18}, {90, 40}, {91, 75}, {106, 126}, {18, 15}, {111, 24}, {112, 33}, {113, 42}});
    add(3, pyramid, {{7, 5}, {14, 14}, {118, 30}, {119, 55}, {120, 91}, {19, 13}, {125, 21}, {126, 29}, {127, 37}});
    return all;
}();

class GmshReader {
public:
    GmshReader(const std::string& path, std::string_view bytes) : path_(path), text_(path, bytes, "") {}

    Grid read() {
        while (!text_.at_end()) {
            const std::string section = lower_case(text_.line());
            if (section == "$meshformat") read_format();
            if (section == "$physicalnames") read_names();
            if (section == "$entities") read_entities();
            if (section == "$nodes" || section == "$parametricnodes") read_nodes(section != "$nodes");
            if (section == "$elements") old_ ? read_old_elements() : read_elements();
            if (section == "$periodic") periodic_ = true;
            if (section == "$partitionedentities") text_.fail("the mesh is partitioned. Save it in one piece.");
            if (section.starts_with('$')) skip_to_end(section);
        }
        Grid grid{path_, cells_[1].types.empty() ? 2 : 3};
        Zone& zone = grid.zones.emplace_back(std::move(cells_[grid.dimension - 2]));
        zone.points = std::move(points_);
        for (auto& [group, faces] : faces_[grid.dimension - 2]) {
            zone.boundaries.push_back({name_of(grid.dimension - 1, group), std::move(faces)});
            if (!group.first) grid.declared.untyped.insert(zone.boundaries.back().name);
        }
        if (periodic_) grid.declared.periodicity = "$Periodic";
        for (const auto& [group, name] : names_) {
            if (group.first == grid.dimension) note_if_solid(name, grid.declared);
        }
        return grid;
    }

private:
    /// {false, physical tag}; for elements in no physical group, {true, entity tag}.
    using Group = std::pair<bool, int64_t>;

    std::string name_of(int dimension, const Group& group) const {
        if (group.first) return fmt::format("{}{}", dimension == 1 ? "curve" : "surface", group.second);
        const auto name = names_.find({dimension, group.second});
        return name == names_.end() || name->second.empty() ? fmt::format("physical{}", group.second) : name->second;
    }

    ByteScanner take(int size) {
        const ByteScanner bytes(path_, text_.rest(), swapped_);
        text_.skip(size);
        return bytes;
    }
    int64_t integer(int size = 4) { return binary_ ? take(size).integer(size) : text_.integer(-INT64_MAX, INT64_MAX); }
    int64_t tag() { return integer(old_ ? 4 : size_bytes_); }
    double real() { return binary_ ? take(8).real(8) : text_.number(); }
    int count() { return text_.fitting(tag(), 2); }
    /// Version 2.2 has these in ASCII even in a binary file.
    int text_count() {
        const int value = text_.count(2);
        text_.line();
        return value;
    }

    void skip_to_end(const std::string& section) {
        const std::string end = "$end" + section.substr(1);
        while (!text_.rest().empty()) {
            if (lower_case(text_.line()) == end) return;
        }
        text_.fail(fmt::format("the file ends inside its {} section. It may be truncated.", section.substr(0, 40)));
    }

    void read_format() {
        const double version = text_.number();
        old_ = version >= 2 && version < 3;
        if (!old_ && version != 4.1)
            text_.fail(fmt::format("this is MSH {}. Save it with -format msh41 or msh22.", version));
        binary_ = text_.integer(0, 1) == 1;
        size_bytes_ = text_.integer(4, 8) == 4 ? 4 : 8;
        text_.line();
        swapped_ = binary_ && integer() != 1;
    }

    void read_names() {
        for (int left = text_count(); left > 0; --left) {
            const int64_t dimension = text_.integer(0, 3), number = text_.integer(-INT_MAX, INT_MAX);
            names_[{dimension, number}] = text_.word();
        }
    }

    void read_entities() {
        const std::array counts{count(), count(), count(), count()};
        for (int dimension = 0; dimension < 4; ++dimension) {
            for (int left = counts[dimension]; left > 0; --left) {
                const int64_t entity = integer();
                // The bounding box, which is infinite for an empty entity.
                for (int k = 0; k < (dimension ? 6 : 3); ++k) binary_ ? text_.skip(8) : void(text_.word());
                for (int k = count(); k > 0; --k) physicals_.emplace(std::pair{dimension, entity}, std::abs(integer()));
                for (int k = dimension ? count() : 0; k > 0; --k) integer();
            }
        }
    }

    void read_point(int64_t parameters) {
        points_.push_back({real(), real(), real()});
        for (; parameters > 0; --parameters) real();
    }

    void read_nodes(bool parametric) {
        if (parametric) text_.fail("parametric nodes cannot be read in MSH 2.2. Set Mesh.SaveParametric = 0.");
        const auto read_tag = [&] { tags_.emplace_back(tag(), static_cast<int>(tags_.size())); };
        for (int left = old_ ? text_count() : 0; left > 0; --left) {
            read_tag();
            read_point(0);
        }
        for (int blocks = old_ ? 0 : block_count(); blocks > 0; --blocks) {
            const std::array header{integer(), integer(), integer()};  // dimension, entity, whether parametric
            const int nodes = count();
            for (int k = 0; k < nodes; ++k) read_tag();
            for (int k = 0; k < nodes; ++k) read_point(header[2] ? header[0] : 0);
        }
        std::ranges::sort(tags_);
    }

    /// Passes over the total and the range of tags that follow.
    int block_count() {
        const int blocks = count();
        for (int k = 0; k < 3; ++k) tag();
        return blocks;
    }

    int node() {
        const int64_t wanted = tag();
        if (wanted >= 1 && wanted <= tags_.size() && tags_[wanted - 1].first == wanted) return tags_[wanted - 1].second;
        const auto found = std::ranges::lower_bound(tags_, std::pair{wanted, 0});
        if (found == tags_.end() || found->first != wanted) text_.fail(fmt::format("there is no node {}.", wanted));
        return found->second;
    }

    const ElementKind& kind() {
        const int64_t code = integer();
        if (!kinds.contains(code)) text_.fail(fmt::format("element type {} cannot be used. Mesh with -order 1.", code));
        return kinds.at(code);
    }

    void read_element(const ElementKind& kind, const Group& group) {
        std::array<int, 8> nodes{-1, -1, -1, -1};
        const int corners = kind.dimension < 2 ? kind.dimension + 1 : shape_of(kind.type).corners;
        for (int k = 0; k < corners; ++k) nodes[k] = node();
        for (int k = corners; k < kind.nodes; ++k) tag();
        // Version 2.2 repeats an element, at once, for each physical group that it is in.
        if (std::exchange(last_element_, nodes) == nodes) return;
        if (kind.dimension >= 2) cells_[kind.dimension - 2].add_cell(kind.type, nodes);
        if (kind.dimension == 1 || kind.dimension == 2) {
            faces_[kind.dimension - 1][group].push_back(unpadded({nodes[0], nodes[1], nodes[2], nodes[3]}));
        }
    }

    void read_elements() {
        for (int blocks = block_count(); blocks > 0; --blocks) {
            const std::pair entity{integer(), integer()};
            const Group group =
                physicals_.contains(entity) ? Group{false, physicals_[entity]} : Group{true, entity.second};
            const ElementKind& each = kind();
            for (int left = count(); left > 0; --left) {
                tag();
                read_element(each, group);
            }
        }
    }

    /// A binary file has a header for each run of elements of one type; an ASCII file has one for each element.
    void read_old_elements() {
        for (int left = text_count(); left > 0;) {
            if (!binary_) tag();
            const ElementKind& each = kind();
            const int run = binary_ ? count() : 1, labels = count();
            for (int element = 0; element < run; ++element, --left) {
                if (binary_) tag();
                std::array<int64_t, 3> label{};  // physical group, entity, any others
                for (int k = 0; k < labels; ++k) label[std::min(k, 2)] = integer();
                read_element(each, label[0] ? Group{false, std::abs(label[0])} : Group{true, label[1]});
            }
        }
    }

    std::string path_;
    Scanner text_;
    bool old_ = true, binary_ = false, swapped_ = false, periodic_ = false;
    int size_bytes_ = 8;
    std::map<std::pair<int64_t, int64_t>, std::string> names_;  ///< By dimension and physical tag.
    std::map<std::pair<int64_t, int64_t>, int64_t> physicals_;  ///< The first of each dimension and entity.
    std::vector<Vec3> points_;
    std::vector<std::pair<int64_t, int>> tags_;  ///< Each node's tag and its place in `points_`, sorted.
    std::array<int, 8> last_element_{};
    // Each as if the grid were 2-D, then as if 3-D.
    std::array<Zone, 2> cells_;
    std::array<std::map<Group, std::vector<FaceNodes>>, 2> faces_;
};

}  // namespace

Grid read_gmsh(const std::string& path) {
    std::string bytes = read_bytes(path);
    if (is_text(decode_text(bytes.substr(0, 256)))) bytes = decode_text(std::move(bytes));
    return GmshReader(path, bytes).read();
}

}  // namespace gusset
