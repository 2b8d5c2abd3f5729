#include "solver/linear/block_matrix.hpp"

#include "core/stopwatch.hpp"
#include "solver/linear/block_kernels.hpp"

namespace gusset {
namespace {

constexpr int ahead = 1024;  // floats, for prefetching

}  // namespace

BlockMatrix::BlockMatrix(int size, SweepPattern pattern)
    : SweepPattern(std::move(pattern)), size_(size), values_(columns_.size() * size * size + block_padding) {}

// Each sweep reads one stream, in which a row's pivot follows its lower blocks.
template <class Value, class Kernels, class RowAt, class Before, class After>
GUSSET_INLINE void BlockMatrix::substitute_as(const Kernels& kernels, float* unknown, int count, RowAt&& row_at,
                                              Before&& before, After&& after) const {
    const int stride = kernels.stride(), n = kernels.size();
    const int *lower = lower_.data(), *upper = upper_.data(), *columns = columns_.data();
    const size_t room = kernels.template room<Value>(), pivot_excess = kernels.entries() - room;
    const float *values = values_.data(), *upper_values = values + rows() * pivot_excess;
    std::vector<float> kept(n > Kernels::width ? stride : 0);  // the first of several vectors would spoil the rest
    for (int k = 0; k < count; ++k) {
        const int row = row_at(k);
        float* own = unknown + size_t(row) * stride;
        before(row);
        const size_t first = lower[row], pivot = lower[row + 1] - 1;
        const float* lower_values = values + row * pivot_excess;
        if (n > Kernels::width) std::copy_n(own, stride, kept.data());
        kernels.template combine<ahead, Value>(lower_values + pivot * room, n > Kernels::width ? kept.data() : own,
                                               lower_values + first * room, columns + first, pivot - first, unknown,
                                               own);
    }
    for (int k = count - 1; k >= 0; --k) {
        const int row = row_at(k);
        float* own = unknown + size_t(row) * stride;
        const size_t first = upper[row];
        kernels.template combine<-ahead, Value>(nullptr, own, upper_values + first * room, columns + first,
                                                upper[row + 1] - first, unknown, own);
        after(row);
    }
}

template <class... Arguments>
GUSSET_INLINE void BlockMatrix::substitute(Arguments&&... arguments) const {
    compressed_ ? substitute_as<Bfloat>(arguments...) : substitute_as<float>(arguments...);
}

void BlockMatrix::clear() {
    compressed_ = false;
    std::fill(values_.begin(), values_.end(), 0.0F);
}

// Crout's form. Each finished row is multiplied by its inverted diagonal, which takes that product out of the chain of
// dependence in the solves.
bool BlockMatrix::factor(float lumped) {
    const Stopwatch watch("factorisation");
    return with_block_kernels(size_, [&](auto kernels) {
        const auto at = [&](int entry) { return &values_[size_t(entry) * kernels.entries()]; };
        std::vector<float> dropped(kernels.entries() + block_padding);
        for (int row = 0; row < static_cast<int>(order_.size()); ++row) {
            const int pivot = lower_[row + 1] - 1;
            for (int entry = lower_[row]; entry <= pivot; ++entry) kernels.prefetch(at(entry) + ahead);
            for (int entry = upper_[row]; entry < upper_[row + 1]; ++entry) kernels.prefetch(at(entry) + ahead);
            for (int entry = lower_[row]; entry < pivot; ++entry) {
                for (int above = upper_[columns_[entry]]; above < upper_[columns_[entry] + 1]; ++above) {
                    const int target = find(row, columns_[above]);
                    if (target >= 0) kernels.subtract_product(at(entry), at(above), at(target));
                    if (target < 0 && lumped > 0) kernels.add(lumped, at(above), dropped.data());
                }
                if (lumped == 0) continue;
                kernels.subtract_product(at(entry), dropped.data(), at(pivot));
                std::fill(dropped.begin(), dropped.end(), 0.0F);
            }
            if (!kernels.invert(at(pivot))) return false;
            for (int entry = lower_[row]; entry < pivot; ++entry) kernels.premultiply(at(pivot), at(entry));
            for (int entry = upper_[row]; entry < upper_[row + 1]; ++entry) kernels.premultiply(at(pivot), at(entry));
        }
        return true;
    });
}

std::span<std::byte> BlockMatrix::compress() {
    const Stopwatch watch("factorisation");
    compressed_ = true;
    const float* end = with_block_kernels(size_, [&](auto kernels) {
        const float* from = values_.data();
        float* to = values_.data();
        const auto round = [&](int blocks) {
            for (; blocks > 0; --blocks, from += kernels.entries(), to += kernels.template room<Bfloat>()) {
                kernels.prefetch(from + ahead);
                kernels.round(from, to);
            }
        };
        for (int row = 0; row < rows(); ++row, from += kernels.entries(), to += kernels.entries()) {
            round(lower_[row + 1] - 1 - lower_[row]);
            std::memmove(to, from, kernels.entries() * sizeof(float));
        }
        round(upper_.back() - upper_.front());
        return to;
    });
    const size_t used = (end - values_.data() + 2 * block_padding - 1) / block_padding * block_padding;
    return std::as_writable_bytes(std::span(values_).subspan(std::min(used, values_.size())));
}

int BlockMatrix::stride() const {
    return with_block_kernels(size_, [](const auto kernels) { return kernels.stride(); });
}

void BlockMatrix::pack(ConstRows values, const RowWeights* weights, std::vector<float>& packed) const {
    const size_t stride = this->stride();
    packed.assign(order_.size() * stride, 0.0F);
    for (size_t row = 0; row < order_.size(); ++row) {
        const int cell = order_[row];
        for (int k = 0; k < size_; ++k)
            packed[row * stride + k] =
                static_cast<float>(weights ? values[k][cell] * (*weights)(k, cell) : values[k][cell]);
    }
}

void BlockMatrix::unpack(const std::vector<float>& packed, Rows values) const {
    const size_t stride = this->stride();
    for (size_t row = 0; row < order_.size(); ++row) {
        for (int k = 0; k < size_; ++k) values[k][order_[row]] = packed[row * stride + k];
    }
}

void BlockMatrix::sweep(float* packed) const {
    with_block_kernels(size_, [&](const auto kernels) {
        const auto nothing = [](int /*row*/) {};
        substitute(kernels, packed, rows(), std::identity(), nothing, nothing);
    });
}

void BlockMatrix::solve(ConstRows right, const RowWeights& weights, Rows solution) {
    const Stopwatch watch("sweeps");
    with_block_kernels(size_, [&](const auto kernels) {
        const size_t stride = kernels.stride();
        const int n = kernels.size(), *order = order_.data();
        unknown_.resize(order_.size() * stride);
        float* unknown = unknown_.data();
        const auto take = [&](int row) {
#pragma GCC unroll 8
            for (int k = 0; k < n; ++k)
                unknown[row * stride + k] = static_cast<float>(right[k][order[row]] * weights(k, order[row]));
        };
        const auto give = [&](int row) {
#pragma GCC unroll 8
            for (int k = 0; k < n; ++k) solution[k][order[row]] = unknown[row * stride + k];
        };
        substitute(kernels, unknown, rows(), std::identity(), take, give);
    });
}

void BlockMatrix::sweep(float* packed, const Band& band) const {
    with_block_kernels(size_, [&](const auto kernels) {
        const auto nothing = [](int /*row*/) {};
        substitute(
            kernels, packed, static_cast<int>(band.rows.size()), [&](int at) { return band.rows[at]; }, nothing,
            nothing);
    });
}

void BlockMatrix::solve_band(const Band& band, Rows values) {
    const Stopwatch watch("sweeps");
    const size_t stride = this->stride();
    unknown_.resize(order_.size() * stride);
    for (const int row : band.fringe) std::fill_n(&unknown_[row * stride], stride, 0.0F);
    for (size_t at = 0; at < band.rows.size(); ++at) {
        for (int k = 0; k < size_; ++k) unknown_[band.rows[at] * stride + k] = static_cast<float>(values[k][at]);
    }
    sweep(unknown_.data(), band);
    for (size_t at = 0; at < band.rows.size(); ++at) {
        for (int k = 0; k < size_; ++k) values[k][at] = unknown_[band.rows[at] * stride + k];
    }
}

bool BlockMatrix::factor_lines(std::vector<int> starts) {
    const Stopwatch watch("factorisation");
    line_starts_ = std::move(starts);
    return with_block_kernels(size_, [&](auto kernels) {
        const auto at = [&](int entry) { return &values_[size_t(entry) * kernels.entries()]; };
        for (size_t line = 0; line + 1 < line_starts_.size(); ++line) {
            for (int row = line_starts_[line]; row < line_starts_[line + 1]; ++row) {
                // Along a line, the cell before is a row's last lower entry and the cell after is its first upper one.
                const int pivot = lower_[row + 1] - 1;
                if (row > line_starts_[line]) kernels.subtract_product(at(pivot - 1), at(upper_[row - 1]), at(pivot));
                if (!kernels.invert(at(pivot))) return false;
                if (row + 1 < line_starts_[line + 1]) kernels.premultiply(at(pivot), at(upper_[row]));
            }
        }
        return true;
    });
}

void BlockMatrix::relax_lines(ConstRows right, Rows solution, bool gauss_seidel) {
    const Stopwatch watch("sweeps");
    with_block_kernels(size_, [&](const auto kernels) {
        const int stride = kernels.stride(), lines = static_cast<int>(line_starts_.size()) - 1;
        pack(right, nullptr, right_);
        pack(solution, nullptr, unknown_);
        if (!gauss_seidel) old_ = unknown_;
        const float* others = gauss_seidel ? unknown_.data() : old_.data();
        std::vector<float> sum(stride);
        const auto subtract = [&](const float* from, int first, int end, const float* vectors, float* out) {
            kernels.combine(nullptr, from, &values_[size_t(first) * kernels.entries()], columns_.data() + first,
                            end - first, vectors, out);
        };
        const auto solve_line = [&](int line) {
            const int begin = line_starts_[line], end = line_starts_[line + 1];
            for (int row = begin; row < end; ++row) {
                const int pivot = lower_[row + 1] - 1, before = row > begin ? pivot - 1 : pivot;
                subtract(&right_[size_t(row) * stride], lower_[row], before, others, sum.data());
                subtract(sum.data(), before, pivot, unknown_.data(), sum.data());
                subtract(sum.data(), upper_[row] + (row + 1 < end ? 1 : 0), upper_[row + 1], others, sum.data());
                kernels.combine(&values_[size_t(pivot) * kernels.entries()], sum.data(), nullptr, nullptr, 0, nullptr,
                                &unknown_[size_t(row) * stride]);
            }
            for (int row = end - 2; row >= begin; --row) {
                float* own = &unknown_[size_t(row) * stride];
                subtract(own, upper_[row], upper_[row] + 1, unknown_.data(), own);
            }
        };
        for (int line = 0; line < lines; ++line) solve_line(line);
        for (int line = lines - 2; gauss_seidel && line >= 0; --line) solve_line(line);
        unpack(unknown_, solution);
    });
}

void BlockMatrix::multiply_lines(ConstRows values, Rows product) {
    with_block_kernels(size_, [&](auto kernels) {
        const int stride = kernels.stride(), entries = kernels.entries();
        pack(values, nullptr, old_);
        unknown_.resize(old_.size());
        right_.resize(old_.size());
        std::vector<float> pivot_block(entries + block_padding), negated(stride);
        const auto at = [&](int entry) { return &values_[size_t(entry) * entries]; };
        for (size_t line = 0; line + 1 < line_starts_.size(); ++line) {
            for (int row = line_starts_[line], end = line_starts_[line + 1]; row < end; ++row) {
                // With z = x + U x along the line, the line's part is L z + D z. All is built with the opposite sign.
                const int pivot = lower_[row + 1] - 1, before = row > line_starts_[line] ? pivot - 1 : pivot,
                          after = row + 1 < end ? 1 : 0;
                float *z = &unknown_[size_t(row) * stride], *sum = &right_[size_t(row) * stride];
                std::transform(&old_[size_t(row) * stride], &old_[size_t(row) * stride] + stride, negated.begin(),
                               std::negate<>());
                kernels.combine(nullptr, negated.data(), at(upper_[row]), columns_.data() + upper_[row], after,
                                old_.data(), negated.data());
                std::transform(negated.begin(), negated.end(), z, std::negate<>());
                std::copy_n(at(pivot), entries, pivot_block.begin());
                kernels.invert(pivot_block.data());
                kernels.combine(pivot_block.data(), negated.data(), at(before), &columns_[before], pivot - before,
                                unknown_.data(), sum);
                kernels.combine(nullptr, sum, at(lower_[row]), &columns_[lower_[row]], before - lower_[row],
                                old_.data(), sum);
                const int rest = upper_[row] + after;
                kernels.combine(nullptr, sum, at(rest), columns_.data() + rest, upper_[row + 1] - rest, old_.data(),
                                sum);
                std::transform(sum, sum + stride, sum, std::negate<>());
            }
        }
        unpack(right_, product);
    });
}

}  // namespace gusset
