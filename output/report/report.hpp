#pragma once

#include <string>

namespace gusset::report {

/// Writes report.html in a run's folder from the other files there, and returns its path. Only summary.json must be
/// present; without it, throws InputError.
std::string write_report(const std::string& folder);

}  // namespace gusset::report
