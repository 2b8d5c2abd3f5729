#pragma once

#include "core/matrix3.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/edge_key.hpp"

#include <unordered_map>

namespace gusset {

class SmoothSurface;

using Edge = std::array<int, 2>;

/// A whole grid as polyhedra on one set of nodes, which can be cut in two. A node that hangs on a cell's edge is in
/// that cell's faces too, so the cells always close, and every inner face is the same from both sides.
struct CellMesh {
    struct Face {
        FaceNodes nodes;    ///< Outward.
        int boundary = -1;  ///< In `boundaries`.

        template <class Archive>
        void members(Archive& archive) {
            archive(nodes, boundary);
        }
    };
    struct Boundary {
        std::string name;
        int panel = -1;  ///< Of the SmoothSurface that new nodes go to; -1 leaves them on the face.
        bool periodic = false;

        auto operator<=>(const Boundary&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
        template <class Archive>
        void members(Archive& archive) {
            archive(name, panel, periodic);
        }
    };
    /// The standard cell that a cell is, but for its hanging nodes. Its corners may be in either sense.
    struct Frame {
        CellType type = CellType::polyhedron;  ///< Polygon or polyhedron if it is none.
        std::array<int, 8> corners{};
        int block = -1;             ///< That it is a part of, with its corners in index order.
        Vec3 low{}, size{1, 1, 1};  ///< In that block's indices.
    };
    struct Cell {
        std::vector<Face> faces;
        Frame frame;
        int first_faces = 0;  ///< How many it had when it was made.

        template <class Archive>
        void members(Archive& archive) {
            archive(faces, frame, first_faces);
        }
    };
    /// Two outer faces that a `periodic` boundary joins.
    struct PeriodicPair {
        int face, image;  ///< In Connectivity::faces.
        Matrix3 turn;     ///< Takes the image's directions to the face's.
    };

    CellMesh() = default;
    /// With the grid's cells in their order. It must be in memory, and have no mismatched interface.
    CellMesh(const Grid& grid, const Connectivity& connectivity, const std::vector<PeriodicPair>& periodic,
             const SmoothSurface& surface);

    /// A block is still one if its lines all run through it; the other cells make one zone. `order` gets the cell of
    /// this mesh for each of the grid's. Faces between its blocks and its zone are called `seam_name`.
    Grid to_grid(std::vector<int>& order) const;
    static constexpr const char* seam_name = "refined seam";

    int cell_count() const { return static_cast<int>(cells.size()); }
    Polygon polygon(const FaceNodes& nodes) const;
    /// Each once, in rising order.
    static SmallVector<int, 8> nodes_of(const std::vector<Face>& faces);
    /// The cell that these faces enclose.
    Element element(const std::vector<Face>& faces) const;
    /// The same, as a standard cell if it is one.
    Element element(int cell) const;
    /// Whether it is its frame, with no hanging node.
    static bool is_plain(const Cell& cell);
    /// The cell beyond an inner face.
    int beyond(int cell, const Face& face) const;
    /// The node that was put in the middle of this edge; -1 if there is none.
    int middle(int a, int b) const;

    int dimension = 3;
    std::vector<Vec3> points;  ///< [m]
    std::vector<Cell> cells;
    std::vector<Boundary> boundaries;
    std::vector<std::string> block_names;
    std::vector<SmallVector<int, 8>> cells_at;  ///< By node.
    std::unordered_map<uint64_t, int> middles;  ///< By edge_key.
    /// The nodes of periodic boundaries are in sets of images of each other. The middles of images are images.
    std::unordered_map<int, int> set_of_node;
    std::unordered_map<uint64_t, int> set_of_middle;  ///< By the edge_key of the ends' sets.
    std::vector<std::vector<int>> image_sets;

    template <class Archive>
    void members(Archive& archive) {
        archive(dimension, points, cells, boundaries, block_names, cells_at, middles, set_of_node, set_of_middle,
                image_sets);
    }
};

}  // namespace gusset
