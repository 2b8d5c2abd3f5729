#include "physics/boundaries/profile_states.hpp"

#include "core/error.hpp"
#include "core/matrix3.hpp"

#include <algorithm>
#include <numeric>

namespace gusset {
namespace {

using Kind = ProfileColumn::Kind;

/// How each Measure's logarithm changes with those of pressure, temperature and kinetic energy, in air at Mach 2.2.
/// Only their independence matters, which is the same in any gas.
constexpr Vec3 sensitivities[] = {{1, 0, 0},  {0, 1, 0},     {0, 0, 1},       {1, -1, 0},
                                  {0, -1, 1}, {0, 0.5, 0.5}, {1, -1.75, 1.75}};

}  // namespace

ProfileStates::ProfileStates(std::vector<ProfileColumn> columns, const FlowModel& model, FlowState base,
                             bool speed_first)
    : columns_(std::move(columns)), model_(model), blank_(std::move(base)) {
    const Layout& layout = model.layout;
    column_of_.fill(-1);
    bool has_velocity = false;
    for (int number = 0; number < std::ssize(columns_); ++number) {
        const ProfileColumn& column = columns_[number];
        if (column.kind >= Kind::speed)
            column_of_[speed + static_cast<int>(column.kind) - static_cast<int>(Kind::speed)] = number;
        if (column.kind != Kind::primitive) continue;
        if (column.index < Layout::velocity) column_of_[column.index] = number;
        has_velocity |= column.index >= Layout::velocity && column.index < layout.first_carried();
        if (column.index >= layout.first_carried() && column.index < layout.first_carried() + layout.fractions())
            std::fill_n(blank_.begin() + layout.first_carried(), layout.fractions(), 0.0);
    }
    for (int each = 0; each < measure_count; ++each) {
        if (column_of_[each] >= 0 || (each == speed && has_velocity)) choose(static_cast<Measure>(each));
    }
    if (speed_first) choose(speed);
    // A total temperature alone is meant to change the temperature, not the speed.
    for (const Measure each : {pressure, column_of_[total_temperature] >= 0 ? speed : temperature, temperature, speed})
        choose(each);
}

void ProfileStates::choose(Measure measure) {
    if (chosen_.size() == 3) return;
    const Vec3& added = sensitivities[measure];
    const double span = chosen_.empty()       ? 1
                        : chosen_.size() == 1 ? norm(cross(sensitivities[chosen_[0]], added))
                                              : dot(cross(sensitivities[chosen_[0]], sensitivities[chosen_[1]]), added);
    if (span != 0) chosen_.push_back(measure);
}

/// The unknowns are the logarithms of pressure and temperature, and the square of the speed [km2/s2]. Speed and Mach
/// number are measured by their squares too, which keeps them smooth at rest.
ProfileStates::Measures ProfileStates::measure(const std::vector<double>& composition, const Vec3& unknowns) const {
    const GasState state{std::exp(unknowns.x), std::exp(unknowns.y), composition};
    const GasProperties gas = properties(*model_.gas, state);
    const double square = 1e6 * unknowns.z;
    const GasState total = isentropic_change(*model_.gas, state, 0.5 * square);
    return {unknowns.x,
            unknowns.y,
            unknowns.z,
            std::log(gas.density),
            square / (gas.sound_speed * gas.sound_speed),
            std::log(total.temperature),
            std::log(total.pressure)};
}

/// Newton's method, from rest. Nothing if no state has these measures.
std::optional<Vec3> ProfileStates::solve(const std::vector<double>& composition, const Measures& wanted) const {
    const auto misses = [&](const Vec3& unknowns) {
        const Measures found = measure(composition, unknowns);
        Vec3 miss;
        for (int k = 0; k < 3; ++k) miss[k] = found[chosen_[k]] - wanted[chosen_[k]];
        return miss;
    };
    Vec3 unknowns{wanted[pressure], wanted[temperature], std::ranges::count(chosen_, speed) ? wanted[speed] : 1e-3};
    for (int pass = 0; pass < 100; ++pass) {
        const Vec3 miss = misses(unknowns);
        if (norm(miss) < 1e-11) return unknowns;
        constexpr double step = 1e-6;
        Matrix3 columns{};
        for (int k = 0; k < 3; ++k) columns[k] = (misses(unknowns + step * identity3[k]) - miss) / step;
        const Vec3 change = dual_basis(columns) * miss;
        unknowns -= change / std::max({1.0, 2 * std::abs(change.y), change.z / (0.5 * unknowns.z + 0.02)});
    }
    return {};
}

std::string ProfileStates::settle_carried(FlowState& state) const {
    const Layout& layout = model_.layout;
    double* fractions = state.data() + layout.first_carried();
    const double sum = std::accumulate(fractions, fractions + layout.fractions(), 0.0);
    if (layout.fractions() && std::abs(sum - 1) > 0.01)
        return fmt::format("the mass fractions sum to {:.4g}, not 1", sum);
    for (int s = 0; s < layout.fractions(); ++s) {
        if (fractions[s] < -1e-6) return "a mass fraction is negative";
        fractions[s] = std::max(fractions[s], 0.0) / sum;
    }
    for (int k = 0; k < layout.turbulence; ++k) {
        const TurbulenceModel::Scalar scalar = model_.turbulence->scalars()[k];
        const double value = state[layout.first_turbulence() + k];
        if (scalar.positive && value <= 0) return scalar.symbol + " must be greater than zero";
        // A run's own output may hold a trace below zero.
        if (value < -1e-3) return scalar.symbol + " cannot be negative";
    }
    return "";
}

std::string ProfileStates::read(const std::vector<double>& values, FlowState& state) {
    const Layout& layout = model_.layout;
    state = blank_;
    for (size_t k = 0; k < columns_.size(); ++k) {
        if (columns_[k].kind == Kind::primitive) state[columns_[k].index] = values[k];
    }
    if (std::string fault = settle_carried(state); !fault.empty()) return fault;

    const Vec3 velocity = velocity_of(state.data(), layout);
    Measures wanted{state[Layout::pressure], state[Layout::temperature], norm(velocity), 1, 0, 1, 1};
    for (int each = 0; each < measure_count; ++each) {
        double& value = wanted[each];
        if (column_of_[each] >= 0) value = values[column_of_[each]];
        const bool squared = each == speed || each == mach;
        if (squared && value < 0) return "a speed or a Mach number cannot be negative";
        if (!squared && value <= 0) return "pressure, temperature and density must be greater than zero, and absolute";
        value = squared ? value * value * (each == speed ? 1e-6 : 1) : std::log(value);
    }
    if (std::all_of(column_of_.begin() + speed, column_of_.end(), [](int column) { return column < 0; })) return "";

    const std::vector<double> composition = gas_state_of(state.data(), layout).composition;
    const std::optional<Vec3> unknowns = solve(composition, wanted);
    if (!unknowns || unknowns->z < -1e-4) return "no flow has these values; a total cannot be below its static value";
    // What the file gives outright keeps its last digit.
    if (!std::ranges::count(chosen_, pressure)) state[Layout::pressure] = std::exp(unknowns->x);
    if (!std::ranges::count(chosen_, temperature)) state[Layout::temperature] = std::exp(unknowns->y);
    if (!std::ranges::count(chosen_, speed) || column_of_[speed] >= 0) {
        const Vec3 along = norm(velocity) > 0 ? unit(velocity) : Vec3{1, 0, 0};
        for (int axis = 0; axis < layout.dimension; ++axis)
            state[Layout::velocity + axis] = 1e3 * std::sqrt(std::max(unknowns->z, 0.0)) * along[axis];
    }
    const Measures found = measure(composition, *unknowns);
    for (int each = density; each < measure_count; ++each) {
        const double slack = each == mach ? 0.02 * wanted[mach] + 1e-4 : 0.01;
        contradicted_[each] |= column_of_[each] >= 0 && std::abs(found[each] - wanted[each]) > slack;
    }
    return "";
}

std::vector<std::string> ProfileStates::contradicted() const {
    std::vector<std::string> names;
    for (int each = 0; each < measure_count; ++each) {
        if (contradicted_[each]) names.push_back('"' + columns_[column_of_[each]].name + '"');
    }
    return names;
}

}  // namespace gusset
