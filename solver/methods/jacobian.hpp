#pragma once

#include "solver/linear/block_matrix.hpp"
#include "solver/methods/scales.hpp"
#include "solver/methods/turbulence_jacobian.hpp"

namespace gusset {

/// The Jacobian of the first-order residual with respect to the scaled unknowns, plus a time term.
///
/// Fluxes are differentiated numerically, a batch of faces and one unknown at a time, through the one flux routine.
/// So the matrix follows any flux, gas, turbulence model or boundary condition with no code of their own.
class Jacobian {
public:
    /// With `across_ranks` it also keeps the blocks that couple to cells of other ranks.
    Jacobian(Domain& domain, const Scales& scales, bool across_ranks);

    /// For the state of the domain's last residual. Each cell gets `rates` [m3/s] times d(conserved)/d(unknowns).
    /// `shares` are those of TurbulenceJacobian.
    void assemble(const double* rates, const double* shares, BlockMatrix& matrix);
    const Field& restraint() const { return turbulence_.restraint(); }
    /// The kept block of a seam face, which is empty if the matrix has the cell beyond.
    const float* remote(int face) const { return &remote_[size_t(face) * size_ * size_]; }
    /// values -= the kept blocks times `beyond`, which has the scaled unknowns beyond each seam face.

    void subtract_remote(ConstRows beyond, Rows values) const;

private:
    /// Gives a flow for a batch whose one side is replaced.
    using Response = std::function<ConstRows(const FaceSide& side)>;

    /// Fills blocks_ with the derivatives of `response`, whose value for `side` is in base_.
    void differentiate(int count, const FaceSide& side, ConstRows closure_slopes, const Response& response);

    /// Gives a side its thermodynamics, which most of the differences leave as they are.
    void add_thermo(int count, FaceSide& side, Field& thermo) const;
    /// Adds each face's or cell's block from blocks_ to one of the matrix, and takes it from another, where those are
    /// not null.
    void add_blocks(int count, float* const* added, float* const* subtracted) const;
    void add_to_diagonals(CellList cells, int count, BlockMatrix& matrix, float* const* subtracted = nullptr) const;
    void add_cells(int first, int count, const double* rates, BlockMatrix& matrix);
    void add_turbulence(int first, int count, const double* shares, BlockMatrix& matrix);
    void add_gas_sources(int first, int count, BlockMatrix& matrix);
    void add_faces(const FaceLinks& links, BlockMatrix& matrix);
    void add_seam(const Skin::Batch& batch, BlockMatrix& matrix);
    void add_boundary(const Skin::Batch& batch, BlockMatrix& matrix);

    Domain& domain_;
    const Scales& scales_;
    Layout layout_;
    int size_;
    TurbulenceJacobian turbulence_;
    Field left_, right_, left_closure_, right_closure_, left_thermo_, right_thermo_;
    Field unknowns_, sizes_, shifted_, shifted_closure_, base_, scratch_;
    std::vector<float> blocks_;  ///< [column][row][entry of the batch], then zeros up to a whole vector.
    std::vector<float> remote_;  ///< A block for each seam face, and padding.
};

}  // namespace gusset
