#pragma once

#include "physics/boundaries/profile_columns.hpp"

#include <optional>

namespace gusset {

/// Turns the rows of a profile into states. Pressure, temperature and speed follow from the first three independent
/// ones of: pressure, temperature, velocity, density, Mach number, total temperature, total pressure. Where the file
/// has fewer, a base state supplies the rest; where it has more, they are checked.
class ProfileStates {
public:
    /// With `speed_first`, it is the base state's speed that makes up for a missing column before its others do.
    ProfileStates(std::vector<ProfileColumn> columns, const FlowModel& model, FlowState base, bool speed_first);

    /// From a row's values in SI. Returns what is wrong with them, or nothing.
    std::string read(const std::vector<double>& values, FlowState& state);
    /// The columns that others left nothing to decide, and that differ from those by over 1% in some row.
    std::vector<std::string> contradicted() const;

private:
    /// In the order of precedence.
    enum Measure { pressure, temperature, speed, density, mach, total_temperature, total_pressure, measure_count };
    using Measures = std::array<double, measure_count>;

    void choose(Measure measure);
    Measures measure(const std::vector<double>& composition, const Vec3& unknowns) const;
    std::optional<Vec3> solve(const std::vector<double>& composition, const Measures& wanted) const;
    std::string settle_carried(FlowState& state) const;

    std::vector<ProfileColumn> columns_;
    const FlowModel& model_;
    FlowState blank_;
    std::array<int, measure_count> column_of_{};  ///< -1 where there is none.
    std::vector<Measure> chosen_;
    std::array<bool, measure_count> contradicted_{};
};

}  // namespace gusset
