#include "gridtools/connect/outer_faces.hpp"

#include <bit>
#include <map>

namespace gusset {
namespace {

class Lister {
public:
    void add_block(const Block& block, int owner, int64_t first);
    void add_zone(const Zone& zone, int owner, int64_t first);

    Connectivity result;

private:
    /// `number` caches the name's place in the list, so that only names in use are listed.
    void add(int owner, int64_t cell, int face, const Polygon& polygon, const std::string& name, int& number);

    std::map<std::string, int> numbers_;
};

void Lister::add(int owner, int64_t cell, int face, const Polygon& polygon, const std::string& name, int& number) {
    if (number < 0) {
        const auto [entry, fresh] = numbers_.emplace(name, static_cast<int>(result.names.size()));
        if (fresh) result.names.push_back(name);
        number = entry->second;
    }
    const double length = longest_edge(polygon);
    const bool collapsed = norm(polygon.area_vector()) <= (polygon.size() == 2 ? 0 : 1e-13 * length * length);
    result.faces.push_back({collapsed ? OuterFace::Kind::collapsed : OuterFace::Kind::boundary,
                            static_cast<int16_t>(face), owner, number, -1, cell, polygon});
}

void Lister::add_block(const Block& block, int owner, int64_t first) {
    const bool turn = block.left_handed();
    for (int side = 0; side < 2 * block.dimension(); ++side) {
        const auto [low, high] = side_cells(block, side);
        std::vector<Region> regions;
        for (const Region& region : block.regions) {
            if (region.side == side) regions.push_back(region);
        }
        regions.push_back({block.name + "." + side_names[side], side, low, high});
        std::vector<int> numbers(regions.size(), -1);
        for_each_index(low, high, [&](const Index3& at) {
            const auto covers = [&](const Region& region) {
                for (int axis = 0; axis < block.dimension(); ++axis) {
                    if (axis != side / 2 && (at[axis] < region.low[axis] || at[axis] >= region.high[axis]))
                        return false;
                }
                return true;
            };
            const size_t region = std::find_if(regions.begin(), regions.end(), covers) - regions.begin();
            const Polygon polygon = block.cell(at).face(side);
            add(owner, first + block.cell_number(at), side, turn ? polygon.reversed() : polygon, regions[region].name,
                numbers[region]);
        });
    }
}

void Lister::add_zone(const Zone& zone, int owner, int64_t first) {
    std::vector<std::pair<FaceNodes, int>> named;
    std::vector<std::string> names;
    for (const FaceSet& set : zone.boundaries) {
        for (const auto& nodes : set.faces) named.emplace_back(distinct_nodes(nodes), static_cast<int>(names.size()));
        names.push_back(set.name);
    }
    names.push_back(zone.name + ".boundary");
    std::sort(named.begin(), named.end());
    std::vector<int> numbers(names.size(), -1);
    const FaceTable<int64_t> partners = face_partners(zone);
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        for (int face = 0; face < std::ssize(partners[cell]); ++face) {
            if (partners[cell][face] >= 0) continue;
            const FaceNodes key = distinct_nodes(zone.face_nodes(cell, face));
            if (zone.rind && zone.rind->touches_core(key[0])) continue;
            const auto found = std::lower_bound(named.begin(), named.end(), std::pair{key, 0});
            const size_t set = found != named.end() && found->first == key ? found->second : names.size() - 1;
            add(owner, first + cell, face, zone.face(face_key(cell, face)), names[set], numbers[set]);
        }
    }
}

}  // namespace

Connectivity list_outer_faces(const Grid& grid) {
    Lister lister;
    size_t block_faces = 0;
    for (const Block& block : grid.blocks) {
        for (int axis = 0; axis < block.dimension(); ++axis)
            block_faces += 2 * block.cell_count() / block.cells()[axis];
    }
    lister.result.faces.reserve(block_faces);
    const std::vector<int64_t> first = grid.first_cells();
    const int blocks = static_cast<int>(grid.blocks.size());
    for (int block = 0; block < blocks; ++block) lister.add_block(grid.blocks[block], block, first[block]);
    for (int zone = 0; zone < static_cast<int>(grid.zones.size()); ++zone)
        lister.add_zone(grid.zones[zone], blocks + zone, first[blocks + zone]);
    return std::move(lister.result);
}

std::pair<Index3, Index3> side_cells(const Block& block, int side) {
    Index3 low{}, high = block.cells();
    low[side / 2] = side % 2 ? high[side / 2] - 1 : 0;
    high[side / 2] = low[side / 2] + 1;
    return {low, high};
}

Element OuterCells::behind(const OuterFace& face) const {
    if (!in_block(face)) return grid_.zones[face.owner - grid_.blocks.size()].cell(local(face));
    const Block& block = grid_.blocks[face.owner];
    return block.cell(block.cell_index(local(face)));
}

double OuterCells::depth(const OuterFace& face) const {
    return 2 * std::abs(dot(face.polygon.centre() - behind(face).centre(), unit(face.polygon.area_vector())));
}

OuterIndex::OuterIndex(const Grid& grid, const Connectivity& connectivity)
    : grid_(grid), faces_(connectivity.faces), first_cells_(grid.first_cells()), first_faces_{0} {
    for (const Block& block : grid.blocks) {
        for (int side = 0; side < 6; ++side) {
            const int64_t count = side < 2 * block.dimension() ? block.cell_count() / block.cells()[side / 2] : 0;
            first_faces_.push_back(first_faces_.back() + static_cast<int>(count));
        }
    }
}

int OuterIndex::owner_of(int64_t cell) const {
    return static_cast<int>(std::upper_bound(first_cells_.begin(), first_cells_.end(), cell) - first_cells_.begin()) -
           1;
}

int OuterIndex::find(int block, const Index3& at, int side) const {
    const Index3 size = grid_.blocks[block].cells();
    const int axis = side / 2, fast = axis == 0 ? 1 : 0, slow = axis == 2 ? 1 : 2;
    if (at[axis] != (side % 2 ? size[axis] - 1 : 0)) return -1;
    return first_faces_[6 * block + side] + at[slow] * size[fast] + at[fast];
}

int OuterIndex::find(int64_t cell, int face) const {
    const int owner = owner_of(cell);
    if (owner < static_cast<int>(grid_.blocks.size()))
        return find(owner, grid_.blocks[owner].cell_index(cell - first_cells_[owner]), face);
    const auto found = std::partition_point(
        faces_.begin() + first_faces_.back(), faces_.end(),
        [&](const OuterFace& outer) { return outer.cell < cell || (outer.cell == cell && outer.face < face); });
    return found != faces_.end() && found->cell == cell && found->face == face
               ? static_cast<int>(found - faces_.begin())
               : -1;
}

double longest_edge(const Polygon& face) {
    double squared = 0;
    for (int k = 0, before = face.size() - 1; k < face.size(); before = k++) {
        const Vec3 edge = face.corner[k] - face.corner[before];
        squared = std::max(squared, dot(edge, edge));
    }
    return std::sqrt(squared);
}

double least_width(const Polygon& face) {
    return norm(face.area_vector()) / (face.size() == 2 ? 1 : longest_edge(face));
}

size_t PointHash::operator()(const Vec3& point) const {
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
        // Adding zero turns -0 into +0.
        hash = (hash ^ std::bit_cast<uint64_t>(point[axis] + 0.0)) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return hash;
}

}  // namespace gusset
