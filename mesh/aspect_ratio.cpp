#include "mesh/aspect_ratio.hpp"

namespace gusset {

double aspect_ratio(const Element& cell) {
    const Vec3 centre = cell.centre();
    double longest = 0, largest = 0;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon side = cell.face(number);
        longest = std::max(longest, 2 * norm(side.centre() - centre));
        largest = std::max(largest, norm(side.area_vector()));
    }
    return longest * largest / cell.volume();
}

double surface_area(const Element& cell) {
    double sum = 0;
    for (int face = 0; face < cell.face_count(); ++face) sum += norm(cell.face(face).area_vector());
    return sum;
}

double longest_edge(const Element& cell) {
    double longest = 0;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon face = cell.face(number);
        for (int k = 0; k < face.size(); ++k) longest = std::max(longest, norm(face.next(k) - face.corner[k]));
    }
    return longest;
}

}  // namespace gusset
