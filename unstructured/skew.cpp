#include "unstructured/skew.hpp"

#include "unstructured/zone_engine.hpp"

namespace gusset {
namespace {

/// Whether two of its faces are parts of one side.
bool has_divided_side(const Element& cell) {
    std::vector<Vec3> normals;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Vec3 normal = unit(cell.face(number).area_vector());
        if (std::ranges::any_of(normals, [&](const Vec3& other) { return dot(normal, other) > 0.99; })) return true;
        normals.push_back(normal);
    }
    return false;
}

}  // namespace

bool is_thin_and_divided(const Element& cell) {
    return !is_standard(cell.type) && aspect_ratio(cell) > thin_aspect_ratio && has_divided_side(cell);
}

bool is_far_skewed(const Element& cell, const Vec3& centre, std::span<const int> neighbours,
                   const std::vector<Vec3>& centres) {
    if (is_thin_and_divided(cell)) return true;
    // In half widths of the face. Split layers are exactly in line on a flat wall, and the least stable on a curved
    // one.
    const double most = cell.type == CellType::triangle && aspect_ratio(cell) > 5 * thin_aspect_ratio ? 0.5 : 2;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon face = cell.face(number);
        const Vec3 middle = face.centre(), shift = place_face(face, centre, centres[neighbours[number]]).shift;
        double rim = 1e-12 * dot(middle - centre, middle - centre);
        // A polyhedron's face may be any small part of its side, so there the cell's own width counts.
        for (const Vec3& corner :
             is_standard(cell.type) ? std::span<const Vec3>(face.corner) : std::span<const Vec3>(cell.corner))
            rim = std::max(rim, dot(middle - corner, shift));
        if (dot(shift, shift) > most * rim) return true;
    }
    return false;
}

}  // namespace gusset
