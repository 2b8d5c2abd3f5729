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

}  // namespace gusset
