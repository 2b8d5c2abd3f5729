#include "gridtools/make/channel.hpp"
#include "gridtools/make/duct_ports.hpp"
#include "gridtools/make/entries.hpp"

#include <numbers>
#include <optional>

namespace gusset {
namespace {

using std::numbers::pi;

/// From one cell up to another.
using Range = std::pair<int, int>;

/// The nodes [m] along one direction of a part, laid span by span.
struct Row {
    const Config& source;
    double largest, refine;
    std::vector<double> nodes;

    int cells() const { return static_cast<int>(nodes.size()) - 1; }
    /// Goes on to `end` with cells that grow from `first` and `last` (0 for free) up to `largest`.
    void extend(double end, double first = 0, double last = 0) {
        const double start = nodes.back();
        if (end - start > 1e5 * largest) source.fail("this cell size would put over 100,000 cells along the part.");
        const std::vector<double> shares = graded(end - start, first, last, largest, refine);
        for (size_t k = 1; k < shares.size(); ++k) nodes.push_back(std::lerp(start, end, shares[k]));
    }
    Range extend_evenly(double end, int count) {
        const double start = nodes.back();
        for (int k = 1; k <= count; ++k) nodes.push_back(std::lerp(start, end, double(k) / count));
        return {cells() - count, cells()};
    }
};

/// The smaller of two sizes, of which either may be 0 for none.
double finer(double a, double b) {
    return a > 0 && b > 0 ? std::min(a, b) : a + b;
}

double read_slope(const Config& angle) {
    if (std::abs(angle.number(0)) > 60) angle.fail("a wall may slope by 60 degrees at most.");
    return std::tan(angle.number(0) * pi / 180);
}

/// A wedge across the whole width, whose blunt base is at its part's end. In metres.
struct Strut {
    double length, thickness;
    double centre;  ///< Its y.
    Port port;      ///< In the base.
};

/// Lays a duct's parts one after another along x.
class Duct {
public:
    Duct(const Config& duct, const Making& making) : duct_(duct), making_(making), solid_(bool(duct["width"])) {
        duct.allow({"start", "height", "width", "half", "side-walls", "cell-size", "wall-spacing", "parts"});
        const auto [start, height] = read_opening(duct, making);
        x_ = start.x;
        floor_ = start.y;
        roof_ = start.y + height;
        if (!solid_) return;
        half_width_ = duct["width"].positive() / 2;
        half_ = duct["half"].flag(false);
        side_walls_ = duct["side-walls"].flag(true);
    }

    void add(const Config& entry, size_t number, bool last) {
        const Part part = read_part(entry);
        floor_ -= part.step;
        if (part.end_roof <= part.end_floor) entry.fail("the floor meets the roof before this part ends.");
        if (part.strut && last) entry["strut"].fail("a strut needs a part behind it, for its wake.");
        // A part that asks for nothing new carries on the grid lines of the one before, as a strut's wake must.
        const bool plain =
            !entry["cell-size"] && !entry["wall-spacing"] && !entry["port"] && !entry["step"] && !part.strut;
        if (!ahead_ && (!plain || !carry_on_)) lay_section(part);
        carry_on_ = plain;
        const std::string name = entry["name"].text(fmt::format("part{}", number + 1));
        const std::vector<double> stations = lay_stations(part);
        if (part.strut) {
            add_strut(part, stations, name, number == 0);
        } else {
            Block block = fill(part, stations, name);
            if (part.port.in_floor) name_holes(block, 2, part.port.name, 0, along_holes_);
            if (part.port.in_roof) name_holes(block, 3, part.port.name, 0, along_holes_);
            if (ahead_) name_holes(block, 0, ahead_->port.name, 1, {base_hole_});
            if (ahead_) name_side(block, 0, "strut", 1, base_.first, base_.second);
            if (part.step > 0) name_side(block, 0, "floor", 1, 0, step_cells_);
            if (number == 0) name_side(block, 0, "inflow", 1, step_cells_, block.cells()[1]);
            if (last) name_side(block, 1, "exit");
            if (!entry["cavity"]) name_side(block, 2, "floor");
            name_side(block, 3, "roof");
            finish(std::move(block));
        }
        if (entry["cavity"]) add_cavity(entry["cavity"], part.length, part.size.y, part.wall);
        x_ += part.length;
        floor_ = part.end_floor;
        roof_ = part.end_roof;
        ahead_ = part.strut;
    }

private:
    /// In metres; `step` and `wall`, the first cell's height, are 0 for none.
    struct Part {
        Config source;
        double length, step;
        Vec3 size;
        double wall;
        Port port;
        double end_floor, end_roof;
        std::optional<Strut> strut;
    };

    Part read_part(const Config& entry) const {
        entry.allow({"name", "length", "floor-angle", "roof-angle", "step", "cavity", "port", "strut", "cell-size",
                     "wall-spacing"});
        for (const char* key : {"step", "cavity", "port"}) {
            if (entry["strut"] && entry[key])
                entry[key].fail(fmt::format("put the {} and the strut in parts of their own.", key));
        }
        for (const char* key : {"step", "strut", "port", "wall-spacing"}) {
            if (ahead_ && entry[key])
                entry[key].fail(
                    "this part carries on the grid lines of the strut before it. Put a plain part between.");
        }
        if (entry["cavity"] && entry["port"]) entry["port"].fail("put the port and the cavity in parts of their own.");
        const auto inherited = [&](const char* key) { return entry[key] ? entry[key] : duct_[key]; };
        const auto optional = [](const Config& size) { return size ? size.positive() : 0; };
        Part part{entry,
                  entry["length"].positive(),
                  optional(entry["step"]),
                  read_size(inherited("cell-size")),
                  optional(inherited("wall-spacing")),
                  Port::read(entry["port"], solid_)};
        const Port& port = part.port;
        const double length = 2 * port.room(solid_) * port.elongation() * port.rows,
                     width = 2 * port.room(solid_) * port.count;
        if (length > part.length || (solid_ && width > 2 * half_width_)) {
            entry["port"].fail(fmt::format("this port needs a part at least {:.4g} m long{}.", length,
                                           solid_ ? fmt::format(" and {:.4g} m wide", width) : ""));
        }
        part.end_floor = floor_ - part.step + part.length * read_slope(entry["floor-angle"]);
        part.end_roof = roof_ + part.length * read_slope(entry["roof-angle"]);
        if (entry["strut"]) part.strut = read_strut(entry["strut"], part);
        return part;
    }

    Strut read_strut(const Config& entry, const Part& part) const {
        entry.allow({"length", "thickness", "height", "port"});
        const Strut strut{entry["length"].positive(), entry["thickness"].positive(),
                          floor_ + entry["height"].positive(0.5 * (roof_ - floor_)),
                          Port::read(entry["port"], solid_, true)};
        if (strut.length > 0.95 * part.length)
            entry["length"].fail("a strut ends with its part, and needs room ahead of it there; make the part longer.");
        if (strut.centre - 0.5 * strut.thickness <= std::max(floor_, part.end_floor) ||
            strut.centre + 0.5 * strut.thickness >= std::min(roof_, part.end_roof))
            entry.fail("the strut meets the floor or the roof; change its thickness or its height.");
        const double room = 2 * strut.port.room(solid_);
        if (room > strut.thickness || (solid_ && room * strut.port.count > 2 * half_width_))
            entry["port"].fail(
                fmt::format("each of these holes needs {:.4g} m of the strut's thickness and span.", room));
        return strut;
    }

    Vec3 read_size(const Config& entry) const {
        const std::vector<Config> items = entry.items();
        if (items.size() <= 1) return entry.positive() * Vec3{1, 1, 1};
        if (items.size() != (solid_ ? 3 : 2)) entry.fail("give one cell size, or one for each direction.");
        return {items[0].positive(), items[1].positive(), items.back().positive()};
    }

    /// Even, so that a half model has half of them.
    int port_cells(const Port& port) const { return 2 * refined(port.cells, making_.refine / 2); }

    void lay_section(const Part& part) {
        const Port& port = part.port;
        const double at_port = finer(part.wall, port.cell_size()), at_floor = port.in_floor ? at_port : part.wall;
        Row up{part.source, part.size.y, making_.refine, {0}};
        if (part.step > 0) up.extend(part.step, at_floor, part.wall);
        step_cells_ = up.cells();
        if (part.strut) {
            lay_base(part, up);
        } else {
            up.extend(roof_ - floor_, part.step > 0 ? part.wall : at_floor, port.in_roof ? at_port : part.wall);
        }
        heights_ = up.nodes;
        for (double& height : heights_) height /= up.nodes.back();
        if (solid_) lay_spans(part, part.strut ? part.strut->port : port);
    }

    /// The section at a strut's base.
    void lay_base(const Part& part, Row& up) {
        const Strut& strut = *part.strut;
        const double middle = strut.centre - part.end_floor, half = 0.5 * strut.thickness;
        const double edge = finer(part.wall, 0.25 * strut.thickness), hole = strut.port.half_side(solid_);
        up.extend(middle - half, part.wall, edge);
        base_.first = up.cells();
        base_hole_ = {};
        if (strut.port.cells) {
            up.extend(middle - hole, edge, strut.port.cell_size());
            base_hole_ = up.extend_evenly(middle + hole, port_cells(strut.port));
        }
        up.extend(middle + half, strut.port.cells ? strut.port.cell_size() : edge, edge);
        base_.second = up.cells();
        up.extend(part.end_roof - part.end_floor, edge, part.wall);
    }

    void lay_spans(const Part& part, const Port& port) {
        Row out{part.source, part.size.z, making_.refine, {0}};
        std::vector<Range> holes;
        for (int k = port.count / 2; port.cells && k < port.count; ++k) {
            const double centre = half_width_ * (2 * k + 1 - port.count) / port.count;
            if (centre > 0)
                out.extend(centre - port.half_side(true), holes.empty() ? 0 : port.cell_size(), port.cell_size());
            holes.push_back(out.extend_evenly(centre + port.half_side(true), port_cells(port) / (centre > 0 ? 1 : 2)));
        }
        out.extend(half_width_, port.cell_size(), side_walls_ ? part.wall : 0);
        spans_.clear();
        const int middle = half_ ? 0 : out.cells();
        for (int k = -middle; k <= out.cells(); ++k) spans_.push_back(k < 0 ? -out.nodes[-k] : out.nodes[k]);
        across_holes_.clear();
        for (const auto& [from, to] : holes) {
            across_holes_.emplace_back(from > 0 || half_ ? middle + from : middle - to, middle + to);
            if (from > 0 && !half_) across_holes_.emplace_back(middle - to, middle - from);
        }
    }

    std::vector<double> lay_stations(const Part& part) {
        const Port& port = part.port;
        const bool cavity = bool(part.source["cavity"]);
        // A wall across the flow holds slow gas, and needs less resolution than one along it.
        const double corner = std::sqrt(part.wall * part.size.x);
        const auto at_base = [&](const Strut& strut) {
            return finer(finer(corner, 0.25 * strut.thickness), strut.port.cell_size());
        };
        double size = ahead_ ? at_base(*ahead_) : part.step > 0 || cavity ? corner : 0;
        Row along{part.source, part.size.x, making_.refine, {x_}};
        along_holes_.clear();
        for (int row = 0; port.cells && row < port.rows; ++row) {
            const double centre = x_ + part.length * (row + 0.5) / port.rows,
                         half = port.half_side(solid_) * port.elongation();
            along.extend(centre - half, size, port.cell_size() * port.elongation());
            along_holes_.push_back(along.extend_evenly(centre + half, port_cells(port)));
            size = port.cell_size() * port.elongation();
        }
        if (part.strut) {
            size = finer(corner, 0.25 * part.strut->thickness);
            along.extend(x_ + part.length - part.strut->length, 0, size);
            strut_start_ = along.cells();
        }
        along.extend(x_ + part.length, size, part.strut ? at_base(*part.strut) : cavity ? corner : 0);
        return along.nodes;
    }

    /// The point's place once the nearest hole of `port` is made round. `along` is the axis along which its rows lie.
    Vec3 rounded(Vec3 point, const Port& port, int along, double centre) const {
        const double across = nearest_centre(point.z, -half_width_, half_width_, port.count);
        const Vec3 moved = port.rounded({point[along] - centre, 0, point.z - across}, 4 * port_cells(port));
        point[along] = centre + moved.x;
        point.z = across + moved.z;
        return point;
    }

    Block fill(const Part& part, const std::vector<double>& stations, const std::string& name) const {
        Block block = sized_block(name, {int(stations.size()), int(heights_.size()), int(spans_.size())}, part.source);
        for_each_index({0, 0, 0}, block.nodes, [&](const Index3& at) {
            Vec3 point{stations[at[0]], 0, spans_[at[2]]};
            if (solid_ && part.port.cells)
                point = rounded(point, part.port, 0, nearest_centre(point.x, x_, x_ + part.length, part.port.rows));
            if (at[0] == 0 || at[0] + 1 == block.nodes[0]) point.x = stations[at[0]];
            const double run = (point.x - x_) / part.length;
            point.y = std::lerp(std::lerp(floor_, part.end_floor, run), std::lerp(roof_, part.end_roof, run),
                                heights_[at[1]]);
            if (solid_ && ahead_ && ahead_->port.cells) {
                const Vec3 on_base{x_, std::lerp(floor_, roof_, heights_[at[1]]), point.z};
                point += (1 - run) * (rounded(on_base, ahead_->port, 1, ahead_->centre) - on_base);
            }
            block.point(at) = point;
        });
        return block;
    }

    /// A block below the strut and one above it, which join ahead of it.
    void add_strut(const Part& part, const std::vector<double>& stations, const std::string& name, bool first) {
        const Strut& strut = *part.strut;
        for (const bool above : {false, true}) {
            const auto [low, high] = above ? Range{base_.second, int(heights_.size()) - 1} : Range{0, base_.first};
            Block block = sized_block(name + (above ? "-above" : "-below"),
                                      {int(stations.size()), high - low + 1, int(spans_.size())}, part.source);
            for_each_index({0, 0, 0}, block.nodes, [&, low = low, high = high](const Index3& at) {
                const double x = stations[at[0]], run = (x - x_) / part.length;
                const double half = 0.5 * strut.thickness * std::max((x - stations[strut_start_]) / strut.length, 0.0);
                const double bottom = above ? strut.centre + half : std::lerp(floor_, part.end_floor, run),
                             top = above ? std::lerp(roof_, part.end_roof, run) : strut.centre - half;
                const double share = (heights_[low + at[1]] - heights_[low]) / (heights_[high] - heights_[low]);
                block.point(at) = {x, std::lerp(bottom, top, share), spans_[at[2]]};
            });
            if (first) name_side(block, 0, "inflow");
            name_side(block, above ? 2 : 3, "strut", 0, strut_start_, block.cells()[0]);
            name_side(block, above ? 3 : 2, above ? "roof" : "floor");
            finish(std::move(block));
        }
    }

    /// Each of `rows` is a range of cells along `axis`.
    void name_holes(Block& block, int side, const std::string& name, int axis, const std::vector<Range>& rows) const {
        for (const auto& [from, to] : rows) {
            for (const Range& across : across_holes_) {
                if (from == to) return;
                name_side(block, side, name, axis, from, to);
                std::tie(block.regions.back().low[2], block.regions.back().high[2]) = across;
            }
        }
    }

    /// A block under the floor of the last one, whose nodes it shares.
    void add_cavity(const Config& entry, double length, double size, double wall) {
        entry.allow({"depth", "aft-angle"});
        const double depth = entry["depth"].positive(), angle = entry["aft-angle"].positive(90);
        const double ramp = angle < 90 ? depth / std::tan(angle * pi / 180) : 0;
        if (angle > 90 || ramp > 0.9 * length) {
            entry.fail("the aft wall leaves the cavity no floor; make the part longer, or aft-angle nearer to 90.");
        }
        Row up{entry, size, making_.refine, {-depth}};
        up.extend(0, wall, wall);
        const Block& above = making_.blocks.back();
        Block block = sized_block(above.name + "-cavity", {above.nodes[0], up.cells() + 1, above.nodes[2]}, entry);
        for_each_index({0, 0, 0}, block.nodes, [&](const Index3& at) {
            const Vec3& top = above.point({at[0], 0, at[2]});
            block.point(at) = top + up.nodes[at[1]] * Vec3{(top.x - x_) / length * ramp / depth, 1, 0};
        });
        for (int side : {0, 1, 2}) name_side(block, side, "cavity");
        finish(std::move(block));
    }

    void finish(Block block) {
        if (solid_) {
            name_side(block, 4, half_ ? "symmetry" : "side");
            name_side(block, 5, "side");
        }
        making_.blocks.push_back(std::move(block));
    }

    Config duct_;
    const Making& making_;
    bool solid_, half_ = false, side_walls_ = false, carry_on_ = false;
    double x_, floor_, roof_, half_width_ = 0;  ///< Where the next part starts [m].
    std::vector<double> heights_, spans_{0};    ///< Its nodes, as shares of the height and as z [m].
    int step_cells_ = 0, strut_start_ = 0;
    std::vector<Range> along_holes_, across_holes_{{0, 1}};  ///< In i and in k.
    std::optional<Strut> ahead_;                             ///< Of the last part.
    Range base_, base_hole_;                                 ///< In j.
};

}  // namespace

void add_duct(const Config& entry, const Making& making) {
    Duct duct(entry, making);
    const std::vector<Config> parts = entry["parts"].items();
    if (parts.empty()) entry.fail("a duct needs `parts`, such as [{length: 0.1}].");
    for (size_t number = 0; number < parts.size(); ++number)
        duct.add(parts[number], number, number + 1 == parts.size());
}

}  // namespace gusset
