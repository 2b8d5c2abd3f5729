#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace gusset {

/// For each row of a symmetric pattern, the columns off its diagonal.
struct Adjacency {
    std::vector<int> starts, columns;

    Adjacency(int rows, const std::vector<std::pair<int, int>>& pairs);
};

/// Some rows of a factorisation, to be swept by themselves.
struct Band {
    std::vector<int> rows;    ///< In their order.
    std::vector<int> fringe;  ///< The other rows that those have entries for.
};

/// Where the entries of an incomplete factorisation lie.
///
/// Rows are in the order of the sweeps. Each row's lower entries and diagonal are together, and the upper entries of
/// all rows after those, so that each sweep reads one stream.
class SweepPattern {
public:
    /// `order` lists the cells, and `edges` the pairs that are coupled. There is room for ILU(`fill`). Given the cells'
    /// `stations` along a stream, a row has one level more from the cells upstream of it, whose effect is the larger.
    SweepPattern(std::vector<int> order, const std::vector<std::pair<int, int>>& edges, int fill,
                 const std::vector<float>& stations = {});

    const std::vector<int>& order() const { return order_; }
    int row_of(int cell) const { return position_[cell]; }
    bool has_fill() const { return fill_ > 0; }

    /// These rows, and all within `depth` entries of them. Along a seam, a deeper band saves hardly any iterations.
    Band band_round(const std::vector<int>& edge, int depth = 3) const;

protected:
    /// The entry at these positions, or -1.
    int find(int row, int column) const {
        const std::vector<int>& starts = column <= row ? lower_ : upper_;
        for (int entry = starts[row]; entry < starts[row + 1]; ++entry) {
            if (columns_[entry] == column) return entry;
        }
        return -1;
    }
    int rows() const { return static_cast<int>(order_.size()); }

    int fill_;
    std::ptrdiff_t upstream_fill_ = 0;  ///< How many entries are of that further level.
    std::vector<int> order_, position_;
    std::vector<int> lower_{0}, upper_{0};  ///< Where each row's entries start. Its last lower one is the diagonal.
    std::vector<int> columns_;
};

}  // namespace gusset
