#include "mesh/formats/grid_file.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/gzip.hpp"
#include "mesh/formats/readers.hpp"

#include <filesystem>
#include <fstream>
#include <set>

namespace gusset {
namespace {

struct Format {
    /// From the file's name and its first 4 kB decoded as text, both in lower case.
    bool (*recognises)(std::string_view name, std::string_view head);
    Grid (*read)(const std::string& path);
    void (*apply_map)(const std::string& map, Grid& grid) = apply_neutral_map;
};

bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

bool is_fluent(std::string_view head) {
    head = trim(head);
    const size_t end = head.find_first_not_of("0123456789", 1);
    return head.starts_with('(') && end > 1 && end != std::string_view::npos && holds(" \t\n(\"", head.substr(end, 1));
}

std::string head_of(const std::string& path) {
    const std::string bytes = read_unpacked(path, 4096);
    if (bytes.empty()) refuse("{}: the file is empty. Copy or export it again.", path);
    std::string head = lower_case(decode_text(bytes)), start(2, '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), 2);
    if (is_gzipped(start) && !is_fluent(head) && !holds(head, "foamfile"))
        refuse("{}: the file is compressed. Unpack it with gunzip first.", path);
    return head;
}

/// Fluent's HDF5 files hold no CGNS tree.
Grid read_hdf5(const std::string& path) {
    if (const std::string name = lower_case(path); name.ends_with(".cas.h5") || name.ends_with(".msh.h5"))
        refuse("{}: this is Fluent's HDF5 format, which Gusset does not read. Write a legacy .cas or .msh, or CGNS.",
               path);
    return read_cgns(path);
}

/// A title may hold any words, so another format's signature counts only in a file that is no Plot3D.
Grid read_unsigned(const std::string& path) {
    try {
        return read_plot3d(path);
    } catch (const InputError&) {
        refuse_foreign_format(path, head_of(path));
        throw;
    }
}

/// The first that recognises a file reads it. Plot3D has no signature, so it comes last.
constexpr Format formats[] = {
    {[](auto, auto head) { return head.starts_with("\x89hdf") || holds(head, "adf database version"); }, read_hdf5},
    {[](auto, auto head) { return is_fluent(head); }, read_fluent},
    {[](auto, auto head) { return holds(head, "foamfile"); }, read_openfoam},
    {[](auto, auto head) { return holds(head, "$meshformat"); }, read_gmsh},
    {[](auto name, auto head) { return holds(head, "ndime") || name.ends_with(".su2"); }, read_su2},
    {[](auto name, auto) { return name.ends_with(".ugrid"); }, read_ugrid, apply_mapbc},
    {[](auto, auto) { return true; }, read_unsigned},
};

void check_points(const Grid& grid) {
    // Past this, products of three lengths overflow.
    constexpr double largest = 1e100;
    for_each_point(grid, [&](const Vec3& point) {
        if (std::abs(point.x) < largest && std::abs(point.y) < largest && std::abs(point.z) < largest) return;
        refuse("{}: the point {} is not usable. The file is damaged: export it again.", grid.source,
               describe_point(point));
    });
}

/// A 2-D grid drawn in the x-z or y-z plane, or at any height, is laid in the x-y plane.
void flatten(Grid& grid) {
    const Box box = bounds(grid);
    const Vec3 size = box.high - box.low;
    int flat = 2;
    for (const int axis : {1, 0}) flat = size[axis] < size[flat] ? axis : flat;
    if (size[flat] > 1e-6 * norm(size)) {
        refuse(
            "{}: this is a surface grid: it has no volume cells, and does not lie in a plane of constant x, y or z. "
            "Export the volume grid (in Gmsh, add a Physical Volume).",
            grid.source);
    }
    if (flat == 1) grid.declared.plane = "lies in the x-z plane, so its z is read as y";
    if (flat == 0) grid.declared.plane = "lies in the y-z plane, so its y is read as x and its z as y";
    for_each_point(grid, [&](Vec3& point) { point = {point[flat == 0 ? 1 : 0], point[flat == 2 ? 1 : 2], 0}; });
}

void check_node_numbers(const Grid& grid, const Zone& zone) {
    const auto check = [&](int node) {
        if (node >= 0 && node < zone.points.size()) return;
        refuse("{}: an element of zone \"{}\" uses node {}, but there are {} nodes. The file is damaged.", grid.source,
               zone.name, int64_t{node} + 1, zone.points.size());
    };
    std::for_each(zone.corners.begin(), zone.corners.end(), check);
    for (const FaceSet& set : zone.boundaries) {
        for (const auto& face : set.faces) {
            std::ranges::for_each(face, check);
            if (face.size() < grid.dimension) check(-1);
        }
    }
}

/// Drops the points that no cell uses, such as the mid-side nodes of curved elements, and the faces that have them.
void drop_unused_points(Zone& zone) {
    std::vector<int> numbers(zone.points.size(), -1);
    for (const int corner : zone.corners) numbers[corner] = 0;
    int kept = 0;
    for (size_t node = 0; node < numbers.size(); ++node) {
        if (numbers[node] < 0) continue;
        zone.points[kept] = zone.points[node];
        numbers[node] = kept++;
    }
    zone.points.resize(kept);
    for (int& corner : zone.corners) corner = numbers[corner];
    for (FaceSet& set : zone.boundaries) {
        std::erase_if(set.faces, [&](const auto& face) {
            return std::ranges::any_of(face, [&](int node) { return numbers[node] < 0; });
        });
        for (auto& face : set.faces) {
            for (int& node : face) node = numbers[node];
        }
    }
}

void turn_cells(Zone& zone) {
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        if (zone.cell(cell).volume() < 0) zone.turn_inside_out(cell);
    }
}

/// Joins sets of one name, and leaves a face that is in several sets in the first.
void tidy_boundaries(Zone& zone) {
    std::set<FaceNodes> seen;
    std::vector<FaceSet> tidy;
    for (const FaceSet& set : zone.boundaries) {
        const auto same = [&](const FaceSet& other) { return other.name == set.name && other.alias == set.alias; };
        const size_t place = std::ranges::find_if(tidy, same) - tidy.begin();
        for (const auto& face : set.faces) {
            if (!seen.insert(distinct_nodes(face)).second) continue;
            if (place == tidy.size()) tidy.push_back({set.name, {}, set.alias});
            tidy[place].faces.push_back(face);
        }
    }
    zone.boundaries = std::move(tidy);
}

void finish(Grid& grid) {
    std::erase_if(grid.zones, [](const Zone& zone) { return zone.types.empty(); });
    if (!grid.cell_count()) refuse("{}: the file holds no cells. Export the volume grid.", grid.source);
    for (size_t number = 0; number < grid.blocks.size(); ++number) {
        Block& block = grid.blocks[number];
        if (block.name.empty()) block.name = fmt::format("block{}", number + 1);
        if (block.dimension() != grid.dimension) {
            refuse("{}: block \"{}\" is {}-D in a {}-D grid. Export the volume blocks alone.", grid.source, block.name,
                   block.dimension(), grid.dimension);
        }
    }
    for (size_t number = 0; number < grid.zones.size(); ++number) {
        Zone& zone = grid.zones[number];
        if (zone.name.empty()) zone.name = fmt::format("zone{}", number + 1);
        check_node_numbers(grid, zone);
        drop_unused_points(zone);
        tidy_boundaries(zone);
    }
    check_points(grid);
    if (grid.dimension == 2) flatten(grid);
    std::ranges::for_each(grid.zones, turn_cells);
}

}  // namespace

void note_solid(const std::string& region, Declarations& declared) {
    const std::string sentence = fmt::format(
        R"(its region "{}" is filled with gas like the rest. If it is a solid, leave it out of the grid, or make it a zone and name that under `solids`.)",
        region);
    if (!std::ranges::count(declared.ignored, sentence)) declared.ignored.push_back(sentence);
}

void note_if_solid(const std::string& region, Declarations& declared) {
    if (holds(lower_case(region), "solid")) note_solid(region, declared);
}

void prefer_aliases(Grid& grid, const std::vector<std::string>& patterns) {
    for (const std::string& pattern : patterns) {
        std::vector<FaceSet*> aliased;
        bool named = false;
        for (Zone& zone : grid.zones) {
            for (FaceSet& set : zone.boundaries) {
                named |= set.name != set.alias && matches_glob(pattern, set.name);
                if (!set.alias.empty() && matches_glob(pattern, set.alias)) aliased.push_back(&set);
            }
        }
        if (named) continue;
        for (FaceSet* set : aliased) set->name = set->alias;
    }
}

Box bounds(const Grid& grid) {
    Box box;
    for_each_point(grid, [&](const Vec3& point) { box.add(point); });
    return box;
}

Grid read_grid(const std::string& path, const std::string& map) {
    // An OpenFOAM case is a folder, for which an empty file in it may stand.
    std::error_code ignored;
    const std::string name = lower_case(path);
    const bool is_case = std::filesystem::is_directory(path, ignored) || name.ends_with(".foam");
    const std::string head = is_case ? "foamfile" : head_of(path);
    const Format& format =
        *std::ranges::find_if(formats, [&](const Format& each) { return each.recognises(name, head); });
    Grid grid = format.read(path);
    grid.source = path;
    finish(grid);
    format.apply_map(map, grid);
    return grid;
}

}  // namespace gusset
