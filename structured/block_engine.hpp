#pragma once

#include "mesh/grid.hpp"
#include "physics/face_flux.hpp"
#include "physics/reconstruction.hpp"

namespace gusset {

/// The structured engine, for one right-handed block. It sweeps the block's inner faces with unit stride, straight from
/// the rank's fields. Faces on the block's sides belong to the rank's skin.
///
/// A batch runs on from one row into the next, so that short rows cost no more than long ones. The rows are taken in
/// strips, each through all the planes, so that what one plane leaves for the next is still in cache.
class BlockEngine {
public:
    /// For each side, the entries of the rank's fields that lie beyond its faces, the lower index direction fastest.
    using Ghosts = std::array<std::vector<int>, 6>;

    /// The block's cells start at `first_cell` in the rank's fields. `centres` [m] covers cells and ghosts.
    BlockEngine(const Block& block, int first_cell, Ghosts ghosts, const std::vector<Vec3>& centres, Geometry geometry,
                const Layout& layout);

    /// The entry next to a cell of this block, beyond its side `side`: a cell or a ghost.
    int neighbour(int cell, int side) const;

    /// It may write into the cells after the block's, so the blocks must go in order.
    void write_gradients(const CellFields& fields);
    /// The same for a row of Layout::smoothness.
    void write_smoothness(ConstRows primitive, double* row);
    /// With `from_zero`, whatever the residual of the block's cells held is ignored, which saves a pass to clear it.
    void add_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux, bool from_zero);
    void for_each_faces(const std::function<void(const FaceLinks&)>& visit) const;

private:
    /// A batch of consecutive cells in one strip of one plane.
    struct Run {
        int plane;
        int strip, strip_end;  ///< Of the strip's cells within the plane.
        int first;             ///< Within the plane.
        int cells;
    };
    /// Calls `work(run)` in the order in which metrics_ is stored.
    template <class Work>
    void for_each_run(Work&& work) const {
        for (int strip = 0; strip < step_[2]; strip += strip_cells_) {
            const int end = std::min(strip + strip_cells_, step_[2]);
            for (int k = 0; k < size_[2]; ++k) {
                // The first batch is cut short so that the others start on cache lines.
                for_each_batch(strip - misalignment(k), end, [&](int first, int count) {
                    const int start = std::max(first, strip);
                    work(Run{k, strip, end, start, first + count - start});
                });
            }
        }
    }
    /// How far into a cache line each strip of a plane starts.
    int misalignment(int plane) const { return (first_cell_ + plane * step_[2]) % row_padding; }
    /// The entry of the run's first cell in the rank's fields.
    int start_of(const Run& run) const { return first_cell_ + run.plane * step_[2] + run.first; }
    /// How many of the run's first cells have the block's low side along `axis`. The others have an inner face there,
    /// except that where a row begins, the face along i is a stand-in without area.
    int without_faces(const Run& run, int axis) const {
        if (size_[axis] == 1) return run.cells;
        if (axis == 0) return run.first == run.strip ? 1 : 0;
        return axis == 1 ? std::clamp(size_[0] - run.first, 0, run.cells) : run.plane == 0 ? run.cells : 0;
    }
    static int stride_of(int faces) { return (faces + row_padding - 1) / row_padding * row_padding; }
    int metric_rows() const { return (layout_.viscous ? 2 : 1) * layout_.dimension + 1; }

    void measure_faces(const Block& block, const std::vector<Vec3>& centres, Geometry geometry);
    void measure_gradients(const std::vector<Vec3>& centres);
    /// The first `rows` primitives beyond one side of each of the run's cells. They last until the next call for that
    /// side.
    ConstRows beside(const Run& run, int side, ConstRows primitive, int rows);
    /// The same in WideRows, for the cells up to three further along `axis`, and for the run's inner faces across it.
    ConstRows shifted(const Run& run, int axis, int shift, const CellFields& fields);
    WideStencil wide_stencil(const Run& run, int axis, const CellFields& fields);
    template <int Dim>
    void write_gradients(const Run& run, const CellFields& fields);
    /// These many faces, whose metrics start at `cursor`. Moves that on to the next ones.
    Faces next_faces(int count, const double*& cursor) const;
    /// Where the states on the high faces of a run's cells are kept, or those of the cells before them.
    Rows high_states(const Run& run, int axis, bool before);
    void pass_on_states(const Run& run);
    void sweep(const Run& run, int axis, const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux,
               const double*& metrics);

    Layout layout_;
    int first_cell_;
    Index3 size_, step_;
    int strip_cells_;
    Ghosts ghosts_;
    AlignedVector<double> metrics_;  ///< Run by run and axis by axis: rows of normal, area, and offset if viscous.
    std::array<Field, 6> beside_, shifted_;
    /// For each axis, the reconstructed states that wait for the next cell along it: a batch after a cell, a strip
    /// after a row, and two strips.
    std::array<Field, 3> high_;
    Field last_rows_;  ///< For each plane, the states along j that wait for the next strip.
    Field low_;
    Field index_gradients_;  ///< Row dimension * axis + j: d(index along axis)/dx_j, halved.
};

}  // namespace gusset
