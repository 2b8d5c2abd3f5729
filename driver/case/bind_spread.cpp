#include "driver/case/bind.hpp"
#include "gridtools/connect.hpp"
#include "mesh/formats/grid_file.hpp"

namespace gusset {

BoundGrid bind_grid(SpreadGrid spread, const GridSource& source, const std::vector<FaceSelector>& selectors,
                    const SolidGrid& solids, std::vector<std::string>& log, std::vector<std::string>& warnings,
                    JoinedCells& zones, const EarlierGrid& earlier) {
    const Communicator ranks;
    if (spread.is_spread) refuse_folded_cells(spread, ranks);
    BoundGrid bound;
    std::vector<bool> in_rind;
    // One layer serves for joining. A patch replaces that, and may move nodes behind it.
    for (int depth = 1;; depth = 2 * depth + 1) {
        Grid grid = spread.is_spread ? with_rinds(spread, depth, ranks, in_rind) : std::exchange(spread.grid, {});
        bool thin = false;
        ranks.on_root([&] {
            for (const FaceSelector& selector : selectors) prefer_aliases(grid, selector.patterns);
            const size_t lines = log.size(), doubts = warnings.size();
            try {
                bound = bind_grid(std::move(grid), source, selectors, solids, log, warnings, earlier);
            } catch (const ThinRind&) {
                thin = true;
                log.resize(lines);
                warnings.resize(doubts);
            }
        });
        if (!ranks.any(thin)) break;
    }
    zones = join_cells(bound.grid, std::move(spread.cells), in_rind, ranks);
    return bound;
}

}  // namespace gusset
