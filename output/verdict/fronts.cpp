#include "output/verdict/fronts.hpp"

#include "chemistry/oxygen.hpp"
#include "core/error.hpp"

namespace gusset {
namespace {

/// What each cell and ghost has burnt, and could burn, in moles of oxygen atoms a kilogram.
struct Progress {
    double burnt, limit;
    Vec3 mass_flux;  ///< [kg/(m2 s)]
};

std::vector<Progress> progress_of(Domain& domain, const OxygenCount& count_oxygen) {
    const Layout& layout = domain.layout();
    std::vector<Progress> all;
    std::vector<double> composition(layout.fractions() + layout.modes);
    for_each_batch(0, domain.cell_count() + domain.skin().size(), [&](int first, int count) {
        const ConstRows primitive = domain.primitive().at(first);
        const double* density = domain.variables().thermo(count, primitive)[ThermoRow::density];
        for (int k = 0; k < count; ++k) {
            for (int row = 0; row < std::ssize(composition); ++row)
                composition[row] = primitive[layout.first_carried() + row][k];
            const Oxygen oxygen = count_oxygen(composition);
            all.push_back(
                {oxygen.burnt, std::min(oxygen.demand, oxygen.supply),
                 density[k] * BoundaryFaces::vector_at(primitive.from(Layout::velocity), k, layout.dimension)});
        }
    });
    return all;
}

}  // namespace

void check_fronts(Domain& domain, const std::vector<double>& unburnt, Findings& findings) {
    const Gas& gas = *domain.model().gas;
    const OxygenCount count_oxygen(gas, unburnt);
    if (!gas.has_sources() || !count_oxygen.can_burn()) return;
    std::vector<Progress> cells = progress_of(domain, count_oxygen);
    // The gas that a boundary brings in is half way to its ghost.
    for (const Skin::Batch& batch : domain.skin().batches()) {
        const FaceLinks links = domain.skin().links(batch);
        for (int f = 0; batch.boundary != SkinFace::seam && f < batch.count; ++f) {
            const Progress &cell = cells[links.left[f]], ghost = cells[links.right[f]];
            cells[links.right[f]] = {0.5 * (cell.burnt + ghost.burnt), 0.5 * (cell.limit + ghost.limit),
                                     cell.mass_flux};
        }
    }
    // What the flow gains in products on its way into each cell: in all, and in single leaps.
    std::array<double, 2> burning{};
    const auto add = [&](const FaceLinks& links, bool both_ways) {
        for (int f = 0; f < links.faces.count; ++f) {
            const Progress &left = cells[links.left[f]], &right = cells[links.right[f]];
            const Vec3 normal = BoundaryFaces::vector_at(links.faces.normal, f, domain.layout().dimension);
            const double flow = 0.5 * links.faces.area[f] * dot(left.mass_flux + right.mass_flux, normal);
            if (flow > 0 && !both_ways) continue;
            const Progress &from = flow > 0 ? left : right, &to = flow > 0 ? right : left;
            const double gain = std::max(to.burnt - from.burnt, 0.0);
            // Across a diffusion flame the mixture changes too, and mixing sets the rate.
            const bool premixed = from.limit > 0.7 * to.limit && from.limit > 0.05;
            burning[0] += std::abs(flow) * gain;
            burning[1] += premixed && gain > 0.4 * to.limit ? std::abs(flow) * gain : 0;
        }
    };
    domain.for_each_inner_faces([&](const FaceLinks& links) { add(links, true); });
    for (const Skin::Batch& batch : domain.skin().batches()) add(domain.skin().links(batch), false);
    domain.ranks().sum(burning);
    if (burning[1] <= 0.2 * burning[0]) return;
    findings.push_back(
        {"ignition",
         fmt::format(
             "{:.0f}% of the burning is in an ignition front one cell thick, whose speed and place the grid may set. "
             "Refine across it, and see whether it moves.",
             100 * burning[1] / burning[0])});
}

}  // namespace gusset
