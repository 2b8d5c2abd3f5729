// A Simulation's grid, from its source to each rank's part.
#include "chemistry/mechanism.hpp"
#include "core/text.hpp"
#include "coupling/distribute.hpp"
#include "driver/ancestry.hpp"
#include "driver/case/bind.hpp"
#include "driver/case/unused.hpp"
#include "driver/memory.hpp"
#include "driver/simulation.hpp"
#include "gridtools/info.hpp"
#include "mesh/formats/grid_file.hpp"
#include "output/results/checkpoint.hpp"

namespace gusset {
namespace {

/// The grid stored with the checkpoints in a run's folder, unless they fit this one.
std::optional<Grid> earlier_grid(const std::string& folder, const Grid& grid) {
    const std::string path = folder + "/checkpoints/grid.cgns";
    if (!Checkpoints::are_of_another_grid(folder + "/checkpoints", fingerprint(grid))) return {};
    try {
        return read_grid(path);
    } catch (const InputError&) {
        return {};  // the checkpoint is then refused for what it is
    }
}

/// "1200 structured, 80 prism". Collective.
std::string describe_cells(const Grid& own, const Communicator& ranks) {
    CellCounts counts = cell_counts(own);
    const std::string general = shape_of(own.dimension == 2 ? CellType::polygon : CellType::polyhedron).name;
    if (counts.back().first != general) counts.emplace_back(general, 0);
    std::vector<double> sums;
    for (const auto& [type, count] : counts) sums.push_back(static_cast<double>(count));
    ranks.sum(sums);
    std::vector<std::string> listed;
    for (size_t k = 0; k < sums.size(); ++k) {
        if (sums[k] > 0) listed.push_back(fmt::format("{:.0f} {}", sums[k], counts[k].first));
    }
    return join(listed, ", ");
}

/// For a run on several ranks, why one holds all of the grid and what to do about it; empty if that is no matter.
std::string describe_hindrance(const Config& source, const Grid& grid, const std::string& hindrance, bool of_the_case) {
    constexpr int64_t many_cells = 1'000'000;
    const bool made = !source["file"];
    if ((made || of_the_case) && grid.cell_count() < many_cells) return "";
    const std::string fact = fmt::format("One rank holds all of {} during set-up, because {}.", grid.source, hindrance);
    if (of_the_case) return fact;
    return fmt::format("{} For all ranks to read it together, {} it once: gusset-grid {} -o grid.cgns", fact,
                       made ? "make" : "convert", made ? "make SPEC.yaml" : "convert GRID");
}

}  // namespace

SpreadGrid Simulation::take_refined_grid() {
    SpreadGrid spread{std::move(choice_.refined)};
    spread.grid.dimension = broadcast(ranks_, spread.grid.dimension);
    spread.grid.declared.wedge = ranks_.any(spread.grid.declared.wedge);
    solid_grid_ = std::move(choice_.solids);
    warnings_ = std::move(choice_.warnings);
    return spread;
}

SpreadGrid Simulation::load_grid() {
    const bool has_solids = !case_.config["solids"].entries().empty();
    std::string hindrance = has_solids ? "it has solids" : "";
    std::vector<std::string> notes;
    SpreadGrid spread = choice_.is_refined ? take_refined_grid() : case_.grid.load(ranks_, hindrance, notes);
    const Grid& grid = spread.grid;
    if (!grid.declared.plane.empty() && ranks_.is_root())
        say(plane_hint_ = fmt::format("{} {}.", grid.source, grid.declared.plane));
    for (const std::string& note : notes) note.starts_with("inlet: ") ? say(note) : remarks_.push_back(note);
    if (!spread.is_spread && ranks_.size() > 1 && !choice_.is_refined) {
        const std::string text =
            describe_hindrance(case_.config["grid"], grid, hindrance, has_solids || case_.grid.cells);
        if (!text.empty()) say(text);
    }
    case_.complete(grid.dimension, grid.declared.wedge);
    admit_grid(spread, case_, purpose_);
    std::ranges::move(unused_input(case_), std::back_inserter(warnings_));
    if (const auto bare = species_without_transport(*case_.model.gas); case_.model.layout.viscous && !bare.empty()) {
        warnings_.push_back(
            fmt::format("the mechanism has no transport data for {}, which take air's viscosity.", join(bare, ", ")));
    }
    clock("read");
    return spread;
}

Part Simulation::bind_and_distribute(SpreadGrid spread, const std::string& resumed, std::vector<std::string>& log) {
    Grid& grid = spread.grid;
    grid_file_ = spread.file;
    ranks_.on_root([&] {
        if (choice_.is_refined) return;
        if (!case_.config["solids"].entries().empty()) {
            for (const FaceSelector& selector : case_.selectors) prefer_aliases(grid, selector.patterns);
            solid_grid_ = SolidGrid(case_.config["solids"], case_.selectors, case_.geometry, grid);
        }
        number_origins(grid);
        if (count_levels(case_, grid) > 0) unjoined_ = grid;
    });
    const EarlierGrid earlier =
        resumed.empty() || spread.is_spread ? EarlierGrid() : std::bind_front(earlier_grid, resumed);
    bound_ =
        choice_.is_refined
            ? bind_refined_grid(std::move(grid), case_.selectors, solid_grid_, case_.geometry, zones_)
            : bind_grid(std::move(spread), case_.grid, case_.selectors, solid_grid_, log, warnings_, zones_, earlier);
    ranks_.on_root([&] { solid_grid_.expose(bound_, case_.selectors, warnings_); });
    clock("patch");
    return distribute(bound_, zones_, case_.solver.stream, ranks_);
}

Part Simulation::share_grid(const std::string& resumed) {
    SpreadGrid spread = load_grid();
    const bool is_spread = spread.is_spread;
    const size_t doubts = warnings_.size();
    std::vector<std::string> log;
    Part part = bind_and_distribute(std::move(spread), resumed, log);
    if (is_spread && !resumed.empty() && ranks_.any(!log.empty())) {
        const Fingerprint ours = fingerprint(part.grid, part.global_cells, ranks_);
        bool differs = false;
        ranks_.on_root([&] { differs = Checkpoints::are_of_another_grid(resumed + "/checkpoints", ours); });
        // Whether the two differ in their patches alone can be told only from both grids whole.
        if (ranks_.any(differs)) {
            std::string hindrance = "it is compared with the run's own";
            warnings_.resize(doubts);
            spread = case_.grid.load(ranks_, hindrance, log);
            log.clear();
            part = bind_and_distribute(std::move(spread), resumed, log);
        }
    }
    for (const std::string& text : log) say(std::string(trim(text)));
    say(fmt::format("{}: {} cells ({}) on {} rank{}", bound_.grid.source, part.total_cells,
                    describe_cells(part.grid, ranks_), ranks_.size(), ranks_.size() > 1 ? "s" : ""));
    if (const size_t cells = solid_grid_.mesh().cells.size()) say(fmt::format("The solids have {} more.", cells));
    if (bound_.connectivity.mismatched_interfaces)
        warnings_.emplace_back(
            "mismatched interfaces are interpolated, which does not conserve mass, momentum or energy.");
    clock("partition");
    return part;
}

}  // namespace gusset
