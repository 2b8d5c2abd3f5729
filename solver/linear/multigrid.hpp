#pragma once

#include "solver/linear/block_matrix.hpp"
#include "unstructured/agglomeration.hpp"

#include <memory>

namespace gusset {

/// Corrects a BlockMatrix's incomplete factorisation on agglomerated cells, for the long waves that its sweeps are slow
/// to remove in subsonic flow. Each coarse equation is the sum of its cells', with their unknowns all equal.
///
/// A cycle solves on the coarser level first, and then sweeps once for what is left. So it needs no copy of the matrix,
/// only its product with the prolongation.
class Multigrid {
public:
    /// `fine` is over the graph's cells and must outlive it; `pairs` are its edges.
    Multigrid(BlockMatrix& fine, const CellGraph& graph, const std::vector<std::pair<int, int>>& pairs, int dimension);

    /// Reads the matrix before that is factored. Returns false if a coarse pivot is singular.
    bool update();
    /// As BlockMatrix::solve, once the matrix is factored.
    void solve(ConstRows right, const RowWeights& weights, Rows solution);

private:
    /// As BlockMatrix::sweep.
    void cycle(float* values);

    BlockMatrix& fine_;
    std::vector<int> parents_;  ///< For each position in the fine matrix's order.
    /// The product has a row for each of those positions, and a column for each agglomerate.
    std::vector<int> starts_{0}, columns_;
    AlignedVector<float> product_;
    std::vector<std::pair<const float*, int>> terms_;  ///< Each block of the matrix, and the product's that it adds to.
    std::unique_ptr<BlockMatrix> matrix_;
    std::unique_ptr<Multigrid> coarser_;
    std::vector<float> values_, correction_;
};

}  // namespace gusset
