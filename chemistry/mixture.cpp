// The thermally perfect mixture (Stefanski's thesis, 2.7 to 2.11), with or without vibrational energies.
#include "chemistry/mixture_transport.hpp"
#include "chemistry/nonequilibrium_sources.hpp"

#include <algorithm>

namespace gusset {
namespace {

std::vector<ThermoFit> continuous_fits(const std::vector<Species>& species) {
    std::vector<ThermoFit> fits;
    for (const Species& one : species) fits.push_back(one.thermo.continuous());
    return fits;
}

std::vector<double> gas_constants(const std::vector<Species>& species) {
    std::vector<double> constants;
    for (const Species& one : species) constants.push_back(one.gas_constant());
    return constants;
}

class Mixture final : public Gas {
public:
    Mixture(const Mechanism& mechanism, const Config& options, const std::string& vibration)
        : species_(mechanism.species.begin(), mechanism.species.end()),
          fits_(continuous_fits(mechanism.species)),
          table_(fits_, gas_constants(mechanism.species)),
          transport_(mechanism.species, options, vibration != "equilibrium"),
          fractions_(fraction_count()) {
        for (const Species& one : mechanism.species) {
            coldest_ = std::max(coldest_, one.thermo.bounds().front());
            hottest_ = std::min(hottest_, one.thermo.bounds().back());
            if (!one.transport.known()) lacking_transport_.push_back(one.name);
        }
        if (fractions_ && !mechanism.reactions.empty()) kinetics_.emplace(mechanism);
        if (vibration == "equilibrium") return;
        molecules_ = vibration_.emplace(mechanism.species).molecules();
        if (molecules_.empty()) {
            options["vibration"].fail(
                "no species has a vibrational mode: N2, O2 and NO do, as does any diatomic "
                "molecule whose entry gives a characteristic-vibrational-temperature.");
        }
        if (kinetics_ || vibration == "relaxing") {
            nonequilibrium_.emplace(species_.size(), kinetics_ ? &*kinetics_ : nullptr, *vibration_,
                                    vibration == "relaxing");
        }
    }

    const std::vector<SpeciesInfo>& species() const override { return species_; }
    std::vector<int> modes() const override { return molecules_; }
    bool has_sources() const override { return kinetics_ || nonequilibrium_; }
    /// With some slack, as a stream is often given exactly at a fit's end.
    bool within_fits(double temperature) const override {
        return temperature >= coldest_ - 1e-3 && temperature <= hottest_ + 1e-3;
    }
    std::vector<std::string> lacking_transport() const { return lacking_transport_; }

    void thermodynamics(int count, const double* pressure, const double* temperature, ConstRows composition,
                        const Thermo& out) const override {
        const Thermo to = out;
        // Two loops, so that the divisions of several vectors overlap. The first lends two rows to cp and the gas
        // constant.
        for (int i = 0; i < count; i += lane_count) {
            const Lanes t = load(temperature + i);
            const ThermoTable::Blend blend = table_.blend(t, first_lanes(count - i), fractions(composition).at(i));
            const auto [enthalpy, cp] = caloric(blend, t, composition, i);
            store(to.enthalpy + i, enthalpy);
            store(to.gamma + i, cp);
            store(to.sound_speed + i, blend.scale);
        }
        for (int i = 0; i < count; i += lane_count) {
            const Lanes cp = load(to.gamma + i), constant = load(to.sound_speed + i), cv = cp - constant;
            const Lanes work = constant * load(temperature + i), inverse = reciprocal(cv * work),
                        gamma = cp * work * inverse;
            store(to.density + i, load(pressure + i) * cv * inverse);
            store(to.sound_speed + i, sqrt(gamma * work));
            store(to.gamma + i, gamma);
        }
    }

    void from_energy(int count, const double* density, const double* energy, ConstRows composition, double* temperature,
                     double* pressure) const override {
        for (int i = 0; i < count; i += lane_count) {
            const Lanes guess = load(temperature + i), e = load(energy + i);
            const Mask active = first_lanes(count - i);
            Lanes t = select((guess > 1.0) & (guess < 1e5), guess, Lanes(1000.0));
            Lanes too_cold = -1e30, too_hot = 1e30;
            ThermoTable::Blend blend = table_.blend(t, active, fractions(composition).at(i));
            // Newton's method, which halves the bracket instead where a hump in cp would throw it out.
            for (int iteration = 1;; ++iteration) {
                const auto [enthalpy, cp] = caloric(blend, t, composition, i);
                const Lanes step = (e - enthalpy + blend.scale * t) * reciprocal(cp - blend.scale);
                too_cold = select(step > 0.0, t, too_cold);
                too_hot = select(step < 0.0, t, too_hot);
                // The error after a step is of the order of its square.
                const Mask moving = active & (abs(step) > 2e-8 * abs(t) + 1e-10);
                t += step;
                if (!any(moving)) break;
                if (iteration == 60) {
                    t = select(moving, Lanes(-1.0), t);
                    break;
                }
                t = select(moving & ((t <= too_cold) | (t >= too_hot)), 0.5 * (too_cold + too_hot), t);
                if (any(active & ((t < blend.low) | (t > blend.high)))) {
                    blend = table_.blend(t, active, fractions(composition).at(i));
                }
            }
            store(temperature + i, t);
            store(pressure + i, load(density + i) * blend.scale * t);
        }
    }

    void carried_enthalpies(int count, const double* temperature, Rows enthalpies) const override {
        for (int i = 0; i < count; i += lane_count) {
            for (int m = 0; m < molecules_.size(); ++m) store(enthalpies[fractions_ + m] + i, 1.0);
            if (!fractions_) continue;
            const NasaPoint<Lanes> point = table_.caloric_point(load(temperature + i));
            table_.for_each_species(point.t, first_lanes(count - i), enthalpies.at(i),
                                    [&](const NasaTerms& terms) { return point.enthalpy(terms); });
            if (vibration_) vibration_->remove_from(point.t, enthalpies.at(i));
        }
    }

    void transport(int count, const double* temperature, ConstRows composition, const Transport& out) const override {
        for (int i = 0; i < count; i += lane_count) {
            const Lanes t = load(temperature + i);
            const ThermoTable::Blend blend = table_.blend(t, first_lanes(count - i), fractions(composition).at(i));
            store(out.heat_capacity + i, caloric(blend, t, composition, i).capacity);
        }
        transport_.evaluate(count, temperature, fractions(composition), rows(), out);
        for (int m = 0; diffuses_differentially() && m < molecules_.size(); ++m)
            std::copy_n(out.diffusivity[molecules_[m]], count, out.diffusivity[fractions_ + m]);
    }
    bool diffuses_differentially() const override { return transport_.is_mixture_averaged(); }

    void sources(int count, const double* density, const double* temperature, ConstRows composition,
                 Rows rates) const override {
        if (nonequilibrium_) return nonequilibrium_->rates(count, density, temperature, composition, rates);
        if (kinetics_) return kinetics_->rates({count, density, temperature, composition}, rates);
        for (int row = 0; row < rows(); ++row) std::fill_n(rates[row], count, 0.0);
    }

    void source_jacobian(int count, const double* density, const double* temperature, ConstRows composition,
                         Rows jacobian) const override {
        if (nonequilibrium_) return nonequilibrium_->jacobian(count, density, temperature, composition, jacobian);
        if (kinetics_) return kinetics_->jacobian({count, density, temperature, composition}, jacobian);
        for (int row = 0; row < rows() * (rows() + 1); ++row) std::fill_n(jacobian[row], count, 0.0);
    }

    int source_slope_count() const override { return kinetics_ && !nonequilibrium_ ? kinetics_->slope_count() : 0; }
    void source_slopes(int count, const double* density, const double* temperature, ConstRows composition,
                       float* slopes) const override {
        kinetics_->slopes({count, density, temperature, composition}, slopes);
    }
    void source_change(int count, const float* slopes, ConstRows densities, const double* temperature,
                       Rows rates) const override {
        kinetics_->change(count, slopes, densities, temperature, rates);
    }

    double entropy(double pressure, double temperature, const double* composition) const override {
        const NasaPoint<double> point = nasa_point(temperature);
        double moles = 0, sum = 0;
        for (int s = 0; s < species_.size(); ++s) {
            const double amount = fraction(composition, s) / species_[s].molar_mass;
            moles += amount;
            sum += amount * (point.entropy(fits_[s].at(temperature)) - (amount > 0 ? std::log(amount) : 0));
        }
        sum = universal_gas_constant * (sum - moles * std::log(pressure / (standard_pressure * moles)));
        for (int m = 0; m < molecules_.size(); ++m) {
            sum += vibration_->excess_entropy(m, fraction(composition, molecules_[m]), composition[fractions_ + m],
                                              temperature);
        }
        return sum;
    }

    void set_modes(double vibrational_temperature, double* composition) const override {
        for (int m = 0; m < molecules_.size(); ++m) {
            composition[fractions_ + m] =
                vibration_->energy(m, fraction(composition, molecules_[m]), vibrational_temperature);
        }
    }

    double mode_temperature(int mode, double temperature, const double* composition) const override {
        return vibration_->temperature(mode, fraction(composition, molecules_[mode]), composition[fractions_ + mode],
                                       temperature);
    }

private:
    int rows() const { return fractions_ + static_cast<int>(molecules_.size()); }
    ConstRows fractions(ConstRows composition) const { return fractions_ ? composition : ones_.at(0); }
    double fraction(const double* composition, int species) const { return fractions_ ? composition[species] : 1; }

    /// Enthalpy and frozen cp.
    GUSSET_INLINE Vibration::Caloric caloric(const ThermoTable::Blend& blend, const Lanes& t, ConstRows composition,
                                             int i) const {
        const NasaPoint<Lanes> point = table_.caloric_point(t);
        const Lanes enthalpy = point.enthalpy(blend.terms), cp = point.heat_capacity(blend.terms);
        if (!vibration_) return {enthalpy, cp};
        const auto excess = vibration_->excess(t, fractions(composition).at(i), composition.from(fractions_).at(i));
        return {enthalpy + excess.energy, cp + excess.capacity};
    }

    std::vector<SpeciesInfo> species_;
    std::vector<ThermoFit> fits_;
    ThermoTable table_;  ///< Per unit mass.
    MixtureTransport transport_;
    int fractions_;
    double coldest_ = 0, hottest_ = 1e30;
    std::vector<std::string> lacking_transport_;
    std::optional<Kinetics> kinetics_;
    std::optional<Vibration> vibration_;
    std::optional<NonequilibriumSources> nonequilibrium_;
    std::vector<int> molecules_;
    Field ones_{1, batch_size, 1.0};  ///< The mass fraction of a lone species.
};

}  // namespace

std::vector<std::string> species_without_transport(const Gas& gas) {
    const auto* mixture = dynamic_cast<const Mixture*>(&gas);
    return mixture ? mixture->lacking_transport() : std::vector<std::string>{};
}

std::unique_ptr<Gas> make_mixture(Mechanism mechanism, const Config& options) {
    std::vector<std::string> names;
    for (const Species& species : mechanism.species) names.push_back(species.name);
    for (const auto& [name, laws] : options["transport"].entries()) {
        const size_t index = std::find(names.begin(), names.end(), name) - names.begin();
        if (index == names.size()) laws.fail(unknown_name("species", name, names));
        laws.allow({"viscosity", "conductivity"});
        mechanism.species[index].transport.read_laws(laws);
    }
    const std::string vibration =
        options["vibration"].choice("vibration model", {"equilibrium", "frozen", "relaxing"}, "equilibrium");
    return std::make_unique<Mixture>(mechanism, options, vibration);
}

}  // namespace gusset
