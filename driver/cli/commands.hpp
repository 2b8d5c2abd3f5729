#pragma once

#include <string>
#include <vector>

namespace gusset {

// Each takes the words after its name, returns the exit status, and throws InputError for bad input.
// MPI and PETSc are running. Only `run`, `sweep` and `check` are called on every rank.
int run_command(const std::vector<std::string>& arguments);
int sweep_command(const std::vector<std::string>& arguments);
int check_command(const std::vector<std::string>& arguments);
int reactor_command(const std::vector<std::string>& arguments);
int report_command(const std::vector<std::string>& arguments);

}  // namespace gusset
