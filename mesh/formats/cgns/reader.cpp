// CGNS grids, ADF or HDF5. Connectivity in the file is not read: interfaces are found from the points.

#include "mesh/formats/cgns/reader.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/block_sides.hpp"
#include "mesh/formats/cgns/declarations.hpp"
#include "mesh/formats/cgns/elements.hpp"
#include "mesh/formats/cgns/points.hpp"
#include "mesh/formats/readers.hpp"

#include <utility>

namespace gusset {
namespace {

std::vector<Index3> indices_of(const CgnsBoundary& boundary, int dimension) {
    std::vector<Index3> indices(boundary.indices.size() / dimension);
    if (boundary.is_range && indices.size() != 2) boundary.node.fail("a range must have two ends.");
    for (size_t k = 0; k < indices.size() * dimension; ++k) {
        indices[k / dimension][k % dimension] = static_cast<int>(boundary.indices[k] - 1);
    }
    return indices;
}

/// The faces from `first` to `last`, each counted by its lowest node. Without an I, J or K in `location`, the fixed
/// direction is the one that lies on a side; where several do, the high side, as no face starts at the last node.
std::optional<Region> face_range(const Block& block, const CgnsBoundary& boundary, const Index3& first,
                                 const Index3& last) {
    std::optional<Region> found;
    const size_t stated = std::string_view("IJK").find(boundary.location[0]);
    for (int fixed = 0; fixed < block.dimension() && !found; ++fixed) {
        if (stated < 3 && stated != fixed) continue;
        Index3 low{}, high{};
        for (int axis = 0; axis < block.dimension(); ++axis) {
            low[axis] = std::min(first[axis], last[axis]);
            high[axis] = std::max(first[axis], last[axis]) + (axis != fixed);
        }
        found = region_between(block, boundary.name, low, high);
    }
    return found;
}

void add_regions(const CgnsBoundary& boundary, Block& block) {
    const std::vector<Index3> indices = indices_of(boundary, block.dimension());
    const bool by_vertex = boundary.location == "Vertex" || boundary.location.empty();
    if (boundary.is_range) {
        auto region = by_vertex ? std::nullopt : face_range(block, boundary, indices[0], indices[1]);
        // Some programs say FaceCenter and then give nodes. A range that is a line or lies inside names no face.
        if (!region) region = region_between(block, boundary.name, indices[0], indices[1]);
        if (region) block.regions.push_back(*region);
        return;
    }
    std::set<Index3> nodes;
    std::set<std::pair<int, Index3>> faces;
    for (const Index3& index : indices) {
        if (by_vertex) {
            nodes.insert(index);
        } else if (const auto face = face_range(block, boundary, index, index)) {
            faces.emplace(face->side, face->low);
        }
    }
    for (int side = 0; side < 2 * block.dimension(); ++side) {
        const auto label = [&](const Index3& cell) {
            const auto listed = [&](const Index3& node) { return nodes.contains(node); };
            return faces.contains({side, cell}) || std::ranges::all_of(side_nodes(block, cell, side), listed) ? 0 : -1;
        };
        for (auto& [unused, region] : rectangles(block, side, label)) {
            region.name = boundary.name;
            block.regions.push_back(region);
        }
    }
}

}  // namespace

int cgns_dimension(const CgnsNode& base) {
    const int dimension = static_cast<int>(base.integers(2)[0]);
    if (dimension != 2 && dimension != 3) base.fail("the cells must be 2-D or 3-D.");
    return dimension;
}

Index3 cgns_node_counts(const CgnsNode& zone, int dimension) {
    Index3 nodes{1, 1, 1};
    if (!is_structured(zone)) {
        nodes[0] = static_cast<int>(zone.integers(2)[0]);
        if (nodes[0] < 1) zone.fail("the zone has no nodes.");
        return nodes;
    }
    const std::vector<int64_t> size = zone.integers(dimension);
    for (int axis = 0; axis < dimension; ++axis) {
        if (size[axis] < 2) zone.fail("a block needs at least two nodes in each direction.");
        nodes[axis] = static_cast<int>(size[axis]);
    }
    return nodes;
}

void read_cgns_regions(const CgnsNode& zone, Block& block) {
    for (const CgnsBoundary& boundary : read_cgns_boundaries(zone)) add_regions(boundary, block);
}

void declare_cgns_grid(const CgnsFile& file, Grid& grid) {
    grid.declared = read_cgns_declarations(file);
    const std::map<std::string, std::string> groups = gmsh_groups(file.base());
    for (Zone& zone : grid.zones) {
        for (FaceSet& set : zone.boundaries) {
            if (!groups.contains(set.name)) continue;
            set.alias = std::exchange(set.name, groups.at(set.name));
            if (set.faces.empty()) note_if_solid(set.name, grid.declared);  // a group of cells
        }
    }
}

Grid read_cgns(const std::string& path) {
    const CgnsFile file(path, CgnsFile::Mode::read);
    const CgnsNode base = file.base();
    Grid grid;
    grid.dimension = cgns_dimension(base);
    const CgnsUnits units = CgnsUnits().within(base);
    for (const CgnsNode& node : file.zones()) {
        const std::string name = node.full_name(node.name());
        const Index3 nodes = cgns_node_counts(node, grid.dimension);
        std::vector<Vec3> points = CgnsPoints(node, nodes, units).read({0, 0, 0}, nodes);
        if (is_structured(node)) {
            read_cgns_regions(node, grid.blocks.emplace_back(Block{name, nodes, std::move(points)}));
        } else {
            read_cgns_elements(node, grid.dimension, file.version(),
                               grid.zones.emplace_back(Zone{name, std::move(points)}));
        }
    }
    declare_cgns_grid(file, grid);
    return grid;
}

}  // namespace gusset
