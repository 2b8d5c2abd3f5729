#include "output/cuts/sections.hpp"

#include "chemistry/oxygen.hpp"

namespace gusset {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// The integrals over one plane, and the figures that follow from them.
class Section {
public:
    Section(const Gas& gas, const Vec3& normal, const OxygenCount& oxygen)
        : gas_(gas), normal_(normal), oxygen_(oxygen), sums_(first_composition + gas.composition_count(), 0.0) {}

    void add(const Stream& stream, double slice_area) {
        const GasProperties gas = properties(gas_, stream.state);
        const GasState total = stagnation(gas_, stream);
        const double through = dot(stream.velocity, normal_), speed = norm(stream.velocity);
        const double flow = gas.density * through * slice_area;
        sums_[area] += slice_area;
        sums_[pressure_force] += stream.state.pressure * slice_area;
        sums_[gross_flow] += std::abs(flow);
        sums_[mass] += flow;
        sums_[pressure] += flow * stream.state.pressure;
        sums_[temperature] += flow * stream.state.temperature;
        sums_[mach] += flow * speed / gas.sound_speed;
        sums_[normal_mach] += flow * through / gas.sound_speed;
        sums_[total_pressure] += flow * total.pressure;
        sums_[total_temperature] += flow * total.temperature;
        sums_[total_enthalpy] += flow * (gas.enthalpy + 0.5 * speed * speed);
        for (int axis = 0; axis < 3; ++axis) sums_[momentum + axis] += flow * stream.velocity[axis];
        sums_[gross_total_pressure] += std::abs(flow) * total.pressure;
        sums_[gross_total_pressure_squared] += std::abs(flow) * total.pressure * total.pressure;
        const Oxygen oxygen = oxygen_(stream.state.composition);
        sums_[mixed] += flow * std::min(oxygen.demand, oxygen.supply);
        for (size_t row = 0; row < stream.state.composition.size(); ++row) {
            sums_[first_composition + row] += flow * stream.state.composition[row];
        }
        extremes_ = {std::max(extremes_[0], total.pressure), std::max(extremes_[1], -total.pressure)};
    }

    void gather(const Communicator& ranks) {
        ranks.sum(sums_);
        ranks.max(extremes_);
    }
    bool is_empty() const { return sums_[area] == 0; }

    Figures figures() const {
        const double thrust = sums_[pressure_force] + dot(vector_sum(), normal_);
        Figures figures{{"area", sums_[area]},
                        {"mass_flow", sums_[mass]},
                        {"stream_thrust", thrust},
                        {"energy_flow", sums_[total_enthalpy]},
                        {"area_weighted_pressure", sums_[pressure_force] / sums_[area]},
                        {"pressure", mean(pressure)},
                        {"temperature", mean(temperature)},
                        {"velocity", flows() ? dot(vector_sum(), normal_) / sums_[mass] : none},
                        {"mach", mean(mach)},
                        {"total_pressure", mean(total_pressure)},
                        {"total_temperature", mean(total_temperature)},
                        {"total_enthalpy", mean(total_enthalpy)}};
        add_uniform_state(figures, thrust);
        const double level = sums_[gross_total_pressure] / sums_[gross_flow];
        const double variance = sums_[gross_total_pressure_squared] / sums_[gross_flow] - level * level;
        figures.emplace_back("distortion", (extremes_[0] + extremes_[1]) / mean(total_pressure));
        figures.emplace_back("rms_distortion", std::sqrt(std::max(variance, 0.0)) / level);
        if (oxygen_.can_burn()) add_burning(figures);
        for (int s = 0; s < gas_.fraction_count(); ++s) {
            figures.emplace_back("mass_flow_" + gas_.species()[s].name, sums_[first_composition + s]);
        }
        return figures;
    }

    Figures ratios(const Stream& reference, double full_capture) const {
        const double kinetic = 0.5 * dot(reference.velocity, reference.velocity);
        double efficiency = none;
        if (flows() && kinetic > 0 && mean(total_pressure) > 0) {
            const double hot = temperature_at_enthalpy(gas_, mean(total_enthalpy), composition());
            efficiency = expansion_energy(gas_, {mean(total_pressure), hot, composition()}, reference.state.pressure);
        }
        Figures figures{{"pressure_ratio", mean(pressure) / reference.state.pressure},
                        {"temperature_ratio", mean(temperature) / reference.state.temperature},
                        {"total_pressure_recovery", mean(total_pressure) / stagnation(gas_, reference).pressure},
                        {"kinetic_energy_efficiency", efficiency / kinetic}};
        if (full_capture > 0) figures.emplace(figures.begin(), "mass_capture", std::abs(sums_[mass]) / full_capture);
        return figures;
    }

private:
    /// Over the area, over the absolute mass flow ("gross"), and from `mass` on over the mass flow.
    enum Sum {
        area,
        pressure_force,
        gross_flow,
        gross_total_pressure,
        gross_total_pressure_squared,
        mass,
        pressure,
        temperature,
        mach,
        normal_mach,
        total_pressure,
        total_temperature,
        total_enthalpy,
        mixed,
        momentum,
        first_composition = momentum + 3
    };

    /// Whether there is enough net flow to weight a mean with.
    bool flows() const { return std::abs(sums_[mass]) > 1e-6 * sums_[gross_flow]; }
    double mean(int sum) const { return flows() ? sums_[sum] / sums_[mass] : none; }
    Vec3 vector_sum() const { return {sums_[momentum], sums_[momentum + 1], sums_[momentum + 2]}; }
    std::vector<double> composition() const {
        std::vector<double> values(gas_.composition_count());
        for (size_t row = 0; row < values.size(); ++row) values[row] = mean(first_composition + static_cast<int>(row));
        return values;
    }

    void add_uniform_state(Figures& figures, double thrust) const {
        std::optional<Stream> stream;
        if (flows()) {
            const Fluxes fluxes{std::abs(sums_[mass]) / sums_[area], thrust / sums_[area], mean(total_enthalpy),
                                composition()};
            stream = uniform_stream(gas_, fluxes, std::abs(mean(normal_mach)) > 1);
        }
        const double speed = stream ? stream->velocity.x : none;
        figures.insert(figures.end(),
                       {{"uniform_pressure", stream ? stream->state.pressure : none},
                        {"uniform_temperature", stream ? stream->state.temperature : none},
                        {"uniform_velocity", std::copysign(speed, sums_[mass])},
                        {"uniform_mach", stream ? speed / properties(gas_, stream->state).sound_speed : none},
                        {"uniform_total_pressure", stream ? stagnation(gas_, *stream).pressure : none}});
    }

    void add_burning(Figures& figures) const {
        const Oxygen oxygen = oxygen_(composition());
        const double limit = std::min(oxygen.demand, oxygen.supply);
        const bool both = limit > 1e-6 * std::max(oxygen.demand, oxygen.supply);
        figures.insert(figures.end(), {{"equivalence_ratio", oxygen.supply > 0 ? oxygen.demand / oxygen.supply : none},
                                       {"mixing_efficiency", both ? mean(mixed) / limit : none},
                                       {"combustion_efficiency", both ? oxygen.burnt / limit : none}});
    }

    const Gas& gas_;
    Vec3 normal_;
    const OxygenCount& oxygen_;
    std::vector<double> sums_;
    std::array<double, 2> extremes_{-Box::far, -Box::far};  ///< The largest total pressure, and minus the smallest.
};

}  // namespace

void for_each_slice(const Grid& grid, Geometry geometry, const Sections& sections, bool ahead,
                    const std::function<void(size_t, int64_t, double)>& visit) {
    const std::vector<double>& places = sections.places;
    for_each_cell(grid, [&](int64_t number, const Element& cell) {
        double low = Box::far, high = -Box::far;
        for (int k = 0; k < cell.corner.size(); ++k) {
            low = std::min(low, dot(cell.corner[k], sections.normal));
            high = std::max(high, dot(cell.corner[k], sections.normal));
        }
        const double margin = 1e-11 * (norm(cell.corner[0]) + high - low);
        auto place = std::lower_bound(places.begin(), places.end(), low - margin);
        for (; place != places.end() && *place <= high + margin; ++place) {
            const Slice cut = slice(cell, {*place * sections.normal, ahead ? -sections.normal : sections.normal});
            const double area = cut.area(geometry);
            if (area > 0 && sections.where.contains(cut.centre())) visit(place - places.begin(), number, area);
        }
    });
}

std::vector<Figures> measure(const Snapshot& snapshot, const Sections& sections,
                             const std::optional<Reference>& reference) {
    const OxygenCount oxygen(snapshot.gas, reference ? reference->stream.state.composition : std::vector<double>{});
    std::vector<Section> planes(sections.places.size(), Section(snapshot.gas, sections.normal, oxygen));
    // A plane on the grid's upstream end has no cells behind it, and takes those ahead.
    for (const bool ahead : {false, true}) {
        Sections rest{sections.normal, {}, sections.where};
        std::vector<Section*> empty;
        for (size_t k = 0; k < planes.size(); ++k) {
            if (!planes[k].is_empty()) continue;
            rest.places.push_back(sections.places[k]);
            empty.push_back(&planes[k]);
        }
        if (empty.empty()) break;
        for_each_slice(snapshot.grid, snapshot.geometry, rest, ahead, [&](size_t plane, int64_t cell, double area) {
            empty[plane]->add(stream_of(primitives_of(snapshot, cell).data(), snapshot.layout), area);
        });
        for (Section* plane : empty) plane->gather(snapshot.ranks);
    }
    std::vector<Figures> result;
    for (const Section& plane : planes) {
        Figures& figures = result.emplace_back(plane.figures());
        if (!reference) continue;
        const Figures ratios = plane.ratios(reference->stream, reference->full_capture(snapshot));
        figures.insert(figures.end(), ratios.begin(), ratios.end());
    }
    return result;
}

}  // namespace gusset
