#include "gridtools/connect/rims.hpp"

#include "gridtools/connect/overlap.hpp"

#include "gridtools/connect/outer_faces.hpp"

#include <unordered_map>

namespace gusset {

Box RimEdge::box(double margin) const {
    Box around;
    for (const Vec3& end : {from, to}) {
        around.add(end + Vec3{margin, margin, margin});
        around.add(end - Vec3{margin, margin, margin});
    }
    return around;
}

std::vector<RimEdge> find_rims(const std::vector<OuterFace>& faces, const std::vector<int>& chosen) {
    const auto normal = [&](int face) { return unit(faces[face].polygon.area_vector()); };
    std::vector<FaceEdge> continued;
    for_each_smooth_join(faces, chosen, [&](FaceEdge edge, int /*neighbour*/) { continued.push_back(edge); });
    std::sort(continued.begin(), continued.end());
    std::vector<RimEdge> rims;
    std::unordered_multimap<Vec3, size_t, PointHash> starting;
    for (const int number : chosen) {
        const Polygon& face = faces[number].polygon;
        for (int k = 0; k < face.size() && face.size() > 2; ++k) {
            if (face.corner[k] == face.next(k) ||
                std::binary_search(continued.begin(), continued.end(), FaceEdge{number, k}))
                continue;
            starting.emplace(face.corner[k], rims.size());
            rims.push_back({number, face.corner[k], face.next(k), normal(number)});
        }
    }
    for (RimEdge& rim : rims) {
        for (auto [next, end] = starting.equal_range(rim.to); next != end; ++next) {
            RimEdge& after = rims[next->second];
            const Vec3 in = unit(rim.to - rim.from), out = unit(after.to - after.from);
            if (dot(in, out) < smooth_cosine || dot(normal(rim.face), normal(after.face)) < smooth_cosine) continue;
            for (RimEdge* edge : {&rim, &after}) {
                const double sag = sag_of(norm(out - in), norm(edge->to - edge->from));
                if (sag <= edge->sag) continue;
                edge->sag = sag;
                edge->bulges = dot(cross(in, out), normal(rim.face)) > 0;
                edge->lifts = std::abs(dot(unit(cross(in, out)), normal(edge->face))) < 0.5;
            }
        }
    }
    return rims;
}

}  // namespace gusset
