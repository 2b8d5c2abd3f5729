#include "gridtools/cli/commands.hpp"

#include "core/text.hpp"
#include "gridtools/cli/describe.hpp"
#include "gridtools/connect.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "gridtools/convert.hpp"
#include "gridtools/departures.hpp"
#include "gridtools/make/make.hpp"
#include "mesh/baffles.hpp"
#include "mesh/formats/cgns_writer.hpp"
#include "mesh/formats/grid_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace gusset {
namespace {

/// The output file, written under a passing name and renamed once it is whole and on the disk. It is made before any
/// work is done, so that an unwritable folder is found at once.
class OutputGrid {
public:
    explicit OutputGrid(const std::string& path) : path_(path), draft_(fmt::format("{}.{}.partial", path, getpid())) {
        if (!lower_case(path).ends_with(".cgns"))
            refuse("{}: grids are written as CGNS. End the name with .cgns.", path);
        descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
        check(descriptor_ >= 0);
        check(close(descriptor_) == 0 && unlink(draft_.c_str()) == 0);
    }
    OutputGrid(const OutputGrid&) = delete;
    OutputGrid& operator=(const OutputGrid&) = delete;
    ~OutputGrid() { unlink(draft_.c_str()); }

    /// Returns a line that says what was written.
    std::string write(const Grid& grid, const Connectivity& connectivity) {
        write_cgns(draft_, grid, connectivity);
        descriptor_ = open(draft_.c_str(), O_RDONLY | O_CLOEXEC);
        check(descriptor_ >= 0 && (fsync(descriptor_) == 0 || errno == EINVAL) && close(descriptor_) == 0);
        check(rename(draft_.c_str(), path_.c_str()) == 0);
        std::string text = fmt::format("Wrote {}: {}.\n", path_, headline(grid));
        if (const int count = connectivity.mismatched_interfaces) {
            text += fmt::format("Mismatched interfaces: {}. `gusset-grid patch` or a run will patch them.\n", count);
        }
        return text;
    }

private:
    void check(bool done) const {
        if (!done)
            refuse("{}: cannot write this file: {}. Check the folder and its permissions.", path_,
                   std::strerror(errno));
    }

    std::string path_, draft_;
    int descriptor_ = -1;
};

/// The inputs joined. The first map goes with the first grid, and so on.
Grid read_inputs(const Request& request) {
    if (request.maps.size() > request.inputs.size()) refuse("there are more maps than grids. Give one --map a grid.");
    const auto read = [&](size_t k) {
        return read_grid(request.inputs[k], k < request.maps.size() ? request.maps[k] : "");
    };
    Grid grid = read(0);
    for (size_t k = 1; k < request.inputs.size(); ++k) append(grid, read(k));
    prefer_aliases(grid, request.walls);
    return grid;
}

/// Also parts those of them that lie inside a zone.
KeepApart walls_of(const Request& request, Grid& grid) {
    if (request.walls.empty()) return {};
    KeepApart is_wall = [walls = request.walls](const std::string& name, const Vec3& /*centre*/) {
        return std::ranges::any_of(walls, [&](const std::string& wall) { return matches_glob(wall, name); });
    };
    part_baffles(grid, is_wall);
    const std::vector<std::string> names = list_outer_faces(grid).names;
    for (const std::string& wall : request.walls) {
        if (std::ranges::any_of(names, [&](const std::string& name) { return matches_glob(wall, name); })) continue;
        refuse("{}: --wall: {}", grid.source, unknown_name("face name", wall, names));
    }
    return is_wall;
}

/// Connects a grid that was read, and warns of whatever its file says that the result does not have.
Connectivity connect_and_warn(Grid& grid, const KeepApart& keep_apart) {
    Connectivity connectivity = connect(grid, keep_apart);
    std::vector<std::string> warnings =
        departures_from_file(grid, connectivity, "name both sides after --wall, and in a `wall` entry of the case");
    const Declarations& declared = grid.declared;
    if (!declared.plane.empty()) warnings.push_back(fmt::format("{} {}.", grid.source, declared.plane));
    if (!declared.periodicity.empty()) {
        warnings.push_back(
            fmt::format("{}: it declares periodic sides, in {}. A case must give them a `periodic` entry.", grid.source,
                        declared.periodicity));
    }
    for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
    return connectivity;
}

}  // namespace

std::string info_command(const Request& request) {
    Grid grid = read_inputs(request);
    const Connectivity connectivity = connect_and_warn(grid, walls_of(request, grid));
    return request.json ? info_json(grid, connectivity) : info_text(grid, connectivity);
}

std::string patch_command(const Request& request) {
    PatchOptions options;
    options.layers = request.layers.value_or(options.layers);
    if (options.layers < 1) refuse("--layers must be 1 or more, not {}.", options.layers);
    OutputGrid output(request.output);
    Grid grid = read_inputs(request);
    options.keep_apart = walls_of(request, grid);
    options.polyhedra = request.polyhedra;
    Connectivity connectivity = connect_and_warn(grid, options.keep_apart);
    const PatchReport report = patch(grid, connectivity, options);
    const std::string written = output.write(grid, connectivity);
    if (request.json && report.standard_cells_fold) fmt::print(stderr, "{}", report.text());
    return request.json ? info_json(grid, connectivity, &report) : report.text() + written;
}

std::string make_command(const Request& request) {
    if (!(request.refine > 0 && std::isfinite(request.refine)))
        refuse("--refine must be above 0, not {}.", request.refine);
    OutputGrid output(request.output);
    const Config file = Config::load(request.inputs[0]);
    // A case file holds the same description under `grid`, among keys that concern the solver.
    const Config spec = file["grid"] ? file["grid"] : file;
    if (!file["grid"]) spec.allow({"blocks", "cells", "refine"});
    const std::string cells = spec["cells"] ? spec["cells"].choice("kind of cells", {"hex", "prism", "tet"}) : "";
    std::vector<std::string> notes;
    Grid grid = make_grid(spec["blocks"], notes, request.refine * spec["refine"].positive(1));
    if (!cells.empty()) to_unstructured(grid, target_cells(cells));
    const KeepApart stated = walls_of(request, grid);
    const Connectivity connectivity = connect(grid, [&](const std::string& name, const Vec3& centre) {
        return name == inlet_wall_name || name == outer_wall_name || (stated && stated(name, centre));
    });
    notes.push_back(output.write(grid, connectivity));
    return join(notes, "\n");
}

std::string convert_command(const Request& request) {
    if (!(request.scale > 1e-30 && request.scale < 1e30))
        refuse("--scale must be a number above 0, not {}.", request.scale);
    const CellType cells = target_cells(request.cells.empty() ? "hex" : request.cells);
    OutputGrid output(request.output);
    Grid grid = read_inputs(request);
    for_each_point(grid, [&](Vec3& point) { point *= request.scale; });
    if (request.coarsen != 1) grid = coarsened(grid, request.coarsen);
    if (!request.cells.empty()) to_unstructured(grid, cells);
    const Connectivity connectivity = connect_and_warn(grid, walls_of(request, grid));
    return output.write(grid, connectivity);
}

}  // namespace gusset
