#include "driver/case/grid_source.hpp"

#include "gridtools/convert.hpp"
#include "gridtools/make/make.hpp"
#include "mesh/formats/grid_file.hpp"

namespace gusset {

GridSource::GridSource(const Config& grid) : grid_(grid) {
    if (!grid) grid.fail("grid is missing; give {file: ...} or {blocks: ...}.");
    grid.allow(
        {"file", "map", "scale", "coarsen", "blocks", "refine", "geometry", "interfaces", "layers", "engine", "cells"});
    if (bool(grid["file"]) == bool(grid["blocks"])) grid.fail("grid needs either `file` or `blocks`.");
    if (grid["refine"] && grid["file"])
        grid["refine"].fail("only `blocks` can be refined; a file can be thinned with `coarsen`.");
    if (grid["map"] && grid["blocks"])
        grid["map"].fail("a map goes with a Plot3D `file`; `blocks` name their own sides.");
    interpolates = grid["interfaces"].choice("treatment", {"patch", "interpolate"}, "patch") == "interpolate";
    layers = grid["layers"].integer(1, 100, layers);
    const bool split = bool(grid["cells"]);
    if (grid["engine"].choice("engine", {"native", "unstructured"}, split ? "unstructured" : "native") ==
        "unstructured") {
        cells = target_cells(grid["cells"].choice("cell type", {"hex", "prism", "tet"}, "hex"));
    } else if (split) {
        grid["cells"].fail("`cells` turns blocks into unstructured cells, which contradicts `engine: native`.");
    }
}

Grid GridSource::load(std::vector<std::string>& notes) const {
    Grid grid = grid_["file"] ? read_grid(grid_["file"].path(), grid_["map"] ? grid_["map"].path() : "")
                              : make_grid(grid_["blocks"], notes, grid_["refine"].positive(1));
    if (grid_["scale"]) {
        const double scale = grid_["scale"].positive();
        for_each_point(grid, [&](Vec3& point) { point *= scale; });
    }
    if (grid_["coarsen"]) grid = coarsened(grid, grid_["coarsen"].integer(1, 1000));
    if (geometry(grid.dimension) != Geometry::axisymmetric) return grid;

    const Box box = bounds(grid);
    const double rounding = 1e-12 * norm(box.high - box.low);
    if (box.low.y < -rounding) {
        grid_["geometry"].fail(
            fmt::format("an axisymmetric grid must lie above the axis y = 0, but {} reaches y = {:.6g} m.", grid.source,
                        box.low.y));
    }
    for_each_point(grid, [&](Vec3& point) { point.y = point.y < rounding ? 0 : point.y; });
    return grid;
}

Geometry GridSource::geometry(int dimension) const {
    const Config entry = grid_["geometry"];
    const std::string name =
        entry.choice("geometry", {"3d", "planar", "axisymmetric"}, dimension == 2 ? "planar" : "3d");
    if ((name == "3d") != (dimension == 3)) {
        entry.fail(dimension == 2
                       ? "the grid is 2-D, so its geometry is planar or axisymmetric."
                       : "the grid is 3-D, so its geometry is 3d. Planar and axisymmetric cases take a 2-D grid.");
    }
    return name == "3d" ? Geometry::three_d : name == "planar" ? Geometry::planar : Geometry::axisymmetric;
}

}  // namespace gusset
