// How the fifth-order scheme's stencils cross the skin: whole between matched blocks and at planes of symmetry.
#include "coupling/skin.hpp"

namespace gusset {

void Skin::widen_stencils() {
    const int blocks = static_cast<int>(engines_.blocks.size());
    WideCells& wide =
        wide_.emplace(model_, static_cast<int>(first_cells_.back()), static_cast<int>(first_cells_[blocks]), cells_);
    Field matched(1, size()), beyond(1, size());
    for (const SeamLink& link : part_.links) matched[0][link.face] = link.weight == 1 ? 1 : 0;
    for (int f = 0; f < size(); ++f) {
        const auto owner = std::ranges::upper_bound(first_cells_, cells_[f]) - first_cells_.begin() - 1;
        if (owner < blocks) wide.follow_line(f, part_.skin[f].face, engines_.blocks[owner]);
        if (owner >= blocks) matched[0][f] = 0;
    }
    exchange_.start(matched, 1, {});
    exchange_.finish(beyond, {});

    for (const Batch& batch : std::exchange(batches_, {})) {
        const bool mirrors = batch.boundary >= 0 && !batch.in_zone && boundaries_[batch.boundary].type == "symmetry";
        for (int f = batch.first; f < batch.first + batch.count; ++f) {
            const bool is_wide = mirrors || matched[0][f] * beyond[0][f] == 1;
            if (f == batch.first || is_wide != batches_.back().wide)
                batches_.push_back({f, 0, batch.boundary, batch.in_zone, batch.ghost_behind, is_wide});
            ++batches_.back().count;
        }
    }
}

void Skin::fill_wide_cells(CellFields& fields) {
    if (!wide_) return;
    wide_->write_cells(fields);
    for (int layer = 0; layer < WideStencil::reach; ++layer) {
        exchange_.start(wide_->values(), WideRows(layout_).count, wide_->inner(layer));
        exchange_.finish(wide_->ghosts(layer), {{Layout::velocity}});
        for (const Batch& batch : batches_) {
            if (batch.wide && batch.boundary != SkinFace::seam) wide_->mirror(layer, batch.first, links(batch).faces);
            if (!batch.wide && !batch.in_zone) wide_->end_lines(layer, batch.first, batch.count, fields.primitive);
        }
    }
}

const WideStencil* Skin::wide_stencil(const Batch& batch) {
    return wide_ && batch.wide ? wide_->stencil(batch.first, batch.count) : nullptr;
}

}  // namespace gusset
