#include <gtest/gtest.h>

#include "chemistry/gas_state.hpp"
#include "physics/face_flux.hpp"
#include "physics/reconstruction.hpp"

#include <numeric>
#include <random>
#include <set>

namespace gusset {
namespace {

using Values = std::vector<double>;

struct State {
    double pressure, temperature;
    Vec3 velocity;
    Values carried;
};

/// One scheme on single faces, in a gas that also carries one passive scalar.
class Rig {
public:
    Rig(const std::string& flux, const std::string& gas_text, int dimension)
        : gas(make_gas(Config::parse("gas: " + gas_text)["gas"])),
          layout{.dimension = dimension,
                 .species = static_cast<int>(gas->species().size()),
                 .turbulence = 1,
                 .sensor = true,
                 .shock_switch = true},
          flux_(read_scheme(Config::parse("flux: " + flux)), *gas, layout) {}

    Values flux(const State& left, const State& right, const Vec3& normal, double sensor = 0) {
        const Field l = rows(left), r = rows(right), area(1, 1, 1.0);
        Field n(3, 1), closure(layout.closures(), 1, sensor);
        closure[layout.smoothness()][0] = 1 - sensor;
        for (int axis = 0; axis < 3; ++axis) n[axis][0] = normal[axis];
        const ConstRows out = flux_.inviscid({1, n, area[0], {}, {l, {}, {}, closure}, {r, {}, {}, closure}});
        Values values;
        for (int row = 0; row < layout.conserved(); ++row) values.push_back(out[row][0]);
        return values;
    }

    GasProperties thermo(const State& s) const {
        return properties(*gas, {s.pressure, s.temperature, Values(s.carried.begin(), s.carried.end() - 1)});
    }
    Values conserved(const State& s) const {
        const GasProperties t = thermo(s);
        Values values(layout.conserved(), t.density);
        for (int axis = 0; axis < layout.dimension; ++axis) values[layout.momentum() + axis] *= s.velocity[axis];
        values[layout.energy()] = t.density * (t.enthalpy + 0.5 * dot(s.velocity, s.velocity)) - s.pressure;
        for (int c = 0; c < layout.carried(); ++c) values[layout.equation_of(c)] *= s.carried[c];
        return values;
    }
    Values euler_flux(const State& s, const Vec3& normal) const {
        Values values = conserved(s);
        for (double& value : values) value *= dot(s.velocity, normal);
        for (int axis = 0; axis < layout.dimension; ++axis)
            values[layout.momentum() + axis] += s.pressure * normal[axis];
        values[layout.energy()] += s.pressure * dot(s.velocity, normal);
        return values;
    }

    double uniform(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }
    Vec3 direction() { return unit({uniform(-1, 1), uniform(-1, 1), layout.dimension == 3 ? uniform(-1, 1) : 0}); }
    State state() {
        State s{uniform(1e4, 2e5), uniform(300, 1500), uniform(0, 1200) * direction(), Values(layout.carried())};
        double sum = 0;
        for (double& value : s.carried) sum += value = uniform(0, 1);
        for (int c = 0; c < layout.fractions(); ++c) s.carried[c] /= sum - s.carried.back();
        return s;
    }

    void expect_same(const Values& a, const Values& b) const {
        for (int row = 0; row < layout.conserved(); ++row) {
            const double scale = row == layout.energy()                              ? 1e10
                                 : row >= layout.momentum() && row < layout.energy() ? 1e6
                                                                                     : 1e3;
            EXPECT_NEAR(a[row], b[row], 1e-12 * (scale + std::abs(b[row]))) << "row " << row;
        }
    }

    std::unique_ptr<Gas> gas;
    Layout layout;

private:
    Field rows(const State& s) const {
        Field field(layout.primitives(), 1);
        Values values = {s.pressure, s.temperature, s.velocity.x, s.velocity.y, s.velocity.z};
        values.resize(layout.first_carried());
        values.insert(values.end(), s.carried.begin(), s.carried.end());
        for (int row = 0; row < field.rows(); ++row) std::fill_n(field[row], row_padding, values[row]);
        return field;
    }

    FaceFlux flux_;
    std::mt19937 random_{7};
};

/// Runs `check` many times for every scheme but those named, in planar air and in a 3-D mixture.
template <class Check>
void for_each_flux(const std::set<std::string>& except, Check&& check) {
    for (const FluxScheme& scheme : flux_schemes()) {
        if (except.contains(scheme.name)) continue;
        for (const auto& [gas, dimension] : {std::pair{"air", 2}, {"{mechanism: h2-air-7}", 3}}) {
            SCOPED_TRACE(scheme.name + " in " + gas);
            Rig rig(scheme.name, gas, dimension);
            for (int trial = 0; trial < 40 && !testing::Test::HasFailure(); ++trial)
                check(rig, rig.state(), rig.state(), rig.direction());
        }
    }
}

State at_normal_speed(State s, const Vec3& normal, double speed) {
    s.velocity += (speed - dot(s.velocity, normal)) * normal;
    return s;
}

TEST(Flux, EqualStatesGiveEulersFlux) {
    for_each_flux({}, [](Rig& rig, const State& s, const State&, const Vec3& n) {
        rig.expect_same(rig.flux(s, s, n, rig.uniform(0, 1)), rig.euler_flux(s, n));
    });
}

TEST(Flux, IsTheSameSeenFromEitherSide) {
    for_each_flux({}, [](Rig& rig, const State& l, const State& r, const Vec3& n) {
        Values back = rig.flux(r, l, -n, 0.3);
        for (double& value : back) value = -value;
        rig.expect_same(rig.flux(l, r, n, 0.3), back);
    });
}

TEST(Flux, TurnsWithTheAxes) {
    for_each_flux({}, [](Rig& rig, State l, State r, const Vec3& n) {
        const Vec3 a = rig.direction(), b = rig.direction();
        const auto turn = [&](Vec3 v) {
            v -= 2 * dot(v, a) * a;
            return v - 2 * dot(v, b) * b;
        };
        Values expected = rig.flux(l, r, n, 0.3);
        double* momentum = &expected[rig.layout.momentum()];
        const Vec3 turned = turn({momentum[0], momentum[1], rig.layout.dimension == 3 ? momentum[2] : 0});
        for (int axis = 0; axis < rig.layout.dimension; ++axis) momentum[axis] = turned[axis];
        l.velocity = turn(l.velocity);
        r.velocity = turn(r.velocity);
        rig.expect_same(rig.flux(l, r, turn(n), 0.3), expected);
    });
}

TEST(Flux, IsUpwindInSupersonicFlow) {
    for_each_flux({"jst"}, [](Rig& rig, State l, State r, const Vec3& n) {
        l = at_normal_speed(l, n, rig.uniform(5000, 6000));
        rig.expect_same(rig.flux(l, at_normal_speed(r, n, rig.uniform(5000, 6000)), n, 0.3), rig.euler_flux(l, n));
    });
}

TEST(Flux, HoldsAContactAndAShearLayerAtRest) {
    for_each_flux({"van-leer", "hlle", "hllem", "frink", "jst"}, [](Rig& rig, State l, State r, const Vec3& n) {
        r.pressure = l.pressure;
        l = at_normal_speed(l, n, 0);
        rig.expect_same(rig.flux(l, at_normal_speed(r, n, 0), n), rig.euler_flux(l, n));
    });
}

TEST(Flux, CarriesAMovingContactExactly) {
    const std::set<std::string> inexact = {"van-leer", "hlle", "hllem", "hlle+",
                                           "frink",    "jst",  "ausm",  "radespiel-kroll"};
    for_each_flux(inexact, [](Rig& rig, State l, State r, const Vec3& n) {
        r.pressure = l.pressure;
        r.velocity = l.velocity = rig.uniform(0, 250) * n;
        rig.expect_same(rig.flux(l, r, n), rig.euler_flux(l, n));
    });
}

TEST(Flux, LetsNothingThroughAMirror) {
    for_each_flux({}, [](Rig& rig, const State& s, const State&, const Vec3& n) {
        const Values flux = rig.flux(s, at_normal_speed(s, n, -dot(s.velocity, n)), n, 0.3);
        EXPECT_NEAR(flux[0], 0, 1e-9);
        EXPECT_NEAR(flux[rig.layout.energy()], 0, 1e-2);
    });
}

TEST(Flux, SplittingsCarryTotalEnthalpyWithTheMass) {
    const std::set<std::string> others = {"roe", "harten", "frink", "hlle", "hllem", "hlle+", "hllc"};
    for_each_flux(others, [](Rig& rig, const State& l, State r, const Vec3& n) {
        const auto total = [&](const State& s) { return rig.thermo(s).enthalpy + 0.5 * dot(s.velocity, s.velocity); };
        r.carried = l.carried;
        r.temperature = rig.uniform(0.9, 1) * l.temperature;
        r.velocity = std::sqrt(2 * (total(l) - rig.thermo(r).enthalpy)) * rig.direction();
        const Values flux = rig.flux(l, r, n, rig.uniform(0, 1));
        const double mass = std::reduce(flux.begin(), flux.begin() + rig.layout.species);
        EXPECT_NEAR(flux[rig.layout.energy()], mass * total(l), 1e-2);
    });
}

// Two rows inside a shock, side by side. Whatever sets them apart must be damped, or it grows into a carbuncle.
TEST(Flux, DefaultIsVanLeersInsideAShock) {
    Rig rig("ldfss", "air", 2), diffusive("van-leer", "air", 2);
    const State l{1e5, 300, {0, 700, 0}, {1}}, r{1.2e5, 300, {0, 640, 0}, {0}};
    const Values inside = rig.flux(l, r, {1, 0, 0}, 1);
    rig.expect_same(inside, diffusive.flux(l, r, {1, 0, 0}));
    EXPECT_GT(inside.back(), 5 * std::abs(rig.flux(l, r, {1, 0, 0}, 0).back()));
}

TEST(Flux, DoesNotDependOnWhetherTheGasReacts) {
    Rig burning("ldfss", "{mechanism: h2-air-7}", 3), inert("ldfss", "{mechanism: h2-air-7, reactions: false}", 3);
    for (int trial = 0; trial < 40; ++trial) {
        const State l = burning.state(), r = burning.state();
        const Vec3 n = burning.direction();
        burning.expect_same(burning.flux(l, r, n, 0.1), inert.flux(l, r, n, 0.1));
    }
}

// Thesis 3.10 to 3.19 for gas at rest, where M_half is 1/4: the mass flux is a (rho_L C+ + rho_R C-).
TEST(Flux, Ldfss2IsThePublishedOne) {
    Rig rig("ldfss-2", "air", 2);
    const State l{1.1e5, 300, {}, {1}}, r{1e5, 300, {}, {1}};
    const double plus = 0.25 * (1 / 21.0 + 2 / 11.0), minus = 0.25 * (1 / 21.0 - 2 / 10.0);
    const Values flux = rig.flux(l, r, {1, 0, 0});
    EXPECT_NEAR(flux[0], rig.thermo(l).sound_speed * (rig.thermo(l).density * plus + rig.thermo(r).density * minus),
                1e-9);
    EXPECT_NEAR(flux[1], 1.05e5, 1e-6);
}

// The published LDFSS does not promise this where the flow expands.
TEST(Flux, TakesNoScalarFromASideThatHasNone) {
    for_each_flux({"ldfss-2"}, [](Rig& rig, State l, const State& r, const Vec3& n) {
        l.carried.back() = 0;
        EXPECT_LE(rig.flux(l, r, n, rig.uniform(0, 1)).back(), 1e-10);
    });
}

// Einfeldt's test: two streams recede from a face. Roe's linearisation is known to fail it.
TEST(Flux, KeepsDensityAndPressurePositiveNearVacuum) {
    for (const char* name :
         {"ldfss", "van-leer", "ausm", "ausm+", "radespiel-kroll", "hlle", "hllc", "hlle+", "hllem", "jst"}) {
        Rig rig(name, "air", 2);
        for (const double mach : {0.5, 2.0, 20.0}) {
            const State l{1e5, 300, {-347 * mach, 0, 0}, {1}}, r{1e5, 300, {347 * mach, 0, 0}, {1}};
            const Values in = rig.flux(l, r, {1, 0, 0}, 1), out = rig.euler_flux(r, {1, 0, 0});
            Values u = rig.conserved(r);
            for (size_t row = 0; row < u.size(); ++row) u[row] += 0.45 / (347 * (1 + mach)) * (in[row] - out[row]);
            const double formation = rig.thermo(r).enthalpy - 3.5 * r.pressure / rig.thermo(r).density;
            EXPECT_GT(u[0], 0) << name;
            EXPECT_GT(u[3] - u[0] * formation - 0.5 * u[1] * u[1] / u[0], 0) << name << " at Mach " << mach;
        }
    }
}

// Newton's method needs it. The path crosses both sonic points and the reversal of the flow.
TEST(Flux, IsContinuous) {
    for (const FluxScheme& scheme : flux_schemes()) {
        if (scheme.name == "ldfss-2") continue;
        Rig rig(scheme.name, "air", 2);
        double last = 0;
        for (int step = 0; step <= 1200; ++step) {
            const double speed = step - 600.0;
            const double mass =
                rig.flux({1e5, 300, {speed, 20, 0}, {1}}, {7e4, 400, {speed - 60, 0, 0}, {1}}, {1, 0, 0}, 0.3)[0];
            ASSERT_LT(std::abs(mass - last) * (step > 0), 2.0) << scheme.name << " at " << speed;
            last = mass;
        }
    }
}

/// The rise in velocity from a cell to its face, given the differences behind and ahead of it.
double rise(const std::string& limiter, double kappa, double behind, double ahead) {
    const auto gas = make_gas(Config());
    const Layout layout{.dimension = 2};
    SchemeOptions options = read_scheme(Config::parse("{limiter-threshold: 1e-8, limiter: " + limiter + "}"));
    options.kappa = kappa;
    std::vector<Field> cells(4, Field(layout.primitives(), 1, 300.0));
    cells[0][Layout::velocity][0] -= behind;
    cells[2][Layout::velocity][0] += ahead;
    Reconstruction reconstruction(options, *gas, layout);
    Faces faces{1};
    reconstruction({cells[0], cells[1], cells[2], cells[3]}, faces);
    return faces.left.state[Layout::velocity][0] - 300;
}

TEST(Flattening, StopsAllSlopesInAStrongShockAndNoneInAContact) {
    const auto gas = make_gas(Config());
    const Layout layout{.dimension = 2};
    Reconstruction reconstruction(read_scheme(Config::parse("{flattening: true}")), *gas, layout);
    for (const auto& [ratio, share] : {std::pair{1.0, 1.0}, {3.0, 0.0}}) {
        std::vector<Field> cells;
        for (int k = 0; k < 4; ++k) {
            cells.emplace_back(layout.primitives(), 1, 300.0 + 20 * k);
            std::fill_n(cells[k][Layout::pressure], row_padding, 1e3 * std::pow(ratio, k));
        }
        Faces faces{1};
        reconstruction({cells[0], cells[1], cells[2], cells[3]}, faces);
        EXPECT_NEAR(faces.left.state[Layout::temperature][0], 320 + 10 * share, 1e-9);
        EXPECT_NEAR(faces.right.state[Layout::velocity][0], 340 - 10 * share, 1e-9);
    }
}

TEST(Limiter, DropsTheSlopeOfASteepTraceAlone) {
    const auto gas = make_gas(Config::parse("h2-air-7"));
    const Layout layout{.dimension = 2, .species = 7};
    Reconstruction reconstruction(read_scheme(Config::parse("{}")), *gas, layout);
    // The face's value over the cell's, where a species grows by `ratio` from cell to cell, and the cell's own is then
    // `raised`.
    const auto face = [&](double fraction, double ratio, double raised = 1) {
        std::vector<Field> cells(4, Field(layout.primitives(), 1));
        for (int k = 0; k < 4; ++k) {
            cells[k][Layout::pressure][0] = cells[k][Layout::temperature][0] = 1e3;
            cells[k][layout.first_carried() + 1][0] =
                1 - (cells[k][layout.first_carried()][0] = fraction * (k == 1 ? raised : std::pow(ratio, k - 1)));
        }
        Faces faces{1};
        reconstruction({cells[0], cells[1], cells[2], cells[3]}, faces);
        return faces.left.state[layout.first_carried()][0] / fraction;
    };
    EXPECT_NEAR(face(1e-7, 1.2), std::sqrt(1.2), 0.003);
    EXPECT_NEAR(face(1e-7, 10), 1, 0.01);
    for (const double ratio : {1.5, 1.8, 2.0, 2.5, 3.0})
        EXPECT_GT((face(1e-7, 1 / ratio, 1.0001) - face(1e-7, 1 / ratio)) / 1e-4, 0.37) << ratio;
    EXPECT_GT(face(0.03, 5), 1.5);
}

TEST(Limiter, IsExactForALineAndOddInTheData) {
    for (const Limiter& limiter : limiters()) {
        for (const double kappa : {-1.0, 0.0, 1.0 / 3}) {
            EXPECT_NEAR(rise(limiter.name, kappa, 8, 8), 4, 1e-9) << limiter.name;
            EXPECT_NEAR(rise(limiter.name, kappa, 3, 8), -rise(limiter.name, kappa, -3, -8), 1e-9) << limiter.name;
        }
    }
}

TEST(Limiter, GivesItsTextbookSlope) {
    for (const auto& [b, a] : {std::pair{2.0, 3.0}, {9.0, 1.0}, {1.0, 5.0}}) {
        EXPECT_NEAR(2 * rise("minmod", 0, b, a), std::min(a, b), 1e-9);
        EXPECT_NEAR(2 * rise("van-leer", 0, b, a), 2 * a * b / (a + b), 1e-9);
        EXPECT_NEAR(2 * rise("superbee", 0, b, a), std::max(std::min(2 * a, b), std::min(a, 2 * b)), 1e-9);
        EXPECT_NEAR(rise("none", 1.0 / 3, b, a), b / 6 + a / 3, 1e-9);
    }
}

TEST(Limiter, MakesNoNewExtremum) {
    for (const char* name : {"minmod", "van-leer", "superbee"}) {
        for (double behind = -20.25; behind < 20; behind += 0.5) {
            const double value = rise(name, 1.0 / 3, behind, 2);
            EXPECT_GE(value, -1e-9) << name;
            EXPECT_LE(value, (behind > 0 ? 2 : 0) + 1e-9) << name;
        }
    }
}

}  // namespace
}  // namespace gusset
