#include "output/results/fingerprint.hpp"

#include "chemistry/gas_state.hpp"
#include "core/text.hpp"

#include <numeric>

namespace gusset {

bool Fingerprint::matches(const Fingerprint& other, double tolerance) const {
    const auto close = [&](double a, double b) {
        return std::abs(a - b) <= tolerance * std::max(std::abs(a), std::abs(b));
    };
    return description == other.description &&
           std::equal(measures.begin(), measures.end(), other.measures.begin(), other.measures.end(), close);
}

Fingerprint fingerprint(const Grid& grid) {
    std::vector<int64_t> numbers(grid.cell_count());
    std::iota(numbers.begin(), numbers.end(), 0);
    return fingerprint(grid, numbers, Communicator::alone());
}

Fingerprint fingerprint(const Grid& grid, const std::vector<int64_t>& global_cells, const Communicator& ranks) {
    // Sums over the cells' centres, with weights that vary irregularly so that the cells' order counts too. Every
    // term is positive, so nothing cancels; adding the distance keeps an axis that is all round-off from counting.
    constexpr double golden_ratio = 0.6180339887498949;
    std::vector<double> sums(6, 0.0);
    for_each_cell(grid, [&](int64_t number, const Element& cell) {
        const Vec3 centre = cell.centre();
        const double weight = std::fmod(golden_ratio * static_cast<double>(global_cells[number]), 1.0),
                     distance = norm(centre);
        for (int axis = 0; axis < 3; ++axis) {
            sums[axis] += 2 * distance + centre[axis];
            sums[3 + axis] += weight * (2 * distance + centre[axis]);
        }
    });
    ranks.sum(sums);
    // The last bits depend on the partition, and would make the files differ.
    for (double& sum : sums) {
        int exponent = 0;
        const double fraction = std::frexp(sum, &exponent);
        sum = std::ldexp(std::round(std::ldexp(fraction, 26)), exponent - 26);
    }
    return {fmt::format("{:.0f} cells in {}-D", ranks.sum(static_cast<double>(global_cells.size())), grid.dimension),
            sums};
}

Fingerprint fingerprint(const Gas& gas) {
    // What gives the conserved variables their meaning. Transport and reactions may change at a restart.
    Fingerprint result;
    std::vector<std::string> names;
    for (size_t species = 0; species < gas.species().size(); ++species) {
        names.push_back(gas.species()[species].name);
        for (const double temperature : {500.0, 2500.0}) {
            GasState state{1e5, temperature, std::vector<double>(gas.composition_count(), 0.0)};
            if (gas.fraction_count() > 0) state.composition[species] = 1;
            gas.set_modes(temperature, state.composition.data());
            const GasProperties pure = properties(gas, state);
            result.measures.insert(result.measures.end(), {pure.density, pure.enthalpy});
        }
    }
    result.description = names.size() == 1 ? "one species" : join(names, ", ");
    if (!gas.modes().empty()) result.description += fmt::format(" with {} vibrational modes", gas.modes().size());
    return result;
}

}  // namespace gusset
