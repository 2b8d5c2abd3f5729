// FaceFlux on faces that have a wide stencil: a central flux in smooth flow, and the case's upwind one at shocks.
//
// The central flux is of sixth order, and in the split form that neither makes nor destroys kinetic energy (Pirozzoli,
// J. Comput. Phys. 229, 2010): a weighted sum over the pairs of cells that straddle the face. The pairs' flux of energy
// is Shima and others' (J. Comput. Phys. 427, 2021), which leaves a uniform pressure uniform. A small share of the
// fifth-order upwind scheme's dissipation clears the shortest waves.
//
// Central differences cannot keep a steep density or any species positive. There the central velocity carries the
// upwind state of the gas instead. The extra mass takes the two cells' mean velocity, which leaves kinetic energy
// alone.
#include "core/simd.hpp"
#include "physics/face_flux.hpp"
#include "physics/fifth_order/mp5.hpp"
#include "physics/reconstruction.hpp"

namespace gusset {
namespace {

/// What the central flux leaves for the blend, a unit area.
struct CentralRow {
    static constexpr int speed = 0;      ///< [m/s]
    static constexpr int mass = 1;       ///< [kg/(m2 s)]
    static constexpr int enthalpy = 2;   ///< [W/m2]
    static constexpr int contact = 3;    ///< The share of the upwind state in what is carried.
    static constexpr int upwinding = 4;  ///< The share of the upwind flux in the whole.
    static constexpr int count = 5;
};

/// Where a line of cells ends, the order falls to four and then two, so that the stencil stays central.
struct Differences {
    GUSSET_INLINE explicit Differences(const std::array<Lanes, 6>& upwinding) {
        const Mask four = min(upwinding[1], upwinding[4]) >= 0.0, six = four & (min(upwinding[0], upwinding[5]) >= 0.0);
        const auto by_order = [&](double sixth, double fourth, double second) {
            return select(six, Lanes(sixth), select(four, Lanes(fourth), Lanes(second)));
        };
        pair = {by_order(1.5, 4.0 / 3, 1), by_order(-0.3, -1.0 / 6, 0), by_order(1.0 / 30, 0, 0)};
        odd = {by_order(1.0 / 6, 0.25, 0), by_order(-1.0 / 12, -1.0 / 12, 0), by_order(1.0 / 60, 0, 0)};
    }

    GUSSET_INLINE Lanes interpolate(const std::array<Lanes, 6>& v) const {
        return 0.5 * (pair[0] * (v[2] + v[3]) + pair[1] * (v[1] + v[2] + v[3] + v[4]) +
                      pair[2] * (v[0] + v[1] + v[2] + v[3] + v[4] + v[5]));
    }
    /// Half the jump between the two unlimited upwind values.
    GUSSET_INLINE Lanes half_jump(const std::array<Lanes, 6>& v) const {
        return odd[0] * (v[3] - v[2]) + odd[1] * (v[4] - v[1]) + odd[2] * (v[5] - v[0]);
    }

    std::array<Lanes, 3> pair;  ///< The weight of a pair of cells that are one, two and three apart.
    std::array<Lanes, 3> odd;
};

/// 0 while a positive quantity's fourth differences are under `least` of itself, and 1 from four times that.
GUSSET_INLINE Lanes roughness(const std::array<Lanes, 6>& v, double least) {
    const Lanes left = v[0] + v[4] - 4.0 * (v[1] + v[3]) + 6.0 * v[2],
                right = v[1] + v[5] - 4.0 * (v[2] + v[4]) + 6.0 * v[3];
    return ramp(max(abs(left), abs(right)) * reciprocal(min(v[2], v[3])), least, 4 * least);
}

struct CentralJob {
    WideRows rows;
    WideStencil stencil;
    ConstRows normal;
    const double* area;
    int count;
    double damping;  ///< As SchemeOptions::least_upwinding.
    bool low_mach;
    Rows central;
    double* mass;
    Rows momentum_and_energy;
};

struct Blend {
    bool contacts, shocks;
};

/// Returns whether any of the faces has a share of an upwind state, and of the upwind flux.
template <int Dim>
Blend central_flux(const CentralJob job) {
    using Along = std::array<Lanes, 6>;
    constexpr int pairs[6][2] = {{2, 3}, {1, 3}, {2, 4}, {0, 3}, {1, 4}, {2, 5}};
    Blend blend{};
    for (int at = 0; at < job.count; at += lane_count) {
        const auto row = [&](int number) __attribute__((always_inline)) {
            Along values;
#pragma GCC unroll 6
            for (int j = 0; j < 6; ++j) values[j] = load(job.stencil.cells[j][number] + at);
            return values;
        };
        const Along sensed = row(job.rows.upwinding), density = row(job.rows.density), pressure = row(Layout::pressure);
        const Differences differences(sensed);
        // A steep pressure is a shock whatever the sensor says.
        Lanes upwinding = roughness(pressure, 0.25);
#pragma GCC unroll 6
        for (const Lanes& value : sensed) upwinding = max(upwinding, value);
        const Lanes contact = roughness(density, 0.1);
        const Mask real = first_lanes(job.count - at) & (load(job.area + at) > 0.0);
        blend.contacts = blend.contacts || any(real & (contact > 0.0));
        blend.shocks = blend.shocks || any(real & (upwinding > 0.0));
        store(job.central[CentralRow::contact] + at, contact);
        store(job.central[CentralRow::upwinding] + at, upwinding);

        const LaneVector<Dim> normal = load_vector<Dim>(job.normal, at);
        std::array<LaneVector<Dim>, 6> velocity;
        Along speed;
#pragma GCC unroll 6
        for (int j = 0; j < 6; ++j) {
            velocity[j] = load_vector<Dim>(job.stencil.cells[j].from(Layout::velocity), at);
            speed[j] = dot(velocity[j], normal);
        }
        const Along enthalpies = row(job.rows.enthalpy);
        Lanes volume(0.0), mass(0.0), enthalpy(0.0), kinetic(0.0);
        Along carriers;  // twice the mass flux that takes each cell's velocity
        carriers.fill(0.0);
#pragma GCC unroll 6
        for (const auto& cells : pairs) {
            const int a = cells[0], b = cells[1];
            const Lanes weight = 0.25 * differences.pair[b - a - 1], half = weight * (speed[a] + speed[b]);
            const Lanes flow = half * (density[a] + density[b]);
            volume += 2.0 * half;
            mass += flow;
            enthalpy +=
                half * (enthalpies[a] + enthalpies[b]) - weight * (speed[a] - speed[b]) * (pressure[a] - pressure[b]);
            kinetic += flow * dot(velocity[a], velocity[b]);
            carriers[a] += flow;
            carriers[b] += flow;
        }

        // Eddies and entropy are damped at the speed of the flow, and sound at its own.
        const Lanes mean_density = 0.5 * (density[2] + density[3]), carrying = job.damping * abs(volume);
        const Lanes sound = 0.5 * (load(job.stencil.cells[2][job.rows.sound_speed] + at) +
                                   load(job.stencil.cells[3][job.rows.sound_speed] + at));
        const Lanes drift = -job.damping * differences.half_jump(pressure) * reciprocal(mean_density * sound);
        const Lanes extra = drift * mean_density - carrying * differences.half_jump(density);
        enthalpy += drift * 0.5 * (enthalpies[2] + enthalpies[3]) - carrying * differences.half_jump(enthalpies);
        const Lanes acoustic =
            job.low_mach ? min(sound, root(max(dot(velocity[2], velocity[2]), dot(velocity[3], velocity[3])))) : sound;
        const Lanes push = -job.damping * mean_density * acoustic * differences.half_jump(speed);

        const Lanes area = load(job.area + at), face_pressure = differences.interpolate(pressure);
        Lanes energy = enthalpy + 0.5 * (kinetic + extra * dot(velocity[2], velocity[3]));
#pragma GCC unroll 3
        for (int axis = 0; axis < Dim; ++axis) {
            Along component;
            Lanes carried(0.0);
#pragma GCC unroll 6
            for (int j = 0; j < 6; ++j) {
                component[j] = velocity[j][axis];
                carried += carriers[j] * component[j];
            }
            const Lanes mean = 0.5 * (component[2] + component[3]);
            const Lanes stress = push * normal[axis] - carrying * mean_density * differences.half_jump(component);
            store(job.momentum_and_energy[axis] + at,
                  area * (0.5 * carried + extra * mean + face_pressure * normal[axis] + stress));
            energy += stress * mean;
        }
        store(job.momentum_and_energy[Dim] + at, area * energy);
        store(job.mass + at, area * (mass + extra));
        store(job.central[CentralRow::speed] + at, volume + drift);
        store(job.central[CentralRow::mass] + at, mass + extra);
        store(job.central[CentralRow::enthalpy] + at, enthalpy);
    }
    return blend;
}

}  // namespace

int FaceFlux::central_rows() {
    return CentralRow::count;
}

ConstRows FaceFlux::blended(const Faces& faces) {
    const int count = faces.count;
    const WideStencil& stencil = *faces.wide;
    const Rows flow = flux_.at(0).from(layout_.momentum());
    const auto central = layout_.dimension == 2 ? central_flux<2> : central_flux<3>;
    const Blend blend = central({WideRows(layout_), stencil, faces.normal, faces.area, count, options_.least_upwinding,
                                 options_.low_mach, central_, mass_[0], flow});

    const bool has_composition = layout_.carried() > layout_.turbulence;
    const int rows = options_.turbulence_order == 2 ? layout_.primitives() : layout_.first_turbulence();
    const bool reconstructs = blend.contacts || blend.shocks || rows > layout_.first_carried();
    if (reconstructs) reconstruct_mp5(layout_, faces, rows, left_, right_);
    for (const auto& [state, cell] : {std::pair{&left_, WideStencil::left}, {&right_, WideStencil::right}}) {
        copy_rows(stencil.cells[cell].from(rows), layout_.primitives() - rows, count, state->at(0).from(rows));
        if (layout_.fractions()) normalise_fractions(layout_, count, *state);
    }
    if (reconstructs) {
        thermodynamics(gas_, layout_, count, left_, left_thermo_);
        thermodynamics(gas_, layout_, count, right_, right_thermo_);
    }
    if (has_composition || blend.contacts) carry_upwind_state(faces, has_composition);
    for (int at = 0; at < count; at += lane_count) {
        const Lanes mass = load(mass_[0] + at);
        store(mass_[0] + at, max(mass, Lanes(0.0)));
        store(mass_[1] + at, min(mass, Lanes(0.0)));
    }
    if (blend.shocks) blend_upwind_flux(faces);
    carry(count, left_, right_);
    return flux_;
}

void FaceFlux::carry_upwind_state(const Faces& faces, bool wholly) {
    const Rows flow = flux_.at(0).from(layout_.momentum());
    const ConstRows left = faces.wide->cells[WideStencil::left].from(Layout::velocity),
                    right = faces.wide->cells[WideStencil::right].from(Layout::velocity);
    for (int at = 0; at < faces.count; at += lane_count) {
        const Lanes speed = load(central_[CentralRow::speed] + at);
        const auto upwind = [&](int row) {
            return select(speed > 0.0, load(left_thermo_[row] + at), load(right_thermo_[row] + at));
        };
        const Lanes share = load(faces.area + at) * (wholly ? Lanes(1.0) : load(central_[CentralRow::contact] + at));
        const Lanes mass = speed * upwind(ThermoRow::density);
        const Lanes extra = share * (mass - load(central_[CentralRow::mass] + at));
        Lanes energy = share * (mass * upwind(ThermoRow::enthalpy) - load(central_[CentralRow::enthalpy] + at));
        for (int axis = 0; axis < layout_.dimension; ++axis) {
            const Lanes l = load(left[axis] + at), r = load(right[axis] + at);
            store(flow[axis] + at, load(flow[axis] + at) + 0.5 * extra * (l + r));
            energy += 0.5 * extra * l * r;
        }
        store(flow[layout_.dimension] + at, load(flow[layout_.dimension] + at) + energy);
        store(mass_[0] + at, load(mass_[0] + at) + extra);
    }
}

void FaceFlux::blend_upwind_flux(const Faces& faces) {
    if (options_.low_mach) scale_velocity_jumps(faces.count);
    Faces reconstructed = faces;
    reconstructed.left.state = left_;
    reconstructed.right.state = right_;
    options_.flux->kernel({layout_, reconstructed, left_, right_, left_thermo_, right_thermo_},
                          {upwind_[0], upwind_[1], upwind_.at(0).from(2)});
    for (int row = 0; row < upwind_.rows(); ++row) {
        double* flow = row < 2 ? mass_[row] : flux_[layout_.momentum() + row - 2];
        for (int at = 0; at < faces.count; at += lane_count) {
            const Lanes share = load(central_[CentralRow::upwinding] + at);
            store(flow + at, (1.0 - share) * load(flow + at) + share * load(upwind_[row] + at));
        }
    }
}

}  // namespace gusset
