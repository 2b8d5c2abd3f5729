// Block-tridiagonal solves along lines of strongly coupled cells: data-parallel line relaxation and line Gauss-Seidel
// (Kianvashrad's dissertation, 3.6). Ranks exchange their changes between sweeps.
#include "core/reduce.hpp"
#include "solver/linear/krylov.hpp"
#include "solver/linear/ordering.hpp"
#include "solver/methods/branching.hpp"
#include "solver/methods/jacobian.hpp"
#include "solver/methods/relaxation.hpp"

namespace gusset {
namespace {

class Line : public Relaxation {
public:
    Line(Equations& equations, const SolverOptions& options)
        : Relaxation(equations, options, 1e4),
          options_(options),
          lines_(find_lines(domain_, options.stream)),
          matrix_(size_, {lines_.order, cell_pairs(domain_), 0}),
          jacobian_(domain_, scales_, true),
          branching_(domain_.layout()),
          right_(size_, cells_),
          beyond_(size_, domain_.skin().seam_count()),
          sizes_(size_, batch_size),
          krylov_(
              size_, cells_, 0, 10, [this](ConstRows in, Rows out) { multiply(in, out); },
              [this](ConstRows in, Rows out) { sweep(in, out); }) {}

private:
    /// Needed only if PETSc's options ask for a Krylov method round the sweeps.
    void multiply(ConstRows in, Rows out) {
        matrix_.multiply_lines(in, out);
        domain_.skin().exchange(in, beyond_);
        for (double& value : beyond_.values()) value = -value;
        jacobian_.subtract_remote(beyond_, out);
    }

    void sweep(ConstRows in, Rows out) {
        for (int row = 0; row < size_; ++row) std::fill_n(out[row], cells_, 0.0);
        matrix_.relax_lines(in, out, !options_.dplr);
        for (int pass = 1; pass < options_.sweeps; ++pass) {
            domain_.skin().exchange(out, beyond_);
            copy_rows(in, size_, cells_, right_);
            jacobian_.subtract_remote(beyond_, right_);
            matrix_.relax_lines(right_, out, !options_.dplr);
        }
    }

    /// No step is checked here, and an error that grew in each cell would be amplified a millionfold along the stream.
    /// So little of the flow counts as removing radicals.
    void restrain_branching(int first, int count) {
        double *removal = right_[0], *least = right_[1];
        assign(removal, count,
               [&](int at) { return 0.5 * load(rates_[0] + first + at) + 0.02 * load(waves_.total() + first + at); });
        assign(least, count, [&](int at) { return 0.5 * load(removal + at); });
        const CellBatch cells = domain_.cells(first, count);
        const ConstRows shifts = branching_(count, domain_.cell_terms().gas_source_jacobian(cells),
                                            domain_.volumes() + first, {removal, 0}, least);
        scales_.of_unknowns(count, cells.primitive, sizes_);
        for (int at = 0; at < count; ++at) {
            for (int s = 0; s < domain_.layout().fractions(); ++s) {
                const double density =
                    sizes_[s][at] / (domain_.variables().gas_constant(s) * cells.primitive[Layout::temperature][at]);
                matrix_.diagonal(first + at)[(size_ + 1) * s] += static_cast<float>(shifts[s][at] * density);
            }
        }
    }

    bool solve() override {
        jacobian_.assemble(rates_[0], nullptr, matrix_);
        if (domain_.model().gas->has_sources())
            for_each_batch(0, cells_, [&](int first, int count) { restrain_branching(first, count); });
        if (domain_.ranks().any(!matrix_.factor_lines(lines_.starts))) return false;
        if (krylov_.solve(equations_.residual, change_, 0.1).broke_down) return false;
        linear_iterations += options_.sweeps;
        // A second-order residual can be twice as stiff as the first-order matrix, so whole steps would oscillate.
        const double share = domain_.reconstruction().order() == 2 ? 0.7 : 1.0;
        for_each_batch(0, cells_, [&](int first, int count) {
            scales_.of_unknowns(count, domain_.primitive().at(first), sizes_);
            for (int row = 0; row < size_; ++row) {
                double* change = change_[row] + first;
                assign(change, count, [&](int at) { return share * load(change + at) * load(sizes_[row] + at); });
            }
        });
        return true;
    }

    SolverOptions options_;
    Lines lines_;
    BlockMatrix matrix_;
    Jacobian jacobian_;
    BranchingShift branching_;
    Field right_, beyond_, sizes_;
    Krylov krylov_;
};

}  // namespace

MethodType line_method() {
    return {"line", 10'000, make_method_of<Line>};
}

}  // namespace gusset
