// A CellMesh from a grid's blocks and zones.
#include "core/groups.hpp"
#include "gridtools/refine/cell_mesh.hpp"
#include "gridtools/refine/smooth_surface.hpp"

namespace gusset {
namespace {

/// The cells with the nodes of their own blocks and zones, and with their faces in the grid's order.
void copy_cells(const Grid& grid, CellMesh& mesh) {
    const CellType box = grid.dimension == 2 ? CellType::quad : CellType::hex;
    constexpr Index3 steps[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
    mesh.cells.reserve(grid.cell_count());
    for (Block block : grid.blocks) {
        load_points(block);
        const int first = static_cast<int>(mesh.points.size()), number = static_cast<int>(mesh.block_names.size());
        const bool left_handed = block.left_handed();
        mesh.block_names.push_back(block.name);
        mesh.points.insert(mesh.points.end(), block.points.begin(), block.points.end());
        for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) {
            CellMesh::Cell& cell = mesh.cells.emplace_back();
            cell.frame = {box, {}, number, {double(at[0]), double(at[1]), double(at[2])}};
            for (int k = 0; k < shape_of(box).corners; ++k) {
                cell.frame.corners[k] = first + static_cast<int>(block.node_number(
                                                    {at[0] + steps[k][0], at[1] + steps[k][1], at[2] + steps[k][2]}));
            }
            const FaceLoops loops{box};
            cell.faces.resize(loops.size());
            for (int face = 0; face < loops.size(); ++face) {
                for (const int corner : loops[face]) cell.faces[face].nodes.push_back(cell.frame.corners[corner]);
                if (left_handed) std::ranges::reverse(cell.faces[face].nodes);
            }
        });
    }
    for (const Zone& zone : grid.zones) {
        const int first = static_cast<int>(mesh.points.size());
        mesh.points.insert(mesh.points.end(), zone.points.begin(), zone.points.end());
        for (int64_t number = 0; number < zone.cell_count(); ++number) {
            CellMesh::Cell& cell = mesh.cells.emplace_back();
            cell.frame.type = zone.types[number];
            for (int k = 0; k < shape_of(cell.frame.type).corners; ++k)
                cell.frame.corners[k] = first + zone.nodes(number)[k];
            for (int face = 0; face < zone.faces(number).size(); ++face) {
                for (int& node : cell.faces.emplace_back(CellMesh::Face{zone.face_nodes(number, face)}).nodes)
                    node += first;
            }
        }
    }
}

/// Joins each node of `face` to the nearest of `other`, once the two are laid on each other.
void join_nodes(const CellMesh& mesh, const FaceNodes& face, const FaceNodes& other, const Matrix3& turn,
                Groups& groups) {
    const Vec3 centre = mesh.polygon(face).mean(), other_centre = mesh.polygon(other).mean();
    for (const int node : face) {
        groups.join(node, std::ranges::min(other, {}, [&](int candidate) {
                        return norm(turn * (mesh.points[candidate] - other_centre) - (mesh.points[node] - centre));
                    }));
    }
}

/// Drops the nodes that a collapsed cell repeats, and the faces that they leave without area.
void drop_repeats(const CellMesh& mesh, CellMesh::Cell& cell) {
    bool repeats = false;
    for (CellMesh::Face& face : cell.faces) {
        FaceNodes kept;
        for (int k = 0; k < face.nodes.size(); ++k) {
            if (face.nodes[k] != face.nodes[(k + 1) % face.nodes.size()]) kept.push_back(face.nodes[k]);
        }
        repeats |= kept.size() < face.nodes.size();
        face.nodes = kept;
    }
    if (!repeats) return;
    std::erase_if(cell.faces, [&](const CellMesh::Face& face) { return face.nodes.size() < mesh.dimension; });
    std::vector<FaceNodes> faces;
    for (const CellMesh::Face& face : cell.faces) faces.push_back(face.nodes);
    Zone alone;
    if (mesh.dimension == 3) alone.add_polyhedron(faces);
    if (mesh.dimension == 2) alone.add_polygon(CellMesh::nodes_of(cell.faces), faces.size() == 3);
    cell.frame = {alone.types[0]};
    std::copy_n(alone.corners.begin(), shape_of(cell.frame.type).corners, cell.frame.corners.begin());
}

}  // namespace

CellMesh::CellMesh(const Grid& grid, const Connectivity& connectivity, const std::vector<PeriodicPair>& periodic,
                   const SmoothSurface& surface)
    : dimension(grid.dimension) {
    copy_cells(grid, *this);
    const auto face_of = [&](int number) -> Face& {
        return cells[connectivity.faces[number].cell].faces[connectivity.faces[number].face];
    };
    Groups same(points.size()), images(points.size());
    std::vector<bool> is_periodic(connectivity.faces.size());
    for (const PeriodicPair& pair : periodic) is_periodic[pair.face] = true;
    std::map<Boundary, int> numbers;
    for (int number = 0; number < std::ssize(connectivity.faces); ++number) {
        const OuterFace& outer = connectivity.faces[number];
        Face& face = face_of(number);
        join_nodes(*this, face.nodes, face.nodes, identity3, same);
        if (outer.kind == OuterFace::Kind::matched && !is_periodic[number]) {
            join_nodes(*this, face.nodes, face_of(outer.partner).nodes, identity3, same);
            continue;
        }
        const std::string& name = connectivity.names[outer.name];
        const Boundary boundary{name, surface.panel_of(outer.polygon, name), is_periodic[number]};
        const auto [entry, is_new] = numbers.emplace(boundary, boundaries.size());
        if (is_new) boundaries.push_back(boundary);
        face.boundary = entry->second;
    }
    cells_at.resize(points.size());
    for (Cell& cell : cells) {
        for (int& corner : cell.frame.corners) corner = same.find(corner);
        for (Face& face : cell.faces)
            std::ranges::transform(face.nodes, face.nodes.begin(), std::bind_front(&Groups::find, &same));
    }
    for (const PeriodicPair& pair : periodic)
        join_nodes(*this, face_of(pair.face).nodes, face_of(pair.image).nodes, pair.turn, images);
    std::map<int, int> sets;
    for (const PeriodicPair& pair : periodic) {
        for (const int node : face_of(pair.face).nodes) {
            const int set = sets.emplace(images.find(node), sets.size()).first->second;
            image_sets.resize(sets.size());
            if (set_of_node.emplace(node, set).second) image_sets[set].push_back(node);
        }
    }
    for (int number = 0; number < cell_count(); ++number) {
        drop_repeats(*this, cells[number]);
        cells[number].first_faces = static_cast<int>(cells[number].faces.size());
        for (const int node : nodes_of(cells[number].faces)) cells_at[node].push_back(number);
    }
}

}  // namespace gusset
