#include "gridtools/patch/overlay/overlay.hpp"

#include "gridtools/patch/overlay/steps.hpp"

namespace gusset {
namespace {

/// Those that a node is snapped with, in widths of a face: the first, and then one after each failure there.
std::vector<double> tolerances_for(const Seam& seam) {
    if (seam.fixed_nodes) return {1e-4, 1e-3, 1e-5, 1e-2};
    // Polyhedra take slivers in their stride, and seldom fold. But across the gap in a curved seam, a node that is not
    // snapped may seem to lie on both sides of an edge.
    if (seam.polyhedra) return {0.13, 0.19, 0.09, 0.23, 0.06, 0.03, 0.01, 1e-3};
    // Generous snapping keeps slivers out, but may fold a cell.
    return {0.23, 0.13, 0.06, 0.023, 7e-3, 2e-3, 1e-4, 1e-6};
}

}  // namespace

std::variant<Replacement, int> overlay_seam(const Site& site, const Seam& seam) {
    const std::vector<double> tolerances = tolerances_for(seam);
    constexpr int most_rounds = 24;
    const SeamSurface surface(site, seam);
    std::vector<double> tolerance(surface.nodes.size(), tolerances[0]);
    std::vector<int> failures(surface.nodes.size());
    int fault = 0;
    for (int round = 0; round < most_rounds; ++round) {
        Subdivision subdivision(surface);
        snap(surface, tolerance, subdivision);
        intersect(site, surface, subdivision);
        if (subdivision.faults.empty())
            seam.polyhedra ? divide_cells(site, subdivision)
                           : fill_cells(site, raise_stacks(site, subdivision), subdivision);
        if (subdivision.faults.empty()) return std::move(subdivision.result);
        std::vector<bool> blamed(surface.nodes.size());
        for (int node : subdivision.faults) blamed[subdivision.merged(node)] = true;
        for (int node = 0; node < std::ssize(blamed); ++node) {
            if (!blamed[subdivision.merged(node)]) continue;
            // The list is gone through again, a little changed, if its end is no help.
            const auto [lap, place] = std::div(++failures[node], static_cast<int>(tolerances.size()));
            tolerance[node] = tolerances[place] * std::pow(0.8, lap);
        }
        fault = subdivision.faults.front();
    }
    return surface.faces[surface.nodes[fault].faces.front()].outer;
}

}  // namespace gusset
