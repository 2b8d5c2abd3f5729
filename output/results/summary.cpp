#include "output/results/summary.hpp"

#include "core/root_time.hpp"
#include "output/files/files.hpp"
#include "output/files/on_root.hpp"
#include "output/flow/balance.hpp"

#include <sys/resource.h>

#include <nlohmann/json.hpp>

namespace gusset {
namespace {

using Json = nlohmann::ordered_json;

/// Counts are written as integers.
Json json_of(double value) {
    return std::abs(value) < 1e15 && value == std::trunc(value) ? Json(static_cast<int64_t>(value)) : Json(value);
}

Json json_of(const Vec3& vector) {
    return {vector.x, vector.y, vector.z};
}

Json json_of(const Figures& figures) {
    Json result = Json::object();
    for (const auto& [name, value] : figures) result[name] = json_of(value);
    return result;
}

Json json_of(const std::vector<Balance>& balances) {
    Json result = Json::object();
    for (const Balance& balance : balances) {
        result[balance.name] =
            json_of(Figures{{"in", balance.in}, {"out", balance.out}, {"imbalance", balance.imbalance()}});
    }
    return result;
}

Json boundary_entry(const BoundaryLoads& boundary, const Snapshot& snapshot, const std::string& file) {
    const Layout& layout = snapshot.layout;
    Json entry;
    entry["type"] = boundary.type;
    entry["area"] = boundary.area;
    entry["mass_flow"] = mass_flow(boundary.flow, layout);
    entry["force"] = json_of(boundary.force);
    entry["moment"] = json_of(boundary.moment);
    entry["heat_flow"] = boundary.heat_flow;
    entry["energy_flow"] = boundary.flow[layout.energy()];
    for (int n = 0; n < layout.fractions(); ++n)
        entry["species_flow"][snapshot.gas.species()[n].name] = boundary.flow[n];
    for (const auto& [name, value] : boundary.figures) entry[name] = value;
    if (!file.empty()) entry["file"] = file;
    return entry;
}

Json& entry_at(Json& summary, const std::vector<std::string>& keys) {
    Json* entry = &summary;
    for (const std::string& key : keys) entry = &(*entry)[key];
    return *entry;
}

void add_studies(const Studies& studies, Json& summary) {
    for (const auto& [cells, iterations, seconds] : studies.rounds) {
        summary["adaptation"]["rounds"].push_back(
            json_of(Figures{{"cells", cells}, {"iterations", iterations}, {"seconds", seconds}}));
    }
    if (!studies.rounds_ended_by.empty()) summary["adaptation"]["ended_by"] = studies.rounds_ended_by;
    if (!studies.has_grid_study) return;
    Json study = {{"cells", Json::array()}, {"cell_sizes", studies.cell_sizes}, {"figures", Json::array()}};
    for (const double cells : studies.cells) study["cells"].push_back(json_of(cells));
    for (const StudiedFigure& figure : studies.figures) {
        Json entry = {{"path", figure.path},
                      {"headline", figure.headline},
                      {"values", figure.values},
                      {"convergence", figure.convergence},
                      {"iteration_error", figure.iteration_error},
                      {"uncertainty", figure.uncertainty}};
        if (std::isfinite(figure.order)) entry["order"] = figure.order;
        study["figures"].push_back(entry);
        const FigurePath above(figure.path.begin(), figure.path.end() - 1);
        const bool in_vector = entry_at(summary, above).is_array();
        Json& bars = entry_at(summary["uncertainty"], above);
        (in_vector ? bars[figure.path.back()[0] - 'x'] : bars[figure.path.back()]) = figure.uncertainty;
    }
    summary["grid_study"] = study;
}

/// [MB]; Linux counts in kB.
double peak_memory() {
    rusage usage{};
    return getrusage(RUSAGE_SELF, &usage) == 0 ? static_cast<double>(usage.ru_maxrss) / 1024 : 0;
}

}  // namespace

void write_summary(const std::string& path, const Snapshot& snapshot, const Census& census, const SummaryInput& input) {
    constexpr const char* geometries[] = {"3d", "planar", "axisymmetric"};
    const Communicator& ranks = snapshot.ranks;

    const Outcome& outcome = input.outcome;

    Json summary;
    summary["format_version"] = summary_version;
    summary["verdict"] = {
        {"clean", input.verdict.findings.empty()}, {"headline", input.verdict.headline()}, {"findings", Json::array()}};
    for (const Finding& finding : input.verdict.findings)
        summary["verdict"]["findings"].push_back({{"topic", finding.topic}, {"message", finding.message}});
    summary["case"] = input.case_file;
    summary["status"] = outcome.status;
    if (!outcome.stop_reason.empty()) summary["stop_reason"] = outcome.stop_reason;
    if (!outcome.message.empty()) summary["message"] = outcome.message;
    summary["iterations"] = outcome.iterations;
    summary["time"] = snapshot.time;
    summary["ranks"] = ranks.size();
    summary["geometry"] = geometries[static_cast<int>(snapshot.geometry)];
    summary["cells"] = json_of(census.cells);
    summary["seconds"] = json_of(outcome.seconds);
    summary["root_seconds"] = root_seconds();
    summary["peak_memory_mb"] = ranks.sum(peak_memory());
    summary["largest_rank_memory_mb"] = ranks.max(peak_memory());
    for (const auto& [name, value] : outcome.extra) summary[name] = json_of(value);
    summary["warnings"] = input.warnings;
    summary["cells_outside_fits"] = json_of(census.outside_fits);
    summary["totals"] = json_of(Figures{{"volume", census.volume}, {"mass", census.mass}, {"energy", census.energy}});
    summary["conservation"] = json_of(conservation(snapshot));
    summary["elements"] = json_of(element_balance(snapshot));
    for (const char* key : {"boundaries", "planes"}) summary[key] = Json::object();
    for (size_t n = 0; n < snapshot.boundaries.size(); ++n) {
        summary["boundaries"][snapshot.boundaries[n].name] =
            boundary_entry(snapshot.boundaries[n], snapshot, input.surface_files[n]);
    }
    for (const auto& [keys, figures] : input.groups) entry_at(summary, keys) = json_of(figures);
    for (const auto& [keys, file] : input.files) entry_at(summary, keys) = file;

    write_on_root(ranks, [&] {
        add_studies(input.studies, summary);
        // A name from a grid file need not be UTF-8.
        write_file(path, summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
    });
}

}  // namespace gusset
