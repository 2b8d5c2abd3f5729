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

/// The secant predictor of continuation methods, in the logarithm of whatever is positive.
void follow_trend(const Field& beyond, double reach, const Domain& domain, Field& flow) {
    const Layout& layout = domain.layout();
    // A cell that has changed by more has had a shock or a flame cross it, and is now clear of that.
    const double largest_ratio = std::getenv("LR") ? std::atof(std::getenv("LR")) : 1.5;
    for (int cell = 0; cell < domain.cell_count(); ++cell) {
        const auto is_smooth = [&](int row) {
            return std::max(flow[row][cell], beyond[row][cell]) <
                   largest_ratio * std::min(flow[row][cell], beyond[row][cell]);
        };
        if (!is_smooth(Layout::pressure) || !is_smooth(Layout::temperature)) continue;
        for (int row = 0; row < layout.primitives(); ++row) {
            double& value = flow[row][cell];
            if (row >= Layout::velocity && row < layout.first_carried()) {
                value += reach * (value - beyond[row][cell]);
            } else if (is_smooth(row)) {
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
    if (!neighbours.beyond || std::getenv("NOTREND")) return flow;
    const Field nearest = domain.primitive();
    std::vector<std::string> warnings;
    start_from_solution(neighbours.beyond["initial"]["solution"], setup, domain, warnings);
    follow_trend(scaled_flow(neighbours.beyond, setup, domain), neighbours.reach, domain, flow);
    std::ranges::copy(nearest.values(), domain.primitive().values().begin());
    return flow;
}

}  // namespace gusset
