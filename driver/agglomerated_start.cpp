#include "driver/agglomerated_start.hpp"

#include "solver/linear/ordering.hpp"

namespace gusset {
namespace {

struct Level {
    std::unique_ptr<Domain> domain;
    std::vector<int> parents;  ///< Of the cells of the next finer level.
};

/// From the finest down.
std::vector<Level> make_levels(const SolverOptions& solver, Domain& fine) {
    const int dimension = fine.layout().dimension;
    const double fewest = solver.levels < 0 ? fewest_coarse_cells(dimension) : 1;
    std::vector<Level> levels;
    auto cells = static_cast<double>(fine.part().total_cells);
    if (cells < 3 * fewest) return levels;
    while (std::ssize(levels) < (solver.levels < 0 ? most_levels : solver.levels)) {
        Domain& finer = levels.empty() ? fine : *levels.back().domain;
        Agglomeration next = agglomerate(finer.graph(), sweep_order(finer, solver.stream), dimension);
        const double count = fine.ranks().sum(next.coarse.cell_count());
        if (count < fewest || count > 0.6 * cells) break;
        levels.push_back({std::make_unique<Domain>(finer, next), {}});
        levels.back().parents = std::move(next.parents);
        cells = count;
    }
    return levels;
}

void prolong(const Level& coarse, Domain& fine) {
    for (int row = 0; row < fine.primitive().rows(); ++row) {
        for (int cell = 0; cell < fine.cell_count(); ++cell)
            fine.primitive()[row][cell] = coarse.domain->primitive()[row][coarse.parents[cell]];
    }
}

}  // namespace

CoarseStart start_on_agglomerates(const Case& setup, Domain& domain, const std::function<void()>& before_change,
                                  const std::function<void(const std::string&)>& say,
                                  const std::function<bool()>& must_stop) {
    CoarseStart start;
    // An algebraic turbulence model needs the grid's own lines.
    if (!wants_coarse_start(setup) || domain.has_wall_lines()) return start;
    std::vector<Level> levels = make_levels(setup.solver, domain);
    for (int level = static_cast<int>(levels.size()) - 1; level >= 0; --level) {
        Domain& coarse = *levels[level].domain;
        const int before = start.iterations;
        try {
            solve_loosely(
                setup, coarse, [&] { prolong(levels[level + 1], coarse); }, must_stop, start);
            say(fmt::format("Started on {} cells, in {} iterations.", coarse.part().total_cells,
                            start.iterations - before));
        } catch (const Divergence&) {
            start.usable = false;
        }
        // The boundaries are the finest level's too.
        coarse.skin().set_vacuum(false);
    }
    if (!start.usable) return start;
    before_change();
    prolong(levels.front(), domain);
    return start;
}

}  // namespace gusset
