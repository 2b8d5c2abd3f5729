#pragma once

#include "solver/linear/row_weights.hpp"
#include "solver/linear/sweep_pattern.hpp"

#include <span>

namespace gusset {

/// A sparse matrix of square blocks over a rank's cells, for preconditioning. It is kept in single precision: that
/// halves the memory traffic, which is what its solves cost, and the answer does not depend on it.
class BlockMatrix : public SweepPattern {
public:
    BlockMatrix(int size, SweepPattern pattern);

    int size() const { return size_; }
    /// A block, by columns; the indices are cells.
    float* block(int row, int column) {
        return &values_[size_t(find(position_[row], position_[column])) * size_ * size_];
    }
    float* diagonal(int cell) { return &values_[size_t(lower_[position_[cell] + 1] - 1) * size_ * size_]; }
    void clear();

    /// Incomplete LU, in place. The share `lumped` of the fill that it has no room for goes to the row's diagonal,
    /// which makes it truer for smooth errors but less stable. Returns false if a pivot is singular.
    bool factor(float lumped = 0);

    /// After `factor`: rounds the blocks off the diagonal to 16 bits, and returns the room that this frees until the
    /// next `clear`, from a cache line on. Until then it can only solve and sweep. Those blocks have been divided by
    /// their pivots, so they take unknowns to unknowns and are well conditioned, which the pivots are not.
    std::span<std::byte> compress();

    /// After `factor`: solution = matrix^-1 (right * weights), entry by entry.
    void solve(ConstRows right, const RowWeights& weights, Rows solution);

    /// The same in place, without weights, on a band alone: the unknowns beyond it are zero. `values` has an entry for
    /// each of its rows.
    void solve_band(const Band& band, Rows values);

    /// A packed vector has `stride` floats for each cell, in the order of the sweeps. `weights` may be null.

    int stride() const;
    void pack(ConstRows values, const RowWeights* weights, std::vector<float>& packed) const;
    void unpack(const std::vector<float>& packed, Rows values) const;
    /// As `solve`, in place.
    void sweep(float* packed) const;
    /// The same on a band, whose fringe must hold zeros.
    void sweep(float* packed, const Band& band) const;

    /// Factors the block-tridiagonal part along each line, in place. `starts` has each line's first position in the
    /// order, then the number of cells.
    bool factor_lines(std::vector<int> starts);
    /// After `factor_lines`, improves `solution` by solving along every line with the other lines' terms on the right:
    /// their newest values in a sweep there and back (line Gauss-Seidel), or else their old ones (DPLR).
    void relax_lines(ConstRows right, Rows solution, bool gauss_seidel);
    /// After `factor_lines`: the product with the matrix as it was before.
    void multiply_lines(ConstRows values, Rows product);

private:
    /// The two triangular solves, in place in `unknown`, for the rows `row_at(k)` with k up to `count`. `before(row)`
    /// is called ahead of a row's first use, and `after(row)` once it is final. `Value` is the type of the entries off
    /// the diagonal.
    template <class Value, class Kernels, class RowAt, class Before, class After>
    void substitute_as(const Kernels& kernels, float* unknown, int count, RowAt&& row_at, Before&& before,
                       After&& after) const;
    /// The same for the type that they have now.
    template <class... Arguments>
    void substitute(Arguments&&... arguments) const;

    int size_;
    bool compressed_ = false;
    std::vector<int> line_starts_;
    AlignedVector<float> values_;
    std::vector<float> unknown_, right_, old_;
};

}  // namespace gusset
