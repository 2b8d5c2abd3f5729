#pragma once

#include "core/singles.hpp"
#include "physics/layout.hpp"
#include "solver/linear/row_weights.hpp"
#include "solver/linear/sweep_pattern.hpp"

namespace gusset {

class SubsonicCorrection;

/// The preconditioner's matrix for a gas of many species. Only a cell's own block is dense; the rest grows linearly
/// with the species. Its unknowns and equations are those of physics/flux_derivatives.hpp, in which the composition of
/// one cell acts on the next as a scalar times the identity. One species makes up the rest of the mass, and has
/// neither.
///
/// The incomplete LU keeps every coupling in the dense pivots. Its fill has the flow's part, and for the composition
/// the scalar that it would have without reactions: that is exact for whatever reacts slowly, and where a reaction is
/// fast the pivot outweighs it.
class MixtureMatrix : public SweepPattern {
public:
    /// `rest` is that species, which should not be one that reacts fast; -1 if the gas has no mass fractions.
    MixtureMatrix(const Layout& layout, int rest, SweepPattern pattern);

    /// The flow's unknowns. The change in the gas constant follows them, then the rows of the composition in `carried`.
    int flow() const { return flow_; }
    int size() const { return size_; }
    const std::vector<int>& carried() const { return carried_; }
    int rest() const { return rest_; }

    /// A column of a cell's own block. Row `flow` defines the change in the gas constant.
    float* column(int cell, int unknown) {
        const int row = position_[cell];
        return unknown == flow_ ? vector(row)
                                : pivot(row) + std::ptrdiff_t{size_} * (unknown > flow_ ? unknown - 1 : unknown);
    }
    /// The part of the composition's diagonal there that is not from reactions [kg/s].
    float& transport(int cell) { return transport_[position_[cell]]; }
    /// How the cell `column` acts on `row`. For each of the flow's unknowns, the flow's equations and then the mass
    /// that brings the other cell's composition. After those, the composition's scalar, and the gas constant's effect
    /// on the energy.
    float* coupling(int row, int column) {
        return coupling_at(position_[row], find(position_[row], position_[column]));
    }
    int scalar_entry() const { return flow_ * (flow_ + 1); }
    size_t upstream_fill_bytes() const { return upstream_fill_ * (scalar_entry() + 2) * sizeof(float); }

    /// What `solve` needs of a cell, for each of `carried`: its value; the enthalpy that it carries beyond the rest's
    /// [J/kg]; and the scaled unknown for a unit change of it, with the rest's last.
    float* composition(int cell) { return vector(position_[cell]) + stride_; }
    float* enthalpies(int cell) { return conversions(position_[cell]); }
    float* unknown_scales(int cell) { return enthalpies(cell) + count_; }

    void clear();
    /// In place. Returns false if a pivot is singular.
    ///
    /// Linearised chain branching has nothing to stop it, and can amplify a trace by many orders along the stream. So
    /// if a `right` side is given, the forward sweep for it runs alongside. A cell in which that burns more than there
    /// is, or runs backward from a thermal explosion, gets just enough of a time term on its mass fractions to hold
    /// them.
    bool factor(ConstRows right, const RowWeights& weights);
    /// Lists those time terms times a change in the scaled unknowns.
    void list_holding(ConstRows change, std::vector<CellTerm>& terms);
    /// After `factor`: from a residual over its weights to the change in the scaled unknowns, both in the conserved
    /// rows. They may be the same field. `correction` may be null.
    void solve(ConstRows right, const RowWeights& weights, Rows solution, SubsonicCorrection* correction = nullptr);

    /// As BlockMatrix::solve_band.
    void solve_band(const Band& band, Rows values);

private:
    friend class SubsonicCorrection;

    /// A padded vector has the flow's part in its first Singles, and the composition in the rest.
    static constexpr int head = row_padding;

    int area() const { return size_ * (size_ - 1); }
    /// It has no column for the gas constant, whose equation has no right side.
    float* pivot(int row) { return &pivots_[size_t(row) * area()]; }
    /// The diagonals have no place among the couplings.
    float* coupling_at(int row, int entry) {
        return &couplings_[size_t(entry - (entry < lower_.back() ? row : rows())) * (scalar_entry() + 2)];
    }
    /// The row's unknowns, padded, and then its cell's composition.
    float* vector(int row) { return &vectors_[size_t(row) * (2 * stride_ - head)]; }
    float* conversions(int row) { return &conversions_[size_t(row) * (2 * count_ + 1)]; }

    // In mixture_kernels.hpp.
    template <int Flow, int Count, bool Adds>
    void multiply_part(const float* inverse, const float* x, int first, float* out) const;
    template <int Flow, bool Forward>
    void substitute(int row, float* sum);
    /// Pads a cell's residuals, given as a function of the conserved row. Those of the species add up to the mass's.
    template <class Residual>
    void take(Residual&& residual, float* out) const;
    /// From those to the row's right side. They may be the same vector.
    void subtract_carried(int row, const float* conserved, float* out);

    /// Whether `head` rows from this one on have consecutive cells, which then move by whole vectors.
    bool is_tile(int row) const;
    /// As `take`, into every row's vector.
    void take_all(ConstRows right, const RowWeights& weights);
    /// Turns a row's padded unknowns into scaled ones, in the lanes of `equations_`.
    void scale(int row, float* x);
    void give(const float* scaled, Rows solution, int cell) const;
    /// For `head` rows from this one on, or as many as there are.
    void give_tile(int row, const SubsonicCorrection* correction, Rows solution);
    template <int Flow>
    void sweep(Rows solution, const SubsonicCorrection* correction);

    // In mixture_factor.cpp.
    template <int Flow>
    void eliminate(int row, int entry);
    void exchange(int k);
    /// Returns the sign of the determinant, or 0.
    int invert();
    float overdraft(int row, int sign);
    template <int Flow>
    bool factor_row(int row, ConstRows right, const RowWeights& weights);

    struct Holding {
        int row;
        float flow;  ///< [kg/s]
    };

    Layout layout_;
    int rest_;
    std::vector<int> carried_;
    int flow_, count_, species_, size_,
        stride_;                            ///< `count_` are carried, and the first `species_` of those are species.
    Singles flow_lanes_{}, energy_lane_{};  ///< One in those lanes of a vector's head, else zero.
    std::vector<int> equations_;            ///< The conserved row of each lane, or -1. The first is the rest's.
    AlignedVector<float> species_lanes_;    ///< One in those of the species that are carried.
    AlignedVector<float> pivots_, couplings_, vectors_, conversions_, transport_;
    AlignedVector<float> block_, kept_, product_, sum_, factors_, tile_;  ///< Padded columns, for the row in hand.
    std::vector<Holding> holdings_;
};

}  // namespace gusset
