// `gusset run` and `gusset check`.
#include "driver/cli/commands.hpp"
#include "driver/platform.hpp"
#include "driver/simulation.hpp"
#include "driver/studies/adaptation.hpp"
#include "driver/studies/grid_study.hpp"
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
                                const char* usage, std::string& path) {
    std::vector<std::string> assignments;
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

Exit run_on_own_grid(const Config& config, const std::string& folder, bool restart, bool timing) {
    Simulation simulation(config, "", restart ? folder : "");
    stop_on_signals();
    March::End end = simulation.solve(folder, restart ? Opening::restart : Opening::fresh);
    simulation.conclude(end);
    Studies studies;
    if (simulation.setup().studies.grid_study) study_grid(simulation, {}, end, studies);
    return simulation.report(end, timing, studies);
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
    const std::optional<Config> config = load_case(arguments, known, usage, path);
    if (!config) return 0;
    if (folder.empty()) folder = std::filesystem::path(path).stem().string() + ".out";
    while (folder.size() > 1 && folder.back() == '/') folder.pop_back();
    const Exit status = ((*config)["adapt"] ? run_adaptation : run_on_own_grid)(*config, folder, restart, timing);
    for (const std::string& option : PetscSession::unused_options()) {
        if (Communicator().is_root()) fmt::print(stderr, "warning: nothing used the PETSc option -{}.\n", option);
    }
    return static_cast<int>(status);
}

int check_command(const std::vector<std::string>& arguments) {
    constexpr const char* usage =
        "Usage: gusset check CASE.yaml [OPTIONS]\n\n"
        "Checks a case and its grid, predicts the memory of a run on as many ranks, and prints the case with its\n"
        "defaults filled in. It solves and writes nothing.\n\n"
        "Example:\n  gusset check inlet.yaml --set scheme.flux=roe > resolved.yaml\n";
    std::string path;
    options::options_description known("Options");
    const std::optional<Config> config = load_case(arguments, known, usage, path);
    if (!config) return 0;
    const Simulation simulation(*config, "# ", "", Purpose::check);
    if (!Communicator().is_root()) return 0;
    for (const std::string& warning : simulation.warnings()) fmt::print(stderr, "warning: {}\n", warning);
    fmt::print("{}", config->resolved());
    return 0;
}

}  // namespace gusset
