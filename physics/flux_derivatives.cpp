#include "physics/flux_derivatives.hpp"

#include "core/reduce.hpp"

namespace gusset {
namespace {

constexpr double step = 1e-7;  // of an unknown's size

/// cp / R
GUSSET_INLINE Lanes molar_heat(ConstRows thermo, int at) {
    const Lanes gamma = load(thermo[ThermoRow::gamma] + at);
    return gamma * reciprocal(gamma - 1.0);
}

}  // namespace

FluxDerivatives::FluxDerivatives(const SchemeOptions& options, const Gas& gas, const Layout& layout)
    : scheme_(*options.flux), gas_(gas), layout_(layout), flow_(layout.dimension + 2 + layout.turbulence) {
    for (const SpeciesInfo& species : gas.species())
        gas_constants_.push_back(universal_gas_constant / species.molar_mass);
}

void FluxDerivatives::enthalpies(int count, ConstRows primitive, ConstRows thermo, Rows out,
                                 double* gas_constant) const {
    gas_.carried_enthalpies(count, primitive[Layout::temperature], out);
    for (int at = 0; at < count; at += lane_count) {
        const Lanes temperature = load(primitive[Layout::temperature] + at),
                    heat = molar_heat(thermo, at) * temperature;
        store(gas_constant + at,
              load(primitive[Layout::pressure] + at) * reciprocal(load(thermo[ThermoRow::density] + at) * temperature));
        for (int s = 0; s < layout_.fractions(); ++s) store(out[s] + at, load(out[s] + at) - gas_constants_[s] * heat);
    }
}

void FluxDerivatives::inviscid(const Faces& faces, Rows out) const {
    scheme_.kernel({layout_, faces, faces.left.state, faces.right.state, faces.left.thermo, faces.right.thermo},
                   {out[flow_], out[flow_ + 1], out.from(1)});
}

void FluxDerivatives::set_faces(const Faces& faces) {
    faces_ = faces;
    const int count = faces.count, first = layout_.first_carried();
    for (const bool left : {true, false}) {
        FaceSide& side = left ? faces_.left : faces_.right;
        const ConstRows own = side.cell.from(first), other = (left ? faces.right : faces.left).cell.from(first);
        Field& thermo = left ? left_thermo_ : right_thermo_;
        thermodynamics(gas_, layout_, count, side.cell, thermo);
        side.thermo = thermo;
        enthalpies(count, side.cell, thermo, enthalpies_, rows_[left ? left_constant : right_constant]);
        assign(rows_[left ? left_jump : right_jump], count, [&](int at) {
            Lanes sum(0.0);
            for (int c = 0; c < enthalpies_.rows(); ++c)
                sum += load(enthalpies_[c] + at) * (load(other[c] + at) - load(own[c] + at));
            return sum;
        });
    }
    inviscid(faces_, base_);
    const int diffusivities = gas_.diffuses_differentially() ? layout_.species : 1;
    for (int at = 0; at < count; at += lane_count) {
        Lanes diffusion(0.0);
        if (layout_.viscous) {
            Lanes distance(0.0), length(0.0);
            for (int axis = 0; axis < layout_.dimension; ++axis) {
                distance += load(faces.normal[axis] + at) * load(faces.offset[axis] + at);
                length += square(load(faces.offset[axis] + at));
            }
            const Lanes ratio = load(faces.area + at) * reciprocal(max(distance, 1e-6 * root(length)));
            store(rows_[conductance] + at, ratio);
            for (int row = Layout::first_diffusivity; row < Layout::first_diffusivity + diffusivities; ++row)
                diffusion += load(faces.left.closure[row] + at) + load(faces.right.closure[row] + at);
            diffusion *= 0.5 / diffusivities * ratio;
            store(rows_[diffusing] + at, diffusion);
        }
        store(rows_[from_left] + at, load(base_[flow_] + at) + diffusion);
        store(rows_[from_right] + at, load(base_[flow_ + 1] + at) - diffusion);
    }
}

void FluxDerivatives::difference_inviscid(bool left, int unknown, ConstRows sizes) {
    const int count = faces_.count, energy = layout_.dimension + 1;
    Faces faces = faces_;
    FaceSide& side = left ? faces.left : faces.right;
    copy_rows(side.cell, shifted_.rows(), count, shifted_);
    copy_rows(side.thermo, ThermoRow::count, count, shifted_thermo_);
    const auto scale = [&](double* row, double factor) {
        assign(row, count, [&](int at) { return factor * load(row + at); });
    };
    if (unknown == 0) {
        scale(shifted_[Layout::pressure], 1 + step);
        scale(shifted_thermo_[ThermoRow::density], 1 + step);
    } else if (unknown < energy) {
        double* speed = shifted_[Layout::velocity + unknown - 1];
        assign(speed, count, [&](int at) { return load(speed + at) + step * load(sizes[layout_.momentum()] + at); });
    } else {
        assign(shifted_thermo_[ThermoRow::enthalpy], count, [&](int at) {
            return load(side.thermo[ThermoRow::enthalpy] + at) +
                   step * square(load(side.thermo[ThermoRow::sound_speed] + at)) *
                       reciprocal(load(side.thermo[ThermoRow::gamma] + at) - 1.0);
        });
        scale(shifted_[Layout::temperature], 1 + step);
        scale(shifted_thermo_[ThermoRow::density], 1 / (1 + step));
        scale(shifted_thermo_[ThermoRow::sound_speed], std::sqrt(1 + step));
    }
    side = {shifted_, shifted_, {}, side.closure, shifted_thermo_};
    const Rows out = slopes_by(unknown);
    inviscid(faces, out);
    for (int at = 0; at < count; at += lane_count) {
        const auto slope = [&](int row) {
            const Lanes value = (load(out[row] + at) - load(base_[row] + at)) * (1 / step);
            store(out[row] + at, value);
            return value;
        };
        for (int row = 1; row <= energy; ++row) slope(row);
        const Lanes of_left = slope(flow_), of_right = slope(flow_ + 1);
        store(out[0] + at, of_left + of_right);
        for (int k = 0, row = layout_.first_turbulence(); k < layout_.turbulence; ++k, ++row)
            store(out[energy + 1 + k] + at,
                  of_left * load(faces_.left.cell[row] + at) + of_right * load(faces_.right.cell[row] + at));
    }
}

void FluxDerivatives::differentiate(bool left, ConstRows sizes, ConstRows closure_slopes) {
    for (int unknown = 0; unknown < layout_.dimension + 2; ++unknown) difference_inviscid(left, unknown, sizes);
    if (layout_.viscous) add_viscous(left, sizes, closure_slopes);
}

// Of viscous_flux.cpp without gradients, with the molecular transport held fixed.
void FluxDerivatives::add_viscous(bool left, ConstRows sizes, ConstRows closure_slopes) {
    const Layout layout = layout_;
    const int dimension = layout.dimension, energy = dimension + 1, scalars = layout.turbulence;
    const FaceSide &l = faces_.left, &r = faces_.right, &own = left ? l : r;
    const double sign = left ? -1 : 1;
    const int slopes_each = layout.shock_sensor() - (layout.carried() - scalars - 1);
    for (int at = 0; at < faces_.count; at += lane_count) {
        const auto jump = [&](int row) { return load(r.cell[row] + at) - load(l.cell[row] + at); };
        const auto mean = [&](int row) { return 0.5 * (load(r.cell[row] + at) + load(l.cell[row] + at)); };
        const Lanes ratio = load(rows_[conductance] + at);
        const auto through = [&](int row) {
            return 0.5 * ratio * (load(r.closure[row] + at) + load(l.closure[row] + at));
        };
        const auto subtract = [&](double* row, const Lanes& value) { store(row + at, load(row + at) - value); };

        std::array<Lanes, 3> normal{}, strain{};
        Lanes normal_jump(0.0), normal_speed(0.0), work(0.0);
        for (int i = 0; i < dimension; ++i) {
            normal[i] = load(faces_.normal[i] + at);
            normal_jump += normal[i] * jump(Layout::velocity + i);
            normal_speed += normal[i] * mean(Layout::velocity + i);
        }
        const Lanes friction = through(Layout::viscosity) * load(sizes[layout.momentum()] + at);
        for (int j = 0; j < dimension; ++j) {
            const Rows out = slopes_by(1 + j);
            const Lanes third = normal[j] * (1.0 / 3);
            strain[j] = jump(Layout::velocity + j) + third * normal_jump;
            work += strain[j] * mean(Layout::velocity + j);
            for (int i = 0; i < dimension; ++i)
                subtract(out[1 + i], sign * friction * (third * normal[i] + (i == j ? 1.0 : 0.0)));
            subtract(out[energy],
                     friction * (sign * (mean(Layout::velocity + j) + third * normal_speed) + 0.5 * strain[j]));
        }

        // Beyond `enthalpies`, the species' diffusion carries cp / R times the temperature and the jump in R.
        const Lanes heat = 0.5 * (molar_heat(l.thermo, at) + molar_heat(r.thermo, at));
        const Lanes heat_jump = heat * (load(rows_[right_constant] + at) - load(rows_[left_constant] + at));
        const Lanes diffusion = load(rows_[diffusing] + at), temperature = mean(Layout::temperature);
        const Lanes conduction = (sign * through(Layout::conductivity) + 0.5 * diffusion * heat_jump) *
                                 load(own.cell[Layout::temperature] + at);
        subtract(slopes_by(energy)[energy], conduction);
        store(rows_[by_constant] + at, conduction - sign * diffusion * heat * temperature *
                                                        load(rows_[left ? left_constant : right_constant] + at));

        const Lanes enthalpy =
            0.5 * (load(rows_[left_jump] + at) - load(rows_[right_jump] + at)) + heat_jump * temperature;
        for (int k = 0; k < scalars; ++k) {
            const Rows out = slopes_by(energy + 1 + k);
            const Lanes size = load(sizes[layout.first_scalar() + layout.modes + k] + at);
            const auto slope = [&](int row) {
                return 0.5 * ratio * size * load(closure_slopes[slopes_each * k + row] + at);
            };
            const Lanes viscosity = slope(Layout::viscosity), mixing = slope(Layout::first_diffusivity);
            store(out[0] + at, 0.0);
            for (int i = 0; i < dimension; ++i) store(out[1 + i] + at, -viscosity * strain[i]);
            store(out[energy] + at,
                  -viscosity * work - slope(Layout::conductivity) * jump(Layout::temperature) - mixing * enthalpy);
            for (int row = 0; row < scalars; ++row)
                store(out[energy + 1 + row] + at, -slope(3 + row) * jump(layout.first_turbulence() + row));
            subtract(out[energy + 1 + k],
                     size * (sign * through(Layout::first_diffusivity + layout.carried() - scalars + k) -
                             load(base_[left ? flow_ : flow_ + 1] + at)));
            store(out[flow_] + at, mixing);
            store(out[flow_ + 1] + at, -mixing);
        }
    }
}

}  // namespace gusset
