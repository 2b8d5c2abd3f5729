#include "solver/marching/start_up_heat.hpp"

namespace gusset {
namespace {

constexpr const char* state_key = "start-up-heat";
/// A mass fraction of a product that stands for a kelvin or so. Beyond it the gas is burning.
constexpr double burnt = 1e-4;

}  // namespace

std::vector<double> StartUpHeat::peaks(int entries) const {
    std::vector<double> largest;
    for (int s = 0; s < domain_.layout().fractions(); ++s) {
        const double* fractions = domain_.primitive()[domain_.layout().first_carried() + s];
        largest.push_back(*std::max_element(fractions, fractions + entries));
    }
    domain_.ranks().max(largest);
    return largest;
}

void StartUpHeat::begin() {
    const Layout& layout = domain_.layout();
    if (!domain_.model().gas->has_sources() || layout.modes > 0 || domain_.ranks().any(domain_.is_heated())) return;
    const int entries = domain_.cell_count() + domain_.skin().size();
    double hottest = 0;
    Field primitive(layout.primitives(), batch_size, 1.0);
    for_each_batch(0, entries, [&](int first, int count) {
        // A ghost is its cell's reflection in the state on the face, and so may be hotter or faster than any stream.
        for (int entry = first; entry < first + count; ++entry) {
            const int face = entry - domain_.cell_count(), cell = face < 0 ? entry : domain_.part().skin[face].cell;
            for (int row = 0; row < primitive.rows(); ++row)
                primitive[row][entry - first] =
                    0.5 * (domain_.primitive()[row][entry] + domain_.primitive()[row][cell]);
        }
        const ConstRows thermo = domain_.variables().thermo(count, primitive);
        for (int at = 0; at < count; ++at) {
            double mach_squared = 0;
            for (int j = 0; j < layout.dimension; ++j)
                mach_squared += std::pow(primitive[Layout::velocity + j][at] / thermo[ThermoRow::sound_speed][at], 2);
            // The heat capacity rises on the way to rest, so this errs on the hot side.
            const double ratio = 1 + 0.5 * (thermo[ThermoRow::gamma][at] - 1) * mach_squared;
            hottest = std::max(hottest, ratio * primitive[Layout::temperature][at]);
        }
    });
    // The margin is for conduction and diffusion, which move heat across streamlines.
    bound_ = {1.05 * domain_.ranks().max(hottest)};
    const std::vector<double> largest = peaks(entries);
    for (size_t s = 0; s < largest.size(); ++s) {
        if (largest[s] < 1e-3 * burnt) bound_.push_back(static_cast<double>(s));
    }
    if (bound_.size() == 1) end();
}

bool StartUpHeat::cut_back() {
    if (bound_.empty()) return false;
    const std::vector<double> largest = peaks(domain_.cell_count());
    if (std::any_of(bound_.begin() + 1, bound_.end(),
                    [&](double s) { return largest[static_cast<size_t>(s)] > burnt; })) {
        end();
        return false;
    }
    bool cooled = false;
    for (double& temperature : std::span(domain_.primitive()[Layout::temperature], domain_.cell_count())) {
        cooled |= temperature > bound_[0];
        temperature = std::min(temperature, bound_[0]);
    }
    return domain_.ranks().any(cooled);
}

void StartUpHeat::save(RunState& state) const {
    if (!bound_.empty()) state.values[state_key] = bound_;
}

void StartUpHeat::resume(const RunState& state) {
    if (state.values.contains(state_key)) bound_ = state.values.at(state_key);
}

}  // namespace gusset
