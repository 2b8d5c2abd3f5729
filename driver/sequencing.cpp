#include "driver/sequencing.hpp"

#include "coupling/distribute.hpp"
#include "driver/ancestry.hpp"
#include "driver/case/bind.hpp"
#include "driver/case/initial.hpp"
#include "gridtools/convert.hpp"

namespace gusset {
namespace {

/// Solves on one level, from `start` if that is usable, and leaves the result there. `coarser` is the level that it is
/// from. The grids are the root's.
int64_t solve_level(const Case& setup, const Grid& blocks, const Grid& coarser, const SolidGrid& solids,
                    const std::function<bool()>& must_stop, CoarseStart& start) {
    const Communicator ranks;
    SpreadGrid spread{blocks, {}, ranks.any(std::ranges::any_of(blocks.blocks, &Block::is_stored))};
    number_origins(spread.grid);
    std::vector<std::string> ignored;
    JoinedCells zones;
    const BoundGrid bound = bind_grid(std::move(spread), setup.grid, setup.selectors, solids, ignored, ignored, zones);
    ranks.on_root([&] { solids.check_contact(bound); });
    std::vector<NamedBoundary> boundaries = setup.make_boundaries();
    Domain domain(distribute(bound, zones, setup.solver.stream, ranks), setup.geometry, setup.model, boundaries);
    zones = {};
    set_initial_state(setup, domain, ignored);
    couple_solids(setup, solids, bound, domain);
    const Ancestry ancestry(blocks, bound.grid, domain.part(), ranks);
    solve_loosely(
        setup, domain, [&] { start.state.give(ancestry.parents(coarser), domain); }, must_stop, start);
    start.state = ancestry.unjoined_state(domain);
    return domain.part().total_cells;
}

}  // namespace

std::shared_ptr<ConjugateSolids> couple_solids(const Case& setup, const SolidGrid& solids, const BoundGrid& bound,
                                               Domain& domain) {
    if (setup.config["solids"].entries().empty()) return nullptr;
    auto coupled = std::make_shared<ConjugateSolids>(domain, solids.mesh(), solids.contacts(bound));
    if (setup.time) coupled->hold();
    domain.couple(coupled);
    return coupled;
}

void solve_loosely(const Case& setup, Domain& domain, const std::function<void()>& take_over,
                   const std::function<bool()>& must_stop, CoarseStart& start) {
    SolverOptions options = setup.solver;
    options.tolerance = std::max(options.tolerance, 1e-3);
    options.max_iterations = method_type(options.method).max_iterations / (start.usable ? 25 : 8);
    SteadyMarch march(domain, options);
    if (start.usable) {
        march.note_residual();
        take_over();
        march.expect_good_start(start.cfl, start.blew_down);
    }
    for (march.begin(nullptr); march.end().status.empty() && !must_stop(); ++start.iterations) march.advance();
    note_handover(setup, march, start);
}

void note_handover(const Case& setup, const SteadyMarch& march, CoarseStart& start) {
    start.usable = true;
    start.blew_down = march.blew_down();
    // In 2-D a bolder start gains nothing, unless a flame has to settle in a slow wake.
    const double most_cfl = setup.model.layout.dimension == 3 || setup.model.gas->has_sources() ? 1e4 : 1e3;
    start.cfl = std::clamp(0.02 * march.step().cfl, 10.0, most_cfl);
}

bool wants_coarse_start(const Case& setup) {
    const SolverOptions& solver = setup.solver;
    if (!setup.has_steady_gas() || !setup.starts_from_states() || solver.max_iterations == 0) return false;
    return solver.levels < 0 ? solver.method == "newton" || solver.method == "line" : solver.levels > 0;
}

int count_levels(const Case& setup, const Grid& unjoined) {
    if (!wants_coarse_start(setup) || !unjoined.zones.empty()) return 0;
    if (setup.solver.levels >= 0) return setup.solver.levels;

    int levels = 0;
    for (;; ++levels) {
        double cells = 0;
        int directions = 1;
        for (const Block& block : unjoined.blocks) {
            double product = 1;
            int thick = 0;
            for (int count : block.cells()) {
                product *= std::max(count >> (levels + 1), 1);
                thick += count >> (levels + 1) > 2;
            }
            cells += product;
            directions = std::max(directions, thick);
        }
        if (cells < fewest_coarse_cells(directions) || levels == most_levels) return levels;
    }
}

CoarseStart solve_coarse_levels(const Case& setup, const Grid& unjoined, const Grid& fine, const Part& part,
                                const SolidGrid& solids, const std::function<void(const std::string&)>& say,
                                const std::function<bool()>& must_stop) {
    const Communicator ranks;
    std::vector<Grid> levels(broadcast(ranks, ranks.is_root() ? count_levels(setup, unjoined) : 0));
    ranks.on_root([&] {
        for (size_t k = 0; k < levels.size(); ++k) levels[k] = coarsened(k ? levels[k - 1] : unjoined, 2);
    });
    CoarseStart start;
    Grid solved;
    for (auto level = levels.rbegin(); level != levels.rend() && !must_stop(); ++level) {
        const int before = start.iterations;
        try {
            const int64_t cells = solve_level(setup, *level, solved, solids, must_stop, start);
            solved = std::move(*level);
            say(fmt::format("Started on {} cells, in {} iterations.", cells, start.iterations - before));
        } catch (const InputError&) {
            // The case is sound, or it would not have come so far: this level is too coarse for one of its features.
        } catch (const Divergence&) {
            start.usable = false;
        }
    }
    if (start.usable) start.donors = Ancestry(unjoined, fine, part, ranks).parents(solved);
    return start;
}

}  // namespace gusset
