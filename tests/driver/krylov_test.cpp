// PETSc starts only once in a process, so each test runs in a child and prints what it finds.

#include "solver/linear/krylov.hpp"
#include "tests/support/scratch.hpp"

#include <gtest/gtest.h>

namespace gusset {
namespace {

[[noreturn]] void print_in_session(const std::vector<std::string>& options, const std::function<std::string()>& work) {
    {
        const PetscSession session(options);
        fmt::print(stderr, "{}", work());
    }
    std::_Exit(0);
}

/// Makes a solver for 2.8 billion unknowns, which allocates nothing until it solves.
std::string make_long_solver(int vectors) {
    const std::string message = refusal([&] { const Krylov solver(7, 400'000'000, vectors, 48, {}, {}); });
    return message.empty() ? "accepted" : message;
}

TEST(KrylovDeathTest, IsBoundByPetscsIndicesOnlyInPetscsOwnMethods) {
    const auto exits = testing::ExitedWithCode(0);
    const auto gmres = [] { return make_long_solver(48); };
    const auto sweeps = [] { return make_long_solver(0); };
    EXPECT_EXIT(print_in_session({"-ksp_rtol", "0.01"}, gmres), exits, "accepted");
    EXPECT_EXIT(print_in_session({}, sweeps), exits, "accepted");
    const char* outcome = largest_petsc_index() > 2'800'000'000 ? "accepted" : "Leave those options out.*64-bit";
    EXPECT_EXIT(print_in_session({"-ksp_type", "fgmres"}, gmres), exits, outcome);
    EXPECT_EXIT(print_in_session({"-ksp_type", "bcgs"}, sweeps), exits, outcome);
}

}  // namespace
}  // namespace gusset
