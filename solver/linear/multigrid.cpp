#include "solver/linear/multigrid.hpp"

#include "core/communicator.hpp"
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

std::vector<int> as_numbered(int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

}  // namespace

std::vector<std::pair<int, int>> pairs_between(const std::vector<int>& parents,
                                               const std::vector<std::pair<int, int>>& pairs) {
    std::vector<std::pair<int, int>> between;
    for (const auto& [a, b] : pairs) {
        const auto [low, high] = std::minmax(parents[a], parents[b]);
        if (low >= 0 && low != high) between.emplace_back(low, high);
    }
    sort_and_thin(between);
    between.shrink_to_fit();
    return between;
}

double RemoteCouplings::total(int count) const {
    return subtract ? Communicator().sum(count) : count;
}

CoarseLevel::CoarseLevel(int size, const CellGraph& graph, const std::vector<std::pair<int, int>>& pairs, int dimension,
                         bool nests, RemoteCouplings remote)
    : matrix_(size, SweepPattern(as_numbered(graph.cell_count()), pairs, dimension == 2 ? 1 : 0)),
      remote_(std::move(remote)),
      values_(size_t(graph.cell_count()) * matrix_.stride() + row_padding) {
    constexpr int few = 100;  // cells, on which one sweep is nearly a direct solve
    if (nests && remote_.total(graph.cell_count()) > few)
        coarser_ = std::make_unique<Multigrid>(matrix_, graph, pairs, dimension, remote_);
}

CoarseLevel::~CoarseLevel() = default;

bool CoarseLevel::factor() {
    return (!coarser_ || coarser_->update()) && matrix_.factor();
}

void CoarseLevel::solve() {
    if (coarser_) return coarser_->cycle(values_.data());
    if (!remote_.subtract) return matrix_.sweep(values_.data());
    // Block Jacobi joins the ranks' few cells. More passes than these gain nothing.
    constexpr int passes = 4;
    const std::vector<float> right = values_;
    matrix_.sweep(values_.data());
    for (int pass = 0; pass < passes; ++pass) {
        const std::vector<float> last = values_;
        std::ranges::copy(right, values_.begin());
        remote_.subtract(last.data(), remote_.rows, values_.data(), remote_.rows);
        matrix_.sweep(values_.data());
    }
}

Multigrid::Multigrid(BlockMatrix& fine, const CellGraph& graph, const std::vector<std::pair<int, int>>& pairs,
                     int dimension, RemoteCouplings remote)
    : fine_(fine), remote_(std::move(remote)) {
    const std::vector<int>& order = fine.order();
    const Agglomeration level = agglomerate(graph, order, dimension);
    const std::vector<int>& parents = level.parents;
    const int cells = graph.cell_count();
    if (remote_.subtract) {
        band_ = fine.band_round(remote_.rows);
        left_.resize(order.size() * fine.stride());
    }
    RemoteCouplings coarse_remote = remote_;
    for (int& row : coarse_remote.rows) row = parents[order[row]];
    coarse_ = std::make_unique<CoarseLevel>(fine.size(), level.coarse, pairs_between(parents, pairs), dimension,
                                            remote_.total(level.coarse.cell_count()) < 0.6 * remote_.total(cells),
                                            std::move(coarse_remote));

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
        coarse_->matrix().clear();
        for (size_t row = 0; row < parents_.size(); ++row) {
            for (int at = starts_[row]; at < starts_[row + 1]; ++at)
                add(&product_[at * entries], coarse_->matrix().block(parents_[row], columns_[at]));
        }
    });
    return coarse_->factor();
}

void Multigrid::sweep_seams(float* values) {
    const size_t stride = fine_.stride();
    remote_.subtract(values, remote_.rows, left_.data(), remote_.rows);
    fine_.sweep(left_.data(), band_);
    for (const int row : band_.rows) {
        for (size_t at = row * stride; at < (row + 1) * stride; ++at) values[at] += std::exchange(left_[at], 0.0F);
    }
}

void Multigrid::cycle(float* values) {
    with_block_kernels(fine_.size(), [&](const auto kernels) {
        const size_t stride = kernels.stride(), rows = parents_.size();
        float* correction = coarse_->values().data();
        std::ranges::fill(coarse_->values(), 0.0F);
        for (size_t row = 0; row < rows; ++row)
            kernels.add_vector(values + row * stride, correction + parents_[row] * stride);
        coarse_->solve();
        for (size_t row = 0; row < rows; ++row) {
            const int first = starts_[row];
            kernels.combine(nullptr, values + row * stride, &product_[size_t(first) * kernels.entries()],
                            &columns_[first], starts_[row + 1] - first, correction, values + row * stride);
        }
        if (remote_.subtract) remote_.subtract(correction, coarse_->remote().rows, values, remote_.rows);
        fine_.sweep(values);
        if (remote_.subtract) sweep_seams(values);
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
