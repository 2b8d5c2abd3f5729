#include "unstructured/cell_limiter.hpp"

#include "core/pack.hpp"

namespace gusset {

CellLimiter::CellLimiter(const Zone& zone, int first_cell, const FaceTable<int>& neighbours,
                         const std::vector<Vec3>& centres, const Layout& layout)
    : first_cell_(first_cell), dimension_(layout.dimension) {
    const int cells = static_cast<int>(zone.cell_count());
    for (int first = 0; first < cells; first += lane_count) {
        int slots = 0;
        for (int cell = first; cell < std::min(first + lane_count, cells); ++cell) {
            if (has_triangles(zone.types[cell])) slots = std::max(slots, zone.faces(cell).size());
        }
        if (!slots) continue;
        groups_.push_back({first_cell + first, slots});
        const size_t first_slot = neighbours_.size() / lane_count;
        neighbours_.resize((first_slot + slots) * lane_count);
        steps_.resize(neighbours_.size() * dimension_);
        for (int lane = 0; lane < lane_count; ++lane) {
            const int cell = std::min(first + lane, cells - 1);
            const Element element = zone.cell(cell);
            // A simplex's gradient is rough, so it gets three times a face's threshold: the shear layer behind a step
            // then spreads as it does on blocks. Other cells get half of that.
            const double factor = element.face_count() == dimension_ + 1 ? 3 : 1.5;
            tolerances_.push_back(factor * factor * std::min(thin_aspect_ratio / aspect_ratio(element), 1.0));
            for (int face = 0; face < slots; ++face) {
                const int beyond = face < element.face_count() ? neighbours[cell][face] : -1;
                const size_t slot = first_slot + face;
                neighbours_[slot * lane_count + lane] = beyond < 0 ? first_cell + cell : beyond;
                const Vec3 step = beyond < 0 ? Vec3{} : element.face(face).centre() - centres[first_cell + cell];
                for (int j = 0; j < dimension_; ++j) steps_[(slot * dimension_ + j) * lane_count + lane] = step[j];
            }
        }
    }
    if (!groups_.empty()) factors_ = Field(layout.primitives(), cells, 1.0);
}

template <int Dim>
void CellLimiter::apply(const CellFields& fields, const Reconstruction& reconstruct) {
    const int* index = neighbours_.data();
    const double* steps = steps_.data();
    const double* tolerances = tolerances_.data();
    const double base = reconstruct.threshold() * reconstruct.threshold();
    const Lanes zero(0.0);
    for (const auto [first, slots] : groups_) {
        const Lanes threshold = base * load(tolerances);
        tolerances += lane_count;
        const Lanes thermal = reconstruct.gas_constant() * abs(load(fields.primitive[Layout::temperature] + first));
        for (int row = 0, rows = reconstruct.rows(); row < rows; ++row) {
            const Lanes own = load(fields.primitive[row] + first);
            const LaneVector<Dim> gradient = load_vector<Dim>(fields.gradient.from(Dim * row), first);
            const bool is_velocity = row >= Layout::velocity && row < Layout::velocity + Dim;
            const Lanes size = is_velocity ? thermal : own * own;
            // Sums of squares, upward and downward: of the differences to the neighbours, and of the steps to the
            // faces.
            Lanes room_up = threshold * size + 1e-16, room_down = room_up, up(0.0), down(0.0);
            for (int slot = 0; slot < slots; ++slot) {
                const Lanes difference = Pack(index + slot * lane_count).from(fields.primitive[row]) - own;
                const Lanes step = dot(gradient, load_vector<Dim>({steps + slot * Dim * lane_count, lane_count}, 0));
                room_up += square(max(difference, zero));
                room_down += square(min(difference, zero));
                up += square(max(step, zero));
                down += square(min(step, zero));
            }
            // In a linear field the steps are about half the differences, which makes each ratio a quarter.
            const Lanes inverse = reciprocal(room_up * room_down);
            const Lanes excess = square(up * room_down * inverse) + square(down * room_up * inverse);
            store(factors_[row] + first - first_cell_, reciprocal_root(root(1.0 + 16 * excess)));
        }
        index += slots * lane_count;
        steps += slots * lane_count * Dim;
    }
}

void CellLimiter::update(const CellFields& fields, const Reconstruction& reconstruct) {
    if (reconstruct.order() == 1 || !reconstruct.limits_afresh()) return;
    dimension_ == 2 ? apply<2>(fields, reconstruct) : apply<3>(fields, reconstruct);
}

}  // namespace gusset
