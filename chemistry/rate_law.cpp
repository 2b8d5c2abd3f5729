// The forms of rate coefficient, as Cantera's reference on reaction rates defines them.
#include "chemistry/rate_law.hpp"

#include "chemistry/exponential.hpp"
#include "chemistry/gas.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace gusset {
namespace {

using std::numbers::ln10;
using std::numbers::log10e;

/// [mol/m3]. Stands in for a collider that is absent, so that its logarithm exists.
constexpr double least_collider = 1e-60;

/// Arrhenius's law, times the collider if there is a third body.
template <bool ThirdBody>
class Elementary final : public RateLaw {
public:
    Elementary(const Config& reaction, const Units& units, double order)
        : rate_(Arrhenius::read(reaction["rate-constant"], units, order + ThirdBody)) {
        if (rate_.sign < 0 && !reaction["negative-A"].flag(false)) {
            reaction["rate-constant"].fail("A is negative; if that is meant, add `negative-A: true`.");
        }
    }

    void evaluate(const States& states, const Coefficient& k) const override {
        const Arrhenius rate = rate_;
        for (int i = 0; i < states.count; i += lane_count) {
            const Lanes inverse_t = load(states.inverse_t + i);
            store(k.exponent + i, rate.log(load(states.log_t + i), inverse_t));
            store(k.by_temperature + i, rate.slope(inverse_t));
            store(k.factor + i, ThirdBody ? rate.sign * load(states.collider + i) : Lanes(rate.sign));
            if (ThirdBody) store(k.by_collider + i, rate.sign);
        }
    }

private:
    Arrhenius rate_;
};

/// Lindemann's blend of a low- and a high-pressure limit, with Troe's or SRI's broadening factor F.
/// A chemically activated reaction is the same with one power of the collider fewer.
template <bool Activated>
class Falloff final : public RateLaw {
public:
    Falloff(const Config& reaction, const Units& units, double order)
        : low_(Arrhenius::read(reaction["low-P-rate-constant"], units, order + 1 - Activated)),
          high_(Arrhenius::read(reaction["high-P-rate-constant"], units, order - Activated)) {
        if (low_.sign * high_.sign < 0) reaction.fail("the low- and high-pressure values of A differ in sign.");
        if (reaction["Tsang"]) reaction["Tsang"].fail("Tsang falloff is not supported; use Troe or SRI.");
        const Config troe = reaction["Troe"], sri = reaction["SRI"];
        if (troe && sri) sri.fail("give Troe or SRI, not both.");
        const auto kelvin = [&](const Config& value) { return units.convert(value, Dimensions::of_temperature()); };
        const auto inverse = [&](const Config& value) { return kelvin(value) == 0 ? 1e100 : 1 / kelvin(value); };
        if (troe) {
            troe.allow({"A", "T1", "T2", "T3"});
            troe_ = {troe["A"].number(), inverse(troe["T1"]), troe["T2"] ? kelvin(troe["T2"]) : 0, inverse(troe["T3"])};
        } else if (sri) {
            sri.allow({"A", "B", "C", "D", "E"});
            sri_ = {sri["A"].number(), kelvin(sri["B"]), inverse(sri["C"]), std::log(sri["D"].positive(1)),
                    sri["E"].number(0)};
        }
    }

    void evaluate(const States& states, const Coefficient& k) const override {
        for (int i = 0; i < states.count; i += lane_count) {
            const Lanes t = load(states.temperature + i), log_t = load(states.log_t + i);
            const Lanes inverse_t = load(states.inverse_t + i);
            const Lanes collider = max(load(states.collider + i), Lanes(least_collider));
            const Lanes log_ratio = low_.log(log_t, inverse_t) - high_.log(log_t, inverse_t);
            const Lanes reduced = collider * exponential(log_ratio), rest = reciprocal(1.0 + reduced);
            Broadening f{0.0, 0.0, 0.0};
            if (troe_) f = troe(t, inverse_t, log10e * (log_ratio + log(collider)));
            if (sri_) f = sri(t, log_t, inverse_t, log10e * (log_ratio + log(collider)));

            const Arrhenius& limit = Activated ? low_ : high_;
            const Lanes factor = limit.sign * (Activated ? rest : reduced * rest);
            const Lanes by_reduced = rest - (Activated ? 1.0 : 0.0) + f.by_reduced;  // d(ln k)/d(ln reduced)
            store(k.factor + i, factor);
            store(k.exponent + i, limit.log(log_t, inverse_t) + f.log);
            store(k.by_temperature + i, limit.slope(inverse_t) + f.by_temperature +
                                            by_reduced * (low_.slope(inverse_t) - high_.slope(inverse_t)));
            store(k.by_collider + i, factor * by_reduced * reciprocal(collider));
        }
    }

private:
    /// ln F, and its derivatives by T and by the natural logarithm of the reduced pressure.
    struct Broadening {
        Lanes log, by_temperature, by_reduced;
    };
    struct Troe {
        double a, inverse_t1, t2, inverse_t3;
    };
    struct Sri {
        double a, b, inverse_c, log_d, e;
    };

    Broadening troe(const Lanes& t, const Lanes& inverse_t, const Lanes& log10_reduced) const {
        const auto [a, inverse_t1, t2, inverse_t3] = *troe_;
        // A term that has underflowed has no slope either, however small its temperature constant is.
        const auto decay = [&](double rate) { return select(rate * t < 300.0, exponential(-rate * t), Lanes(0.0)); };
        const Lanes third = (1 - a) * decay(inverse_t3), first = a * decay(inverse_t1);
        const Lanes second = t2 == 0 ? Lanes(0.0) : exponential(-t2 * inverse_t);
        const Lanes sum = first + second + third, centre = max(sum, Lanes(1e-300));
        const Lanes change = t2 * square(inverse_t) * second - inverse_t1 * first - inverse_t3 * third;
        const Lanes centre_slope = select(sum > 1e-300, change * reciprocal(centre), Lanes(0.0));
        const Lanes log10_centre = log10e * log(centre);

        // log F = log Fcent / (1 + (x / y)^2)
        const Lanes x = log10_reduced - 0.4 - 0.67 * log10_centre, y = 0.75 - 1.27 * log10_centre - 0.14 * x;
        const Lanes inverse_norm = reciprocal(square(x) + square(y)), shape = square(y) * inverse_norm;
        const Lanes common = 2.0 * x * y * square(inverse_norm);
        const Lanes shape_by_x = -common * (y + 0.14 * x), shape_by_centre = -0.67 * shape_by_x - 1.27 * common * x;
        return {ln10 * log10_centre * shape, centre_slope * (shape + log10_centre * shape_by_centre),
                log10_centre * shape_by_x};
    }

    Broadening sri(const Lanes& t, const Lanes& log_t, const Lanes& inverse_t, const Lanes& log10_reduced) const {
        const auto [a, b, inverse_c, log_d, e] = *sri_;
        const Lanes first = a * exponential(-b * inverse_t);
        const Lanes second = select(inverse_c * t < 300.0, exponential(-inverse_c * t), Lanes(0.0));
        const Lanes base = max(first + second, Lanes(1e-300)), log_base = log(base);
        const Lanes power = reciprocal(1.0 + square(log10_reduced));
        return {log_d + power * log_base + e * log_t,
                power * (b * square(inverse_t) * first - inverse_c * second) * reciprocal(base) + e * inverse_t,
                -2 * log10e * log10_reduced * square(power) * log_base};
    }

    Arrhenius low_, high_;
    std::optional<Troe> troe_;
    std::optional<Sri> sri_;
};

/// PLOG: ln k is linear in ln p between the listed pressures, and constant beyond them.
class PressureTable final : public RateLaw {
public:
    PressureTable(const Config& reaction, const Units& units, double order) {
        std::map<double, std::vector<Arrhenius>> levels;
        for (const Config& entry : reaction["rate-constants"].items()) {
            const double pressure = units.convert(entry["P"], Dimensions::of_pressure());
            if (pressure <= 0) entry["P"].fail("the pressure must be greater than zero.");
            levels[std::log(pressure)].push_back(Arrhenius::read(entry, units, order));
        }
        if (levels.empty()) reaction.fail("rate-constants is missing; give a list of {P, A, b, Ea}.");
        levels_.assign(levels.begin(), levels.end());
        for (const auto& [log_pressure, rates] : levels_) {
            for (const double t : {300.0, 500.0, 1000.0, 2000.0, 5000.0}) {
                double sum = 0;
                for (const Arrhenius& rate : rates) sum += rate.sign * std::exp(rate.log(std::log(t), 1 / t));
                if (sum >= 0) continue;
                reaction["rate-constants"].fail(
                    fmt::format("the rate at {:.6g} Pa and {} K is negative.", std::exp(log_pressure), t));
            }
        }
    }

    void evaluate(const States& states, const Coefficient& k) const override {
        for (int i = 0; i < states.count; i += lane_count) {
            const Lanes log_t = load(states.log_t + i), inverse_t = load(states.inverse_t + i);
            const Lanes total = max(load(states.collider + i), Lanes(least_collider));
            const Lanes log_p = log(universal_gas_constant * total) + log_t;
            Lanes exponent = 0.0, by_temperature = 0.0, by_pressure = 0.0;
            // Each level has a hat function of ln p, which is zero in every lane for all but a few levels.
            for (size_t level = 0; level < levels_.size(); ++level) {
                const auto [hat, hat_slope] = weight(level, log_p);
                if (!any((hat > 0.0) | (hat_slope != 0.0))) continue;
                const auto [log_k, slope] = rate(levels_[level].second, log_t, inverse_t);
                exponent += hat * log_k;
                by_temperature += hat * slope;
                by_pressure += hat_slope * log_k;
            }
            store(k.factor + i, 1.0);
            store(k.exponent + i, exponent);
            store(k.by_temperature + i, by_temperature + by_pressure * inverse_t);
            store(k.by_collider + i, by_pressure * reciprocal(total));
        }
    }

private:
    /// A level's hat function, and its derivative.
    std::pair<Lanes, Lanes> weight(size_t level, const Lanes& log_p) const {
        Lanes hat = level == 0 ? 1.0 : 0.0, slope = 0.0;
        for (size_t upper = std::max<size_t>(level, 1); upper <= level + 1 && upper < levels_.size(); ++upper) {
            const double low = levels_[upper - 1].first, high = levels_[upper].first;
            const double rise = (upper == level ? 1 : -1) / (high - low);
            hat += rise * (min(max(log_p, Lanes(low)), Lanes(high)) - low);
            slope += select((log_p >= low) & (log_p < high), Lanes(rise), Lanes(0.0));
        }
        return {hat, slope};
    }

    /// ln k and d(ln k)/dT of a sum of rates.
    static std::pair<Lanes, Lanes> rate(const std::vector<Arrhenius>& rates, const Lanes& log_t,
                                        const Lanes& inverse_t) {
        if (rates.size() == 1) return {rates[0].log(log_t, inverse_t), rates[0].slope(inverse_t)};
        Lanes sum = 0.0, slope = 0.0;
        for (const Arrhenius& rate : rates) {
            const Lanes term = rate.sign * exponential(rate.log(log_t, inverse_t));
            sum += term;
            slope += term * rate.slope(inverse_t);
        }
        // A fit with a negative term may turn negative far from the temperatures that it was made for.
        const Lanes positive = max(sum, Lanes(1e-300));
        return {log(positive), select(sum > 1e-300, slope * reciprocal(positive), Lanes(0.0))};
    }

    std::vector<std::pair<double, std::vector<Arrhenius>>> levels_;  ///< By the logarithm of the pressure in Pa.
};

/// log10 k is a double Chebyshev series in 1 / T and ln p. A polynomial runs wild beyond the ranges that it was fitted
/// on, so there the rate is that of the nearest pressure, and goes on from the nearest temperature as Arrhenius's does.
class ChebyshevFit final : public RateLaw {
public:
    ChebyshevFit(const Config& reaction, const Units& units, double order)
        : inverse_t_(read_range(reaction["temperature-range"], units, Dimensions::of_temperature(),
                                [](double t) { return 1 / t; })),
          log_p_(read_range(reaction["pressure-range"], units, Dimensions::of_pressure(),
                            [](double p) { return std::log(p); })) {
        for (const Config& row : reaction["data"].items()) {
            data_.push_back(row.numbers());
            if (data_.back().empty() || data_.back().size() != data_[0].size())
                row.fail("every row of data needs as many coefficients as the first.");
        }
        if (data_.empty()) reaction.fail("data is missing; give a row of coefficients for each degree in temperature.");
        for (std::vector<double>& row : data_) std::ranges::for_each(row, [](double& value) { value *= ln10; });
        data_[0][0] += std::log(units.convert(Config::parse("1"), Dimensions::of_rate(order)));
    }

    void evaluate(const States& states, const Coefficient& k) const override {
        for (int i = 0; i < states.count; i += lane_count) {
            const Lanes inverse_t = load(states.inverse_t + i);
            const Lanes total = max(load(states.collider + i), Lanes(least_collider));
            const Lanes x = inverse_t_.reduced(inverse_t),
                        y = log_p_.reduced(log(universal_gas_constant * total) + load(states.log_t + i));
            Lanes exponent = 0.0, by_x = 0.0, by_y = 0.0;
            Polynomials in_x(x);
            for (const std::vector<double>& row : data_) {
                Lanes sum = 0.0, slope = 0.0;
                Polynomials in_y(y);
                for (const double coefficient : row) {
                    sum += coefficient * in_y.value;
                    slope += coefficient * in_y.slope;
                    in_y.raise();
                }
                const Lanes extended = in_x.value + in_x.slope * (x - in_x.place);
                exponent += extended * sum;
                by_x += in_x.slope * sum;
                by_y += extended * slope;
                in_x.raise();
            }
            const Lanes by_pressure = select(abs(y) < 1.0, by_y * log_p_.scale, Lanes(0.0));
            store(k.factor + i, 1.0);
            store(k.exponent + i, exponent);
            store(k.by_temperature + i, (by_pressure - by_x * inverse_t_.scale * inverse_t) * inverse_t);
            store(k.by_collider + i, by_pressure * reciprocal(total));
        }
    }

private:
    struct Range {
        double centre, scale;
        /// From -1 to 1 within the range.
        Lanes reduced(const Lanes& value) const { return (value - centre) * scale; }
    };
    /// Chebyshev's polynomials and their derivatives, degree by degree, at the nearest place in [-1, 1].
    struct Polynomials {
        explicit Polynomials(const Lanes& x) : place(min(max(x, Lanes(-1.0)), Lanes(1.0))) {}
        void raise() {
            last_slope = std::exchange(slope, 2.0 * (value + place * slope) - last_slope);
            last = std::exchange(value, 2.0 * place * value - last);
        }
        Lanes place, value = 1.0, slope = 0.0, last = place, last_slope = 1.0;
    };

    static Range read_range(const Config& range, const Units& units, const Dimensions& dimensions,
                            double (*map)(double)) {
        std::vector<double> ends;
        for (const Config& end : range.items()) ends.push_back(units.convert(end, dimensions));
        if (ends.size() != 2 || !(0 < ends[0] && ends[0] < ends[1]))
            range.fail(range.key() + " must be [low, high], both above zero.");
        return {0.5 * (map(ends[0]) + map(ends[1])), 2 / (map(ends[1]) - map(ends[0]))};
    }

    Range inverse_t_, log_p_;
    std::vector<std::vector<double>> data_;  ///< Of ln k, by the degree in temperature and then in pressure.
};

template <class Law>
std::shared_ptr<const RateLaw> read_law(const Config& reaction, const Units& units, double order) {
    return std::make_shared<Law>(reaction, units, order);
}

}  // namespace

Arrhenius Arrhenius::read(const Config& constants, const Units& outer, double order) {
    if (!constants) constants.fail(fmt::format("{} is missing; give {{A: , b: , Ea: }}.", constants.key()));
    const std::vector<Config> parts =
        constants.is_map() ? std::vector{constants["A"], constants["b"], constants["Ea"]} : constants.items();
    if (parts.size() != 3) constants.fail("a rate constant is {A: , b: , Ea: } or [A, b, Ea].");
    const Units units = outer.within(constants);
    const double factor = units.convert(parts[0], Dimensions::of_rate(order));
    const double sign = factor == 0 ? 0 : std::copysign(1, factor);
    return {sign, std::log(std::max(std::abs(factor), 1e-300)), parts[1].number(), units.activation(parts[2])};
}

const std::vector<RateLawKind>& rate_law_kinds() {
    using enum RateLawKind::Collider;
    static const std::vector<RateLawKind> kinds = {
        {"elementary", none, read_law<Elementary<false>>},
        {"three-body", third_body, read_law<Elementary<true>>},
        {"falloff", falloff, read_law<Falloff<false>>},
        {"chemically-activated", falloff, read_law<Falloff<true>>},
        {"pressure-dependent-Arrhenius", pressure, read_law<PressureTable>},
        {"Chebyshev", pressure, read_law<ChebyshevFit>},
    };
    return kinds;
}

}  // namespace gusset
