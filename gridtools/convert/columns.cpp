// Prisms from hexahedra. Halving a cell cuts two opposite faces, so the cells beyond those must be halved too, and so
// on along a whole column. Columns that share no cell are independent: any choice of them conforms.

#include "gridtools/convert/split.hpp"

#include <unordered_set>

namespace gusset {
namespace {

class ColumnPlanner {
public:
    explicit ColumnPlanner(const Zone& zone)
        : zone_(zone), partners_(face_partners(zone)), plan_(zone.cell_count(), -1) {}

    std::vector<int8_t> plan() {
        for (const size_t longest : {size_t{1}, plan_.size()}) {
            for (const int face : {4, 2, 0}) {
                for (int64_t cell = 0; cell < zone_.cell_count(); ++cell) try_column(cell, face, longest);
            }
        }
        return plan_;
    }

private:
    bool is_free(int64_t cell) const { return zone_.types[cell] == CellType::hex && plan_[cell] < 0; }

    /// The nodes at the ends of the diagonal that a cut makes on its own face, or on the opposite one.
    std::pair<int, int> diagonal(int64_t cell, int cut, bool opposite) const {
        const auto node = [&](int k) {
            const int corner = shape_of(CellType::hex).face[cut / 2][cut % 2 + k];
            return zone_.corners[zone_.starts[cell] + (opposite ? corner_across(cut / 2, corner) : corner)];
        };
        return {std::min(node(0), node(2)), std::max(node(0), node(2))};
    }

    /// Cuts onward from one end of the column's first cell. False if the column cannot be halved.
    bool follow(bool opposite, size_t longest) {
        const int64_t first = column_[0];
        for (int64_t cell = first;; opposite = true) {
            const int64_t beyond = partners_[cell][plan_[cell] / 2 ^ int{opposite}];
            if (beyond < 0) return true;
            const std::pair<int, int> ends = diagonal(cell, plan_[cell], opposite);
            const int face = face_of(beyond);
            cell = cell_of(beyond);
            if (cell == first && face / 2 == plan_[first] / 4) {
                return diagonal(first, plan_[first], face != plan_[first] / 2) == ends;  // a closed ring
            }
            if (!is_free(cell) || column_.size() == longest) return false;
            plan_[cell] = static_cast<int8_t>(2 * face + (diagonal(cell, 2 * face, false) == ends ? 0 : 1));
            column_.push_back(cell);
        }
    }

    void try_column(int64_t cell, int face, size_t longest) {
        if (!is_free(cell) || failed_.contains(face_key(cell, face))) return;
        column_ = {cell};
        plan_[cell] = static_cast<int8_t>(2 * face);
        if (follow(true, longest) && (is_ring() || follow(false, longest))) return;
        for (const int64_t member : column_) {
            if (longest > 1) failed_.insert(face_key(member, plan_[member] / 4 * 2));
            plan_[member] = -1;
        }
    }

    bool is_ring() const {
        const int64_t behind = partners_[column_[0]][plan_[column_[0]] / 2];
        return behind == face_key(column_.back(), plan_[column_.back()] / 2 ^ 1);
    }

    const Zone& zone_;
    FaceTable<int64_t> partners_;
    std::vector<int64_t> column_;
    std::vector<int8_t> plan_;
    std::unordered_set<int64_t> failed_;  ///< The keys of low faces, so that no column is followed twice.
};

}  // namespace

int corner_across(int face, int corner) {
    constexpr int flips[] = {1, 3, 4};
    return corner ^ flips[face / 2];
}

std::vector<int8_t> plan_prisms(const Zone& zone) {
    return ColumnPlanner(zone).plan();
}

}  // namespace gusset
