#pragma once

#include "mesh/element.hpp"

#include <exception>
#include <optional>
#include <string>
#include <vector>

namespace gusset {

/// The node numbers round a face.
using FaceNodes = SmallVector<int, 4>;

/// Two to four nodes, less the -1 that they are padded with.
FaceNodes unpadded(const std::array<int, 4>& nodes);
/// Each once, in falling order and without padding: the same however the face is listed.
FaceNodes distinct_nodes(std::span<const int> nodes);

/// One number for a face of a cell. The key -1 has the cell -1.
constexpr int most_faces = 1 << 15;
inline int64_t face_key(int64_t cell, int face) {
    return cell * most_faces + face;
}
inline int64_t cell_of(int64_t key) {
    return key < 0 ? -1 : key / most_faces;
}
inline int face_of(int64_t key) {
    return static_cast<int>(key % most_faces);
}

/// Named faces of a zone, each in either order of travel.
struct FaceSet {
    std::string name;
    std::vector<FaceNodes> faces;
    std::string alias;  ///< Another name for them in the file, such as that of a CAD entity.
};

/// What is known of the rest of a zone that holds only its rind: the cells at its outer and named faces, which are all
/// that joining and patching read. The other cells, its core, stay spread over the ranks.
struct Rind {
    int64_t cell_count = 0, node_count = 0;  ///< Of the whole zone, as it was read.
    int64_t first_cell = 0, first_node = 0;  ///< Among those of all the zones, as they were read.
    std::vector<int> cells;                  ///< The number that each cell was read with, in rising order.
    std::vector<int> nodes;                  ///< The same for the nodes; new ones have -1, or no entry.
    std::vector<bool> in_core;               ///< Whether a cell of the core has that node too.
    std::vector<int> removed;                ///< The numbers of the cells that patches have replaced, in rising order.

    bool touches_core(int node) const { return node < std::ssize(in_core) && in_core[node]; }
};

/// Thrown on an attempt to change a cell or a node that the core depends on. A deeper rind is the cure.
struct ThinRind : std::exception {};

/// An unstructured zone. Every cell has a positive volume: readers turn those that don't.
struct Zone {
    std::string name;
    std::vector<Vec3> points;
    std::vector<CellType> types;
    std::vector<int64_t> starts{0};  ///< Cell c's node numbers are corners[starts[c]] up to corners[starts[c + 1]].
    std::vector<int> corners;
    /// An outer face in no set is called "NAME.boundary", after the zone.
    std::vector<FaceSet> boundaries;
    /// The FaceLoops of polygons and polyhedra, and where each cell's start, as far as the last such cell.
    std::vector<int> loops;
    std::vector<int64_t> loop_starts;
    std::optional<Rind> rind;  ///< Set if the zone has more cells than these.

    int64_t cell_count() const { return static_cast<int64_t>(types.size()); }
    /// With those of the core.
    int64_t whole_cell_count() const { return rind ? rind->cell_count - std::ssize(rind->removed) : cell_count(); }
    int64_t whole_number(int64_t cell) const;
    bool has_only_standard_cells() const { return loops.empty(); }
    std::span<const int> nodes(int64_t cell) const {
        return {&corners[starts[cell]], corners.data() + starts[cell + 1]};
    }
    FaceLoops faces(int64_t cell) const {
        return {types[cell], is_standard(types[cell]) ? nullptr : &loops[loop_starts[cell]]};
    }
    /// Outward.
    FaceNodes face_nodes(int64_t cell, int face) const;
    Polygon face(int64_t key) const;
    Element cell(int64_t number) const;

    /// A standard cell. Takes as many of `nodes` as the type has corners.
    void add_cell(CellType type, const std::array<int, 8>& nodes);
    /// A cell of a 2-D grid, or one with these outward faces, which must close. With `may_be_standard`, each is stored
    /// as a standard cell if it has the faces of one. A tetrahedron whose faces were divided may have those of a prism,
    /// and is none.
    void add_polygon(std::span<const int> nodes, bool may_be_standard = true);
    void add_polyhedron(std::span<const FaceNodes> faces, bool may_be_standard = true);
    /// A cell of another zone, on the nodes that `renumber` gives for that zone's.
    template <class Renumber>
    void copy_cell(const Zone& source, int64_t cell, Renumber&& renumber) {
        for (const int node : source.nodes(cell)) corners.push_back(renumber(node));
        close_cell(source.faces(cell));
    }
    /// Makes a cell of the corners that were added last.
    void close_cell(const FaceLoops& faces);
    /// Removes the cells from `first` on.
    void drop_cells(int64_t first);
    void turn_inside_out(int64_t cell);

    template <class Archive>
    void members(Archive& archive) {
        archive(points, types, starts, corners, loops, loop_starts);
    }
};

/// A value for each face of each cell of a zone.
template <class T>
class FaceTable {
public:
    FaceTable() = default;
    FaceTable(const Zone& zone, T fill) {
        starts_.reserve(zone.cell_count() + 1);
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell)
            starts_.push_back(starts_.back() + zone.faces(cell).size());
        values_.assign(starts_.back(), fill);
    }

    std::span<T> operator[](int64_t cell) { return {&values_[starts_[cell]], values_.data() + starts_[cell + 1]}; }
    std::span<const T> operator[](int64_t cell) const {
        return {&values_[starts_[cell]], values_.data() + starts_[cell + 1]};
    }
    T& at(int64_t key) { return values_[starts_[cell_of(key)] + face_of(key)]; }
    const T& at(int64_t key) const { return values_[starts_[cell_of(key)] + face_of(key)]; }
    std::span<T> values() { return values_; }
    bool empty() const { return values_.empty(); }
    void add_cell(std::span<const T> faces) {
        values_.insert(values_.end(), faces.begin(), faces.end());
        starts_.push_back(std::ssize(values_));
    }

    template <class Archive>
    void members(Archive& archive) {
        archive(starts_, values_);
    }

private:
    std::vector<int64_t> starts_{0};
    std::vector<T> values_;
};

/// A face's distinct nodes in falling order, so that a collapsed quadrilateral equals its triangle, padded with -1. The
/// last entry stands for all after the third. `loop` picks the face's nodes from `corners`.
std::array<int, 4> face_signature(std::span<const int> corners, std::span<const int> loop);

/// The key of the face that meets each face, or -1. Throws InputError where three cells share a face.
FaceTable<int64_t> face_partners(const Zone& zone);

/// "(0.312, 0.02, 0.004) m"
std::string describe_point(const Vec3& point);

}  // namespace gusset
