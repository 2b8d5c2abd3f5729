#pragma once

#include "output/report/html.hpp"
#include "output/report/view.hpp"

namespace gusset::report {

/// Contours of each field in the side view, numerical schlieren, and the cross-sections.
void add_contours(Page& page, const std::vector<View>& views);

/// The grid in the side view and the close-up, coloured by kind of cell.
void add_grid_pictures(Page& page, const std::vector<View>& views);

}  // namespace gusset::report
