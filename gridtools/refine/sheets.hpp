#pragma once

#include "gridtools/refine/halving.hpp"
#include "gridtools/refine/smooth_surface.hpp"

namespace gusset {

/// Cuts cells so that the mesh stays fit to solve on.
///
/// Nodes may hang on a plump hexahedron or polyhedron, one to an edge. Any other cell conforms: a cut that reaches one
/// of its edges goes on through it, as a sheet. So simplices are bisected round an edge, and wall layers stay layers.
class SheetCutter {
public:
    /// With `whole_lines` every hexahedron conforms, so that blocks stay blocks.
    SheetCutter(CellMesh& mesh, const SmoothSurface& surface, bool whole_lines);

    /// Of a cell as the mesh had it at first.
    bool conforms(int cell) const;
    /// Whether a simplex, or the triangle of a prism, is so long that all its edges had best be cut together.
    bool is_stretched(int cell) const;
    /// Whether a simplex's shape would suffer from this cut, because it has a far longer edge.
    bool would_flatten(int cell, const Halving& halving) const;

    /// Cuts whatever has become of one of the first cells, in one of that cell's ways. With `keep_shapes`, a simplex on
    /// the way is first cut across its longest edge if it must be (Rivara, Int. J. Numer. Methods Eng. 20, 1984).
    void cut(int origin, const Halving& halving, bool keep_shapes);

    /// Between these, new nodes stay on the old edges, and then move to the surface together. A layer of stretched
    /// simplices needs that: its edges are cut one by one.
    void hold_bending() { held_from_ = static_cast<int>(mesh_.points.size()); }
    void bend();

    /// For each cell, the first one that it is a part of.
    const std::vector<int>& origins() const { return origins_; }
    int family_size(int origin) const { return families_[origin].size(); }

private:
    using Sheet = std::vector<std::pair<int, Halving>>;

    /// The way of a cell that cuts this edge, or this plane.
    std::optional<Halving> way_through(int cell, const Halving& other) const;
    /// Empty if it cannot be cut.
    Sheet sheet_from(int cell, const Halving& halving) const;
    bool extend(Sheet& sheet, std::set<int>& members, const Edge& edge) const;
    bool cut_sheet(int cell, const Halving& halving, bool keep_shapes);
    /// The cut that a cell needs because of the nodes that hang on it.
    std::optional<Halving> owed_cut(int cell) const;
    void pay_owed_cuts();
    void classify(int cell);

    CellMesh& mesh_;
    const SmoothSurface& surface_;
    bool whole_lines_;
    int held_from_ = -1;  ///< A node; -1 unless bending is held.
    std::vector<bool> conforms_;
    std::vector<int> origins_;
    std::vector<SmallVector<int, 4>> families_;  ///< The cells that each first one has become.
    std::set<int> touched_;                      ///< By new nodes.
};

}  // namespace gusset
