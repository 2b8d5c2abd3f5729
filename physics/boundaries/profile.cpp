#include "physics/boundaries/profile.hpp"

#include "core/text.hpp"
#include "physics/boundaries/profile_states.hpp"
#include "physics/boundaries/synthetic_eddies.hpp"

namespace gusset {

using Kind = ProfileColumn::Kind;

Profile::Profile(const Config& entry, const FlowModel& model, FlowState base, std::vector<std::string>& warnings,
                 const std::optional<Reservoir>& reservoir, bool with_stresses)
    : PointTable(entry),
      columns_(read_profile_columns(*this, model,
                                    with_stresses                     ? Kind::stress
                                    : reservoir && reservoir->metered ? Kind::mass_flux
                                                                      : Kind::unused,
                                    warnings)) {
    const CsvFile& table = file();
    if (std::ranges::count(columns_, Kind::unused, &ProfileColumn::kind) == std::ssize(columns_))
        refuse("{}:{}: the profile has no flow quantity, such as velocity_x.", table.path, table.header_line);

    // A reservoir's gas is at rest, and has its entry's totals, unless the file says otherwise.
    std::vector<ProfileColumn> columns = columns_;
    const auto supply = [&](Kind total, int row, const std::string& name, double value) {
        if (has(total) || has(Kind::primitive, row)) return;
        if (value == 0)
            entry.fail(fmt::format("{0} has no column total_{1}; add one, or give the boundary a total-{1}.",
                                   table.path, name));
        columns.push_back({"total-" + name, total, 0, 0, value});
    };
    if (reservoir) {
        std::fill_n(base.begin() + Layout::velocity, model.layout.dimension, 0.0);
        supply(Kind::total_pressure, Layout::pressure, "pressure", reservoir->total_pressure);
        supply(Kind::total_temperature, Layout::temperature, "temperature", reservoir->total_temperature);
    }

    ProfileStates states(columns, model, std::move(base), reservoir.has_value());
    std::vector<FlowState> rows;
    for (size_t row = 0; row < table.rows.size(); ++row) {
        std::vector<double> values = table.rows[row];
        values.resize(columns.size());
        for (size_t k = 0; k < columns.size(); ++k) values[k] = columns[k].scale * values[k] + columns[k].zero;
        const std::string fault = states.read(values, rows.emplace_back());
        if (!fault.empty()) refuse("{}:{}: {}.", table.path, table.lines[row], fault);
        if (with_stresses) append_stresses(row, model.layout.dimension, rows.back());
        if (!has(Kind::mass_flux)) continue;
        rows.back().push_back(
            values[std::ranges::find(columns, Kind::mass_flux, &ProfileColumn::kind) - columns.begin()]);
        if (rows.back().back() < 0) refuse("{}:{}: a mass flux cannot be negative.", table.path, table.lines[row]);
    }
    fill(std::move(rows));
    if (const std::vector<std::string> names = states.contradicted(); !names.empty()) {
        warnings.push_back(
            fmt::format("{}:{}: these columns are not used, since the others fix the state, and they differ from it by "
                        "over 1%: {}. Remove whichever are not meant.",
                        table.path, table.header_line, join(names, ", ")));
    }
    if (model.layout.dimension == 2 && runs_along_z())
        warnings.push_back(table.path +
                           ": the profile runs along z, but the grid is 2-D, so only its values at z = 0 are used.");
}

void Profile::append_stresses(size_t row, int dimension, FlowState& state) const {
    const CsvFile& table = file();
    for (int axis = 0; axis < dimension; ++axis) {
        if (const int normal = SyntheticEddies::component_count(axis + 1) - 1; !has(Kind::stress, normal)) {
            refuse("{}:{}: eddies need the Reynolds stresses [m2/s2]. Add the column {}.", table.path,
                   table.header_line, SyntheticEddies::components[normal]);
        }
    }
    const size_t first = state.size();
    state.resize(first + SyntheticEddies::component_count(dimension));
    for (size_t k = 0; k < columns_.size(); ++k) {
        if (columns_[k].kind == Kind::stress) state[first + columns_[k].index] = columns_[k].scale * table.rows[row][k];
    }
    if (Matrix3 root; !SyntheticEddies::factor(&state[first], dimension, root)) {
        refuse(
            "{}:{}: no flow has these Reynolds stresses. None of uu, vv and ww can be negative, and a shear stress "
            "such as uv cannot outweigh the root of uu times vv.",
            table.path, table.lines[row]);
    }
}

bool Profile::has(Kind kind, int row) const {
    return std::ranges::any_of(columns_,
                               [&](const ProfileColumn& column) { return column.kind == kind && column.index == row; });
}

}  // namespace gusset
