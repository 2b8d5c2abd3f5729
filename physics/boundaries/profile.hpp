#pragma once

#include "physics/boundaries/profile_columns.hpp"

namespace gusset {

/// The flow from a CSV file. The table's values are the primitives, and for a reservoir then the mass flux if the file
/// has one, or if they are asked for the Reynolds stresses.
class Profile : public PointTable {
public:
    /// What a reservoir's entry gives beside its profile [Pa], [K]; 0 where it does not.
    struct Reservoir {
        double total_pressure, total_temperature;
        bool metered;  ///< Whether it sets its mass flux, and has no use for a pressure.
    };

    /// What the file has no column for comes from `base`; what it has that is not used goes to `warnings`.
    /// Throws InputError, naming the line.
    Profile(const Config& entry, const FlowModel& model, FlowState base, std::vector<std::string>& warnings,
            const std::optional<Reservoir>& reservoir = {}, bool with_stresses = false);

    /// Whether the file has a column of this kind; for a primitive, of this row.
    bool has(ProfileColumn::Kind kind, int row = 0) const;

private:
    void append_stresses(size_t row, int dimension, FlowState& state) const;

    std::vector<ProfileColumn> columns_;
};

}  // namespace gusset
