#pragma once

#include "physics/faces.hpp"
#include "physics/flow_model.hpp"

namespace gusset {

class BlockEngine;

/// A rank's cells as the fifth-order scheme reads them, in WideRows, with three layers of ghosts beyond the skin.
///
/// Layers are filled from the nearest outward, so that a block thinner than the stencil passes on its own ghosts. The
/// stencils are then the same however the grid is cut into blocks and among ranks.
class WideCells {
public:
    /// `cells` has the cell of each skin face, and is padded like a row. The first `block_cells` are structured.
    WideCells(const FlowModel& model, int cell_count, int block_cells, const std::vector<int>& cells);

    /// Notes the line of cells that runs inward from a skin face on this side of a block.
    void follow_line(int face, int side, const BlockEngine& block);

    /// From the primitives and the shock sensor. Points `fields` at the result.
    void write_cells(CellFields& fields);

    /// The entries so many cells inward from each skin face, from `first` on.
    CellList inner(int depth, int first = 0) const { return {0, &inner_[depth][first]}; }
    ConstRows values() const { return values_.at(row_padding); }
    /// An entry for each skin face.
    Rows ghosts(int layer) { return values_.at(row_padding + cell_count_ + layer * layer_); }

    /// Fills a layer beyond these skin faces with the image of the cells inside.
    void mirror(int layer, int first, const Faces& faces);
    /// The same with stand-ins, which continue the line from the cell through its ordinary ghost in `primitive`.
    void end_lines(int layer, int first, int count, ConstRows primitive);

    /// Across these skin faces, outward. It lasts until the next call.
    const WideStencil* stencil(int first, int count);

private:
    const FlowModel& model_;
    WideRows rows_;
    int cell_count_, block_cells_;
    std::ptrdiff_t layer_;
    Field values_;  ///< It starts with padding, since a stencil may begin before the first cell.
    std::array<std::vector<int>, WideStencil::reach> inner_;
    std::array<Field, WideStencil::reach> gathered_;
    WideStencil stencil_;
};

}  // namespace gusset
