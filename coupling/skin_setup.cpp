// Skin's set-up: the order of its faces, their geometry, and the engines inside it.
#include "coupling/skin.hpp"

#include <numeric>

namespace gusset {
namespace {

/// A thin polyhedron that was bent at a seam may have its centre level with a piece of its wall, or beyond it.
void keep_ghost_outside(const Part& part, int cell, const Vec3& centre, const Vec3& normal, Vec3& ghost) {
    if (part.grid.zones.empty()) return;
    const Zone& zone = part.grid.zones.front();
    const int64_t number = cell - (std::ssize(part.global_cells) - zone.cell_count());
    if (number < 0 || is_standard(zone.types[number])) return;
    const Element element = zone.cell(number);
    const double least = element.volume() / surface_area(element);  // half the thickness of a thin cell
    if (dot(ghost - centre, normal) < least) ghost = centre + least * normal;
}

}  // namespace

Skin::Skin(Part& part, Geometry geometry, const FlowModel& model, std::vector<NamedBoundary>& boundaries,
           Engines& engines, Purpose purpose)
    : part_(part),
      geometry_(geometry),
      model_(model),
      layout_(model.layout),
      boundaries_(boundaries),
      engines_(engines),
      first_cells_(part.grid.first_cells()) {
    const std::vector<int> positions = sort_faces();
    exchange_ = SeamExchange(part, seam_count_, ranks_);
    const std::vector<Vec3> centres = locate_centres();
    attach_boundaries();
    if (purpose == Purpose::check) return;
    build_engines(positions, centres, model.scheme.gradients);
    measure(centres);
    if (model.scheme.fifth_order) widen_stencils();
    make_room();
}

void Skin::make_room() {
    const int primitives = layout_.primitives(), dimension = layout_.dimension;
    outgoing_ = incoming_ = Field(first_closure_row() + layout_.closures(), seam_count_);
    seam_cells_ = seam_behind_ = Field(primitives, seam_count_);
    cell_ = far_ = outer_ = seen_ = ghost_ = Field(primitives, batch_size);
    gradient_ = Field(gradient_rows(), batch_size);
    closure_ = Field(layout_.closures(), batch_size);
    flow_ = viscous_flow_ = Field(layout_.conserved(), batch_size);
    turning_.vectors = {Layout::velocity};
    for (int row = 0; layout_.viscous && row < primitives; ++row) {
        if (row == Layout::velocity) turning_.tensors.push_back(primitives + dimension * row);
        if (row < Layout::velocity || row >= layout_.first_carried())
            turning_.vectors.push_back(primitives + dimension * row);
    }
    if (layout_.extra_stress) turning_.stress = first_closure_row() + layout_.first_extra_stress();
}

/// Seams first, then boundary by boundary. Returns where each face went.
std::vector<int> Skin::sort_faces() {
    const std::vector<SkinFace> faces = part_.skin;
    const int64_t first_zone_cell = first_cells_[part_.grid.blocks.size()];
    const auto kind = [&](const SkinFace& face) {
        return std::tuple(face.boundary != SkinFace::seam, face.boundary, face.cell >= first_zone_cell);
    };
    std::vector<int> order(faces.size()), positions(faces.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return kind(faces[a]) < kind(faces[b]); });
    first_face_.assign(boundaries_.size(), -1);
    for (int f = 0; f < size(); ++f) {
        const SkinFace& face = part_.skin[f] = faces[order[f]];
        positions[order[f]] = f;
        cells_.push_back(face.cell);
        seam_count_ += face.boundary == SkinFace::seam;
        if (face.boundary >= 0 && first_face_[face.boundary] < 0) first_face_[face.boundary] = f;
        if (!f || kind(face) != kind(part_.skin[f - 1]) || batches_.back().count == batch_size) {
            batches_.push_back({f, 0, face.boundary, face.cell >= first_zone_cell});
        }
        ++batches_.back().count;
    }
    cells_.resize(cells_.size() + row_padding, cells_.back());
    for (SeamLink& link : part_.links) link.face = positions[link.face];
    return positions;
}

Polygon Skin::polygon(int face) const {
    const SkinFace& skin = part_.skin[face];
    const size_t owner =
        std::upper_bound(first_cells_.begin(), first_cells_.end(), skin.cell) - first_cells_.begin() - 1;
    const int64_t cell = skin.cell - first_cells_[owner];
    if (owner == part_.grid.blocks.size()) return part_.grid.zones.front().face(face_key(cell, skin.face));
    const Block& block = part_.grid.blocks[owner];
    return block.cell(block.cell_index(cell)).face(skin.face);
}

/// The centres of the cells, then of the ghosts. Also fills in the faces' own geometry.
std::vector<Vec3> Skin::locate_centres() {
    const int dimension = layout_.dimension;
    const int64_t cells = first_cells_.back();
    std::vector<Vec3> centres(cells + size());
    for_each_cell(part_.grid, [&](int64_t cell, const Element& element) { centres[cell] = element.centre(); });

    // A seam sends the step from its face to its cell, which holds across a periodic boundary too.
    metrics_ = Field(centre_row() + dimension, size());
    Field steps(dimension, size()), beyond(dimension, size());
    for (int f = 0; f < size(); ++f) {
        const Polygon face = polygon(f);
        const int boundary = part_.skin[f].boundary;
        const bool no_normal = boundary == SkinFace::collapsed && geometry_ != Geometry::axisymmetric;
        const Vec3 normal = no_normal ? Vec3{} : unit(face.area_vector()), centre = face.centre();
        const Vec3 step = centres[cells_[f]] - centre;
        const bool image = boundary != SkinFace::seam && condition(boundary).ghost_is_image() && dot(step, normal) < 0;
        centres[cells + f] = centre + (image ? step - 2 * dot(step, normal) * normal : -step);
        if (boundary >= 0) keep_ghost_outside(part_, cells_[f], centres[cells_[f]], normal, centres[cells + f]);
        metrics_[area_row()][f] = boundary == SkinFace::collapsed ? 0 : swept_area(face, geometry_);
        for (int j = 0; j < dimension; ++j) {
            steps[j][f] = step[j];
            metrics_[normal_row() + j][f] = normal[j];
            metrics_[centre_row() + j][f] = centre[j];
        }
    }
    exchange_.start(steps, dimension, {});
    exchange_.finish(beyond, {{0}});
    for (int f = 0; f < seam_count_; ++f) {
        for (int j = 0; j < dimension; ++j) centres[cells + f][j] = metrics_[centre_row() + j][f] + beyond[j][f];
    }
    return centres;
}

void Skin::build_engines(const std::vector<int>& positions, const std::vector<Vec3>& centres, GradientMethod method) {
    const int cells = static_cast<int>(first_cells_.back());
    const bool blends = ranks_.any(!part_.grid.zones.empty() && GradientBlend::is_needed(part_.grid.zones.front()));
    behind_ = cells_;
    in_line_.assign(cells_.size(), -1);
    size_t next = 0;
    for (const Block& block : part_.grid.blocks) {
        const size_t start = next;
        BlockEngine::Ghosts ghosts;
        for (int side = 0; side < 2 * layout_.dimension; ++side) {
            ghosts[side].resize(block.cell_count() / block.cells()[side / 2]);
            for (int& ghost : ghosts[side]) ghost = cells + positions[next++];
        }
        const int first_cell = static_cast<int>(first_cells_[engines_.blocks.size()]);
        const BlockEngine& engine =
            engines_.blocks.emplace_back(block, first_cell, std::move(ghosts), centres, geometry_, layout_);
        for (size_t k = start; k < next; ++k) {
            const SkinFace& face = part_.skin[positions[k]];
            behind_[positions[k]] = engine.neighbour(face.cell, face.face ^ 1);
        }
    }
    FaceTable<int> neighbours;
    for (const Zone& zone : part_.grid.zones) {
        const int first_cell = static_cast<int>(first_cells_[engines_.blocks.size()]);
        neighbours = {zone, -1};
        for (size_t k = next; k < positions.size(); ++k) {
            const SkinFace& face = part_.skin[positions[k]];
            neighbours[face.cell - first_cell][face.face] = cells + positions[k];
        }
        engines_.zone.emplace(zone, first_cell, neighbours, centres, geometry_, layout_, method);
        for (size_t k = next; k < positions.size(); ++k) {
            const SkinFace& face = part_.skin[positions[k]];
            const int opposite = zone.cell(face.cell - first_cell).opposite_face(face.face);
            const int beyond = opposite < 0 ? -1 : neighbours[face.cell - first_cell][opposite];
            if (beyond >= 0) behind_[positions[k]] = beyond;
            in_line_[positions[k]] = entry_behind(zone, neighbours, face_key(face.cell - first_cell, face.face));
        }
        if (!blends) continue;
        // Gradients are shared across the cuts between ranks, so that the partition changes nothing, and with the cells
        // of other zones, without which a seam's tetrahedra are unstable. A very thin cell is left out of that: zones
        // often meet where its layer leaves a wall, as at a step, and the mean would smear the corner.
        std::vector<bool> shared(size());
        for (const SeamLink& link : part_.links) {
            const SkinFace& face = part_.skin[link.face];
            const bool in_zones = face.cell >= first_cell && cell_of(link.key) >= part_.first_zone_cell;
            shared[link.face] =
                face.number < 0 || (in_zones && link.weight == 1 && link.rotation < 0 &&
                                    aspect_ratio(zone.cell(face.cell - first_cell)) <= 5 * thin_aspect_ratio);
        }
        for (int& entry : neighbours.values()) entry = entry >= cells && !shared[entry - cells] ? -1 : entry;
        blend_ = GradientBlend(zone, first_cell, neighbours);
    }
    if (blends) {
        const int first_cell = static_cast<int>(first_cells_[engines_.blocks.size()]);
        raw_gradient_ = Field(layout_.dimension * layout_.primitives(), cells - first_cell + seam_count_);
        for (int f = 0; f < seam_count_; ++f) raw_entries_.push_back(std::max(cells_[f] - first_cell, 0));
        spread_skew(neighbours);
    }
    find_inward_cells();
}

/// `neighbours` is as for GradientBlend. Collective.
void Skin::spread_skew(const FaceTable<int>& neighbours) {
    const int cells = static_cast<int>(first_cells_.back()),
              first = static_cast<int>(first_cells_[engines_.blocks.size()]);
    Field skewed(1, cells + size());
    for (int cell = first; cell < cells; ++cell) skewed[0][cell] = engines_.zone->is_far_skewed_simplex(cell) ? 1 : 0;
    exchange_.start(skewed, 1, {0, cells_.data()});
    exchange_.finish(skewed.at(cells), {});
    const auto is_skewed = [&](int entry) { return entry >= 0 && skewed[0][entry] > 0; };
    for (int cell = first; cell < cells; ++cell) {
        if (std::ranges::any_of(neighbours[cell - first], is_skewed) &&
            GradientBlend::blends(part_.grid.zones.front(), cell - first))
            engines_.zone->treat_as_far_skewed(cell);
    }
}

void Skin::find_inward_cells() {
    const int cells = static_cast<int>(first_cells_.back());
    for (Batch& batch : batches_) {
        batch.ghost_behind = std::any_of(&behind_[batch.first], &behind_[batch.first + batch.count],
                                         [&](int entry) { return entry >= cells; });
    }
    inward_ = behind_;
    for (int f = 0; f < size(); ++f) {
        if (inward_[f] >= cells + seam_count_) inward_[f] = cells_[f];
    }
}

void Skin::measure(const std::vector<Vec3>& centres) {
    for (int f = 0; f < size(); ++f) {
        const Vec3 &cell = centres[cells_[f]], &ghost = centres[first_cells_.back() + f];
        const FacePlacement placement = place_face(polygon(f), cell, ghost);
        metrics_[reach_row()][f] = placement.reach;
        metrics_[stretch_row()][f] =
            inward_[f] == cells_[f] ? 0 : std::min(norm(ghost - cell) / norm(cell - centres[inward_[f]]), 2.0);
        for (int j = 0; j < layout_.dimension; ++j) {
            metrics_[offset_row() + j][f] = ghost[j] - cell[j];
            metrics_[shift_row() + j][f] = placement.shift[j];
        }
    }
}

void Skin::attach_boundaries() {
    const int dimension = layout_.dimension;
    for (int boundary = 0; boundary < static_cast<int>(boundaries_.size()); ++boundary) {
        BoundarySite site;
        for (int f = first_face_[boundary]; f >= 0 && f < size() && part_.skin[f].boundary == boundary; ++f) {
            site.centres.push_back(BoundaryFaces::vector_at(metrics_.at(0).from(centre_row()), f, dimension));
            site.normals.push_back(BoundaryFaces::vector_at(metrics_.at(0).from(normal_row()), f, dimension));
            site.area += metrics_[area_row()][f];
            site.extent.add(site.centres.back());
        }
        site.area = ranks_.sum(site.area);
        for (int j = 0; j < 3; ++j) {
            site.extent.low[j] = ranks_.min(site.extent.low[j]);
            site.extent.high[j] = ranks_.max(site.extent.high[j]);
        }
        ranks_.together([&] {
            if (boundaries_[boundary].condition && site.area > 0) boundaries_[boundary].condition->attach(site);
        });
    }
    for (const NamedBoundary& witness : boundaries_) {
        if (!witness.condition || !ranks_.any(witness.condition->bounds_free_stream())) continue;
        for (const NamedBoundary& boundary : boundaries_) {
            const FlowState* stream = boundary.condition ? boundary.condition->stream() : nullptr;
            if (stream && *stream == *witness.condition->stream()) boundary.condition->take_as_free_stream();
        }
    }
}

}  // namespace gusset
