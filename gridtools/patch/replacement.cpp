#include "gridtools/patch/replacement.hpp"

namespace gusset {

int Replacement::node(const Vec3& point) {
    const auto [entry, fresh] = numbers.try_emplace(point, static_cast<int>(zone.points.size()));
    if (fresh) zone.points.push_back(point);
    return entry->second;
}

void Replacement::add_copy(const Element& cell) {
    for (const Vec3& corner : cell.corner) zone.corners.push_back(node(corner));
    zone.close_cell(cell.faces());
    if (cell.volume() < 0) zone.turn_inside_out(zone.cell_count() - 1);
}

void Replacement::add_flat(const Corners& corners) {
    zone.add_cell(corners[3] < 0 ? CellType::triangle : CellType::quad,
                  {corners[0], corners[1], corners[2], corners[3]});
}

void Replacement::add_extruded(const Corners& bottom, const Corners& top) {
    const int count = corner_count(bottom);
    std::array<int, 8> nodes{};
    std::copy_n(bottom.begin(), count, nodes.begin());
    std::copy_n(top.begin(), count, nodes.begin() + count);
    zone.add_cell(count == 3 ? CellType::prism : CellType::hex, nodes);
}

void Replacement::add_cone(const Corners& base, int apex) {
    if (base[3] < 0) return zone.add_cell(CellType::tet, {base[2], base[1], base[0], apex});
    zone.add_cell(CellType::pyramid, {base[3], base[2], base[1], base[0], apex});
}

void Replacement::name_face(int64_t first_cell, std::span<const int> corners, int name) {
    const FaceNodes wanted = distinct_nodes(corners);
    for (int64_t cell = first_cell; cell < zone.cell_count(); ++cell) {
        for (int face = 0; face < zone.faces(cell).size(); ++face) {
            if (distinct_nodes(zone.face_nodes(cell, face)) != wanted) continue;
            named.emplace_back(face_key(cell, face), name);
            return;
        }
    }
}

bool well_shaped(const Element& cell) {
    const Vec3 centre = cell.centre();
    double least = std::numeric_limits<double>::infinity(), sum = 0;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon face = cell.face(number);
        const Vec3 area = face.area_vector();
        if (area == Vec3{}) continue;
        const double cone = dot(area, face.centre() - centre);
        least = std::min(least, cone);
        sum += cone;
    }
    // The margin is for round-off, which must not decide the sign.
    return least > 1e-9 * sum && cell.volume() > 0;
}

}  // namespace gusset
