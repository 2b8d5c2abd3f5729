#include "mesh/formats/grid_file.hpp"

#include "core/collectives.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/cgns/spread_reader.hpp"
#include "mesh/formats/finish.hpp"
#include "mesh/formats/gzip.hpp"
#include "mesh/formats/readers.hpp"

#include <filesystem>
#include <fstream>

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

const Format& format_of(const std::string& path) {
    // An OpenFOAM case is a folder, for which an empty file in it may stand.
    std::error_code ignored;
    const std::string name = lower_case(path);
    const bool is_case = std::filesystem::is_directory(path, ignored) || name.ends_with(".foam");
    const std::string head = is_case ? "foamfile" : head_of(path);
    return *std::ranges::find_if(formats, [&](const Format& each) { return each.recognises(name, head); });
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
    const Format& format = format_of(path);
    SpreadGrid whole{format.read(path)};
    whole.grid.source = path;
    finish(whole, Communicator::alone());
    format.apply_map(map, whole.grid);
    return std::move(whole.grid);
}

SpreadGrid read_spread_grid(const std::string& path, const std::string& map, const Communicator& ranks,
                            std::string& hindrance) {
    bool is_cgns = false;
    ranks.on_root([&] { is_cgns = format_of(path).read == read_hdf5; });
    if (hindrance.empty() && !ranks.any(is_cgns)) hindrance = "it is not CGNS";
    if (hindrance.empty() && !map.empty()) hindrance = "it has a map";
    try {
        if (hindrance.empty()) return read_spread_cgns(path, ranks);
    } catch (const InputError& error) {
        // If the file is at fault, the reader below says where.
        hindrance = error.what();
    }
    SpreadGrid whole;
    ranks.on_root([&] { whole.grid = read_grid(path, map); });
    whole.grid.dimension = broadcast(ranks, whole.grid.dimension);
    return whole;
}

}  // namespace gusset
