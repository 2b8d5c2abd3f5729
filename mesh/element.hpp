#pragma once

#include "core/small_vector.hpp"
#include "core/vec3.hpp"

#include <array>
#include <cstdint>
#include <span>

namespace gusset {

/// Planar cases are per metre of depth. Axisymmetric ones turn about x through the full circle, with y the radius.
enum class Geometry : uint8_t { three_d, planar, axisymmetric };

/// The standard shapes, then cells of any number of faces.
enum class CellType : uint8_t { triangle, quad, tet, pyramid, prism, hex, polygon, polyhedron };
constexpr int cell_type_count = 8;

inline bool is_standard(CellType type) {
    return type < CellType::polygon;
}
inline bool is_flat(CellType type) {
    return type <= CellType::quad || type == CellType::polygon;
}

/// Corners are in the order of the CGNS standard. Faces list their corners so that the normal points outward; in
/// 2-D they are edges, anticlockwise. A hex's or quad's faces are in the order imin, imax, jmin, jmax, kmin, kmax.
/// Polygons and polyhedra have only a name here.
struct Shape {
    const char* name;
    int corners, faces;
    std::array<int, 6> face_size;
    std::array<std::array<int, 4>, 6> face;
};
const Shape& shape_of(CellType type);

/// A face: an edge in 2-D, else a polygon, which need not be flat. Its surface is the fan of triangles about the mean
/// of its corners.
struct Polygon {
    SmallVector<Vec3, 4> corner;

    Polygon() = default;
    explicit Polygon(int corners) : corner(corners) {}
    Polygon(std::initializer_list<Vec3> corners) : corner(corners) {}

    int size() const { return corner.size(); }
    /// The corner after this one, going round.
    const Vec3& next(int k) const { return corner[k + 1 == size() ? 0 : k + 1]; }
    /// The mean of the distinct corners.
    Vec3 mean() const;
    /// That mean; with more than four corners, some of which may only hang on an edge, the centroid.
    Vec3 centre() const;
    /// Normal times area [m2; m in 2-D]. Those of a closed cell sum to zero even when its faces are warped.
    Vec3 area_vector() const;
    Polygon reversed() const;

    template <class Archive>
    void members(Archive& archive) {
        archive(corner);
    }
};

/// The faces of a cell, as lists of its corners.
struct FaceLoops {
    CellType type;
    /// For a polygon or polyhedron: the places in this same array where each face starts and the last one ends, and
    /// then the faces.
    const int* loops;

    int size() const { return is_standard(type) ? shape_of(type).faces : loops[0] - 1; }
    std::span<const int> operator[](int face) const {
        if (!is_standard(type)) return {loops + loops[face], loops + loops[face + 1]};
        const Shape& shape = shape_of(type);
        return {shape.face[face].data(), static_cast<size_t>(shape.face_size[face])};
    }
};

struct Element {
    CellType type = CellType::hex;
    SmallVector<Vec3, 8> corner;  ///< A polygon's go anticlockwise.
    std::vector<int> loops;       ///< As in FaceLoops.

    FaceLoops faces() const { return {type, loops.data()}; }
    int face_count() const { return faces().size(); }
    Polygon face(int number) const;
    /// The face across the cell from this one, or -1. A polygon or polyhedron has one only between two broad faces.
    int opposite_face(int number) const;
    /// The mean of the corners, or the centroid of a pyramid, polygon or polyhedron. Unlike the centroid, the mean
    /// keeps the centres of a stack of thin, warped cells in line, which wall-normal differences need.
    Vec3 centre() const;
    /// Signed [m3; m2 in 2-D]; exact for bilinear faces.
    double volume() const;
    /// The same standard cell with its corners in the opposite sense.
    Element mirrored() const;
};

/// The corner order that turns a cell of this type inside out.
std::array<int, 8> mirror_order(CellType type);

/// A face's area [m2] and a cell's volume [m3] in the case's geometry.
double swept_area(const Polygon& face, Geometry geometry);
double swept_volume(const Element& cell, Geometry geometry);

}  // namespace gusset
