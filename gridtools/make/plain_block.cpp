#include "gridtools/make/direction.hpp"
#include "gridtools/make/entries.hpp"
#include "gridtools/make/path.hpp"

#include <numbers>
#include <optional>

namespace gusset {
namespace {

/// The edges in the order of the sides, each running with its index. Corner i + 2 j is at the ends (i, j).
using Edges = std::array<Path, 4>;
constexpr int edge_corners[4][2] = {{0, 2}, {1, 3}, {0, 1}, {2, 3}};

std::vector<double> read_stations(const Config& list) {
    std::vector<double> stations = list.numbers();
    if (stations.size() < 2 || !std::is_sorted(stations.begin(), stations.end(), std::less_equal<>())) {
        list.fail(list.key() + " must be [low, high], or a longer list of rising values.");
    }
    return stations;
}

Edges box_edges(const Config& entry) {
    for (const char* key : {"corners", "imin", "imax", "jmin", "jmax"}) {
        if (entry[key]) entry[key].fail("a block takes either `x` and `y`, or corners and edges.");
    }
    const std::vector<double> x = read_stations(entry["x"]), y = read_stations(entry["y"]);
    Edges edges{Path({x[0], y[0]}), Path({x.back(), y[0]}), Path({x[0], y[0]}), Path({x[0], y.back()})};
    for (int high : {0, 1}) {
        for (size_t k = 1; k < y.size(); ++k) edges[high].add_line({edges[high].start().x, y[k]});
        for (size_t k = 1; k < x.size(); ++k) edges[2 + high].add_line({x[k], edges[2 + high].start().y});
    }
    return edges;
}

Edges read_edges(const Config& entry) {
    if (entry["x"] || entry["y"]) return box_edges(entry);
    std::array<std::optional<Vec3>, 4> corners;
    if (const Config list = entry["corners"]) {
        const std::vector<Config> items = list.items();
        if (items.size() != 4) list.fail("give four corners, going round the block: first along i, then along j.");
        for (int k = 0; k < 4; ++k) corners[k] = read_plane_point(items[k < 2 ? k : 5 - k]);
    }
    Edges edges;
    for (int side = 0; side < 4; ++side) {
        const Config source = entry[side_names[side]];
        if (!source) continue;
        edges[side] = read_path(source);
        for (int end : {0, 1}) {
            std::optional<Vec3>& corner = corners[edge_corners[side][end]];
            const Vec3 point = end ? edges[side].end() : edges[side].start();
            if (corner && *corner != point) {
                source.fail(fmt::format("{} must {} at the corner {}: an edge runs the way its index rises.",
                                        side_names[side], end ? "end" : "start", describe_point(*corner)));
            }
            corner = point;
        }
    }
    for (int side = 0; side < 4; ++side) {
        const auto &start = corners[edge_corners[side][0]], &end = corners[edge_corners[side][1]];
        if (!start || !end) entry.fail("a block needs `x` and `y`, four `corners`, or two opposite edges.");
        if (entry[side_names[side]]) continue;
        edges[side] = Path(*start);
        edges[side].add_line(*end);
    }
    return edges;
}

/// One direction of the block, and its nodes on the two edges that run along it.
struct Rails {
    Direction direction;
    std::array<std::vector<Vec3>, 2> points;
    std::array<std::vector<double>, 2> shares;  ///< Of each edge's length.
    bool sized_on_every_line;
};

Rails make_rails(const Config& entry, const Edges& edges, int axis, double refine) {
    const int side = axis == 0 ? 2 : 0;
    const Path* pair = &edges[side];
    const size_t joints[2] = {pair[0].joints().size(), pair[1].joints().size()};
    if (joints[0] != joints[1] && std::min(joints[0], joints[1]) > 2) {
        entry[side_names[side + 1]].fail(
            "opposite edges need the same number of segments, unless one has just one; "
            "a {polyline} counts as one.");
    }
    if (pair[0].length() + pair[1].length() == 0) entry.fail("this block has no area.");
    const Config spacing = entry["spacing"][axis == 0 ? "i" : "j"];
    int along = -1;
    for (const Config& item : spacing.items()) {
        if (!item["along"]) continue;
        along = item["along"].choice("edge", {side_names[side], side_names[side + 1]}) == side_names[side] ? 0 : 1;
    }
    const int typical = joints[1] > joints[0] || pair[0].length() == 0 ? 1 : 0;
    Rails rails{Direction(entry["cells"].items()[axis], spacing, pair[typical].joints(), refine), {}, {}, along < 0};
    for (int end : {0, 1}) {
        const int model = pair[end].length() == 0 ? 1 - end : along < 0 || pair[along].length() == 0 ? end : along;
        std::vector<double> own = pair[end].joints(), other = pair[model].joints();
        const std::vector<double> distances = rails.direction.distances(other);
        const std::vector<int>& nodes = rails.direction.joint_nodes();
        // Carry the model edge's nodes over segment by segment, so that this edge keeps its own joints.
        other = {0, other.back()};
        if (own.size() > 2) {
            other.clear();
            for (int node : nodes) other.push_back(distances[node]);
        }
        for (double distance : distances) {
            const double here = model == end ? distance : interpolate(other, own, distance);
            rails.points[end].push_back(pair[end].at(here));
            rails.shares[end].push_back(own.back() > 0 ? here / own.back() : distance / distances.back());
        }
    }
    return rails;
}

/// Transfinite interpolation, blended by the edges' own shares of arc length so that clustering reaches inside.
void fill(Block& block, const Rails& i, const Rails& j) {
    const auto mix = [](const Vec3& a, const Vec3& b, double share) { return a + share * (b - a); };
    for_each_index({0, 0, 0}, block.nodes, [&](const Index3& at) {
        const int m = at[0], n = at[1];
        const double u0 = i.shares[0][m], du = i.shares[1][m] - u0, v0 = j.shares[0][n], dv = j.shares[1][n] - v0;
        const double u = (u0 + v0 * du) / (1 - du * dv), v = (v0 + u0 * dv) / (1 - du * dv);
        // Each side's departure from its chord, which is zero if it is straight however it is stretched.
        const Vec3 left = j.points[0][n] - mix(j.points[0].front(), j.points[0].back(), v0);
        const Vec3 right = j.points[1][n] - mix(j.points[1].front(), j.points[1].back(), v0 + dv);
        Vec3& point = block.point(at);
        point = mix(i.points[0][m], i.points[1][m], v) + mix(left, right, u);
        if (m == 0 || m + 1 == block.nodes[0]) point = j.points[m > 0][n];
        if (n == 0 || n + 1 == block.nodes[1]) point = i.points[n > 0][m];
    });
}

/// Slides the nodes along each inner line, whose length is not a blend of the edges', to meet the sizes asked for.
void keep_spacing(Block& block, const Direction& direction, int axis) {
    for (int line = 1; line + 1 < block.nodes[1 - axis]; ++line) {
        const auto node = [&](int k) -> Vec3& { return block.point({axis ? line : k, axis ? k : line, 0}); };
        std::vector<Vec3> points;
        for (int k = 0; k <= direction.cells(); ++k) points.push_back(node(k));
        const std::vector<double> present = distances_along(points);
        std::vector<double> joints;
        for (int k : direction.joint_nodes()) joints.push_back(present[k]);
        const std::vector<double> wanted = direction.distances(joints);
        for (int k = 1; k < direction.cells(); ++k) node(k) = interpolate(present, points, wanted[k]);
    }
}

Block third_dimension(const Block& flat, const Config& entry, double refine) {
    const bool revolved = bool(entry["revolve"]);
    const Config range = entry[revolved ? "revolve" : "z"];
    const std::vector<double> stations = read_stations(range);
    std::vector<double> joints = stations;
    for (double& joint : joints) joint -= stations[0];
    const Direction direction(entry["cells"].items()[2], entry["spacing"]["k"], joints, refine);
    const std::vector<double> distances = direction.distances(joints);
    if (revolved && joints.back() > 360) range.fail("`revolve` is in degrees, and spans at most 360.");
    if (revolved && joints.back() >= 180 * direction.cells()) range.fail("each cell must turn less than 180 degrees.");
    Block block = sized_block(flat.name, {flat.nodes[0], flat.nodes[1], direction.cells() + 1}, entry["cells"]);
    for_each_index({0, 0, 0}, block.nodes, [&](const Index3& at) {
        const Vec3& point = flat.point({at[0], at[1], 0});
        const double place = at[2] == direction.cells() ? stations.back() : stations[0] + distances[at[2]];
        block.point(at) = {point.x, point.y, place};
        if (!revolved) return;
        if (point.y < 0) range.fail("a block that is revolved about x must not reach below y = 0.");
        const double angle = std::fmod(place + 720, 360) * std::numbers::pi / 180;
        block.point(at) = {point.x, point.y * std::cos(angle), point.y * std::sin(angle)};
    });
    return block;
}

void name_sides(Block& block, const Config& names, const Direction& i, const Direction& j) {
    const int sides = 2 * block.dimension();
    names.allow({side_names.begin(), side_names.begin() + sides});
    for (int side = 0; side < sides; ++side) {
        const std::vector<Config> items = names[side_names[side]].items();
        const int axis = side < 2 ? 1 : 0;
        const std::vector<int>& nodes = (axis ? j : i).joint_nodes();
        if (items.size() > 1 && items.size() + 1 != nodes.size()) {
            names[side_names[side]].fail(
                fmt::format("this side has {} segment(s); give one name for each, or one for all.", nodes.size() - 1));
        }
        for (size_t k = 0; k < items.size(); ++k) {
            name_side(block, side, items[k].text(), axis, nodes[k], items.size() > 1 ? nodes[k + 1] : nodes.back());
        }
    }
}

}  // namespace

void add_plain_block(const Config& entry, const Making& making) {
    entry.allow({"name", "x", "y", "z", "revolve", "corners", "imin", "imax", "jmin", "jmax", "cells", "spacing",
                 "names", "refine", "inlet", "busemann", "duct", "ramps", "nozzle"});
    if (entry["z"] && entry["revolve"]) entry["revolve"].fail("a block takes either `z` or `revolve`.");
    const bool solid = entry["z"] || entry["revolve"];
    const Edges edges = read_edges(entry);
    if (entry["cells"].items().size() != (solid ? 3 : 2)) {
        entry["cells"].fail(solid ? "give `cells: [i, j, k]`."
                                  : "give `cells: [i, j]`, or add `z` or `revolve` for a third direction.");
    }
    entry["spacing"].allow(solid ? std::vector<std::string>{"i", "j", "k"} : std::vector<std::string>{"i", "j"});
    const Rails i = make_rails(entry, edges, 0, making.refine), j = make_rails(entry, edges, 1, making.refine);
    const std::string name = entry["name"].text(fmt::format("block{}", making.blocks.size() + 1));
    Block block = sized_block(name, {i.direction.cells() + 1, j.direction.cells() + 1, 1}, entry["cells"]);
    fill(block, i, j);
    // Sliding along one direction disturbs the other, so only the finer is made exact.
    const int axis = i.direction.finest() < j.direction.finest() ? 0 : 1;
    const Rails& finer = axis ? j : i;
    if (finer.sized_on_every_line && std::isfinite(finer.direction.finest()))
        keep_spacing(block, finer.direction, axis);
    if (solid) block = third_dimension(block, entry, making.refine);
    name_sides(block, entry["names"], i.direction, j.direction);
    making.blocks.push_back(std::move(block));
}

}  // namespace gusset
