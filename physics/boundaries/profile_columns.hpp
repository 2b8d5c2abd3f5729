#pragma once

#include "core/csv.hpp"
#include "physics/flow_model.hpp"

namespace gusset {

/// What a column of a profile holds.
struct ProfileColumn {
    enum class Kind { unused, position, primitive, speed, density, mach, total_temperature, total_pressure };

    std::string name;
    Kind kind = Kind::unused;
    int index = 0;               ///< The axis, or the primitive row.
    double scale = 1, zero = 0;  ///< A value in SI is `scale` times the file's, plus `zero`.
};

/// Tells each column from its header, as Gusset, ParaView, Tecplot or Fluent writes it, and from its unit. Those that
/// cannot be used are named in `warnings`. Throws InputError.
std::vector<ProfileColumn> read_profile_columns(const CsvFile& table, const FlowModel& model,
                                                std::vector<std::string>& warnings);

}  // namespace gusset
