#include "gridtools/refine/cell_mesh.hpp"

#include <numeric>

namespace gusset {

Polygon CellMesh::polygon(const FaceNodes& nodes) const {
    Polygon result(nodes.size());
    for (int k = 0; k < nodes.size(); ++k) result.corner[k] = points[nodes[k]];
    return result;
}

SmallVector<int, 8> CellMesh::nodes_of(const std::vector<Face>& faces) {
    SmallVector<int, 8> nodes;
    for (const Face& face : faces) {
        for (const int node : face.nodes) {
            if (std::ranges::find(nodes, node) == nodes.end()) nodes.push_back(node);
        }
    }
    std::ranges::sort(nodes);
    return nodes;
}

Element CellMesh::element(const std::vector<Face>& faces) const {
    const SmallVector<int, 8> nodes = nodes_of(faces);
    Element result{dimension == 2 ? CellType::polygon : CellType::polyhedron};
    for (const int node : nodes) result.corner.push_back(points[node]);
    result.loops.reserve(6 * faces.size());
    result.loops.push_back(static_cast<int>(faces.size()) + 1);
    for (const Face& face : faces) result.loops.push_back(result.loops.back() + face.nodes.size());
    for (const Face& face : faces) {
        for (const int node : face.nodes)
            result.loops.push_back(static_cast<int>(std::ranges::lower_bound(nodes, node) - nodes.begin()));
    }
    return result;
}

Element CellMesh::element(int cell) const {
    if (!is_plain(cells[cell])) return element(cells[cell].faces);
    const Frame& frame = cells[cell].frame;
    Element result{frame.type};
    for (int k = 0; k < shape_of(frame.type).corners; ++k) result.corner.push_back(points[frame.corners[k]]);
    return result.volume() < 0 ? result.mirrored() : result;
}

bool CellMesh::is_plain(const Cell& cell) {
    const Shape& shape = shape_of(cell.frame.type);
    int excess = -std::reduce(shape.face_size.begin(), shape.face_size.end());
    for (const Face& face : cell.faces) excess += face.nodes.size();
    return excess == 0 && std::ssize(cell.faces) == shape.faces;
}

int CellMesh::beyond(int cell, const Face& face) const {
    const auto is_same = [&](const Face& other) {
        return other.boundary < 0 && other.nodes.size() == face.nodes.size() &&
               std::ranges::all_of(face.nodes, [&](int node) { return std::ranges::count(other.nodes, node) > 0; });
    };
    const SmallVector<int, 8>& across = cells_at[face.nodes[face.nodes.size() / 2]];
    for (const int other : cells_at[face.nodes[0]]) {
        if (other != cell && std::ranges::count(across, other) && std::ranges::any_of(cells[other].faces, is_same))
            return other;
    }
    return -1;
}

int CellMesh::middle(int a, int b) const {
    const auto found = middles.find(edge_key(a, b));
    return found == middles.end() ? -1 : found->second;
}

}  // namespace gusset
