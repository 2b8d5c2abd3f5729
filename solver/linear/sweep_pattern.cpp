#include "solver/linear/sweep_pattern.hpp"

#include <algorithm>
#include <numeric>

namespace gusset {

Adjacency::Adjacency(int rows, const std::vector<std::pair<int, int>>& pairs) : starts(rows + 2) {
    for (const auto& [a, b] : pairs) {
        ++starts[a + 2];
        ++starts[b + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    columns.resize(starts.back());
    for (const auto& [a, b] : pairs) {
        columns[starts[a + 1]++] = b;
        columns[starts[b + 1]++] = a;
    }
}

SweepPattern::SweepPattern(std::vector<int> order, const std::vector<std::pair<int, int>>& edges, int fill,
                           const std::vector<float>& stations)
    : fill_(fill), order_(std::move(order)), position_(order_.size()) {
    for (int row = 0; row < rows(); ++row) position_[order_[row]] = row;
    const Adjacency graph(rows(), edges);
    std::vector<std::pair<int, int>> entries, above;  // columns, with their levels of fill
    const auto add = [&](int column, int level) {
        const auto place = std::ranges::lower_bound(entries, std::pair(column, 0));
        if (place == entries.end() || place->first != column) {
            entries.insert(place, {column, level});
        } else {
            place->second = std::min(place->second, level);
        }
    };
    for (int row = 0; row < rows(); ++row) {
        entries.assign(1, {row, 0});
        for (int at = graph.starts[order_[row]]; at < graph.starts[order_[row] + 1]; ++at)
            add(position_[graph.columns[at]], 0);
        for (size_t k = 0; entries[k].first < row; ++k) {
            const auto [near, level] = entries[k];
            for (int at = upper_[near]; level <= fill && at < upper_[near + 1]; ++at) {
                const auto [far, its_level] = above[at];
                const bool upstream = !stations.empty() && stations[order_[far]] < stations[order_[row]];
                if (level + its_level < fill + upstream) add(far, level + its_level + 1);
            }
        }
        upstream_fill_ += std::ranges::count(entries, fill + 1, &std::pair<int, int>::second);
        for (const auto& entry : entries) entry.first <= row ? columns_.push_back(entry.first) : above.push_back(entry);
        lower_.push_back(static_cast<int>(columns_.size()));
        upper_.push_back(static_cast<int>(above.size()));
    }
    for (int& start : upper_) start += lower_.back();
    for (const auto& entry : above) columns_.push_back(entry.first);
    for (std::vector<int>* values : {&columns_, &lower_, &upper_}) values->shrink_to_fit();
}

Band SweepPattern::band_round(const std::vector<int>& edge, int depth) const {
    Band band;
    std::vector<bool> reached(rows());
    const auto reach = [&](int row) {
        if (!reached[row]) band.fringe.push_back(row);
        reached[row] = true;
    };
    for (const int row : edge) reach(row);
    for (int layer = 0; layer <= depth; ++layer) {
        for (const int row : std::exchange(band.fringe, {})) {
            band.rows.push_back(row);
            for (int entry = lower_[row]; entry < lower_[row + 1]; ++entry) reach(columns_[entry]);
            for (int entry = upper_[row]; entry < upper_[row + 1]; ++entry) reach(columns_[entry]);
        }
    }
    std::ranges::sort(band.rows);
    return band;
}

}  // namespace gusset
