#pragma once

#include "mesh/aspect_ratio.hpp"
#include "mesh/grid.hpp"
#include "physics/reconstruction.hpp"

namespace gusset {

/// Limits the gradients of the cells that have triangles, as a whole.
///
/// No cell lies straight behind such a cell's faces. A limiter that acts face by face then sees part of the downwind
/// difference in the upwind one, misses the step along the face, and lets shear layers grow waves. So the gradient is
/// scaled to keep the values on all faces within the range of the neighbours', as by Barth and Jespersen
/// (AIAA 89-0366). Their maxima and minima are replaced by root sums of squares, and small differences are let through
/// as by Venkatakrishnan (J. Comput. Phys. 118, 1995), so that Newton's method converges. That threshold shrinks with a
/// cell's thickness, as his does: unlimited, thin triangles are unstable.
class CellLimiter {
public:
    CellLimiter() = default;
    /// `neighbours` and `centres` are as for CellGradients.
    CellLimiter(const Zone& zone, int first_cell, const FaceTable<int>& neighbours, const std::vector<Vec3>& centres,
                const Layout& layout);

    /// For the rows that `reconstruct` takes to second order. The factors stay as they are while its limiter is frozen.
    void update(const CellFields& fields, const Reconstruction& reconstruct);
    /// On each primitive's gradient, from 0 to 1; indexed like the rank's fields. Null if the zone has no triangles.
    ConstRows factors() const { return factors_.rows() ? factors_.at(-first_cell_) : ConstRows{}; }

private:
    /// A vector of consecutive cells, one or more of which has triangles.
    struct Group {
        int first, slots;
    };
    template <int Dim>
    void apply(const CellFields& fields, const Reconstruction& reconstruct);

    int first_cell_ = 0, dimension_ = 3;
    std::vector<Group> groups_;
    std::vector<int> neighbours_;       ///< [slot][lane]
    AlignedVector<double> steps_;       ///< From the centre to each face [m]: [slot][axis][lane].
    AlignedVector<double> tolerances_;  ///< Each lane's factor on the squared threshold.
    Field factors_;
};

/// Polygons and polyhedra count among them.
inline bool has_triangles(CellType type) {
    return type != CellType::hex && type != CellType::quad;
}

}  // namespace gusset
