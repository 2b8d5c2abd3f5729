#pragma once

#include "gridtools/patch/replacement.hpp"

namespace gusset {

/// A zone of these cells in this order, with the nodes that they use and their named faces.
Zone extract_cells(const Zone& zone, const std::vector<int64_t>& cells, const NamedFaces& named,
                   const std::vector<std::string>& names);

}  // namespace gusset
