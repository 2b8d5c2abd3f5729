// The commands that take a case: `gusset run`, `sweep` and `check`.
#include "driver/cli/commands.hpp"
#include "driver/platform.hpp"
#include "driver/run_case.hpp"
#include "driver/simulation.hpp"
#include "driver/sweep/sweep.hpp"
#include "solver/linear/krylov.hpp"

#include <boost/program_options.hpp>
#include <filesystem>
#include <optional>
#include <sstream>

namespace gusset {
namespace {

namespace options = boost::program_options;

/// Parses the words and loads the case. Returns nothing if help was asked for and given.
std::optional<Config> load_case(const std::vector<std::string>& words, options::options_description& known,
                                const char* usage, std::string& path, std::vector<std::string>& assignments) {
    known.add_options()("set", options::value(&assignments)->value_name("KEY.PATH=VALUE"),
                        "override an entry of the case; repeatable")("help,h", "show this");
    options::options_description all;
    all.add(known).add_options()("case", options::value(&path));
    options::variables_map given;
    try {
        const int style = options::command_line_style::default_style & ~options::command_line_style::allow_guessing;
        options::store(options::command_line_parser(words)
                           .options(all)
                           .style(style)
                           .positional(options::positional_options_description().add("case", 1))
                           .run(),
                       given);
        options::notify(given);
    } catch (const options::error& error) {
        refuse("{}. See --help.", error.what());
    }
    const Communicator ranks;
    if (given.count("help")) {
        std::ostringstream text;
        text << known;
        if (ranks.is_root()) fmt::print("{}\n{}", usage, text.str());
        return std::nullopt;
    }
    refuse_foreign_launcher();
    if (path.empty()) refuse("give a case file.\n{}", usage);
    Config config;
    ranks.together([&] { config = Config::load(path); });
    for (const std::string& assignment : assignments) config.set(assignment);
    return config;
}

/// The default is the case's name with this ending.
std::string folder_for(std::string folder, const std::string& path, const char* ending) {
    if (folder.empty()) folder = std::filesystem::path(path).stem().string() + ending;
    while (folder.size() > 1 && folder.back() == '/') folder.pop_back();
    return folder;
}

}  // namespace

int run_command(const std::vector<std::string>& arguments) {
    constexpr const char* usage =
        "Usage: mpirun -n N gusset run CASE.yaml [OPTIONS] [-- PETSC_OPTIONS]\n\n"
        "Solves a case. Exit status: 0 done, 2 bad input, 3 diverged, 4 stopped early with results written.\n\n"
        "Examples:\n"
        "  mpirun -n 2 gusset run two-bumps.yaml\n"
        "  mpirun -n 8 gusset run inlet.yaml -o high --set boundaries.exit.pressure=2e5\n"
        "  mpirun -n 4 gusset run inlet.yaml -o high --restart -- -ksp_monitor\n";
    std::string path, folder;
    bool restart = false, timing = false;
    options::options_description known("Options");
    known.add_options()("output,o", options::value(&folder)->value_name("DIR"),
                        "the results' folder (default: CASE.out)")(
        "restart", options::bool_switch(&restart), "go on from the folder's checkpoint, on any number of ranks")(
        "timing", options::bool_switch(&timing), "print where the time went");
    std::vector<std::string> assignments;
    const std::optional<Config> config = load_case(arguments, known, usage, path, assignments);
    if (!config) return 0;
    const Exit status = run_case(*config, {folder_for(folder, path, ".out"), restart, timing});
    for (const std::string& option : PetscSession::unused_options()) {
        if (Communicator().is_root()) fmt::print(stderr, "warning: nothing used the PETSc option -{}.\n", option);
    }
    return static_cast<int>(status);
}

int sweep_command(const std::vector<std::string>& arguments) {
    constexpr const char* usage =
        "Usage: mpirun -n N gusset sweep CASE.yaml --vary KEY.PATH=VALUES [--vary ...] [OPTIONS]\n\n"
        "Solves a case at every combination of the values, and writes sweep.csv and a report. The same command goes "
        "on\n"
        "with a sweep that was stopped. Exit status: 0 done, 2 bad input, 4 some points have no answer.\n\n"
        "Inlets and flames have hysteresis, so an answer can depend on its start: see --order.\n\n"
        "Examples:\n"
        "  mpirun -n 2 gusset sweep inlet.yaml --vary states.flight.mach=5:8:7 --vary "
        "states.flight.altitude=25e3,30e3\n"
        "  gusset sweep isolator.yaml --vary boundaries.exit.pressure=1e5:3e5:9 --order up-down\n";
    SweepRequest request;
    std::vector<std::string> varied;
    std::string order = "nearest";
    options::options_description known("Options");
    known.add_options()("vary", options::value(&varied)->value_name("KEY.PATH=VALUES"),
                        "a list V1,V2,... or a range FROM:TO:COUNT; repeatable")(
        "output,o", options::value(&request.folder)->value_name("DIR"), "the sweep's folder (default: CASE.sweep)")(
        "order", options::value(&order)->value_name("ORDER"),
        "nearest (default): each point starts from the nearest answer; cold: from `initial`; up-down: from the one "
        "before, through the last key's values and back")("plot",
                                                          options::value(&request.curves)->value_name("RESULT.PATH"),
                                                          "a figure to draw in place of the headline ones; repeatable")(
        "restart", "as without it: a sweep always goes on");
    if (!load_case(arguments, known, usage, request.case_file, request.assignments)) return 0;
    if (varied.empty()) refuse("give at least one --vary.\n{}", usage);
    const std::vector<std::string> orders{"nearest", "cold", "up-down"};
    const auto chosen = std::ranges::find(orders, order);
    if (chosen == orders.end()) refuse("--order: {}", unknown_name("order", order, orders));
    request.folder = folder_for(request.folder, request.case_file, ".sweep");
    const SweepPlan plan(std::vector<Variation>(varied.begin(), varied.end()),
                         static_cast<SweepOrder>(chosen - orders.begin()));
    return static_cast<int>(run_sweep(request, plan));
}

int check_command(const std::vector<std::string>& arguments) {
    constexpr const char* usage =
        "Usage: gusset check CASE.yaml [OPTIONS]\n\n"
        "Checks a case and its grid, predicts the memory of a run on as many ranks, and prints the case with its\n"
        "defaults filled in. It solves and writes nothing.\n\n"
        "Example:\n  gusset check inlet.yaml --set scheme.flux=roe > resolved.yaml\n";
    std::string path;
    options::options_description known("Options");
    std::vector<std::string> assignments;
    const std::optional<Config> config = load_case(arguments, known, usage, path, assignments);
    if (!config) return 0;
    const Simulation simulation(*config, "# ", "", Purpose::check);
    if (!Communicator().is_root()) return 0;
    for (const std::string& warning : simulation.warnings()) fmt::print(stderr, "warning: {}\n", warning);
    fmt::print("{}", config->resolved());
    return 0;
}

}  // namespace gusset
