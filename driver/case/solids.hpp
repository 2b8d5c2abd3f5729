#pragma once

#include "coupling/bound_grid.hpp"
#include "coupling/solid_mesh.hpp"
#include "driver/case/face_selector.hpp"
#include "gridtools/connect/box_tree.hpp"

namespace gusset {

/// Reads a case's `solids`.
std::vector<Solid> read_solids(const Config& solids);
/// The entry of `boundaries` that takes the gas's faces on a solid, unless a wall of the case's own does.
std::string interface_name(const std::string& solid);

/// The parts of a grid that a case names as solids, and where the gas touches them. For the root alone.
class SolidGrid {
public:
    SolidGrid() = default;
    /// Takes their blocks and zones out of `grid`. Throws InputError.
    SolidGrid(const Config& solids, const std::vector<FaceSelector>& selectors, Geometry geometry, Grid& grid);

    const SolidMesh& mesh() const { return mesh_; }
    /// The solid that covers most of this outer face of the gas; -1 if under half of it is covered.
    int solid_behind(const Polygon& face) const;
    std::vector<SolidMesh::Contact> contacts(const BoundGrid& gas) const;
    /// Refuses a solid that no heat can reach from the gas.
    void check_contact(const BoundGrid& gas) const;
    /// Gives the faces that the gas leaves free their conditions.
    void expose(const BoundGrid& gas, const std::vector<FaceSelector>& selectors, std::vector<std::string>& warnings);

private:
    /// The solids' outer faces that lie against this one, each with the share of it that it covers.
    std::vector<std::pair<int, double>> overlaps(const Polygon& face) const;
    SolidMesh::Side side_of(int64_t cell, const Polygon& face, const Vec3& point) const;
    void link(int64_t first, const Polygon& own, int64_t second, const Polygon& other, double share);
    void link_cells();

    Config entries_;
    Geometry geometry_ = Geometry::three_d;
    std::vector<bool> conjugate_;  ///< For each entry of `boundaries`.
    SolidMesh mesh_;
    BoxTree free_faces_;  ///< Those that no other solid's cell lies against.
};

}  // namespace gusset
