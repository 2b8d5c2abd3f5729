#pragma once

#include "core/singles.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <vector>

namespace gusset {

/// Arrays of blocks are followed by this many floats, because a column is loaded as whole vectors.
constexpr int block_padding = 16;

/// Arithmetic on square single-precision blocks stored by columns, a vector a column. `Size` is their order, or 0 if
/// that is only known at run time, in which case a column takes several vectors.
template <int Size>
class BlockKernels {
public:
    explicit BlockKernels(int size) : size_(size), work_(2 * size * stride()) {}

    int size() const { return Size ? Size : size_; }
    int entries() const { return size() * size(); }
    /// Between the columns of padded vectors.
    int stride() const { return (size() + width - 1) / width * width; }

    /// The floats that a block takes up, if its entries are of this type.
    template <class Value>
    int room() const {
        return std::is_same_v<Value, float> ? entries() : (entries() + 1) / 2;
    }

    /// Asks for the cache lines of the block that starts here.
    template <class Value = float>
    [[gnu::always_inline]] void prefetch(const float* block) const {
        const int length = room<Value>();
#pragma GCC unroll 4
        for (int at = 0; at < length; at += 16) __builtin_prefetch(block + at);
    }

    /// out = first * x - sum of blocks[k] * vectors[columns[k]]. The vectors and `out` are padded.
    /// The `blocks`, but not `first`, have entries of the type `Value`.
    /// A sweep has the blocks fetched that lie `Ahead` floats on, since one core cannot otherwise keep memory busy.
    template <int Ahead = 0, class Value = float>
    [[gnu::always_inline]] void combine(const float* first, const float* x, const float* blocks, const int* columns,
                                        int count, const float* vectors, float* out) const {
        if (Ahead && first) prefetch(first + Ahead);
        for (int at = 0; at < stride(); at += width) {
            Column sum = first ? product(first + at, x) : load(x + at);
            for (int k = 0; k < count; ++k) {
                const float* block = blocks + k * room<Value>();
                if (Ahead && at == 0) prefetch<Value>(block + Ahead);
                sum -= product(reinterpret_cast<const Value*>(block) + at, vectors + size_t(columns[k]) * stride());
            }
            std::memcpy(out + at, &sum, sizeof sum);
        }
    }

    /// Rounds a block's entries to Bfloat. `out` may overlap it.
    void round(const float* block, float* out) {
        auto* rounded = reinterpret_cast<Bfloat*>(work_.data());
        for (int at = 0; at < entries(); at += row_padding) store_singles(rounded + at, load_singles(block + at));
        std::memcpy(out, rounded, room<Bfloat>() * sizeof(float));
    }

    /// target -= a * b
    void subtract_product(const float* a, const float* b, float* target) {
        form_columns([&](int column, int at) {
            return load(target + column * size() + at) - product(a + at, b + column * size());
        });
        unpad(work_.data(), target);
    }

    /// target += factor * a
    void add(float factor, const float* __restrict a, float* __restrict target) const {
        for (int at = 0, length = entries(); at < length; at += width)
            store(target + at, load(target + at) + factor * load(a + at));
    }

    /// target += x, for padded vectors.
    [[gnu::always_inline]] void add_vector(const float* x, float* target) const {
        for (int at = 0; at < stride(); at += width) store(target + at, load(target + at) + load(x + at));
    }

    /// target = a * target
    void premultiply(const float* a, float* target) {
        form_columns([&](int column, int at) { return product(a + at, target + column * size()); });
        unpad(work_.data(), target);
    }

    /// In place, by Gauss-Jordan on columns with pivoting among them. Returns false if the block is singular.
    bool invert(float* block) {
        const int n = size(), pitch = stride();
        float *left = work_.data(), *right = left + n * pitch;
        std::fill(work_.begin(), work_.end(), 0.0F);
        for (int column = 0; column < n; ++column) {
            std::copy_n(block + column * n, n, left + column * pitch);
            right[column * pitch + column] = 1;
        }
        for (int k = 0; k < n; ++k) {
            int best = k;
            for (int column = k + 1; column < n; ++column) {
                if (std::abs(left[column * pitch + k]) > std::abs(left[best * pitch + k])) best = column;
            }
            const float scale = 1 / left[best * pitch + k];
            if (!std::isfinite(scale) || scale == 0) return false;
            for (float* half : {right, left}) {
                for (int at = 0; at < pitch; at += width) {
                    const Column pivot = scale * load(half + best * pitch + at);
                    store(half + best * pitch + at, load(half + k * pitch + at));
                    store(half + k * pitch + at, pivot);
                }
            }
            for (int column = 0; column < n; ++column) {
                if (column == k) continue;
                const float factor = left[column * pitch + k];
                for (float* half : {right, left}) {
                    for (int at = 0; at < pitch; at += width) {
                        store(half + column * pitch + at,
                              load(half + column * pitch + at) - factor * load(half + k * pitch + at));
                    }
                }
            }
        }
        unpad(right, block);
        return true;
    }

    /// The floats in a vector. One wider than the processor's would be kept in memory.
    static constexpr int width = Size == 4 ? 4 : Size || lane_count < 8 ? 8 : 16;

private:
    // NOLINTNEXTLINE(modernize-use-using): GCC ignores the attribute on an alias inside a template.
    typedef float Column __attribute__((vector_size(width * sizeof(float))));

    [[gnu::always_inline]] static Column load(const float* values) {
        Column column;
        std::memcpy(&column, values, sizeof column);
        return column;
    }
    [[gnu::always_inline]] static Column load(const Bfloat* values) {
        std::array<Singles, (width + row_padding - 1) / row_padding> parts;
        for (size_t k = 0; k < parts.size(); ++k) parts[k] = load_singles(values + k * row_padding);
        Column column;
        std::memcpy(&column, parts.data(), sizeof column);
        return column;
    }
    [[gnu::always_inline]] static void store(float* values, const Column& column) {
        std::memcpy(values, &column, sizeof column);
    }

    /// One vector of rows of a block times x. Two sums halve the chain of dependent operations.
    template <class Value>
    [[gnu::always_inline]] Column product(const Value* rows, const float* x) const {
        const int n = size();
        Column even = load(rows) * x[0], odd = load(rows + n) * x[1];
#pragma GCC unroll 4
        for (int column = 2; column + 1 < n; column += 2) {
            even += load(rows + column * n) * x[column];
            odd += load(rows + (column + 1) * n) * x[column + 1];
        }
        if (n % 2) even += load(rows + (n - 1) * n) * x[n - 1];
        return even + odd;
    }

    template <class Formula>
    [[gnu::always_inline]] void form_columns(Formula&& formula) {
        float* work = work_.data();
        const int n = size();
#pragma GCC unroll 8
        for (int column = 0; column < n; ++column) {
            for (int at = 0; at < stride(); at += width) store(work + column * stride() + at, formula(column, at));
        }
    }

    [[gnu::always_inline]] void unpad(const float* padded, float* block) const {
        const int n = size();
#pragma GCC unroll 8
        for (int column = 0; column < n; ++column) {
            std::memcpy(block + column * size(), padded + column * stride(), size() * sizeof(float));
        }
    }

    int size_;
    std::vector<float> work_;
};

/// Calls `work` with the kernels for blocks of this order.
template <class Work>
auto with_block_kernels(int size, Work&& work) {
    switch (size) {
        case 4:
            return work(BlockKernels<4>(size));
        case 5:
            return work(BlockKernels<5>(size));
        case 6:
            return work(BlockKernels<6>(size));
        case 7:
            return work(BlockKernels<7>(size));
        default:
            return work(BlockKernels<0>(size));
    }
}

}  // namespace gusset
