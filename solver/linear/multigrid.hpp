#pragma once

#include "solver/linear/block_matrix.hpp"
#include "unstructured/agglomeration.hpp"

#include <functional>
#include <memory>

namespace gusset {

class Multigrid;

/// The couplings between the cells' `parents`, each once. A parent of -1 has none.
std::vector<std::pair<int, int>> pairs_between(const std::vector<int>& parents,
                                               const std::vector<std::pair<int, int>>& pairs);

/// How the other ranks act on one level's rows. The coarse couplings are sums of the finest ones, so every level uses
/// those, face by face.
struct RemoteCouplings {
    /// Takes from packed `residuals`, at each seam face's row in `to`, the effect of the packed `values` beyond it,
    /// which each rank has at its rows in `from`. Collective. Null if the levels are this rank's alone.
    std::function<void(const float* values, const std::vector<int>& from, float* residuals, const std::vector<int>& to)>
        subtract;
    std::vector<int> rows;  ///< Of each seam face.

    /// A count of cells, over all the ranks that take part.
    double total(int count) const;
};

/// Equations on agglomerated cells, for the long waves that an incomplete factorisation is slow to remove wherever the
/// flow is subsonic. Each is the sum of its cells', with their unknowns all equal.
class CoarseLevel {
public:
    /// `size` is the order of its blocks, and `pairs` are the graph's cells that are coupled. It has coarser levels of
    /// its own if it `nests`.
    CoarseLevel(int size, const CellGraph& graph, const std::vector<std::pair<int, int>>& pairs, int dimension,
                bool nests = true, RemoteCouplings remote = {});
    ~CoarseLevel();

    const RemoteCouplings& remote() const { return remote_; }
    /// To be filled before `factor`.
    BlockMatrix& matrix() { return matrix_; }
    /// Returns false if a pivot is singular.
    bool factor();

    /// Packed as in BlockMatrix: the right side before `solve`, and the correction after it.
    std::vector<float>& values() { return values_; }
    void solve();

private:
    BlockMatrix matrix_;
    RemoteCouplings remote_;
    std::unique_ptr<Multigrid> coarser_;
    std::vector<float> values_;
};

/// Corrects a BlockMatrix's incomplete factorisation on a CoarseLevel.
///
/// A cycle solves on the coarser level first, and then sweeps once for what is left. So it needs no copy of the matrix,
/// only its product with the prolongation.
class Multigrid {
public:
    /// `fine` is over the graph's cells and must outlive it; `pairs` are its edges. With `remote` couplings, making it
    /// and its cycles are collective.
    Multigrid(BlockMatrix& fine, const CellGraph& graph, const std::vector<std::pair<int, int>>& pairs, int dimension,
              RemoteCouplings remote = {});

    /// Reads the matrix before that is factored. Returns false if a coarse pivot is singular.
    bool update();
    /// As BlockMatrix::solve, once the matrix is factored.
    void solve(ConstRows right, const RowWeights& weights, Rows solution);
    /// As BlockMatrix::sweep.
    void cycle(float* values);

private:
    /// Sweeps again for what the other ranks' sweeps leave, as Overlap does.
    void sweep_seams(float* values);

    BlockMatrix& fine_;
    RemoteCouplings remote_;
    Band band_;
    std::vector<float> left_;   ///< Packed; zero between the band's sweeps.
    std::vector<int> parents_;  ///< For each position in the fine matrix's order.
    std::unique_ptr<CoarseLevel> coarse_;
    /// The product has a row for each of those positions, and a column for each agglomerate.
    std::vector<int> starts_{0}, columns_;
    AlignedVector<float> product_;
    std::vector<std::pair<const float*, int>> terms_;  ///< Each block of the matrix, and the product's that it adds to.
    std::vector<float> values_;
};

}  // namespace gusset
