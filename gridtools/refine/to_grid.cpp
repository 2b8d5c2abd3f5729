// A CellMesh as blocks and a zone.
#include "gridtools/refine/cell_mesh.hpp"
#include "mesh/formats/block_sides.hpp"

#include <optional>

namespace gusset {
namespace {

/// The block that these cells make, if they do. They are then put in its order.
std::optional<Block> block_of(const CellMesh& mesh, std::vector<int>& members) {
    if (members.empty()) return {};
    std::array<std::vector<double>, 3> lines;
    Block block;
    double product = 1;
    for (int axis = 0; axis < 3; ++axis) {
        std::set<std::pair<double, double>> spans;
        for (const int cell : members)
            spans.emplace(mesh.cells[cell].frame.low[axis], mesh.cells[cell].frame.size[axis]);
        double end = 0;
        for (const auto& [low, size] : spans) {
            if (low != end) return {};
            lines[axis].push_back(low);
            end = low + size;
        }
        block.nodes[axis] = axis < mesh.dimension ? static_cast<int>(spans.size()) + 1 : 1;
        product *= static_cast<double>(spans.size());
    }
    if (product != static_cast<double>(members.size()) ||
        !std::ranges::all_of(members, [&](int cell) { return CellMesh::is_plain(mesh.cells[cell]); }))
        return {};

    block.points.resize(block.node_number({0, 0, block.nodes[2]}));
    for (const int cell : std::vector(members)) {
        const CellMesh::Frame& frame = mesh.cells[cell].frame;
        Index3 at{};
        for (int axis = 0; axis < 3; ++axis)
            at[axis] = static_cast<int>(std::ranges::lower_bound(lines[axis], frame.low[axis]) - lines[axis].begin());
        members[block.cell_number(at)] = cell;
        for (int k = 0; k < shape_of(frame.type).corners; ++k)
            block.point({at[0] + ((k + 1) / 2 & 1), at[1] + (k / 2 & 1), at[2] + k / 4}) =
                mesh.points[frame.corners[k]];
    }
    return block;
}

void name_sides(const CellMesh& mesh, const std::vector<int>& members, Block& block) {
    for (int side = 0; side < 2 * mesh.dimension; ++side) {
        std::vector<std::string> names;
        const auto label = [&](const Index3& at) {
            const CellMesh::Cell& cell = mesh.cells[members[block.cell_number(at)]];
            const auto on_side = [&](const CellMesh::Face& face) {
                return std::ranges::all_of(FaceLoops{cell.frame.type}[side], [&](int corner) {
                    return std::ranges::count(face.nodes, cell.frame.corners[corner]) > 0;
                });
            };
            const int boundary = std::ranges::find_if(cell.faces, on_side)->boundary;
            const std::string name = boundary < 0 ? CellMesh::seam_name : mesh.boundaries[boundary].name;
            if (!std::ranges::count(names, name)) names.push_back(name);
            return static_cast<int>(std::ranges::find(names, name) - names.begin());
        };
        for (auto& [number, region] : rectangles(block, side, label)) {
            region.name = names[number];
            block.regions.push_back(region);
        }
    }
}

/// The nodes in order round a polygon.
FaceNodes ring_of(const std::vector<CellMesh::Face>& edges) {
    FaceNodes ring{edges[0].nodes[0]};
    while (ring.size() < std::ssize(edges)) {
        const auto first = [](const CellMesh::Face& edge) { return edge.nodes[0]; };
        ring.push_back(std::ranges::find(edges, ring[ring.size() - 1], first)->nodes[1]);
    }
    return ring;
}

void add_cell(const CellMesh& mesh, const CellMesh::Cell& cell, Zone& zone) {
    if (CellMesh::is_plain(cell)) {
        zone.add_cell(cell.frame.type, cell.frame.corners);
        Element element{cell.frame.type};
        for (const int node : zone.nodes(zone.cell_count() - 1)) element.corner.push_back(mesh.points[node]);
        if (element.volume() < 0) zone.turn_inside_out(zone.cell_count() - 1);
    } else if (mesh.dimension == 2) {
        zone.add_polygon(ring_of(cell.faces), false);
    } else {
        std::vector<FaceNodes> faces;
        for (const CellMesh::Face& face : cell.faces) faces.push_back(face.nodes);
        zone.add_polyhedron(faces, false);
    }
}

Zone zone_of(const CellMesh& mesh, const std::vector<int>& members) {
    Zone zone{"refined"};
    std::vector<bool> inside(mesh.cell_count());
    for (const int cell : members) inside[cell] = true;
    std::map<std::string, std::vector<FaceNodes>> named;
    for (const int cell : members) {
        add_cell(mesh, mesh.cells[cell], zone);
        for (const CellMesh::Face& face : mesh.cells[cell].faces) {
            if (face.boundary >= 0) {
                named[mesh.boundaries[face.boundary].name].push_back(face.nodes);
            } else if (std::ssize(members) < mesh.cell_count() && !inside[mesh.beyond(cell, face)]) {
                named[CellMesh::seam_name].push_back(face.nodes);
            }
        }
    }
    std::vector<int> numbers(mesh.points.size(), -1);
    const auto renumber = [&](int& node) {
        if (numbers[node] < 0) {
            numbers[node] = static_cast<int>(zone.points.size());
            zone.points.push_back(mesh.points[node]);
        }
        node = numbers[node];
    };
    std::ranges::for_each(zone.corners, renumber);
    for (auto& [name, faces] : named) {
        for (FaceNodes& face : faces) std::ranges::for_each(face, renumber);
        zone.boundaries.push_back({name, std::move(faces)});
    }
    return zone;
}

}  // namespace

Grid CellMesh::to_grid(std::vector<int>& order) const {
    Grid grid{"the refined grid", dimension};
    std::vector<std::vector<int>> members(block_names.size());
    std::vector<int> loose;
    for (int cell = 0; cell < cell_count(); ++cell)
        (cells[cell].frame.block < 0 ? loose : members[cells[cell].frame.block]).push_back(cell);
    order.clear();
    for (size_t number = 0; number < members.size(); ++number) {
        std::optional<Block> block = block_of(*this, members[number]);
        std::ranges::copy(members[number], std::back_inserter(block ? order : loose));
        if (!block) continue;
        block->name = block_names[number];
        name_sides(*this, members[number], *block);
        grid.blocks.push_back(std::move(*block));
    }
    std::ranges::sort(loose);
    if (!loose.empty()) grid.zones.push_back(zone_of(*this, loose));
    order.insert(order.end(), loose.begin(), loose.end());
    return grid;
}

}  // namespace gusset
