#pragma once

#include "physics/flow_model.hpp"

#include <limits>

namespace gusset {

/// The parameters of pseudo-transient continuation (Kelley and Keyes, SIAM J. Numer. Anal. 35, 1998), with a
/// physicality check and a line search on the unsteady residual (Ceze and Fidkowski, Int. J. Numer. Meth. Eng. 102,
/// 2015).
///
/// A step's error is the unsteady residual at its end over that at its start. It is 0 for linear equations that are
/// solved exactly, and near 1 where the step is as long as the linearisation holds.
struct Continuation {
    /// From uniform flow, a shock then crosses a few cells in a step.
    double first_cfl = 5;
    /// The CFL number changes by this over the error, as a time step does under error control. Steps that lose a little
    /// still carry shocks to their places sooner than shorter ones, so it is above 1.
    double target_error = 1.1;
    /// Faster growth overshoots, and costs a rejected step.
    double most_growth = 3;

    /// From here on the first transient is over.
    double settled_cfl = 1e3;

    /// Above this error the line search goes back to the share `backtrack` of the step, and the CFL number falls by
    /// `decline`.
    double line_search_error = 1.5, backtrack = 0.4, decline = 0.6;
    /// A step that still has this error is rejected, and the next has the CFL number times `retry`.
    double rejected_error = 3, retry = 0.2;

    /// A solve leaves this share of the last step's error, between these bounds (as in Eisenstat and Walker, SIAM J.
    /// Sci. Comput. 17, 1996). A tighter one is undone by the limiter's nonlinearity, and a looser one leaves
    /// turbulence to run wild.
    double solve_share = 0.4, tightest_solve = 0.1, loosest_solve = 0.1;
    /// A solve that leaves more than the first of these shares of its residual shortens the next step as a backtrack
    /// would. Beyond the second the step is rejected.
    double poor_solve = 0.6, failed_solve = 0.9;

    /// A cell whose change was cut back takes shorter steps of its own, so that one shock does not hold back the whole
    /// grid (as in VULCAN, NASA/TM-20220008781). So does one that keeps holding this share of the error: Newton's
    /// method is circling a kink there.
    double cell_error_share = 0.55;
    /// Above this CFL number a step a fifth as long is much the same step, and would be rejected again. So the cells
    /// that held that share of a rejected step's error go back to the first CFL number by themselves, unless they are
    /// more than `most_restarted` of all, in which case the step was too long for the flow as a whole.
    double local_restart_cfl = 1e3, most_restarted = 1e-3;
    /// A step that would wipe out its turbulence counts as this many times too long.
    double turbulence_cut = 3;
    /// One whose reactions, solved by themselves, change its temperature counts as too long by that change over this
    /// share.
    double most_warming = 0.2;
    /// A cell's step shrinks by at most this factor at once, and to no less than an explicit one.
    double most_local_cut = 10, least_local_cfl = 0.25;
    /// What is left of a cell's extra time term after each good step.
    double recovery = 0.3;

    /// Cut steps look better than they are, so the CFL number stays under this over the share of cells that are cut.
    double cut_cfl = 0.2;

    /// Growing turbulence makes Newton's method head for laminar flow, so its production is damped in full up to a CFL
    /// number, and ever less beyond. That number halves from the first to the second as second-order steps succeed,
    /// since turbulence that lags for long sets a shock and its separation swinging.
    double first_damped_cfl = 3e4, last_damped_cfl = 100;

    /// The preconditioner serves again for this many steps, once their error is under `reuse_error`, is no more than
    /// `reuse_excess` times what the linear solve left, and their CFL number is too large to matter.
    int reuses = 3;
    double reuse_error = 0.5, reuse_excess = 1.3, reuse_cfl = 1e6;

    static Continuation suited_to(const FlowModel& model) {
        constexpr double unbounded = std::numeric_limits<double>::infinity();
        Continuation rules;
        // Without viscosity, only convection clears a wall's thin cells, and that takes far longer steps. They
        // hardly show in the residual, and second order is slow to clear what the start has left in them.
        if (!model.layout.viscous) rules.settled_cfl = 1e8;
        if (model.gas->has_sources()) {
            // A flame moves for most of the run, so its steps are never exact. Its preconditioner costs as much as
            // several products, and serves again once the flame stands.
            rules.loosest_solve = 0.3;
            rules.reuses = 10;
            rules.reuse_cfl = 2e4;
            rules.reuse_error = 0.6;
            rules.reuse_excess = unbounded;
            // An ignition front that overshoots does not come back: the heat that it releases holds it there.
            rules.target_error = 1;
        } else if (!model.layout.viscous) {
            // The Euler equations have no slow layers or sources, so the time term stops counting far sooner in them.
            rules.reuse_excess = unbounded;
            rules.reuse_cfl = 1e3;
        }
        return rules;
    }
};

}  // namespace gusset
