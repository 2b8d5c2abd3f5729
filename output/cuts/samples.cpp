#include "output/cuts/samples.hpp"

#include "core/bytes.hpp"
#include "output/cuts/crossings.hpp"
#include "output/cuts/stream.hpp"
#include "physics/turbulence/model.hpp"

namespace gusset {
namespace {

/// One cell's part of a line.
struct Reading {
    double enter = 0, leave = 0;
    std::vector<double> values;

    double middle() const { return 0.5 * (enter + leave); }
    template <class Archive>
    void members(Archive& archive) {
        archive(enter, leave, values);
    }
};

const double* eddy_viscosity(const Snapshot& snapshot) {
    for (const CellField& field : snapshot.extra_fields) {
        if (field.name == "ViscosityEddy") return field.values;
    }
    return nullptr;
}

/// Running means and their moments, as opposed to the turbulence model's fields.
bool is_statistic(const CellField& field) {
    return field.name.find("Mean") != std::string::npos || field.name.find("ariance") != std::string::npos;
}

std::vector<Reading> read_along(const Snapshot& snapshot, const Sampler& sampler, const Line& line) {
    std::vector<Reading> local, all;
    for (const Crossing& crossing : find_crossings(snapshot.grid, line.start, line.end, snapshot.ranks)) {
        local.push_back({crossing.enter, crossing.leave, sampler.values(snapshot, crossing.cell)});
    }
    for (const std::string& bytes : snapshot.ranks.all_gather(pack(local))) {
        for (Reading& reading : unpack<std::vector<Reading>>(bytes)) all.push_back(std::move(reading));
    }
    std::sort(all.begin(), all.end(), [](const Reading& a, const Reading& b) { return a.middle() < b.middle(); });
    return all;
}

/// Linear between the middles of cells that touch, and constant from there to a boundary. Empty outside the grid.
std::vector<double> values_at(const std::vector<Reading>& readings, double distance, double tolerance) {
    const auto before = [&](const Reading& reading) { return reading.leave + tolerance < distance; };
    const auto cell = std::partition_point(readings.begin(), readings.end(), before);
    if (cell == readings.end() || cell->enter - tolerance > distance) return {};
    std::vector<double> values = cell->values;
    const bool onward = distance > cell->middle();
    if (cell == (onward ? readings.end() - 1 : readings.begin())) return values;
    const Reading& other = cell[onward ? 1 : -1];
    if ((onward ? other.enter - cell->leave : cell->enter - other.leave) > tolerance) return values;
    const double share = (distance - cell->middle()) / (other.middle() - cell->middle());
    for (size_t k = 0; k < values.size(); ++k) values[k] = std::lerp(values[k], other.values[k], share);
    return values;
}

}  // namespace

Sampler::Sampler(const Config& whole_case, const Snapshot& snapshot) : columns_{"pressure", "temperature"} {
    const Layout& layout = snapshot.layout;
    const std::vector<SpeciesInfo>& species = snapshot.gas.species();
    for (int axis = 0; axis < layout.dimension; ++axis) columns_.push_back(std::string("velocity_") + "xyz"[axis]);
    for (int s = 0; s < layout.fractions(); ++s) columns_.push_back("Y_" + species[s].name);
    for (int molecule : snapshot.gas.modes()) columns_.push_back("vibration_" + species[molecule].name);
    if (layout.turbulence) {
        for (const auto& scalar : make_turbulence_model(whole_case["turbulence"])->scalars()) {
            columns_.push_back(scalar.symbol);
        }
    }
    columns_.insert(columns_.end(), {"density", "mach", "total_pressure", "total_temperature"});
    if (eddy_viscosity(snapshot)) columns_.emplace_back("eddy_viscosity");
    for (const CellField& field : snapshot.extra_fields) {
        if (is_statistic(field)) columns_.push_back(field.name);
    }
}

std::vector<double> Sampler::values(const Snapshot& snapshot, int64_t cell) const {
    std::vector<double> values = primitives_of(snapshot, cell);
    const Stream stream = stream_of(values.data(), snapshot.layout);
    const GasProperties gas = properties(snapshot.gas, stream.state);
    const GasState total = stagnation(snapshot.gas, stream);
    values.insert(values.end(),
                  {gas.density, norm(stream.velocity) / gas.sound_speed, total.pressure, total.temperature});
    if (const double* eddy = eddy_viscosity(snapshot)) values.push_back(eddy[cell]);
    for (const CellField& field : snapshot.extra_fields) {
        if (is_statistic(field)) values.push_back(field.values[cell]);
    }
    return values;
}

CutTable sample_line(const Snapshot& snapshot, const Sampler& sampler, const Line& line) {
    CutTable table{"", {"distance", "x", "y", "z"}};
    table.columns.insert(table.columns.end(), sampler.columns().begin(), sampler.columns().end());
    const double length = norm(line.end - line.start);
    const auto add_row = [&](double distance, const std::vector<double>& values) {
        if (values.empty()) return;
        const Vec3 point = line.start + distance / length * (line.end - line.start);
        table.rows.push_back({distance, point.x, point.y, point.z});
        table.rows.back().insert(table.rows.back().end(), values.begin(), values.end());
    };
    const std::vector<Reading> readings = read_along(snapshot, sampler, line);
    if (line.points == 0) {
        for (const Reading& reading : readings) add_row(reading.middle(), reading.values);
    }
    for (int k = 0; k < line.points; ++k) {
        const double distance = length * k / (line.points - 1);
        add_row(distance, values_at(readings, distance, 1e-7 * length));
    }
    return table;
}

}  // namespace gusset
