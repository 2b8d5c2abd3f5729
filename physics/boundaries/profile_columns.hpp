#pragma once

#include "physics/boundaries/point_table.hpp"
#include "physics/flow_model.hpp"

namespace gusset {

/// What a column of a profile holds.
struct ProfileColumn {
    enum class Kind { unused, mass_flux, stress, primitive, speed, density, mach, total_temperature, total_pressure };

    std::string name;
    Kind kind = Kind::unused;
    int index = 0;               ///< The primitive row, or the stress's component.
    double scale = 1, zero = 0;  ///< A value in SI is `scale` times the file's, plus `zero`.
};

/// Tells each column from its header, as Gusset, ParaView, Tecplot or Fluent writes it, and from its unit. Those that
/// cannot be used are named in `warnings`. `extra` is the kind that it takes besides the state, if any. Throws
/// InputError.
std::vector<ProfileColumn> read_profile_columns(const PointTable& points, const FlowModel& model,
                                                ProfileColumn::Kind extra, std::vector<std::string>& warnings);

}  // namespace gusset
