#pragma once

#include "chemistry/mechanism.hpp"
#include "core/simd.hpp"

namespace gusset {

/// Wilke's viscosity; Wassiljewa's conductivity, or a constant Prandtl number; Fick's law with a constant Schmidt or
/// Lewis number (Stefanski's thesis, 2.14 to 2.20), or Hirschfelder and Curtiss's mixture-averaged diffusion.
class MixtureTransport {
public:
    /// Reads `prandtl`, `schmidt`, `lewis` and `diffusion`. With `vibration_apart` the conductivity leaves out the
    /// modes' share.
    MixtureTransport(const std::vector<Species>& species, const Config& options, bool vibration_apart);

    /// Needs out.heat_capacity, and fills the rest, with `rows` diffusivities.
    void evaluate(int count, const double* temperature, ConstRows fractions, int rows, const Gas::Transport& out) const;
    bool is_mixture_averaged() const { return !resistances_.empty(); }

private:
    /// A Chebyshev series in the logarithm of the temperature, so that every law costs the same few multiplications.
    static constexpr int terms = 12;
    using Series = std::array<double, terms>;
    struct Fits {
        double inverse_mass;  ///< [mol/kg]
        double root_mass;
        Series speed;         ///< sqrt(viscosity / sqrt(molar mass T)), whose ratios are those in Wilke's rule.
        Series conductivity;  ///< Over sqrt(T).
    };
    template <class Law>
    Series fit(Law&& law) const;
    void fit_binary_diffusion(const std::vector<Species>& species, const Config& options);
    /// For one vector of states, whose moles a kilogram are in the scratch rows.
    void average_diffusion(const std::array<Lanes, terms>& chebyshev, const Lanes& root_t, Rows diffusivity) const;

    std::vector<Fits> fits_;
    std::vector<double> weights_;      ///< 1 / sqrt(8 (1 + Mi / Mj)), by i and then j.
    std::vector<Series> resistances_;  ///< sqrt(T) over binary_diffusion, for each pair of species.
    double log_centre_, log_half_range_;
    double prandtl_ = 0, schmidt_ = 0, lewis_ = 0;  ///< Zero if not in use.
    mutable Field scratch_;
};

}  // namespace gusset
