#include "coupling/domain.hpp"

#include "core/reduce.hpp"
#include "core/stopwatch.hpp"
#include "coupling/wall_distance.hpp"
#include "coupling/wall_lines.hpp"
#include "mesh/aspect_ratio.hpp"

#include <numbers>

namespace gusset {

Domain::Domain(Part part, Geometry geometry, const FlowModel& model, std::vector<NamedBoundary>& boundaries,
               Purpose purpose)
    : part_(std::move(part)),
      geometry_(geometry),
      model_(model),
      skin_(part_, geometry, model, boundaries, engines_, purpose),
      first_gradient_(layout().viscous || layout().sensor
                          ? 0
                          : static_cast<int>(part_.grid.first_cells()[part_.grid.blocks.size()])) {
    const bool solves = purpose == Purpose::solve, has_lines = dynamic_cast<const LineModel*>(model.turbulence.get());
    if (solves) make_room();
    measure_cells();
    if (has_lines || (solves && model.turbulence)) measure_wall_distance(boundaries);
    if (has_lines) wall_lines_ = std::make_shared<WallLines>(part_, skin_, boundaries, wall_distance_[0], model);
    part_.links = {};
}

void Domain::make_room() {
    gradient_ = Field(layout().dimension * layout().primitives(), cell_count() - first_gradient_);
    closure_ = Field(layout().closures(), cell_count());
}

void Domain::measure_cells() {
    volume_ = Field(1, cell_count(), 1.0);
    filter_width_ = Field(model_.turbulence || layout().sensor ? 1 : 0, cell_count(), 1.0);
    longest_edge_ = Field(model_.turbulence && model_.turbulence->is_hybrid() ? 1 : 0, cell_count(), 1.0);
    inverse_radius_ = Field(layout().axisymmetric ? 1 : 0, cell_count());
    intermittency_ = Field(model_.laminar.empty() ? 0 : 1, cell_count(), 1.0);
    for_each_cell(part_.grid, [&](int64_t cell, const Element& element) {
        if (intermittency_.rows() && model_.is_laminar_at(element.centre())) intermittency_[0][cell] = 0;
        volume_[0][cell] = swept_volume(element, geometry_);
        // With this radius a uniform pressure's source balances its force on the faces exactly.
        if (inverse_radius_.rows())
            inverse_radius_[0][cell] = 2 * std::numbers::pi * element.volume() / volume_[0][cell];
        if (!filter_width_.rows()) return;
        filter_width_[0][cell] = element.volume() / surface_area(element);
        if (longest_edge_.rows()) longest_edge_[0][cell] = longest_edge(element);
    });
}

void Domain::measure_wall_distance(const std::vector<NamedBoundary>& boundaries) {
    std::vector<Polygon> own;
    for (int face = 0; face < skin_.size(); ++face) {
        const int boundary = part_.skin[face].boundary;
        if (boundary >= 0 && boundaries[boundary].condition->is_no_slip()) own.push_back(skin_.polygon(face));
    }
    constexpr double no_wall = 1e10;
    wall_distance_ = Field(1, cell_count(), no_wall);
    std::ranges::transform(wall_distances(part_.grid, std::move(own), ranks_), wall_distance_[0],
                           [&](double distance) { return std::min(distance, no_wall); });
}

void Domain::add_ignition(const std::function<bool(const Vec3&)>& region, double temperature) {
    if (!ignition_.rows()) ignition_ = Field(1, cell_count());
    for_each_cell(part_.grid, [&](int64_t cell, const Element& element) {
        if (region(element.centre())) ignition_[0][cell] = temperature;
    });
}

bool Domain::spread(const Volume& region, std::initializer_list<double> totals, Field& densities) {
    std::vector<int64_t> inside;
    double volume = 0;
    for_each_cell(part_.grid, [&](int64_t cell, const Element& element) {
        if (region.contains(element.centre())) volume += volume_[0][inside.emplace_back(cell)];
    });
    volume = ranks_.sum(volume);
    for (int row = 0; row < densities.rows(); ++row) {
        for (const int64_t cell : inside) densities[row][cell] += std::data(totals)[row] / volume;
    }
    return volume > 0;
}

bool Domain::add_heat(const Volume& region, double power) {
    if (!heating_.rows()) heating_ = Field(1, cell_count());
    return spread(region, {power}, heating_);
}

bool Domain::add_force(const Volume& region, const Vec3& force) {
    if (!forcing_.rows()) forcing_ = Field(layout().dimension, cell_count());
    return spread(region, {force.x, force.y, force.z}, forcing_);
}

double Domain::work() const {
    double sum = 0;
    for (int axis = 0; axis < forcing_.rows(); ++axis) {
        sum += sum_over(cell_count(), [&](int at) {
            return load(volumes() + at) * load(forcing_[axis] + at) * load(primitive_[Layout::velocity + axis] + at);
        });
    }
    return forcing_.rows() ? ranks_.sum(sum) : 0;
}

void Domain::add_forces(int first, int count) {
    for (int axis = 0; axis < forcing_.rows(); ++axis) {
        double *momentum = sources_[layout().momentum() + axis], *energy = sources_[layout().energy()];
        const double *force = forcing_[axis] + first, *velocity = primitive_[Layout::velocity + axis] + first;
        assign(momentum, count, [&](int at) { return load(momentum + at) + load(force + at); });
        assign(energy, count, [&](int at) { return load(energy + at) + load(force + at) * load(velocity + at); });
    }
}

void Domain::set_conserved(ConstRows conserved) {
    for_each_batch(0, cell_count(), [&](int first, int count) {
        variables_.conserved_to_primitive(count, conserved.at(first), primitive_.at(first));
    });
}

void Domain::get_conserved(Rows conserved) {
    for_each_batch(0, cell_count(), [&](int first, int count) {
        variables_.primitive_to_conserved(count, primitive_.at(first), conserved.at(first));
    });
}

CellBatch Domain::cells(int first, int count, bool nearby) const {
    const auto row = [&](const Field& field) { return field.rows() ? field[0] + first : nullptr; };
    return {count,
            primitive_.at(first),
            first_gradient_ ? ConstRows{} : gradient_.at(first),
            row(wall_distance_),
            row(filter_width_),
            row(inverse_radius_),
            row(ignition_),
            wall_lines_ ? wall_lines_->values().at(first) : ConstRows{},
            nearby && held_transport_.rows() ? held_transport_.at(first) : ConstRows{},
            row(intermittency_),
            row(longest_edge_)};
}

void Domain::hold_transport() {
    if (!layout().viscous || !layout().fractions()) return;
    if (!held_transport_.rows()) held_transport_ = Field(cell_terms_.held_rows(), cell_count());
    for_each_batch(0, cell_count(), [&](int first, int count) {
        cell_terms_.hold_transport(cells(first, count), held_transport_.at(first));
    });
}

CellFields Domain::fields(Rows residual) {
    return {primitive_, gradient_.at(-first_gradient_), closure_.rows() ? closure_.at(0) : Rows{}, residual};
}

bool Domain::start_with_sources(Rows residual, bool nearby) {
    const int equations = layout().conserved();
    const bool reacts = model_.gas->has_sources() && !(nearby && model_.gas->source_slope_count());
    if (!layout().viscous && !layout().sensor && !layout().axisymmetric && !reacts && !heating_.rows() &&
        !forcing_.rows()) {
        if (nearby) return true;
        const int first = engines_.blocks.empty() ? 0 : first_gradient_;
        clear_rows(residual.at(first), equations, cell_count() - first);
        return false;
    }
    for_each_batch(0, cell_count(), [&](int first, int count) {
        const CellBatch batch = cells(first, count, nearby);
        cell_terms_.evaluate(batch, closure_.rows() ? closure_.at(first) : Rows{}, sources_);
        if (reacts) cell_terms_.add_gas_sources(batch, sources_);
        if (heating_.rows())
            assign(sources_[layout().energy()], count, [&](int at) { return load(heating_[0] + first + at); });
        add_forces(first, count);
        const double* volume = volumes() + first;
        for (int row = 0; row < equations; ++row) {
            const double* source = sources_[row];
            double* out = residual[row] + first;
            for (int at = 0; at < count; at += lane_count)
                store(out + at, (nearby ? load(out + at) : Lanes(0.0)) - load(volume + at) * load(source + at));
        }
    });
    return true;
}

void Domain::assemble(Rows residual, bool nearby) {
    const Stopwatch watch("residual");
    CellFields all = fields(residual);
    const auto find_gradients = [&] {
        skin_.fill_ghosts(primitive_);
        skin_.write_gradients(all, reconstruct_.order());
    };
    if (conduction_) {
        // A matched wall's heat flux needs the pressure's gradient, which in turn does not depend on the solids.
        if (skin_.has_matched_walls()) find_gradients();
        conduction_->settle([&](double* heat) { skin_.conducted_heat(all, heat); }, nearby);
    }
    find_gradients();
    if (wall_lines_) wall_lines_->update(primitive_, gradient_);
    const bool has_sources = start_with_sources(residual, nearby);

    if (layout().shock_switch) {
        double* row = closure_[layout().smoothness()];
        for (BlockEngine& block : engines_.blocks) block.write_smoothness(primitive_, row);
        if (engines_.zone) engines_.zone->write_smoothness(primitive_, row);
        if (engines_.agglomerates) engines_.agglomerates->write_smoothness(primitive_, row);
    }
    skin_.fill_wide_cells(all);
    reconstruct_.rewind();
    if (engines_.zone) engines_.zone->limit_cells(all, reconstruct_);
    skin_.send_seam_states(all, reconstruct_);
    for (BlockEngine& block : engines_.blocks) block.add_fluxes(all, reconstruct_, flux_, !has_sources);
    if (engines_.zone) engines_.zone->add_fluxes(all, reconstruct_, flux_);
    if (engines_.agglomerates) engines_.agglomerates->add_fluxes(all, reconstruct_, flux_);
    boundaries_position_ = reconstruct_.position();
    skin_.add_boundary_fluxes(all, reconstruct_, flux_);
    skin_.add_seam_fluxes(all, flux_);
}

std::vector<BoundaryLoads> Domain::loads(bool with_faces) {
    const Stopwatch watch("boundary loads");
    reconstruct_.rewind();
    reconstruct_.skip_to(boundaries_position_);
    return skin_.loads(fields({}), reconstruct_, flux_, with_faces);
}

Field Domain::turbulence() {
    const bool is_les = model_.turbulence->is_subgrid();
    Field values(is_les ? 1 + UnresolvedRow::count : 1, cell_count()), closure(layout().closures(), batch_size);
    for_each_batch(0, cell_count(), [&](int first, int count) {
        CellBatch batch = cells(first, count);
        if (is_les) batch.unresolved = values.at(first).from(1);
        cell_terms_.evaluate(batch, closure, sources_);
        std::copy_n(cell_terms_.eddy_viscosity(), count, values[0] + first);
    });
    return values;
}

void Domain::heat_release(double* values) {
    for_each_batch(0, cell_count(),
                   [&](int first, int count) { cell_terms_.heat_release(cells(first, count), values + first); });
}

void Domain::for_each_inner_faces(const std::function<void(const FaceLinks&)>& visit) const {
    for (const BlockEngine& block : engines_.blocks) block.for_each_faces(visit);
    if (engines_.zone) engines_.zone->for_each_faces(visit);
    if (engines_.agglomerates) engines_.agglomerates->for_each_faces(visit);
}

}  // namespace gusset
