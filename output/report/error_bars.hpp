#pragma once

#include "core/config.hpp"
#include "output/report/html.hpp"

namespace gusset::report {

/// A grid study's headline figures with their bars, and each against the size of the cells.
void add_error_bars(Page& page, const Config& summary);
/// The rounds of an adaptation.
void add_rounds(Page& page, const Config& summary);

}  // namespace gusset::report
