#include "solver/methods/method.hpp"

#include "core/bytes.hpp"

namespace gusset {
namespace {

/// How bad a cell is, and why.
std::pair<double, std::string> fault_of(const Equations& equations, int cell, const std::vector<std::string>& names) {
    const Field& primitive = equations.domain().primitive();
    const double pressure = primitive[Layout::pressure][cell], temperature = primitive[Layout::temperature][cell];
    constexpr double huge = std::numeric_limits<double>::max();
    if (temperature <= 0) return {huge, fmt::format("T = {:.4g} K", temperature)};
    if (pressure <= 0) return {huge, fmt::format("p = {:.4g} Pa", pressure)};
    if (!std::isfinite(temperature + pressure)) return {huge / 2, "the temperature is not a number"};
    for (int row = 0; row < equations.size(); ++row) {
        if (!std::isfinite(equations.residual[row][cell]))
            return {huge / 4, "the residual of " + names[row] + " is not a number"};
    }
    const double size = std::abs(equations.residual[equations.domain().layout().energy()][cell]);
    return {size / pressure / std::sqrt(equations.domain().volumes()[cell]), ""};
}

}  // namespace

MethodType newton_method();
MethodType gmres_method();
MethodType lu_sgs_method();
MethodType line_method();
MethodType runge_kutta_method();

const std::vector<MethodType>& method_types() {
    static const std::vector<MethodType> types = {newton_method(), gmres_method(), lu_sgs_method(), line_method(),
                                                  runge_kutta_method()};
    return types;
}

const MethodType& method_type(const std::string& name) {
    return *std::find_if(method_types().begin(), method_types().end(),
                         [&](const MethodType& type) { return type.name == name; });
}

std::unique_ptr<Method> make_method(Equations& equations, const SolverOptions& options) {
    return method_type(options.method).make(equations, options);
}

SolverOptions read_solver(const Config& solver, bool inner) {
    solver.allow({"method", "tolerance", "max-iterations", "time-limit", "cfl", "max-cfl", "stages", "relaxation",
                  "sweeps", "levels", "start-up", "freeze-limiter"});
    std::vector<std::string> names;
    for (const MethodType& type : method_types()) names.push_back(type.name);
    SolverOptions options{solver};
    options.method = solver["method"].choice("method", names, names.front());
    options.tolerance = solver["tolerance"].positive(inner ? 1e-4 : options.tolerance);
    if (options.tolerance >= 1)
        solver["tolerance"].fail("solver.tolerance is a fraction of the largest residual, so it must be below 1.");
    constexpr int most = std::numeric_limits<int>::max();
    options.max_iterations =
        solver["max-iterations"].integer(0, most, method_type(options.method).max_iterations / (inner ? 50 : 1));
    if (solver["time-limit"]) options.time_limit = solver["time-limit"].positive();
    if (solver["cfl"]) options.cfl = solver["cfl"].positive();
    if (solver["max-cfl"]) options.max_cfl = solver["max-cfl"].positive();
    if (solver["stages"] || options.method == "rk")
        options.stages = solver["stages"].integer(1, ssp_stages, options.stages);
    if (options.stages > 5 && options.stages < ssp_stages)
        solver["stages"].fail("solver.stages must be 1 to 5, or 10.");
    if (solver["relaxation"] || solver["sweeps"] || options.method == "line") {
        options.dplr = solver["relaxation"].choice("relaxation", {"gauss-seidel", "dplr"}, "gauss-seidel") == "dplr";
        options.sweeps = solver["sweeps"].integer(1, 100, options.dplr ? 4 : options.sweeps);
    }
    if (solver["levels"]) options.levels = solver["levels"].integer(0, 8);
    options.start_up = solver["start-up"].flag(options.start_up);
    options.freeze_limiter = solver["freeze-limiter"].flag(options.freeze_limiter);
    return options;
}

Divergence worst_cell(const Equations& equations) {
    const Domain& domain = equations.domain();
    const std::vector<std::string> names = domain.model().equation_names();
    double worst = -1;
    Divergence found;
    for_each_cell(domain.part().grid, [&](int64_t cell, const Element& element) {
        auto [badness, what] = fault_of(equations, static_cast<int>(cell), names);
        if (badness <= worst) return;
        worst = badness;
        if (what.empty()) {
            what =
                fmt::format("no step lowers the residual, which is largest at p = {:.4g} Pa, T = {:.4g} K",
                            domain.primitive()[Layout::pressure][cell], domain.primitive()[Layout::temperature][cell]);
        }
        found = {what, domain.part().global_cells[cell], element.centre()};
    });
    const Communicator& ranks = domain.ranks();
    const int owner = static_cast<int>(ranks.min(worst == ranks.max(worst) ? ranks.rank() : ranks.size()));
    const std::string bytes = ranks.broadcast(pack(found.what, found.cell, found.place), owner);
    Unpacker{bytes}(found.what, found.cell, found.place);
    return found;
}

}  // namespace gusset
