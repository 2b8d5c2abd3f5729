#include "physics/boundaries/mirror.hpp"
#include "physics/wall_matching.hpp"

#include <optional>

namespace gusset {
namespace {

/// A no-slip wall, resolved or matched. Either way a law gives each face its drag, heat flux and temperature, and the
/// outer side is then set so that the viscous flux routine returns just those.
class Wall : public Mirror {
public:
    Wall(const Config& entry, const BoundaryContext& context) : Mirror(entry, context) {
        if (!layout_.viscous)
            entry["type"].fail("a wall needs viscous flow: set `flow` to laminar or rans, or use slip-wall.");
        if (entry["temperature"] && entry["heat-flux"])
            entry["heat-flux"].fail("give temperature or heat-flux, not both.");
        if (entry["temperature"]) heating_ = {WallHeating::Kind::temperature, entry["temperature"].positive()};
        if (entry["heat-flux"]) heating_.value = entry["heat-flux"].number();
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

    bool is_no_slip() const override { return true; }
    bool is_matched() const override { return law_.has_value(); }
    const double* surface_temperature() const override { return surface_[Layout::temperature]; }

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
    }

private:
    bool isothermal() const { return heating_.kind == WallHeating::Kind::temperature; }

    Vec3 sliding(const BoundaryFaces& faces, int face) const {
        const Vec3 normal = faces.normal_at(face, layout_.dimension);
        const Vec3 velocity = BoundaryFaces::vector_at(faces.left.cell.from(Layout::velocity), face, layout_.dimension);
        return velocity - dot(velocity, normal) * normal;
    }

    /// Stress and energy flux are constant between a resolved wall and its cell, and are taken half way.
    WallMatch resolved(const WallCell& cell, int face) const {
        const Field& wall = isothermal() ? wall_ : cell_;
        const double drag = 0.5 * (cell.viscosity + wall[TransportRow::viscosity][face]) / cell.distance;
        const double conductance = 0.5 * (cell.conductivity + wall[TransportRow::conductivity][face]) / cell.distance;
        const double work = 0.5 * drag * cell.speed * cell.speed;
        const double temperature =
            isothermal() ? heating_.value
                         : std::max(cell.temperature - (heating_.value - work) / conductance, 0.1 * cell.temperature);
        const double heat_flux = isothermal() ? conductance * (cell.temperature - temperature) + work : heating_.value;
        const double density = cell.density * cell.temperature / temperature;
        return {drag,
                heat_flux,
                temperature,
                {density, wall[TransportRow::viscosity][face], cell.density, cell.distance,
                 std::sqrt(drag * cell.speed / density), roughness_}};
    }

    /// Fills matches_, and the primitives on the surface and the diffusivities there, apart from those of turbulence.
    void apply_law(const BoundaryFaces& faces, ConstRows gradient) {
        const ConstRows cell = faces.left.cell;
        thermodynamics(*model_.gas, layout_, faces.count, cell, thermo_);
        transport(*model_.gas, layout_, faces.count, cell, cell_);
        copy_rows(cell, layout_.primitives(), faces.count, surface_);
        if (isothermal() && !law_) {
            std::fill_n(surface_[Layout::temperature], faces.count, heating_.value);
            transport(*model_.gas, layout_, faces.count, surface_, wall_);
        }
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
            if (!law_) matches_[face] = resolved(point, face);
        }
        if (law_) (*law_)(std::span(points_).first(faces.count), heating_, matches_.data());
        for (int face = 0; face < faces.count; ++face) {
            surface_[Layout::temperature][face] = matches_[face].temperature;
            for (int axis = 0; axis < layout_.dimension; ++axis) surface_[Layout::velocity + axis][face] = 0;
            if (holds_vibration_) hold_vibration(face);
        }
    }

    void hold_vibration(int face) {
        const int rows = layout_.fractions() + layout_.modes;
        for (int c = 0; c < rows; ++c) values_[c] = surface_[layout_.first_carried() + c][face];
        model_.gas->set_modes(heating_.value, values_.data());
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

    WallHeating heating_;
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
    return {"wall", {"temperature", "heat-flux", "wall-matching", "roughness", "vibration"}, make_boundary<Wall>};
}

}  // namespace gusset
