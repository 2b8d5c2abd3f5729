#pragma once

#include "core/field.hpp"

#include <functional>
#include <memory>
#include <string>

namespace gusset {

/// Starts MPI and PETSc, with PETSc's own command-line options, and stops them again.
class PetscSession {
public:
    explicit PetscSession(const std::vector<std::string>& options = {});
    ~PetscSession();
    PetscSession(const PetscSession&) = delete;
    PetscSession& operator=(const PetscSession&) = delete;

    /// The options that were given but that nothing has read.
    static std::vector<std::string> unused_options();

private:
    std::vector<std::string> words_;
    std::vector<char*> arguments_;
};

/// Throws if a PETSc call failed.
void check_petsc(int status);

/// PETSc's KSP on fields, with a shell matrix and a shell preconditioner. It obeys PETSc's options.
class Krylov {
public:
    /// Writes the cells' entries of `out`, and may write into its padding.
    using Operator = std::function<void(ConstRows in, Rows out)>;

    struct Outcome {
        int iterations = 0;
        double reduction = 1;  ///< The final residual's norm over the first's; 0 if that is not measured.
        bool broke_down = false;
    };

    /// GMRES, preconditioned on the right, that keeps this many `vectors`. With none, the preconditioner alone.
    Krylov(int rows, int cells, int vectors, int most_iterations, Operator matrix, Operator preconditioner);
    ~Krylov();

    /// Collective. `tolerance` is relative; -ksp_rtol overrides it. `right` may be overwritten, and may be `solution`
    /// itself if both operators can work in place. `most_iterations`, unless 0, replaces the limit, and -ksp_max_it
    /// overrides it.
    Outcome solve(Field& right, Field& solution, double tolerance, int most_iterations = 0);
    /// Frees the vectors until the next solve.
    void release();

private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

}  // namespace gusset
