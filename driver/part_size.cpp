#include "driver/part_size.hpp"

#include "unstructured/cell_limiter.hpp"

namespace gusset {
namespace {

constexpr std::array counts = {&PartSize::blocks,        &PartSize::block_cells,  &PartSize::zone_cells,
                               &PartSize::points,        &PartSize::block_sides,  &PartSize::zone_sides,
                               &PartSize::limited_sides, &PartSize::zone_numbers, &PartSize::simplices,
                               &PartSize::skin,          &PartSize::seams,        &PartSize::solid_cells};

}  // namespace

PartSize::PartSize(const Grid& grid) : blocks(std::ssize(grid.blocks)) {
    for (const Block& block : grid.blocks) {
        block_cells += block.cell_count();
        block_sides += block.cell_count() * 2 * grid.dimension;
        points += int64_t{block.nodes[0]} * block.nodes[1] * block.nodes[2];
        for (int axis = 0; axis < grid.dimension; ++axis) skin += 2 * block.cell_count() / block.cells()[axis];
    }
    for (const Zone& zone : grid.zones) add(zone, grid.dimension);
}

PartSize::PartSize(const SpreadGrid& spread) : PartSize(spread.grid) {
    add(spread.cells.zone, spread.grid.dimension);
}

void PartSize::add(const Zone& zone, int dimension) {
    zone_cells += zone.cell_count();
    points += std::ssize(zone.points);
    zone_numbers += std::ssize(zone.corners) + std::ssize(zone.loops);
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        const CellType type = zone.types[cell];
        const int faces = zone.faces(cell).size();
        zone_sides += faces;
        limited_sides += has_triangles(type) ? faces : 0;
        simplices += faces == dimension + 1 || type == CellType::pyramid;
    }
}

PartSize::PartSize(const Part& part, int64_t solids) : PartSize(part.grid) {
    skin = std::ssize(part.skin);
    seams = std::ranges::count(part.skin, SkinFace::seam, &SkinFace::boundary);
    solid_cells = solids;
}

PartSize PartSize::summed_over(const Communicator& ranks) const {
    std::vector<double> sums;  // exact up to 2^53
    for (const auto count : counts) sums.push_back(static_cast<double>(this->*count));
    ranks.sum(sums);
    PartSize whole;
    for (size_t k = 0; k < counts.size(); ++k) whole.*counts[k] = static_cast<int64_t>(sums[k]);
    return whole;
}

PartSize PartSize::scaled(double factor) const {
    PartSize share;
    for (const auto count : counts) share.*count = static_cast<int64_t>(factor * static_cast<double>(this->*count));
    return share;
}

}  // namespace gusset
