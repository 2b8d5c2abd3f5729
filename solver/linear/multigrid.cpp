#include "solver/linear/multigrid.hpp"

#include "core/stopwatch.hpp"
#include "solver/linear/block_kernels.hpp"

#include <numeric>

namespace gusset {
namespace {

template <class Value>
void sort_and_thin(std::vector<Value>& values) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace

Multigrid::Multigrid(BlockMatrix& fine, const CellGraph& graph, const std::vector<std::pair<int, int>>& pairs,
                     int dimension)
    : fine_(fine) {
    const std::vector<int>& order = fine.order();
    const Agglomeration level = agglomerate(graph, order, dimension);
    const std::vector<int>& parents = level.parents;
    const int cells = graph.cell_count(), count = level.coarse.cell_count();
    std::vector<std::pair<int, int>> coarse_pairs;
    for (const auto& [a, b] : pairs) {
        if (parents[a] != parents[b]) coarse_pairs.emplace_back(std::minmax(parents[a], parents[b]));
    }
    sort_and_thin(coarse_pairs);

    const Adjacency pattern(cells, pairs);
    std::vector<int> near;
    for (const int cell : order) {
        parents_.push_back(parents[cell]);
        near.assign(pattern.columns.begin() + pattern.starts[cell], pattern.columns.begin() + pattern.starts[cell + 1]);
        near.push_back(cell);
        sort_and_thin(near);
        for (const int other : near) {
            const auto found = std::find(columns_.begin() + starts_.back(), columns_.end(), parents[other]);
            terms_.emplace_back(fine.block(cell, other), found - columns_.begin());
            if (found == columns_.end()) columns_.push_back(parents[other]);
        }
        starts_.push_back(static_cast<int>(columns_.size()));
    }
    product_.resize(columns_.size() * fine.size() * fine.size() + block_padding);

    std::vector<int> as_numbered(count);
    std::iota(as_numbered.begin(), as_numbered.end(), 0);
    matrix_ =
        std::make_unique<BlockMatrix>(fine.size(), SweepPattern(as_numbered, coarse_pairs, dimension == 2 ? 1 : 0));
    correction_.resize(size_t(count) * matrix_->stride());
    constexpr int few = 100;  // cells, on which one sweep is nearly a direct solve
    if (count > few && count < 0.6 * cells)
        coarser_ = std::make_unique<Multigrid>(*matrix_, level.coarse, coarse_pairs, dimension);
}

bool Multigrid::update() {
    with_block_kernels(fine_.size(), [&](const auto kernels) {
        const Stopwatch watch("factorisation");
        const size_t entries = kernels.entries();
        const auto add = [&](const float* __restrict from, float* __restrict to) {
            for (size_t k = 0; k < entries; ++k) to[k] += from[k];
        };
        std::ranges::fill(product_, 0.0F);
        for (const auto& [block, target] : terms_) add(block, &product_[target * entries]);
        matrix_->clear();
        for (size_t row = 0; row < parents_.size(); ++row) {
            for (int at = starts_[row]; at < starts_[row + 1]; ++at)
                add(&product_[at * entries], matrix_->block(parents_[row], columns_[at]));
        }
    });
    return (!coarser_ || coarser_->update()) && matrix_->factor();
}

void Multigrid::cycle(float* values) {
    with_block_kernels(fine_.size(), [&](const auto kernels) {
        const size_t stride = kernels.stride(), rows = parents_.size();
        float* correction = correction_.data();
        std::ranges::fill(correction_, 0.0F);
        for (size_t row = 0; row < rows; ++row)
            kernels.add_vector(values + row * stride, correction + parents_[row] * stride);
        coarser_ ? coarser_->cycle(correction) : matrix_->sweep(correction);
        for (size_t row = 0; row < rows; ++row) {
            const int first = starts_[row];
            kernels.combine(nullptr, values + row * stride, &product_[size_t(first) * kernels.entries()],
                            &columns_[first], starts_[row + 1] - first, correction, values + row * stride);
        }
        fine_.sweep(values);
        for (size_t row = 0; row < rows; ++row)
            kernels.add_vector(correction + parents_[row] * stride, values + row * stride);
    });
}

void Multigrid::solve(ConstRows right, const RowWeights& weights, Rows solution) {
    const Stopwatch watch("sweeps");
    fine_.pack(right, &weights, values_);
    cycle(values_.data());
    fine_.unpack(values_, solution);
}

}  // namespace gusset
