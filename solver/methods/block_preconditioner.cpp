#include "solver/linear/multigrid.hpp"
#include "solver/linear/ordering.hpp"
#include "solver/methods/jacobian.hpp"
#include "solver/methods/preconditioner.hpp"

namespace gusset {
namespace {

class BlockPreconditioner : public Preconditioner {
public:
    BlockPreconditioner(Domain& domain, const Scales& scales, const WaveRates& waves, SweepPattern pattern)
        : domain_(domain),
          waves_(waves),
          matrix_(domain.layout().conserved(), std::move(pattern)),
          jacobian_(domain, scales, false) {
        // Half saves a fifth of the iterations in a duct; nearly all of it loses that again.
        if (!matrix_.has_fill()) lumped_fill = 0.5F;
    }

    void assemble(const double* rates, const double* shares, ConstRows /*steady*/) override {
        jacobian_.assemble(rates, shares, matrix_);
        cycles_ = wants_multigrid(rates);
    }

    double turbulence_diagonal(int cell, int scalar) override {
        return matrix_.diagonal(cell)[(matrix_.size() + 1) * (matrix_.size() - domain_.layout().turbulence + scalar)];
    }

    bool factor(ConstRows /*right*/, const RowWeights& /*weights*/) override {
        if (cycles_ && !multigrid_)
            multigrid_ =
                std::make_unique<Multigrid>(matrix_, domain_.graph(), cell_pairs(domain_), domain_.layout().dimension);
        return (!cycles_ || multigrid_->update()) && matrix_.factor(lumped_fill);
    }

    void solve(ConstRows right, const RowWeights& weights, Rows solution) override {
        cycles_ ? multigrid_->solve(right, weights, solution) : matrix_.solve(right, weights, solution);
    }
    void solve_band(const Band& band, Rows values) override { matrix_.solve_band(band, values); }
    const SweepPattern& pattern() const override { return matrix_; }

    const Field& restraint() const override { return jacobian_.restraint(); }

private:
    /// Long steps in flow that is mostly subsonic couple the whole grid. A supersonic stream is solved by the sweeps
    /// alone, and omega varies by orders within an agglomerate.
    bool wants_multigrid(const double* rates) {
        if (domain_.layout().turbulence > 1) return false;
        constexpr double mostly = 0.7;
        return takes_long_steps(domain_, waves_, rates) &&
               static_cast<double>(std::ranges::count(subsonic_cells(domain_), true)) > mostly * domain_.cell_count();
    }

    Domain& domain_;
    const WaveRates& waves_;
    BlockMatrix matrix_;
    Jacobian jacobian_;
    std::unique_ptr<Multigrid> multigrid_;  ///< Null until it first pays.
    bool cycles_ = false;                   ///< Whether it does now.
};

}  // namespace

std::unique_ptr<Preconditioner> make_block_preconditioner(Domain& domain, const Scales& scales, const WaveRates& waves,
                                                          SweepPattern pattern) {
    return std::make_unique<BlockPreconditioner>(domain, scales, waves, std::move(pattern));
}

}  // namespace gusset
