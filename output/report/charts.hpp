#pragma once

#include "core/config.hpp"
#include "output/files/csv.hpp"
#include "output/report/html.hpp"

namespace gusset::report {

// The report's line plots, from the CSV files of `folder` that its summary names.

void add_wall_plots(Page& page, const std::string& folder, const Config& summary);
void add_sweep_plots(Page& page, const std::string& folder, const Config& summary);
/// Profiles along lines: mean ones, where the run took averages.
void add_line_plots(Page& page, const std::string& folder, const Config& summary);

/// Against time, or against the iteration in a steady run.
void add_load_histories(Page& page, const CsvColumns& history);
void add_probe_histories(Page& page, const CsvColumns& probes);
void add_spectra(Page& page, const CsvColumns& spectra);
void add_convergence_plots(Page& page, const CsvColumns& history);

}  // namespace gusset::report
