#include "gridtools/patch/zones.hpp"

#include <map>

namespace gusset {

Zone extract_cells(const Zone& zone, const std::vector<int64_t>& cells, const NamedFaces& named,
                   const std::vector<std::string>& names) {
    Zone result;
    std::vector<int> new_nodes(zone.points.size(), -1);
    std::vector<int64_t> new_cells(zone.cell_count(), -1);
    for (int64_t cell : cells) {
        new_cells[cell] = result.cell_count();
        result.copy_cell(zone, cell, [&](int old) {
            if (new_nodes[old] < 0) {
                new_nodes[old] = static_cast<int>(result.points.size());
                result.points.push_back(zone.points[old]);
            }
            return new_nodes[old];
        });
    }
    std::map<int, std::vector<FaceNodes>> sets;
    for (const auto& [face, name] : named) {
        if (new_cells[cell_of(face)] < 0) continue;
        const FaceNodes nodes = result.face_nodes(new_cells[cell_of(face)], face_of(face));
        if (distinct_nodes(nodes).size() >= std::min(nodes.size(), 3)) sets[name].push_back(nodes);
    }
    for (auto& [name, faces] : sets) result.boundaries.push_back({names[name], std::move(faces)});
    return result;
}

}  // namespace gusset
