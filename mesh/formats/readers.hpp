#pragma once

#include "mesh/grid.hpp"

#include <deque>
#include <optional>
#include <string>
#include <string_view>

namespace gusset {

// One reader a format, each listed once in grid_file.cpp. A reader gives what the file says; `read_grid` then names
// the parts, checks node numbers, turns cells right side out and lays 2-D grids in the x-y plane.

Grid read_cgns(const std::string& path);
Grid read_fluent(const std::string& path);
Grid read_gmsh(const std::string& path);
Grid read_openfoam(const std::string& path);
/// And GridPro, which has no signature either.
Grid read_plot3d(const std::string& path);
Grid read_su2(const std::string& path);
Grid read_ugrid(const std::string& path);

/// The grid that a text file's numbers make in GridPro's layout, if they fit it. `sizes` gets each block's node counts
/// as the file states them.
std::optional<Grid> gridpro_blocks(const std::deque<double>& numbers, std::vector<Index3>& sizes);
/// Names the blocks' sides from the .pty file beside the grid's, if there is one.
void apply_gridpro_properties(const std::string& grid_path, const std::vector<Index3>& sizes, Grid& grid);

/// Names the faces of the blocks of `grid` from a neutral map file, unless `path` is empty.
void apply_neutral_map(const std::string& path, Grid& grid);
/// Names a UGRID file's surfaces from `map`, or else from the .mapbc file beside it.
void apply_mapbc(const std::string& map, Grid& grid);

void note_solid(const std::string& region, Declarations& declared);
/// Few formats mark a region as solid, but meshers' users name it so.
void note_if_solid(const std::string& region, Declarations& declared);

/// Refuses a file of a format that can be told but not read. `head` is its start, as text in lower case.
void refuse_foreign_format(const std::string& path, std::string_view head);
/// Refuses a file that no reader takes. `format` is its name, if that can be told.
[[noreturn]] void refuse_format(const std::string& path, std::string_view format = "");

/// Whether the decoded start of a file is text rather than binary numbers.
inline bool is_text(std::string_view head) {
    return head.substr(0, 256).find('\0') == std::string_view::npos;
}

}  // namespace gusset
