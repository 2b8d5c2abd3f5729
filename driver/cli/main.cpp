#include "core/communicator.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "driver/cli/commands.hpp"
#include "driver/memory.hpp"
#include "driver/platform.hpp"
#include "output/files/on_root.hpp"
#include "solver/linear/krylov.hpp"

#include <algorithm>
#include <cstdio>

namespace gusset {
namespace {

struct Command {
    const char* name;
    int (*run)(const std::vector<std::string>&);
    bool on_every_rank;
    const char* summary;
};

constexpr Command commands[] = {
    {"run", run_command, true, "solve a case"},
    {"sweep", sweep_command, true, "solve a case over lists or ranges of its keys' values"},
    {"check", check_command, true, "check a case and print it with its defaults"},
    {"reactor", reactor_command, false, "ignite a mixture in a closed vessel"},
    {"report", report_command, false, "write a results folder's report.html again"},
};

std::string overview() {
    std::string text =
        "Gusset solves high-speed reacting flow on structured, unstructured and patched grids.\n\nUsage: gusset "
        "COMMAND ...\n";
    for (const Command& command : commands) text += fmt::format("  {:<9} {}\n", command.name, command.summary);
    return text +
           "\n`gusset COMMAND --help` has each one's options, and `gusset --version` the libraries' versions.\n"
           "Grids are made, converted and patched with gusset-grid.\n\nExample:\n  mpirun -n 2 gusset run "
           "two-bumps.yaml";
}

int dispatch(const std::vector<std::string>& words) {
    const Communicator ranks;
    if (words.empty()) refuse("{}", overview());
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "--version") {
        if (ranks.is_root())
            std::puts(
                (words[0] == "--version" ? "gusset " GUSSET_VERSION "\n" + library_versions() : overview()).c_str());
        return 0;
    }
    std::vector<std::string> names;
    for (const Command& command : commands) {
        if (words[0] == command.name)
            return command.on_every_rank || ranks.is_root() ? command.run({words.begin() + 1, words.end()}) : 0;
        names.emplace_back(command.name);
    }
    refuse("{}", unknown_name("command", words[0], names));
}

/// Input, write and memory errors are thrown on every rank together, so one prints and all leave. Others may be on one
/// alone.
int guarded(const std::vector<std::string>& words) {
    const Communicator ranks;
    try {
        return dispatch(words);
    } catch (const InputError& error) {
        if (ranks.is_root()) fmt::print(stderr, "{}\n", error.what());
        return static_cast<int>(Exit::bad_input);
    } catch (const WriteError& error) {
        if (ranks.is_root()) fmt::print(stderr, "{}\n", error.what());
        return static_cast<int>(Exit::failed);
    } catch (const MemoryError& error) {
        if (ranks.is_root()) fmt::print(stderr, "{}\n", error.what());
        return static_cast<int>(Exit::failed);
    } catch (const std::exception& error) {
        const bool memory = dynamic_cast<const std::bad_alloc*>(&error);
        fmt::print(stderr, "gusset failed: {}\n",
                   memory ? "out of memory. Use more nodes, or `solver.method: lu-sgs`." : error.what());
        abort_other_ranks();
        return static_cast<int>(Exit::failed);
    }
}

}  // namespace
}  // namespace gusset

int main(int count, char** arguments) {
    const std::vector<std::string> words(arguments + 1, arguments + count);
    const auto separator = std::find(words.begin(), words.end(), "--");
    gusset::flush_denormals();
    try {
        // Inside a scheduler's step, MPI may fail to start, or wait for ranks that never come.
        const auto asks = [](const std::string& word) {
            return word == "--help" || word == "-h" || word == "--version";
        };
        if (std::any_of(words.begin(), separator, asks))
            return gusset::is_later_copy() ? 0 : gusset::guarded({words.begin(), separator});
        const gusset::PetscSession session({separator + (separator == words.end() ? 0 : 1), words.end()});
        return gusset::guarded({words.begin(), separator});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "gusset could not start: %s\n", error.what());
        return static_cast<int>(gusset::Exit::bad_input);
    }
}
