#include "core/error.hpp"
#include "gridtools/cli/commands.hpp"
#include "mesh/formats/cgns_writer.hpp"

#include <boost/program_options.hpp>
#include <boost/version.hpp>

#include <csignal>
#include <cstdio>
#include <sstream>

namespace gusset {
namespace {

namespace options = boost::program_options;

struct Command {
    const char *name, *arguments, *purpose, *examples;
    std::vector<std::string> options;
    std::string (*run)(const Request&);
};

const std::vector<Command> commands = {
    {"info",
     "GRID",
     "List a grid's zones, cells, boundaries, interfaces and quality.",
     "  gusset-grid info inlet.xyz\n  gusset-grid info plate.p2dfmt --map plate.nmf --json\n",
     {"map", "wall", "json"},
     info_command},
    {"patch",
     "GRID -o OUT.cgns",
     "Replace every mismatched interface by watertight unstructured cells.",
     "  gusset-grid patch inlet.xyz -o hybrid.cgns\n"
     "  gusset-grid patch mixer.cgns -o hybrid.cgns --layers 3 --wall 'splitter*'\n",
     {"output", "layers", "polyhedra", "map", "wall", "json"},
     patch_command},
    {"make",
     "SPEC.yaml -o OUT.cgns",
     "Build blocks from edges, stretching and extrusion, or from inlet shapes.",
     "  gusset-grid make ramp.yaml -o ramp.cgns\n  gusset-grid make ramp.yaml -o fine.cgns --refine 2\n",
     {"output", "refine", "wall"},
     make_command},
    {"convert",
     "GRID... -o OUT.cgns",
     "Join grids into one CGNS file; scale, coarsen or split their cells.",
     "  gusset-grid convert duct.xyz --map duct.nmf --scale 0.0254 -o duct.cgns\n"
     "  gusset-grid convert duct.cgns injector.msh -o combustor.cgns\n"
     "  gusset-grid convert duct.cgns --coarsen 2 --cells tet -o tets.cgns\n",
     {"output", "map", "scale", "coarsen", "cells", "wall"},
     convert_command},
};

/// The options of one command, bound to `request`.
options::options_description options_of(const Command& command, Request& request) {
    using options::value;
    options::options_description all, chosen("Options", 110);
    const auto set_layers = [&request](int layers) { request.layers = layers; };
    // clang-format off
    all.add_options()
        ("output,o", value(&request.output)->value_name("OUT.cgns")->required(), "the file to write")
        ("layers", value<int>()->value_name("N")->notifier(set_layers), "cells cut back on each side of a seam (2)")
        ("polyhedra", options::bool_switch(&request.polyhedra), "keep the cells at a zone's seams whole, as a run does")
        ("map", value(&request.maps)->value_name("F.nmf"), "a neutral map file that names a Plot3D grid's boundaries")
        ("wall", value(&request.walls)->value_name("NAME...")->multitoken(), "faces never to be joined; names or globs")
        ("scale", value(&request.scale)->value_name("S"), "multiply every coordinate by S: 0.001 for millimetres")
        ("coarsen", value(&request.coarsen)->value_name("N"), "keep every Nth grid line of each block")
        ("cells", value(&request.cells)->value_name("hex|prism|tet"), "make the grid unstructured, with these cells")
        ("refine", value(&request.refine)->value_name("F"), "multiply every count of cells by F")
        ("json", options::bool_switch(&request.json), "print JSON");
    // clang-format on
    for (const auto& option : all.options()) {
        if (std::ranges::count(command.options, option->long_name())) chosen.add(option);
    }
    chosen.add_options()("help,h", "show this page");
    return chosen;
}

std::string overview() {
    std::string text = "Inspects, makes, converts and patches grids for Gusset.\n\n", examples;
    for (const Command& command : commands) {
        text += fmt::format("  gusset-grid {:8}{}\n      {}\n", command.name, command.arguments, command.purpose);
        examples += command.examples;
    }
    return text + "  gusset-grid COMMAND --help\n  gusset-grid --version\n\n" +
           "A GRID is Plot3D, GridPro, CGNS, Gmsh, SU2, UGRID, Fluent or an OpenFOAM case, in metres.\n"
           "Exit status: 0 done, 2 bad input.\n\nExamples:\n" +
           examples;
}

std::string run_command(const Command& command, const std::vector<std::string>& arguments) {
    Request request;
    const options::options_description known = options_of(command, request);
    // No abbreviations: one that works today would break when an option is added.
    const int style = options::command_line_style::default_style & ~options::command_line_style::allow_guessing;
    const auto parsed = options::command_line_parser(arguments).options(known).style(style).run();
    options::variables_map given;
    options::store(parsed, given);
    const std::string usage = fmt::format("gusset-grid {} {} [OPTIONS]", command.name, command.arguments);
    if (given.count("help")) {
        std::ostringstream list;
        list << known;
        return fmt::format("{}\n{}\n\n{}\nExamples:\n{}", usage, command.purpose, list.str(), command.examples);
    }
    options::notify(given);
    request.inputs = options::collect_unrecognized(parsed.options, options::include_positional);
    if (request.inputs.empty() || (request.inputs.size() > 1 && command.run != convert_command)) {
        refuse("{} input files were given. Usage: {}", request.inputs.size(), usage);
    }
    return command.run(request);
}

std::string run(const std::vector<std::string>& arguments) {
    if (arguments.empty()) refuse("no command was given.\n\n{}", overview());
    const std::string& name = arguments[0];
    if (name == "--help" || name == "-h" || name == "help") return overview();
    if (name == "--version") {
        return fmt::format("gusset-grid {}\n{}\nBoost {}.{}\n", GUSSET_VERSION, cgns_versions(), BOOST_VERSION / 100000,
                           BOOST_VERSION / 100 % 1000);
    }
    std::vector<std::string> names;
    for (const Command& command : commands) {
        names.emplace_back(command.name);
        if (name != command.name) continue;
        try {
            return run_command(command, {arguments.begin() + 1, arguments.end()});
        } catch (const options::error& error) {
            refuse("{}. See `gusset-grid {} --help`.", error.what(), name);
        }
    }
    throw InputError(unknown_name("command", name, names));
}

Exit complain(const char* message, Exit status) {
    std::fprintf(stderr, "gusset-grid: %s\n", message);
    return status;
}

Exit run_and_print(const std::vector<std::string>& arguments) {
    try {
        const std::string text = run(arguments);
        if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
            return Exit::done;
        return complain("cannot write to the standard output.", Exit::failed);
    } catch (const InputError& error) {
        return complain(error.what(), Exit::bad_input);
    } catch (const std::bad_alloc&) {
        return complain("there is not enough memory for this grid.", Exit::failed);
    } catch (const std::exception& error) {
        return complain(error.what(), Exit::failed);
    }
}

}  // namespace
}  // namespace gusset

int main(int count, char** arguments) {
    std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size becomes a write error, and the draft is removed.
    return static_cast<int>(gusset::run_and_print({arguments + 1, arguments + count}));
}
