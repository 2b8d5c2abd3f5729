#include "driver/case/initial.hpp"

#include "core/route.hpp"
#include "core/text.hpp"
#include "driver/igniters.hpp"
#include "gridtools/locate.hpp"
#include "mesh/formats/cgns_writer.hpp"
#include "mesh/formats/grid_file.hpp"
#include "output/flow/fields.hpp"
#include "physics/boundaries/profile.hpp"

#include <filesystem>
#include <numeric>

namespace gusset {
namespace {

/// A solution's primitives, for `cells` from the `first` on. What it lacks, such as another model's turbulence, comes
/// from the case's initial state.
Field read_solution(const std::string& path, int64_t first, int64_t cells, const Case& setup,
                    std::vector<std::string>& warnings) {
    const Layout& layout = setup.model.layout;
    const std::vector<std::string> names = primitive_names(setup.model), stored = cgns_field_names(path);
    const auto holds = [&](const std::string& name) { return std::count(stored.begin(), stored.end(), name) > 0; };
    const auto fractions = names.begin() + layout.first_carried();
    const bool has_fractions = std::any_of(fractions, fractions + layout.fractions(), holds);
    std::vector<std::string> wanted;
    std::ranges::copy_if(names, std::back_inserter(wanted), holds);
    std::string doubt;
    std::vector<std::vector<double>> fields = read_cgns_fields(path, wanted, &doubt, first, first + cells);
    auto field = fields.begin();
    Field values(layout.primitives(), cells);
    for (int row = 0; row < layout.primitives(); ++row) {
        const bool is_fraction = row >= layout.first_carried() && row < layout.first_carried() + layout.fractions();
        if (holds(names[row])) {
            std::copy_n(std::exchange(*field++, {}).begin(), cells, values[row]);
        } else if (row < layout.first_carried()) {
            refuse("{}: it has no cell-centred field {}. Give the solution.cgns of an earlier run.", path, names[row]);
        } else {
            std::fill_n(values[row], cells, is_fraction && has_fractions ? 0.0 : setup.initial[row]);
        }
    }
    if (!doubt.empty())
        warnings.push_back(
            fmt::format("{}: the solution is taken as it stands, though {}. Export it in SI.", path, doubt));
    std::vector<std::vector<double>> mode_temperatures;
    for (int molecule : setup.model.gas->modes()) {
        const std::string name = species_field("TemperatureVibrational", *setup.model.gas, molecule);
        mode_temperatures.push_back(
            read_cgns_field(path, holds(name) ? name : "Temperature", nullptr, first, first + cells));
    }
    std::vector<double> composition(layout.fractions() + layout.modes);
    const Rows carried = values.at(0).from(layout.first_carried());
    for (int64_t cell = 0; cell < cells; ++cell) {
        if (!(values[Layout::pressure][cell] > 0 && values[Layout::temperature][cell] > 0))
            refuse("{}: cell {} has no physical state.", path, first + cell + 1);
        double sum = 0;
        for (int s = 0; s < layout.fractions(); ++s) sum += carried[s][cell];
        if (layout.fractions() && !(sum > 0.5)) refuse("{}: its species are not those of this case's gas.", path);
        for (int s = 0; s < layout.fractions(); ++s) composition[s] = carried[s][cell] /= sum;
        for (int mode = 0; mode < layout.modes; ++mode) {
            setup.model.gas->set_modes(mode_temperatures[mode][cell], composition.data());
            carried[layout.fractions() + mode][cell] = composition[layout.fractions() + mode];
        }
    }
    return values;
}

void add_source(const Config& source, Domain& domain) {
    source.allow({"power", "force", "where", "sphere"});
    const Config force = source["force"];
    const Layout& layout = domain.layout();
    if (force && layout.dimension == 2 && (force.vector().z != 0 || (layout.axisymmetric && force.vector().y != 0)))
        force.fail(force.key() +
                   (layout.axisymmetric ? " must lie along the axis, x." : " has a z component, but the grid is 2-D."));
    const Volume region = force && !source["where"] && !source["sphere"] ? Volume() : Volume(source);
    const bool heats = source["power"] || !force;
    if ((heats && !domain.add_heat(region, source["power"].positive())) ||
        (force && !domain.add_force(region, force.vector())))
        source.fail(source.key() + " holds no cell's centre. Check its place and size, in metres.");
}

}  // namespace

std::vector<std::string> primitive_names(const FlowModel& model) {
    std::vector<std::string> names = {"Pressure", "Temperature"};
    for (int axis = 0; axis < model.layout.dimension; ++axis) names.push_back(std::string("Velocity") + "XYZ"[axis]);
    for (int s = 0; s < model.layout.fractions(); ++s) names.push_back(species_field("MassFraction", *model.gas, s));
    for (int molecule : model.gas->modes()) names.push_back(species_field("EnergyVibrational", *model.gas, molecule));
    if (!model.turbulence) return names;
    for (const TurbulenceModel::Scalar& scalar : model.turbulence->scalars()) names.push_back(scalar.name);
    return names;
}

void fill_with_state(const FlowState& state, Domain& domain) {
    Field& primitive = domain.primitive();
    for (int row = 0; row < primitive.rows(); ++row) std::fill_n(primitive[row], primitive.stride(), state[row]);
}

void StateTable::store(const Route& route, const Field& primitives) {
    for (int row = 0; row < primitives.rows(); ++row) rows.push_back(route.store(primitives[row]));
}

void StateTable::give(const std::vector<int64_t>& donors, Domain& domain) const {
    const Route route(domain.ranks(), donors, cells);
    for (int row = 0; row < std::ssize(rows); ++row) std::ranges::copy(route.fetch(rows[row]), domain.primitive()[row]);
}

void start_from_solution(const Config& entry, const Case& setup, Domain& domain, std::vector<std::string>& warnings) {
    const Communicator& ranks = domain.ranks();
    const Grid& own = domain.part().grid;
    std::string path, hindrance;
    ranks.on_root([&] { path = entry.path() + (std::filesystem::is_directory(entry.path()) ? "/solution.cgns" : ""); });
    path = broadcast(ranks, path);
    SpreadGrid source = read_spread_grid(path, "", ranks, hindrance);
    if (source.grid.dimension != own.dimension)
        entry.fail(fmt::format("{} is {}-D, but this grid is {}-D.", path, source.grid.dimension, own.dimension));

    StateTable table{broadcast(ranks, source.grid.whole_first_cells().back())};
    const Slabs readers{table.cells, source.is_spread ? ranks.size() : 1};
    const bool reads = ranks.rank() < readers.ranks;
    std::vector<int64_t> numbers(reads ? readers.first(ranks.rank() + 1) - readers.first(ranks.rank()) : 0);
    std::iota(numbers.begin(), numbers.end(), readers.first(ranks.rank()));
    Field values(domain.layout().primitives(), 0);
    ranks.together([&] {
        if (reads) values = read_solution(path, readers.first(ranks.rank()), std::ssize(numbers), setup, warnings);
    });
    table.store(Route(ranks, std::exchange(numbers, {}), table.cells), std::exchange(values, {}));
    const Grid share = take_share(std::move(source), ranks, numbers);
    table.give(locate_cells(own, share, numbers, ranks), domain);
}

void set_initial_state(const Case& setup, Domain& domain, std::vector<std::string>& warnings) {
    Field& primitive = domain.primitive();
    fill_with_state(setup.initial, domain);
    Igniters(setup.config, *setup.model.gas).apply(domain);
    for (const Config& source : setup.config["sources"].items()) add_source(source, domain);
    const Config start = setup.config["initial"];
    if (!start.is_map()) return;
    start.allow({"state", "regions", "solution", "profile"});
    if (start["solution"] && start["profile"])
        start["profile"].fail("give a solution or a profile to start from, not both.");
    if (start["solution"]) start_from_solution(start["solution"], setup, domain, warnings);

    std::vector<Vec3> centres;
    for_each_cell(domain.part().grid,
                  [&](int64_t /*cell*/, const Element& element) { centres.push_back(element.centre()); });
    if (start["profile"]) {
        Profile profile(start["profile"], setup.model, setup.initial, warnings);
        profile.place(centres);
        copy_rows(profile.at(0), primitive.rows(), domain.cell_count(), primitive);
    }
    for (const Config& region : start["regions"].items()) {
        region.allow({"state", "where", "sphere"});
        region["state"].text();
        const FlowState& state = setup.context().state(region["state"]);
        const Volume volume(region);
        bool any = false;
        for (int cell = 0; cell < domain.cell_count(); ++cell) {
            if (!volume.contains(centres[cell])) continue;
            any = true;
            for (int row = 0; row < primitive.rows(); ++row) primitive[row][cell] = state[row];
        }
        if (!domain.ranks().any(any))
            region.fail(region.key() + " holds no cell's centre. Check its place and size, in metres.");
    }
}

}  // namespace gusset
