#include "solver/methods/branching.hpp"

#include "core/simd.hpp"

namespace gusset {

BranchingShift::BranchingShift(const Layout& layout)
    : species_(layout.fractions()), columns_(layout.fractions() + layout.modes + 1) {}

ConstRows BranchingShift::operator()(int count, ConstRows slopes, const double* volumes, ConstRows removal,
                                     const double* least) {
    const std::ptrdiff_t n = species_;
    double* block = block_[0];
    const auto entry = [&](std::ptrdiff_t row, std::ptrdiff_t column) {
        return block + (n * row + column) * lane_count;
    };
    for (int at = 0; at < count; at += lane_count) {
        const Lanes volume = load(volumes + at);
        for (int r = 0; r < n; ++r) {
            for (int c = 0; c < n; ++c)
                store(entry(r, c),
                      (r == c ? load(removal[r] + at) : Lanes(0.0)) - volume * load(slopes[columns_ * r + c] + at));
        }
        for (int k = 0; k < n; ++k) {
            const Lanes pivot = load(entry(k, k)), raised = max(abs(pivot), load(least + at)),
                        inverse = reciprocal(raised);
            store(shifts_[k] + at, raised - pivot);
            for (int r = k + 1; r < n; ++r) {
                const Lanes factor = inverse * load(entry(r, k));
                for (int c = k + 1; c < n; ++c) store(entry(r, c), load(entry(r, c)) - factor * load(entry(k, c)));
            }
        }
    }
    return shifts_;
}

}  // namespace gusset
