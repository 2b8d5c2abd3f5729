#pragma once

#include "core/field.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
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

/// 2^31 - 1, or 2^63 - 1 if PETSc was configured with 64-bit indices.
int64_t largest_petsc_index();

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

    /// Whether PETSc's options ask for more than Gusset's own GMRES, or its preconditioner alone, can do. Only then are
    /// there vectors of PETSc's, whose length over all the ranks is bounded by its indices.
    static bool uses_petsc_vectors(bool is_gmres);
    /// Throws InputError if they cannot have that length.
    static void require_petsc_length(double entries);

    /// Collective. `tolerance` is relative; -ksp_rtol overrides it. `right` may be overwritten, and may be `solution`
    /// itself if both operators can work in place. `most_iterations`, unless 0, replaces the limit, and -ksp_max_it
    /// overrides it. `room` is as in KrylovBasis::use.
    Outcome solve(Field& right, Field& solution, double tolerance, int most_iterations = 0,
                  std::span<std::byte> room = {});
    /// Frees the vectors until the next solve.
    void release();

private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

}  // namespace gusset
