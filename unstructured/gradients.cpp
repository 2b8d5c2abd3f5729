#include "unstructured/gradients.hpp"

#include "core/matrix3.hpp"
#include "core/pack.hpp"
#include "physics/shock_switch.hpp"
#include "unstructured/skew.hpp"

#include <numeric>

namespace gusset {
namespace {

using FaceVectors = SmallVector<Vec3, 6>;

/// Weights that are exact for linear fields: M^-1 b_f, where M is the sum of b_f d_f' over the faces and d_f leads to
/// the neighbour. Returns the determinant of M.
double exact_weights(const FaceVectors& directions, const FaceVectors& offsets, int dimension, FaceVectors& weights) {
    Matrix3 columns{};
    for (int face = 0; face < offsets.size(); ++face) {
        for (int j = 0; j < 3; ++j) columns[j] += offsets[face][j] * directions[face];
    }
    if (dimension == 2) columns[2] = {0, 0, 1};
    const Matrix3 inverse = dual_basis(columns);
    for (int face = 0; face < offsets.size(); ++face) weights[face] = inverse * directions[face];
    return determinant(columns);
}

FaceVectors cell_weights(const Element& cell, const FaceVectors& offsets, int dimension, GradientMethod method) {
    FaceVectors weights(offsets.size()), directions(offsets.size());
    const double volume = cell.volume();
    const Vec3 centre = cell.centre();
    for (int face = 0; face < offsets.size(); ++face) {
        const Polygon polygon = cell.face(face);
        directions[face] = 0.5 / volume * polygon.area_vector();
        // Thesis 3.22: the face's value is weighted by inverse distance. It is not exact on skewed cells.
        const double near = norm(polygon.centre() - centre), far = norm(polygon.centre() - centre - offsets[face]);
        weights[face] = 2 * near / (near + far) * directions[face];
    }
    // Weighted by area, the broad faces of such a cell, which are warped, would set its gradient along the layer too.
    if (is_thin_and_divided(cell)) method = GradientMethod::least_squares;
    if (method == GradientMethod::green_gauss) return weights;
    // Green-Gauss corrected to be exact. No stretching of the axes changes it, so aspect ratio does it no harm, and on
    // hexahedra it is the structured engine's gradient. M is the identity on a regular grid.
    if (method == GradientMethod::corrected_green_gauss &&
        exact_weights(directions, offsets, dimension, weights) > 0.05) {
        return weights;
    }
    for (int face = 0; face < offsets.size(); ++face) {
        const double squared = dot(offsets[face], offsets[face]);
        directions[face] = squared > 0 ? offsets[face] / squared : Vec3{};
    }
    exact_weights(directions, offsets, dimension, weights);
    return weights;
}

/// The gradients of one vector of cells, whose own values are `own`; or what these slots add to them.
template <int Dim, int Slots, bool Adds = false>
GUSSET_INLINE void weigh_differences(ConstRows own, const std::array<ConstRows, 6>& near, const double* weights,
                                     int rows, Rows gradient) {
    constexpr int ahead = 64;  // vectors of weights, for prefetching
    Lanes weight[Slots * Dim];
#pragma GCC unroll 18
    for (int k = 0; k < Slots * Dim; ++k) {
        weight[k] = load(weights + k * lane_count);
        __builtin_prefetch(weights + (k + ahead) * lane_count);
    }
    for (int row = 0; row < rows; ++row) {
        // The last neighbour is the one that has not been read yet.
        __builtin_prefetch(near[Slots - 1][row] + 8 * row_padding);
        const Lanes value = load(own[row]);
        LaneVector<Dim> sum;
#pragma GCC unroll 6
        for (int slot = 0; slot < Slots; ++slot) {
            const Lanes change = load(near[slot][row]) - value;
#pragma GCC unroll 3
            for (int axis = 0; axis < Dim; ++axis)
                sum[axis] = slot ? sum[axis] + change * weight[slot * Dim + axis] : change * weight[axis];
        }
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) {
            __builtin_prefetch(gradient[Dim * row + axis] + 4 * row_padding, 1);
            store(gradient[Dim * row + axis], Adds ? load(gradient[Dim * row + axis]) + sum[axis] : sum[axis]);
        }
    }
}

/// A cell's faces from the largest to the smallest, with their area vectors.
std::vector<std::pair<int, Vec3>> faces_by_size(const Element& cell) {
    std::vector<std::pair<int, Vec3>> faces;
    for (int face = 0; face < cell.face_count(); ++face) faces.emplace_back(face, cell.face(face).area_vector());
    std::ranges::stable_sort(faces, std::greater<>(), [](const auto& face) { return norm(face.second); });
    return faces;
}

/// Whether nearly all of the cell's surface faces in no more directions than a simplex's does.
bool is_divided_simplex(const Element& cell) {
    std::vector<Vec3> sides;
    double surface = 0, rest = 0;
    for (const auto& [face, area] : faces_by_size(cell)) {
        const auto along = [&area = area](const Vec3& side) { return dot(side, area) > 0.9 * norm(area); };
        surface += norm(area);
        if (std::ranges::any_of(sides, along)) continue;
        sides.size() < (is_flat(cell.type) ? 3 : 4) ? sides.push_back(unit(area)) : void(rest += norm(area));
    }
    // The rim of a thin cell is small too, but its broad faces are opposite.
    const auto opposite = [&](const Vec3& side) { return dot(side, sides[0]) < -0.97; };
    return rest < 0.05 * surface && std::ranges::none_of(sides, opposite);
}

}  // namespace

CellGradients::CellGradients(const Zone& zone, int first_cell, const FaceTable<int>& neighbours,
                             const std::vector<Vec3>& centres, int dimension, GradientMethod method)
    : first_cell_(first_cell), dimension_(dimension) {
    const int cells = static_cast<int>(zone.cell_count());
    slots_.resize((cells + lane_count - 1) / lane_count);
    for (int cell = 0; cell < cells; ++cell) {
        const int faces = static_cast<int>(neighbours[cell].size());
        slots_[cell / lane_count] = std::max<int>({slots_[cell / lane_count], faces + faces % 2, 4});
    }
    size_t total = 0;
    for (const int count : slots_) total += count;
    neighbours_.assign(total * lane_count, first_cell);
    weights_.resize(total * lane_count * dimension);

    size_t first_slot = 0;
    for (int cell = 0; cell < cells; ++cell) {
        const int lane = cell % lane_count;
        if (cell && !lane) first_slot += slots_[cell / lane_count - 1];
        const std::span<const int> beyond = neighbours[cell];
        FaceVectors offsets(static_cast<int>(beyond.size()));
        for (int face = 0; face < offsets.size(); ++face)
            offsets[face] = beyond[face] < 0 ? Vec3{} : centres[beyond[face]] - centres[first_cell + cell];
        const FaceVectors weights = cell_weights(zone.cell(cell), offsets, dimension, method);
        for (int face = 0; face < slots_[cell / lane_count]; ++face) {
            const size_t slot = first_slot + face;
            const bool used = face < offsets.size() && beyond[face] >= 0;
            neighbours_[slot * lane_count + lane] = used ? beyond[face] : first_cell + cell;
            for (int j = 0; used && j < dimension; ++j)
                weights_[(slot * dimension + j) * lane_count + lane] = weights[face][j];
        }
    }
}

template <int Dim>
void CellGradients::apply(ConstRows values, int rows, Rows gradient) {
    if (gathered_.rows() < rows) gathered_ = Field(rows, 6 * lane_count);
    const int* index = neighbours_.data();
    const double* weights = weights_.data();
    int at = first_cell_;
    std::array<ConstRows, 6> near;
    const auto gather_slots = [&](int first, int count) {
        for (int slot = 0; slot < count; ++slot)
            near[slot] = Pack(index + (first + slot) * lane_count).from(values, rows, gathered_.at(slot * lane_count));
    };
    for (const int slots : slots_) {
        gather_slots(0, std::min(slots, 6));
        slots == 4 ? weigh_differences<Dim, 4>(values.at(at), near, weights, rows, gradient.at(at))
                   : weigh_differences<Dim, 6>(values.at(at), near, weights, rows, gradient.at(at));
        for (int slot = 6; slot < slots; slot += 2) {
            gather_slots(slot, 2);
            weigh_differences<Dim, 2, true>(values.at(at), near, weights + slot * lane_count * Dim, rows,
                                            gradient.at(at));
        }
        index += slots * lane_count;
        weights += slots * lane_count * Dim;
        at += lane_count;
    }
}

void CellGradients::operator()(ConstRows values, int rows, Rows gradient) {
    dimension_ == 2 ? apply<2>(values, rows, gradient) : apply<3>(values, rows, gradient);
}

void CellGradients::write_smoothness(const double* pressure, double* row) const {
    const int* index = neighbours_.data();
    int at = first_cell_;
    for (const int slots : slots_) {
        const Lanes own = load(pressure + at);
        Lanes sum(0.0);
        for (int slot = 0; slot < slots; ++slot, index += lane_count) sum += square(Pack(index).from(pressure) - own);
        store(row + at, smoothness(own, sum));
        at += lane_count;
    }
}

GradientBlend::GradientBlend(const Zone& zone, int first_cell, const FaceTable<int>& neighbours)
    : first_cell_(first_cell), cells_(static_cast<int>(zone.cell_count())) {
    for (std::vector<int>& list : neighbours_) {
        list.assign(cells_ + row_padding, first_cell);
        std::iota(list.begin(), list.begin() + cells_, first_cell);
    }
    for (int cell = 0; cell < cells_; ++cell) {
        if (!blends(zone, cell)) continue;
        const CellType type = zone.types[cell];
        const auto largest = is_standard(type) ? std::vector<std::pair<int, Vec3>>() : faces_by_size(zone.cell(cell));
        for (int slot = 0; slot < (is_flat(type) ? 3 : 4); ++slot) {
            const int face = is_standard(type) ? slot + (type == CellType::pyramid ? 1 : 0) : largest[slot].first;
            if (neighbours[cell][face] >= 0) neighbours_[slot][cell] = neighbours[cell][face];
        }
    }
}

bool GradientBlend::blends(const Zone& zone, int64_t cell) {
    const CellType type = zone.types[cell];
    if (!is_standard(type)) return is_divided_simplex(zone.cell(cell));
    return type == CellType::triangle || type == CellType::tet || type == CellType::pyramid;
}

bool GradientBlend::is_needed(const Zone& zone) {
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        if (blends(zone, cell)) return true;
    }
    return false;
}

void GradientBlend::operator()(ConstRows raw, int rows, Rows blended) const {
    for (int at = 0; at < cells_; at += lane_count) {
        const Pack a(&neighbours_[0][at]), b(&neighbours_[1][at]), c(&neighbours_[2][at]), d(&neighbours_[3][at]);
        for (int row = 0; row < rows; ++row) {
            const double* values = raw[row];
            const Lanes sum =
                load(values + first_cell_ + at) + (a.from(values) + b.from(values)) + (c.from(values) + d.from(values));
            store(blended[row] + first_cell_ + at, 0.2 * sum);
        }
    }
}

}  // namespace gusset
