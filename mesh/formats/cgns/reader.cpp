// CGNS grids, ADF or HDF5. Connectivity in the file is not read: interfaces are found from the points.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/block_sides.hpp"
#include "mesh/formats/cgns/declarations.hpp"
#include "mesh/formats/cgns/elements.hpp"
#include "mesh/formats/cgns/units.hpp"
#include "mesh/formats/readers.hpp"

#include <utility>

namespace gusset {
namespace {

/// The points of a zone of `nodes` nodes in each direction, without any rind.
std::vector<Vec3> read_points(const CgnsNode& zone, const Index3& nodes, const CgnsUnits& outer) {
    const CgnsNode coordinates = zone.child("GridCoordinates");
    if (!coordinates.find("CoordinateX"))
        coordinates.fail("Cartesian coordinates are needed, and there is no CoordinateX.");
    const CgnsUnits units = outer.within(zone).within(coordinates);
    std::vector<int64_t> rind;
    if (const auto planes = coordinates.find("Rind")) rind = planes->integers();
    rind.resize(6);
    if (std::ranges::min(rind) < 0) coordinates.fail("a count of rind planes is negative.");
    std::array<int64_t, 3> stored{};
    for (size_t axis = 0; axis < 3; ++axis) stored[axis] = nodes[axis] + rind[2 * axis] + rind[2 * axis + 1];

    std::vector<Vec3> points;
    for (int axis = 0; axis < 3; ++axis) {
        const auto array = coordinates.find(fmt::format("Coordinate{}", "XYZ"[axis]));
        if (!array) continue;
        const std::vector<double> values = units.read(*array, {0, 1});
        if (values.size() != double(stored[0]) * stored[1] * stored[2]) {
            array->fail(fmt::format("{} values do not fit the zone's size. The file is damaged.", values.size()));
        }
        points.resize(size_t(nodes[0]) * nodes[1] * nodes[2]);

        auto point = points.begin();
        for_each_index({0, 0, 0}, nodes, [&](const Index3& at) {
            (*point++)[axis] = values[((at[2] + rind[4]) * stored[1] + at[1] + rind[2]) * stored[0] + at[0] + rind[0]];
        });
    }
    return points;
}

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

Block read_block(const CgnsNode& node, int dimension, const CgnsUnits& outer) {
    Block block{node.full_name(node.name()), {1, 1, 1}};
    const std::vector<int64_t> size = node.integers(dimension);
    for (int axis = 0; axis < dimension; ++axis) {
        if (size[axis] < 2) node.fail("a block needs at least two nodes in each direction.");
        block.nodes[axis] = static_cast<int>(size[axis]);
    }
    block.points = read_points(node, block.nodes, outer);
    for (const CgnsBoundary& boundary : read_cgns_boundaries(node)) add_regions(boundary, block);
    return block;
}

Zone read_zone(const CgnsNode& node, int dimension, double version, const CgnsUnits& outer) {
    Zone zone{node.full_name(node.name())};
    const int64_t nodes = node.integers(2)[0];
    if (nodes < 1) node.fail("the zone has no nodes.");
    zone.points = read_points(node, {static_cast<int>(nodes), 1, 1}, outer);
    read_cgns_elements(node, dimension, version, zone);
    return zone;
}

/// 0 if the file does not say.
double version_of(const CgnsFile& file) {
    const auto node = file.root().find("CGNSLibraryVersion");
    const std::vector<double> version = node ? node->reals() : std::vector<double>();
    return version.empty() ? 0 : version[0];
}

}  // namespace

Grid read_cgns(const std::string& path) {
    const CgnsFile file(path, CgnsFile::Mode::read);
    const CgnsNode base = file.base();
    Grid grid;
    grid.dimension = static_cast<int>(base.integers(2)[0]);
    if (grid.dimension != 2 && grid.dimension != 3) base.fail("the cells must be 2-D or 3-D.");
    const CgnsUnits units = CgnsUnits().within(base);
    for (const CgnsNode& zone : file.zones()) {
        if (is_structured(zone)) {
            grid.blocks.push_back(read_block(zone, grid.dimension, units));
        } else {
            grid.zones.push_back(read_zone(zone, grid.dimension, version_of(file), units));
        }
    }
    grid.declared = read_cgns_declarations(file);
    const std::map<std::string, std::string> groups = gmsh_groups(base);
    for (Zone& zone : grid.zones) {
        for (FaceSet& set : zone.boundaries) {
            if (!groups.contains(set.name)) continue;
            set.alias = std::exchange(set.name, groups.at(set.name));
            if (set.faces.empty()) note_if_solid(set.name, grid.declared);  // a group of cells
        }
    }
    return grid;
}

}  // namespace gusset
