#include "core/reduce.hpp"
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

    const Field& restraint() const override { return jacobian_.restraint(); }

private:
    /// Long steps in flow that is mostly subsonic couple the whole grid. A supersonic stream is solved by the sweeps
    /// alone, and omega varies by orders within an agglomerate.
    bool wants_multigrid(const double* rates) {
        if (domain_.layout().turbulence > 1) return false;
        constexpr double long_cfl = 900, mostly = 0.7;
        const int cells = domain_.cell_count();
        double subsonic = 0, long_steps = 0;
        for_each_batch(0, cells, [&](int first, int count) {
            const ConstRows primitive = domain_.primitive().at(first);
            const double* sound = domain_.variables().thermo(count, primitive)[ThermoRow::sound_speed];
            subsonic += sum_over(count, [&](int at) {
                Lanes speed(0.0);
                for (int axis = 0; axis < domain_.layout().dimension; ++axis)
                    speed += square(load(primitive[Layout::velocity + axis] + at));
                return select(speed < square(load(sound + at)), Lanes(1.0), Lanes(0.0));
            });
            long_steps += sum_over(count, [&](int at) {
                return select(long_cfl * load(rates + first + at) < load(waves_.total() + first + at), Lanes(1.0),
                              Lanes(0.0));
            });
        });
        return subsonic > mostly * cells && long_steps > 0.5 * cells;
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
