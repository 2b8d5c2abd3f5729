#include "solver/linear/krylov_basis.hpp"

#include "core/reduce.hpp"
#include "core/singles.hpp"

#include <bit>

namespace gusset {
namespace {

/// Calls `work(first, group)` with groups of four vectors, then single ones: four streams keep the memory system busy.
template <class Work>
void in_groups(int count, Work&& work) {
    int first = 0;
    for (; first + 4 <= count; first += 4) work(first, std::integral_constant<int, 4>());
    for (; first < count; ++first) work(first, std::integral_constant<int, 1>());
}

constexpr size_t chunk = 2048;  // of the new vector, which stays in L1 while the others pass

// An entry is a float without the top two bits of its exponent and the last 14 of its fraction. That keeps its relative
// precision over 19 orders, which a trace species needs. Read back, it is 2^64 times too small. A word holds two.
using Words = std::int32_t __attribute__((vector_size(sizeof(Singles))));
using Bits = std::uint32_t __attribute__((vector_size(sizeof(Singles))));
constexpr float enlargement = 0x1p64F;
constexpr size_t entry_bytes = 2, pair = size_t{2} * row_padding;

GUSSET_INLINE Bits compress(const Singles& values) {
    const Bits bits = std::bit_cast<Bits>(values * (1 / enlargement)) + 0x2000;
    return (bits & 0x80000000U) | ((bits << 2) & 0x7FFF0000U);
}

GUSSET_INLINE Singles expand(const Words& words) {
    return std::bit_cast<Singles>(std::bit_cast<Bits>(words >> 2) & 0x9FFFC000U);
}

/// The entries from `at` on, and the row_padding after those.
GUSSET_INLINE std::array<Singles, 2> read(const std::byte* vector, size_t at) {
    Bits bits;
    std::memcpy(&bits, vector + at * entry_bytes, sizeof bits);
    return {expand(std::bit_cast<Words>(bits)), expand(std::bit_cast<Words>(bits << 16))};
}

template <int Count>
std::array<const std::byte*, Count> starts_of(std::byte* const* vectors) {
    std::array<const std::byte*, Count> starts{};
    for (int k = 0; k < Count; ++k) starts[k] = vectors[k];
    return starts;
}

}  // namespace

double KrylovBasis::start(const double* residual, double* next) {
    Lanes squares(0.0);
    for (size_t at = 0; at < length_; at += lane_count) squares += square(load(residual + at));
    first_norm_ = std::sqrt(ranks_.sum(lane_sum(squares)));
    const double scale = first_norm_ > 0 ? 1 / first_norm_ : 0;
    for (size_t at = 0; at < length_; at += lane_count) store(next + at, scale * load(residual + at));
    norms_ = right_ = {1.0};
    vectors_.clear();
    columns_.clear();
    rotations_.clear();
    combine({}, 1, next, true);
    return first_norm_;
}

void KrylovBasis::add_vector() {
    const size_t bytes = length_ * entry_bytes, number = vectors_.size(), lent = lent_.size() / bytes;
    if (number == lent + owned_.size()) owned_.emplace_back(bytes);
    vectors_.push_back(number < lent ? &lent_[number * bytes] : owned_[number - lent].data());
}

std::vector<double> KrylovBasis::project(const double* values) {
    const int count = static_cast<int>(norms_.size());
    std::vector<double> products(count + 1);
    alignas(64) float single[chunk];
    // Half of the enlargement, so that a large product cannot overflow.
    constexpr float half = 0x1p32F;
    for (size_t start = 0; start < length_; start += chunk) {
        const size_t size = std::min(chunk, length_ - start);
        Singles squares{};
        for (size_t at = 0; at < size; at += row_padding) {
            const Singles own = load_singles(values + start + at);
            squares += own * own;
            store_singles(single + at, half * own);
        }
        products[count] += lane_sum(squares);
        in_groups(count, [&](int first, auto group) {
            const auto vectors = starts_of<group.value>(&vectors_[first]);
            std::array<Singles, group.value> sums{};
            for (size_t at = 0; at < size; at += pair) {
#pragma GCC unroll 4
                for (int k = 0; k < group.value; ++k) {
                    const auto entries = read(vectors[k], start + at);
                    sums[k] +=
                        load_singles(single + at) * entries[0] + load_singles(single + at + row_padding) * entries[1];
                }
            }
#pragma GCC unroll 4
            for (int k = 0; k < group.value; ++k) products[first + k] += half * lane_sum(sums[k]);
        });
    }
    ranks_.sum(products);
    return products;
}

double KrylovBasis::combine(const std::vector<double>& factors, double own, double* values, bool keep) {
    // The weights are brought near 1 first, since they are enlarged in single precision.
    double scale = keep ? 1 : 1e-300;
    for (const double factor : factors) scale = keep ? scale : std::max(scale, std::abs(factor));
    std::vector<float> weights;
    for (const double factor : factors) weights.push_back(static_cast<float>(factor / scale * enlargement));
    if (keep) add_vector();
    std::byte* const newest = vectors_.back();
    alignas(64) float single[chunk];
    double total = 0;
    for (size_t start = 0; start < length_; start += chunk) {
        const size_t size = std::min(chunk, length_ - start);
        for (size_t at = 0; at < size; at += row_padding)
            store_singles(single + at, keep ? static_cast<float>(own) * load_singles(values + start + at) : Singles{});
        in_groups(static_cast<int>(factors.size()), [&](int first, auto group) {
            const auto vectors = starts_of<group.value>(&vectors_[first]);
            std::array<float, group.value> weight{};
            std::copy_n(&weights[first], group.value, weight.begin());
            for (size_t at = 0; at < size; at += pair) {
                Singles low = load_singles(single + at), high = load_singles(single + at + row_padding);
#pragma GCC unroll 4
                for (int k = 0; k < group.value; ++k) {
                    const auto entries = read(vectors[k], start + at);
                    low += weight[k] * entries[0];
                    high += weight[k] * entries[1];
                }
                store_singles(single + at, low);
                store_singles(single + at + row_padding, high);
            }
        });
        Singles squares{};
        for (size_t at = 0; keep && at < size; at += pair) {
            const Bits high = compress(load_singles(single + at)),
                       low = compress(load_singles(single + at + row_padding));
            const Bits bits = high | low >> 16;
            std::memcpy(newest + (start + at) * entry_bytes, &bits, sizeof bits);
            const Singles first = enlargement * expand(std::bit_cast<Words>(high)),
                          second = enlargement * expand(std::bit_cast<Words>(low));
            squares += first * first + second * second;
            store_singles(single + at, first);
            store_singles(single + at + row_padding, second);
        }
        total += lane_sum(squares);
        for (size_t at = 0; at < size; at += lane_count) store(values + start + at, scale * load(single + at));
    }
    return total;
}

double KrylovBasis::extend(double* product) {
    std::vector<double> column = project(product), factors(norms_.size());
    const double length = std::sqrt(column.back()) + 1e-30, newest = norms_.back();
    for (size_t k = 0; k < factors.size(); ++k) {
        factors[k] = -column[k] / (norms_[k] * norms_[k] * length);
        column[k] /= norms_[k] * newest;
    }
    norms_.push_back(std::sqrt(ranks_.sum(combine(factors, 1 / length, product, true))));
    column.back() = norms_.back() * length / newest;
    add_column(std::move(column));
    return first_norm_ * std::abs(right_.back());
}

void KrylovBasis::add_column(std::vector<double> column) {
    const size_t last = rotations_.size();
    for (size_t k = 0; k < last; ++k) {
        const auto [cosine, sine] = rotations_[k];
        std::tie(column[k], column[k + 1]) =
            std::pair(cosine * column[k] + sine * column[k + 1], cosine * column[k + 1] - sine * column[k]);
    }
    const double pivot = std::hypot(column[last], column[last + 1]);
    const auto [cosine, sine] = rotations_.emplace_back(column[last] / pivot, column[last + 1] / pivot);
    column[last] = pivot;
    right_.push_back(-sine * right_[last]);
    right_[last] *= cosine;
    columns_.push_back(std::move(column));
}

void KrylovBasis::solve(double* combination) {
    std::vector<double> factors(right_.begin(), right_.end() - 1);
    for (int k = size() - 1; k >= 0; --k) {
        factors[k] /= columns_[k][k];
        for (int row = 0; row < k; ++row) factors[row] -= columns_[k][row] * factors[k];
    }
    for (int k = 0; k < size(); ++k) factors[k] *= first_norm_ / norms_[k];
    combine(factors, 0, combination, false);
}

}  // namespace gusset
