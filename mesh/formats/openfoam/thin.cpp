#include "mesh/formats/openfoam/thin.hpp"

#include "core/matrix3.hpp"

#include <map>
#include <utility>

namespace gusset {
namespace {

Vec3 area_of(const FaceMesh& mesh, int face) {
    Polygon polygon;
    for (const int node : mesh.faces[face]) polygon.corner.push_back(mesh.points[node]);
    return polygon.area_vector();
}

/// For each cell, its one face that passes the test; empty if some cell has none or several.
template <class Test>
std::vector<int> one_face_a_cell(const FaceMesh& mesh, Test&& test) {
    std::vector<int> faces(mesh.zone_of_cell.size(), -1);
    for (int face = 0; face < std::ssize(mesh.faces); ++face) {
        if (mesh.sides[face].name < 0 || !test(face)) continue;
        if (std::exchange(faces[mesh.sides[face].cells[0]], face) >= 0) return {};
    }
    return std::ranges::count(faces, -1) ? std::vector<int>() : faces;
}

/// Makes each cell the polygon of its `front` face. An edge takes the name of the face that stood on it.
void keep_fronts(FaceMesh& mesh, const std::vector<int>& front) {
    std::map<std::array<int, 3>, int> named;  // by cell and edge
    for (int face = 0; face < std::ssize(mesh.faces); ++face) {
        const FaceMesh::Sides& sides = mesh.sides[face];
        const FaceNodes& nodes = mesh.faces[face];
        for (int k = 0; k < nodes.size() && sides.name >= 0; ++k) {
            const auto [low, high] = std::minmax({nodes[k], nodes[(k + 1) % nodes.size()]});
            if (face != front[sides.cells[0]]) named.insert({{sides.cells[0], low, high}, sides.name});
        }
    }
    std::vector<FaceNodes> edges;
    std::vector<FaceMesh::Sides> sides;
    for (int cell = 0; cell < std::ssize(front); ++cell) {
        const FaceNodes& nodes = mesh.faces[front[cell]];
        for (int k = 0; k < nodes.size(); ++k) {
            const auto [low, high] = std::minmax({nodes[k], nodes[(k + 1) % nodes.size()]});
            const auto found = named.find({cell, low, high});
            edges.push_back({low, high});
            sides.push_back({{cell, -1}, found == named.end() ? -1 : found->second});
        }
    }
    mesh.dimension = 2;
    mesh.faces = std::move(edges);
    mesh.sides = std::move(sides);
}

/// Zero where it is only the round-off of a file with six digits, beside `size`.
Vec3 rounded(Vec3 vector, double size) {
    for (int axis = 0; axis < 3; ++axis) vector[axis] = std::abs(vector[axis]) < 1e-4 * size ? 0 : vector[axis];
    return vector;
}

}  // namespace

bool flatten_slab(FaceMesh& mesh, const std::set<int>& empty) {
    for (const int axis : {2, 1, 0}) {
        const auto looking = [&](double sign) {
            return one_face_a_cell(mesh, [&](int face) {
                return empty.contains(mesh.sides[face].name) && sign * unit(area_of(mesh, face))[axis] > 0.999;
            });
        };
        const std::vector<int> front = looking(-1);
        if (front.empty() || looking(1).empty()) continue;
        keep_fronts(mesh, front);
        for (Vec3& point : mesh.points) point[axis] = 0;
        return true;
    }
    return false;
}

bool flatten_wedge(FaceMesh& mesh, int front, int back) {
    std::array<std::vector<int>, 2> faces;
    Matrix3 normals{};
    Vec3 offsets;  // of the two planes from the origin [m]
    std::vector<uint8_t> planes(mesh.points.size());
    Box box;
    for (const int side : {0, 1}) {
        faces[side] = one_face_a_cell(mesh, [&](int face) { return mesh.sides[face].name == (side ? back : front); });
        if (faces[side].empty()) return false;
        for (const int face : faces[side]) normals[side] += area_of(mesh, face);
        normals[side] = unit(normals[side]);
        for (const int face : faces[side]) {
            offsets[side] +=
                dot(normals[side], mesh.points[mesh.faces[face][0]]) / static_cast<double>(faces[side].size());
            for (const int node : mesh.faces[face]) planes[node] |= 1 << side, box.add(mesh.points[node]);
        }
    }
    if (!(norm(cross(normals[0], normals[1])) > 1e-4)) return false;
    Vec3 along = normals[2] = unit(rounded(unit(cross(normals[0], normals[1])), 1));
    if (along.x + along.y + along.z < 0) along = -along;
    const Matrix3 duals = dual_basis(normals);
    const Vec3 origin = rounded(offsets[0] * duals[0] + offsets[1] * duals[1], norm(box.high - box.low));
    for (const int face : faces[1]) mesh.sides[face].name = -1;
    keep_fronts(mesh, faces[0]);
    for (size_t node = 0; node < planes.size(); ++node) {
        Vec3& point = mesh.points[node];
        point = {dot(point, along), planes[node] == 3 ? 0 : norm(cross(point - origin, along)), 0};
    }
    return true;
}

}  // namespace gusset
