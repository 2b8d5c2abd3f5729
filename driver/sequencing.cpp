#include "driver/sequencing.hpp"

#include "core/bytes.hpp"
#include "coupling/part_builder.hpp"
#include "driver/case/bind.hpp"
#include "driver/case/initial.hpp"
#include "gridtools/convert.hpp"
#include "gridtools/locate.hpp"

namespace gusset {
namespace {

/// For each cell of a block along one axis, the cell of its coarsened copy that holds it.
std::vector<int> coarse_indices(const Block& fine, const Block& coarse, int axis) {
    // Along an edge that is not collapsed, the coarse nodes are among the fine ones.
    const int lower = (axis + 1) % 3, upper = (axis + 2) % 3, cells = fine.cells()[axis],
              coarse_cells = coarse.cells()[axis];
    std::vector<int> indices(cells);
    for (int edge = 0; edge < 4 && fine.nodes[axis] > 1; ++edge) {
        const auto node = [&](const Block& block, int along) {
            Index3 at{};
            at[axis] = along;
            at[lower] = edge % 2 ? block.nodes[lower] - 1 : 0;
            at[upper] = edge / 2 ? block.nodes[upper] - 1 : 0;
            return block.point(at);
        };
        if (node(fine, 0) == node(fine, 1)) continue;
        for (int cell = 0, index = 0; cell < cells; ++cell) {
            indices[cell] = index;
            const Vec3 next = node(coarse, index + 1);
            if (index + 1 < coarse_cells &&
                norm(node(fine, cell + 1) - next) < 0.25 * norm(node(fine, cell + 1) - node(fine, cell)))
                ++index;
        }
        return indices;
    }
    for (int cell = 0; cell < cells; ++cell) indices[cell] = static_cast<int>(int64_t{cell} * coarse_cells / cells);
    return indices;
}

/// A level's blocks before and after they were joined and patched.
struct Level {
    Grid unjoined, joined;
};

/// Between levels the map goes by index, not by position: on a curved wall, coarse cells lie many first-cell heights
/// from the fine ones that they stand for.
std::vector<int64_t> find_donors(const Grid& unjoined, const Grid& joined, const Level& coarse) {
    std::vector<int64_t> parents;
    const std::vector<int64_t> first = coarse.unjoined.first_cells(),
                               patched = locate_cells(coarse.unjoined, coarse.joined);
    for (size_t number = 0; number < unjoined.blocks.size(); ++number) {
        const Block &block = unjoined.blocks[number], &parent = coarse.unjoined.blocks[number];
        const std::array indices = {coarse_indices(block, parent, 0), coarse_indices(block, parent, 1),
                                    coarse_indices(block, parent, 2)};
        for_each_index({0, 0, 0}, block.cells(), [&](const Index3& at) {
            parents.push_back(
                patched[first[number] + parent.cell_number({indices[0][at[0]], indices[1][at[1]], indices[2][at[2]]})]);
        });
    }
    std::vector<int64_t> donors = locate_cells(joined, unjoined);
    for (int64_t& donor : donors) donor = parents[donor];
    return donors;
}

Field gather_state(const Domain& domain) {
    const Field& own = domain.primitive();
    Field whole(domain.ranks().is_root() ? own.rows() : 0, domain.part().total_cells);
    domain.ranks().collect(pack(domain.part().global_cells, own.stride(), own.values()),
                           [&](int /*rank*/, const std::string& bytes) {
                               std::vector<int64_t> cells;
                               std::ptrdiff_t stride = 0;
                               std::vector<double> values;
                               Unpacker{bytes}(cells, stride, values);
                               for (int row = 0; row < whole.rows(); ++row) {
                                   for (size_t k = 0; k < cells.size(); ++k)
                                       whole[row][cells[k]] = values[row * stride + k];
                               }
                           });
    return whole;
}

/// Solves on one level, from `start` if that is usable, and leaves the result there.
void solve_level(const Case& setup, const BoundGrid& bound, const SolidGrid& solids,
                 const std::function<bool()>& must_stop, CoarseStart& start) {
    std::vector<NamedBoundary> boundaries = setup.make_boundaries();
    Domain domain(distribute(bound, setup.solver.stream, Communicator()), setup.geometry, setup.model, boundaries);
    std::vector<std::string> ignored;
    set_initial_state(setup, bound.grid, domain, ignored);
    couple_solids(setup, solids, bound, domain);
    solve_loosely(
        setup, domain, [&] { scatter_state(start.primitives, start.donors, domain); }, must_stop, start);
    start.primitives = gather_state(domain);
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
    start.usable = true;
    start.blew_down = march.blew_down();
    // In 2-D a bolder start gains nothing, unless a flame has to settle in a slow wake.
    const double most_cfl = domain.layout().dimension == 3 || setup.model.gas->has_sources() ? 1e4 : 1e3;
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

CoarseStart solve_coarse_levels(const Case& setup, const Grid& unjoined, const Grid& fine, const SolidGrid& solids,
                                const std::function<void(const std::string&)>& say,
                                const std::function<bool()>& must_stop) {
    const Communicator ranks;
    const int levels = static_cast<int>(ranks.max(ranks.is_root() ? count_levels(setup, unjoined) : 0));
    CoarseStart start;
    Level solved;
    const auto on_root = [&](const std::function<void()>& work) {
        ranks.together([&] { ranks.is_root() ? work() : void(); });
    };
    for (int level = levels; level >= 1 && !must_stop(); --level) {
        const int before = start.iterations;
        try {
            Grid blocks;
            BoundGrid bound;
            on_root([&] {
                blocks = unjoined;
                for (int k = 0; k < level; ++k) blocks = coarsened(blocks, 2);
                std::vector<std::string> ignored;
                bound = bind_grid(blocks, setup.grid, setup.selectors, solids, ignored, ignored);
                solids.check_contact(bound);
                if (start.usable) start.donors = find_donors(blocks, bound.grid, solved);
            });
            solve_level(setup, bound, solids, must_stop, start);
            solved = {std::move(blocks), std::move(bound.grid)};
            say(fmt::format("Started on {} cells, in {} iterations.", solved.joined.cell_count(),
                            start.iterations - before));
        } catch (const InputError&) {
            // The case is sound, or it would not have come so far: this level is too coarse for one of its features.
        } catch (const Divergence&) {
            start.usable = false;
        }
    }
    if (start.usable) on_root([&] { start.donors = find_donors(unjoined, fine, solved); });
    return start;
}

}  // namespace gusset
