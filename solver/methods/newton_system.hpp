#pragma once

#include "coupling/wave_rates.hpp"
#include "solver/linear/krylov.hpp"
#include "solver/linear/multigrid.hpp"
#include "solver/methods/branching.hpp"
#include "solver/methods/jacobian.hpp"
#include "solver/methods/method.hpp"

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
    double* damping() { return assembled_[assembled_.rows() - 1]; }
    /// Sets the step up. With `reuse` the last preconditioner serves again. Returns false if that is singular.
    bool pose(bool reuse);
    Krylov::Outcome solve(double tolerance);

    struct Trial {
        double error;  ///< The unsteady residual over the one at the start; see Continuation.
        double cut;    ///< The fraction of the cells that could take less than half of their change.
    };
    /// Moves the domain's state from the start by `share` of the solution, and updates the equations' residual.
    Trial move(double share);
    const LimitedUpdate& update() const { return update_; }
    /// Each cell's unsteady residual after the last whole step, over the norm of all at its start.
    const double* error_shares() const { return error_shares_[0]; }

    /// Adds what the preconditioner was made from to a checkpoint's rows.
    void save(RunState& state) { add_rows(state, "preconditioner-state", assembled_); }
    /// Makes it again, once a checkpoint has filled those rows. Returns false if it is singular.
    bool rebuild();

    float lumped_fill = 0;  ///< As in BlockMatrix::factor.

private:
    /// Of weighted residuals. Each cell's own, over that at the start, goes to `shares` if that is given.
    double weighted_norm(ConstRows values, double* shares = nullptr) const;
    bool wants_multigrid();
    bool make_preconditioner();
    void weigh_residuals();
    void add_stored(ConstRows primitive, double sign, Rows out);
    void add_restraint(int first, int count, Rows out) const;
    void multiply(ConstRows in, Rows out);
    double* rates() { return assembled_[assembled_.rows() - 2]; }

    Equations& equations_;
    Domain& domain_;
    int size_, cells_;
    double start_norm_ = 1;
    Field error_shares_{1, cells_};
    WaveRates waves_;
    Scales scales_;
    LimitedUpdate update_;
    BranchingShift branching_{domain_, scales_};
    BlockMatrix matrix_;
    std::unique_ptr<Multigrid> multigrid_;  ///< Null while it would not pay.
    Jacobian jacobian_;
    Field start_;         ///< Primitives.
    Field pseudo_rates_;  ///< Volume over the pseudo-time step [m3/s].
    /// What the preconditioner was made from: the primitives, the rates with the physical time step's too, and the
    /// damping.
    Field assembled_;
    Field residual_sizes_;
    Field base_;  ///< The pseudo-time system's value at the start.
    Field right_, change_, unknowns_, sizes_;
    Krylov krylov_;
};

}  // namespace gusset
