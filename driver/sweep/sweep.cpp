#include "driver/sweep/sweep.hpp"

#include "core/text.hpp"
#include "driver/memory.hpp"
#include "driver/run_case.hpp"
#include "driver/simulation.hpp"
#include "driver/sweep/point.hpp"
#include "output/files/on_root.hpp"
#include "output/files/run_folder.hpp"

#include <filesystem>

namespace gusset {
namespace {

namespace fs = std::filesystem;

/// As YAML.
std::string quoted(const std::string& text) {
    std::string result = "\"";
    for (const unsigned char letter : text) {
        const bool special = letter == '"' || letter == '\\' || letter < ' ';
        result += special ? fmt::format("\\x{:02x}", letter) : std::string(1, static_cast<char>(letter));
    }
    return result + '"';
}

class Sweep {
public:
    Sweep(const SweepRequest& request, const SweepPlan& plan) : request_(request), plan_(plan) {}

    Exit run() {
        const Communicator all;
        check();
        std::optional<RunFolder> lock;
        all.on_root([&] { lock.emplace(request_.folder); });
        stop_on_signals();
        const std::vector<std::vector<int>> chains = plan_.chains(all.size());
        std::string fault;
        {
            const int chain = static_cast<int>(all.rank() * std::ssize(chains) / all.size());
            const RankGroup group(chain);
            try {
                follow(chains[chain], chain == 0);
            } catch (const WriteError& error) {
                fault = error.what();
            }
        }
        write_together([&] {
            all.together([&] {
                if (!fault.empty()) throw std::runtime_error(fault);
            });
        });
        int answers = 0;
        write_on_root(all, [&] {
            answers = write_results();
            fmt::print("{} of {} points have an answer. The report is {}/report.html\n", answers, plan_.points.size(),
                       request_.folder);
        });
        return all.max(answers) == static_cast<double>(plan_.points.size()) ? Exit::done : Exit::stopped;
    }

private:
    /// Not collective.
    Config case_at(int point) const {
        Config config = Config::load(request_.case_file);
        for (const std::string& assignment : request_.assignments) config.set(assignment);
        for (const std::string& assignment : plan_.assignments(point)) config.set(assignment);
        return config;
    }

    /// A point's answer may depend on those before it, and so on the order and on all the values.
    PointFolder folder_of(int point) const {
        std::string request = std::to_string(static_cast<int>(plan_.order)) + join(plan_.assignments(point), "\n");
        for (const Variation& variation : plan_.variations)
            request += plan_.order == SweepOrder::up_down ? join(variation.values, ",") : "";
        try {
            request += PointFolder::request_of(case_at(point));
        } catch (const InputError&) {
            // The point fails when its turn comes.
        }
        return {request_.folder + "/" + plan_.points[point].name, request};
    }

    /// A fault that every point has, such as an unknown key, is refused before anything is run.
    void check() {
        std::optional<InputError> first;
        for (int point = 0; point < std::ssize(plan_.points); ++point) {
            std::vector<std::string> names, headlines;
            try {
                Config config;
                Communicator().together([&] { config = case_at(point); });
                const FigureValues figures = Simulation(config, GridChoice{.is_companion = true}).initial_figures();
                for (const auto& [path, value] : figures) {
                    names.push_back(name_of(path));
                    if (is_headline_kind(path, config)) headlines.push_back(names.back());
                }
            } catch (const InputError& error) {
                if (!first) first = error;
                continue;
            }
            Communicator().on_root([&] {
                for (const std::string& curve : request_.curves) {
                    if (!std::ranges::count(names, curve)) refuse("--plot: {}", unknown_name("result", curve, names));
                }
            });
            curves_ = request_.curves.empty() ? headlines : request_.curves;
            return;
        }
        throw InputError(*first);
    }

    /// On this group of ranks. The first group also keeps the table up to date.
    void follow(const std::vector<int>& chain, bool writes_table) {
        const Communicator ranks;
        std::vector<int> solved;
        for (const int point : chain) {
            std::optional<PointFolder> folder;
            write_on_root(ranks, [&] { folder.emplace(folder_of(point)); });
            const bool is_kept = ranks.any(folder && folder->has_ended());
            if (!is_kept && ranks.any(was_signalled())) return;
            if (!is_kept) solve(point, solved, folder);
            const bool has_answer = ranks.any(folder && folder->has_answer());
            if (has_answer) solved.push_back(point);
            write_on_root(ranks, [&] {
                fmt::print("{} ({}): {}{}\n", plan_.points[point].name, join(plan_.assignments(point), ", "),
                           has_answer ? "done" : "no answer; see its log.txt", is_kept ? ", as before" : "");
                std::fflush(stdout);
                // The table takes every point's summary, so a long sweep of quick points writes it seldom.
                const auto now = std::chrono::steady_clock::now();
                if (!writes_table || now < table_due_) return;
                write_results();
                table_due_ = now + 30 * (std::chrono::steady_clock::now() - now);
            });
        }
    }

    /// Makes a point's answer the case's initial flow.
    void start_from(int point, Config& config) const {
        const Config initial = config["initial"], state = initial.is_map() ? initial["state"] : initial;
        config.set(fmt::format("initial={{{}solution: {}}}", state ? "state: " + quoted(state.text()) + ", " : "",
                               quoted(fs::absolute(request_.folder + "/" + plan_.points[point].name))));
    }

    /// `folder` is the root's.
    void solve(int point, const std::vector<int>& solved, std::optional<PointFolder>& folder) const {
        const int start = plan_.start_of(point, solved);
        const Communicator ranks;
        RunRequest request{request_.folder + "/" + plan_.points[point].name, ranks.any(folder && folder->has_begun())};
        std::optional<Redirection> log;
        write_on_root(ranks, [&] {
            // Results of another request make way first, so that a kill cannot leave them to be taken for this one's.
            if (!request.restart) RunFolder(request.folder).move_results_aside();
            folder->begin(start < 0 ? "" : plan_.points[start].name);
            log.emplace(request.folder + "/log.txt");
        });
        std::string error;
        try {
            Config config;
            ranks.together([&] {
                config = case_at(point);
                if (start < 0 || (config["time"] && plan_.order == SweepOrder::nearest)) return;
                request.neighbours.nearest = case_at(start);
                start_from(start, config);
                const std::pair<int, double> trend = plan_.trend_of(point, start, solved);
                if (trend.first < 0) return;
                request.neighbours.beyond = case_at(trend.first);
                start_from(trend.first, request.neighbours.beyond);
                request.neighbours.reach = trend.second;
            });
            run_case(config, request);
        } catch (const InputError& fault) {
            error = fault.what();
        } catch (const MemoryError& fault) {
            error = fault.what();
        }
        write_on_root(ranks, [&] {
            if (!error.empty()) fmt::print("{}\n", error);
            folder->end(error);
        });
    }

    /// Returns the number of points that have an answer.
    int write_results() const {
        std::vector<std::string> keys;
        for (const Variation& variation : plan_.variations) keys.push_back(variation.key);
        std::vector<report::SweepRow> rows;
        int answers = 0;
        for (int point = 0; point < std::ssize(plan_.points); ++point) {
            const SweepPlan::Point& own = plan_.points[point];
            report::SweepRow& row = rows.emplace_back(report::SweepRow{.folder = own.name});
            for (size_t key = 0; key < keys.size(); ++key)
                row.values.push_back(plan_.variations[key].values[own.values[key]]);
            if (plan_.order == SweepOrder::up_down) row.leg = own.on_way_back ? "down" : "up";
            const PointFolder folder = folder_of(point);
            folder.fill(row);
            answers += folder.has_answer();
        }
        report::write_sweep(request_.folder, fs::path(request_.case_file).stem(), keys, std::move(rows), curves_);
        return answers;
    }

    const SweepRequest& request_;
    const SweepPlan& plan_;
    std::vector<std::string> curves_;
    std::chrono::steady_clock::time_point table_due_;
};

}  // namespace

Exit run_sweep(const SweepRequest& request, const SweepPlan& plan) {
    return Sweep(request, plan).run();
}

}  // namespace gusset
