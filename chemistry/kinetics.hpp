#pragma once

#include "chemistry/mechanism.hpp"
#include "chemistry/thermo_table.hpp"

namespace gusset {

/// The law of mass action (Stefanski's thesis, 2.21 to 2.25) for a batch of states. Reactions are the outer loop.
///
/// Negative concentrations are not clipped. The rates are then smooth through zero, where most radicals of a cold
/// stream sit, which a matrix-free Newton method needs.
///
/// A batch without hydrogen or carbon, as in an engine's inlet, pays only for the reactions that go on without them.
class Kinetics {
public:
    explicit Kinetics(const Mechanism& mechanism);

    struct States {
        int count;
        const double *density, *temperature;
        ConstRows fractions;
        ConstRows log_vibration_ratio;  ///< ln(Tv / T) by species; absent in equilibrium.
    };
    /// Net production [kg/(m3 s)] by species, and if `destruction` is given, the gross loss too.
    void rates(const States& states, Rows production, Rows destruction = {}) const;
    /// As Gas::source_jacobian, with vibration in equilibrium.
    void jacobian(const States& states, Rows jacobian) const;

    /// As Gas::source_slope_count, source_slopes and source_change.
    int slope_count() const;
    void slopes(const States& states, float* slopes) const;
    void change(int count, const float* slopes, ConstRows densities, const double* temperature, Rows production) const;

private:
    struct Term {
        int species;
        double value;
    };
    /// A reaction, laid out for the kernels.
    struct Step {
        Reaction reaction;
        std::vector<int> forward, backward;  ///< The rows of `concentration_` whose product drives each direction.
        std::vector<Term> net;               ///< Moles made.
        std::vector<Term> extra_efficiency;  ///< Beyond the collider's usual one.
    };
    /// A concentration to a power that is not a small whole number. It has a row of its own after the species'.
    struct Power {
        int species;
        double order;
        bool odd;  ///< Whether it changes sign with the concentration, so that it is zero when the species runs out.
        bool operator==(const Power&) const = default;
    };
    struct Directions {
        Lanes forward, backward;
    };

    std::vector<int> factor_rows(const BySpecies& orders, const BySpecies& consumed);
    bool holds_fuel(const States& states) const;
    const std::vector<Step>& steps(bool fuelled) const { return fuelled ? steps_ : steps_without_fuel_; }
    void prepare(const States& states) const;
    void raise_to_powers(int count) const;
    /// Of the concentrations in `concentration_`, into its row.
    void find_collider(const Step& step, int count) const;
    void evaluate_law(const Step& step, const States& states) const;
    Directions exponentials(const Step& step, const States& states, int i) const;
    Lanes product(const std::vector<int>& rows, int i, int left_out = -1) const;
    void prepare_slopes(const States& states) const;
    /// The species whose concentration is behind a row of `concentration_`.
    int species_of(int row) const;
    template <class Visit>
    void for_each_slope(const Step& step, const States& states, int i, Visit&& visit) const;
    void add_derivatives(const Step& step, const States& states, Rows jacobian) const;

    std::vector<double> molar_masses_;
    std::vector<int> fuel_bearers_;  ///< The species that have hydrogen or carbon.
    std::vector<Step> steps_, steps_without_fuel_;
    std::vector<Power> powers_;
    /// The polynomials as published, so that equilibrium constants are the same as other codes'.
    ThermoTable thermo_;

    enum Row { log_t, inverse_t, total, collider, factor, exponent, by_temperature, by_collider, row_count };
    mutable Field rows_, concentration_, power_slopes_;
    /// g / RT + ln(RT / p0), whose sum over a reaction is -ln Kc; its derivative by T; d(rate)/d(total concentration).
    mutable Field potential_, potential_slope_, by_total_;
};

}  // namespace gusset
