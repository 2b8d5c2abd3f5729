#include "core/communicator.hpp"
#include "physics/boundaries/boundary.hpp"
#include "physics/boundaries/throttle.hpp"

namespace gusset {

BoundaryType no_slip_wall();
BoundaryType slip_wall();

namespace {

/// Slater's porous wall: a wall, or in inviscid flow a slip wall, through whose holes a plenum draws gas. The holes
/// pass a share of the flux that a sonic throat would at the wall's pressure and temperature, and that share falls with
/// the plenum's pressure. Nothing blows back.
class Bleed : public Boundary {
public:
    Bleed(const Config& entry, const BoundaryContext& context)
        : Boundary(context.model),
          wall_((layout_.viscous ? no_slip_wall() : slip_wall()).make(entry, context)),
          porosity_(entry["porosity"].positive()) {
        warnings = wall_->warnings;
        if (porosity_ > 1)
            entry["porosity"].fail("the porosity is the holes' share of the wall's area, so it is at most 1.");
        if (bool(entry["plenum-pressure"]) == bool(entry["mass-flow"]))
            entry.fail(entry.key() + " needs either a plenum-pressure or a mass-flow.");
        if (entry["mass-flow"]) mass_flow_ = entry["mass-flow"].positive();
        if (entry["plenum-pressure"]) plenum_ = entry["plenum-pressure"].number();
        if (plenum_ < 0) entry["plenum-pressure"].fail("the plenum's pressure is absolute, and cannot be negative.");
        for (const std::string& key : no_slip_wall().keys) {
            if (entry[key] && !layout_.viscous)
                entry[key].fail(key + " needs viscous flow: set `flow` to laminar or rans, or remove it.");
        }
    }

    void attach(const BoundarySite& site) override { wall_->attach(site); }
    void set_time(double time) override { wall_->set_time(time); }
    Contact contact() const override { return Contact::imposed; }
    bool ghost_is_image() const override { return wall_->ghost_is_image(); }
    bool is_no_slip() const override { return wall_->is_no_slip(); }
    bool is_matched() const override { return wall_->is_matched(); }
    void add_viscous(const BoundaryFaces& faces, FaceFlux& flux, Rows flow) override {
        wall_->add_viscous(faces, flux, flow);
    }
    void balance_heat(const BoundaryFaces& faces) override { wall_->balance_heat(faces); }
    const double* surface_temperature() const override { return wall_->surface_temperature(); }

    /// The face's pressure is that behind the sound wave which brings the gas to the speed of the suction.
    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        find_holes(faces);
        copy_rows(inner, layout_.primitives(), faces.count, outer);
        thermodynamics(*model_.gas, layout_, faces.count, inner, thermo_);
        for (int face = 0; face < faces.count; ++face) {
            const Vec3 normal = faces.normal_at(face, layout_.dimension);
            const double density = thermo_[ThermoRow::density][face], flux = holes_[face].flux(plenum_);
            const double speed =
                dot(BoundaryFaces::vector_at(inner.from(Layout::velocity), face, layout_.dimension), normal);
            const double rise =
                thermo_[ThermoRow::sound_speed][face] * (density * speed - flux) / inner[Layout::pressure][face];
            const double ratio = rise > 0 ? 1 + rise : 1 / (1 - rise);
            outer[Layout::pressure][face] *= ratio;
            for (int axis = 0; axis < layout_.dimension; ++axis)
                outer[Layout::velocity + axis][face] += (flux / (density * ratio) - speed) * normal[axis];
        }
    }

    void ghost(const BoundaryFaces& faces, Rows ghost) override {
        wall_->ghost(faces, ghost);
        find_holes(faces);
        for (int face = 0; face < faces.count; ++face) {
            const double suction = holes_[face].flux(plenum_) / thermo_[ThermoRow::density][face];
            for (int axis = 0; axis < layout_.dimension; ++axis)
                ghost[Layout::velocity + axis][face] += 2 * suction * faces.normal[axis][face];
        }
    }

    bool is_regulated() const override { return mass_flow_ > 0; }
    void regulate(std::span<const BoundaryFaces> batches) override {
        const Communicator ranks;
        std::vector<Holes> all;
        double highest = 0;
        for (const BoundaryFaces& faces : batches) {
            find_holes(faces);
            for (int face = 0; face < faces.count; ++face) {
                all.push_back({holes_[face].pressure, holes_[face].sonic_flux * faces.area[face]});
                highest = std::max(highest, holes_[face].pressure);
            }
        }
        const auto flow = [&](double plenum) {
            double sum = 0;
            for (const Holes& holes : all) sum += holes.flux(plenum);
            return ranks.sum(sum);
        };
        plenum_ = throttling_pressure(flow, mass_flow_, 0, 1.1 * ranks.max(highest));
    }
    std::vector<std::pair<std::string, double>> figures() const override { return {{"plenum_pressure", plenum_}}; }

private:
    struct Holes {
        double pressure;    ///< On the wall [Pa].
        double sonic_flux;  ///< Over the wall's whole area [kg/(m2 s)].

        /// Slater's fit for holes at 90 degrees. It falls to 0 at a ratio of 1.03.
        double flux(double plenum) const {
            const double ratio = plenum / pressure;
            return sonic_flux * std::max(0.59799735 + ratio * (0.03069346 - 0.59361420 * ratio), 0.0);
        }
    };

    /// From the cells alone, so that `regulate` and the flux see the same.
    void find_holes(const BoundaryFaces& faces) {
        BoundaryFaces plain = faces;
        plain.left.gradient = {};
        wall_->balance_heat(plain);
        const ConstRows cell = faces.left.cell;
        const double* temperature = surface_temperature() ? surface_temperature() : cell[Layout::temperature];
        thermodynamics(*model_.gas, layout_, faces.count, cell, thermo_);
        for (int face = 0; face < faces.count; ++face) {
            const double pressure = cell[Layout::pressure][face], gamma = thermo_[ThermoRow::gamma][face];
            const double density =
                thermo_[ThermoRow::density][face] * cell[Layout::temperature][face] / temperature[face];
            holes_[face] = {pressure, porosity_ * std::sqrt(gamma * pressure * density) *
                                          std::pow(0.5 * (gamma + 1), -0.5 * (gamma + 1) / (gamma - 1))};
        }
    }

    std::unique_ptr<Boundary> wall_;
    double porosity_;
    double plenum_ = 0;     ///< [Pa]
    double mass_flow_ = 0;  ///< [kg/s]; 0 unless it sets that pressure.
    std::array<Holes, batch_size> holes_{};
    Field thermo_{ThermoRow::count, batch_size};
};

}  // namespace

BoundaryType bleed() {
    std::vector<std::string> keys = no_slip_wall().keys;
    keys.insert(keys.begin(), {"porosity", "plenum-pressure", "mass-flow"});
    return {"bleed", keys, make_boundary<Bleed>};
}

}  // namespace gusset
