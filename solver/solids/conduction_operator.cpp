#include "solver/solids/conduction_operator.hpp"

#include "core/matrix3.hpp"

#include <algorithm>

namespace gusset {

double weighted_sum(const Weights& weights, const std::vector<double>& values) {
    double sum = 0;
    for (const auto& [cell, weight] : weights) sum += weight * values[cell];
    return sum;
}

ConductionOperator::ConductionOperator(const SolidMesh& mesh) : mesh_(mesh), gradients_(mesh.cells.size()) {
    std::vector<std::vector<int>> neighbours(mesh.cells.size());
    for (const auto& [first, second, area] : mesh.links) {
        if (mesh.cells[first.cell].solid != mesh.cells[second.cell].solid) continue;
        neighbours[first.cell].push_back(second.cell);
        neighbours[second.cell].push_back(first.cell);
    }
    for (int cell = 0; cell < std::ssize(neighbours); ++cell) find_gradient(cell, neighbours);
}

void ConductionOperator::find_gradient(int cell, const std::vector<std::vector<int>>& neighbours) {
    std::vector<int> ring = neighbours[cell];
    // A simplex on a boundary has too few neighbours to span its space well.
    if (std::ssize(ring) <= mesh_.grid.dimension) {
        for (const int near : neighbours[cell]) {
            std::ranges::copy_if(neighbours[near], std::back_inserter(ring), [&](int far) {
                return far != cell && std::ranges::count(neighbours[cell], far) == 0;
            });
        }
    }
    // The small identity makes the gradient zero in a direction that has no cells, as across a sheet.
    Matrix3 normal{};
    for (int axis = 0; axis < 3; ++axis) normal[axis] = (axis < mesh_.grid.dimension ? 1e-10 : 1) * identity3[axis];
    const auto offset = [&](int other) { return mesh_.cells[other].centre - mesh_.cells[cell].centre; };
    for (const int other : ring) {
        const Vec3 along = unit(offset(other));
        for (int axis = 0; axis < 3; ++axis) normal[axis] += along[axis] * along;
    }
    const Matrix3 inverse = dual_basis(normal);
    for (const int other : ring)
        gradients_[cell].emplace_back(other, inverse * offset(other) / dot(offset(other), offset(other)));
}

Weights ConductionOperator::behind(const SolidMesh::Side& side) const {
    Weights weights{{side.cell, 1.0}};
    for (const auto& [other, slope] : gradients_[side.cell]) {
        const double weight = dot(slope, side.along);
        if (std::abs(weight) < 1e-11) continue;  // round-off, on an orthogonal grid
        weights.emplace_back(other, weight);
        weights.front().second -= weight;
    }
    return weights;
}

double ConductionOperator::resistance(const SolidMesh::Side& side) const {
    return side.depth / mesh_.solids[mesh_.cells[side.cell].solid].conductivity;
}

Weights ConductionOperator::flow(const SolidMesh::Link& link) const {
    Weights weights;
    for (const auto& [cell, weight] : behind(link.first)) weights.emplace_back(cell, conductance(link) * weight);
    for (const auto& [cell, weight] : behind(link.second)) weights.emplace_back(cell, -conductance(link) * weight);
    return weights;
}

}  // namespace gusset
