#pragma once

#include "coupling/solid_mesh.hpp"

namespace gusset {

/// Weights on the temperatures of some cells.
using Weights = std::vector<std::pair<int, double>>;
double weighted_sum(const Weights& weights, const std::vector<double>& values);

/// Fourier's law between a solid's cells, as linear forms in their temperatures.
///
/// Each side of a face takes its temperature on the face's normal, at its centre's depth, from a least-squares gradient
/// within its own material. The two are joined by resistances in series. That is exact for a field that is linear in
/// each material, on any cells, matched or not.
class ConductionOperator {
public:
    explicit ConductionOperator(const SolidMesh& mesh);

    /// That temperature.
    Weights behind(const SolidMesh::Side& side) const;
    /// From it to the face [m2 K/W].
    double resistance(const SolidMesh::Side& side) const;
    /// [W/K]
    double conductance(const SolidMesh::Link& link) const {
        return link.area / (resistance(link.first) + resistance(link.second));
    }
    /// From its first cell to its second [W].
    Weights flow(const SolidMesh::Link& link) const;

private:
    void find_gradient(int cell, const std::vector<std::vector<int>>& neighbours);

    const SolidMesh& mesh_;
    std::vector<std::vector<std::pair<int, Vec3>>> gradients_;  ///< Weights on the differences from each cell [1/m].
};

}  // namespace gusset
