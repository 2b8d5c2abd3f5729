#pragma once

#include "coupling/progress.hpp"
#include "solver/methods/equations.hpp"

namespace gusset {

/// The one number of stages that is offered beyond five: see RungeKutta.
constexpr int ssp_stages = 10;

/// A case's `solver`.
struct SolverOptions {
    Config entry;
    std::string method;
    double tolerance = 1e-8;
    int max_iterations = 2000;
    double time_limit = 0;       ///< On the clock [s]; 0 for none.
    double cfl = 0;              ///< The first one; 0 for the method's own.
    double max_cfl = 0;          ///< 0 for the method's own.
    int stages = 3;              ///< Of rk.
    bool dplr = false;           ///< Whether `line` lags the other lines instead of sweeping through them.
    int sweeps = 2;              ///< Of `line`.
    int levels = -1;             ///< Coarser grids to start on; -1 to choose.
    bool start_up = true;        ///< Whether to begin at first order.
    bool blowdown = false;       ///< Whether outflows that have no pressure may open onto a vacuum to start the flow.
    bool freeze_limiter = true;  ///< Whether to, if the residual stops falling.
    Vec3 stream{1, 0, 0};        ///< The way that the initial flow goes.
};

/// `inner` is true if it serves dual time stepping.
SolverOptions read_solver(const Config& solver, bool inner);

/// The state has become unphysical, or no step can be taken from it. Thrown on every rank, with the last good state
/// back in the domain.
struct Divergence {
    std::string what;   ///< "T = -14 K"
    int64_t cell = -1;  ///< In the whole grid.
    Vec3 place;
};

/// The first of all ranks' cells whose state is not physical, or failing that the one with the largest residual.
Divergence worst_cell(const Equations& equations);

/// Rows of a field under names, for a checkpoint.
inline void add_rows(RunState& state, const std::string& prefix, Field& field) {
    for (int row = 0; row < field.rows(); ++row) state.rows.push_back({fmt::format("{}-{}", prefix, row), field[row]});
}

/// A way to drive equations toward zero in pseudo-time.
class Method {
public:
    virtual ~Method() = default;

    /// One iteration. The equations' residual is up to date before and after. Collective; may throw Divergence.
    virtual void step() = 0;
    /// Whether the flow's first transient must be over, given the worst relative residual.
    virtual bool past_transient(double residual) const { return residual < 1e-2; }

    /// The state or the equations have changed abruptly, so what it has kept from earlier steps no longer holds.
    virtual void forget() {}
    /// Adds what it has kept to a checkpoint, as March::state does; and takes that back, once its rows are filled and
    /// the equations' residual is up to date.
    virtual void save(RunState& /*state*/, bool /*to_fill*/) {}
    virtual void resume(const RunState& /*state*/) {}

    double cfl = 1;
    double max_cfl = 0;             ///< 0 for a method whose CFL number is fixed.
    int64_t linear_iterations = 0;  ///< So far.
};

struct MethodType {
    std::string name;
    int max_iterations;  ///< The default.
    std::unique_ptr<Method> (*make)(Equations& equations, const SolverOptions& options);
};

/// Every method; the first is the default.
const std::vector<MethodType>& method_types();
const MethodType& method_type(const std::string& name);
std::unique_ptr<Method> make_method(Equations& equations, const SolverOptions& options);

template <class Kind>
std::unique_ptr<Method> make_method_of(Equations& equations, const SolverOptions& options) {
    return std::make_unique<Kind>(equations, options);
}

}  // namespace gusset
