#pragma once

#include "coupling/wave_rates.hpp"
#include "solver/linear/row_weights.hpp"
#include "solver/linear/sweep_pattern.hpp"
#include "solver/methods/scales.hpp"
#include "solver/methods/stirred_cells.hpp"

namespace gusset {

/// An incomplete factorisation of the first-order Jacobian on one rank, for NewtonSystem. What it adds to the true
/// Jacobian to keep a step on course must be in that system's products too.
class Preconditioner {
public:
    virtual ~Preconditioner() = default;

    /// As Jacobian::assemble. `steady` is the domain's residual, or null in dual time stepping.
    virtual void assemble(const double* rates, const double* shares, ConstRows steady) = 0;
    /// Before `factor`: a turbulence scalar's entry on the diagonal.
    virtual double turbulence_diagonal(int cell, int scalar) = 0;
    /// For the right side that `solve` will get first. Returns false if it is singular.
    virtual bool factor(ConstRows right, const RowWeights& weights) = 0;
    /// From a residual over its weights to the change in the scaled unknowns, which may be the same field.
    virtual void solve(ConstRows right, const RowWeights& weights, Rows solution) = 0;

    /// As BlockMatrix::solve_band.
    virtual void solve_band(const Band& band, Rows values) = 0;
    virtual const SweepPattern& pattern() const = 0;
    /// After `assemble`: whether `solve` takes in the other ranks by itself.
    virtual bool crosses_ranks() const { return false; }
    /// After `factor`: the bytes that it has taken from the room of the Krylov basis.
    virtual size_t borrowed() const { return 0; }
    /// After `factor`: memory that it has no use for until the next `assemble`.
    virtual std::span<std::byte> spare_room() const { return {}; }

    /// As TurbulenceJacobian::restraint.
    virtual const Field& restraint() const = 0;
    /// The terms that hold reactions back, for a change in the scaled unknowns: BranchingShift's and
    /// MixtureMatrix::factor's.
    virtual std::vector<CellTerm> reaction_restraints(ConstRows /*change*/) { return {}; }
    /// Where the gas reacts.
    virtual Stirring stirring() const { return {}; }

    float lumped_fill = 0;  ///< As in BlockMatrix::factor.
};

/// With fewer of the cells subsonic, no waves are long enough for a coarse level to pay.
constexpr double least_subsonic_share = 0.15;

/// Whether most cells' steps are so long that they couple a whole subsonic region. `rates` is as in `assemble`.
/// Collective.
bool takes_long_steps(const Domain& domain, const WaveRates& waves, const double* rates);
std::vector<bool> subsonic_cells(Domain& domain);

/// With dense blocks, for a gas that does not react and has few species. `waves` must be up to date at each assembly.
std::unique_ptr<Preconditioner> make_block_preconditioner(Domain& domain, const Scales& scales, const WaveRates& waves,
                                                          SweepPattern pattern);
/// The same with a MixtureMatrix, for any other.
std::unique_ptr<Preconditioner> make_mixture_preconditioner(Domain& domain, const Scales& scales,
                                                            const WaveRates& waves, SweepPattern pattern);

}  // namespace gusset
