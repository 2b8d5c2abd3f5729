#include "core/communicator.hpp"
#include "physics/boundaries/extrapolation.hpp"
#include "physics/boundaries/throttle.hpp"

namespace gusset {
namespace {

/// Extrapolates, or holds a back pressure. The face then takes the state behind the shock or the expansion that would
/// run upstream to bring the flow to that pressure. A supersonic stream sweeps that wave out and is left alone, unless
/// the pressure is more than a normal shock can hold; a choked face stays sonic.
/// Gas that flows back in has the total enthalpy, composition and turbulence of a state.
///
/// For a mass flow, the back pressure is the one at which the cells on the boundary would pass that flow.
class Outflow : public Boundary {
public:
    Outflow(const Config& entry, const BoundaryContext& context)
        : Boundary(context.model),
          pressure_(entry["pressure"] ? entry["pressure"].positive() : 0),
          mass_flow_(entry["mass-flow"] ? entry["mass-flow"].positive() : 0),
          state_(context.state(entry["state"])) {
        if (pressure_ > 0 && mass_flow_ > 0) entry["mass-flow"].fail("give pressure or mass-flow, not both.");
        if (mass_flow_ > 0) pressure_ = state_[Layout::pressure];
        const Vec3 velocity = velocity_of(state_.data(), layout_);
        GasState gas = gas_state_of(state_.data(), layout_);
        total_enthalpy_ = properties(*model_.gas, gas).enthalpy + 0.5 * dot(velocity, velocity);
        density_over_pressure_ = properties(*model_.gas, gas).density / gas.pressure;
        gas.temperature *= 0.25;
        most_kinetic_ = total_enthalpy_ - properties(*model_.gas, gas).enthalpy;
    }

    bool extrapolates() const override { return pressure_ == 0; }
    void set_vacuum(bool on) override { vacuum_ = on && extrapolates(); }

    Contact contact() const override { return Contact::imposed; }

    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        if (is_regulated()) inner = faces.left.cell;
        copy_rows(inner, layout_.primitives(), faces.count, outer);
        if (pressure_ > 0 || vacuum_) meet_pressure(faces, inner, outer);
        admit_backflow(faces, outer);
    }

    void ghost(const BoundaryFaces& faces, Rows ghost) override {
        // A first-order velocity at the face would shift the pressure of the whole subsonic flow behind it.
        if (pressure_ > 0) return extrapolate_ghost(faces, layout_, ghost);
        copy_rows(faces.left.cell, layout_.primitives(), faces.count, ghost);
    }

    bool is_regulated() const override { return mass_flow_ > 0; }
    void regulate(std::span<const BoundaryFaces> batches) override {
        const Communicator ranks;
        std::array ends = {-Box::far, 0.0};
        for (const BoundaryFaces& faces : batches) {
            for (const double pressure : std::span(faces.left.cell[Layout::pressure], faces.count))
                ends = {std::max(ends[0], -pressure), std::max(ends[1], pressure)};
        }
        ranks.max(ends);
        const auto flow = [&](double pressure) {
            pressure_ = pressure;
            double sum = 0;
            for (const BoundaryFaces& faces : batches) {
                outer_state(faces, faces.left.cell, trial_);
                thermodynamics(*model_.gas, layout_, faces.count, trial_, thermo_);
                for (int face = 0; face < faces.count; ++face)
                    sum += thermo_[ThermoRow::density][face] * faces.volume_flow(trial_, face, layout_.dimension);
            }
            return ranks.sum(sum);
        };
        // From where every face is choked to where a normal shock at Mach 15 would be pushed in.
        pressure_ = throttling_pressure(flow, mass_flow_, -0.1 * ends[0], 300 * ends[1]);
    }
    std::vector<std::pair<std::string, double>> figures() const override {
        if (!is_regulated()) return {};
        return {{"pressure", pressure_}};
    }

private:
    struct Wave {
        double pressure_ratio = 1, temperature_ratio = 1;
        double speed_gain = 0;  ///< Outward, over the inner speed of sound.
    };

    void meet_pressure(const BoundaryFaces& faces, ConstRows inner, Rows outer) {
        thermodynamics(*model_.gas, layout_, faces.count, inner, thermo_);
        const int dimension = layout_.dimension;
        for (int face = 0; face < faces.count; ++face) {
            const Vec3 normal = faces.normal_at(face, dimension);
            const double sound = thermo_[ThermoRow::sound_speed][face], gamma = thermo_[ThermoRow::gamma][face];
            const Vec3 velocity = BoundaryFaces::vector_at(inner.from(Layout::velocity), face, dimension);
            double mach = dot(velocity, normal) / sound;
            // A vacuum is there to start the flow, not to turn a supersonic stream that runs along the face.
            if (vacuum_) mach += norm(velocity) / sound - std::abs(mach);
            // Gas drawn back in starts from rest at the back pressure, which stops reversed flow from feeding itself.
            const double suction = 1 + 0.5 * gamma * std::min(mach, 0.0) * std::min(mach, 0.0);
            const double ratio = pressure_ / suction / inner[Layout::pressure][face];
            const Wave wave = ratio > 1 ? shock(ratio, mach, gamma) : expansion(ratio, mach, gamma);
            outer[Layout::pressure][face] *= wave.pressure_ratio;
            outer[Layout::temperature][face] *= wave.temperature_ratio;
            for (int axis = 0; axis < dimension; ++axis)
                outer[Layout::velocity + axis][face] += sound * wave.speed_gain * normal[axis];
        }
    }

    void admit_backflow(const BoundaryFaces& faces, Rows outer) {
        const int dimension = layout_.dimension;
        std::array<int, batch_size> entering;
        std::array<double, batch_size> enthalpy;
        int count = 0;
        for (int face = 0; face < faces.count; ++face) {
            const Vec3 velocity = BoundaryFaces::vector_at(outer.from(Layout::velocity), face, dimension);
            if (dot(velocity, faces.normal_at(face, dimension)) >= 0) continue;
            const double kinetic = 0.5 * dot(velocity, velocity), kept = std::min(kinetic, most_kinetic_);
            for (int row = 0; row < layout_.primitives(); ++row) backflow_[row][count] = state_[row];
            backflow_[Layout::pressure][count] = outer[Layout::pressure][face];
            if (extrapolates() && !vacuum_) {
                // Nothing outside drives it, so it starts from rest at the pressure inside, or it would feed itself.
                const double inward = dot(velocity, faces.normal_at(face, dimension));
                backflow_[Layout::pressure][count] /= 1 + 0.5 * inward * inward * density_over_pressure_;
            }
            for (int axis = 0; axis < dimension; ++axis)
                backflow_[Layout::velocity + axis][count] =
                    velocity[axis] * (kept < kinetic ? std::sqrt(kept / kinetic) : 1);
            enthalpy[count] = total_enthalpy_ - kept;
            entering[count++] = face;
        }
        // Newton's method for the temperature. A fixed count of steps keeps the flux smooth.
        double* temperature = backflow_[Layout::temperature];
        for (int pass = 0; count && pass < 4; ++pass) {
            thermodynamics(*model_.gas, layout_, count, backflow_, thermo_);
            for (int k = 0; k < count; ++k) {
                const double sound = thermo_[ThermoRow::sound_speed][k];
                const double heat_capacity = sound * sound / ((thermo_[ThermoRow::gamma][k] - 1) * temperature[k]);
                temperature[k] += (enthalpy[k] - thermo_[ThermoRow::enthalpy][k]) / heat_capacity;
            }
        }
        for (int row = 0; row < layout_.primitives(); ++row) {
            for (int k = 0; k < count; ++k) outer[row][entering[k]] = backflow_[row][k];
        }
    }

    static Wave shock(double ratio, double mach, double gamma) {
        const double shock_mach = std::sqrt(1 + 0.5 * (gamma + 1) / gamma * (ratio - 1));
        if (mach >= shock_mach) return {};
        const double limit = (gamma - 1) / (gamma + 1);
        return {ratio, ratio * (1 + limit * ratio) / (ratio + limit), (1 - ratio) / (gamma * shock_mach)};
    }

    static Wave expansion(double ratio, double mach, double gamma) {
        if (mach >= 1) return {};
        const double exponent = 0.5 * (gamma - 1) / gamma, sonic = (2 + (gamma - 1) * mach) / (gamma + 1);
        double sound_ratio = std::pow(ratio, exponent);
        if (sound_ratio < sonic) {
            sound_ratio = sonic;
            ratio = std::pow(sonic, 1 / exponent);
        }
        return {ratio, sound_ratio * sound_ratio, 2 / (gamma - 1) * (1 - sound_ratio)};
    }

    double pressure_;   ///< [Pa]; 0 to extrapolate.
    double mass_flow_;  ///< [kg/s]; 0 unless it sets that pressure.
    bool vacuum_ = false;
    FlowState state_;
    double total_enthalpy_;         ///< Of that state [J/kg].
    double density_over_pressure_;  ///< Of that state [s2/m2].
    double most_kinetic_;           ///< Of backflow [J/kg]: it cools to a quarter of that state's temperature at most.
    Field backflow_{layout_.primitives(), batch_size}, trial_ = backflow_;
    Field thermo_{ThermoRow::count, batch_size};
};

}  // namespace

BoundaryType outflow() {
    return {"outflow", {"pressure", "mass-flow", "state"}, make_boundary<Outflow>};
}

}  // namespace gusset
