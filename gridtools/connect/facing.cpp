#include "gridtools/connect/facing.hpp"

namespace gusset {

FacingSearch::FacingSearch(const OuterCells& cells, const std::vector<OuterFace>& faces)
    : cells_(cells), faces_(faces) {
    std::array<std::vector<BoxTree::Item>, 6> items;
    for (size_t number = 0; number < faces.size(); ++number) {
        const OuterFace& face = faces[number];
        if (face.kind == OuterFace::Kind::matched || face.kind == OuterFace::Kind::collapsed) continue;
        const Vec3 area = face.polygon.area_vector();
        int axis = 0;
        for (int other : {1, 2}) axis = std::abs(area[other]) > std::abs(area[axis]) ? other : axis;
        items[2 * axis + (area[axis] > 0)].push_back({reach(face), static_cast<int>(number)});
    }
    for (int way = 0; way < 6; ++way) trees_[way] = BoxTree(std::move(items[way]));
}

Box FacingSearch::reach(const OuterFace& face) const {
    // Far enough for a gap of half a cell, and for the sag of a facet that spans 45 degrees of a curved surface.
    const double distance = 0.3 * cells_.depth(face) + 0.1 * longest_edge(face.polygon);
    const Vec3 step = distance * unit(face.polygon.area_vector());
    Box box;
    for (int k = 0; k < face.polygon.size(); ++k) {
        box.add(face.polygon.corner[k] + step);
        box.add(face.polygon.corner[k] - step);
    }
    return box;
}

void FacingSearch::find(int face, std::vector<int>& found) const {
    found.clear();
    const Vec3 normal = unit(faces_[face].polygon.area_vector());
    const Box box = reach(faces_[face]);
    for (int way = 0; way < 6; ++way) {
        if ((way % 2 ? 1 : -1) * normal[way / 2] > 0.2) continue;
        trees_[way].search(box, [&](int other) {
            if (other <= face || faces_[other].cell == faces_[face].cell) return;
            const Vec3 area = faces_[other].polygon.area_vector();
            const double along = dot(area, normal);
            if (along < 0 && along * along > 0.5 * dot(area, area)) found.push_back(other);
        });
    }
}

}  // namespace gusset
