#include "solver/reactor.hpp"

#include "solver/linear/krylov.hpp"

#include <petscts.h>

#include <algorithm>
#include <limits>
#include <numeric>

namespace gusset {
namespace {

/// The unknowns are the gas's composition rows. The temperature follows from the energy, which is thus kept exactly.
class Vessel {
public:
    Vessel(const Gas& gas, const GasState& start)
        : gas_(gas),
          size_(gas.composition_count()),
          point_(row_count, 1),
          composition_(size_, 1),
          rates_(size_, 1),
          enthalpies_(size_, 1) {
        const GasProperties initial = properties(gas, start);
        fill(point_[density], initial.density);
        fill(point_[energy], initial.enthalpy - start.pressure / initial.density);
        fill(point_[temperature], start.temperature);
        for (int row = 0; row < size_; ++row) fill(composition_[row], start.composition[row]);
    }

    void set(const double* composition) {
        for (int row = 0; row < size_; ++row) fill(composition_[row], composition[row]);
        gas_.from_energy(row_padding, point_[density], point_[energy], composition_, point_[temperature],
                         point_[pressure]);
    }

    std::vector<double> production() {
        gas_.sources(1, point_[density], point_[temperature], composition_, rates_);
        std::vector<double> rates(size_);
        for (int row = 0; row < size_; ++row) rates[row] = *rates_[row];
        return rates;
    }

    void derivative(double* rates) {
        const std::vector<double> made = production();
        for (int row = 0; row < size_; ++row) rates[row] = made[row] / *point_[density];
    }

    /// By columns.
    void jacobian(double* matrix) {
        if (!slopes_.rows()) slopes_ = Field(size_ * (size_ + 1), 1);
        gas_.source_jacobian(1, point_[density], point_[temperature], composition_, slopes_);
        const std::vector<double> warming = temperature_slopes();
        for (int row = 0; row < size_; ++row) {
            const Rows slopes = slopes_.at(0).from((size_ + 1) * row);
            for (int column = 0; column < size_; ++column) {
                matrix[size_ * column + row] = *slopes[column] + *slopes[size_] * warming[column] / *point_[density];
            }
        }
    }

    void record(double time) {
        std::vector<double> rates(size_), composition(size_);
        derivative(rates.data());
        for (int row = 0; row < size_; ++row) composition[row] = *composition_[row];
        const double heating = std::inner_product(rates.begin(), rates.end(), temperature_slopes().begin(), 0.0);
        history.push_back({time, {*point_[pressure], *point_[temperature], composition}, heating});
    }

    std::vector<ReactorPoint> history;

private:
    static void fill(double* row, double value) { std::fill_n(row, row_padding, value); }

    /// dT/d(each row) at constant energy.
    std::vector<double> temperature_slopes() {
        const double t = *point_[temperature];
        gas_.thermodynamics(1, point_[pressure], point_[temperature], composition_,
                            {point_[unused], point_[unused], point_[unused], point_[gamma]});
        gas_.carried_enthalpies(1, point_[temperature], enthalpies_);
        const double cv = *point_[pressure] / (*point_[density] * t * (*point_[gamma] - 1));
        std::vector<double> slopes(size_);
        for (int row = 0; row < size_; ++row) {
            const bool species = row < gas_.fraction_count();
            const double work = species ? universal_gas_constant * t / gas_.species()[row].molar_mass : 0;
            slopes[row] = (work - *enthalpies_[row]) / cv;
        }
        return slopes;
    }

    enum Row { density, energy, temperature, pressure, gamma, unused, row_count };
    const Gas& gas_;
    int size_;
    Field point_, composition_, rates_, enthalpies_, slopes_;
};

PetscErrorCode set_state(void* vessel, Vec state) {
    const double* values = nullptr;
    PetscCall(VecGetArrayRead(state, &values));
    static_cast<Vessel*>(vessel)->set(values);
    return VecRestoreArrayRead(state, &values);
}

PetscErrorCode right_side(TS /*stepper*/, double /*time*/, Vec state, Vec rates, void* vessel) {
    double* values = nullptr;
    PetscCall(set_state(vessel, state));
    PetscCall(VecGetArrayWrite(rates, &values));
    static_cast<Vessel*>(vessel)->derivative(values);
    return VecRestoreArrayWrite(rates, &values);
}

PetscErrorCode right_jacobian(TS /*stepper*/, double /*time*/, Vec state, Mat matrix, Mat /*same*/, void* vessel) {
    double* values = nullptr;
    PetscCall(set_state(vessel, state));
    PetscCall(MatDenseGetArrayWrite(matrix, &values));
    static_cast<Vessel*>(vessel)->jacobian(values);
    PetscCall(MatDenseRestoreArrayWrite(matrix, &values));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

PetscErrorCode monitor(TS /*stepper*/, PetscInt /*step*/, double time, Vec state, void* vessel) {
    PetscCall(set_state(vessel, state));
    static_cast<Vessel*>(vessel)->record(time);
    return {};
}

/// PETSc's objects for one integration.
struct Integrator {
    TS stepper = nullptr;
    Vec state = nullptr;
    Mat matrix = nullptr;

    Integrator() = default;
    Integrator(const Integrator&) = delete;
    Integrator& operator=(const Integrator&) = delete;
    ~Integrator() {
        PetscCallAbort(PETSC_COMM_SELF, TSDestroy(&stepper));
        PetscCallAbort(PETSC_COMM_SELF, VecDestroy(&state));
        PetscCallAbort(PETSC_COMM_SELF, MatDestroy(&matrix));
    }
};

/// Backward differences of fifth order, with Newton's method on a dense factorisation.
void configure(TS stepper, double end, double tolerance) {
    check_petsc(TSSetType(stepper, TSBDF));
    check_petsc(TSBDFSetOrder(stepper, 5));
    SNES nonlinear = nullptr;
    KSP linear = nullptr;
    PC factor = nullptr;
    check_petsc(TSGetSNES(stepper, &nonlinear));
    SNESLineSearch search = nullptr;
    check_petsc(SNESGetLineSearch(nonlinear, &search));
    check_petsc(SNESLineSearchSetType(search, SNESLINESEARCHNONE));
    check_petsc(SNESSetTolerances(nonlinear, 0, 1e-8, 1e-3 * tolerance, 10, PETSC_DEFAULT));
    check_petsc(SNESGetKSP(nonlinear, &linear));
    check_petsc(KSPSetType(linear, KSPPREONLY));
    check_petsc(KSPGetPC(linear, &factor));
    check_petsc(PCSetType(factor, PCLU));

    // Ignition is set by radicals at mass fractions far below the tolerance, so those are followed too.
    check_petsc(TSSetTolerances(stepper, 1e-8 * tolerance, nullptr, tolerance, nullptr));
    TSAdapt adapt = nullptr;
    check_petsc(TSGetAdapt(stepper, &adapt));
    check_petsc(TSAdaptSetStepLimits(adapt, 1e-30, end / 50));
    check_petsc(TSSetTimeStep(stepper, std::min(1e-12, end / 50)));
    check_petsc(TSSetMaxTime(stepper, end));
    check_petsc(TSSetExactFinalTime(stepper, TS_EXACTFINALTIME_MATCHSTEP));
    check_petsc(TSSetMaxSteps(stepper, 50000));
    check_petsc(TSSetMaxStepRejections(stepper, 50));
    check_petsc(TSSetMaxSNESFailures(stepper, std::numeric_limits<int>::max()));
    check_petsc(TSSetErrorIfStepFails(stepper, PETSC_FALSE));
    check_petsc(TSSetFromOptions(stepper));
}

}  // namespace

std::vector<ReactorPoint> run_reactor(const Gas& gas, const GasState& start, double end, double tolerance) {
    if (!gas.has_sources()) return {{0, start, 0}, {end, start, 0}};
    Vessel vessel(gas, start);
    std::vector<double> composition = start.composition;
    if (end == 0) {
        vessel.set(composition.data());
        vessel.record(0);
        return vessel.history;
    }
    const int size = gas.composition_count();
    Integrator petsc;
    check_petsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, composition.data(), &petsc.state));
    check_petsc(MatCreateSeqDense(PETSC_COMM_SELF, size, size, nullptr, &petsc.matrix));
    check_petsc(TSCreate(PETSC_COMM_SELF, &petsc.stepper));
    check_petsc(TSSetRHSFunction(petsc.stepper, nullptr, right_side, &vessel));
    check_petsc(TSSetRHSJacobian(petsc.stepper, petsc.matrix, petsc.matrix, right_jacobian, &vessel));
    check_petsc(TSMonitorSet(petsc.stepper, monitor, &vessel, nullptr));
    configure(petsc.stepper, end, tolerance);
    check_petsc(TSSolve(petsc.stepper, petsc.state));
    return vessel.history;
}

std::optional<double> ignition_delay(const std::vector<ReactorPoint>& history) {
    const auto peak = std::ranges::max_element(history, {}, &ReactorPoint::heating);
    constexpr double least_rise = 1;  // [K]
    const auto temperature = [](const ReactorPoint& point) { return point.state.temperature; };
    const double hottest = temperature(*std::ranges::max_element(peak, history.end(), {}, temperature));
    if (peak + 1 == history.end() || hottest < temperature(*peak) + least_rise) return std::nullopt;
    if (peak == history.begin()) return 0.0;
    // The top of the parabola through the steepest step and its neighbours.
    const double before = peak->time - peak[-1].time, after = peak[1].time - peak->time;
    const double rise = (peak->heating - peak[-1].heating) / before, fall = (peak->heating - peak[1].heating) / after;
    return peak->time + 0.5 * (rise * after - fall * before) / (rise + fall);
}

std::vector<double> production_rates(const Gas& gas, const GasState& state) {
    return Vessel(gas, state).production();
}

}  // namespace gusset
