#include "unstructured/zone_engine.hpp"

#include "core/pack.hpp"
#include "unstructured/skew.hpp"

namespace gusset {
namespace {

// A cell's kind is the sum of those that apply. The faces of the pyramids in an overlaid patch lie far off the lines of
// centres, and following a gradient along them is unstable. Pyramids come in single layers, so the error of leaving
// that out stays local.
constexpr double far_skewed = 1, with_triangles = 2, is_pyramid = 4;

/// Which of a vector of faces have an entry_behind.
GUSSET_INLINE Mask in_line(const int* behind) {
    return Lanes::load_unaligned(behind) >= 0.0;
}

}  // namespace

int entry_behind(const Zone& zone, const FaceTable<int>& neighbours, int64_t face) {
    const Element cell = zone.cell(cell_of(face));
    const int opposite = cell.opposite_face(face_of(face));
    return opposite >= 0 && aspect_ratio(cell) > thin_aspect_ratio ? neighbours[cell_of(face)][opposite] : -1;
}

FacePlacement place_face(const Polygon& face, const Vec3& left, const Vec3& right) {
    const Vec3 area = face.area_vector(), to_face = face.centre() - left, offset = right - left;
    const double crossing = dot(offset, area) > 0 ? dot(to_face, area) / dot(offset, area) : 0.5;
    const double reach = 2 * std::clamp(crossing, 0.05, 0.95);
    return {reach, to_face - 0.5 * reach * offset};
}

ZoneEngine::ZoneEngine(const Zone& zone, int first_cell, FaceTable<int>& neighbours, const std::vector<Vec3>& centres,
                       Geometry geometry, const Layout& layout, GradientMethod method)
    : layout_(layout) {
    std::vector<int64_t> faces, partner_faces;  // keys
    {
        // Within a tile of cells, faces go by their number in the cell. On hexahedra and prisms in good order that
        // makes both sides' cells consecutive, so that most gathers are plain loads.
        const FaceTable<int64_t> partners = face_partners(zone);
        const int cells = static_cast<int>(zone.cell_count());
        constexpr int tile = 512;
        for (int start = 0; start < cells; start += tile) {
            for (int number = 0, most = 1; number < most; ++number) {
                for (int cell = start; cell < std::min(start + tile, cells); ++cell) {
                    const int count = static_cast<int>(partners[cell].size());
                    most = std::max(most, count);
                    const int64_t partner = number < count ? partners[cell][number] : -1;
                    if (partner >= 0) neighbours[cell][number] = first_cell + static_cast<int>(cell_of(partner));
                    if (partner <= face_key(cell, number)) continue;
                    faces.push_back(face_key(cell, number));
                    partner_faces.push_back(partner);
                }
            }
        }
    }
    gradients_ = CellGradients(zone, first_cell, neighbours, centres, layout.dimension, method);
    limiter_ = CellLimiter(zone, first_cell, neighbours, centres, layout);

    for (int cell = 0; cell < zone.cell_count(); ++cell) {
        const CellType type = zone.types[cell];
        const double kind =
            far_skewed * is_far_skewed(zone.cell(cell), centres[first_cell + cell], neighbours[cell], centres) +
            with_triangles * has_triangles(type) + is_pyramid * (type == CellType::pyramid);
        if (kind == 0) continue;
        kinds_.resize(centres.size() + row_padding);
        kinds_[first_cell + cell] = kind;
        if (is_standard(type)) continue;
        polyhedra_.resize(kinds_.size());
        polyhedra_[first_cell + cell] = 1;
    }

    for (const int64_t face : faces) {
        left_.push_back(first_cell + static_cast<int>(cell_of(face)));
        right_.push_back(neighbours.at(face));
    }
    left_.resize(faces.size() + row_padding, first_cell);
    right_.resize(left_.size(), first_cell);
    form_batches(static_cast<int>(faces.size()));
    std::vector<bool> thin;
    for (int cell = 0; cell < zone.cell_count(); ++cell)
        thin.push_back(aspect_ratio(zone.cell(cell)) > thin_aspect_ratio);
    const auto behind = [&](int64_t face) { return thin[cell_of(face)] ? entry_behind(zone, neighbours, face) : -1; };
    for (size_t f = 0; f < faces.size(); ++f) {
        const int left = behind(faces[f]), right = behind(partner_faces[f]);
        if (left < 0 && right < 0) continue;
        for (std::vector<int>* list : {&left_behind_, &right_behind_}) list->resize(left_.size(), -1);
        std::tie(left_behind_[f], right_behind_[f]) = std::pair(left, right);
    }

    const int dimension = layout.dimension;
    for (const Batch& batch : batches_) {
        for (int f = batch.first; f < batch.first + batch.count; ++f) {
            const Polygon face = zone.face(faces[f]);
            const Vec3 normal = unit(face.area_vector()), offset = centres[right_[f]] - centres[left_[f]];
            const FacePlacement placement = place_face(face, centres[left_[f]], centres[right_[f]]);
            const Rows metric{&metrics_[batch.metrics + f - batch.first], batch.stride()};
            *metric[dimension] = swept_area(face, geometry);
            *metric[3 * dimension + 1] = placement.reach;
            for (int j = 0; j < dimension; ++j) {
                *metric[j] = normal[j];
                *metric[dimension + 1 + j] = offset[j];
                *metric[2 * dimension + 1 + j] = placement.shift[j];
            }
        }
    }
    const Field primitives(layout.primitives(), batch_size);
    left_side_ = right_side_ = {primitives,
                                primitives,
                                primitives,
                                Field(SkewRow::count, batch_size),
                                Field(dimension * layout.primitives(), batch_size),
                                Field(layout.closures(), batch_size)};
}

bool ZoneEngine::is_far_skewed_simplex(int entry) const {
    return !kinds_.empty() && kinds_[entry] == far_skewed + with_triangles;
}

void ZoneEngine::treat_as_far_skewed(int entry) {
    if (kinds_[entry] == with_triangles) kinds_[entry] += far_skewed;
}

/// A long stretch of faces between consecutive cells gets batches of its own, which then need no gather or scatter.
void ZoneEngine::form_batches(int faces) {
    constexpr int long_enough = 24;
    size_t metrics = 0;
    const auto add = [&](int first, int end, bool consecutive) {
        while (first < end) {
            const int batches = (end - first + batch_size - 1) / batch_size;
            Batch batch{metrics,     first,        (end - first + batches - 1) / batches,
                        consecutive, left_[first], right_[first]};
            batch.count = std::min(batch.stride(), end - first);
            batches_.push_back(batch);
            metrics += size_t(batch.stride()) * metric_rows();
            first += batch.count;
        }
    };
    int done = 0;
    for (int first = 0, end = 1; first < faces; first = end++) {
        while (end < faces && left_[end] == left_[end - 1] + 1 && right_[end] == right_[end - 1] + 1) ++end;
        if (end - first < long_enough) continue;
        add(done, first, false);
        add(first, end, true);
        done = end;
    }
    add(done, faces, false);
    metrics_.resize(metrics + size_t{2} * batch_size * layout_.primitives());  // with room for the limiter's look ahead
}

FaceLinks ZoneEngine::links_of(const Batch& batch) const {
    const int dimension = layout_.dimension;
    const ConstRows metric{&metrics_[batch.metrics], batch.stride()};
    const auto cells = [&](int first, const std::vector<int>& list) {
        return batch.consecutive ? CellList{first} : CellList{0, &list[batch.first]};
    };
    return {{batch.count, metric, metric[dimension], metric.from(dimension + 1)},
            cells(batch.left, left_),
            cells(batch.right, right_)};
}

/// Writes the value that a structured grid would have behind the cell (thesis 3.28), the SkewRows, and the change along
/// its shift. `own` has the listed cells' values and gradients.
template <int Dim>
void ZoneEngine::extrapolate(const FaceSide& own, CellList cells, int count, int rows, ConstRows across,
                             ConstRows placement, double sign, ConstRows primitive, const int* behind,
                             Scratch& side) const {
    const Rows far = side.far, change = side.shift;
    const ConstRows gradient = own.gradient;
    for (int at = 0; at < count; at += lane_count) {
        const ConstRows slopes = gradient.at(at);
        const LaneVector<Dim> offset = load_vector<Dim>(placement, at);
        Lanes share(1.0), unlimited(1.0);
        if (!kinds_.empty()) {
            const Lanes kind = Pack(cells, at).from(kinds_.data());
            share = select(kind >= is_pyramid, Lanes(0.0), share);
            unlimited = select(kind == far_skewed, Lanes(0.0), unlimited);
        }
        store(side.skew[SkewRow::unlimited] + at, unlimited);
        store(side.skew[SkewRow::reach] + at, 1.0 + sign * (load(placement[2 * Dim] + at) - 1.0));
        LaneVector<Dim> back, shift;
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) {
            back[axis] = -2 * sign * offset[axis];
            shift[axis] = share * load(placement[Dim + axis] + at);
        }
        for (int row = 0; row < rows; ++row) {
            const LaneVector<Dim> slope = load_vector<Dim>(slopes.from(Dim * row), 0);
#pragma GCC unroll 3
            for (int axis = 0; axis < Dim; ++axis) __builtin_prefetch(slopes[Dim * row + axis] + 3 * row_padding);
            __builtin_prefetch(across[row] + at + 8 * row_padding);
            store(far[row] + at, load(across[row] + at) + dot(slope, back));
            store(change[row] + at, dot(slope, shift));
        }
    }
    if (limiter_.factors()) apply_cell_limiter(own.cell, cells, count, rows, across, behind, side);
    if (behind) follow_lines(count, rows, primitive, behind, side);
}

/// For the cells that have triangles, unless they follow a line. The whole step to the face goes into the shift, and a
/// reach of zero keeps the face's limiter out.
void ZoneEngine::apply_cell_limiter(ConstRows own, CellList cells, int count, int rows, ConstRows across,
                                    const int* behind, Scratch& side) const {
    const Rows far = side.far, change = side.shift;
    for (int at = 0; at < count; at += lane_count) {
        const Pack listed(cells, at);
        const Lanes kind = listed.from(kinds_.data()), reach = load(side.skew[SkewRow::reach] + at);
        const Mask whole = behind ? (kind >= with_triangles) & ~in_line(behind + at) : kind >= with_triangles;
        if (!xsimd::any(whole)) continue;
        store(side.skew[SkewRow::reach] + at, select(whole, Lanes(0.0), reach));
        const Lanes kept = select(kind == far_skewed + with_triangles, Lanes(0.0), Lanes(1.0));
        const Lanes kappa = polyhedra_.empty() ? Lanes(kappa_) : kappa_ * (1.0 - listed.from(polyhedra_.data()));
        for (int row = 0; row < rows; ++row) {
            const Lanes value = load(own[row] + at), ahead = load(across[row] + at) - value,
                        before = value - load(far[row] + at), shift = load(change[row] + at);
            const Lanes step = 0.25 * reach * ((1.0 - kappa) * before + (1.0 + kappa) * ahead) + shift;
            store(change[row] + at, select(whole, kept * listed.from(limiter_.factors()[row]) * step, shift));
            store(far[row] + at, select(whole, value - ahead, load(far[row] + at)));
        }
    }
}

/// For the faces that have an entry_behind, puts its values in place of what the gradient gave.
void ZoneEngine::follow_lines(int count, int rows, ConstRows primitive, const int* behind, Scratch& side) {
    for (int at = 0; at < count; at += lane_count) {
        const Mask lines = in_line(behind + at);
        if (!xsimd::any(lines)) continue;
        int entries[lane_count];
        for (int lane = 0; lane < lane_count; ++lane) entries[lane] = std::max(behind[at + lane], 0);
        const Pack pack(entries);
        const auto replace = [&](double* row, const Lanes& value) {
            store(row + at, select(lines, value, load(row + at)));
        };
        replace(side.skew[SkewRow::reach], 1.0);
        for (int row = 0; row < rows; ++row) {
            replace(side.far[row], pack.from(primitive[row]));
            replace(side.shift[row], 0.0);
        }
    }
}

void ZoneEngine::add_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux) {
    const int dimension = layout_.dimension, primitives = layout_.primitives(), equations = layout_.conserved();
    const auto extend = dimension == 2 ? &ZoneEngine::extrapolate<2> : &ZoneEngine::extrapolate<3>;
    const int gradient_rows = layout_.viscous || reconstruct.order() == 2 ? dimension * primitives : 0;
    for (const Batch& batch : batches_) {
        const int count = batch.count;
        auto [faces, left, right] = links_of(batch);
        const auto side_of = [&](CellList cells, Scratch& scratch) {
            return FaceSide{{},
                            gather(fields.primitive, primitives, cells, count, scratch.cell),
                            gather(fields.gradient, gradient_rows, cells, count, scratch.gradient),
                            fields.closure ? gather(fields.closure, layout_.closures(), cells, count, scratch.closure)
                                           : ConstRows{}};
        };
        const auto behind = [&](const std::vector<int>& list) { return list.empty() ? nullptr : &list[batch.first]; };
        faces.left = side_of(left, left_side_);
        faces.right = side_of(right, right_side_);
        if (reconstruct.order() == 2) {
            (this->*extend)(faces.left, left, count, reconstruct.rows(), faces.right.cell, faces.offset, 1,
                            fields.primitive, behind(left_behind_), left_side_);
            (this->*extend)(faces.right, right, count, reconstruct.rows(), faces.left.cell, faces.offset, -1,
                            fields.primitive, behind(right_behind_), right_side_);
        }
        reconstruct({left_side_.far, faces.left.cell, faces.right.cell, right_side_.far, left_side_.skew,
                     right_side_.skew, left_side_.shift, right_side_.shift, faces.normal[3 * dimension + 2]},
                    faces);
        add_flows(flux(faces), equations, left, right, count, fields.residual);
    }
}

Stencil ZoneEngine::one_sided(const CellFields& fields, CellList cells, int count, ConstRows values, ConstRows ghosts,
                              ConstRows placement, const int* behind, int rows) {
    const int dimension = layout_.dimension;
    const auto extend = dimension == 2 ? &ZoneEngine::extrapolate<2> : &ZoneEngine::extrapolate<3>;
    // The list's padding may name a block's cells, which in inviscid flow have no gradients.
    std::array<int, batch_size> own;
    for (int at = 0; at < batch_size; ++at) own[at] = cells[std::min(at, count - 1)];
    cells = {0, own.data()};
    const ConstRows gradient = gather(fields.gradient, dimension * rows, cells, count, left_side_.gradient);
    (this->*extend)({{}, values, gradient}, cells, count, rows, ghosts, placement, 1, fields.primitive, behind,
                    left_side_);
    return {left_side_.far,  values,          ghosts,           ghosts,
            left_side_.skew, left_side_.skew, left_side_.shift, left_side_.shift};
}

void ZoneEngine::for_each_faces(const std::function<void(const FaceLinks&)>& visit) const {
    for (const Batch& batch : batches_) visit(links_of(batch));
}

}  // namespace gusset
