#include "physics/boundaries/point_table.hpp"

#include "core/columns.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

namespace gusset {
namespace {

/// The level at or above `place`, and that one's share beside the one below.
std::pair<int, double> bracket(const std::vector<double>& levels, double place) {
    const double at = std::clamp(place, levels.front(), levels.back());
    const int high = static_cast<int>(std::lower_bound(levels.begin() + 1, levels.end(), at) - levels.begin());
    return {high, (at - levels[high - 1]) / (levels[high] - levels[high - 1])};
}

std::vector<double> distinct(std::vector<double> values) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

}  // namespace

PointTable::PointTable(const Config& entry) : file_(read_csv((entry.is_map() ? entry["file"] : entry).path())) {
    if (entry.is_map()) entry.allow({"file", "centre"});
    used_.resize(file_.columns.size());
    std::vector<Vec3> points(file_.rows.size());
    const auto take_axis = [&](const std::string& name, int axis) {
        std::optional<size_t> column;
        const std::vector<double> values = take(name, column);
        for (size_t row = 0; row < values.size(); ++row) points[row][axis] = values[row];
        if (column) used_[*column] = true;
        return column.has_value();
    };
    bool placed = false;
    for (int axis = 0; axis < 3; ++axis) placed |= take_axis(std::string(1, "xyz"[axis]), axis);
    // A rake's file may give its station beside the radius.
    if (std::ranges::count(points, points.front()) == std::ssize(points)) {
        std::optional<size_t> column;
        if (!take("r", column).empty()) points.assign(points.size(), {});
        placed |= radial_ = take_axis("r", 1);
    }
    if (entry.is_map() && entry["centre"]) {
        if (!radial_) entry["centre"].fail("a centre is for a profile whose position is the radius r; remove it.");
        centre_ = entry["centre"].vector();
    }
    for (const Vec3& point : points) extent_.add(point);
    const Vec3 size = extent_.high - extent_.low;
    for (int axis = 0; axis < 3; ++axis) {
        if (size[axis] > 1e-9 * norm(size)) axes_.push_back(axis);
    }
    std::ranges::stable_sort(axes_, {}, [&](int axis) { return -size[axis]; });

    // The times at which one probe passed its points are no history.
    std::optional<size_t> clock;
    const std::vector<double> times = take("time", clock);
    const bool repeats = clock && std::ranges::count(points, points.front()) > 1;
    if (repeats && !arrange(points, times))
        refuse("{}: every time needs one row for each of the same positions.", file_.path);
    if (repeats) used_[*clock] = true;
    if (!repeats && !placed)
        refuse("{}:{}: a profile needs a position column: x, y, z or r.", file_.path, file_.header_line);
    if (!repeats && axes_.empty()) refuse("{}: a profile needs at least two different positions.", file_.path);
    if (!repeats) arrange(points, std::vector<double>(points.size()));
    if (!axes_.empty()) find_levels();
}

std::vector<double> PointTable::take(const std::string& name, std::optional<size_t>& column) const {
    std::vector<double> values;
    for (size_t number = 0; number < file_.columns.size(); ++number) {
        const ColumnMatch match = match_column(file_, number, {flow_column(name)});
        if (match.index < 0) continue;
        if (column) refuse_repeated_column(file_, number);
        column = number;
        for (const std::vector<double>& row : file_.rows) values.push_back(match.scale * row[number] + match.zero);
    }
    return values;
}

bool PointTable::arrange(const std::vector<Vec3>& points, const std::vector<double>& times) {
    order_.resize(points.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, {}, [&](int row) {
        std::array<double, 4> key{times[row]};
        for (size_t k = 0; k < axes_.size(); ++k) key[k + 1] = points[row][axes_[k]];
        return key;
    });
    times_ = distinct(times);
    const size_t count = points.size() / times_.size();
    for (size_t k = 0; k < order_.size(); ++k) {
        const Vec3& point = points[order_[k]];
        if (k > 0 && point == points[order_[k - 1]] && times[order_[k]] == times[order_[k - 1]])
            refuse("{}: two rows have the position ({}, {}, {}); remove one.", file_.path, point.x, point.y, point.z);
        if (k < count) points_.push_back(point);
        if (k / count >= times_.size() || times[order_[k]] != times_[k / count] || point != points_[k % count])
            return false;
    }
    return true;
}

void PointTable::find_levels() {
    const Vec3 line = unit(points_.back() - points_.front());
    const auto on_line = [&](const Vec3& point) {
        return norm(cross(point - points_.front(), line)) < 1e-5 * norm(extent_.high - extent_.low);
    };
    if (std::ranges::all_of(points_, on_line)) axes_.resize(1);
    size_t lattice = 1;
    for (const int axis : axes_) {
        std::vector<double> places;
        for (const Vec3& point : points_) places.push_back(point[axis]);
        lattice *= levels_.emplace_back(distinct(places)).size();
    }
    if (lattice != points_.size()) levels_.clear();
}

// The points are in order along the widest axis, so the search goes outward on it until no nearer one can follow.
int PointTable::nearest(const Vec3& position) const {
    const int widest = axes_.empty() ? 0 : axes_.front(), count = static_cast<int>(points_.size());
    const auto is_behind = [&](const Vec3& point) { return point[widest] < position[widest]; };
    const int first = static_cast<int>(std::ranges::partition_point(points_, is_behind) - points_.begin());
    std::pair best{std::numeric_limits<double>::infinity(), 0};
    const auto visit = [&](int index) {
        if (index < 0 || index >= count) return false;
        const Vec3 gap = points_[index] - position;
        double sum = 0;
        for (const int axis : axes_) sum += gap[axis] * gap[axis];
        best = std::min(best, {sum, index});
        return gap[widest] * gap[widest] <= best.first;
    };
    bool ahead = true, behind = true;
    for (int step = 0; ahead || behind; ++step) {
        ahead = ahead && visit(first + step);
        behind = behind && visit(first - 1 - step);
    }
    return best.second;
}

PointTable::Weights PointTable::weights(const Vec3& position) const {
    if (levels_.empty()) return {{nearest(position), 1.0}};
    Weights result{{0, 1.0}};
    for (size_t k = 0; k < axes_.size(); ++k) {
        const auto [high, share] = bracket(levels_[k], position[axes_[k]]);
        for (const auto& [point, weight] : std::exchange(result, {})) {
            const int start = point * static_cast<int>(levels_[k].size());
            result.insert(result.end(), {{start + high - 1, weight * (1 - share)}, {start + high, weight * share}});
        }
    }
    return result;
}

double PointTable::radius_of(const Vec3& position) const {
    return centre_ ? norm(position - *centre_) : std::hypot(position.y, position.z);
}

void PointTable::place(const std::vector<Vec3>& positions) {
    placed_.clear();
    for (const Vec3& position : positions)
        placed_.push_back(weights(radial_ ? Vec3{0, radius_of(position), 0} : position));
}

Field PointTable::at(double time) const {
    Weights moments{{0, 1.0}};
    if (varies_in_time()) {
        const auto [high, share] = bracket(times_, time);
        moments = {{high - 1, 1 - share}, {high, share}};
    }
    Field values(static_cast<int>(rows_.front().size()), std::ssize(placed_));
    for (const auto& [moment, share] : moments) {
        for (size_t entry = 0; entry < placed_.size(); ++entry) {
            for (const auto& [point, weight] : placed_[entry]) {
                const std::vector<double>& source = rows_[order_[moment * points_.size() + point]];
                for (int row = 0; row < values.rows(); ++row) values[row][entry] += share * weight * source[row];
            }
        }
    }
    return values;
}

void PointTable::check_covers(const Box& faces) const {
    Box reach = faces;
    if (radial_) {
        const Vec3 centre = centre_.value_or(Vec3{});
        Vec3 nearest, farthest;
        for (int axis = 0; axis < 3; ++axis) {
            nearest[axis] = std::clamp(centre[axis], faces.low[axis], faces.high[axis]);
            farthest[axis] = 2 * centre[axis] < faces.low[axis] + faces.high[axis] ? faces.high[axis] : faces.low[axis];
        }
        reach = {{0, radius_of(nearest), 0}, {0, radius_of(farthest), 0}};
    }
    for (const int axis : axes_) {
        const double low = extent_.low[axis], high = extent_.high[axis], span = reach.high[axis] - reach.low[axis];
        const bool apart = high < reach.low[axis] || low > reach.high[axis];
        if (!apart && (high - low < 100 * span || span == 0)) continue;
        refuse(
            "{}: the profile runs from {} = {:.6g} to {:.6g} m, but its boundary from {:.6g} to {:.6g} m. Check its "
            "units and its position columns{}.",
            file_.path, radial_ ? 'r' : "xyz"[axis], low, high, reach.low[axis], reach.high[axis],
            radial_ ? ", or give `profile: {file, centre}`" : "");
    }
}

}  // namespace gusset
