#include "chemistry/mechanism.hpp"
#include "driver/cli/commands.hpp"
#include "output/files/csv.hpp"
#include "solver/reactor.hpp"

#include <boost/program_options.hpp>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <sstream>

namespace gusset {
namespace {

namespace options = boost::program_options;

constexpr const char* usage =
    "Usage: gusset reactor MECHANISM --temperature K --pressure PA --mole-fractions H2:2,O2:1 --time S [OPTIONS]";

struct Request {
    std::string mechanism, mole_fractions, mass_fractions, phase, history;
    double temperature = 0, pressure = 0, time = 0, tolerance = 1e-7;
    bool json = false;
};

/// Empty if help was asked for, and printed.
std::optional<Request> read_request(const std::vector<std::string>& arguments) {
    using options::value;
    Request request;
    options::options_description known("Options", 110);
    // clang-format off
    known.add_options()
        ("temperature", value(&request.temperature)->value_name("K")->required(), "at the start")
        ("pressure", value(&request.pressure)->value_name("PA")->required(), "at the start")
        ("mole-fractions", value(&request.mole_fractions)->value_name("A:1,B:2"), "in any proportion")
        ("mass-fractions", value(&request.mass_fractions)->value_name("A:1,B:2"), "instead of mole fractions")
        ("time", value(&request.time)->value_name("S")->required(), "how long to integrate")
        ("phase", value(&request.phase)->value_name("NAME"), "of a file with several (its first ideal gas)")
        ("tolerance", value(&request.tolerance)->value_name("E"), "relative error of a step (1e-7)")
        ("history", value(&request.history)->value_name("FILE.csv"), "write every step")
        ("json", options::bool_switch(&request.json), "print JSON")
        ("help,h", "show this page");
    // clang-format on
    const int style = options::command_line_style::default_style & ~options::command_line_style::allow_guessing;
    const auto parsed = options::command_line_parser(arguments).options(known).style(style).run();
    options::variables_map given;
    options::store(parsed, given);
    if (given.count("help")) {
        std::ostringstream list;
        list << known;
        fmt::print(
            "{}\n\nIgnites a closed, adiabatic gas at constant volume. MECHANISM is a file in Cantera's YAML format, "
            "or one of:\n",
            usage);
        for (const std::string& name : shipped_mechanisms()) fmt::print("  {}\n", name);
        fmt::print(
            "\n{}\nExample:\n  gusset reactor h2-air-9 --temperature 1100 --pressure 101325 "
            "--mole-fractions H2:2,O2:1,N2:3.76 --time 1e-3\n",
            list.str());
        return std::nullopt;
    }
    options::notify(given);
    const auto names = options::collect_unrecognized(parsed.options, options::include_positional);
    if (names.size() != 1) refuse("give one mechanism, not {}.\n{}", names.size(), usage);
    request.mechanism = names[0];
    return request;
}

void check_request(const Request& request) {
    const auto within = [](const char* option, double value, double low, double high, const char* unit) {
        if (!(value >= low && value <= high))
            refuse("--{} must be from {:g} to {:g}{}, not {}.", option, low, high, unit, value);
    };
    within("temperature", request.temperature, 10, 5e4, " K");
    within("pressure", request.pressure, 1e-6, 1e11, " Pa");
    within("time", request.time, 0, 1e12, " s");
    within("tolerance", request.tolerance, 1e-12, 1e-2, "");
    if (request.mole_fractions.empty() == request.mass_fractions.empty()) {
        refuse("give --mole-fractions or --mass-fractions, and only one of them.\n{}", usage);
    }
    std::error_code absent;
    if (std::filesystem::equivalent(request.history, request.mechanism, absent)) {
        refuse("--history {} would overwrite the mechanism; choose another file.", request.history);
    }
}

/// An option as the entry of a case file that has its name.
Config as_entry(const std::string& key, const std::string& text) {
    if (text.empty()) return {};
    const std::string quoted = nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    return Config::parse(key + ": " + quoted, "--" + key);
}

void write_history(const std::string& path, const Gas& gas, const std::vector<ReactorPoint>& history) {
    std::vector<std::string> names = {"time", "temperature", "pressure"};
    for (int s = 0; s < gas.fraction_count(); ++s) names.push_back("Y_" + gas.species()[s].name);
    std::string text = csv_header(names);
    for (const auto& [time, state, heating] : history) {
        std::vector<double> row = {time, state.temperature, state.pressure};
        row.insert(row.end(), state.composition.begin(), state.composition.end());
        append_csv_row(text, row);
    }
    try {
        OutputFile(path, OutputFile::Mode::replace).write(text);
    } catch (const std::runtime_error& error) {
        refuse("--history: {}", error.what());
    }
}

void print_json(const Gas& gas, const std::vector<ReactorPoint>& history) {
    const auto by_species = [&](const std::vector<double>& values) {
        nlohmann::ordered_json map = nlohmann::ordered_json::object();
        for (int s = 0; s < gas.fraction_count(); ++s) map[gas.species()[s].name] = values[s];
        return map;
    };
    const GasState& last = history.back().state;
    const std::optional<double> delay = ignition_delay(history);
    const nlohmann::ordered_json result = {{"ignition_delay", delay ? nlohmann::ordered_json(*delay) : nullptr},
                                           {"temperature", last.temperature},
                                           {"pressure", last.pressure},
                                           {"time", history.back().time},
                                           {"steps", history.size() - 1},
                                           {"mass_fractions", by_species(last.composition)},
                                           {"initial_rates", by_species(production_rates(gas, history[0].state))}};
    fmt::print("{}\n", result.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

void print_text(const Gas& gas, const std::vector<ReactorPoint>& history) {
    if (const auto delay = ignition_delay(history)) {
        fmt::print("Ignition delay: {:.5g} s\n", *delay);
    } else {
        fmt::print("No ignition within this time.\n");
    }
    const GasState& last = history.back().state;
    fmt::print("At {:g} s: {:.2f} K, {:.6g} Pa. Mass fractions above 1e-6:\n", history.back().time, last.temperature,
               last.pressure);
    for (int s = 0; s < gas.fraction_count(); ++s) {
        if (last.composition[s] > 1e-6) fmt::print("  {:12} {:.5g}\n", gas.species()[s].name, last.composition[s]);
    }
}

Exit run(const Request& request) {
    check_request(request);
    const auto gas = make_mixture(read_mechanism(request.mechanism, as_entry("phase", request.phase)));
    const Config fractions = request.mass_fractions.empty() ? as_entry("mole-fractions", request.mole_fractions)
                                                            : as_entry("mass-fractions", request.mass_fractions);
    const GasState start{request.pressure, request.temperature, read_composition(*gas, fractions, request.temperature)};
    const std::vector<ReactorPoint> history = run_reactor(*gas, start, request.time, request.tolerance);
    if (!request.history.empty()) write_history(request.history, *gas, history);
    (request.json ? print_json : print_text)(*gas, history);

    if (!gas->has_sources()) fmt::print(stderr, "warning: {} has no reactions.\n", request.mechanism);
    for (const ReactorPoint& point : history) {
        if (gas->within_fits(point.state.temperature)) continue;
        fmt::print(stderr, "warning: {:.0f} K is outside a species' fit, where its cp is held constant.\n",
                   point.state.temperature);
        break;
    }
    if (history.back().time >= request.time * (1 - 1e-9)) return Exit::done;
    fmt::print(stderr, "The integration failed at {:g} s of {:g}. Try another --tolerance.\n", history.back().time,
               request.time);
    return Exit::diverged;
}

}  // namespace

int reactor_command(const std::vector<std::string>& arguments) {
    try {
        const std::optional<Request> request = read_request(arguments);
        return static_cast<int>(request ? run(*request) : Exit::done);
    } catch (const options::error& error) {
        refuse("{}. See `gusset reactor --help`.", error.what());
    }
}

}  // namespace gusset
