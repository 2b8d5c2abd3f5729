#include "solver/linear/subsonic_correction.hpp"

#include "core/stopwatch.hpp"
#include "solver/linear/mixture_kernels.hpp"

#include <numeric>

namespace gusset {
namespace {

constexpr int head = row_padding;

}  // namespace

SubsonicCorrection::SubsonicCorrection(MixtureMatrix& matrix, const CellGraph& graph,
                                       const std::vector<std::pair<int, int>>& pairs,
                                       const std::vector<double>& gas_constants)
    : matrix_(matrix),
      waves_(matrix.layout_.dimension + 2),
      carried_(matrix.count_),
      size_(waves_ + carried_),
      excess_constants_(matrix.stride_ - head),
      block_(size_t(size_) * matrix.stride_) {
    for (int c = 0; c < matrix.species_; ++c)
        excess_constants_[c] =
            static_cast<float>(gas_constants[matrix.carried()[c]] / gas_constants[matrix.rest()] - 1);
    Agglomeration first = agglomerate(graph, matrix.order(), matrix.layout_.dimension);
    std::vector<int> as_numbered(first.coarse.cell_count());
    std::iota(as_numbered.begin(), as_numbered.end(), 0);
    Agglomeration second = agglomerate(first.coarse, as_numbered, matrix.layout_.dimension);
    for (int& parent : first.parents) parent = second.parents[parent];
    for (const int cell : matrix.order()) parents_.push_back(first.parents[cell]);
    pairs_ = pairs_between(first.parents, pairs);
    graph_ = std::move(second.coarse);
}

void SubsonicCorrection::cover(const std::vector<bool>& subsonic) {
    numbers_.assign(graph_.cell_count(), -1);
    for (int row = 0; row < matrix_.rows(); ++row) {
        if (subsonic[matrix_.order()[row]]) numbers_[parents_[row]] = 0;
    }
    int count = 0;
    for (int& number : numbers_) number = number < 0 ? number : count++;
    level_.reset();
    level_ = std::make_unique<CoarseLevel>(size_, subgraph(graph_, numbers_), pairs_between(numbers_, pairs_),
                                           matrix_.layout_.dimension);
    coarse_stride_ = level_->matrix().stride();
}

template <class Visit>
void SubsonicCorrection::for_each_block(int row, Visit&& visit) const {
    visit(row, nullptr);
    const auto visit_all = [&](int first, int end) {
        for (int entry = first; entry < end; ++entry) {
            const int column = matrix_.columns_[entry];
            const float* coupling = matrix_.coupling_at(row, entry);
            // Whatever crosses a face, the pressure or the composition shows it. The fill is still empty.
            const auto acts = [](float value) { return value != 0; };
            if (parent(column) >= 0 &&
                (acts(coupling[matrix_.scalar_entry()]) || std::any_of(coupling, coupling + matrix_.flow(), acts)))
                visit(column, coupling);
        }
    };
    visit_all(matrix_.lower_[row], matrix_.lower_[row + 1] - 1);
    visit_all(matrix_.upper_[row], matrix_.upper_[row + 1]);
}

void SubsonicCorrection::find_entries() {
    starts_.assign(1, 0);
    entries_.clear();
    const int pitch = matrix_.size() - 1;
    size_t own_length = 0, other_length = 0;
    for (int row = 0; row < matrix_.rows(); ++row) {
        for_each_block(row, [&](int column, const float* /*coupling*/) {
            const int cell = parent(column);
            if (cell < 0 || std::ranges::count(entries_.begin() + starts_.back(), entries_.end(), cell, &Entry::cell))
                return;
            size_t& length = cell == parent(row) ? own_length : other_length;
            entries_.push_back({cell, length});
            length += waves_ * pitch + carried_ * (cell == parent(row) ? pitch : 2);
        });
        starts_.push_back(static_cast<int>(entries_.size()));
    }
    entries_.shrink_to_fit();
    own_product_ = AlignedVector<float>();
    other_product_ = AlignedVector<Bfloat>();
    own_product_.resize(own_length + head);
    other_product_.resize(other_length + head);
}

void SubsonicCorrection::find_shapes(int row, float* changes, float* constants) const {
    const float* values = matrix_.vector(row) + matrix_.stride_;
    const float inverse = 1 / std::inner_product(values, values + carried_, excess_constants_.begin(), 1.0F);
    for (int c = 0; c < carried_; ++c) {
        changes[c] = values[c] + static_cast<float>(trace_fraction);
        constants[c] = changes[c] * excess_constants_[c] * inverse;
    }
}

void SubsonicCorrection::add_block(int row, int column, const float* coupling) {
    const std::ptrdiff_t stride = matrix_.stride_, flow = matrix_.flow(), size = matrix_.size();
    float changes[most_carried], constants[most_carried];
    find_shapes(column, changes, constants);
    float* by_carried = &block_[waves_ * stride];
    if (!coupling) {
        const auto add = [&](float* out, float factor, const float* own) {
            for (int at = 0; at < stride; at += head)
                add_singles(out + at, factor * load_singles(own + (at ? flow + 1 - head + at : 0)));
        };
        for (int k = 0; k < waves_; ++k) add(&block_[k * stride], 1, matrix_.pivot(row) + k * size);
        for (int c = 0; c < carried_; ++c) {
            add(by_carried + c * stride, changes[c], matrix_.pivot(row) + (flow + c) * size);
            add(by_carried + c * stride, constants[c], matrix_.vector(row));
        }
        return;
    }
    const float *here = matrix_.vector(row) + stride, *there = matrix_.vector(column) + stride;
    for (int k = 0; k < waves_; ++k) {
        const float* flows = coupling + k * (flow + 1);
        add_singles(&block_[k * stride], load_singles(flows));
        for (int at = 0; at < carried_; at += head)
            add_singles(&block_[k * stride + head + at],
                        flows[flow] * (load_singles(there + at) - load_singles(here + at)));
    }
    for (int c = 0; c < carried_; ++c) {
        by_carried[c * stride + head + c] += changes[c] * coupling[matrix_.scalar_entry()];
        by_carried[c * stride + waves_ - 1] += constants[c] * coupling[matrix_.scalar_entry() + 1];
    }
}

void SubsonicCorrection::add_equations(int row, const float* equations, float sign, float* sums) const {
    const float *values = matrix_.vector(row) + matrix_.stride_, *enthalpies = matrix_.conversions(row);
    float heat = 0;
    for (int c = 0; c < carried_; ++c) {
        heat += enthalpies[c] * equations[head + c];
        sums[waves_ + c] += sign * (equations[head + c] + values[c] * equations[0]);
    }
    for (int k = 0; k < waves_; ++k) sums[k] += sign * equations[k];
    sums[waves_ - 1] += sign * heat;
}

void SubsonicCorrection::assemble(int row, const Entry& entry) {
    const std::ptrdiff_t stride = matrix_.stride_, pitch = matrix_.size() - 1;
    std::ranges::fill(block_, 0.0F);
    const bool dense = entry.cell == parent(row);
    for_each_block(row, [&](int column, const float* coupling) {
        if (dense || parent(column) == entry.cell) add_block(row, column, coupling);
    });
    const auto keep_columns = [&](auto* kept, int columns) {
        for (int k = 0; k < columns; ++k, kept += pitch) {
            for (int at = 0; at < stride; at += head)
                store_singles(kept + (at ? matrix_.flow() - head + at : 0), load_singles(&block_[k * stride + at]));
        }
        return kept;
    };
    if (dense) {
        keep_columns(&own_product_[entry.place], size_);
    } else {
        Bfloat* kept = keep_columns(&other_product_[entry.place], waves_);
        std::array<float, 2 * most_carried + head> sparse{};
        for (int c = 0; c < carried_; ++c) {
            sparse[c] = block_[(waves_ + c) * stride + head + c];
            sparse[carried_ + c] = block_[(waves_ + c) * stride + waves_ - 1];
        }
        for (int at = 0; at < 2 * carried_; at += head) store_singles(kept + at, load_singles(&sparse[at]));
    }
    if (parent(row) < 0) return;
    float *sums = level_->matrix().block(parent(row), entry.cell),
          *own = level_->matrix().block(parent(row), parent(row));
    for (std::ptrdiff_t k = 0; k < size_; ++k) {
        add_equations(row, &block_[k * stride], 1, sums + k * size_);
        if (!dense) add_equations(row, &block_[k * stride], -1, own + k * size_);
    }
}

bool SubsonicCorrection::update(const std::vector<bool>& subsonic) {
    {
        const Stopwatch watch("factorisation");
        cover(subsonic);
        find_entries();
        for (int row = 0; row < matrix_.rows(); ++row) {
            for (int entry = starts_[row]; entry < starts_[row + 1]; ++entry) assemble(row, entries_[entry]);
        }
    }
    return level_->factor();
}

size_t SubsonicCorrection::bytes() const {
    // The coarse matrix has up to seven blocks a row, and with the levels below it about twice that. The indices and
    // the graph come to about eight words for each of the fine rows.
    const size_t coarse = level_->matrix().order().size() * 14 * size_ * size_;
    return other_product_.size() * sizeof(Bfloat) +
           (own_product_.size() + coarse + 8 * parents_.size()) * sizeof(float) + entries_.size() * sizeof(Entry);
}

void SubsonicCorrection::solve() {
    std::vector<float>& values = level_->values();
    std::ranges::fill(values, 0.0F);
    for (int row = 0; row < matrix_.rows(); ++row) {
        if (parent(row) < 0) continue;
        const float* residuals = matrix_.vector(row);
        float* sums = &values[size_t(parent(row)) * coarse_stride_];
        prefetch(residuals + 1024, matrix_.stride_);
        for (int k = 0; k < waves_; ++k) sums[k] += residuals[k];
        for (int c = 0; c < carried_; ++c) sums[waves_ + c] += residuals[head + c];
    }
    level_->solve();
}

template <class Value>
GUSSET_INLINE void SubsonicCorrection::subtract_columns(const Value* block, int columns, const float* guess,
                                                        float* right) const {
    const std::ptrdiff_t pitch = matrix_.size() - 1;
    prefetch(block + 1024, static_cast<int>(pitch) * columns);
    for (int at = 0; at < matrix_.stride_; at += head) {
        const Value* rows = block + (at ? matrix_.flow() - head + at : 0);
        std::array<Singles, 2> effects{};
        for (int k = 0; k + 1 < columns; k += 2) {
            effects[0] += guess[k] * load_singles(rows + k * pitch);
            effects[1] += guess[k + 1] * load_singles(rows + (k + 1) * pitch);
        }
        if (columns % 2) effects[0] += guess[columns - 1] * load_singles(rows + (columns - 1) * pitch);
        add_singles(right + at, -(effects[0] + effects[1]));
    }
}

void SubsonicCorrection::subtract(int row, float* right) const {
    constexpr Singles lanes{0, 1, 2, 3, 4, 5, 6, 7};
    const int own = parent(row);
    for (int entry = starts_[row]; entry < starts_[row + 1]; ++entry) {
        const auto [cell, place] = entries_[entry];
        if (cell == own) {
            subtract_columns(&own_product_[place], size_, solution(own), right);
            continue;
        }
        float guess[2 * head + most_carried] = {};
        for (int at = 0; at < size_; at += head)
            store_singles(guess + at,
                          load_singles(solution(cell) + at) - (own < 0 ? Singles{} : load_singles(solution(own) + at)));
        subtract_columns(&other_product_[place], waves_, guess, right);
        const Bfloat* sparse = &other_product_[place + size_t(waves_) * (matrix_.size() - 1)];
        Singles heat{};
        for (int at = 0; at < carried_; at += head) {
            const Singles change = lanes < static_cast<float>(carried_ - at) ? load_singles(guess + waves_ + at) : 0;
            add_singles(right + head + at, -change * load_singles(sparse + at));
            heat += change * load_singles(sparse + carried_ + at);
        }
        add_singles(right, -matrix_.energy_lane_ * sum_in_each_lane(heat));
    }
}

void SubsonicCorrection::add(int row, float* unknowns) const {
    if (parent(row) < 0) return;
    constexpr Singles lanes{0, 1, 2, 3, 4, 5, 6, 7};
    const float *guess = solution(parent(row)), *values = matrix_.vector(row) + matrix_.stride_;
    // The shapes are those of `find_shapes`.
    Singles constant{}, its_change{};
    for (int at = 0; at < carried_; at += head) {
        const Singles own = load_singles(values + at), excess = load_singles(&excess_constants_[at]);
        const Singles change = (own + static_cast<float>(trace_fraction)) * load_singles(guess + waves_ + at);
        add_singles(unknowns + head + at, change);
        constant += excess * own;
        its_change += excess * change;
    }
    const Singles relative = sum_in_each_lane(its_change) / (1 + sum_in_each_lane(constant));
    add_singles(unknowns, lanes < static_cast<float>(waves_)            ? load_singles(guess)
                          : lanes == static_cast<float>(matrix_.flow()) ? relative
                                                                        : Singles{});
}

}  // namespace gusset
