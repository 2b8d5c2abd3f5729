#pragma once

#include "core/config.hpp"
#include "gridtools/make/stretching.hpp"
#include "mesh/grid.hpp"

namespace gusset {

/// What the entries of `blocks:` add to.
struct Making {
    std::vector<Block>& blocks;
    std::vector<std::string>& notes;
    double refine;  ///< Multiplies every count of cells, and divides every size.
};

/// A box, or a four-sided area with curved edges, flat or extruded or revolved.
void add_plain_block(const Config& entry, const Making& making);

/// The values of the keys `ramps`, `nozzle`, `busemann`, `inlet` and `duct`.
void add_ramp_inlet(const Config& entry, const Making& making);
void add_nozzle(const Config& entry, const Making& making);
void add_busemann_inlet(const Config& inlet, const Making& making);
void add_traced_inlet(const Config& inlet, const Making& making);
void add_duct(const Config& entry, const Making& making);

/// A list of as many counts of cells as `fallback` has.
std::vector<int> read_counts(const Config& list, const std::vector<int>& fallback);

/// The nodes, from 0 at a wall to 1 at `depth` [m], of `cells` layers before refinement. They start at `spacing`, or
/// are even if it is absent. The last is no thicker than `outer` [m] if that is not 0 and there are layers enough.
std::vector<double> wall_layers(const Config& spacing, double depth, double outer, int cells, double refine);

/// A block with room for its points. Fails at `source` if it is too large.
Block sized_block(const std::string& name, const Index3& nodes, const Config& source);

/// Names a whole side, or the part of it behind cells `from` up to `to` along `axis`.
void name_side(Block& block, int side, const std::string& name);
void name_side(Block& block, int side, const std::string& name, int axis, int from, int to);

}  // namespace gusset
