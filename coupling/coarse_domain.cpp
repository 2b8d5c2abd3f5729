// A domain's coarser level: the same boundaries and seams round agglomerated cells.
#include "coupling/domain.hpp"

namespace gusset {
namespace {

/// It has no grid of its own.
Part coarse_part(const Part& fine, const Agglomeration& agglomeration, const Communicator& ranks) {
    Part part{.global_cells = std::vector<int64_t>(agglomeration.coarse.cell_count()), .skin = fine.skin};
    for (SkinFace& face : part.skin) face.cell = agglomeration.parents[face.cell];
    part.total_cells = static_cast<int64_t>(ranks.sum(agglomeration.coarse.cell_count()));
    return part;
}

}  // namespace

CellGraph Domain::graph() const {
    CellGraph graph{{volumes(), volumes() + cell_count()}, coarse_centres_};
    graph.centres.resize(cell_count());
    for_each_cell(part_.grid, [&](int64_t cell, const Element& element) { graph.centres[cell] = element.centre(); });
    const auto add = [&](const FaceLinks& links, std::vector<CellGraph::Face>& faces) {
        for (int f = 0; f < links.faces.count; ++f) {
            faces.push_back({links.left[f], links.right[f],
                             BoundaryFaces::vector_at(links.faces.normal, f, layout().dimension), links.faces.area[f]});
        }
    };
    for_each_inner_faces([&](const FaceLinks& links) { add(links, graph.inner); });
    for (const Skin::Batch& batch : skin_.batches()) add(skin_.links(batch), graph.skin);
    return graph;
}

Domain::Domain(const Domain& fine, const Agglomeration& agglomeration)
    : part_(coarse_part(fine.part_, agglomeration, fine.ranks_)),
      geometry_(fine.geometry_),
      model_(fine.model_),
      skin_(fine.skin_, part_, agglomeration.coarse, engines_),
      first_gradient_(layout().viscous || layout().sensor ? 0 : cell_count()),
      coarse_centres_(agglomeration.coarse.centres) {
    const std::vector<int>& parents = agglomeration.parents;
    make_room();
    volume_ = Field(1, cell_count(), 1.0);
    std::ranges::copy(agglomeration.coarse.volumes, volume_[0]);
    const auto averaged = [&](const Field& values) {
        Field means(values.rows(), cell_count(), 1.0);
        for (int row = 0; row < values.rows(); ++row) {
            std::fill_n(means[row], cell_count(), 0.0);
            for (int cell = 0; cell < fine.cell_count(); ++cell)
                means[row][parents[cell]] += values[row][cell] * fine.volumes()[cell] / volumes()[parents[cell]];
        }
        return means;
    };
    wall_distance_ = averaged(fine.wall_distance_);
    filter_width_ = averaged(fine.filter_width_);
    inverse_radius_ = averaged(fine.inverse_radius_);
    intermittency_ = averaged(fine.intermittency_);
    heating_ = averaged(fine.heating_);
    forcing_ = averaged(fine.forcing_);
    conduction_ = fine.conduction_;
    copy_rows(averaged(fine.primitive_), primitive_.rows(), cell_count(), primitive_);
    ignition_ = Field(fine.ignition_.rows(), cell_count());
    for (int cell = 0; ignition_.rows() && cell < fine.cell_count(); ++cell)
        ignition_[0][parents[cell]] = std::max(ignition_[0][parents[cell]], fine.ignition_[0][cell]);
}

Skin::Skin(const Skin& fine, Part& part, const CellGraph& graph, Engines& engines)
    : part_(part),
      geometry_(fine.geometry_),
      model_(fine.model_),
      layout_(fine.layout_),
      boundaries_(fine.boundaries_),
      engines_(engines),
      first_cells_{0, graph.cell_count()},
      seam_count_(fine.seam_count_),
      batches_(fine.batches_),
      first_face_(fine.first_face_),
      metrics_(fine.metrics_),
      exchange_(fine.exchange_),
      backing_(fine.backing_) {
    const AgglomerateEngine& engine = engines.agglomerates.emplace(graph, layout_);
    for (const SkinFace& face : part.skin) cells_.push_back(face.cell);
    cells_.resize(fine.cells_.size());
    behind_ = engine.skin_behind();
    behind_.resize(cells_.size());
    for (Batch& batch : batches_) batch.in_zone = false;
    find_inward_cells();

    Field depths(1, size());
    std::ranges::copy(engine.skin_depths(), depths[0]);
    Field beyond = depths;
    exchange_.start(depths, 1, {});
    exchange_.finish(beyond, {});
    for (int f = 0; f < size(); ++f) {
        metrics_[stretch_row()][f] = inward_[f] == cells_[f] ? 0 : std::min(metrics_[stretch_row()][f], 1.0);
        const double distance = depths[0][f] + (f < seam_count_ ? beyond : depths)[0][f];
        // A collapsed face has no normal, and keeps its offset.
        for (int j = 0; part.skin[f].boundary != SkinFace::collapsed && j < layout_.dimension; ++j)
            metrics_[offset_row() + j][f] = distance * metrics_[normal_row() + j][f];
    }
    make_room();
}

}  // namespace gusset
