#include "output/flow/balance.hpp"

#include "physics/face_flux.hpp"

#include <numeric>

namespace gusset {
namespace {

/// `outward` takes a face's flows. Below `least`, what crosses is round-off, as in a sealed box.
template <class Flow>
Balance balance_of(std::string name, const Snapshot& snapshot, double least, Flow&& outward) {
    std::array<double, 2> gross{};
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        for (const FaceLoad& face : boundary.faces) {
            const double flow = outward(face.flow);
            gross[flow > 0] += std::abs(flow);
        }
    }
    snapshot.ranks.sum(gross);
    return {std::move(name), gross[0], gross[1], std::max({gross[0], gross[1], least})};
}

Balance balance_of_row(std::string name, const Snapshot& snapshot, double least, int row) {
    return balance_of(std::move(name), snapshot, least, [&](const std::vector<double>& flow) { return flow[row]; });
}

/// A millionth of the flows of mass [kg/s] and energy [W] that sound would carry through the boundaries, in air.
std::array<double, 2> least_flows(const Snapshot& snapshot) {
    std::array<double, 2> flows{};
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        for (const FaceLoad& face : boundary.faces) {
            const double sound = 20 * std::sqrt(snapshot.primitive[Layout::temperature][face.cell]);
            const double force = 1e-6 * snapshot.primitive[Layout::pressure][face.cell] * face.area;
            flows = {flows[0] + force / sound, flows[1] + force * sound};
        }
    }
    snapshot.ranks.sum(flows);
    return flows;
}

}  // namespace

double mass_flow(const std::vector<double>& flow, const Layout& layout) {
    return std::accumulate(flow.begin(), flow.begin() + layout.species, 0.0);
}

std::vector<Balance> conservation(const Snapshot& snapshot) {
    const Layout& layout = snapshot.layout;
    const auto [least_mass, least_energy] = least_flows(snapshot);
    std::vector<Balance> all = {balance_of("mass", snapshot, least_mass,
                                           [&](const std::vector<double>& flow) { return mass_flow(flow, layout); })};
    // The components share one scale, since nothing but round-off may cross the stream.
    double momentum_scale = 0;
    for (int axis = 0; axis < (layout.axisymmetric ? 1 : layout.dimension); ++axis) {
        all.push_back(balance_of_row(std::string("momentum_") + "xyz"[axis], snapshot, 0, layout.momentum() + axis));
        all.back().in += snapshot.force_added[axis];
        momentum_scale = std::max(momentum_scale, all.back().scale);
    }
    for (size_t n = 1; n < all.size(); ++n) all[n].scale = momentum_scale;
    all.push_back(balance_of_row("energy", snapshot, least_energy, layout.energy()));
    Balance& energy = all.back();
    energy.in += snapshot.heat_added + snapshot.work_added;
    energy.scale = std::max(energy.scale, energy.in);
    return all;
}

std::vector<Balance> element_balance(const Snapshot& snapshot) {
    const std::vector<SpeciesInfo>& species = snapshot.gas.species();
    std::map<std::string, std::vector<double>> atoms;  // moles of an element in a kilogram of each species
    for (int n = 0; n < snapshot.layout.fractions(); ++n) {
        for (const auto& [element, count] : species[n].atoms) {
            atoms[element].resize(species.size());
            atoms[element][n] = count / species[n].molar_mass;
        }
    }
    std::vector<Balance> all;
    double largest = 0;
    const double least_moles = least_flows(snapshot)[0] / 0.029;
    for (const auto& entry : atoms) {
        all.push_back(balance_of(entry.first, snapshot, 0, [&](const std::vector<double>& flow) {
            double moles = 0;
            for (size_t n = 0; n < species.size(); ++n) moles += entry.second[n] * flow[n];
            return moles;
        }));
        largest = std::max(largest, all.back().scale);
    }
    std::erase_if(all, [&](const Balance& balance) { return balance.scale <= 1e-12 * largest; });  // not in this flow
    if (largest < least_moles) all.clear();
    return all;
}

Census take_census(const Snapshot& snapshot) {
    enum { structured = cell_type_count, volume, mass, energy, outside_fits, entries };
    std::array<double, entries> sums{};
    for (const Block& block : snapshot.grid.blocks) sums[structured] += static_cast<double>(block.cell_count());
    for (const Zone& zone : snapshot.grid.zones) {
        for (const CellType type : zone.types) ++sums[static_cast<int>(type)];
    }
    const Layout& layout = snapshot.layout;
    const ConstRows primitive = snapshot.primitive;
    Field thermo(ThermoRow::count, batch_size);
    for_each_cell(snapshot.grid, [&](int64_t cell, const Element& element) {
        const int lane = static_cast<int>(cell % batch_size);
        if (lane == 0) {
            const auto count = std::min<size_t>(batch_size, snapshot.global_cells.size() - cell);
            thermodynamics(snapshot.gas, layout, static_cast<int>(count), primitive.at(cell), thermo);
        }
        Vec3 velocity;
        for (int axis = 0; axis < layout.dimension; ++axis) velocity[axis] = primitive[Layout::velocity + axis][cell];
        const double size = swept_volume(element, snapshot.geometry), density = thermo[ThermoRow::density][lane];
        sums[volume] += size;
        sums[mass] += size * density;
        sums[energy] += size * (density * (thermo[ThermoRow::enthalpy][lane] + 0.5 * dot(velocity, velocity)) -
                                primitive[Layout::pressure][cell]);
        sums[outside_fits] += snapshot.gas.within_fits(primitive[Layout::temperature][cell]) ? 0 : 1;
    });
    snapshot.ranks.sum(sums);

    Census census{{{"structured", sums[structured]}}, sums[volume], sums[mass], sums[energy], sums[outside_fits]};
    using enum CellType;
    for (const CellType type :
         layout.dimension == 2 ? std::vector{quad, triangle} : std::vector{hex, prism, pyramid, tet}) {
        census.cells.emplace_back(shape_of(type).name, sums[static_cast<int>(type)]);
    }
    for (const CellType type : {polygon, polyhedron}) {
        if (const double count = sums[static_cast<int>(type)]; count > 0)
            census.cells.emplace_back(shape_of(type).name, count);
    }
    return census;
}

}  // namespace gusset
