#pragma once

#include "physics/boundaries/boundary.hpp"
#include "physics/boundaries/profile.hpp"

namespace gusset {

/// The isentropic expansion of any gas from rest to the speed of sound, as polynomials in the square of the speed.
class Expansion {
public:
    Expansion(const Gas& gas, const GasState& total);

    /// Whether it serves this state too, whatever its pressure.
    bool starts_from(const GasState& total) const;
    double sonic_speed() const { return sonic_speed_; }
    /// Over the total pressure.
    double pressure_ratio(double speed) const { return evaluate(pressure_, speed * speed); }
    double temperature(double speed) const { return evaluate(temperature_, speed * speed); }
    /// At rest.
    double gas_constant() const { return at_rest_.gas_constant; }
    double gamma() const { return at_rest_.gamma; }

private:
    static constexpr int points = 7;
    using Table = std::array<double, points>;
    double evaluate(const Table& differences, double at) const {
        double value = 0;
        for (int k = points - 1; k >= 0; --k) value = differences[k] + (at - nodes_[k]) * value;
        return value;
    }

    GasState total_;
    GasProperties at_rest_;
    double sonic_speed_;
    Table nodes_{}, pressure_{}, temperature_{};
};

/// What the subsonic inflows share: the gas behind each face. Its totals are the entry's or a profile's, and its
/// composition and turbulence a state's or that profile's. Without a `direction`, or a profile of the whole velocity,
/// it enters at `angle` to each face, leaning toward +x.
class Reservoir : public Boundary {
public:
    /// A `metered` one has a mass flux in place of a pressure.
    Reservoir(const Config& entry, const BoundaryContext& context, bool metered);

    void attach(const BoundarySite& site) override;
    void set_time(double time) override;

protected:
    struct Supply {
        std::shared_ptr<const Expansion> expansion;
        double pressure;              ///< Total [Pa].
        double mass_flux;             ///< Through the face [kg/(m2 s)]; 1 unless the profile has it.
        double most_relief;           ///< When it is choked: see jet.hpp.
        Vec3 direction;               ///< Of unit length.
        std::vector<double> carried;  ///< The primitives after the velocity.
    };

    const Supply& supply_at(int face) const { return supplies_[face]; }
    /// Whether the profile gives them, outright or by a speed.
    bool has_mass_fluxes() const;
    /// Of the state, or of the profile's first row.
    std::vector<double> composition() const;
    void write(const Supply& supply, Rows outer, int face, double pressure, double speed) const;

    double area_ = 0;  ///< Of all ranks' faces [m2].

private:
    bool has_velocity() const;
    Vec3 direction(const Vec3& normal, const Vec3& velocity) const;
    void find_supplies(double time);

    Config entry_;
    FlowState state_;  ///< At rest, with the entry's totals.
    std::optional<Profile> profile_;
    Vec3 direction_;
    double lean_ = 0;  ///< The cotangent of the angle.
    std::vector<Vec3> normals_;
    std::vector<Supply> supplies_;
};

}  // namespace gusset
