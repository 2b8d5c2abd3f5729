#include "output/cuts/cuts.hpp"

#include "core/collectives.hpp"
#include "core/text.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "mesh/formats/grid_file.hpp"
#include "mesh/surface_tree.hpp"
#include "output/cuts/crossings.hpp"
#include "output/cuts/engine.hpp"
#include "output/cuts/samples.hpp"
#include "output/cuts/sections.hpp"

namespace gusset {
namespace {

template <class T>
struct Named {
    std::string name;
    Config source;
    T value;
};

template <class Read>
auto read_each(const Config& map, Read&& read) {
    std::vector<Named<decltype(read(map))>> found;
    for (const auto& [name, entry] : map.entries()) found.push_back({name, entry, read(entry)});
    return found;
}

/// The one of x, y and z that an entry gives, or -1.
int stated_axis(const Config& entry) {
    int found = -1;
    for (int axis = 0; axis < 3; ++axis) {
        const Config place = entry[std::string(1, "xyz"[axis])];
        if (place && (found >= 0 || entry["point"] || entry["normal"])) {
            place.fail("give just one of x, y, z, or a point and a normal; `where` keeps part of a plane.");
        }
        if (place) found = axis;
    }
    return found;
}

Sections read_plane(const Config& entry) {
    entry.allow({"x", "y", "z", "point", "normal", "where"});
    Sections plane{{}, {}, entry["where"].box()};
    if (const int axis = stated_axis(entry); axis >= 0) {
        const Config place = entry[std::string(1, "xyz"[axis])];
        if (place.is_list()) place.fail("a plane has one position; a range goes under output.sweeps.");
        plane.normal[axis] = 1;
        plane.places = {place.number()};
        return plane;
    }
    if (!entry["point"]) entry.fail("a plane needs x, y or z, or a point and a normal.");
    plane.normal = unit(entry["normal"].vector());
    if (norm(plane.normal) == 0) entry["normal"].fail("the normal cannot be zero.");
    plane.places = {dot(entry["point"].vector(), plane.normal)};
    return plane;
}

Sections read_sweep(const Config& entry) {
    entry.allow({"x", "y", "z", "count", "where"});
    const int axis = stated_axis(entry);
    if (axis < 0) entry.fail("a sweep needs a range, such as x: [0, 1].");
    const Config range = entry[std::string(1, "xyz"[axis])];
    const std::vector<double> ends = range.numbers();
    if (ends.size() != 2 || ends[0] >= ends[1]) range.fail(range.key() + " must be [low, high].");
    Sections sweep{{}, {}, entry["where"].box()};
    sweep.normal[axis] = 1;
    const int count = entry["count"].integer(2, 10'000, 51);
    for (int k = 0; k < count; ++k) sweep.places.push_back(std::lerp(ends[0], ends[1], k / (count - 1.0)));
    return sweep;
}

Line read_line(const Config& entry) {
    entry.allow({"from", "to", "points"});
    const Line line{entry["from"].vector(), entry["to"].vector(),
                    entry["points"] ? entry["points"].integer(2, 1'000'000) : 0};
    if (line.start == line.end) entry.fail("this line has no length.");
    return line;
}

[[noreturn]] void refuse_miss(const Config& source, const Snapshot& snapshot) {
    const Box box = joined(snapshot.ranks, bounds(snapshot.grid));
    source.fail(fmt::format("{} meets no cell; the grid lies between {} and {}.", source.key(), describe_point(box.low),
                            describe_point(box.high)));
}

void check_sections(const Named<Sections>& entry, const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    const bool flat = grid.dimension == 2;
    if (flat && entry.value.normal.z != 0)
        entry.source.fail("the grid is 2-D, so a plane's normal can have no z part.");
    bool met = false;
    for (const bool ahead : {false, true}) {
        for_each_slice(grid, flat ? Geometry::planar : Geometry::three_d, entry.value, ahead,
                       [&](size_t, int64_t, double) { met = true; });
        if (snapshot.ranks.any(met)) return;
    }
    refuse_miss(entry.source, snapshot);
}

/// The centre of the cell on the boundary face nearest to a point outside the grid, if that is near.
Vec3 nearest_cell(const Config& source, const Vec3& point, const Grid& grid, const Connectivity& connectivity,
                  std::vector<std::string>& notes) {
    constexpr double reach = 0.25;  // of the face's size
    const OuterFace& nearest = *std::ranges::min_element(connectivity.faces, {}, [&](const OuterFace& face) {
        return face.kind == OuterFace::Kind::boundary ? norm(closest_point(face.polygon, point) - point) : Box::far;
    });
    const Vec3 foot = closest_point(nearest.polygon, point);
    const double area = norm(nearest.polygon.area_vector()), size = grid.dimension == 2 ? area : std::sqrt(area);
    const std::string where = fmt::format("{} lies {:.3g} m outside the grid, beyond \"{}\" at {}", source.key(),
                                          norm(foot - point), connectivity.names[nearest.name], describe_point(foot));
    if (norm(foot - point) > reach * size) source.fail(where + ", and meets no cell. Move it there.");
    notes.push_back(fmt::format("{}: {}, so it reads the cell on that face.", source.place(), where));
    return OuterCells(grid).behind(nearest).centre();
}

CutTable sweep_table(const Named<Sections>& sweep, const std::vector<Figures>& planes) {
    const Vec3& normal = sweep.value.normal;
    CutTable table{sweep.name, {normal.x != 0 ? "x" : normal.y != 0 ? "y" : "z"}};
    for (const auto& figure : planes[0]) table.columns.push_back(figure.first);
    for (size_t k = 0; k < planes.size(); ++k) {
        if (planes[k][0].second == 0) continue;
        table.rows.push_back({sweep.value.places[k]});
        for (const auto& figure : planes[k]) table.rows.back().push_back(figure.second);
    }
    return table;
}

/// The figures of a plane that go into the performance table, in its order.
Figures headlines(const Figures& plane) {
    Figures chosen;
    for (const char* name : {"mass_flow", "mass_capture", "mach", "pressure_ratio", "temperature_ratio",
                             "total_pressure_recovery", "kinetic_energy_efficiency", "distortion", "rms_distortion",
                             "stream_thrust", "equivalence_ratio", "mixing_efficiency", "combustion_efficiency"}) {
        std::copy_if(plane.begin(), plane.end(), std::back_inserter(chosen),
                     [&](const auto& figure) { return figure.first == name; });
    }
    return chosen;
}

bool is_supersonic(const Figures& plane) {
    return std::ranges::any_of(plane, [](const auto& figure) { return figure.first == "mach" && figure.second > 1; });
}

}  // namespace

struct Cuts::Parts {
    Config whole_case;
    std::vector<Named<Sections>> planes, sweeps;
    std::vector<Named<Line>> lines;
    std::vector<Named<Vec3>> probes;
    std::optional<Reference> reference;
    std::string exit_plane, throat_plane;
    std::vector<Component> components;
    std::vector<int64_t> probe_cells;
    std::optional<Sampler> probe_sampler;
};

Cuts::Cuts(const Config& whole_case) : parts_(std::make_unique<Parts>()) {
    const Config output = whole_case["output"];
    *parts_ = {whole_case, read_each(output["planes"], read_plane), read_each(output["sweeps"], read_sweep),
               read_each(output["lines"], read_line),
               read_each(output["probes"], [](const Config& entry) { return entry.vector(); })};
    if (!output["performance"]) return;
    parts_->reference = read_reference(whole_case);
    std::vector<std::string> names;
    for (const auto& plane : parts_->planes) names.push_back(plane.name);
    parts_->components = read_components(output["performance"]);
    const Config throat = output["performance"]["throat"];
    parts_->throat_plane = throat ? throat.choice("plane", names) : "throat";
    const Config exit = output["performance"]["plane"];
    if (exit || !names.empty()) parts_->exit_plane = exit.choice("plane", names, names.empty() ? "" : names.back());
}

Cuts::~Cuts() = default;

void Cuts::check(const Snapshot& snapshot) const {
    for (const auto& plane : parts_->planes) check_sections(plane, snapshot);
    for (const auto& sweep : parts_->sweeps) check_sections(sweep, snapshot);
    for (const auto& [name, end, where] : parts_->components)
        check_sections(
            {name, parts_->whole_case["output"]["performance"]["components"][name], {{1, 0, 0}, {end}, where}},
            snapshot);
    const auto check_flat = [&](const Config& source, const Vec3& point) {
        if (snapshot.grid.dimension == 2 && point.z != 0) source.fail("the grid is 2-D, so give points as [x, y].");
    };
    for (const auto& [name, source, line] : parts_->lines) {
        for (const Vec3& end : {line.start, line.end}) check_flat(source, end);
        if (!snapshot.ranks.any(!find_crossings(snapshot.grid, line.start, line.end, snapshot.ranks).empty()))
            refuse_miss(source, snapshot);
    }
    for (const auto& probe : parts_->probes) check_flat(probe.source, probe.value);
    if (parts_->reference && parts_->reference->up)
        check_flat(parts_->whole_case["output"]["performance"]["up"], *parts_->reference->up);
}

void Cuts::place_probes(const Snapshot& snapshot, const Grid& grid, const Connectivity& connectivity,
                        std::vector<std::string>& notes) {
    const Communicator& ranks = snapshot.ranks;
    for (Named<Vec3>& probe : parts_->probes) {
        int64_t& cell = parts_->probe_cells.emplace_back(find_cell(snapshot.grid, probe.value, ranks));
        if (ranks.any(cell >= 0)) continue;
        if (!ranks.any(std::ranges::count(connectivity.faces, OuterFace::Kind::boundary, &OuterFace::kind) > 0))
            refuse_miss(probe.source, snapshot);
        ranks.on_root([&] { probe.value = nearest_cell(probe.source, probe.value, grid, connectivity, notes); });
        cell = find_cell(snapshot.grid, broadcast(ranks, probe.value), ranks);
    }
}

bool Cuts::has_probes() const {
    return !parts_->probes.empty();
}

Figures Cuts::read_probes(const Snapshot& snapshot) const {
    if (!parts_->probe_sampler) parts_->probe_sampler.emplace(parts_->whole_case, snapshot);
    const std::vector<std::string>& columns = parts_->probe_sampler->columns();
    std::vector<double> readings;
    for (const int64_t cell : parts_->probe_cells) {
        std::vector<double> values;
        if (cell >= 0) values = parts_->probe_sampler->values(snapshot, cell);
        values.resize(columns.size());
        readings.insert(readings.end(), values.begin(), values.end());
    }
    snapshot.ranks.sum(readings);
    Figures figures;
    for (size_t k = 0; k < readings.size(); ++k) {
        figures.emplace_back(parts_->probes[k / columns.size()].name + "." + columns[k % columns.size()], readings[k]);
    }
    return figures;
}

bool Cuts::has_planes() const {
    return !parts_->planes.empty();
}

std::vector<std::pair<std::string, Figures>> Cuts::measure_planes(const Snapshot& snapshot) const {
    std::vector<std::pair<std::string, Figures>> planes;
    for (const auto& [name, source, plane] : parts_->planes) {
        Figures& figures = planes.emplace_back(name, measure(snapshot, plane, parts_->reference)[0]).second;
        std::erase_if(figures, [](const auto& figure) { return !std::isfinite(figure.second); });
    }
    return planes;
}

bool Cuts::is_started(const Snapshot& snapshot) const {
    return std::ranges::any_of(parts_->planes, [&](const auto& plane) {
        return plane.name == parts_->throat_plane &&
               is_supersonic(measure(snapshot, plane.value, parts_->reference)[0]);
    });
}

CutFigures Cuts::measure_figures(const Snapshot& snapshot) const {
    CutFigures result{measure_planes(snapshot)};
    for (const auto& [name, figures] : result.planes) {
        if (std::none_of(figures.begin(), figures.end(), [](const auto& figure) { return figure.first == "mach"; })) {
            result.warnings.push_back(fmt::format("no net flow crosses plane \"{}\", so it has no mean state.", name));
        }
        if (name == parts_->exit_plane) result.performance = headlines(figures);
    }
    if (parts_->reference) {
        const Figures walls = wall_figures(snapshot, *parts_->reference);
        result.performance.insert(result.performance.end(), walls.begin(), walls.end());
        std::ranges::copy(thrust_figures(snapshot, *parts_->reference), std::back_inserter(result.performance));
        result.components = component_figures(snapshot, *parts_->reference, parts_->components);
        const auto throat =
            std::ranges::find(result.planes, parts_->throat_plane, [](const auto& plane) { return plane.first; });
        if (throat != result.planes.end()) result.performance.emplace_back("started", is_supersonic(throat->second));
    }
    return result;
}

CutFigures Cuts::evaluate(const Snapshot& snapshot) const {
    CutFigures result = measure_figures(snapshot);
    for (const auto& sweep : parts_->sweeps) {
        result.sweeps.push_back(sweep_table(sweep, measure(snapshot, sweep.value, parts_->reference)));
    }
    for (const auto& line : parts_->lines) {
        result.lines.push_back(sample_line(snapshot, Sampler(parts_->whole_case, snapshot), line.value));
        result.lines.back().name = line.name;
    }
    return result;
}

}  // namespace gusset
