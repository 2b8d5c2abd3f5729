#pragma once

#include "mesh/connectivity.hpp"

namespace gusset {

/// What two faces that look at each other have in common, seen along their mean normal.
struct Overlap {
    double area = 0;    ///< [m2; m in 2-D]
    double widest = 0;  ///< The distance between them where it is largest [m]; negative if they have passed through.
    Vec3 place;         ///< Where that is.
};
Overlap overlap_of(const Polygon& first, const Polygon& second);

/// Facets whose normals or edges agree better than this are on one smooth surface or curve. A sharper turn is a
/// corner, which every grid must have a node on.
constexpr double smooth_cosine = 0.6;

/// The room to allow between a facet of this `width` and the curve that turns by `angle` at its end. An arc sags by
/// angle * width / 8, and a kink that another grid cuts across by up to twice that.
inline double sag_of(double angle, double width) {
    return 0.3 * angle * width;
}

/// An edge of a face, or in 2-D a node.
struct FaceEdge {
    int face, corner;  ///< In Connectivity::faces; where the edge starts.

    auto operator<=>(const FaceEdge&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

/// Visits, both ways round, the edges where two `chosen` faces join smoothly.
void for_each_smooth_join(const std::vector<OuterFace>& faces, const std::vector<int>& chosen,
                          const std::function<void(FaceEdge edge, int neighbour)>& visit);

/// For each of `chosen`, how far the smooth surface through the nodes may lie from the flat face [m], judged from
/// the angles to its neighbours among them. Two grids on one curved surface differ by this much.
std::vector<double> facet_sags(const std::vector<OuterFace>& faces, const std::vector<int>& chosen);

}  // namespace gusset
