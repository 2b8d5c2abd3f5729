#include "solver/methods/branching.hpp"

#include "core/reduce.hpp"

namespace gusset {

BranchingShift::BranchingShift(Domain& domain, const Scales& scales)
    : domain_(domain),
      scales_(scales),
      shifts_(domain.model().gas->has_sources() ? domain.layout().fractions() : 0, domain.cell_count()),
      sizes_(domain.layout().conserved(), batch_size) {}

void BranchingShift::add_to_matrix(const double* rates, BlockMatrix& matrix) {
    const int species = shifts_.rows();
    const std::ptrdiff_t size = matrix.size(), pitch = species;
    std::vector<float> block(pitch * species);
    for_each_batch(0, species ? domain_.cell_count() : 0, [&](int first, int count) {
        scales_.of_unknowns(count, domain_.primitive().at(first), sizes_);
        for (int at = 0, cell = first; at < count; ++at, ++cell) {
            float* diagonal = matrix.diagonal(cell);
            for (int column = 0; column < species; ++column)
                std::copy_n(diagonal + column * size, species, &block[column * pitch]);
            // A pivot that is just changing sign keeps this share of the time term.
            const double least_rate = 0.3 * rates[cell] / domain_.primitive()[Layout::temperature][cell];
            for (int k = 0; k < species; ++k) {
                const float* own = &block[k * pitch];
                const auto least = static_cast<float>(least_rate * sizes_[k][at] / domain_.variables().gas_constant(k));
                const float pivot = std::max(std::abs(own[k]), least);
                shifts_[k][cell] = pivot - own[k];
                diagonal[k * (size + 1)] += pivot - own[k];
                for (int column = k + 1; column < species; ++column) {
                    float* entries = &block[column * pitch];
                    const float factor = entries[k] / pivot;
                    for (int row = k + 1; row < species; ++row) entries[row] -= factor * own[row];
                }
            }
        }
    });
}

void BranchingShift::add_product(int first, int count, double factor, ConstRows change, Rows out) const {
    for (int s = 0; s < shifts_.rows(); ++s) {
        assign(out[s] + first, count, [&](int at) {
            return load(out[s] + first + at) + factor * load(shifts_[s] + first + at) * load(change[s] + first + at);
        });
    }
}

}  // namespace gusset
