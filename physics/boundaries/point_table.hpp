#pragma once

#include "core/config.hpp"
#include "core/csv.hpp"
#include "core/field.hpp"

#include <optional>

namespace gusset {

/// Values that a CSV file gives at points (any of x, y and z, or the radius r), and perhaps at several times.
///
/// Points along a line, or on a rectangular lattice, are interpolated linearly and held constant beyond their ends, and
/// so are the times. Scattered points give each place its nearest one's values.
class PointTable {
public:
    /// `entry` is the file's path, or {file, centre}. The radius is from that centre, or else from the x axis.
    /// Throws InputError, naming the line.
    explicit PointTable(const Config& entry);

    const CsvFile& file() const { return file_; }
    /// Whether this column of the file places or times its rows.
    bool uses(size_t column) const { return used_[column]; }
    bool varies_in_time() const { return times_.size() > 1; }
    bool runs_along_z() const { return !axes_.empty() && axes_.front() == 2; }

    /// Takes the values of each row of the file.
    void fill(std::vector<std::vector<double>> rows) { rows_ = std::move(rows); }
    const std::vector<std::vector<double>>& rows() const { return rows_; }

    /// Refuses a table that misses the box round a boundary's faces, or dwarfs it, as one in millimetres does.
    void check_covers(const Box& faces) const;
    /// Chooses the positions [m] for `at`.
    void place(const std::vector<Vec3>& positions);
    /// A row for each value, with an entry for each position, at this time [s].
    Field at(double time) const;

protected:
    /// A column in SI; empty if the file lacks it.
    std::vector<double> take(const std::string& name, std::optional<size_t>& column) const;

private:
    using Weights = std::vector<std::pair<int, double>>;
    bool arrange(const std::vector<Vec3>& points, const std::vector<double>& times);
    void find_levels();
    int nearest(const Vec3& position) const;
    Weights weights(const Vec3& position) const;
    double radius_of(const Vec3& position) const;

    CsvFile file_;
    std::optional<Vec3> centre_;
    bool radial_ = false;  ///< If so, the points have their radius as y.
    std::vector<bool> used_;
    std::vector<Vec3> points_;
    std::vector<double> times_;
    std::vector<int> order_;  ///< The file's rows, by time and then by point.
    std::vector<std::vector<double>> rows_;
    std::vector<int> axes_;                    ///< Those along which the points spread, the widest first.
    std::vector<std::vector<double>> levels_;  ///< For each axis of a line or a lattice; empty if scattered.
    Box extent_;
    std::vector<Weights> placed_;
};

}  // namespace gusset
