#include "solver/methods/overlap.hpp"

#include "core/reduce.hpp"
#include "solver/methods/first_order_faces.hpp"

namespace gusset {

Overlap::Overlap(Domain& domain, const Scales& scales, Preconditioner& preconditioner)
    : domain_(domain), scales_(scales), preconditioner_(preconditioner), places_(domain.skin().seam_count(), -1) {
    const SweepPattern& pattern = preconditioner.pattern();
    const auto is_cut = [&](int face) { return domain.skin().local_cell_beyond(face) < 0; };
    const auto row_of = [&](int face) { return pattern.row_of(domain.part().skin[face].cell); };
    std::vector<int> edge;
    for (int face = 0; face < std::ssize(places_); ++face) {
        if (is_cut(face)) edge.push_back(row_of(face));
    }
    band_ = pattern.band_round(edge);
    for (const int row : band_.rows) cells_.push_back(pattern.order()[row]);
    for (int face = 0; face < std::ssize(places_); ++face) {
        if (is_cut(face))
            places_[face] = static_cast<int>(std::ranges::lower_bound(band_.rows, row_of(face)) - band_.rows.begin());
    }
    values_ = Field(size_, std::ssize(cells_));
}

ConstRows Overlap::flows_from_beyond(const Skin::Batch& batch) {
    const int count = batch.count;
    const ConstRows change = beyond_.at(batch.first);
    double squares = 1e-200;
    for (int row = 0; row < size_; ++row)
        squares += sum_over(count, [&](int at) { return square(load(change[row] + at)); });
    const double step = 1e-6 / std::sqrt(squares);

    Faces faces = seam_faces(domain_, batch, inside_, closure_);
    domain_.variables().primitive_to_unknowns(count, faces.right.cell, unknowns_);
    scales_.of_unknowns(count, faces.right.cell, sizes_);
    faces.right.state = faces.right.cell = moved_;
    // Both states make the same round trip, so that no change gives no flow.
    domain_.variables().unknowns_to_primitive(count, unknowns_, moved_);
    copy_rows(domain_.flux()(faces, FaceFlux::Dissipation::full), size_, count, flows_);
    for (int row = 0; row < size_; ++row) {
        assign(unknowns_[row], count, [&](int at) {
            return load(unknowns_[row] + at) + step * load(sizes_[row] + at) * load(change[row] + at);
        });
    }
    domain_.variables().unknowns_to_primitive(count, unknowns_, moved_);
    const ConstRows after = domain_.flux()(faces, FaceFlux::Dissipation::full);
    for (int row = 0; row < size_; ++row)
        assign(flows_[row], count,
               [&](int at) { return (load(after[row] + at) - load(flows_[row] + at)) * (1 / step); });
    return flows_;
}

void Overlap::correct(Rows change) {
    domain_.skin().exchange(change, beyond_);
    std::ranges::fill(values_.values(), 0.0);
    for (const Skin::Batch& batch : domain_.skin().batches()) {
        if (batch.boundary != SkinFace::seam) continue;
        const int* places = &places_[batch.first];
        if (std::all_of(places, places + batch.count, [](int place) { return place < 0; })) continue;
        const ConstRows flows = flows_from_beyond(batch);
        for (int f = 0; f < batch.count; ++f) {
            for (int row = 0; places[f] >= 0 && row < size_; ++row) values_[row][places[f]] -= flows[row][f];
        }
    }
    preconditioner_.solve_band(band_, values_);
    for (int row = 0; row < size_; ++row) {
        for (size_t at = 0; at < cells_.size(); ++at) change[row][cells_[at]] += values_[row][at];
    }
}

}  // namespace gusset
