#include "output/results/sampling.hpp"

#include "core/text.hpp"
#include "output/files/files.hpp"
#include "output/files/on_root.hpp"
#include "output/results/solution_file.hpp"

#include <filesystem>

namespace gusset {
namespace {

constexpr const char *series_key = "snapshot-times", *averages_key = "averages", *resolution_key = "resolution",
                     *walls_key = "wall-averages";

std::string snapshot_name(size_t number) {
    return fmt::format("flow_{:06}.cgns", number);
}

/// Removes a value from the state and returns it; empty if it was not there.
std::vector<double> take_value(RunState& state, const char* key) {
    auto entry = state.values.extract(key);
    return entry ? std::move(entry.mapped()) : std::vector<double>();
}

}  // namespace

SnapshotSeries::SnapshotSeries(const OutputOptions& options, std::string folder, std::string grid_file)
    : every_(options.snapshot_every),
      interval_(options.snapshot_interval),
      folder_(std::move(folder)),
      grid_file_(std::move(grid_file)) {}

bool SnapshotSeries::due(const Step& step) const {
    if (every_ > 0) return step.iteration % every_ == 0;
    if (interval_ == 0) return false;
    // A step that ends on a multiple of the interval, but for round-off, has reached it.
    const auto intervals = [&](double time) { return std::floor(time / interval_ + 1e-6); };
    return intervals(step.time) > intervals(times_.empty() ? 0 : times_.back());
}

void SnapshotSeries::write_start(const Snapshot& snapshot, const Route& order) {
    write_solution(folder_ + "/" + snapshot_name(0), grid_file_, snapshot, order);
    write_index(snapshot.ranks);
}

void SnapshotSeries::write(const Step& step, const Snapshot& snapshot, const Route& order) {
    write_solution(folder_ + "/" + snapshot_name(times_.size() + 1), grid_file_, snapshot, order);
    times_.push_back(step.time > 0 ? step.time : static_cast<double>(step.iteration));
    write_index(snapshot.ranks);
}

void SnapshotSeries::write_index(const Communicator& ranks) const {
    write_on_root(ranks, [&] {
        std::vector<std::string> files;
        if (std::filesystem::exists(folder_ + "/" + snapshot_name(0)))
            files.push_back(fmt::format(R"(  {{"name": "{}", "time": 0}})", snapshot_name(0)));
        for (size_t n = 0; n < times_.size(); ++n) {
            files.push_back(fmt::format(R"(  {{"name": "{}", "time": {}}})", snapshot_name(n + 1), times_[n]));
        }
        write_file(folder_ + "/flow.cgns.series",
                   "{\"file-series-version\": \"1.0\", \"files\": [\n" + join(files, ",\n") + "\n]}\n");
    });
}

void SnapshotSeries::save(RunState& state) const {
    state.values[series_key] = times_;
}

void SnapshotSeries::resume(RunState& state) {
    times_ = take_value(state, series_key);
}

Statistics::Statistics(const OutputOptions& options, const Snapshot& snapshot)
    : averages_(snapshot.gas, snapshot.layout, static_cast<int>(snapshot.global_cells.size())),
      start_(options.averages_start.value()),
      sampled_until_(start_),
      every_(options.averages_every) {
    if (snapshot.les_share) resolution_.emplace(snapshot.layout, static_cast<int>(snapshot.global_cells.size()));
}

void Statistics::sample(const Snapshot& snapshot) {
    const double interval = snapshot.time - std::exchange(sampled_until_, snapshot.time);
    averages_.add(snapshot.primitive, interval);
    walls_.add(snapshot, interval);
    if (resolution_) resolution_->add(snapshot, averages_, interval);
}

void Statistics::add_fields(Snapshot& snapshot) {
    if (duration() == 0) return;
    for (const CellRow& row : averages_.rows()) snapshot.extra_fields.push_back({row.name, row.values});
    if (resolution_) resolution_->add_field(snapshot, averages_);
}

Figures Statistics::figures(const Snapshot& snapshot, Findings& findings) const {
    Figures all = {{"start", start_}, {"duration", duration()}};
    if (resolution_) std::ranges::copy(resolution_->judge(snapshot, averages_, findings), std::back_inserter(all));
    return all;
}

void Statistics::save(RunState& state, const Communicator& ranks) {
    for (const CellRow& row : averages_.rows()) state.rows.push_back(row);
    state.values[averages_key] = {start_, sampled_until_, averages_.duration};
    state.values[walls_key] = walls_.values(ranks);
    if (!resolution_) return;
    for (const CellRow& row : resolution_->rows()) state.rows.push_back(row);
    state.values[resolution_key] = resolution_->values();
}

bool Statistics::resume(RunState& state, const std::set<std::string>& restored_rows) {
    const std::vector<double> stored = take_value(state, averages_key), judged = take_value(state, resolution_key),
                              loads = take_value(state, walls_key);
    const std::vector<CellRow> rows = averages_.rows();
    const auto was_restored = [&](const CellRow& row) { return restored_rows.contains(row.name); };
    if (stored.size() == 3 && stored[0] == start_ && std::all_of(rows.begin(), rows.end(), was_restored)) {
        sampled_until_ = stored[1];
        averages_.duration = stored[2];
        walls_.resume(loads);
        if (resolution_) resolution_->resume(judged);
        return true;
    }
    averages_.clear();
    if (resolution_) resolution_->resume({});
    sampled_until_ = std::max(start_, state.time);
    return stored.size() != 3 || stored[2] == 0;
}

}  // namespace gusset
