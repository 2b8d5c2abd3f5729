#include "physics/boundaries/catalysis.hpp"
#include "physics/boundaries/mirror.hpp"
#include "physics/boundaries/wall_profile.hpp"
#include "physics/wall_matching.hpp"

#include <optional>

namespace gusset {
namespace {

/// A no-slip wall, resolved or matched. Either way a law gives each face its drag, heat flux and temperature, and the
/// outer side is then set so that the viscous flux routine returns just those.
class Wall : public Mirror {
public:
    Wall(const Config& entry, const BoundaryContext& context) : Mirror(entry, context), entry_(entry) {
        if (!layout_.viscous)
            entry["type"].fail("a wall needs viscous flow: set `flow` to laminar or rans, or use slip-wall.");
        heating_ = read_wall_heating(entry);
        if (entry["profile"]) {
            context.check_times(entry["profile"], profile_.emplace(entry, warnings));
            heating_.kind = profile_->kind;
        }
        if (entry["catalytic"] && entry["catalytic"].flag(false)) catalysis_.emplace(entry["catalytic"], model_);
        if (entry["roughness"]) {
            if (!model_.turbulence || !model_.turbulence->takes_roughness())
                entry["roughness"].fail("roughness needs the model wilcox-2006.");
            roughness_ = entry["roughness"].positive();
        }
        if (entry["wall-matching"].flag(false)) {
            if (!model_.turbulence)
                entry["wall-matching"].fail("wall matching needs turbulent flow: set `flow` to rans or les.");
            law_.emplace(*model_.gas, gas_state_of(context.initial.data(), layout_), model_.turbulent_prandtl,
                         model_.turbulence.get());
        }
        if (!layout_.modes && entry["vibration"])
            entry["vibration"].fail("this gas has no vibrational energy out of equilibrium.");
        if (!layout_.modes) return;
        holds_vibration_ = entry["vibration"].choice("wall condition", {"isothermal", "adiabatic"},
                                                     isothermal() ? "isothermal" : "adiabatic") == "isothermal";
        if (holds_vibration_ && !isothermal())
            entry["vibration"].fail("a wall that is isothermal for vibration needs a temperature.");
    }

    void attach(const BoundarySite& site) override {
        for (const Vec3& centre : site.centres) {
            if (!law_ || !model_.is_laminar_at(centre)) continue;
            entry_["wall-matching"].fail(
                "the law of the wall is turbulent, but this wall reaches into `turbulence.laminar`. Give that part an "
                "entry of its own before this one, with the same `where` and no wall matching, and resolve it.");
        }
        if (!profile_) return;
        profile_->check_covers(site.extent);
        profile_->place(site.centres);
        profile_values_ = profile_->at(0);
    }
    void set_time(double time) override {
        if (profile_ && profile_->varies_in_time()) profile_values_ = profile_->at(time);
    }

    bool is_closed() const override { return !catalysis_; }
    bool is_no_slip() const override { return true; }
    bool is_matched() const override { return law_.has_value(); }
    const double* surface_temperature() const override { return surface_[Layout::temperature]; }

    void balance_heat(const BoundaryFaces& faces) override { apply_law(faces, faces.left.gradient); }

    void ghost(const BoundaryFaces& faces, Rows ghost) override {
        apply_law(faces, {});
        for (int face = 0; layout_.turbulence && !law_ && face < faces.count; ++face) set_turbulence(face);
        reflect(faces, ghost);
        for (int face = 0; law_ && face < faces.count; ++face) {
            // Slopes in a matched cell must not span the sublayer. The velocity's is that of van Driest's mixing
            // length.
            const WallMatch& match = matches_[face];
            const double y_plus = match.y_plus(), length = 0.41 * y_plus * -std::expm1(-y_plus / 26);
            const double slope = match.drag * match.point.distance / match.point.viscosity * 2 /
                                 (1 + std::sqrt(1 + 4 * length * length));
            const Vec3 along = sliding(faces, face);
            for (int axis = 0; axis < layout_.dimension; ++axis)
                ghost[Layout::velocity + axis][face] += 2 * (1 - slope) * along[axis];
            ghost[Layout::temperature][face] = faces.left.cell[Layout::temperature][face];
            for (int row = layout_.first_turbulence(); row < layout_.primitives(); ++row)
                ghost[row][face] = faces.left.cell[row][face];
        }
    }

    void add_viscous(const BoundaryFaces& faces, FaceFlux& flux, Rows flow) override {
        apply_law(faces, faces.left.gradient);
        for (int face = 0; layout_.turbulence && face < faces.count; ++face) set_turbulence(face);
        reflect(faces, outer_);
        for (int face = 0; face < faces.count; ++face) {
            const WallMatch& match = matches_[face];
            closure_[Layout::viscosity][face] = match.drag * match.point.distance;
            // Any conductivity will do, with the temperature step that goes with it.
            const double conductivity = closure_[Layout::conductivity][face] = cell_[TransportRow::conductivity][face];
            outer_[Layout::temperature][face] =
                faces.left.cell[Layout::temperature][face] - 2 * match.heat_flux * match.point.distance / conductivity;
        }
        // Along a wall nothing varies that the flux needs, so it uses the differences across the wall alone.
        Faces wall = faces;
        wall.left = {{}, faces.left.cell, {}, closure_};
        wall.right = {{}, outer_, {}, closure_};
        flux.add_viscous(wall, flow);
        if (catalysis_) catalysis_->add_flows(faces.count, faces.area, flow);
    }

private:
    bool isothermal() const { return heating_.kind == WallHeating::Kind::temperature; }

    Vec3 sliding(const BoundaryFaces& faces, int face) const {
        const Vec3 normal = faces.normal_at(face, layout_.dimension);
        const Vec3 velocity = BoundaryFaces::vector_at(faces.left.cell.from(Layout::velocity), face, layout_.dimension);
        return velocity - dot(velocity, normal) * normal;
    }

    /// Stress and energy flux are constant between a resolved wall and its cell, and are taken half way.
    WallMatch resolved(const WallCell& cell, int face, const Field& wall) const {
        const WallHeating& heating = heatings_[face];
        const double drag = 0.5 * (cell.viscosity + wall[TransportRow::viscosity][face]) / cell.distance;
        const double conductance = 0.5 * (cell.conductivity + wall[TransportRow::conductivity][face]) / cell.distance;
        const double work = 0.5 * drag * cell.speed * cell.speed, least = 0.1 * cell.temperature;
        const double temperature =
            isothermal()           ? heating.value
            : is_balanced(heating) ? heating.balance(conductance, cell.temperature + work / conductance, 0.01 * least)
                                   : std::max(cell.temperature - (heating.value - work) / conductance, least);
        const double heat_flux =
            isothermal() ? conductance * (cell.temperature - temperature) + work : heating.passed_on(temperature);
        const double density = cell.density * cell.temperature / temperature;
        return {drag,
                heat_flux,
                temperature,
                {density, wall[TransportRow::viscosity][face], cell.density, cell.distance,
                 std::sqrt(drag * cell.speed / density), roughness_}};
    }

    WallHeating heating_at(const BoundaryFaces& faces, int face) const {
        WallHeating heating = heating_;
        if (profile_) heating.value = profile_values_[0][faces.first + face];
        if (faces.backing && faces.backing[BackingRow::conductance][face] > 0) {
            heating.conductance = faces.backing[BackingRow::conductance][face];
            heating.back_temperature = faces.backing[BackingRow::temperature][face];
        }
        return heating;
    }

    /// Fills matches_ and the surface's temperature. If that is `known` beforehand, it sets the transport on the wall.
    void match(int count, bool known) {
        if (law_) (*law_)(std::span(points_).first(count), heatings_.data(), matches_.data());
        if (!law_ && known) transport(*model_.gas, layout_, count, surface_, wall_);
        for (int face = 0; face < count; ++face) {
            if (!law_) matches_[face] = resolved(points_[face], face, known ? wall_ : cell_);
            surface_[Layout::temperature][face] = matches_[face].temperature;
        }
    }

    /// Fills matches_, and the primitives on the surface and the diffusivities there, apart from those of turbulence.
    void apply_law(const BoundaryFaces& faces, ConstRows gradient) {
        const ConstRows cell = faces.left.cell;
        thermodynamics(*model_.gas, layout_, faces.count, cell, thermo_);
        transport(*model_.gas, layout_, faces.count, cell, cell_);
        copy_rows(cell, layout_.primitives(), faces.count, surface_);
        bool balanced = false;
        for (int face = 0; face < faces.count; ++face) {
            const Vec3 along = sliding(faces, face);
            WallCell& point = points_[face] = {thermo_[ThermoRow::density][face],
                                               cell[Layout::temperature][face],
                                               cell_[TransportRow::viscosity][face],
                                               cell_[TransportRow::conductivity][face],
                                               cell_[TransportRow::heat_capacity][face],
                                               norm(along),
                                               faces.distance(face, layout_.dimension),
                                               0,
                                               roughness_};
            if (gradient && law_) {
                // The flow's direction is softened near rest, where it would otherwise flip abruptly.
                const double least = 0.02 * thermo_[ThermoRow::sound_speed][face],
                             speed = std::sqrt(point.speed * point.speed + least * least);
                point.pressure_gradient =
                    dot(BoundaryFaces::vector_at(gradient, face, layout_.dimension), along) / speed;
            }
            balanced |= is_balanced(heatings_[face] = heating_at(faces, face));
            if (isothermal()) surface_[Layout::temperature][face] = heatings_[face].value;
        }
        // Where the wall's temperature is an answer, its transport and catalysis are taken again at the last one found.
        const int passes = !isothermal() && (catalysis_ || (balanced && !law_)) ? 3 : 1;
        for (int pass = 0; pass < passes; ++pass) {
            for (int face = 0; pass > 0 && catalysis_ && face < faces.count; ++face)
                heatings_[face].value = heating_at(faces, face).value - catalysis_->heat()[face];
            match(faces.count, isothermal() || pass > 0);
            if (!catalysis_ || (pass > 0 && pass + 1 == passes)) continue;
            std::array<double, batch_size> drag{};
            std::ranges::transform(matches_, drag.begin(), &WallMatch::drag);
            catalysis_->evaluate(faces.count, cell, cell_, surface_[Layout::temperature], drag.data());
        }
        for (int face = 0; face < faces.count; ++face) {
            for (int axis = 0; axis < layout_.dimension; ++axis) surface_[Layout::velocity + axis][face] = 0;
            if (holds_vibration_) hold_vibration(face);
        }
    }

    void hold_vibration(int face) {
        const int rows = layout_.fractions() + layout_.modes;
        for (int c = 0; c < rows; ++c) values_[c] = surface_[layout_.first_carried() + c][face];
        model_.gas->set_modes(heatings_[face].value, values_.data());
        for (int c = layout_.fractions(); c < rows; ++c) {
            surface_[layout_.first_carried() + c][face] = values_[c];
            const int row = TransportRow::first_diffusivity + c;
            closure_[Layout::first_diffusivity + c][face] =
                0.5 * (cell_[row][face] + (law_ ? cell_ : wall_)[row][face]);
        }
    }

    void set_turbulence(int face) {
        const WallPoint& point = matches_[face].point;
        double* diffusivities = &values_[layout_.turbulence];
        if (law_) {
            // A flux a thousand times stiffer than the cell's others holds it at the matched values.
            model_.turbulence->matched_values(point, values_.data());
            std::fill_n(diffusivities, layout_.turbulence,
                        1e3 * (point.viscosity + point.density * point.friction_velocity * point.distance));
        } else {
            model_.turbulence->wall_values(point, values_.data(), diffusivities);
        }
        for (int k = 0; k < layout_.turbulence; ++k) {
            surface_[layout_.first_turbulence() + k][face] = values_[k];
            closure_[Layout::first_diffusivity + layout_.fractions() + layout_.modes + k][face] = diffusivities[k];
        }
    }

    void reflect(const BoundaryFaces& faces, Rows outer) const {
        for (int row = 0; row < layout_.primitives(); ++row) {
            for (int face = 0; face < faces.count; ++face)
                outer[row][face] = 2 * surface_[row][face] - faces.left.cell[row][face];
        }
    }

    Config entry_;
    WallHeating heating_;
    std::optional<WallProfile> profile_;
    Field profile_values_;
    std::optional<Catalysis> catalysis_;
    std::array<WallHeating, batch_size> heatings_{};
    double roughness_ = 0;
    bool holds_vibration_ = false;
    std::optional<WallMatching> law_;
    std::array<WallCell, batch_size> points_{};
    std::array<WallMatch, batch_size> matches_{};
    std::vector<double> values_ = std::vector<double>(size_t{2} * layout_.carried());
    Field thermo_{ThermoRow::count, batch_size};
    Field cell_{TransportRow::count(layout_), batch_size}, wall_ = cell_;
    Field surface_{layout_.primitives(), batch_size}, outer_ = surface_;
    Field closure_{layout_.closures(), batch_size};
};

}  // namespace

BoundaryType no_slip_wall() {
    return {"wall",
            {"temperature", "heat-flux", "profile", "emissivity", "surroundings", "conduction", "catalytic",
             "wall-matching", "roughness", "vibration"},
            make_boundary<Wall>};
}

}  // namespace gusset
