#include "driver/sweep/warm_start.hpp"

#include "core/reduce.hpp"
#include "driver/case/initial.hpp"
#include "physics/reconstruction.hpp"

namespace gusset {
namespace {

/// The domain's flow, which answers the `neighbour` case, in the units of this one's stream.
Field scaled_flow(const Config& neighbour, const Case& setup, Domain& domain) {
    Case other(neighbour);
    const Layout& layout = domain.layout();
    other.complete(layout.dimension, setup.geometry == Geometry::axisymmetric);
    const double speed = norm(velocity_of(setup.initial.data(), layout));
    const double other_speed = norm(velocity_of(other.initial.data(), other.model.layout));
    Field primitive = domain.primitive();
    for (int row = 0; row < layout.first_carried(); ++row) {
        const double factor = row < Layout::velocity    ? setup.initial[row] / other.initial[row]
                              : speed * other_speed > 0 ? speed / other_speed
                                                        : 1;
        for (int cell = 0; cell < domain.cell_count(); ++cell) primitive[row][cell] *= factor;
    }
    return primitive;
}

/// Whether two positive values differ as across a shock or a flame.
bool has_jumped(double a, double b) {
    constexpr double largest_ratio = 1.5;
    return !(std::max(a, b) < largest_ratio * std::min(a, b));
}

/// The secant predictor of continuation methods, in the logarithm of whatever is positive.
void follow_trend(const Field& beyond, double reach, const Domain& domain, Field& flow) {
    const Layout& layout = domain.layout();
    const auto has_front = [&](int cell) {
        return has_jumped(flow[Layout::pressure][cell], beyond[Layout::pressure][cell]) ||
               has_jumped(flow[Layout::temperature][cell], beyond[Layout::temperature][cell]);
    };
    // Fronts that move far from one point to the next have no trend in any one cell.
    constexpr double most_crossed = 1e-3;
    double crossed = 0;
    for (int cell = 0; cell < domain.cell_count(); ++cell) crossed += has_front(cell) ? 1 : 0;
    if (domain.ranks().sum(crossed) > most_crossed * static_cast<double>(domain.part().total_cells)) return;
    for (int cell = 0; cell < domain.cell_count(); ++cell) {
        if (has_front(cell)) continue;
        for (int row = 0; row < layout.primitives(); ++row) {
            double& value = flow[row][cell];
            if (row >= Layout::velocity && row < layout.first_carried()) {
                value += reach * (value - beyond[row][cell]);
            } else if (!has_jumped(value, beyond[row][cell])) {
                value *= std::pow(value / beyond[row][cell], reach);
            }
        }
    }
    if (!layout.fractions()) return;
    for_each_batch(0, domain.cell_count(),
                   [&](int first, int count) { normalise_fractions(layout, count, flow.at(first)); });
}

}  // namespace

Field warm_start(const Neighbours& neighbours, const Case& setup, Domain& domain) {
    Field flow = scaled_flow(neighbours.nearest, setup, domain);
    if (!neighbours.beyond) return flow;
    std::vector<std::string> warnings;
    start_from_solution(neighbours.beyond["initial"]["solution"], setup, domain, warnings);
    follow_trend(scaled_flow(neighbours.beyond, setup, domain), neighbours.reach, domain, flow);
    return flow;
}

}  // namespace gusset
