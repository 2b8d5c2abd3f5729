#pragma once

#include "chemistry/thermo_fit.hpp"
#include "core/simd.hpp"

#include <limits>

namespace gusset {

/// Every species' polynomials on common intervals of temperature. The lanes of a vector nearly always share one
/// interval, so the coefficients are broadcast from memory and nothing is gathered.
class ThermoTable {
public:
    /// Each fit is multiplied by its entry of `scales`.
    ThermoTable(const std::vector<ThermoFit>& fits, std::vector<double> scales);

    /// The sum over the species of fraction times terms, which holds from `low` to `high` [K].
    struct Blend {
        std::array<Lanes, 8> terms;
        Lanes scale;  ///< The same sum of the scales.
        Lanes low, high;
    };

    /// For enthalpy and cp alone: seven-term fits need no logarithm for those.
    GUSSET_INLINE NasaPoint<Lanes> caloric_point(const Lanes& t) const {
        if (!nine_terms_) return {t, 0.0, 0.0};
        const Lanes positive = max(t, Lanes(1e-3));
        return {t, reciprocal(positive), log(positive)};
    }

    /// Calls work(interval, lanes) for each interval that holds the temperature of an `active` lane.
    template <class Work>
    GUSSET_INLINE void for_each_interval(const Lanes& t, Mask active, Work&& work) const {
        for (size_t interval = 0; interval + 1 < bounds_.size(); ++interval) {
            const Mask inside = active & (t <= Lanes(bounds_[interval + 1]));
            if (!any(inside)) continue;
            work(interval, inside);
            active = active & (t > Lanes(bounds_[interval + 1]));  // not ^, which xsimd 8 gets wrong for AVX-512
            if (!any(active)) return;
        }
    }

    /// Sets row s of `out` to value(terms of species s). Lanes that are not active, or not numbers, get NaN or garbage.
    template <class Value>
    GUSSET_INLINE void for_each_species(const Lanes& t, const Mask& active, Rows out, Value&& value) const {
        const int count = static_cast<int>(scales_.size());
        bool first = true;
        for_each_interval(
            t, active, [&](size_t interval, const Mask& inside) __attribute__((always_inline)) {
                const NasaTerms* terms = &terms_[interval * count];
                for (int s = 0; s < count; ++s) {
                    const Lanes found = value(terms[s]);
                    store(out[s], first ? found : select(inside, found, load(out[s])));
                }
                first = false;
            });
        for (int s = 0; first && s < count; ++s) store(out[s], std::numeric_limits<double>::quiet_NaN());
    }

    /// `fractions` starts at the vector's first lane. Lanes that are not active get zeros.
    GUSSET_INLINE Blend blend(const Lanes& t, const Mask& active, ConstRows fractions) const {
        const Lanes zero = 0.0;
        Blend all{{zero, zero, zero, zero, zero, zero, zero, zero}, zero, zero, zero};

        for_each_interval(
            t, active, [&](size_t interval, const Mask& inside) __attribute__((always_inline)) {
                const NasaTerms* terms = &terms_[interval * scales_.size()];
                const double* row = fractions[0];
                for (size_t s = 0; s < scales_.size(); ++s, row += fractions.stride) {
                    const Lanes fraction = select(inside, load(row), zero);
                    all.scale += scales_[s] * fraction;
#pragma GCC unroll 6
                    for (int k = 2; k < 8; ++k) all.terms[k] += terms[s][k] * fraction;
                }
                for (size_t s = 0; nine_terms_ && s < scales_.size(); ++s) {
                    const Lanes fraction = select(inside, load(fractions[s]), zero);
                    all.terms[0] += terms[s][0] * fraction;
                    all.terms[1] += terms[s][1] * fraction;
                }
                all.low = select(inside, Lanes(bounds_[interval]), all.low);
                all.high = select(inside, Lanes(bounds_[interval + 1]), all.high);
            });
        return all;
    }

private:
    std::vector<double> scales_;
    std::vector<double> bounds_;    ///< [K], from minus to plus infinity.
    std::vector<NasaTerms> terms_;  ///< By interval, then species.
    bool nine_terms_ = false;
};

}  // namespace gusset
