#include "mesh/formats/face_mesh.hpp"

#include "core/error.hpp"
#include "mesh/baffles.hpp"
#include "mesh/closed_cells.hpp"

#include <map>
#include <numeric>

namespace gusset {
namespace {

CellFaces faces_by_cell(const FaceMesh& mesh) {
    CellFaces cells;
    cells.starts.assign(mesh.zone_of_cell.size() + 2, 0);
    for (const FaceMesh::Sides& sides : mesh.sides) {
        for (const int cell : sides.cells) cells.starts[cell + 2] += cell >= 0;
    }
    std::partial_sum(cells.starts.begin(), cells.starts.end(), cells.starts.begin());
    cells.faces.resize(cells.starts.back());
    for (int face = 0; face < std::ssize(mesh.sides); ++face) {
        for (const int side : {0, 1}) {
            if (const int cell = mesh.sides[face].cells[side]; cell >= 0)
                cells.faces[cells.starts[cell + 1]++] = side ? ~face : face;
        }
    }
    cells.starts.pop_back();
    return cells;
}

int64_t find_face(const Zone& zone, int64_t cell, const FaceNodes& nodes) {
    const FaceNodes wanted = distinct_nodes(nodes);
    int face = 0;
    while (distinct_nodes(zone.face_nodes(cell, face)) != wanted) ++face;
    return face_key(cell, face);
}

/// `numbers` has -1 for each of the mesh's nodes, before and after.
Zone assemble_zone(const std::string& path, const FaceMesh& mesh, const CellFaces& by_cell,
                   const std::vector<int>& cells, std::vector<int>& numbers) {
    Zone zone{mesh.zone_names[mesh.zone_of_cell[cells[0]]]};
    std::vector<int> used;
    std::map<int, int> sets;
    NamedFaces named, one_sided;
    for (const int cell : cells) {
        std::vector<FaceNodes> faces = by_cell.of(cell, mesh.faces);
        for (FaceNodes& face : faces) {
            for (int& node : face) {
                if (numbers[node] < 0) {
                    numbers[node] = static_cast<int>(used.size());
                    used.push_back(node);
                    zone.points.push_back(mesh.points[node]);
                }
                node = numbers[node];
            }
        }
        if (!add_closed_cell(zone, faces, mesh.dimension)) {
            refuse("{}: the {} faces of cell {}{} do not enclose it. The file is damaged: export it again.", path,
                   faces.size(), cell + 1,
                   faces.empty() ? "" : ", at " + describe_point(zone.points[faces[0][0]]) + ",");
        }
        for (size_t k = 0; k < faces.size(); ++k) {
            const int face = by_cell.faces[by_cell.starts[cell] + static_cast<int64_t>(k)];
            const FaceMesh::Sides& sides = mesh.sides[face < 0 ? ~face : face];
            if (sides.name < 0) continue;
            const auto [set, fresh] = sets.try_emplace(sides.name, static_cast<int>(zone.boundaries.size()));
            if (fresh) zone.boundaries.push_back({mesh.names[sides.name]});
            named.emplace_back(find_face(zone, zone.cell_count() - 1, faces[k]), set->second);
            if (std::min(sides.cells[0], sides.cells[1]) < 0) one_sided.push_back(named.back());
        }
    }
    for (const int node : used) numbers[node] = -1;
    part_thin_walls(zone, one_sided);
    list_boundaries(zone, named);
    return zone;
}

}  // namespace

void FaceMesh::check_numbers(const std::string& path) const {
    for (size_t face = 0; face < faces.size(); ++face) {
        const auto check = [&](const char* kind, int number, int lowest, size_t count) {
            if (number >= lowest && number < static_cast<int64_t>(count)) return;
            refuse("{}: face {} has {} {}, but there are {}. The file is damaged: export it again.", path, face + 1,
                   kind, int64_t{number} + 1, count);
        };
        for (const int node : faces[face]) check("node", node, 0, points.size());
        for (const int cell : sides[face].cells) check("cell", cell, -1, zone_of_cell.size());
        if (faces[face].size() < dimension && sides[face].cells != Sides{}.cells)
            refuse("{}: face {} has {} nodes. The file is damaged: export it again.", path, face + 1,
                   faces[face].size());
    }
}

Grid assemble_grid(const std::string& path, FaceMesh mesh) {
    mesh.check_numbers(path);
    for (FaceMesh::Sides& sides : mesh.sides) {
        for (int& cell : sides.cells) cell = cell >= 0 && mesh.zone_of_cell[cell] >= 0 ? cell : -1;
    }
    const CellFaces by_cell = faces_by_cell(mesh);
    if (mesh.dimension == 3) hang_nodes(mesh.points, by_cell, mesh.faces);
    std::map<int, std::vector<int>> members;
    for (int cell = 0; cell < std::ssize(mesh.zone_of_cell); ++cell) {
        if (mesh.zone_of_cell[cell] >= 0) members[mesh.zone_of_cell[cell]].push_back(cell);
    }
    Grid grid{path, mesh.dimension};
    std::vector<int> numbers(mesh.points.size(), -1);
    for (const auto& [zone, cells] : members) grid.zones.push_back(assemble_zone(path, mesh, by_cell, cells, numbers));
    return grid;
}

}  // namespace gusset
