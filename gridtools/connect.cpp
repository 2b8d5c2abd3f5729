#include "gridtools/connect.hpp"

#include "core/collectives.hpp"
#include "core/error.hpp"
#include "gridtools/connect/contacts.hpp"
#include "gridtools/connect/intrusion.hpp"
#include "gridtools/connect/match.hpp"

namespace gusset {
namespace {

struct Folds {
    int64_t count = 0, first = std::numeric_limits<int64_t>::max();
    Vec3 centre;
    double volume = 0;

    void add(const Folds& more) {
        const int64_t sum = count + more.count;
        if (more.first < first) *this = more;
        count = sum;
    }
    void check(int64_t number, const Element& cell) {
        if (const double own = cell.volume(); !(own > 0)) add({1, number, cell.centre(), own});
    }
    void report(const Grid& grid) const {
        if (count == 0) return;
        refuse("{}: {} at {} is folded: its volume is {:.3g} m{}{}. Repair the grid there.", grid.source,
               grid.describe_cell(first), describe_point(centre), volume, grid.dimension,
               count > 1 ? fmt::format(", and {} more cells are folded", count - 1) : "");
    }
};

void refuse_folded_cells(const Grid& grid) {
    Folds folds;
    for_each_cell(grid, std::bind_front(&Folds::check, &folds));
    if (folds.count > 0) folds.first = grid.whole_number(folds.first);
    folds.report(grid);
}

}  // namespace

void refuse_folded_cells(const SpreadGrid& spread, const Communicator& ranks) {
    Folds own, all;
    for_each_cell(spread, ranks, std::bind_front(&Folds::check, &own));
    for (const Folds& folds : gather(ranks, std::vector{own})) all.add(folds);
    ranks.on_root([&] { all.report(spread.grid); });
}

Connectivity connect(Grid& grid, const KeepApart& keep_apart) {
    refuse_folded_cells(grid);
    Connectivity connectivity = match_faces(grid, keep_apart);
    mark_mismatches(grid, connectivity, keep_apart);
    refuse_intrusions(grid, connectivity);
    return connectivity;
}

std::vector<Donor> find_donors(const Grid& grid, const Connectivity& connectivity) {
    std::vector<Donor> donors;
    std::vector<double> covered(connectivity.faces.size());
    for (const Contact& contact : find_contacts(grid, connectivity)) {
        if (contact.area == 0) {
            donors.push_back({contact.first, contact.second, covered[contact.first] = 1});
            continue;
        }
        donors.push_back({contact.first, contact.second, contact.area});
        donors.push_back({contact.second, contact.first, contact.area});
        covered[contact.first] += contact.area;
        covered[contact.second] += contact.area;
    }
    for (Donor& donor : donors) donor.weight /= covered[donor.face];
    std::sort(donors.begin(), donors.end(), [](const Donor& a, const Donor& b) {
        return std::pair{a.face, a.donor} < std::pair{b.face, b.donor};
    });
    return donors;
}

}  // namespace gusset
