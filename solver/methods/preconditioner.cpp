#include "solver/methods/preconditioner.hpp"

#include "core/reduce.hpp"

namespace gusset {

bool takes_long_steps(const Domain& domain, const WaveRates& waves, const double* rates) {
    constexpr double long_cfl = 900;
    const double long_steps = sum_over(domain.cell_count(), [&](int at) {
        return select(long_cfl * load(rates + at) < load(waves.total() + at), Lanes(1.0), Lanes(0.0));
    });
    return domain.ranks().sum(long_steps) > 0.5 * static_cast<double>(domain.part().total_cells);
}

std::vector<bool> subsonic_cells(Domain& domain) {
    std::vector<bool> subsonic(domain.cell_count());
    for_each_batch(0, domain.cell_count(), [&](int first, int count) {
        const ConstRows primitive = domain.primitive().at(first), velocity = primitive.from(Layout::velocity);
        const double* sound = domain.variables().thermo(count, primitive)[ThermoRow::sound_speed];
        for (int at = 0; at < count; ++at) {
            double excess = -sound[at] * sound[at];
            for (int axis = 0; axis < domain.layout().dimension; ++axis)
                excess += velocity[axis][at] * velocity[axis][at];
            subsonic[first + at] = excess < 0;
        }
    });
    return subsonic;
}

}  // namespace gusset
