#include "chemistry/mixture_transport.hpp"

#include "chemistry/vibration.hpp"
#include "core/text.hpp"

#include <algorithm>
#include <numbers>

namespace gusset {

template <class Law>
MixtureTransport::Series MixtureTransport::fit(Law&& law) const {
    constexpr int samples = 4 * terms;
    Series series{};
    for (int sample = 0; sample < samples; ++sample) {
        const double angle = std::numbers::pi * (sample + 0.5) / samples;
        const double value = law(std::exp(log_centre_ + log_half_range_ * std::cos(angle)));
        for (int k = 0; k < terms; ++k) series[k] += (k ? 2.0 : 1.0) / samples * value * std::cos(k * angle);
    }
    return series;
}

MixtureTransport::MixtureTransport(const std::vector<Species>& species, const Config& options, bool vibration_apart)
    : scratch_(4 * static_cast<int>(species.size()), 1) {
    if (options["prandtl"]) prandtl_ = options["prandtl"].positive();
    if (options["lewis"] && options["schmidt"]) options["lewis"].fail("give schmidt or lewis, not both.");
    const bool averaged =
        options["diffusion"].choice("diffusion model", {"uniform", "mixture-averaged"}, "uniform") != "uniform";
    if (options["lewis"]) {
        lewis_ = options["lewis"].positive();
    } else if (!averaged) {
        schmidt_ = options["schmidt"].positive(0.72);
    }

    // Beyond these temperatures [K] the properties go as sqrt(T), as those of hard spheres do.
    constexpr double coldest = 40;
    double hottest = 6000;
    for (const Species& one : species) hottest = std::clamp(one.thermo.bounds().back(), hottest, 20000.0);
    log_centre_ = 0.5 * std::log(hottest * coldest);
    log_half_range_ = 0.5 * std::log(hottest / coldest);

    for (const Species& one : species) {
        const double theta = vibration_apart ? one.characteristic_temperature : 0;
        const auto speed = [&](double t) {
            return std::sqrt(species_viscosity(one, t) / std::sqrt(one.molar_mass * t));
        };
        const auto conductivity = [&](double t) {
            return species_conductivity(one, t, theta > 0 ? oscillator_capacity(theta, t) : 0) / std::sqrt(t);
        };
        fits_.push_back({1 / one.molar_mass, std::sqrt(one.molar_mass), fit(speed), fit(conductivity)});
        for (const Species& other : species)
            weights_.push_back(1 / std::sqrt(8 + 8 * one.molar_mass / other.molar_mass));
    }
    if (averaged) fit_binary_diffusion(species, options);
}

void MixtureTransport::fit_binary_diffusion(const std::vector<Species>& species, const Config& options) {
    const Config entry = options["diffusion"];
    for (const char* key : {"schmidt", "lewis"}) {
        if (!options[key]) continue;
        options[key].fail(fmt::format(
            "{} gives all species one diffusivity, which contradicts `diffusion: mixture-averaged`. Remove one.", key));
    }
    if (species.size() < 2) entry.fail("a gas of one species has nothing to diffuse; remove `diffusion`.");
    std::vector<std::string> bare;
    for (const Species& one : species) {
        if (!one.transport.lennard_jones || one.transport.borrowed) bare.push_back(one.name);
    }
    if (!bare.empty()) {
        entry.fail(fmt::format(
            "mixture-averaged diffusion needs transport data, which the mechanism lacks for {}. Give each a "
            "`transport` entry there (Cantera's ck2yaml takes them with --transport), or remove `diffusion`.",
            join(bare, ", ")));
    }
    for (size_t s = 0; s < species.size(); ++s) {
        for (size_t j = 0; j < s; ++j)
            resistances_.push_back(
                fit([&](double t) { return std::sqrt(t) / binary_diffusion(species[s], species[j], t); }));
    }
}

// D_k = (1 - Y_k) / (the sum over the others of X_j / D_jk).
void MixtureTransport::average_diffusion(const std::array<Lanes, terms>& chebyshev, const Lanes& root_t,
                                         Rows diffusivity) const {
    constexpr int kept_terms = 6;    // the rest are under 1e-4
    constexpr double trace = 1e-12;  // [mol/kg] of every species, or a pure gas would give 0 / 0
    const int n = static_cast<int>(fits_.size());
    const Rows drags = scratch_, moles = drags.from(n), others = moles.from(n);
    const Series* series = resistances_.data();
    Lanes before = 0.0, after = 0.0;
    for (int s = 0; s < n; ++s) {
        const Lanes own = max(load(moles[s]), Lanes(0.0)) + trace;
        Lanes drag = 0.0;
        for (int j = 0; j < s; ++j, ++series) {
            Lanes resistance = (*series)[0];
#pragma GCC unroll 6
            for (int k = 1; k < kept_terms; ++k) resistance += (*series)[k] * chebyshev[k];
            drag += resistance * load(moles[j]);
            store(drags[j], load(drags[j]) + resistance * own);
        }
        store(moles[s], own);
        store(drags[s], drag);
        // The others' mass is summed, since 1 - Y loses its digits in a nearly pure gas.
        store(others[s], before);
        before += own * square(Lanes(fits_[s].root_mass));
    }
    for (int s = n - 1; s >= 0; --s) {
        store(diffusivity[s], root_t * (load(others[s]) + after) * reciprocal(load(drags[s])));
        after += load(moles[s]) * square(Lanes(fits_[s].root_mass));
    }
}

void MixtureTransport::evaluate(int count, const double* temperature, ConstRows fractions, int rows,
                                const Gas::Transport& out) const {
    const int n = static_cast<int>(fits_.size());
    // Wilke's denominator, the sum over j of Xj wij (1 + ui / uj)^2, is expanded in powers of ui.
    const Rows speeds = scratch_, moles = speeds.from(n), over_speed = moles.from(n), over_square = over_speed.from(n);
    for (int i = 0; i < count; i += lane_count) {
        const Lanes t = load(temperature + i);
        std::array<Lanes, terms> chebyshev;
        chebyshev[0] = 1.0;
        chebyshev[1] = min(max((log(t) - log_centre_) * (1 / log_half_range_), Lanes(-1.0)), Lanes(1.0));
#pragma GCC unroll 12
        for (int k = 2; k < terms; ++k) chebyshev[k] = 2.0 * chebyshev[k / 2] * chebyshev[k - k / 2] - chebyshev[k % 2];
        const auto sum = [&](const Series& series) __attribute__((always_inline)) {
            Lanes total = series[0];
#pragma GCC unroll 12
            for (int k = 1; k < terms; ++k) total += series[k] * chebyshev[k];
            return total;
        };

        for (int s = 0; s < n; ++s) {
            const Lanes speed = sum(fits_[s].speed), slowness = reciprocal(speed);
            const Lanes amount = fits_[s].inverse_mass * load(fractions[s] + i);
            store(speeds[s], speed);
            store(moles[s], amount);
            store(over_speed[s], amount * slowness);
            store(over_square[s], amount * square(slowness));
        }
        Lanes viscosity = 0.0, conductivity = 0.0;
        for (int s = 0; s < n; ++s) {
            Lanes constant = 0.0, linear = 0.0, quadratic = 0.0;
            for (int j = 0; j < n; ++j) {
                const Lanes weight = weights_[s * n + j];
                constant += weight * load(moles[j]);
                linear += weight * load(over_speed[j]);
                quadratic += weight * load(over_square[j]);
            }
            const Lanes speed = load(speeds[s]);
            const Lanes share = load(moles[s]) * reciprocal(constant + speed * (2.0 * linear + speed * quadratic));
            viscosity += share * fits_[s].root_mass * square(speed);
            // Mason and Saxena's weights, which are Wilke's. The thesis's 2.19 puts conductivities in them instead.
            if (prandtl_ == 0) conductivity += share * sum(fits_[s].conductivity);
        }
        const Lanes root_t = root(t), heat_capacity = load(out.heat_capacity + i);
        viscosity *= root_t;
        conductivity = prandtl_ == 0 ? conductivity * root_t : viscosity * heat_capacity * (1 / prandtl_);
        store(out.viscosity + i, viscosity);
        store(out.conductivity + i, conductivity);
        if (is_mixture_averaged()) {
            average_diffusion(chebyshev, root_t, out.diffusivity.at(i));
            continue;
        }
        const Lanes diffusivity =
            lewis_ == 0 ? viscosity * (1 / schmidt_) : conductivity * reciprocal(lewis_ * heat_capacity);
        for (int row = 0; row < rows; ++row) store(out.diffusivity[row] + i, diffusivity);
    }
}

}  // namespace gusset
