#include "coupling/skin.hpp"

namespace gusset {

Boundary& Skin::condition(int boundary) {
    return boundary == SkinFace::collapsed ? *collapsed_ : *boundaries_[boundary].condition;
}

FaceLinks Skin::links(const Batch& batch) const {
    const ConstRows metrics = metrics_.at(batch.first);
    return {{batch.count, metrics.from(normal_row()), metrics[area_row()], metrics.from(offset_row())},
            {0, &cells_[batch.first]},
            {static_cast<int>(first_cells_.back()) + batch.first}};
}

BoundaryFaces Skin::boundary_faces(const Batch& batch) const {
    return {links(batch).faces,
            batch.boundary < 0 ? 0 : batch.first - first_face_[batch.boundary],
            {},
            metrics_[stretch_row()] + batch.first,
            backing_ ? backing_->at(batch.first) : Rows{}};
}

int Skin::local_cell_beyond(int face) const {
    const int partner = exchange_.local_partners()[face];
    return partner < 0 ? -1 : cells_[partner];
}

void Skin::set_time(double time) {
    for (NamedBoundary& boundary : boundaries_) {
        if (boundary.condition) boundary.condition->set_time(time);
    }
}

void Skin::set_vacuum(bool on) {
    vacuum_ = on;
    for (NamedBoundary& boundary : boundaries_) {
        if (boundary.condition) boundary.condition->set_vacuum(on);
    }
}

void Skin::fill_ghosts(Rows primitive) {
    meter_inflows(primitive);
    regulate_boundaries(primitive);
    const int rows = layout_.primitives();
    const Rows ghosts = primitive.at(first_cells_.back());
    for (const Batch& batch : batches_) {
        if (batch.boundary != SkinFace::seam) break;
        gather(primitive, rows, {0, &cells_[batch.first]}, batch.count, seam_cells_.at(batch.first));
        if (!batch.in_zone)
            gather(primitive, rows, {0, &behind_[batch.first]}, batch.count, seam_behind_.at(batch.first));
    }
    exchange_.start(seam_cells_, rows, {});
    exchange_.finish(ghosts, {{Layout::velocity}});
    // In order, since each batch may write past its end.
    for (const Batch& batch : batches_) {
        if (batch.boundary == SkinFace::seam) continue;
        BoundaryFaces faces = boundary_faces(batch);
        Boundary& boundary = condition(batch.boundary);
        faces.behind = faces.left.cell = gather(primitive, rows, {0, &cells_[batch.first]}, batch.count, cell_);
        if (!boundary.ghost_is_image())
            faces.behind = gather(primitive, rows, {0, &inward_[batch.first]}, batch.count, far_);
        boundary.ghost(faces, ghosts.at(batch.first));
    }
}

void Skin::write_gradients(const CellFields& fields, int order) {
    if (layout_.viscous || layout_.sensor) {
        for (BlockEngine& block : engines_.blocks) block.write_gradients(fields);
        if (engines_.agglomerates) engines_.agglomerates->write_gradients(fields);
    } else if (order == 1) {
        return;
    }
    const int rows = raw_gradient_.rows();
    const Rows raw = rows ? raw_gradient_.at(-first_cells_[engines_.blocks.size()]) : fields.gradient;
    if (engines_.zone) engines_.zone->write_gradients(fields.primitive, raw);
    if (!rows) return;
    exchange_.start(raw_gradient_, rows, {0, raw_entries_.data()});
    exchange_.finish(raw.at(first_cells_.back()), {});
    blend_(raw, rows, fields.gradient);
}

void Skin::load_inner_side(const Batch& batch, const CellFields& fields, Reconstruction& reconstruct, Faces& faces) {
    const CellList cells{0, &cells_[batch.first]};
    const int rows = layout_.primitives(), count = batch.count;
    const bool seam = batch.boundary == SkinFace::seam;
    const ConstRows own = seam ? seam_cells_.at(batch.first) : gather(fields.primitive, rows, cells, count, cell_);
    const ConstRows ghost = fields.primitive.at(first_cells_.back() + batch.first);
    faces.left = {{},
                  own,
                  layout_.viscous ? gather(fields.gradient, gradient_rows(), cells, count, gradient_) : ConstRows{},
                  gather(fields.closure, layout_.closures(), cells, count, closure_)};
    Stencil stencil{own, own, ghost};
    if (reconstruct.order() == 2 && batch.in_zone) {
        stencil = engines_.zone->one_sided(fields, cells, count, own, ghost, metrics_.at(batch.first),
                                           &in_line_[batch.first], reconstruct.rows());
    } else if (reconstruct.order() == 2) {
        stencil.far_left = seam && !batch.ghost_behind
                               ? seam_behind_.at(batch.first)
                               : gather(fields.primitive, rows, {0, &behind_[batch.first]}, count, far_);
    }
    reconstruct(stencil, faces);
    faces.right = {{}, ghost, faces.left.gradient, faces.left.closure};
    if (!seam) faces.wide = wide_stencil(batch);
}

/// `viscous` is added to, and may be `inviscid`.
void Skin::boundary_flows(const Batch& batch, BoundaryFaces faces, FaceFlux& flux, Rows inviscid, Rows viscous) {
    Boundary& boundary = condition(batch.boundary);
    boundary.outer_state(faces, faces.left.state, outer_);
    const Boundary::Contact contact = boundary.contact();
    Faces riemann = faces;
    riemann.right.cell = riemann.right.state = outer_;
    riemann.left.cell = riemann.left.state =
        contact == Boundary::Contact::imposed ? riemann.right.state : faces.left.state;
    const Boundary::Delivery* delivery = boundary.delivery();
    if (delivery) {
        const auto& share = delivery->inner_share;
        for (int row = 0; row < layout_.primitives(); ++row) {
            for (int f = 0; f < batch.count; ++f)
                seen_[row][f] = share[f] * faces.left.state[row][f] + (1 - share[f]) * outer_[row][f];
        }
        riemann.left.cell = riemann.left.state = seen_;
    }
    const bool lowered = contact == Boundary::Contact::mirror && (faces.left.gradient || !layout_.viscous);
    copy_rows(flux.inviscid(riemann, lowered ? FaceFlux::Dissipation::lowered : FaceFlux::Dissipation::full),
              layout_.conserved(), batch.count, inviscid);
    for (int axis = 0; delivery && axis < layout_.dimension; ++axis) {
        for (int f = 0; f < batch.count; ++f)
            inviscid[layout_.momentum() + axis][f] -= delivery->relief[f] * faces.area[f] * faces.normal[axis][f];
    }
    if (layout_.viscous) boundary.add_viscous(faces, flux, viscous);
}

void Skin::add_boundary_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux) {
    for (const Batch& batch : batches_) {
        if (batch.boundary < 0) continue;
        BoundaryFaces faces = boundary_faces(batch);
        load_inner_side(batch, fields, reconstruct, faces);
        boundary_flows(batch, faces, flux, flow_, flow_);
        scatter_add(flow_, layout_.conserved(), {0, &cells_[batch.first]}, batch.count, 1, fields.residual);
    }
}

ConstRows Skin::first_order_flow(const Batch& batch, const FaceSide& inner, FaceFlux& flux) {
    BoundaryFaces faces = boundary_faces(batch);
    faces.left = inner;
    faces.behind = inner.cell;
    if (layout_.viscous) condition(batch.boundary).ghost(faces, ghost_);
    faces.right = {{}, ghost_, {}, inner.closure};
    boundary_flows(batch, faces, flux, flow_, flow_);
    return flow_;
}

void Skin::send_seam_states(const CellFields& fields, Reconstruction& reconstruct) {
    for (const Batch& batch : batches_) {
        if (batch.boundary != SkinFace::seam) break;
        Faces faces = links(batch).faces;
        load_inner_side(batch, fields, reconstruct, faces);
        const Rows message = outgoing_.at(batch.first);
        copy_rows(faces.left.state, layout_.primitives(), batch.count, message);
        copy_rows(faces.left.gradient, gradient_rows(), batch.count, message.from(layout_.primitives()));
        copy_rows(faces.left.closure, layout_.closures(), batch.count, message.from(first_closure_row()));
    }
    exchange_.start(outgoing_, outgoing_.rows(), {});
}

ConstRows Skin::seam_flows(const Batch& batch, const CellFields& fields, FaceFlux& flux) {
    auto [faces, cells, ghosts] = links(batch);
    const auto side = [&](ConstRows message, ConstRows cell) {
        return FaceSide{message, cell, message.from(layout_.primitives()), message.from(first_closure_row())};
    };
    faces.left = side(outgoing_.at(batch.first), seam_cells_.at(batch.first));
    faces.right = side(incoming_.at(batch.first), fields.primitive.at(ghosts.first));
    faces.wide = wide_stencil(batch);
    return flux(faces);
}

void Skin::add_seam_fluxes(const CellFields& fields, FaceFlux& flux) {
    exchange_.finish(incoming_, turning_);
    for (const Batch& batch : batches_) {
        if (batch.boundary != SkinFace::seam) break;
        scatter_add(seam_flows(batch, fields, flux), layout_.conserved(), {0, &cells_[batch.first]}, batch.count, 1,
                    fields.residual);
    }
}

void Skin::exchange_faces(ConstRows values, Rows beyond) {
    exchange_.start(values, layout_.conserved(), {});
    exchange_.finish(beyond, {{layout_.momentum()}});
}

void Skin::exchange(ConstRows values, Rows beyond) {
    exchange_.start(values, layout_.conserved(), {0, cells_.data()});
    exchange_.finish(beyond, {{layout_.momentum()}});
}

}  // namespace gusset
