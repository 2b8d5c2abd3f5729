// What a Simulation gives to, and takes from, the others of a study.
#include "driver/simulation.hpp"
#include "gridtools/locate.hpp"

namespace gusset {

void Simulation::start_from(CoarseStart start) {
    given_ = std::move(start);
}

void Simulation::start_near(const Neighbours& neighbours) {
    const Field primitive = warm_start(neighbours, case_, *domain_);
    const Part& part = domain_->part();
    constexpr double cfl = 1000;  // as after a coarse start
    given_ = {true, {part.total_cells}, part.global_cells, cfl};
    given_.state.store(Route(ranks_, part.global_cells, part.total_cells), primitive);
    clock("setup");
}

FigureValues Simulation::initial_figures() {
    Field residual(domain_->layout().conserved(), domain_->cell_count());
    domain_->residual(residual);
    return figures();
}

std::pair<double, bool> Simulation::handover() const {
    return {next_start_.cfl, next_start_.blew_down};
}

CoarseStart Simulation::flow_for(const Grid& other) const {
    const Part& part = domain_->part();
    CoarseStart start = next_start_;
    start.state.cells = part.total_cells;
    start.state.store(Route(ranks_, part.global_cells, part.total_cells), domain_->primitive());
    start.donors = locate_cells(other, part.grid, part.global_cells, ranks_);
    return start;
}

WholeFlow Simulation::gather_flow() {
    const Route route(ranks_, domain_->part().global_cells, domain_->part().total_cells);
    const auto whole = [&](const double* row) { return gather(ranks_, route.store(row)); };
    WholeFlow flow;
    const Field& primitive = domain_->primitive();
    for (int row = 0; row < primitive.rows(); ++row) flow.primitive.push_back(whole(primitive[row]));
    std::vector<double> density(domain_->cell_count());
    for_each_batch(0, domain_->cell_count(), [&](int first, int count) {
        std::copy_n(domain_->variables().thermo(count, primitive.at(first))[ThermoRow::density], count,
                    &density[first]);
    });
    flow.density = whole(density.data());
    if (domain_->layout().viscous) flow.viscosity = whole(domain_->closure()[Layout::viscosity]);
    return flow;
}

FigureValues Simulation::figures() {
    return results_.figures(snapshot(true));
}

void Simulation::follow_figures() {
    constexpr double near = 1e4;  // times the tolerance
    const double residual = march_->step().residual;
    if (case_.studies.grid_study && (march_->has_settled() || residual < near * case_.solver.tolerance))
        iteration_error_.record(residual, [&] { return figures(); });
}

void Simulation::release_solver() {
    march_.reset();
}

const Answer& Simulation::answer() {
    if (!march_) return answer_;
    answer_ = {static_cast<double>(domain_->part().total_cells), figures()};
    answer_.iteration_errors = iteration_error_.errors(march_->step().residual, answer_.figures);
    return answer_;
}

}  // namespace gusset
