#pragma once

#include "solver/linear/mixture_matrix.hpp"
#include "solver/linear/multigrid.hpp"

namespace gusset {

/// Corrects a MixtureMatrix's incomplete factorisation on a CoarseLevel, in a cycle like Multigrid's. Sweeps alone
/// solve a supersonic stream, so it covers only the agglomerates that are partly subsonic. Its blocks are dense, so
/// those are about four cells across.
///
/// Its unknowns are pressure, velocity, the product of temperature and gas constant, and the relative change in each
/// of the composition's rows: without those a flame would not move with its wake. Turbulence stays as it is.
class SubsonicCorrection {
public:
    /// With more rows of composition than this, it would cost more than it saves.
    static constexpr int most_carried = 12;

    /// `matrix` is over the graph's cells and must outlive it; `pairs` are its edges. `gas_constants` are the
    /// species' [J/(kg K)].
    SubsonicCorrection(MixtureMatrix& matrix, const CellGraph& graph, const std::vector<std::pair<int, int>>& pairs,
                       const std::vector<double>& gas_constants);

    /// Reads the matrix before that is factored, given which cells are subsonic. Returns false if a coarse pivot is
    /// singular.
    bool update(const std::vector<bool>& subsonic);

    /// About what that took.
    size_t bytes() const;

    // The stages of MixtureMatrix::solve, on its padded vectors.

    /// For the conserved residuals, which those hold at first.
    void solve();
    /// Takes the effect of that solution from a row's right side.
    void subtract(int row, float* right) const;
    /// Adds the solution to a row's unknowns.
    void add(int row, float* unknowns) const;

private:
    /// How a coarse cell acts on a row, by columns without padding. The row's own agglomerate has them all. Any other
    /// has the flow's, then each carried row's effect on itself, then those on the energy.
    ///
    /// In a long wave these effects nearly cancel, which rounded values would not. So the own entry is the sum of them
    /// all, in full precision, and the others act in 16 bits on their agglomerate's difference from the row's own.
    struct Entry {
        int cell;
        size_t place;  ///< In `own_product_` or `other_product_`.
    };

    int parent(int row) const { return numbers_[parents_[row]]; }
    const float* solution(int cell) const { return &level_->values()[size_t(cell) * coarse_stride_]; }
    void cover(const std::vector<bool>& subsonic);
    /// Calls `visit(column, coupling)` for the row's own block, with null, and for each coupling that is not empty.
    template <class Visit>
    void for_each_block(int row, Visit&& visit) const;
    void find_entries();
    void assemble(int row, const Entry& entry);
    /// Takes the first columns of an entry, times `guess`, from a row's right side.
    template <class Value>
    void subtract_columns(const Value* block, int columns, const float* guess, float* right) const;
    /// Writes the change in each of a row's carried values for a unit coarse one, and what that does to the relative
    /// gas constant.
    void find_shapes(int row, float* changes, float* constants) const;
    /// Adds how a row's block, or one of its couplings, acts on it for each coarse unknown.
    void add_block(int row, int column, const float* coupling);
    /// Adds a row's padded equations to its agglomerate's, which are the conserved ones.
    void add_equations(int row, const float* equations, float sign, float* sums) const;

    MixtureMatrix& matrix_;
    int waves_, carried_, size_;              ///< Of its unknowns, the first are the flow's.
    std::vector<float> excess_constants_;     ///< For each carried row, its gas constant over the rest's, less 1.
    CellGraph graph_;                         ///< Of all the agglomerates.
    std::vector<std::pair<int, int>> pairs_;  ///< Its edges.
    std::vector<int> parents_;                ///< Each row's agglomerate.
    std::vector<int> numbers_;                ///< Each agglomerate's coarse cell, or -1.
    std::unique_ptr<CoarseLevel> level_;
    int coarse_stride_ = 0;
    std::vector<int> starts_;  ///< Of each row's entries.
    std::vector<Entry> entries_;
    AlignedVector<float> own_product_;
    AlignedVector<Bfloat> other_product_;
    std::vector<float> block_;  ///< The one in hand, padded.
};

}  // namespace gusset
