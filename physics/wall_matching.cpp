// Between a wall and its first cell the stress and the flux of energy are constant. So temperature is quadratic in
// velocity (thesis 2.56), and the cell's distance is an integral over velocity. Written as Spalding wrote the law,
//
//     y+ = u+ + exp(-kappa B) [exp(z) - 1 - z - z^2/2 - z^3/6],    z = kappa u+,
//
// the first term is the sublayer and the second the log layer. Here the first carries the layer's mean viscosity, and z
// is van Driest's velocity (2.54), as in the thesis. One departure: on a hot or cold wall the turbulence models start
// their log layers at different heights, between those that the wall's and the local viscous length give, and the law
// follows the model.
#include "physics/wall_matching.hpp"

#include "chemistry/exponential.hpp"

#include <cmath>
#include <limits>

namespace gusset {
namespace {

constexpr double kappa = 0.41;
constexpr double log_layer_scale = 0.12873490358780423;  // exp(-kappa B), B = 5
constexpr double sublayer_edge = 11.5;                   // in u+
/// Wilcox's k_1 - omega_1 - 1, the thesis's 1.16 and -0.3: u+ falls by this over kappa, times stress_change.
constexpr double pressure_effect = 0.46;
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Gauss's two-point mean of `f` over [low, high].
template <class Function>
GUSSET_INLINE Lanes mean(const Lanes& low, const Lanes& high, Function&& f) {
    const Lanes inset = 0.21132486540518713 * (high - low);
    return 0.5 * (f(low + inset) + f(high - inset));
}

/// (exp(z) - 1 - z - z^2/2 - z^3/6) / z, without cancellation.
GUSSET_INLINE Lanes exponential_tail(const Lanes& z) {
    const Lanes direct = (exponential(z) - 1.0) / z - 1.0 - z * (0.5 + z * (1.0 / 6));
    if (all(z > 0.25)) return direct;
    Lanes sum(1.0);
    for (int n = 13; n > 4; --n) sum = 1.0 + sum * z * (1.0 / n);
    return select(z > 0.25, direct, sum * z * z * z * (1.0 / 24));
}

/// Whether each lane has the positive root of a function that rises through zero roughly as the logarithm does, after
/// secant steps that are kept inside a bracket. The last call of `f` is at the roots.
template <class Function>
Mask find_positive_roots(Lanes x, Lanes slope, Function&& f) {
    Lanes low(0.0), high(std::numeric_limits<double>::infinity()), before = x, last_value(0.0);
    for (int iteration = 0;; ++iteration) {
        const Lanes value = f(x);
        if (iteration > 0) slope = (value - last_value) / (x - before);
        low = select(value < 0.0, x, low);
        high = select(value < 0.0, high, x);
        const Mask open = (abs(value) >= 1e-14) & (high - low >= 1e-15 * x);
        if (!any(open) || iteration == 200) return ~open & (abs(value) >= 0.0);
        const Lanes secant = x - value / slope, halved = min(2.0 * x, 0.5 * (low + high));
        const bool slow = iteration > 10 && iteration % 2;
        before = x;
        last_value = value;
        x = select(open, slow ? halved : select((secant > low) & (secant < high), secant, halved), x);
    }
}

GUSSET_INLINE Lanes between(const Lanes& first, const Lanes& second, double share) {
    return first + share * (second - first);
}

}  // namespace

/// The layers under a vector of cells, for trial values of their shear. Temperatures and viscosities are over the
/// cell's, and `s` is velocity over the cell's.
class WallMatching::Layer {
public:
    /// The last of the cells fills any lanes that are left.
    Layer(const WallMatching& law, std::span<const WallCell> cells, const WallHeating* heatings)
        : cells_(cells),
          heatings_(heatings),
          model_(law.model_),
          constant_viscosity_(law.sutherland_ < 0),
          turbulent_prandtl_(law.turbulent_prandtl_),
          locality_(model_ ? model_->sublayer_locality() : 0),
          sutherland_(law.sutherland_ / temperature_) {}

    /// The unknown is x = sqrt(laminar drag / drag), which is 1 at rest and makes u+ = x sqrt(Re).
    void solve(WallMatch* matches) {
        const Lanes log_law = 2.1 * log(1.0 + square(root_reynolds_) * (1.0 / 3)) + 2.6;
        const Lanes guess = min(Lanes(1.0), log_law / root_reynolds_);
        const Lanes slope = 2.0 / guess + select(guess < 1.0, 0.8 * kappa * root_reynolds_, Lanes(0.0));
        const Mask found = find_positive_roots(guess, slope, [this](const Lanes& x) { return excess_height(x); });
        for (Lanes* result : {&drag_, &wall_, &heat_}) *result = select(found, *result, Lanes(not_a_number));
        const Lanes density = density_ / wall_;
        const auto drag = listed(drag_), wall = listed(wall_ * temperature_), densities = listed(density);
        const auto heat = listed(isothermal_ ? heat_ * enthalpy_ * drag_ : heating_.passed_on(wall_ * temperature_));
        const auto viscosities = listed(viscosity_ * viscosity(wall_)),
                   friction = listed(sqrt(drag_ * speed_ / density));
        for (size_t k = 0; k < cells_.size(); ++k) {
            const WallCell& cell = cells_[k];
            matches[k] = {drag[k],
                          heat[k],
                          wall[k],
                          {densities[k], viscosities[k], cell.density, cell.distance, friction[k], cell.roughness,
                           cell.pressure_gradient, cell.viscosity}};
        }
    }

private:
    static std::array<double, lane_count> listed(const Lanes& lanes) {
        std::array<double, lane_count> values{};
        store(values.data(), lanes);
        return values;
    }
    template <class Item>
    Lanes of_each(const Item* items, double Item::*member) const {
        std::array<double, lane_count> values{};
        for (size_t k = 0; k < lane_count; ++k) values[k] = items[std::min(k, cells_.size() - 1)].*member;
        return load(values.data());
    }
    Lanes of_cells(double WallCell::*member) const { return of_each(cells_.data(), member); }

    /// The logarithm of the height at which the law reaches the cell's speed, over the cell's own.
    [[gnu::flatten]] Lanes excess_height(const Lanes& x) {
        const Lanes inverse_x = 1.0 / x, y_plus = root_reynolds_ * inverse_x;
        auto ratios = listed(y_plus);
        for (double& ratio : ratios) ratio = model_ ? model_->matched_speed_ratio(ratio) : 1;
        const Lanes share = 1.0 / load(ratios.data()), u_plus = share * x * root_reynolds_;
        drag_ = viscosity_ / distance_ * square(inverse_x);
        edge_ = 1.0 / sqrt(sqrt(1.0 + square(square(u_plus * (1 / sublayer_edge)))));
        balance_heat();

        const Lanes inner_viscosity =
            mean(0.0, edge_, [this](const Lanes& s) { return viscosity(inner_temperature(s)); });
        const Lanes inner_root_density =
            mean(0.0, edge_, [this](const Lanes& s) { return 1.0 / sqrt(inner_temperature(s)); });
        const Lanes outer_root_density =
            mean(edge_, 1.0, [this](const Lanes& s) { return 1.0 / sqrt(outer_temperature(s)); });
        const Lanes edge_viscosity = viscosity(inner_temperature(edge_));
        const Lanes edge_length = edge_viscosity * sqrt(inner_temperature(edge_));
        const Lanes length = between(viscosity(wall_) * sqrt(wall_), edge_length, locality_);
        const Lanes van_driest = edge_ * between(inner_root_density, inner_viscosity / edge_length, locality_) +
                                 (1.0 - edge_) * outer_root_density;
        const Lanes z = kappa * u_plus * van_driest, tail = exponential_tail(z);

        // Sand grains lower u+ by log(1 + 0.24 k+) / kappa when fully rough, and hardly at all below k+ = 5.
        const Lanes grain = roughness_ * y_plus;
        const Lanes roughness = 0.24 * grain * grain * grain / (grain * grain + 64.0);
        const Lanes log_layer = length * tail + roughness * (tail + z * (0.5 + z * (1.0 / 6)));
        const Lanes change = stress_change(pressure_gradient_, distance_, drag_ * speed_);
        const Lanes viscous = edge_ * inner_viscosity + (1.0 - edge_) * edge_viscosity;
        return log(
            share * x * x *
            (viscous + log_layer_scale * kappa * van_driest * log_layer * exponential(pressure_effect * change)));
    }

    /// cp dT = Pr (q / tau - u) du, with the molecular Prandtl number up to the sublayer's edge.
    void balance_heat() {
        const Lanes excess = prandtl_ - turbulent_prandtl_;
        const Lanes conduction = turbulent_prandtl_ + excess * edge_;
        const Lanes recovery = 1.0 + kinetic_ * (turbulent_prandtl_ + excess * edge_ * edge_);
        if (isothermal_) {
            wall_ = heating_.value / temperature_;
        } else if (balanced_) {
            const Lanes transfer = enthalpy_ * drag_ / (conduction * temperature_);
            wall_ = heating_.balance(transfer, recovery * temperature_, 0.02 * temperature_) / temperature_;
        } else {
            // On the way to a solution a cell may be too cold to supply the heat that the wall draws.
            wall_ = max(recovery - conduction * heating_.value / (enthalpy_ * drag_), Lanes(0.02));
        }
        heat_ = (recovery - wall_) / conduction;
    }

    Lanes inner_temperature(const Lanes& s) const { return wall_ + prandtl_ * s * (heat_ - kinetic_ * s); }
    Lanes outer_temperature(const Lanes& s) const {
        return 1.0 - turbulent_prandtl_ * (1.0 - s) * (heat_ - kinetic_ * (1.0 + s));
    }
    Lanes viscosity(const Lanes& temperature) const {
        const Lanes ratio = temperature * sqrt(temperature) * (1.0 + sutherland_) / (temperature + sutherland_);
        return constant_viscosity_ ? Lanes(1.0) : ratio;
    }

    std::span<const WallCell> cells_;
    const WallHeating* heatings_;
    BasicWallHeating<Lanes> heating_{{},
                                     of_each(heatings_, &WallHeating::value),
                                     of_each(heatings_, &WallHeating::conductance),
                                     of_each(heatings_, &WallHeating::back_temperature),
                                     of_each(heatings_, &WallHeating::emissivity),
                                     of_each(heatings_, &WallHeating::surroundings)};
    bool isothermal_ = heatings_->kind == WallHeating::Kind::temperature;
    bool balanced_ = any(heating_.conductance + heating_.emissivity > 0.0);
    const TurbulenceModel* model_;
    bool constant_viscosity_;
    double turbulent_prandtl_, locality_;
    Lanes density_ = of_cells(&WallCell::density), temperature_ = of_cells(&WallCell::temperature);
    Lanes viscosity_ = of_cells(&WallCell::viscosity), speed_ = of_cells(&WallCell::speed);
    Lanes distance_ = of_cells(&WallCell::distance), pressure_gradient_ = of_cells(&WallCell::pressure_gradient);
    Lanes roughness_ = of_cells(&WallCell::roughness) / distance_;
    Lanes sutherland_;
    Lanes prandtl_ = viscosity_ * of_cells(&WallCell::heat_capacity) / of_cells(&WallCell::conductivity);
    Lanes enthalpy_ = of_cells(&WallCell::heat_capacity) * temperature_, kinetic_ = 0.5 * speed_ * speed_ / enthalpy_;
    Lanes root_reynolds_ = sqrt(density_ * speed_ * distance_ / viscosity_);
    Lanes drag_ = 0.0;
    Lanes edge_ = 1.0;  ///< The velocity at the sublayer's edge.
    Lanes wall_ = 1.0;  ///< The wall's temperature.
    Lanes heat_ = 0.0;  ///< q u / (tau cp T)
};

WallMatching::WallMatching(const Gas& gas, const GasState& typical, double turbulent_prandtl,
                           const TurbulenceModel* model)
    : turbulent_prandtl_(turbulent_prandtl), model_(model) {
    // Sutherland's law through the gas's own viscosities at 300 and 1200 K.
    const auto viscosity = [&](double temperature) {
        return properties(gas, {typical.pressure, temperature, typical.composition}).viscosity;
    };
    const double ratio = std::min(viscosity(1200) / viscosity(300), 7.0);
    sutherland_ = ratio < 1.4 ? -1 : std::max(1200 * (ratio - 2) / (8 - ratio), 0.0);
}

void WallMatching::operator()(std::span<const WallCell> cells, const WallHeating* heatings, WallMatch* matches) const {
    for (size_t at = 0; at < cells.size(); at += lane_count)
        Layer(*this, cells.subspan(at, std::min<size_t>(lane_count, cells.size() - at)), heatings + at)
            .solve(matches + at);
}

}  // namespace gusset
