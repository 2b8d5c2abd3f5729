#include "driver/studies/error_estimate.hpp"

#include <numeric>

namespace gusset {
namespace {

// Of the parts of the error, beside the convected one. They were chosen on a shock's reflection, a hypersonic plate and
// a turbulent flare, and a factor of three in any of them matters little there.
constexpr double expansion_weight = 10, diffusion_weight = 0.25, upwind_weight = 5;

/// One side of a face.
struct Link {
    int cell, beyond;   ///< -1 beyond a boundary.
    Vec3 area, offset;  ///< [m2], outward and not swept; and from this cell's centre to the other's [m].
    Vec3 weight;        ///< Of the difference across it, in the cell's gradient [1/m].
};

/// Green and Gauss's gradient, corrected to be exact. Beyond a boundary it sees almost nothing, and so is one-sided.
void weigh(std::span<Link> links, int dimension) {
    Matrix3 columns{};
    for (const Link& link : links) {
        for (int j = 0; j < 3; ++j) columns[j] += (link.beyond < 0 ? 1e-3 : 1) * link.offset[j] * link.area;
    }
    if (dimension == 2) columns[2] = {0, 0, 1};
    const Matrix3 inverse = dual_basis(columns);
    for (Link& link : links) link.weight = inverse * link.area;
}

/// A primitive, over the size of the changes in it that matter.
struct Quantity {
    std::vector<double> values;
    bool diffuses;
};

Vec3 velocity_in(const WholeFlow& flow, const Layout& layout, size_t cell) {
    Vec3 velocity;
    for (int axis = 0; axis < layout.dimension; ++axis) velocity[axis] = flow.primitive[Layout::velocity + axis][cell];
    return velocity;
}

std::vector<Quantity> quantities_of(const WholeFlow& flow, const Layout& layout) {
    const size_t cells = flow.density.size();
    double speed = 1e-300, mach_squared = 1e-12;
    for (size_t cell = 0; cell < cells; ++cell) {
        const double squared = std::pow(norm(velocity_in(flow, layout, cell)), 2);
        speed = std::max(speed, std::sqrt(squared));
        mach_squared = std::max(mach_squared, flow.density[cell] * squared / flow.primitive[Layout::pressure][cell]);
    }
    std::vector<Quantity> quantities;
    for (int row = 0; row < layout.first_carried() + layout.fractions(); ++row) {
        std::vector<double>& values =
            quantities.emplace_back(Quantity{flow.primitive[row], row != Layout::pressure}).values;
        // In a slow flow the pressure varies as the square of the Mach number. A trace of a species counts for less
        // than a fuel.
        const double scale = row == Layout::pressure        ? std::min(mach_squared, 1.0)
                             : row == Layout::temperature   ? 1
                             : row < layout.first_carried() ? speed
                                                            : std::max(std::sqrt(std::ranges::max(values)), 0.1);
        for (double& value : values) value = (row < Layout::velocity ? std::log(value) : value) / scale;
    }
    return quantities;
}

/// The cells' measures, and their faces.
struct Stencils {
    Stencils(const CellMesh& mesh, Geometry geometry) {
        std::vector<Vec3> centres;
        for (int cell = 0; cell < mesh.cell_count(); ++cell) {
            const Element element = mesh.element(cell);
            centres.push_back(element.centre());
            sweeps.push_back(swept_volume(element, geometry) / volumes.emplace_back(element.volume()));
        }
        for (int cell = 0; cell < mesh.cell_count(); ++cell) {
            for (const CellMesh::Face& face : mesh.cells[cell].faces) {
                const Polygon polygon = mesh.polygon(face.nodes);
                const int beyond = face.boundary < 0 ? mesh.beyond(cell, face) : -1;
                const Vec3 offset = (beyond < 0 ? polygon.centre() : centres[beyond]) - centres[cell];
                links.push_back({cell, beyond, polygon.area_vector(), offset});
            }
            weigh(std::span(links).subspan(starts.back()), mesh.dimension);
            starts.push_back(std::ssize(links));
        }
    }

    std::vector<double> volumes, sweeps;  ///< Not swept; and what sweeping about an axis multiplies them by.
    std::vector<Link> links;
    std::vector<int64_t> starts{0};
};

/// For each link, sums over the quantities.
struct Differences {
    Differences(const Stencils& stencils, const std::vector<Quantity>& quantities)
        : second(stencils.links.size()), diffused_second(second.size()), diffused_first(second.size()) {
        for (const auto& [values, diffuses] : quantities) {
            std::vector<Vec3> gradients(values.size());
            for (const Link& link : stencils.links) {
                if (link.beyond >= 0) gradients[link.cell] += (values[link.beyond] - values[link.cell]) * link.weight;
            }
            for (size_t at = 0; at < second.size(); ++at) {
                const Link& link = stencils.links[at];
                if (link.beyond < 0) continue;
                const double change = values[link.beyond] - values[link.cell];
                const double bend = std::abs(change - dot(gradients[link.cell], link.offset)) +
                                    std::abs(change - dot(gradients[link.beyond], link.offset));
                second[at] += bend * bend;
                diffused_second[at] += diffuses ? bend * bend : 0;
                diffused_first[at] += diffuses ? change * change : 0;
            }
        }
    }

    std::vector<double> second, diffused_second, diffused_first;  ///< Of squares.
};

}  // namespace

ErrorEstimate::ErrorEstimate(const CellMesh& mesh, Geometry geometry, const Layout& layout, const WholeFlow& flow) {
    const Stencils stencils(mesh, geometry);
    const Differences differences(stencils, quantities_of(flow, layout));
    const std::vector<Link>& links = stencils.links;
    const auto mass_of = [&](int cell) { return flow.density[cell] * stencils.volumes[cell] * stencils.sweeps[cell]; };
    // [kg/s]
    const auto conductance = [&](const Link& link) {
        if (flow.viscosity.empty()) return 0.0;
        return flow.viscosity[link.cell] * stencils.sweeps[link.cell] * dot(link.area, link.area) /
               std::abs(dot(link.area, link.offset));
    };
    double mass = 0, dissipation = 1e-300, crossing = 1e-300;  // the last is twice the flow through the domain
    std::vector<double> expansion(mesh.cell_count()), dissipated(mesh.cell_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) mass += mass_of(cell);
    for (size_t at = 0; at < links.size(); ++at) {
        const Link& link = links[at];
        const Vec3 velocity = velocity_in(flow, layout, link.cell);
        if (link.beyond < 0) {
            crossing += flow.density[link.cell] * stencils.sweeps[link.cell] * std::abs(dot(velocity, link.area));
            continue;
        }
        expansion[link.cell] += dot(velocity_in(flow, layout, link.beyond) - velocity, link.area);
        dissipated[link.cell] += conductance(link) * differences.diffused_first[at];
    }
    dissipation += std::reduce(dissipated.begin(), dissipated.end());
    starts_ = stencils.starts;
    errors_.resize(links.size());
    for (size_t at = 0; at < links.size(); ++at) {
        const Link& link = links[at];
        const double second = differences.second[at];
        beyond_.push_back(link.beyond);
        if (constexpr double round_off = 1e-18; second < round_off) continue;
        const double flux = flow.density[link.cell] * stencils.sweeps[link.cell] *
                            std::abs(dot(velocity_in(flow, layout, link.cell), link.area));
        const double upwinded = std::min(upwind_weight * flux * differences.diffused_second[at], dissipated[link.cell]);
        double error =
            mass_of(link.cell) / mass * std::sqrt(second) +
            (diffusion_weight * conductance(link) * differences.diffused_second[at] + upwinded) / dissipation;
        if (expansion[link.cell] > 0 && expansion[link.beyond] > 0) {
            const double acoustic = std::sqrt(flow.density[link.cell] * flow.primitive[Layout::pressure][link.cell]);
            error += expansion_weight *
                     std::min(acoustic * stencils.sweeps[link.cell] * norm(link.area) / crossing, 1.0) * second;
        }
        errors_[at] = error / (2 * stencils.volumes[link.cell]) * link.area;
    }
}

double ErrorEstimate::own_error(int cell, const Vec3& extent) const {
    double sum = 0;
    for (int64_t at = starts_[cell]; at < starts_[cell + 1]; ++at) sum += std::abs(dot(errors_[at], extent));
    return sum;
}

// A shock that runs through cells of changing size leaves streaks of entropy, so a cell nearly keeps up with the next.
double ErrorEstimate::operator()(int cell, const Vec3& extent) const {
    double most = own_error(cell, extent);
    for (int64_t at = starts_[cell]; at < starts_[cell + 1]; ++at) {
        if (beyond_[at] >= 0) most = std::max(most, 0.8 * own_error(beyond_[at], extent));
    }
    return most;
}

// At a fixed temperature, velocity and composition, every conserved density is in proportion to the pressure.
std::vector<std::vector<double>> carry_over(const std::vector<std::vector<double>>& primitive,
                                            const std::vector<double>& volumes, const std::vector<int>& origins,
                                            const std::vector<double>& new_volumes) {
    std::vector<double> filled(volumes.size());
    for (size_t cell = 0; cell < origins.size(); ++cell) filled[origins[cell]] += new_volumes[cell];
    std::vector<std::vector<double>> rows(primitive.size());
    for (size_t row = 0; row < rows.size(); ++row) {
        for (const int origin : origins)
            rows[row].push_back(primitive[row][origin] *
                                (row == Layout::pressure ? volumes[origin] / filled[origin] : 1));
    }
    return rows;
}

std::vector<double> volumes_of(const CellMesh& mesh, Geometry geometry) {
    std::vector<double> volumes(mesh.cell_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) volumes[cell] = swept_volume(mesh.element(cell), geometry);
    return volumes;
}

}  // namespace gusset
