#include "gridtools/locate.hpp"

#include "gridtools/connect/box_tree.hpp"

#include <numeric>
#include <tuple>
#include <utility>

namespace gusset {
namespace {

/// 0 at the cell's centre and 1 on its surface.
double outwardness(const Element& cell, const Vec3& point) {
    const Vec3 centre = cell.centre();
    double largest = 0;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon face = cell.face(number);
        const Vec3 area = face.area_vector();
        const double depth = dot(face.centre() - centre, area);
        if (depth != 0) largest = std::max(largest, dot(point - centre, area) / depth);
    }
    return largest;
}

bool same_blocks(const Grid& a, const Grid& b) {
    return a.zones.empty() && b.zones.empty() &&
           std::ranges::equal(a.blocks, b.blocks, [](const Block& one, const Block& other) {
               return one.nodes == other.nodes && one.points == other.points;
           });
}

}  // namespace

std::vector<int64_t> locate_cells(const Grid& target, const Grid& source) {
    const std::vector<int64_t> first = source.first_cells();
    if (same_blocks(target, source)) {
        std::vector<int64_t> own(first.back());
        std::iota(own.begin(), own.end(), 0);
        return own;
    }
    const auto cell_of = [&](int64_t number) {
        const size_t owner = std::upper_bound(first.begin(), first.end(), number) - first.begin() - 1;
        if (owner >= source.blocks.size())
            return source.zones[owner - source.blocks.size()].cell(number - first[owner]);
        return source.blocks[owner].cell(source.blocks[owner].cell_index(number - first[owner]));
    };
    BoxTree tree;
    const auto build_tree = [&] {
        std::vector<BoxTree::Item> items(first.back());
        for_each_cell(source, [&](int64_t number, const Element& cell) {
            items[number].number = static_cast<int>(number);
            for (int k = 0; k < cell.corner.size(); ++k) items[number].box.add(cell.corner[k]);
        });
        tree = BoxTree(std::move(items));
    };

    std::vector<int64_t> donors;
    bool built = false;
    for_each_cell(target, [&](int64_t /*number*/, const Element& cell) {
        const Vec3 centre = cell.centre();
        // Neighbouring cells mostly have the same donor or the next one, and in a grid that was patched it is the same
        // cell.
        const int64_t last = donors.empty() ? 0 : donors.back();
        for (const int64_t guess : {std::min(last + 1, first.back() - 1), last}) {
            const Element donor = cell_of(guess);
            if (donor.corner == cell.corner || outwardness(donor, centre) < 1) return donors.push_back(guess);
        }
        if (!std::exchange(built, true)) build_tree();
        int64_t best = -1;
        double least = std::numeric_limits<double>::infinity();
        for (double reach = 0; best < 0; reach = std::max(2 * reach, 0.1 * norm(cell.corner[0] - centre))) {
            const Vec3 margin{reach, reach, reach};
            tree.search({centre - margin, centre + margin}, [&](int number) {
                const double measure = outwardness(cell_of(number), centre);
                if (measure < least) std::tie(least, best) = std::pair(measure, number);
            });
        }
        donors.push_back(best);
    });
    return donors;
}

}  // namespace gusset
