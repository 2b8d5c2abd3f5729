// manufactured CASE.yaml [KEY.PATH=VALUE...]
//
// Solves for a manufactured flow on the case's grid, and prints the cell count and each primitive's mean relative
// error. The case's boundaries are replaced by the exact flow. One called `floor` also counts as a wall, for the wall
// distance.
#include "coupling/distribute.hpp"
#include "driver/case/bind.hpp"
#include "driver/case/case.hpp"
#include "mesh/formats/grid_file.hpp"
#include "solver/linear/krylov.hpp"
#include "solver/marching/convergence.hpp"
#include "validation/manufactured/exact_flow.hpp"

#include <cstdio>

namespace gusset {
namespace {

class ExactBoundary : public Boundary {
public:
    ExactBoundary(const FlowModel& model, const ExactFlow& flow, bool floor)
        : Boundary(model), flow_(flow), floor_(floor) {}

    bool is_no_slip() const override { return floor_; }
    void attach(const BoundarySite& site) override {
        values_ = Field(layout_.primitives(), static_cast<std::ptrdiff_t>(site.centres.size()));
        for (size_t face = 0; face < site.centres.size(); ++face) {
            const ExactFlow::Values state = flow_.primitives(site.centres[face]);
            for (int row = 0; row < values_.rows(); ++row) values_[row][face] = state[row];
        }
    }
    void outer_state(const BoundaryFaces& faces, ConstRows /*inner*/, Rows outer) override {
        copy_rows(values_.at(faces.first), values_.rows(), faces.count, outer);
    }

private:
    const ExactFlow& flow_;
    bool floor_;
    Field values_;
};

void solve(const Config& config) {
    Case setup(config);
    std::vector<std::string> notes;
    Grid grid = setup.grid.load(notes);
    setup.complete(grid.dimension);
    const double floor = bounds(grid).low.y;
    const ExactFlow flow(setup.model, setup.initial);
    std::vector<NamedBoundary> boundaries = setup.make_boundaries();
    for (NamedBoundary& boundary : boundaries)
        boundary.condition = std::make_unique<ExactBoundary>(setup.model, flow, boundary.name == "floor");
    const BoundGrid bound = bind_grid(std::move(grid), setup.grid, setup.selectors, {}, notes, notes);
    Domain domain(distribute(bound, setup.solver.stream, Communicator()), setup.geometry, setup.model, boundaries);

    // The sources go in as the known part of a time step so long that the rest of it is nothing.
    Equations equations(domain);
    equations.rate = 1e-100;
    equations.history = equations.residual;
    for_each_cell(domain.part().grid, [&](int64_t cell, const Element& element) {
        const ExactFlow::Values state = flow.primitives(element.centre()),
                                forcing = flow.forcing(element.centre(), floor);
        for (int row = 0; row < equations.size(); ++row) {
            domain.primitive()[row][cell] = state[row];
            equations.history[row][cell] = domain.volumes()[cell] * forcing[row];
        }
    });
    const Field exact = domain.primitive();
    const std::unique_ptr<Method> method = make_method(equations, setup.solver);
    Convergence convergence(equations);
    equations.update();
    for (int iteration = 0; convergence.measure(), convergence.worst() > setup.solver.tolerance; ++iteration) {
        if (iteration == setup.solver.max_iterations) throw std::runtime_error("the iterations did not converge");
        method->step();
    }

    fmt::print("{}", domain.cell_count());
    for (int row = 0; row < exact.rows(); ++row) {
        double error = 0, volume = 0;
        for (int cell = 0; cell < domain.cell_count(); ++cell) {
            error += domain.volumes()[cell] * std::abs(domain.primitive()[row][cell] / exact[row][cell] - 1);
            volume += domain.volumes()[cell];
        }
        fmt::print(" {}", error / volume);
    }
    fmt::print("\n");
}

}  // namespace
}  // namespace gusset

int main(int count, char** arguments) {
    try {
        const gusset::PetscSession session;
        gusset::Config config = gusset::Config::load(count > 1 ? arguments[1] : "case.yaml");
        for (int k = 2; k < count; ++k) config.set(arguments[k]);
        gusset::solve(config);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
