#include "output/results.hpp"

#include "core/columns.hpp"
#include "mesh/formats/cgns_writer.hpp"
#include "output/cuts/measurements.hpp"
#include "output/files/csv.hpp"
#include "output/files/on_root.hpp"
#include "output/files/run_folder.hpp"
#include "output/flow/flame.hpp"
#include "output/flow/spectra.hpp"
#include "output/report/report.hpp"
#include "output/report/slices.hpp"
#include "output/results/checkpoint.hpp"
#include "output/results/sampling.hpp"
#include "output/results/solution_file.hpp"
#include "output/results/summary.hpp"
#include "output/verdict/checks.hpp"
#include "output/verdict/settling.hpp"

#include <chrono>
#include <cstdio>

namespace gusset {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

Figures history_row(const Step& step, double seconds) {
    Figures row = {{"iteration", static_cast<double>(step.iteration)}, {"seconds", seconds}, {"cfl", step.cfl}};
    for (const auto& [name, value] : step.residuals) row.emplace_back("residual_" + name, value);
    for (int axis = 0; axis < 3; ++axis) row.emplace_back(std::string("force_") + "xyz"[axis], step.force[axis]);
    for (int axis = 0; axis < 3; ++axis) row.emplace_back(std::string("moment_") + "xyz"[axis], step.moment[axis]);
    row.emplace_back("time", step.time);
    row.insert(row.end(), step.extra.begin(), step.extra.end());
    return row;
}

void write_table(const std::string& path, const CutTable& table) {
    std::string text = csv_header(table.columns);
    for (const std::vector<double>& row : table.rows) append_csv_row(text, row);
    write_file(path, text);
}

void write_measurements(const std::string& folder, const std::vector<Measurement>& measurements,
                        SummaryInput& summary) {
    FileNames file_name;
    for (const auto& [kind, target, table] : measurements) {
        const std::string file = fmt::format("report-data/measured/{}.csv", file_name(table.name));
        write_table(folder + "/" + file, table);
        summary.files.push_back({{"measurements", table.name, "file"}, file});
        summary.files.push_back({{"measurements", table.name, kind}, target});
    }
}

void write_heat_release(const std::string& folder, const HeatProfile& profile, SummaryInput& summary) {
    CutTable table{"", {"x", "heat_release"}};
    for (size_t slab = 0; slab < profile.x.size(); ++slab) table.rows.push_back({profile.x[slab], profile.heat[slab]});
    write_table(folder + "/heat-release.csv", table);
    summary.groups.push_back({{"heat_release"}, {{"total", profile.total}}});
    summary.files.push_back({{"heat_release", "file"}, "heat-release.csv"});
}

/// Of the probes' pressure, temperature and velocity, from the time `start` [s] on.
void write_spectra(const std::string& folder, double start, SummaryInput& summary) {
    const CsvColumns probes = CsvColumns::read(folder + "/probes.csv");
    const std::span<const double> times = probes["time"];
    const size_t first = std::ranges::lower_bound(times, start) - times.begin();
    CutTable table{"", {"frequency"}};
    std::vector<std::span<const double>> signals;
    for (size_t column = 0; column < probes.names.size(); ++column) {
        const std::string& name = probes.names[column];
        if (!lists("pressure temperature velocity_x velocity_y velocity_z", name.substr(name.rfind('.') + 1))) continue;
        table.columns.push_back(name);
        signals.push_back(std::span(probes.values[column]).subspan(first));
    }
    const Spectra spectra = power_spectra(times.subspan(first), signals);
    if (spectra.frequencies.empty()) return;
    for (const double frequency : spectra.frequencies) table.rows.push_back({frequency});
    for (const std::vector<double>& densities : spectra.densities) {
        for (size_t row = 0; row < densities.size(); ++row) table.rows[row].push_back(densities[row]);
    }
    write_table(folder + "/spectra.csv", table);
    summary.files.push_back({{"spectra", "file"}, "spectra.csv"});
}

/// Writes the sweeps and lines, and enters them and the other figures in the summary.
void write_cuts(const std::string& folder, const CutFigures& cuts, SummaryInput& summary) {
    for (const auto& [name, figures] : cuts.planes) summary.groups.push_back({{"planes", name}, figures});
    for (const auto& [name, figures] : cuts.components) summary.groups.push_back({{"components", name}, figures});
    if (!cuts.performance.empty()) summary.groups.push_back({{"performance"}, cuts.performance});
    for (const auto& [kind, tables] : {std::pair{"sweeps", &cuts.sweeps}, {"lines", &cuts.lines}}) {
        FileNames file_name;
        for (const CutTable& table : *tables) {
            const std::string file = fmt::format("{}/{}.csv", kind, file_name(table.name));
            write_table(folder + "/" + file, table);
            summary.files.push_back({{kind, table.name, "file"}, file});
        }
    }
}

constexpr const char* clock_key = "seconds-so-far";

}  // namespace

struct Results::Parts {
    const Config& whole_case;
    const Gas& gas;
    OutputOptions options;
    Cuts cuts;
    Communicator ranks;
    std::vector<std::string> input_notes;
    std::vector<Measurement> measurements = read_measurements(whole_case, gas, input_notes);

    std::string folder, grid_file;
    std::optional<RunFolder> lock;
    std::optional<Checkpoints> checkpoints;
    bool resuming = false;
    std::vector<int64_t> block_ends;  ///< On the root: the first cell number after each block.
    std::vector<CgnsPatch> patches;   ///< On the root: those of the grid's file.
    std::vector<std::string> warnings;
    Findings findings;
    Settling settling;
    std::optional<Route> order;
    std::optional<CsvLog> history, probes;  ///< On the root.
    std::optional<SnapshotSeries> series;
    std::optional<Statistics> statistics;
    double earlier_seconds = 0, seconds_so_far = 0;  ///< Before this restart, and with it.
    Clock::time_point last_checkpoint = Clock::now();

    /// Moves earlier results aside unless there is a checkpoint to resume from, and stores the grid.
    void prepare_folder(Opening opening, const Snapshot& snapshot, const Grid& grid, const Connectivity& connectivity,
                        JoinedCells zones, std::vector<std::string>& notes) {
        ranks.on_root([&] {
            if (!lock.emplace(folder).locked())
                notes.push_back(folder + " is on a file system without locks: keep other runs out of it.");
        });
        checkpoints.emplace(folder + "/checkpoints", fingerprint(snapshot.grid, snapshot.global_cells, ranks),
                            fingerprint(gas));
        if (opening == Opening::next_round) ranks.on_root([&] { checkpoints->remove_those_of_other_grids(); });
        resuming = opening != Opening::fresh && checkpoints->find(notes);
        if (opening == Opening::restart && !resuming)
            notes.push_back(folder + " holds no checkpoint, so the run starts from the beginning.");

        std::optional<Draft> draft;
        ranks.on_root([&] {
            const bool stay = resuming || opening == Opening::next_round;
            if (const std::string aside = stay ? "" : lock->move_results_aside(); !aside.empty())
                std::printf("The earlier results in %s were moved to %s.\n", folder.c_str(), aside.c_str());
            draft.emplace(grid_file);
        });
        patches = write_cgns(Draft::path_for(grid_file), grid, connectivity, std::move(zones), ranks);
        ranks.on_root([&] { draft->publish(); });
        const std::vector<int64_t> firsts = grid.first_cells();
        block_ends.assign(firsts.begin() + 1, firsts.begin() + 1 + std::ssize(grid.blocks));
    }

    Verdict judge(const Snapshot& snapshot, const Census& census, const Outcome& outcome, const CutFigures& figures) {
        Verdict verdict{{}, !whole_case["time"]};
        Findings found;
        if (outcome.status == "converged") settling.check(snapshot, figures.planes, found);
        if (outcome.status == "converged") check_balances(snapshot, found);
        if (outcome.status != "diverged") check_boundaries(snapshot, whole_case, found);
        check_temperatures(snapshot, census, whole_case, found);
        for (const Finding& finding : found) warnings.push_back(finding.message);

        if (!outcome.message.empty())
            verdict.findings.push_back({"convergence", outcome.message + settling.drift(snapshot)});
        for (const Findings* list : {&findings, &found})
            verdict.findings.insert(verdict.findings.end(), list->begin(), list->end());
        return verdict;
    }

    /// Returns a warning, if there is cause for one.
    std::string resume(RunState& state) {
        RunState stored = state;
        if (statistics) {
            statistics->save(stored, ranks);
            stored.values = state.values;
        }
        const std::set<std::string> restored_rows = checkpoints->read(*order, stored);
        series->resume(stored);
        const bool averages_kept = !statistics || statistics->resume(stored, restored_rows);
        if (const auto clock = stored.values.extract(clock_key))
            earlier_seconds = seconds_so_far = clock.mapped().at(0);
        stored.rows = std::move(state.rows);
        state = std::move(stored);
        return averages_kept ? "" : "output.averages has changed since the checkpoint, so the averages begin anew.";
    }
};

Results::Results(const Config& whole_case, const Gas& gas)
    : parts_(new Parts{whole_case, gas, read_output_options(whole_case), Cuts(whole_case)}) {}

Results::~Results() = default;

void Results::open(const std::string& folder, Opening opening, const Snapshot& snapshot, const Grid& grid,
                   const Connectivity& connectivity, JoinedCells zones) {
    Parts& parts = *parts_;
    parts.folder = folder;
    parts.grid_file = folder + "/checkpoints/grid.cgns";
    std::vector<std::string> notes = parts.input_notes;
    try {
        parts.cuts.check(snapshot);
        parts.cuts.place_probes(snapshot, grid, connectivity, notes);
        parts.prepare_folder(opening, snapshot, grid, connectivity, std::move(zones), notes);
    } catch (const std::runtime_error& error) {
        throw InputError(error.what());  // nothing has been solved yet, and the remedy is in the command
    }
    for (const std::string& note : notes) warn(note);
}

bool Results::resuming() const {
    return parts_->resuming;
}

bool Results::start(const Snapshot& snapshot, RunState& state) {
    Parts& parts = *parts_;
    parts.order.emplace(parts.ranks, snapshot.global_cells, snapshot.total_cells);
    parts.series.emplace(parts.options, parts.folder + "/snapshots", parts.grid_file);
    if (parts.options.averages_start) parts.statistics.emplace(parts.options, snapshot);
    if (parts.resuming) {
        if (const std::string note = parts.resume(state); !note.empty()) warn(note);
    }
    write_on_root(parts.ranks, [&] {
        parts.history.emplace(parts.folder + "/history.csv", state.iteration);
        parts.probes.emplace(parts.folder + "/probes.csv", state.iteration);
    });
    parts.last_checkpoint = Clock::now();
    return parts.resuming;
}

void Results::record_start(const std::function<Snapshot()>& current) {
    if (!parts_->resuming && parts_->series->wanted()) parts_->series->write_start(current(), *parts_->order);
}

void Results::record(const Step& step, const std::function<Snapshot(bool)>& current) {
    Parts& parts = *parts_;
    parts.seconds_so_far = parts.earlier_seconds + step.seconds;
    const bool average = parts.statistics && parts.statistics->due(step), keep = parts.series->due(step);
    Figures readings;
    if (average || keep || parts.cuts.has_probes()) {
        Snapshot snapshot = current(average);
        snapshot.time = step.time;
        if (average) parts.statistics->sample(snapshot);
        if (keep) parts.series->write(step, snapshot, *parts.order);
        if (parts.cuts.has_probes()) readings = parts.cuts.read_probes(snapshot);
    }
    if (step.time == 0) {
        parts.settling.record(
            step, [&] { return parts.cuts.has_planes() ? parts.cuts.measure_planes(current(false)) : PlaneFigures{}; });
    }
    write_on_root(parts.ranks, [&] {
        parts.history->append(history_row(step, parts.seconds_so_far));
        if (readings.empty()) return;
        readings.insert(readings.begin(), {{"iteration", static_cast<double>(step.iteration)}, {"time", step.time}});
        parts.probes->append(readings);
    });
}

bool Results::checkpoint_due(int64_t iteration) const {
    const OutputOptions& options = parts_->options;
    if (options.checkpoint_every > 0 && iteration % options.checkpoint_every == 0) return true;
    return options.checkpoint_seconds > 0 &&
           parts_->ranks.any(seconds_since(parts_->last_checkpoint) > options.checkpoint_seconds);
}

void Results::checkpoint(const RunState& state) {
    Parts& parts = *parts_;
    RunState stored = state;
    stored.values[clock_key] = {parts.seconds_so_far};
    parts.series->save(stored);
    if (parts.statistics) parts.statistics->save(stored, parts.ranks);
    // The logs must reach at least as far as any checkpoint.
    write_on_root(parts.ranks, [&] {
        parts.history->sync();
        parts.probes->sync();
    });
    parts.checkpoints->write(*parts.order, stored);
    parts.last_checkpoint = Clock::now();
}

Verdict Results::finish(const Snapshot& flow, const Outcome& outcome, const Studies& studies) {
    Parts& parts = *parts_;
    const Clock::time_point began = Clock::now();
    const std::string case_place = parts.whole_case.place();
    SummaryInput summary{case_place.substr(0, case_place.rfind(':')), outcome};
    summary.studies = studies;
    Snapshot snapshot = flow;
    if (parts.statistics) {
        parts.statistics->add_fields(snapshot);
        Findings findings;
        summary.groups.push_back({{"averages"}, parts.statistics->figures(snapshot, findings)});
        for (const Finding& finding : findings) doubt(finding);
        if (parts.statistics->duration() == 0)
            warn("the run ended before output.averages took a sample, so there are no averages.");
    }
    write_solution(parts.folder + "/solution.cgns", parts.grid_file, snapshot, *parts.order, parts.patches);
    summary.surface_files =
        write_surfaces(parts.folder, snapshot, parts.statistics ? parts.statistics->walls() : nullptr);
    CutFigures cuts = parts.cuts.evaluate(snapshot);
    for (CutTable& line : cuts.lines) add_mole_fractions(parts.measurements, parts.gas, line);
    const HeatProfile heat = snapshot.heat_release ? heat_release_along_x(snapshot) : HeatProfile{};
    for (const std::string& note : cuts.warnings) warn(note);
    const std::vector<report::View> views = report::take_views(snapshot, parts.block_ends);
    write_on_root(parts.ranks, [&] {
        write_cuts(parts.folder, cuts, summary);
        write_measurements(parts.folder, parts.measurements, summary);
        if (snapshot.solids) {
            const SolidState solids = snapshot.solids();
            for (size_t solid = 0; solid < solids.figures.size(); ++solid)
                summary.groups.push_back({{"solids", solids.mesh.solids[solid].name}, solids.figures[solid]});
        }
        if (parts.whole_case["time"]) {
            parts.probes->sync();
            write_spectra(parts.folder, parts.options.averages_start.value_or(0), summary);
        }
        if (snapshot.heat_release) write_heat_release(parts.folder, heat, summary);
        parts.history->ensure_exists(history_row({}, 0));
        report::save_views(parts.folder + "/report-data/views.bin", views);
        write_file(parts.folder + "/report-data/case.yaml", parts.whole_case.resolved());
    });

    const Census census = take_census(snapshot);
    summary.verdict = parts.judge(snapshot, census, outcome, cuts);
    const double writing = seconds_since(began);
    for (auto& [name, seconds] : summary.outcome.seconds) seconds += name == "total" ? writing : 0;
    summary.outcome.seconds.emplace_back("results", writing);
    summary.warnings = parts.warnings;
    write_summary(parts.folder + "/summary.json", snapshot, census, summary);
    write_on_root(parts.ranks, [&] { report::write_report(parts.folder); });
    return summary.verdict;
}

FigureValues Results::figures(const Snapshot& snapshot) const {
    return summary_figures(snapshot, parts_->cuts.measure_figures(snapshot));
}

bool Results::is_started(const Snapshot& snapshot) const {
    return parts_->cuts.is_started(snapshot);
}

void Results::doubt(const Finding& finding) {
    constexpr size_t most_kept = 30;
    if (parts_->findings.size() < most_kept) parts_->findings.push_back(finding);
    warn(finding.message);
}

void Results::warn(const std::string& message) {
    if (!parts_->ranks.is_root()) return;
    constexpr size_t most_kept = 100;
    if (parts_->warnings.size() < most_kept) parts_->warnings.push_back(message);
    std::fflush(stdout);
    std::fprintf(stderr, "warning: %s\n", message.c_str());
}

}  // namespace gusset
