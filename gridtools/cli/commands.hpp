#pragma once

#include <optional>
#include <string>
#include <vector>

namespace gusset {

/// What the command line asked for. Each command reads the members that it has options for.
struct Request {
    std::vector<std::string> inputs, maps, walls;
    std::string output, cells;
    std::optional<int> layers;
    int coarsen = 1;
    double scale = 1, refine = 1;
    bool json = false, polyhedra = false;
};

// Each returns what is to be printed, and throws InputError for bad input.
std::string info_command(const Request& request);
std::string patch_command(const Request& request);
std::string make_command(const Request& request);
std::string convert_command(const Request& request);

}  // namespace gusset
