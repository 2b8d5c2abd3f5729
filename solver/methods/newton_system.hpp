#pragma once

#include "solver/linear/krylov.hpp"
#include "solver/methods/linear_sources.hpp"
#include "solver/methods/method.hpp"
#include "solver/methods/overlap.hpp"
#include "solver/methods/stirred_cells.hpp"

namespace gusset {

/// One implicit pseudo-time step, solved by Jacobian-free Newton-Krylov. GMRES sees the true residual through
/// differences, and an incomplete factorisation of the first-order Jacobian preconditions it. Collective throughout.
class NewtonSystem {
public:
    NewtonSystem(Equations& equations, const Vec3& stream);

    /// Starts from the domain's present state, whose residual the equations hold.
    void begin();
    /// Returns to that state after a failed step, and to the safest preconditioner for good.
    void go_back();

    /// To be written before `pose`, for each cell: the inverse of its CFL number; and, unless the preconditioner is
    /// reused, its share of the Jacobian's restraint on turbulence.
    double* inverse_cfl() { return pseudo_rates_[0]; }
    double* damping() { return terms_[1]; }
    /// Sets the step up. With `reuse` the last preconditioner serves again. Returns false if that is singular. Until
    /// `move` or `go_back`, the equations' residual has the pseudo-time term too.
    bool pose(bool reuse);
    Krylov::Outcome solve(double tolerance);

    struct Trial {
        double error;  ///< The unsteady residual over the one at the start; see Continuation.
        double cut;    ///< The fraction of the cells that could take less than half of their change.
    };
    /// Moves the domain's state from the start by `share` of the solution, and updates the equations' residual.
    Trial move(double share);
    /// Once a move is accepted, solves the reactions that it could not follow, and updates the equations' residual. A
    /// cell whose temperature changes by more than the share `most_warming` gets that much LimitedUpdate::excess.
    void settle_reactions(double most_warming);
    const LimitedUpdate& update() const { return update_; }
    /// Each cell's unsteady residual after the last whole step, over the norm of all at its start.
    const double* error_shares() const { return error_shares_[0]; }

    /// Whether `keep_preconditioner` has room: on a small grid, or where the Krylov basis can spare it.
    bool can_keep() const;
    /// Keeps what the preconditioner of the last step was made from, if it is to be reused.
    void keep_preconditioner();
    /// Whether any has been kept. From then on its room comes out of a mixture's Krylov basis.
    bool has_kept() const { return assembled_.rows() > 0; }
    void drop_kept() { assembled_ = {}; }
    /// Adds that to a checkpoint's rows.
    void save(RunState& state);
    /// Makes it again, once a checkpoint has filled those rows. Returns false if it is singular.
    bool rebuild();

    /// As in BlockMatrix::factor.
    float& lumped_fill() { return preconditioner_->lumped_fill; }

private:
    /// The sum of the squares of a batch's weighted residuals. Each cell's own norm, over that of all at the start,
    /// goes to `shares` if that is given.
    double weighted_squares(int first, int count, ConstRows values, double* shares = nullptr) const;
    bool make_preconditioner();
    int room_for_vectors(bool keeps) const;
    void weigh_residuals();
    void discount_matched_cells();
    void write_right_side();
    /// These add to the rows of a batch.
    void add_stored(int first, int count, ConstRows primitive, double sign, Rows out);
    void add_restraint(int first, int count, Rows out) const;
    void perturb(int first, int count, double step, ConstRows in, Rows out);
    void precondition(ConstRows in, Rows out);
    void multiply(ConstRows in, Rows out);
    double* rates() { return terms_[0]; }

    Equations& equations_;
    Domain& domain_;
    int size_, cells_;
    double start_norm_ = 1;
    Field error_shares_{1, cells_};
    WaveRates waves_;
    Scales scales_;
    LimitedUpdate update_;
    std::unique_ptr<Preconditioner> preconditioner_;
    std::unique_ptr<Overlap> overlap_;  ///< Null on one rank.
    LinearSources sources_{domain_};
    StirredCells stirred_{domain_};
    Field start_;         ///< Primitives.
    Field pseudo_rates_;  ///< Volume over the pseudo-time step [m3/s].
    /// What the preconditioner was made from: the rates with the physical time step's too, and the damping; and once it
    /// is kept, the primitives.
    Field terms_, assembled_;
    RowWeights residual_sizes_;
    /// The right side, then the Krylov method's newest vector, then the change in the scaled unknowns.
    Field vector_;
    Field unknowns_, sizes_;
    Krylov krylov_;
};

}  // namespace gusset
