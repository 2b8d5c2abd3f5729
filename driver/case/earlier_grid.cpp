#include "driver/case/bind.hpp"
#include "gridtools/info.hpp"
#include "mesh/formats/grid_file.hpp"

namespace gusset {
namespace {

PointSet nodes_of(const Grid& grid) {
    PointSet nodes;
    for_each_point(grid, [&](const Vec3& point) { nodes.insert(point); });
    return nodes;
}

}  // namespace

bool same_but_for_patches(const Grid& stored, const Grid& patched, const PointSet& unpatched,
                          const PointSet& on_seams) {
    if (stored.dimension != patched.dimension || !(std::abs(volume_of(stored) / volume_of(patched) - 1) < 0.02))
        return false;
    const PointSet then = nodes_of(stored), now = nodes_of(patched);
    const auto was_kept = [&](const Vec3& point) {
        return then.contains(point) || on_seams.contains(point) || !now.contains(point);
    };
    const auto is_known = [&](const auto& part) {
        return part.name.starts_with("patch") || std::ranges::all_of(part.points, [&](const Vec3& point) {
                   return unpatched.contains(point) || now.contains(point);
               });
    };
    return std::ranges::all_of(unpatched, was_kept) && std::ranges::all_of(stored.blocks, is_known) &&
           std::ranges::all_of(stored.zones, is_known);
}

}  // namespace gusset
