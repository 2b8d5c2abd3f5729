#include "solver/linear/krylov.hpp"

#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "solver/linear/krylov_basis.hpp"

#include <petscksp.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <type_traits>

namespace gusset {
namespace {

MPI_Comm own_ranks() {
    return MPI_Comm_f2c(Communicator::handle());
}

/// Runs `work` inside a callback from PETSc, which no exception may cross.
template <class Work>
PetscErrorCode guarded(Work&& work, std::exception_ptr* fault = nullptr) {
    try {
        work();
        return static_cast<PetscErrorCode>(0);
    } catch (const std::exception&) {
        if (fault) *fault = std::current_exception();
        return PETSC_ERR_LIB;
    }
}

/// Calls `work` with a vector's array, which it may change.
template <class Work>
void with_array(Vec vector, Work&& work) {
    double* values = nullptr;
    check_petsc(VecGetArray(vector, &values));
    work(values);
    check_petsc(VecRestoreArray(vector, &values));
}

/// The same, to read only.
template <class Work>
void with_values(Vec vector, Work&& work) {
    const double* values = nullptr;
    check_petsc(VecGetArrayRead(vector, &values));
    work(values);
    check_petsc(VecRestoreArrayRead(vector, &values));
}

/// Restarted GMRES on a KrylovBasis, preconditioned on the right, from a guess of zero. Its vectors are compressed,
/// which PETSc's cannot be. It takes its limits from a KSP, and obeys the options that watch one.
struct CompressedGmres {
    KrylovBasis basis;
    int restart;

    static bool has_option(const char* name) {
        PetscBool given = PETSC_FALSE;
        check_petsc(PetscOptionsHasName(nullptr, nullptr, name, &given));
        return given;
    }

    /// Both operators must leave zeros in the padding. It works in the two fields, and needs others only to restart.
    Krylov::Outcome solve(KSP ksp, const Krylov::Operator& matrix, const Krylov::Operator& preconditioner,
                          Field& newest, Field& solution) {
        PetscReal relative = 0, absolute = 0;
        PetscInt most = 0;
        check_petsc(KSPGetTolerances(ksp, &relative, &absolute, nullptr, &most));
        const bool monitors = has_option("-ksp_monitor");
        const bool restarts = most > restart || relative < KrylovBasis::reach;
        const Field right = restarts ? newest : Field();
        Field sum = restarts ? Field(newest.rows(), newest.count()) : Field();
        const double first = basis.start(newest[0], newest[0]), wanted = std::max(relative * first, absolute);
        double norm = first;
        int iterations = 0;
        const auto goes_on = [&] {
            if (monitors) check_petsc(PetscPrintf(own_ranks(), "%3d KSP Residual norm %.12e\n", iterations, norm));
            return norm > wanted && iterations < most;
        };
        bool open = goes_on();
        if (!open) std::ranges::fill(solution.values(), 0.0);
        while (open) {
            const double lowest = restarts ? KrylovBasis::reach * norm : 0;
            for (; open && basis.size() < restart && norm > lowest; open = goes_on()) {
                preconditioner(newest, solution);
                matrix(solution, newest);
                norm = basis.extend(newest[0]);
                ++iterations;
            }
            if (!std::isfinite(norm)) break;
            basis.solve(newest[0]);
            preconditioner(newest, solution);
            if (!restarts) break;
            std::ranges::transform(solution.values(), sum.values(), solution[0], std::plus<>());
            if (!open) break;
            sum = solution;
            matrix(solution, newest);
            std::ranges::transform(right.values(), newest.values(), newest[0], std::minus<>());
            norm = basis.start(newest[0], newest[0]);
            open = goes_on();
        }
        if (has_option("-ksp_converged_reason")) {
            check_petsc(PetscPrintf(own_ranks(), "Linear solve %s iterations %d\n",
                                    norm <= wanted        ? "converged due to CONVERGED_RTOL"
                                    : std::isfinite(norm) ? "did not converge due to DIVERGED_ITS"
                                                          : "did not converge due to DIVERGED_NANORINF",
                                    iterations));
        }
        if (has_option("-ksp_view")) check_petsc(KSPView(ksp, PETSC_VIEWER_STDOUT_WORLD));
        return {iterations, first > 0 ? norm / first : 0, !std::isfinite(norm)};
    }
};

}  // namespace

void check_petsc(int status) {
    if (!status) return;
    const char* text = nullptr;
    // Later versions of PETSc give the detail as constant text.
    constexpr bool constant =
        std::is_invocable_v<decltype(PetscErrorMessage), PetscErrorCode, const char**, const char**>;
    std::conditional_t<constant, const char*, char*> detail = nullptr;
    static_cast<void>(PetscErrorMessage(static_cast<PetscErrorCode>(status), &text, &detail));
    const std::string message = fmt::format("PETSc: {}. {}", text ? text : "error", detail ? detail : "");
    if (status == PETSC_ERR_ARG_UNKNOWN_TYPE) refuse("{} Check the options after --.", message);
    throw std::runtime_error(message);
}

int64_t largest_petsc_index() {
    return std::numeric_limits<PetscInt>::max();
}

PetscSession::PetscSession(const std::vector<std::string>& options) : words_{"gusset", "-no_signal_handler"} {
    words_.insert(words_.end(), options.begin(), options.end());
    for (std::string& word : words_) arguments_.push_back(word.data());
    arguments_.push_back(nullptr);
    int count = static_cast<int>(words_.size());
    char** arguments = arguments_.data();
    check_petsc(PetscInitialize(&count, &arguments, nullptr, nullptr));
    check_petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

PetscSession::~PetscSession() {
    static_cast<void>(PetscFinalize());
}

std::vector<std::string> PetscSession::unused_options() {
    PetscInt count = 0;
    char **names = nullptr, **values = nullptr;
    check_petsc(PetscOptionsLeftGet(nullptr, &count, &names, &values));
    std::vector<std::string> unused(names, names + count);
    check_petsc(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
    return unused;
}

struct Krylov::Handles {
    int rows, cells;
    std::ptrdiff_t stride;
    Operator matrix, preconditioner;
    std::optional<CompressedGmres> gmres;  ///< Absent if PETSc's own method solves, or the preconditioner alone.
    KSP ksp = nullptr;
    Mat shell = nullptr;  ///< Null, like the vectors, unless PETSc's own method solves.
    Vec right = nullptr, solution = nullptr;
    PetscBool fixed_tolerance = PETSC_FALSE;
    std::exception_ptr fault;

    /// Padding takes part in PETSc's sums, so it must hold zeros.
    void clear_padding(double* values) const {
        for (int row = 0; row < rows; ++row) std::fill(values + row * stride + cells, values + (row + 1) * stride, 0.0);
    }

    PetscErrorCode apply(const Operator& action, Vec in, Vec out) {
        return guarded(
            [&] {
                with_values(in, [&](const double* given) {
                    with_array(out, [&](double* values) {
                        action({given, stride}, {values, stride});
                        clear_padding(values);
                    });
                });
            },
            &fault);
    }
    static PetscErrorCode multiply(Mat shell, Vec in, Vec out) {
        Handles* self = nullptr;
        const PetscErrorCode status = MatShellGetContext(shell, &self);
        return status ? status : self->apply(self->matrix, in, out);
    }
    static PetscErrorCode precondition(PC shell, Vec in, Vec out) {
        Handles* self = nullptr;
        const PetscErrorCode status = PCShellGetContext(shell, &self);
        return status ? status : self->apply(self->preconditioner, in, out);
    }

    /// Collective.
    void make_operands(std::ptrdiff_t entries) {
        require_petsc_length(Communicator().sum(static_cast<double>(entries)));
        const auto length = static_cast<PetscInt>(entries);
        for (Vec* vector : {&right, &solution})
            check_petsc(VecCreateMPIWithArray(own_ranks(), 1, length, PETSC_DECIDE, nullptr, vector));
        check_petsc(MatCreateShell(own_ranks(), length, length, PETSC_DETERMINE, PETSC_DETERMINE, this, &shell));
        check_petsc(MatShellSetManageScalingShifts(shell));
        check_petsc(MatShellSetOperation(shell, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
        check_petsc(KSPSetOperators(ksp, shell, shell));
    }
};

bool Krylov::uses_petsc_vectors(bool is_gmres) {
    PetscBool started = PETSC_FALSE;
    check_petsc(PetscInitialized(&started));
    if (!started) return false;
    char* text = nullptr;
    check_petsc(PetscOptionsGetAll(nullptr, &text));
    const std::vector<std::string> words = split(text, ' ');
    check_petsc(PetscFree(text));
    const std::vector<std::string> obeyed = {"-ksp_monitor", "-ksp_rtol", "-ksp_atol",
                                             "-ksp_max_it",  "-ksp_view", "-ksp_converged_reason"};
    return std::ranges::any_of(words, [&](const std::string& word) {
        if (!is_gmres) return word.starts_with("-ksp_") || word.starts_with("-pc_");
        return word.starts_with("-ksp_") && std::ranges::find(obeyed, word) == obeyed.end();
    });
}

void Krylov::require_petsc_length(double entries) {
    if (entries <= static_cast<double>(largest_petsc_index())) return;
    refuse(
        "the -ksp_ or -pc_ options hand the linear solves to PETSc, whose vectors would have {:.0f} entries; this "
        "PETSc counts up to {}. Leave those options out, or build Gusset on a PETSc configured --with-64-bit-indices.",
        entries, largest_petsc_index());
}

Krylov::Krylov(int rows, int cells, int vectors, int most_iterations, Operator matrix, Operator preconditioner)
    : handles_(new Handles{rows, cells, Field::stride_for(cells), std::move(matrix), std::move(preconditioner)}) {
    Handles& self = *handles_;
    const std::ptrdiff_t length = rows * self.stride;
    check_petsc(KSPCreate(own_ranks(), &self.ksp));
    if (uses_petsc_vectors(vectors > 0)) self.make_operands(length);
    check_petsc(KSPSetType(self.ksp, vectors ? KSPGMRES : KSPPREONLY));
    if (vectors && !self.shell) self.gmres = {KrylovBasis(length), vectors};
    if (vectors) {
        check_petsc(KSPGMRESSetRestart(self.ksp, vectors));
        check_petsc(KSPSetPCSide(self.ksp, PC_RIGHT));
    }
    check_petsc(KSPSetTolerances(self.ksp, 0.1, 1e-200, PETSC_DEFAULT, most_iterations));
    PC shell = nullptr;
    check_petsc(KSPGetPC(self.ksp, &shell));
    check_petsc(PCSetType(shell, PCSHELL));
    check_petsc(PCShellSetContext(shell, &self));
    check_petsc(PCShellSetApply(shell, Handles::precondition));
    check_petsc(KSPSetFromOptions(self.ksp));
    check_petsc(PetscOptionsHasName(nullptr, nullptr, "-ksp_rtol", &self.fixed_tolerance));
}

Krylov::~Krylov() {
    static_cast<void>(KSPDestroy(&handles_->ksp));
    static_cast<void>(MatDestroy(&handles_->shell));
    static_cast<void>(VecDestroy(&handles_->right));
    static_cast<void>(VecDestroy(&handles_->solution));
}

void Krylov::release() {
    if (handles_->gmres) handles_->gmres->basis.release();
}

Krylov::Outcome Krylov::solve(Field& right, Field& solution, double tolerance, int most_iterations,
                              std::span<std::byte> room) {
    const Stopwatch watch("Krylov");
    Handles& self = *handles_;
    self.clear_padding(right[0]);

    if (!self.fixed_tolerance)
        check_petsc(KSPSetTolerances(self.ksp, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    if (most_iterations && !CompressedGmres::has_option("-ksp_max_it"))
        check_petsc(KSPSetTolerances(self.ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, most_iterations));
    const auto padded = [&](const Operator& action) {
        return [&self, &action](ConstRows in, Rows out) {
            action(in, out);
            self.clear_padding(out[0]);
        };
    };
    if (self.gmres) {
        self.gmres->basis.use(room);
        return self.gmres->solve(self.ksp, padded(self.matrix), padded(self.preconditioner), right, solution);
    }
    if (!self.shell) {
        padded(self.preconditioner)(right, solution);
        return {.iterations = 1, .reduction = 0};
    }
    Field copy = &right == &solution ? right : Field();
    check_petsc(VecPlaceArray(self.right, copy.rows() ? copy[0] : right[0]));
    check_petsc(VecPlaceArray(self.solution, solution[0]));
    PetscReal first = 0, last = 0;
    check_petsc(VecNorm(self.right, NORM_2, &first));
    const PetscErrorCode status = KSPSolve(self.ksp, self.right, self.solution);
    if (self.fault) std::rethrow_exception(self.fault);
    check_petsc(status);
    check_petsc(VecResetArray(self.right));
    check_petsc(VecResetArray(self.solution));

    PetscInt iterations = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PCSide side = PC_RIGHT;
    check_petsc(KSPGetIterationNumber(self.ksp, &iterations));
    check_petsc(KSPGetConvergedReason(self.ksp, &reason));
    check_petsc(KSPGetResidualNorm(self.ksp, &last));
    check_petsc(KSPGetPCSide(self.ksp, &side));
    // On the left, PETSc measures the preconditioned residual, which has other units.
    const double reduction = side == PC_RIGHT && first > 0 ? last / first : 0;
    return {static_cast<int>(iterations), reduction, reason < 0 && reason != KSP_DIVERGED_ITS};
}

}  // namespace gusset
