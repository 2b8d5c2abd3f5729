#include "physics/boundaries/profile.hpp"

#include "core/text.hpp"
#include "physics/boundaries/profile_states.hpp"

#include <array>
#include <numeric>

namespace gusset {

Profile::Profile(const std::string& path, const FlowModel& model, const FlowState& base,
                 std::vector<std::string>& warnings)
    : path_(path) {
    using Kind = ProfileColumn::Kind;
    const CsvFile table = read_csv(path);
    const std::vector<ProfileColumn> columns = read_profile_columns(table, model, warnings);
    if (!std::ranges::count(columns, Kind::position, &ProfileColumn::kind))
        refuse("{}:{}: a profile needs a position column: x, y or z.", path, table.header_line);
    if (std::ranges::none_of(columns, [](const ProfileColumn& column) { return column.kind > Kind::position; }))
        refuse("{}:{}: the profile has no flow quantity, such as velocity_x.", path, table.header_line);
    ProfileStates states(columns, model, base);
    for (size_t row = 0; row < table.rows.size(); ++row) {
        std::vector<double> values = table.rows[row];
        Vec3& point = points_.emplace_back();
        for (size_t k = 0; k < columns.size(); ++k) {
            values[k] = columns[k].scale * values[k] + columns[k].zero;
            if (columns[k].kind == Kind::position) point[columns[k].index] = values[k];
        }
        const std::string fault = states.read(values, states_.emplace_back());
        if (!fault.empty()) refuse("{}:{}: {}.", path, table.lines[row], fault);
        extent_.add(point);
    }
    if (const std::vector<std::string> names = states.contradicted(); !names.empty()) {
        warnings.push_back(
            fmt::format("{}:{}: these columns are not used, since the others fix the state, and they differ from it by "
                        "over 1%: {}. Remove whichever are not meant.",
                        path, table.header_line, join(names, ", ")));
    }
    arrange();
    if (model.layout.dimension == 2 && axes_.front() == 2)
        warnings.push_back(path +
                           ": the profile runs along z, but the grid is 2-D, so only its values at z = 0 are used.");
}

void Profile::arrange() {
    const Vec3 size = extent_.high - extent_.low;
    for (int axis = 0; axis < 3; ++axis) {
        if (size[axis] > 1e-9 * norm(size)) axes_.push_back(axis);
    }
    if (axes_.empty()) refuse("{}: a profile needs at least two different positions.", path_);
    std::stable_sort(axes_.begin(), axes_.end(), [&](int a, int b) { return size[a] > size[b]; });

    std::vector<int> order(points_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto key = [&](int k) {
        return std::array{points_[k][axes_[0]], points_[k][axes_[1 % axes_.size()]], points_[k][axes_.back()]};
    };
    std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
    const std::vector<Vec3> points = points_;
    const std::vector<FlowState> states = states_;
    for (size_t k = 0; k < order.size(); ++k) {
        points_[k] = points[order[k]];
        states_[k] = states[order[k]];
        if (k && points_[k] == points_[k - 1]) {
            refuse("{}: two rows have the position ({}, {}, {}); remove one.", path_, points_[k].x, points_[k].y,
                   points_[k].z);
        }
    }

    const Vec3 line = unit(points_.back() - points_.front());
    const auto on_line = [&](const Vec3& point) {
        return norm(cross(point - points_.front(), line)) < 1e-5 * norm(size);
    };
    if (std::all_of(points_.begin(), points_.end(), on_line)) axes_.resize(1);
    size_t lattice = 1;
    for (int axis : axes_) {
        std::vector<double>& levels = levels_.emplace_back();
        for (const Vec3& point : points_) levels.push_back(point[axis]);
        std::sort(levels.begin(), levels.end());
        levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
        lattice *= levels.size();
    }
    if (lattice != points_.size()) levels_.clear();
}

Profile::Weights Profile::weights(const Vec3& position) const {
    if (levels_.empty()) {
        const auto distance = [&](const Vec3& point) {
            double sum = 0;
            for (int axis : axes_) sum += (point[axis] - position[axis]) * (point[axis] - position[axis]);
            return sum;
        };
        const auto nearest = std::min_element(points_.begin(), points_.end(),
                                              [&](const Vec3& a, const Vec3& b) { return distance(a) < distance(b); });
        return {{static_cast<int>(nearest - points_.begin()), 1.0}};
    }
    Weights result{{0, 1.0}};
    for (size_t k = 0; k < axes_.size(); ++k) {
        const std::vector<double>& levels = levels_[k];
        const double at = std::clamp(position[axes_[k]], levels.front(), levels.back());
        const int high = static_cast<int>(std::lower_bound(levels.begin() + 1, levels.end(), at) - levels.begin());
        const double share = (at - levels[high - 1]) / (levels[high] - levels[high - 1]);
        for (const auto& [point, weight] : std::exchange(result, {})) {
            const int start = point * static_cast<int>(levels.size());
            result.insert(result.end(), {{start + high - 1, weight * (1 - share)}, {start + high, weight * share}});
        }
    }
    return result;
}

Field Profile::at(const std::vector<Vec3>& positions) const {
    Field values(static_cast<int>(states_.front().size()), static_cast<std::ptrdiff_t>(positions.size()));
    for (size_t entry = 0; entry < positions.size(); ++entry) {
        for (const auto& [point, weight] : weights(positions[entry])) {
            for (int row = 0; row < values.rows(); ++row) values[row][entry] += weight * states_[point][row];
        }
    }
    return values;
}

void Profile::check_covers(const Box& faces) const {
    for (int axis : axes_) {
        const double low = extent_.low[axis], high = extent_.high[axis], span = faces.high[axis] - faces.low[axis];
        const bool apart = high < faces.low[axis] || low > faces.high[axis];
        if (!apart && (high - low < 100 * span || span == 0)) continue;
        refuse(
            "{}: the profile runs from {} = {:.6g} to {:.6g} m, but its boundary from {:.6g} to {:.6g} m. Check its "
            "units and its position columns.",
            path_, "xyz"[axis], low, high, faces.low[axis], faces.high[axis]);
    }
}

}  // namespace gusset
