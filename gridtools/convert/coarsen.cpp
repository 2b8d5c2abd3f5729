#include "core/error.hpp"
#include "gridtools/connect/match.hpp"
#include "gridtools/convert.hpp"
#include "mesh/formats/block_sides.hpp"

#include <map>
#include <numeric>

namespace gusset {
namespace {

/// The grid lines (in 3-D, surfaces) of every block. Those that continue each other across a matched interface are
/// joined, and are kept or dropped together.
class Lines {
public:
    enum class Fate : uint8_t { open, kept, dropped };

    explicit Lines(const Grid& grid) {
        int count = 0;
        for (const Block& block : grid.blocks) {
            Index3& first = first_.emplace_back();
            for (int axis = 0; axis < 3; ++axis) first[axis] = std::exchange(count, count + block.nodes[axis]);
        }
        parents_.resize(count);
        std::iota(parents_.begin(), parents_.end(), 0);
        fates_.resize(count);
    }

    int root(int block, int axis, int index) {
        int line = first_[block][axis] + index;
        while (parents_[line] != line) line = parents_[line] = parents_[parents_[line]];
        return line;
    }
    void join(int root, int other_root) { parents_[root] = other_root; }
    Fate& fate(int block, int axis, int index) { return fates_[root(block, axis, index)]; }

private:
    std::vector<Index3> first_;
    std::vector<int> parents_;
    std::vector<Fate> fates_;
};

/// Joins lines across matched faces, and adds an unnamed region to `grid` for each rectangle of them.
void follow_interfaces(Grid& grid, Lines& lines) {
    const Connectivity connectivity = match_faces(grid, {});
    const std::vector<int64_t> first_cells = grid.first_cells();
    auto face = connectivity.faces.begin();
    for (int number = 0; number < grid.blocks.size(); ++number) {
        Block& block = grid.blocks[number];
        for (int side = 0; side < 2 * grid.dimension; ++side) {
            std::map<Link, int> labels;
            const auto label = [&](const Index3& cell) {
                const OuterFace& here = *face++;
                if (here.kind != OuterFace::Kind::matched) return -1;
                const Link link = link_across(grid, first_cells, here, connectivity.faces[here.partner]);
                for (const Index3& node : side_nodes(block, cell, side)) {
                    for (int axis = 0; axis < grid.dimension; ++axis) {
                        if (axis == side / 2) continue;
                        const int other = std::abs(link.transform[axis]) - 1;
                        lines.join(lines.root(number, axis, node[axis]),
                                   lines.root(link.donor, other, link(node)[other]));
                    }
                }
                return labels.emplace(link, labels.size()).first->second;
            };
            for (const auto& [unused, region] : rectangles(block, side, label)) block.regions.push_back(region);
        }
    }
}

void keep_edges(const Grid& grid, Lines& lines) {
    for (int number = 0; number < grid.blocks.size(); ++number) {
        const Block& block = grid.blocks[number];
        std::vector<Index3> ends{{0, 0, 0}, {block.nodes[0] - 1, block.nodes[1] - 1, block.nodes[2] - 1}};
        for (const Region& region : block.regions)
            std::ranges::copy(node_range(block, region), std::back_inserter(ends));
        for (const Index3& end : ends) {
            for (int axis = 0; axis < 3; ++axis) lines.fate(number, axis, end[axis]) = Lines::Fate::kept;
        }
    }
}

/// Spreads lines evenly between those that must stay, and returns all that one direction of a block keeps.
std::vector<int> choose_lines(Lines& lines, int block, int axis, int nodes, int factor) {
    std::vector<int> kept{0};
    for (int start = 0, end = 1; end < nodes; start = end++) {
        while (lines.fate(block, axis, end) != Lines::Fate::kept) ++end;
        const int64_t length = end - start, cells = std::max<int64_t>(1, (length + factor / 2) / factor);
        for (int64_t step = 1, cell = 1; step <= length; ++step) {
            const bool wanted = step == (cell * length + cells / 2) / cells;
            cell += wanted;
            Lines::Fate& fate = lines.fate(block, axis, static_cast<int>(start + step));
            if (fate == Lines::Fate::open) fate = wanted ? Lines::Fate::kept : Lines::Fate::dropped;
            if (fate == Lines::Fate::kept) kept.push_back(static_cast<int>(start + step));
        }
    }
    return kept;
}

Block thinned(const Block& fine, const std::array<std::vector<int>, 3>& kept) {
    Block block = sampled(fine, kept);
    block.name = fine.name;
    for (const Region& region : fine.regions) {
        if (region.name.empty()) continue;
        std::array<Index3, 2> range = node_range(fine, region);
        for (Index3& end : range) {
            for (int axis = 0; axis < 3; ++axis) {
                end[axis] = static_cast<int>(std::ranges::lower_bound(kept[axis], end[axis]) - kept[axis].begin());
            }
        }
        if (const auto coarse = region_between(block, region.name, range[0], range[1]))
            block.regions.push_back(*coarse);
    }
    return block;
}

}  // namespace

Grid coarsened(const Grid& grid, int factor) {
    if (factor < 1) refuse("the coarsening factor must be 1 or more, not {}.", factor);
    if (factor == 1) return grid;
    if (!grid.zones.empty()) {
        refuse("{}: zone \"{}\" is unstructured, and only blocks can be coarsened. Coarsen before patching.",
               grid.source, grid.zones[0].name);
    }
    Grid result = grid;
    Lines lines(result);
    follow_interfaces(result, lines);
    keep_edges(result, lines);
    for (int number = 0; number < result.blocks.size(); ++number) {
        Block& block = result.blocks[number];
        std::array<std::vector<int>, 3> kept;
        for (int axis = 0; axis < 3; ++axis) kept[axis] = choose_lines(lines, number, axis, block.nodes[axis], factor);
        block = thinned(block, kept);
    }
    return result;
}

}  // namespace gusset
