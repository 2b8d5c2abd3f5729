#pragma once

#include "core/field.hpp"
#include "mesh/grid.hpp"
#include "physics/scheme_options.hpp"

namespace gusset {

/// Cell gradients on a zone. Every method is a weighted sum of the differences to a cell's face neighbours.
class CellGradients {
public:
    CellGradients() = default;
    /// `neighbours` has the entry of the rank's fields beyond each face, or -1 if it has no area.
    CellGradients(const Zone& zone, int first_cell, const FaceTable<int>& neighbours, const std::vector<Vec3>& centres,
                  int dimension, GradientMethod method);

    /// `gradient` gets the rows of Layout. It is written past the zone's last cell, into the padding.
    void operator()(ConstRows values, int rows, Rows gradient);
    /// Layout::smoothness, from the same neighbours.
    void write_smoothness(const double* pressure, double* row) const;

private:
    template <int Dim>
    void apply(ConstRows values, int rows, Rows gradient);

    int first_cell_ = 0, dimension_ = 3;
    /// Cells go a vector at a time. Each vector has an even number of slots, at least four and enough for every face.
    std::vector<uint16_t> slots_;
    std::vector<int> neighbours_;    ///< [slot][lane]
    AlignedVector<double> weights_;  ///< [slot][axis][lane], [1/m]
    Field gathered_;                 ///< A vector for each slot.
};

/// Widens the gradients of triangles, tetrahedra and pyramids, by averaging each with those across its simplest faces.
/// From so few face neighbours alone, a gradient that is exact for linear fields makes the scheme unstable on such
/// cells. A simplex whose faces were divided, as at a seam, is one of them.
class GradientBlend {
public:
    GradientBlend() = default;
    /// `neighbours` is as for CellGradients, with -1 wherever no gradient lies beyond a face.
    GradientBlend(const Zone& zone, int first_cell, const FaceTable<int>& neighbours);

    static bool blends(const Zone& zone, int64_t cell);
    static bool is_needed(const Zone& zone);
    /// `raw` and `blended` are both indexed like the rank's fields.
    void operator()(ConstRows raw, int rows, Rows blended) const;

private:
    int first_cell_ = 0, cells_ = 0;
    std::array<std::vector<int>, 4> neighbours_;  ///< A cell's own entry stands in for one that it lacks.
};

}  // namespace gusset
