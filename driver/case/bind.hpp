#pragma once

#include "coupling/bound_grid.hpp"
#include "driver/case/face_selector.hpp"
#include "driver/case/grid_source.hpp"
#include "driver/case/solids.hpp"
#include "gridtools/patch/patch.hpp"
#include "gridtools/patch/settle.hpp"
#include "mesh/spread/rind.hpp"

namespace gusset {

/// Given the grid as it is patched today, returns the one that a restarted run began on, if that was another.
using EarlierGrid = std::function<std::optional<Grid>(const Grid& patched)>;

/// Joins and patches a grid, and gives each face that is left to the first selector that matches it. What was done is
/// added to `log`, and what looks amiss to `warnings`. Throws InputError for a face that none matches.
BoundGrid bind_grid(Grid grid, const GridSource& source, const std::vector<FaceSelector>& selectors,
                    const SolidGrid& solids, std::vector<std::string>& log, std::vector<std::string>& warnings,
                    const EarlierGrid& earlier = {});

/// The same for a spread grid. Collective. The result, `log` and `warnings` are the root's; `zones` become this rank's
/// share of the zones' cells.
BoundGrid bind_grid(SpreadGrid spread, const GridSource& source, const std::vector<FaceSelector>& selectors,
                    const SolidGrid& solids, std::vector<std::string>& log, std::vector<std::string>& warnings,
                    JoinedCells& zones, const EarlierGrid& earlier = {});

/// For a grid from CellMesh::to_grid, whose outer faces are known for what they are. Collective, as above.
BoundGrid bind_refined_grid(Grid grid, const std::vector<FaceSelector>& selectors, const SolidGrid& solids,
                            Geometry geometry, JoinedCells& zones);

/// Connects the grid, but not across the walls that `selectors` name. Returns what must stay apart if it is connected
/// again.
KeepApart connect_around_walls(BoundGrid& bound, const std::vector<FaceSelector>& selectors);

/// Turns the faces that a `periodic` entry took into seams, by pairing each with its image. Returns those that have
/// none.
std::vector<int> join_periodic(BoundGrid& bound, int boundary, const Config& entry);
/// Divides such faces to match each other. The report is empty if none lie against others; else only the grid and its
/// connectivity hold.
PatchReport sew_periodic(BoundGrid& bound, const std::vector<int>& faces, const Config& entry,
                         const PatchOptions& options);

/// Whether `stored` is another patching of the grid that `patched` was made from, which had the nodes `unpatched`.
/// Those in `on_seams` may have gone anywhere.
bool same_but_for_patches(const Grid& stored, const Grid& patched, const PointSet& unpatched, const PointSet& on_seams);

}  // namespace gusset
