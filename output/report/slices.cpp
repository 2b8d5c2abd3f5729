#include "output/report/slices.hpp"

#include "core/collectives.hpp"
#include "output/cuts/slice.hpp"
#include "output/flow/fields.hpp"
#include "output/report/raster.hpp"

#include <numeric>
#include <optional>

namespace gusset::report {
namespace {

void add_faces(Box& box, const BoundaryLoads& boundary) {
    for (const FaceLoad& face : boundary.faces) {
        for (int n = 0; n < face.polygon.size(); ++n) box.add(face.polygon.corner[n]);
    }
}

/// What a window's plane cuts from a cell; in 2-D, the cell itself.
Slice outline_of(const Element& cell, const Window& window) {
    if (is_flat(cell.type)) return {cell.corner};
    Plane plane;
    plane.point[window.normal] = window.position;
    plane.normal[window.normal] = 1;
    return slice(cell, plane);
}

/// The part of a plane that lies in this rank's cells.
struct Sheet {
    Window window;
    Box box;           ///< Round all ranks' parts.
    double count = 0;  ///< Of all ranks' cells.

    template <class Visit>
    void for_each_outline(const Snapshot& snapshot, Visit&& visit) const {
        for_each_cell(snapshot.grid, [&](int64_t number, const Element& cell) {
            const Slice outline = outline_of(cell, window);
            if (outline.size() > 2) visit(static_cast<int>(number), cell.type, outline);
        });
    }

    Sheet(const Snapshot& snapshot, const Window& plane) : window(plane) {
        for_each_outline(snapshot, [&](int, CellType, const Slice& outline) {
            ++count;
            for (int n = 0; n < outline.size(); ++n) box.add(outline.corner[n]);
        });
        box = joined(snapshot.ranks, box);
        count = snapshot.ranks.sum(count);
    }

    /// The window on `part`, to scale unless that would leave a sliver.
    Window framed(const Box& part, Window::Kind kind) const {
        Window result = window;
        result.kind = kind;
        result.left = part.low[window.across()], result.right = part.high[window.across()];
        result.bottom = part.low[window.up()], result.top = part.high[window.up()];
        const bool side = kind == Window::Kind::side;
        const double widest = side ? 1400 : 540, tallest = side ? 620 : 480, least = side ? 180 : 140;
        const double across = result.right - result.left, up = result.top - result.bottom;
        const double scale = std::min(widest / across, tallest / up);
        result.width = static_cast<int>(std::lrint(std::max(scale * across, least)));
        result.height = static_cast<int>(std::lrint(std::max(scale * up, least)));
        return result;
    }
};

/// Of the symmetry planes, or else the middle planes, that contain x: the one that cuts the most cells.
Sheet side_sheet(const Snapshot& snapshot, const Box& domain) {
    if (snapshot.layout.dimension == 2) return {snapshot, {.position = std::numeric_limits<double>::quiet_NaN()}};
    std::optional<Sheet> best;
    for (const int normal : {2, 1}) {
        // A little way in, so that the plane is in cells and not between them.
        const double low = domain.low[normal], high = domain.high[normal], hair = 1e-6 * (high - low);
        Window plane{.normal = normal, .position = 0.5 * (low + high) + hair};
        for (const double end : {high, low}) {
            const auto on_end = [&](const FaceLoad& face) {
                return std::abs(face.polygon.centre()[normal] - end) < hair;
            };
            const auto holds_end = [&](const BoundaryLoads& boundary) {
                return boundary.type == "symmetry" && std::ranges::any_of(boundary.faces, on_end);
            };
            if (!snapshot.ranks.any(std::ranges::any_of(snapshot.boundaries, holds_end))) continue;
            plane.symmetry = true;
            plane.position = end == low ? low + hair : high - hair;
        }
        const Sheet sheet(snapshot, plane);
        const auto merit = [](const Sheet& candidate) { return candidate.count * (candidate.window.symmetry ? 3 : 1); };
        if (!best || merit(sheet) > 1.5 * merit(*best)) best = sheet;
    }
    return *best;
}

/// The whole sheet, or the neighbourhood of a body that would be lost in it.
Box part_of_interest(const Snapshot& snapshot, const Sheet& sheet) {
    Box walls;
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        if (boundary.is_wall()) add_faces(walls, boundary);
    }
    walls = joined(snapshot.ranks, walls);
    const int across = sheet.window.across(), up = sheet.window.up();
    const auto extent = [&](const Box& box) {
        return std::max(box.high[across] - box.low[across], box.high[up] - box.low[up]);
    };
    const double size = extent(walls);
    if (!(size > 0) || size > 0.15 * extent(sheet.box)) return sheet.box;
    Box part = sheet.box;
    for (const int axis : {across, up}) {
        part.low[axis] = std::max(part.low[axis], walls.low[axis] - size);
        part.high[axis] = std::min(part.high[axis], walls.high[axis] + (axis == across ? 3 : 1) * size);
        if (part.low[axis] >= part.high[axis]) return sheet.box;
    }
    return part;
}

/// A dozen cells each way round the sheet's first patch cell, if the grid has blocks and patches.
std::optional<Box> patch_neighbourhood(const Snapshot& snapshot, const Sheet& sheet) {
    if (snapshot.first_zone_cell == 0 || snapshot.first_zone_cell == snapshot.total_cells) return std::nullopt;
    double first = Box::far;
    Box cell;
    sheet.for_each_outline(snapshot, [&](int number, CellType, const Slice& outline) {
        const int64_t global = snapshot.global_cells[number];
        if (global < snapshot.first_zone_cell || static_cast<double>(global) > first) return;
        first = static_cast<double>(global);
        cell = {};
        for (int n = 0; n < outline.size(); ++n) cell.add(outline.corner[n]);
    });
    Box part = joined(snapshot.ranks, snapshot.ranks.min(first) == first ? cell : Box{});
    const int across = sheet.window.across(), up = sheet.window.up();
    const double size = std::max(part.high[across] - part.low[across], part.high[up] - part.low[up]);
    if (!(size > 0)) return std::nullopt;
    for (const int axis : {across, up}) {
        part.low[axis] = std::max(sheet.box.low[axis], part.low[axis] - 12 * size);
        part.high[axis] = std::min(sheet.box.high[axis], part.high[axis] + 12 * size);
    }
    return part;
}

/// The mass fractions most worth a picture: the usual marks of burning, then those that vary most.
std::vector<std::string> telling_species(const Snapshot& snapshot) {
    const int fractions = snapshot.layout.fractions();
    std::vector<double> ends(2 * size_t(fractions), -Box::far);
    for (size_t n = 0; n < size_t(fractions); ++n) {
        for (const double value :
             std::span(snapshot.primitive[snapshot.layout.first_carried() + n], snapshot.global_cells.size())) {
            ends[2 * n] = std::max(ends[2 * n], value), ends[2 * n + 1] = std::max(ends[2 * n + 1], -value);
        }
    }
    snapshot.ranks.max(ends);
    std::vector<std::pair<double, std::string>> ranked;
    for (size_t n = 0; n < size_t(fractions); ++n) {
        const std::string& name = snapshot.gas.species()[n].name;
        const double range = ends[2 * n] + ends[2 * n + 1], bonus = name == "H2O"  ? 3
                                                                    : name == "H2" ? 2
                                                                    : name == "OH" ? 1
                                                                                   : 0;
        if (range > 1e-6) ranked.emplace_back(-range - bonus, species_field("MassFraction", snapshot.gas, n));
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<std::string> names;
    for (size_t n = 0; n < ranked.size() && n < 3; ++n) names.push_back(ranked[n].second);
    return names;
}

void append(View& whole, const View& part) {
    whole.tiles.insert(whole.tiles.end(), part.tiles.begin(), part.tiles.end());
    for (size_t n = 0; n < part.fields.size(); ++n)
        whole.fields[n].insert(whole.fields[n].end(), part.fields[n].begin(), part.fields[n].end());
}

/// Visits fields at these cells.
using FieldSource = std::function<void(const std::vector<int>& cells, const FieldVisitor& visit)>;

/// Collective; whole on the root.
View take_view(const Snapshot& snapshot, const Sheet& sheet, const Window& window, const FieldSource& fields) {
    View view{window};
    std::vector<int> cells;
    sheet.for_each_outline(snapshot, [&](int number, CellType type, const Slice& outline) {
        // An outline of more corners than a tile has is laid as a fan of tiles.
        for (int next = 1; next + 1 < outline.size(); --next) {
            Tile tile{snapshot.global_cells[number], -1, type, 1, {window.spot(outline.corner[0])}};
            while (tile.size < tile.corner.size() && next < outline.size())
                tile.corner[tile.size++] = window.spot(outline.corner[next++]);
            bool seen = false;
            scan(window, tile, [&](auto&&...) { seen = true; });
            if (!seen) continue;
            view.tiles.push_back(tile);
            cells.push_back(number);
        }
    });
    fields(cells, [&](const std::string& name, const double* values) {
        view.names.push_back(name);
        view.fields.emplace_back(values, values + cells.size());
    });
    snapshot.ranks.collect(snapshot.ranks.is_root() ? "" : pack(view), [&](int rank, const std::string& bytes) {
        if (rank > 0) append(view, unpack<View>(bytes));
    });
    return view;
}

/// Of `wanted`, it has the fields that the solution has.
View take_gas_view(const Snapshot& snapshot, const Sheet& sheet, const Window& window,
                   const std::vector<std::string>& wanted) {
    return take_view(snapshot, sheet, window, [&](const std::vector<int>& cells, const FieldVisitor& visit) {
        for_each_field(snapshot, cells, wanted, visit);
    });
}

/// The solids' temperature, if the plane of the gas's side view cuts them.
void add_solid_view(const Snapshot& gas, const Window& plane, std::vector<View>& views) {
    const SolidState solids = gas.solids();
    std::vector<int64_t> numbers(solids.temperature.size());
    std::iota(numbers.begin(), numbers.end(), gas.total_cells);
    const Snapshot snapshot{gas.ranks, gas.geometry, solids.mesh.grid, numbers, 0, 0, gas.gas};
    const Sheet sheet(snapshot, plane);
    if (sheet.count == 0) return;
    views.push_back(take_view(snapshot, sheet, sheet.framed(sheet.box, Window::Kind::side),
                              [&](const std::vector<int>& cells, const FieldVisitor& visit) {
                                  std::vector<double> values;
                                  for (const int cell : cells) values.push_back(solids.temperature[cell]);
                                  visit("SolidTemperature", values.data());
                              }));
}

}  // namespace

std::vector<View> take_views(const Snapshot& snapshot, const std::vector<int64_t>& block_ends) {
    Box domain;
    const auto add_points = [&](const auto& part) {
        std::ranges::for_each(part.points, [&](const Vec3& p) { domain.add(p); });
    };
    std::ranges::for_each(snapshot.grid.blocks, add_points);
    std::ranges::for_each(snapshot.grid.zones, add_points);
    domain = joined(snapshot.ranks, domain);

    const Sheet side = side_sheet(snapshot, domain);
    if (side.count == 0) return {};
    const Box part = part_of_interest(snapshot, side);
    const std::vector<std::string> species = telling_species(snapshot);
    std::vector<std::string> wanted = {"Mach", "Density", "Pressure", "Temperature"};
    wanted.insert(wanted.end(), {"HeatRelease", "MixtureFraction"});
    wanted.insert(wanted.end(), species.begin(), species.end());
    if (snapshot.layout.modes > 0)
        wanted.push_back(species_field("TemperatureVibrational", snapshot.gas, snapshot.gas.modes()[0]));
    wanted.insert(wanted.end(),
                  {"ViscosityEddy", "MeanVelocityX", "CovarianceVelocity_xy", "LesShare", "ResolvedEnergyShare"});
    std::vector<View> views = {take_gas_view(snapshot, side, side.framed(part, Window::Kind::side), wanted)};
    if (const std::optional<Box> patch = patch_neighbourhood(snapshot, side)) {
        views.push_back(take_gas_view(snapshot, side, side.framed(*patch, Window::Kind::close_up), {}));
    }

    if (snapshot.solids) add_solid_view(snapshot, side.window, views);

    // A grid only a few cells deep has nothing to show across the stream.
    const bool deep = static_cast<double>(snapshot.total_cells) > 7.5 * side.count;
    for (const double share : deep ? std::vector{0.3, 0.55, 0.8, 0.99} : std::vector<double>{}) {
        const Sheet section(snapshot,
                            {.normal = 0, .position = part.low.x + (share + 1e-7) * (part.high.x - part.low.x)});
        wanted = {"Mach", species.empty() ? "Pressure" : species[0]};
        if (section.count > 0)
            views.push_back(
                take_gas_view(snapshot, section, section.framed(section.box, Window::Kind::section), wanted));
    }

    for (View& view : views) {
        for (Tile& tile : view.tiles) {
            const auto block = std::upper_bound(block_ends.begin(), block_ends.end(), tile.cell);
            if (block != block_ends.end()) tile.block = static_cast<int>(block - block_ends.begin());
        }
        // The caption should not show the hair's breadth by which the plane was moved.
        const double length = domain.high[view.window.normal] - domain.low[view.window.normal];
        if (std::abs(view.window.position) < 1e-5 * length) view.window.position = 0;
    }
    return views;
}

}  // namespace gusset::report
