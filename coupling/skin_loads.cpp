// What goes through the boundaries, from the same fluxes that the residual has.
#include "coupling/skin.hpp"

#include <numeric>

namespace gusset {
namespace {

void sum_over_ranks(std::vector<BoundaryLoads>& all, const Communicator& ranks) {
    std::vector<double*> places;
    for (BoundaryLoads& loads : all) {
        places.insert(places.end(), {&loads.area, &loads.heat_flow, &loads.moment.x, &loads.moment.y, &loads.moment.z});
        for (double& flow : loads.flow) places.push_back(&flow);
    }
    std::vector<double> values;
    for (const double* place : places) values.push_back(*place);
    ranks.sum(values);
    for (size_t k = 0; k < places.size(); ++k) *places[k] = values[k];
}

std::vector<double> column(ConstRows values, int rows, int entry) {
    std::vector<double> found(values ? rows : 0);
    for (size_t row = 0; row < found.size(); ++row) found[row] = values[static_cast<int>(row)][entry];
    return found;
}

}  // namespace

std::vector<BoundaryLoads> Skin::loads(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux,
                                       bool with_faces) {
    const int dimension = layout_.dimension;
    std::vector<BoundaryLoads> all;
    for (const NamedBoundary& boundary : boundaries_) {
        all.push_back({boundary.name, boundary.type, {}, 0, std::vector<double>(layout_.conserved())});
        if (boundary.condition) all.back().figures = boundary.condition->figures();
    }
    for (const Batch& batch : batches_) {
        if (batch.boundary == SkinFace::seam && with_faces) add_periodic_loads(batch, fields, flux, all);
        if (batch.boundary < 0) continue;
        BoundaryFaces faces = boundary_faces(batch);
        load_inner_side(batch, fields, reconstruct, faces);
        if (layout_.viscous) std::fill(viscous_flow_.values().begin(), viscous_flow_.values().end(), 0.0);
        boundary_flows(batch, faces, flux, flow_, viscous_flow_);

        BoundaryLoads& loads = all[batch.boundary];
        const auto total = [&](const double* row) { return std::reduce(row, row + batch.count); };
        loads.area += total(faces.area);
        loads.heat_flow += total(viscous_flow_[layout_.energy()]);
        for (int row = 0; row < layout_.conserved(); ++row)
            loads.flow[row] += total(flow_[row]) + total(viscous_flow_[row]);
        const auto momentum = [&](const Field& flow, int f) {
            return BoundaryFaces::vector_at(flow.at(0).from(layout_.momentum()), f, dimension);
        };
        for (int f = 0; f < batch.count; ++f) {
            const Vec3 centre = BoundaryFaces::vector_at(metrics_.at(batch.first).from(centre_row()), f, dimension);
            loads.moment += cross(centre, momentum(flow_, f) + momentum(viscous_flow_, f));
        }
        if (with_faces) add_face_loads(batch, faces, loads);
    }
    sum_over_ranks(all, ranks_);
    for (BoundaryLoads& loads : all) {
        // Round the full circle, radial forces cancel.
        for (int axis = 0; axis < (layout_.axisymmetric ? 1 : dimension); ++axis)
            loads.force[axis] = loads.flow[layout_.momentum() + axis];
        if (layout_.axisymmetric) loads.moment = {};
    }
    return all;
}

double Skin::subsonic_outflow(ConstRows primitive) {
    std::vector<double> areas(2 * boundaries_.size());  // each boundary's whole, and its subsonic part
    Field thermo(ThermoRow::count, batch_size);
    for (const Batch& batch : batches_) {
        if (batch.boundary < 0 || !condition(batch.boundary).extrapolates()) continue;
        const ConstRows cells = gather(primitive, layout_.primitives(), {0, &cells_[batch.first]}, batch.count, cell_);
        thermodynamics(*model_.gas, layout_, batch.count, cells, thermo);
        double* sums = &areas[size_t{2} * batch.boundary];
        for (int f = 0; f < batch.count; ++f) {
            const double area = metrics_[area_row()][batch.first + f];
            const double speed = norm(BoundaryFaces::vector_at(cells.from(Layout::velocity), f, layout_.dimension));
            sums[0] += area;
            sums[1] += speed < thermo[ThermoRow::sound_speed][f] ? area : 0;
        }
    }
    ranks_.sum(areas);
    double share = 0;
    for (size_t k = 0; k < areas.size(); k += 2) share = std::max(share, areas[k + 1] / (areas[k] + 1e-300));
    return share;
}

void Skin::add_periodic_loads(const Batch& batch, const CellFields& fields, FaceFlux& flux,
                              std::vector<BoundaryLoads>& all) {
    ConstRows flows;
    for (int f = 0; f < batch.count; ++f) {
        const SkinFace& face = part_.skin[batch.first + f];
        if (face.periodic < 0) continue;
        if (!flows) flows = seam_flows(batch, fields, flux);
        BoundaryLoads& loads = all[face.periodic];
        FaceLoad& load = loads.faces.emplace_back(
            FaceLoad{face.number, face.cell, polygon(batch.first + f), metrics_[area_row()][batch.first + f]});
        load.flow = column(flows, layout_.conserved(), f);
        loads.area += load.area;
        loads.moment += cross(load.polygon.centre(),
                              BoundaryFaces::vector_at(flows.from(layout_.momentum()), f, layout_.dimension));
        for (int row = 0; row < layout_.conserved(); ++row) loads.flow[row] += load.flow[row];
    }
}

void Skin::add_face_loads(const Batch& batch, const BoundaryFaces& faces, BoundaryLoads& loads) {
    const int dimension = layout_.dimension;
    const Boundary& boundary = condition(batch.boundary);
    const Rows surface = far_;
    copy_rows(faces.left.state, layout_.primitives(), batch.count, surface);
    if (const double* temperature = boundary.surface_temperature())
        std::copy_n(temperature, batch.count, surface[Layout::temperature]);
    Field thermo(ThermoRow::count, batch_size), molecular(TransportRow::count(layout_), batch_size);
    thermodynamics(*model_.gas, layout_, batch.count, surface, thermo);
    if (layout_.viscous) transport(*model_.gas, layout_, batch.count, surface, molecular);
    for (int f = 0; f < batch.count; ++f) {
        const double area = faces.area[f], per_area = area > 0 ? 1 / area : 0;
        const Vec3 normal = faces.normal_at(f, dimension);
        const Vec3 push = per_area * BoundaryFaces::vector_at(flow_.at(0).from(layout_.momentum()), f, dimension);
        const Vec3 stress =
            per_area * BoundaryFaces::vector_at(viscous_flow_.at(0).from(layout_.momentum()), f, dimension);
        const Vec3 shear = stress - dot(stress, normal) * normal;
        const bool solid = boundary.contact() == Boundary::Contact::mirror && area > 0;
        const double y_plus = boundary.is_no_slip() ? faces.distance(f, dimension) *
                                                          std::sqrt(norm(shear) * thermo[ThermoRow::density][f]) /
                                                          molecular[TransportRow::viscosity][f]
                                                    : 0;
        const SkinFace& face = part_.skin[batch.first + f];
        loads.faces.push_back({face.number, face.cell, polygon(batch.first + f), area,
                               solid ? dot(push, normal) : surface[Layout::pressure][f],
                               surface[Layout::temperature][f], shear, per_area * viscous_flow_[layout_.energy()][f],
                               y_plus, column(flow_, layout_.conserved(), f)});
        FaceLoad& load = loads.faces.back();
        for (int row = 0; row < layout_.conserved(); ++row) load.flow[row] += viscous_flow_[row][f];
        if (boundary.contact() == Boundary::Contact::mirror) continue;
        load.inner = column(faces.left.cell, layout_.primitives(), f);
        load.outer = column(outer_, layout_.primitives(), f);
        load.stated = column(boundary.stated(faces), layout_.primitives(), f);
    }
}

}  // namespace gusset
