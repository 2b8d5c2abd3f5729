#include "driver/studies/own_mesh.hpp"

#include "driver/case/bind.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "mesh/formats/grid_file.hpp"

namespace gusset {
namespace {

/// The outer faces of the same description on cells as fine as a few million nodes allow.
Connectivity finely_made_faces(GridSource source, const Grid& own) {
    constexpr double most_cells = 4e6, most_fineness = 8;
    const auto cells = static_cast<double>(own.cell_count());
    std::vector<std::string> notes;
    for (source.fineness = most_fineness; source.fineness > 1; source.fineness /= 2) {
        try {
            if (cells * std::pow(source.fineness, own.dimension) <= most_cells)
                return list_outer_faces(source.load(notes));
        } catch (const InputError&) {
            // It is past one of the grid maker's limits.
        }
    }
    return list_outer_faces(source.load(notes));
}

}  // namespace

OwnMesh::OwnMesh(const Config& config) {
    const Case setup(config);
    std::vector<std::string> ignored;
    Grid grid = setup.grid.load(ignored);
    print = fingerprint(grid);
    is_wedge = grid.declared.wedge;
    for (const FaceSelector& selector : setup.selectors) prefer_aliases(grid, selector.patterns);
    if (!setup.config["solids"].entries().empty())
        solids_ =
            SolidGrid(setup.config["solids"], setup.selectors, setup.grid.geometry(grid.dimension, is_wedge), grid);
    const BoundGrid bound = bind_grid(std::move(grid), setup.grid, setup.selectors, solids_, ignored, warnings_);
    if (bound.connectivity.mismatched_interfaces)
        setup.config["grid"]["interfaces"].fail("only a grid whose seams are patched can be refined. Remove this key.");

    surface.emplace(bound.connectivity);
    if (setup.config["grid"]["blocks"] && !surface->is_flat())
        surface.emplace(finely_made_faces(setup.grid, bound.grid));
    std::vector<CellMesh::PeriodicPair> periodic;
    for (const BoundGrid::Join& join : bound.joins) {
        if (bound.periodic.contains(join.face))
            periodic.push_back({join.face, join.donor, join.rotation < 0 ? identity3 : bound.rotations[join.rotation]});
    }
    mesh = CellMesh(bound.grid, bound.connectivity, periodic, *surface);
    // A solid's grid stays as it is, so the gas must stay on its faces.
    for (CellMesh::Cell& cell : mesh.cells) {
        for (CellMesh::Face& face : cell.faces) {
            if (face.boundary >= 0 && solids_.solid_behind(mesh.polygon(face.nodes)) >= 0)
                mesh.boundaries[face.boundary].panel = -1;
        }
    }
}

GridChoice OwnMesh::choice_of(const CellMesh& refined, std::vector<int>& order) const {
    GridChoice choice{.is_refined = true, .refined = refined.to_grid(order), .solids = solids_, .warnings = warnings_};
    choice.refined.declared.wedge = is_wedge;
    return choice;
}

}  // namespace gusset
