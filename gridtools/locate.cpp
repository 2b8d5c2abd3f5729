#include "gridtools/locate.hpp"

#include "core/collectives.hpp"
#include "gridtools/connect/box_tree.hpp"

#include <numeric>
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

struct Query {
    Vec3 point;
    double reach;  ///< [m] How far outside a cell's bounding box the point may lie.

    Box region() const { return {point - Vec3{reach, reach, reach}, point + Vec3{reach, reach, reach}}; }
};

struct Answer {
    double outwardness = std::numeric_limits<double>::infinity();
    int64_t cell = -1;

    auto operator<=>(const Answer&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

/// Searches one rank's cells.
class Locator {
public:
    explicit Locator(const Grid& cells) : grid_(cells), first_(cells.first_cells()) {}

    Answer find(const Query& query) {
        // Neighbouring points mostly lie in the same cell or the next one.
        for (const int64_t guess : {std::min(last_ + 1, first_.back() - 1), last_}) {
            if (const double measure = outwardness(cell(guess), query.point); measure < 1)
                return {measure, last_ = guess};
        }
        if (!tree_) {
            std::vector<BoxTree::Item> items;
            for_each_cell(grid_, [&](int64_t number, const Element& cell) {
                BoxTree::Item& item = items.emplace_back(BoxTree::Item{{}, static_cast<int>(number)});
                for (const Vec3& corner : cell.corner) item.box.add(corner);
            });
            tree_.emplace(std::move(items));
        }
        Answer best;
        tree_->search(query.region(), [&](int number) {
            best = std::min(best, {outwardness(cell(number), query.point), number});
        });
        last_ = std::max<int64_t>(best.cell, 0);
        return best;
    }

private:
    Element cell(int64_t number) const {
        const size_t owner = std::ranges::upper_bound(first_, number) - first_.begin() - 1;
        if (owner >= grid_.blocks.size()) return grid_.zones[owner - grid_.blocks.size()].cell(number - first_[owner]);
        return grid_.blocks[owner].cell(grid_.blocks[owner].cell_index(number - first_[owner]));
    }

    const Grid& grid_;
    std::vector<int64_t> first_;
    std::optional<BoxTree> tree_;
    int64_t last_ = 0;
};

/// A few boxes round each rank's cells, with that rank.
BoxTree map_ranks(const Grid& cells, const Communicator& ranks) {
    const int64_t count = cells.cell_count(), boxes = std::min<int64_t>(count, 32);
    std::vector<BoxTree::Item> own(boxes, {{}, ranks.rank()}), all;
    for_each_cell(cells, [&](int64_t number, const Element& cell) {
        for (const Vec3& corner : cell.corner) own[number * boxes / count].box.add(corner);
    });
    for (const auto& items : all_gather(ranks, own)) all.insert(all.end(), items.begin(), items.end());
    return BoxTree(std::move(all));
}

}  // namespace

std::vector<int64_t> locate_cells(const Grid& target, const Grid& source, const std::vector<int64_t>& source_numbers,
                                  const Communicator& ranks) {
    const BoxTree holders = map_ranks(source, ranks);
    Locator locator(source);
    std::vector<Query> queries;
    std::vector<double> sizes;
    for_each_cell(target, [&](int64_t /*number*/, const Element& cell) {
        queries.push_back({cell.centre(), 0});
        sizes.push_back(norm(cell.corner[0] - cell.centre()));
    });
    std::vector<Answer> best(queries.size());
    std::vector<int> open(queries.size());
    std::iota(open.begin(), open.end(), 0);
    while (ranks.any(!open.empty())) {
        std::vector<std::vector<Query>> questions(ranks.size());
        std::vector<std::vector<int>> askers(ranks.size());
        for (const int cell : open) {
            holders.search(queries[cell].region(), [&](int rank) {
                if (!askers[rank].empty() && askers[rank].back() == cell) return;
                askers[rank].push_back(cell);
                questions[rank].push_back(queries[cell]);
            });
        }
        questions = exchange(ranks, std::move(questions));
        std::vector<std::vector<Answer>> answers(ranks.size());
        for (int rank = 0; rank < ranks.size(); ++rank) {
            for (const Query& query : questions[rank]) {
                Answer& answer = answers[rank].emplace_back(locator.find(query));
                if (answer.cell >= 0) answer.cell = source_numbers[answer.cell];
            }
        }
        answers = exchange(ranks, std::move(answers));
        for (int rank = 0; rank < ranks.size(); ++rank) {
            for (size_t k = 0; k < askers[rank].size(); ++k)
                best[askers[rank][k]] = std::min(best[askers[rank][k]], answers[rank][k]);
        }
        std::erase_if(open, [&](int cell) { return best[cell].cell >= 0; });
        for (const int cell : open) queries[cell].reach = std::max(2 * queries[cell].reach, 0.1 * sizes[cell]);
    }
    std::vector<int64_t> donors;
    for (const Answer& answer : best) donors.push_back(answer.cell);
    return donors;
}

std::vector<int64_t> locate_cells(const Grid& target, const Grid& source) {
    std::vector<int64_t> numbers(source.cell_count());
    std::iota(numbers.begin(), numbers.end(), 0);
    return locate_cells(target, source, numbers, Communicator::alone());
}

}  // namespace gusset
