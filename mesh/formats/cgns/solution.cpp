// Cell-centred fields in a CGNS file, written and read.

#include "core/error.hpp"
#include "mesh/formats/cgns/hdf5.hpp"
#include "mesh/formats/cgns/links.hpp"
#include "mesh/formats/cgns/units.hpp"
#include "mesh/formats/cgns_writer.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace gusset {
namespace {

constexpr const char* solution_name = "FlowSolution";

/// A zone's cell count in each index direction.
std::vector<int> cell_shape(const CgnsNode& zone) {
    const std::vector<int64_t> size = zone.integers(3);
    const auto directions = static_cast<ptrdiff_t>(size.size() / 3);
    return {size.begin() + directions, size.begin() + 2 * directions};
}

double cell_count(const CgnsNode& zone) {
    const std::vector<int> shape = cell_shape(zone);
    return std::accumulate(shape.begin(), shape.end(), 1.0, std::multiplies<>());
}

CgnsNode solution_to_write(const CgnsNode& zone) {
    if (auto solution = zone.find(solution_name)) return std::move(*solution);
    CgnsNode solution = zone.add(solution_name, "FlowSolution_t");
    solution.add("GridLocation", "GridLocation_t", "CellCenter");
    return solution;
}

/// Those of a field whose standard name tells.
std::optional<CgnsUnits::Exponents> exponents_of(std::string_view name) {
    constexpr std::pair<const char*, CgnsUnits::Exponents> units[] = {{"Density", {1, -3}},
                                                                      {"Pressure", {1, -1, -2}},
                                                                      {"Temperature", {0, 0, 0, 1}},
                                                                      {"Velocity", {0, 1, -1}},
                                                                      {"Momentum", {1, -2, -1}},
                                                                      {"EnergyStagnationDensity", {1, -1, -2}},
                                                                      {"ViscosityEddy", {1, -1, -1}},
                                                                      {"ViscosityMolecular", {1, -1, -1}},
                                                                      {"TurbulentEnergyKinetic", {0, 2, -2}},
                                                                      {"TurbulentDissipationRate", {0, 0, -1}},
                                                                      {"TurbulentSANuTilde", {0, 2, -1}},
                                                                      {"TurbulentDistance", {0, 1}}};
    for (const auto& [standard, exponents] : units) {
        if (!name.starts_with(standard)) continue;
        const std::string_view rest = name.substr(std::string_view(standard).size());
        if (rest.size() <= 1 || rest == "Stagnation" || rest.starts_with("Vibrational")) return exponents;
    }
    return {};
}

void add_units(const CgnsNode& field, std::string_view name) {
    if (name == "Mach" || name.starts_with("MassFraction"))
        field.add("DataClass", "DataClass_t", "NondimensionalParameter");
    if (const auto exponents = exponents_of(name))
        field.add_reals("DimensionalExponents", "DimensionalExponents_t", *exponents);
}

/// The arrays of a zone's last cell-centred solution. `units` are the base's, and become that solution's.
std::vector<CgnsNode> fields_of(const CgnsNode& zone, CgnsUnits& units) {
    std::vector<CgnsNode> fields;
    const CgnsUnits of_zone = units.within(zone);
    for (const CgnsNode& solution : zone.children("FlowSolution_t")) {
        if (solution.text_of("GridLocation") != "CellCenter") continue;
        fields = solution.children("DataArray_t");
        units = of_zone.within(solution);
    }
    return fields;
}

/// Returns the arrays' paths. With null `values` their data are left out.
std::vector<std::string> write_field(const std::vector<CgnsNode>& zones, const std::string& name,
                                     const std::string& short_name, const double* values) {
    std::vector<std::string> paths;
    for (const CgnsNode& zone : zones) {
        const CgnsNode solution = solution_to_write(zone);
        const auto count = static_cast<size_t>(cell_count(zone));
        solution.remove(short_name);
        const CgnsNode field = solution.add_array(short_name, true, values, count, cell_shape(zone));
        field.keep_full_name(name, short_name);
        add_units(field, name);
        paths.push_back(field.path());
        if (values) values += count;
    }
    return paths;
}

/// The values of an array from `first` to `end`, by whole planes across its last dimension.
std::vector<double> read_run(const CgnsNode& field, const CgnsUnits& units, const std::string& name, int64_t first,
                             int64_t end) {
    CgnsRange range{{}, field.shape()};
    range.low.resize(range.high.size());
    const int64_t plane = std::accumulate(range.high.begin(), range.high.end() - 1, int64_t{1}, std::multiplies<>());
    range.low.back() = first / plane;
    range.high.back() = (end + plane - 1) / plane;
    const std::vector<double> values = units.read(field, exponents_of(name).value_or(CgnsUnits::Exponents{}), range);
    return {values.begin() + first % plane, values.begin() + first % plane + end - first};
}

std::string field_name(const CgnsNode& field) {
    return field.full_name(field.name());
}

}  // namespace

CgnsSolutionWriter::CgnsSolutionWriter(const std::string& path)
    : path_(path), file_(std::make_unique<CgnsFile>(path, CgnsFile::Mode::modify)), zones_(file_->zones()) {}

CgnsSolutionWriter::~CgnsSolutionWriter() = default;

void CgnsSolutionWriter::write(const std::string& name, const std::vector<double>& values) {
    double cells = 0;
    for (const CgnsNode& zone : zones_) cells += cell_count(zone);
    if (cells != values.size())
        throw std::logic_error(fmt::format("{} has {} values for {} cells", name, values.size(), cells));
    add_field(name, values.data());
}

void CgnsSolutionWriter::reserve(const std::string& name) {
    std::ranges::move(add_field(name, nullptr), std::back_inserter(reserved_));
}

std::vector<std::string> CgnsSolutionWriter::add_field(const std::string& name, const double* values) {
    if (std::ranges::count(fields_, name)) throw std::logic_error(fmt::format("{} is written twice", name));
    fields_.push_back(name);
    CgnsNames names({"GridLocation"});
    std::string short_name;
    for (const std::string& field : fields_) short_name = names(field);
    return write_field(zones_, name, short_name, values);
}

void CgnsSolutionWriter::write(const CgnsPatch& patch,
                               const std::vector<std::pair<std::string, std::vector<double>>>& fields) {
    const CgnsNode boundary = zones_[patch.owner].child("ZoneBC").child(patch.name);
    const CgnsNode set = boundary.add("Surface", "BCDataSet_t", "BCGeneral");
    set.add("GridLocation", "GridLocation_t", "FaceCenter");  // also in 2-D: ParaView skips values at EdgeCenter
    const CgnsNode data = set.add("DirichletData", "BCData_t");
    for (const auto& [name, values] : fields) add_units(data.add_reals(name, "DataArray_t", values), name);
}

void CgnsSolutionWriter::write_solids(const Grid& grid, const Connectivity& connectivity,
                                      const std::vector<double>& temperature) {
    write_cgns_base(file_->root(), cgns_solids_base, grid, connectivity);
    write_field(file_->root().child(cgns_solids_base).children("Zone_t"), "Temperature", "Temperature",
                temperature.data());
}

void CgnsSolutionWriter::set_time(double time) {
    const CgnsNode base = file_->base();
    base.remove("SimulationType");
    base.remove("BaseIterativeData");
    base.add("SimulationType", "SimulationType_t", "TimeAccurate");
    base.add("BaseIterativeData", "BaseIterativeData_t", std::vector{1})
        .add_reals("TimeValues", "DataArray_t", {&time, 1});
    for (const CgnsNode& zone : zones_) {
        zone.remove("ZoneIterativeData");
        zone.add("ZoneIterativeData", "ZoneIterativeData_t")
            .add("FlowSolutionPointers", "DataArray_t", fmt::format("{:32}", solution_to_write(zone).name()), {32, 1});
    }
}

std::vector<std::vector<FieldStretch>> CgnsSolutionWriter::close() {
    std::vector<int64_t> counts;
    for (const CgnsNode& zone : std::exchange(zones_, {})) counts.push_back(static_cast<int64_t>(cell_count(zone)));
    file_->close();
    if (reserved_.empty()) return {};
    const std::vector<int64_t> offsets = place_arrays(path_, reserved_);
    std::vector<std::vector<FieldStretch>> fields(offsets.size() / counts.size());
    auto offset = offsets.begin();
    for (std::vector<FieldStretch>& field : fields) {
        int64_t first = 0;
        for (const int64_t cells : counts) field.push_back({std::exchange(first, first + cells), cells, *offset++});
    }
    return fields;
}

std::vector<std::string> cgns_field_names(const std::string& path) {
    const CgnsFile file(path, CgnsFile::Mode::read);
    std::optional<std::vector<std::string>> common;
    for (const CgnsNode& zone : file.zones()) {
        std::vector<std::string> names;
        CgnsUnits units;
        for (const CgnsNode& field : fields_of(zone, units)) names.push_back(field_name(field));
        if (!common) common = names;
        std::erase_if(*common, [&](const std::string& name) { return !std::ranges::count(names, name); });
    }
    return common.value_or(std::vector<std::string>{});
}

std::vector<std::vector<double>> read_cgns_fields(const std::string& path, const std::vector<std::string>& names,
                                                  std::string* doubt, int64_t first_cell, int64_t end_cell) {
    const CgnsFile file(path, CgnsFile::Mode::read);
    std::vector<std::vector<double>> values(names.size());
    int64_t skipped = 0;
    for (const CgnsNode& zone : file.zones()) {
        CgnsUnits units = CgnsUnits().within(file.base());
        const std::vector<CgnsNode> fields = fields_of(zone, units);
        std::vector<std::string> choices;
        std::ranges::transform(fields, std::back_inserter(choices), field_name);
        const auto cells = static_cast<int64_t>(cell_count(zone));
        const int64_t first = std::max<int64_t>(first_cell - skipped, 0), end = std::min(end_cell - skipped, cells);
        for (size_t k = 0; k < names.size(); ++k) {
            const auto found = std::ranges::find(choices, names[k]);
            if (found == choices.end()) zone.fail(unknown_name("cell-centred field", names[k], choices));
            const CgnsNode& field = fields[found - choices.begin()];
            if (doubt && doubt->empty()) *doubt = units.doubt(field);
            if (const double size = field.size(); size != cell_count(zone))
                field.fail(fmt::format("{} values for {} cells. Write the solution without rind.", size, cells));
            if (first < end)
                std::ranges::copy(read_run(field, units, names[k], first, end), std::back_inserter(values[k]));
        }
        skipped += cells;
    }
    return values;
}

std::vector<double> read_cgns_field(const std::string& path, const std::string& name, std::string* doubt,
                                    int64_t first_cell, int64_t end_cell) {
    return std::move(read_cgns_fields(path, {name}, doubt, first_cell, end_cell)[0]);
}

}  // namespace gusset
