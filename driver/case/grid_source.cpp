#include "driver/case/grid_source.hpp"

#include "core/collectives.hpp"
#include "gridtools/convert.hpp"
#include "gridtools/make/make.hpp"
#include "mesh/formats/grid_file.hpp"

namespace gusset {

namespace {

/// Puts on the axis the nodes that miss it by the round-off of a file in single precision, unless cells are that thin.
void snap_to_axis(SpreadGrid& spread, const Communicator& ranks) {
    const Box box = bounds(spread, ranks);
    const double size = norm(box.high - box.low);
    double rounding = 1e-6 * size;
    for_each_cell(spread, ranks, [&](int64_t /*number*/, const Element& cell) {
        Box extent;
        for (int k = 0; k < cell.corner.size(); ++k) extent.add(cell.corner[k]);
        if (extent.low.y < 1e-6 * size) rounding = std::min(rounding, 0.01 * (extent.high.y - extent.low.y));
    });
    move_points(spread, {.rounding = std::max(ranks.min(rounding), 1e-12 * size)});
}

}  // namespace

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

SpreadGrid GridSource::load(const Communicator& ranks, std::string& hindrance, std::vector<std::string>& notes) const {
    SpreadGrid spread;
    Grid& grid = spread.grid;
    if (cells && hindrance.empty()) hindrance = "its blocks are turned into unstructured cells";
    if (grid_["file"]) {
        spread = read_spread_grid(grid_["file"].path(), grid_["map"] ? grid_["map"].path() : "", ranks, hindrance);
    } else {
        hindrance = "it is made from `blocks`";
        ranks.on_root([&] { grid = make_grid(grid_["blocks"], notes, fineness * grid_["refine"].positive(1)); });
        grid.dimension = broadcast(ranks, grid.dimension);
    }
    grid.declared.wedge = ranks.any(grid.declared.wedge);
    if (grid_["scale"]) move_points(spread, {.scale = grid_["scale"].positive()});
    const int thinning = (grid_["coarsen"] ? grid_["coarsen"].integer(1, 1000) : 1) *
                         (grid_["file"] ? static_cast<int>(std::lround(1 / fineness)) : 1);
    if (thinning > 1) ranks.on_root([&] { grid = coarsened(grid, thinning); });
    if (geometry(grid.dimension, grid.declared.wedge) != Geometry::axisymmetric) return spread;

    snap_to_axis(spread, ranks);
    const double lowest = bounds(spread, ranks).low.y;
    ranks.on_root([&] {
        if (lowest >= 0) return;
        grid_["geometry"].fail(fmt::format(
            "an axisymmetric grid must lie above the axis y = 0, but {} reaches y = {:.6g} m.", grid.source, lowest));
    });
    return spread;
}

Grid GridSource::load(std::vector<std::string>& notes) const {
    std::string hindrance = "it is wanted whole";
    return load(Communicator::alone(), hindrance, notes).grid;
}

Geometry GridSource::geometry(int dimension, bool wedge) const {
    const Config entry = grid_["geometry"];
    const std::string name = entry.choice("geometry", {"3d", "planar", "axisymmetric"},
                                          dimension == 3 ? "3d"
                                          : wedge        ? "axisymmetric"
                                                         : "planar");
    if ((name == "3d") != (dimension == 3)) {
        entry.fail(dimension == 2
                       ? "the grid is 2-D, so its geometry is planar or axisymmetric."
                       : "the grid is 3-D, so its geometry is 3d. Planar and axisymmetric cases take a 2-D grid.");
    }
    return name == "3d" ? Geometry::three_d : name == "planar" ? Geometry::planar : Geometry::axisymmetric;
}

}  // namespace gusset
