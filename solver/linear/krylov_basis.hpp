#pragma once

#include "core/communicator.hpp"
#include "core/field.hpp"

namespace gusset {

/// The Arnoldi basis and the least-squares problem of one cycle of GMRES. Collective throughout.
///
/// Gram-Schmidt is bound by memory, and the basis would be the largest thing in it, so each entry is kept in 16 bits
/// (as in Aliaga et al., Int. J. High Perform. Comput. Appl. 37, 2023). The operator is applied to the rounded vectors,
/// so one cycle can gain about three orders, which is more than an inexact Newton step asks for. Vectors are not
/// normalised, which saves a pass.
class KrylovBasis {
public:
    /// `length` is this rank's, a multiple of row_padding. The last row_padding entries must be zeros.
    explicit KrylovBasis(size_t length) : length_(length - length % (size_t{2} * row_padding)) {}

    /// The reduction of the residual beyond which a cycle's own measure of it cannot be trusted.
    static constexpr double reach = 3e-3;

    /// Starts a cycle from a residual, and returns its norm. `next` gets the first vector; it may be `residual`.
    double start(const double* residual, double* next);
    /// Takes the operator's product with the newest vector, and replaces it by the next vector.
    /// Returns the norm of the least residual so far.
    double extend(double* product);
    /// The products taken in this cycle.
    int size() const { return static_cast<int>(columns_.size()); }
    /// Writes the combination of the vectors that gives the least residual.
    void solve(double* combination);

    /// Frees the vectors until the next cycle.
    void release() { owned_.clear(); }
    /// From the next cycle on, it fills this memory with vectors before it allocates any.
    void use(std::span<std::byte> room) { lent_ = room; }

private:
    /// The products of `values` with each vector, and with themselves.
    std::vector<double> project(const double* values);
    /// Sets `values` to `own` times themselves plus a combination of the vectors. If it is to `keep` that as the next
    /// vector, its entries must not pass 1, and they are rounded. Returns this rank's sum of their squares.
    double combine(const std::vector<double>& factors, double own, double* values, bool keep);
    /// Makes room for one more vector.
    void add_vector();
    /// Adds a column of the Hessenberg matrix, made triangular by Givens rotations.
    void add_column(std::vector<double> column);

    size_t length_;
    Communicator ranks_;
    std::span<std::byte> lent_;
    std::vector<AlignedVector<std::byte>> owned_;  ///< Allocated as they are first needed.
    std::vector<std::byte*> vectors_;              ///< This cycle's, in either of those.
    std::vector<double> norms_;                    ///< Of each.
    std::vector<std::vector<double>> columns_;
    std::vector<std::pair<double, double>> rotations_;  ///< Cosine and sine.
    std::vector<double> right_;                         ///< The first residual, rotated, over its norm.
    double first_norm_ = 0;
};

}  // namespace gusset
