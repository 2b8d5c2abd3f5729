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
          jacobian_(domain, scales, domain.ranks().size() > 1) {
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
            multigrid_ = std::make_unique<Multigrid>(matrix_, domain_.graph(), cell_pairs(domain_),
                                                     domain_.layout().dimension, remote_couplings());
        spare_ = {};
        if ((cycles_ && !multigrid_->update()) || !matrix_.factor(lumped_fill)) return false;
        // The Krylov basis then fits mostly in the matrix, and a sweep reads little over half as much. Fill and
        // multigrid serve for long waves, in which the couplings nearly cancel, so they keep their precision.
        if (!cycles_ && !matrix_.has_fill()) spare_ = matrix_.compress();
        return true;
    }

    void solve(ConstRows right, const RowWeights& weights, Rows solution) override {
        cycles_ ? multigrid_->solve(right, weights, solution) : matrix_.solve(right, weights, solution);
    }
    void solve_band(const Band& band, Rows values) override { matrix_.solve_band(band, values); }
    const SweepPattern& pattern() const override { return matrix_; }

    bool crosses_ranks() const override { return cycles_; }
    std::span<std::byte> spare_room() const override { return spare_; }
    const Field& restraint() const override { return jacobian_.restraint(); }

private:
    RemoteCouplings remote_couplings() {
        RemoteCouplings remote;
        if (domain_.ranks().size() == 1) return remote;
        for (int face = 0; face < domain_.skin().seam_count(); ++face)
            remote.rows.push_back(matrix_.row_of(domain_.part().skin[face].cell));
        remote.subtract = std::bind_front(&BlockPreconditioner::subtract_remote, this);
        return remote;
    }

    void subtract_remote(const float* values, const std::vector<int>& from, float* residuals,
                         const std::vector<int>& to) {
        const int size = matrix_.size(), faces = domain_.skin().seam_count();
        const std::ptrdiff_t stride = matrix_.stride();
        for (int face = 0; face < faces; ++face) {
            for (int k = 0; k < size; ++k) sent_[k][face] = values[from[face] * stride + k];
        }
        domain_.skin().exchange_faces(sent_, beyond_);
        for (int face = 0; face < faces; ++face) {
            const float* block = jacobian_.remote(face);
            for (int column = 0; column < size; ++column) {
                const auto value = static_cast<float>(beyond_[column][face]);
                for (int k = 0; k < size; ++k) residuals[to[face] * stride + k] -= *block++ * value;
            }
        }
    }

    /// Long steps in flow that is mostly subsonic couple the whole grid. In 2-D the subsonic floor of a resolved
    /// boundary layer is enough; in 3-D, without fill, the sweeps are too weak to smooth it. A supersonic stream is
    /// solved by the sweeps alone, and omega varies by orders within an agglomerate.
    bool wants_multigrid(const double* rates) {
        const Layout& layout = domain_.layout();
        if (layout.turbulence > 1 || !takes_long_steps(domain_, waves_, rates)) return false;
        const double share = layout.viscous && layout.dimension == 2 ? least_subsonic_share : 0.7;
        const auto subsonic = static_cast<double>(std::ranges::count(subsonic_cells(domain_), true));
        return domain_.ranks().sum(subsonic) > share * static_cast<double>(domain_.part().total_cells);
    }

    Domain& domain_;
    const WaveRates& waves_;
    BlockMatrix matrix_;
    Jacobian jacobian_;
    Field sent_{matrix_.size(), domain_.skin().seam_count()}, beyond_ = sent_;
    std::unique_ptr<Multigrid> multigrid_;  ///< Null until it first pays.
    bool cycles_ = false;                   ///< Whether it does now.
    std::span<std::byte> spare_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_block_preconditioner(Domain& domain, const Scales& scales, const WaveRates& waves,
                                                          SweepPattern pattern) {
    return std::make_unique<BlockPreconditioner>(domain, scales, waves, std::move(pattern));
}

}  // namespace gusset
