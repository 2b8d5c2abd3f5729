// What a boundary needs from beyond its own faces: another's inflow, its own total flow, or the solid behind it. All
// follow from the cells alone, so the residual stays a function of the state, and Newton's method sees the coupling.
#include "coupling/skin.hpp"

#include <algorithm>

namespace gusset {

void Skin::meter_inflows(ConstRows primitive) {
    for (const NamedBoundary& follower : boundaries_) {
        if (!follower.condition || follower.condition->followed.empty()) continue;
        std::vector<double> inflows(layout_.species);
        const Rows thermo = flow_;
        for (const Batch& batch : batches_) {
            if (std::ranges::count(follower.condition->followed, batch.boundary) == 0) continue;
            BoundaryFaces faces = boundary_faces(batch);
            faces.behind = faces.left.cell =
                gather(primitive, layout_.primitives(), {0, &cells_[batch.first]}, batch.count, cell_);
            condition(batch.boundary).outer_state(faces, faces.left.cell, outer_);
            thermodynamics(*model_.gas, layout_, batch.count, outer_, thermo);
            for (int f = 0; f < batch.count; ++f) {
                const double flow = -thermo[ThermoRow::density][f] * faces.volume_flow(outer_, f, layout_.dimension);
                for (int s = 0; s < layout_.species; ++s) inflows[s] += flow * outer_[layout_.first_carried() + s][f];
            }
        }
        ranks_.sum(inflows);
        follower.condition->follow(inflows);
    }
}

void Skin::regulate_boundaries(ConstRows primitive) {
    for (int boundary = 0; boundary < std::ssize(boundaries_); ++boundary) {
        if (!boundaries_[boundary].condition || !condition(boundary).is_regulated()) continue;
        const auto count = std::ranges::count(batches_, boundary, &Batch::boundary);
        Field cells(layout_.primitives(), count * batch_size);
        std::vector<BoundaryFaces> all;
        for (const Batch& batch : batches_) {
            if (batch.boundary != boundary) continue;
            const Rows own = cells.at(std::ssize(all) * batch_size);
            BoundaryFaces& faces = all.emplace_back(boundary_faces(batch));
            faces.behind = faces.left.cell =
                gather(primitive, layout_.primitives(), {0, &cells_[batch.first]}, batch.count, own);
        }
        condition(boundary).regulate(all);
    }
}

const std::shared_ptr<Field>& Skin::backing() {
    if (!backing_) backing_ = std::make_shared<Field>(BackingRow::count, size());
    return backing_;
}

bool Skin::has_matched_walls() const {
    return std::ranges::any_of(
        boundaries_, [](const NamedBoundary& each) { return each.condition && each.condition->is_matched(); });
}

void Skin::conducted_heat(const CellFields& fields, double* heat) {
    for (const Batch& batch : batches_) {
        BoundaryFaces faces = boundary_faces(batch);
        const double* conductance = faces.backing[BackingRow::conductance];
        if (std::count(conductance, conductance + batch.count, 0.0) == batch.count) continue;
        Boundary& wall = condition(batch.boundary);
        const CellList cells{0, &cells_[batch.first]};
        faces.left.cell = gather(fields.primitive, layout_.primitives(), cells, batch.count, cell_);
        if (wall.is_matched())
            faces.left.gradient = gather(fields.gradient, layout_.dimension, cells, batch.count, gradient_);
        wall.balance_heat(faces);
        for (int f = 0; f < batch.count; ++f) {
            heat[batch.first + f] = faces.area[f] * conductance[f] *
                                    (wall.surface_temperature()[f] - faces.backing[BackingRow::temperature][f]);
        }
    }
}

}  // namespace gusset
