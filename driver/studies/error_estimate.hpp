#pragma once

#include "gridtools/refine/cell_mesh.hpp"
#include "physics/layout.hpp"

namespace gusset {

/// A flow on the root: rows of a value for each cell.
struct WholeFlow {
    std::vector<std::vector<double>> primitive;
    std::vector<double> density;    ///< [kg/m3]
    std::vector<double> viscosity;  ///< Molecular plus eddy [Pa s]; empty if there is none.
};

/// How much of a flow's error each cell makes, by direction, as a share of the figures that it spoils.
///
/// A second-order scheme takes the flow to be linear in each cell, so the error goes with the second differences across
/// its faces. Convection carries it on in proportion to the cell's mass, which finds shocks, shear layers and flames
/// alike. Where the gas expands, all the entropy that upwinding makes is error, which finds the feet of fans. Friction
/// and heating suffer by the share of the viscous dissipation that the differences miss, or that upwinding adds to it,
/// which finds wall layers however thin. Each is a share of the whole flow's, so no threshold is needed.
class ErrorEstimate {
public:
    ErrorEstimate(const CellMesh& mesh, Geometry geometry, const Layout& layout, const WholeFlow& flow);

    /// As CutGain.
    double operator()(int cell, const Vec3& extent) const;
    bool is_zero() const { return std::ranges::count(errors_, Vec3{}) == std::ssize(errors_); }

private:
    double own_error(int cell, const Vec3& extent) const;

    std::vector<int64_t> starts_;  ///< Of each cell's faces.
    std::vector<int> beyond_;      ///< As in CellMesh::beyond.
    std::vector<Vec3> errors_;     ///< Each face's error times its area vector, over twice its cell's volume [1/m].
};

/// Gives each cell of a refined mesh the flow of its origin. Where new nodes have moved to a curved wall, the density
/// changes so that each origin's mass, species, momentum and energy stay what they were. `volumes` are the origins'.
std::vector<std::vector<double>> carry_over(const std::vector<std::vector<double>>& primitive,
                                            const std::vector<double>& volumes, const std::vector<int>& origins,
                                            const std::vector<double>& new_volumes);

/// [m3]
std::vector<double> volumes_of(const CellMesh& mesh, Geometry geometry);

}  // namespace gusset
