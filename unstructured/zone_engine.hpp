#pragma once

#include "mesh/grid.hpp"
#include "physics/face_flux.hpp"
#include "physics/reconstruction.hpp"
#include "unstructured/cell_limiter.hpp"
#include "unstructured/gradients.hpp"

namespace gusset {

/// Where a face lies between two cell centres: centre of the face = left + reach * offset / 2 + shift.
struct FacePlacement {
    double reach;
    Vec3 shift;  ///< [m]
};
FacePlacement place_face(const Polygon& face, const Vec3& left, const Vec3& right);

/// The entry of the fields that lies straight behind a thin cell's face, given by its key; -1 if the cell is
/// not thin or has no opposite face. Where a wall turns, a gradient followed along a straight line leaves the layer of
/// such cells, so they are reconstructed by index, as in a block.
int entry_behind(const Zone& zone, const FaceTable<int>& neighbours, int64_t face);

/// The face-based engine, for a zone of any cell types. Faces that only one of its cells has belong to the rank's skin.
class ZoneEngine {
public:
    /// The zone's cells start at `first_cell` in the rank's fields. `neighbours` has the entry of
    /// those fields beyond a face of the skin, and -1 elsewhere; inner faces' are filled in.
    /// `centres` [m] covers cells and ghosts.
    ZoneEngine(const Zone& zone, int first_cell, FaceTable<int>& neighbours, const std::vector<Vec3>& centres,
               Geometry geometry, const Layout& layout, GradientMethod method);

    /// Such a cell is of first order, as where a layer of thin triangles turns a corner: its gradient mixes the two
    /// directions of the layer. So must any cell be that blends that gradient with its own.
    bool is_far_skewed_simplex(int entry) const;
    void treat_as_far_skewed(int entry);

    void write_gradients(ConstRows primitive, Rows gradient) { gradients_(primitive, layout_.primitives(), gradient); }
    void write_smoothness(ConstRows primitive, double* row) const {
        gradients_.write_smoothness(primitive[Layout::pressure], row);
    }
    /// Once a residual, after the gradients and before any face.
    void limit_cells(const CellFields& fields, const Reconstruction& reconstruct) {
        kappa_ = reconstruct.kappa();
        limiter_.update(fields, reconstruct);
    }
    void add_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux);
    void for_each_faces(const std::function<void(const FaceLinks&)>& visit) const;

    /// The stencil of skin faces whose left cells are this zone's, given those cells' values and the ghosts'.
    /// `placement` has the rows offset, shift and reach, and `behind` each face's entry_behind. Only its left side
    /// means anything.
    Stencil one_sided(const CellFields& fields, CellList cells, int count, ConstRows values, ConstRows ghosts,
                      ConstRows placement, const int* behind, int rows);

private:
    /// One side's rows for a batch.
    struct Scratch {
        Field cell, far, shift, skew, gradient, closure;
    };
    /// Faces that go through the kernels together. Their rows of metrics are together too, so that they stream as one.
    struct Batch {
        size_t metrics;  ///< Where those start.
        int first, count;
        bool consecutive;  ///< Whether the cells on each side are.
        int left, right;   ///< The cells of its first face, which saves a fetch from the lists.

        int stride() const { return (count + row_padding - 1) / row_padding * row_padding; }
    };
    int metric_rows() const { return 3 * layout_.dimension + 2; }
    void form_batches(int faces);
    FaceLinks links_of(const Batch& batch) const;
    template <int Dim>
    void extrapolate(const FaceSide& own, CellList cells, int count, int rows, ConstRows across, ConstRows placement,
                     double sign, ConstRows primitive, const int* behind, Scratch& side) const;
    void apply_cell_limiter(ConstRows own, CellList cells, int count, int rows, ConstRows across, const int* behind,
                            Scratch& side) const;
    static void follow_lines(int count, int rows, ConstRows primitive, const int* behind, Scratch& side);

    Layout layout_;
    CellGradients gradients_;
    CellLimiter limiter_;
    double kappa_ = 0;
    std::vector<int> left_, right_;
    std::vector<int> left_behind_, right_behind_;  ///< Each face's entry_behind; empty if none has one.
    std::vector<Batch> batches_;
    /// For each entry of the fields, its cell's kind, which steers the reconstruction. Empty if all are 0.
    std::vector<double> kinds_;
    /// Likewise, 1 for a polygon or polyhedron. Its faces' values come from its gradient alone, as with a kappa of 0:
    /// the cell beyond a small part of a side may lie far off to one side of it.
    std::vector<double> polyhedra_;
    AlignedVector<double> metrics_;  ///< Normal, area, offset, shift and reach.
    Scratch left_side_, right_side_;
};

}  // namespace gusset
