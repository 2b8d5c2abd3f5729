#pragma once

#include "coupling/part.hpp"
#include "structured/block_engine.hpp"
#include "unstructured/agglomerate_engine.hpp"
#include "unstructured/zone_engine.hpp"

#include <optional>

namespace gusset {

/// The engines of one rank's part.
struct Engines {
    std::vector<BlockEngine> blocks;
    std::optional<ZoneEngine> zone;
    std::optional<AgglomerateEngine> agglomerates;  ///< On a coarse level, in place of the others.
};

}  // namespace gusset
