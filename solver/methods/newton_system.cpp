#include "solver/methods/newton_system.hpp"

#include "core/reduce.hpp"
#include "solver/linear/ordering.hpp"

namespace gusset {

namespace {

/// GMRES keeps all its vectors, because it stagnates when it restarts: round a separation or a flame, and on thin
/// cells.
constexpr int most_iterations = 48;

/// With about four neighbours a cell, as in 2-D and on tetrahedra, one level of fill halves the iterations for a few
/// more blocks. With six it would double the matrix.
BlockMatrix make_matrix(Domain& domain, const Vec3& stream) {
    const std::vector<std::pair<int, int>> pairs = cell_pairs(domain);
    const bool fill = 10 * pairs.size() < 23 * static_cast<size_t>(domain.cell_count());
    return {domain.layout().conserved(), sweep_order(domain, stream), pairs, fill};
}

}  // namespace

NewtonSystem::NewtonSystem(Equations& equations, const Vec3& stream)
    : equations_(equations),
      domain_(equations.domain()),
      size_(equations.size()),
      cells_(equations.cells()),
      waves_(domain_),
      scales_(domain_),
      update_(domain_, scales_),
      matrix_(make_matrix(domain_, stream)),
      jacobian_(domain_, scales_, false),
      start_(domain_.layout().primitives(), cells_),
      pseudo_rates_(1, cells_),
      assembled_(start_.rows() + 2, cells_),
      residual_sizes_(size_, cells_, 1.0),
      base_(size_, cells_),
      right_(size_, cells_),
      change_(size_, cells_),
      unknowns_(size_, batch_size),
      sizes_(size_, batch_size),
      krylov_(
          size_, cells_, most_iterations, most_iterations, [this](ConstRows in, Rows out) { multiply(in, out); },
          [this](ConstRows in, Rows out) {
              multigrid_ ? multigrid_->solve(in, residual_sizes_, out) : matrix_.solve(in, residual_sizes_, out);
          }) {
    // Half saves a fifth of the iterations in a duct; nearly all of it loses that again. A radical's size changes too
    // much from cell to cell for its fill to be moved.
    if (!matrix_.has_fill() && !domain_.model().gas->has_sources()) lumped_fill = 0.5F;
}

void NewtonSystem::begin() {
    copy_rows(domain_.primitive(), start_.rows(), cells_, start_);
    waves_.update();
    scales_.update();
    update_.survey_pressures();
}

void NewtonSystem::go_back() {
    lumped_fill = 0;
    copy_rows(start_, start_.rows(), cells_, domain_.primitive());
    equations_.update();
}

/// Long steps in flow that is mostly subsonic couple the whole grid. A supersonic stream is solved by the sweeps alone.
/// A gas that reacts cannot spare the memory, and omega varies by orders within an agglomerate.
bool NewtonSystem::wants_multigrid() {
    if (domain_.model().gas->has_sources() || domain_.layout().turbulence > 1) return false;
    constexpr double long_cfl = 900, mostly = 0.7;
    double subsonic = 0, long_steps = 0;
    for_each_batch(0, cells_, [&](int first, int count) {
        const ConstRows primitive = start_.at(first);
        const double* sound = domain_.variables().thermo(count, primitive)[ThermoRow::sound_speed];
        subsonic += sum_over(count, [&](int at) {
            Lanes speed(0.0);
            for (int axis = 0; axis < domain_.layout().dimension; ++axis)
                speed += square(load(primitive[Layout::velocity + axis] + at));
            return select(speed < square(load(sound + at)), Lanes(1.0), Lanes(0.0));
        });
        long_steps += sum_over(count, [&](int at) {
            return select(long_cfl * load(rates() + first + at) < load(waves_.total() + first + at), Lanes(1.0),
                          Lanes(0.0));
        });
    });
    return subsonic > mostly * cells_ && long_steps > 0.5 * cells_;
}

bool NewtonSystem::make_preconditioner() {
    jacobian_.assemble(rates(), damping(), matrix_);
    weigh_residuals();
    branching_.add_to_matrix(rates(), matrix_);
    if (!wants_multigrid()) {
        multigrid_.reset();
    } else if (!multigrid_) {
        multigrid_ =
            std::make_unique<Multigrid>(matrix_, domain_.graph(), cell_pairs(domain_), domain_.layout().dimension);
    }
    return !domain_.ranks().any((multigrid_ && !multigrid_->update()) || !matrix_.factor(lumped_fill));
}

bool NewtonSystem::rebuild() {
    const Field present = domain_.primitive();
    copy_rows(assembled_, start_.rows(), cells_, domain_.primitive());
    equations_.update();
    begin();
    const bool sound = make_preconditioner();
    domain_.primitive() = present;
    equations_.update();
    return sound;
}

bool NewtonSystem::pose(bool reuse) {
    assign(pseudo_rates_[0], cells_, [&](int at) { return load(waves_.total() + at) * load(inverse_cfl() + at); });
    if (!reuse) {
        copy_rows(start_, start_.rows(), cells_, assembled_);
        assign(rates(), cells_,
               [&](int at) { return load(pseudo_rates_[0] + at) + equations_.rate * load(domain_.volumes() + at); });
        if (!make_preconditioner()) return false;
    }
    start_norm_ = weighted_norm(equations_.residual) + 1e-300;
    copy_rows(equations_.residual, size_, cells_, base_);
    add_stored(start_, 1, base_);
    for (int row = 0; row < size_; ++row) {
        assign(right_[row], cells_, [&](int at) {
            return -load(equations_.residual[row] + at) * reciprocal(load(residual_sizes_[row] + at));
        });
    }
    return true;
}

Krylov::Outcome NewtonSystem::solve(double tolerance) {
    const Krylov::Outcome outcome = krylov_.solve(right_, change_, tolerance);
    if (outcome.iterations >= most_iterations) lumped_fill = 0;
    return outcome;
}

/// A stiff turbulence source makes a large residual of a small error, so such rows count for less, by their diagonal's
/// excess over the cell's wave rate. It reads the matrix before that is factored.
void NewtonSystem::weigh_residuals() {
    const int turbulence = domain_.layout().turbulence;
    for_each_batch(0, cells_, [&](int first, int count) {
        const Rows sizes = residual_sizes_.at(first);
        scales_.of_residuals(first, count, sizes);
        if (!turbulence) return;
        scales_.of_unknowns(count, start_.at(first), sizes_);
        const double* density = domain_.variables().thermo(count, start_.at(first))[ThermoRow::density];
        for (int at = 0; at < count; ++at) {
            const float* block = matrix_.diagonal(first + at);
            const double usual = density[at] * (waves_.total()[first + at] + rates()[first + at]);
            for (int row = size_ - turbulence; row < size_; ++row)
                sizes[row][at] *= std::max(1.0, block[(size_ + 1) * row] / (sizes_[row][at] * usual));
        }
    });
}

double NewtonSystem::weighted_norm(ConstRows values, double* shares) const {
    const double sum = sum_over(cells_, [&](int at) {
        Lanes squares(0.0);
        for (int row = 0; row < size_; ++row)
            squares += square(load(values[row] + at) * reciprocal(load(residual_sizes_[row] + at)));
        if (shares) store(shares + at, root(squares) * (1 / start_norm_));
        return squares;
    });
    return std::sqrt(domain_.ranks().sum(sum));
}

/// out += sign * pseudo-time rate * the conserved variables of these primitives.
void NewtonSystem::add_stored(ConstRows primitive, double sign, Rows out) {
    for_each_batch(0, cells_, [&](int first, int count) {
        domain_.variables().primitive_to_conserved(count, primitive.at(first), unknowns_);
        for (int row = 0; row < size_; ++row) {
            double* total = out[row] + first;
            assign(total, count, [&](int at) {
                return load(total + at) + sign * load(pseudo_rates_[0] + first + at) * load(unknowns_[row] + at);
            });
        }
    });
}

/// out += the Jacobian's restraint times the turbulence's change since the start.
void NewtonSystem::add_restraint(int first, int count, Rows out) const {
    const Layout& layout = domain_.layout();
    for (int k = 0; k < layout.turbulence; ++k) {
        double* total = out[size_ - layout.turbulence + k] + first;
        const double *now = domain_.primitive()[layout.first_turbulence() + k] + first,
                     *start = start_[layout.first_turbulence() + k] + first;
        const double* restraint = jacobian_.restraint()[k] + first;
        assign(total, count,
               [&](int at) { return load(total + at) + load(restraint + at) * (load(now + at) - load(start + at)); });
    }
}

/// The pseudo-time system times a change in the scaled unknowns, with weighted rows.
void NewtonSystem::multiply(ConstRows in, Rows out) {
    double squares = 0;
    for (int row = 0; row < size_; ++row)
        squares += sum_over(cells_, [&](int at) { return square(load(in[row] + at)); });
    // A little under the usual root of the round-off, because a few cells often hold most of a change.
    const double mean_square = domain_.ranks().sum(squares) / static_cast<double>(domain_.part().total_cells * size_);
    const double step = 5e-9 / std::sqrt(mean_square + 1e-300);
    for_each_batch(0, cells_, [&](int first, int count) {
        domain_.variables().primitive_to_unknowns(count, start_.at(first), unknowns_);
        scales_.of_unknowns(count, start_.at(first), sizes_);
        for (int row = 0; row < size_; ++row) {
            double* unknown = unknowns_[row];
            const double *size = sizes_[row], *direction = in[row] + first;
            assign(unknown, count,
                   [&](int at) { return load(unknown + at) + step * load(size + at) * load(direction + at); });
        }
        domain_.variables().unknowns_to_primitive(count, unknowns_, domain_.primitive().at(first));
    });
    domain_.residual(out);
    for_each_batch(0, cells_, [&](int first, int count) {
        equations_.add_time_terms(first, count, pseudo_rates_[0], out);
        add_restraint(first, count, out);
        branching_.add_product(first, count, step, in, out);
        for (int row = 0; row < size_; ++row) {
            double* result = out[row] + first;
            const double *base = base_[row] + first, *size = residual_sizes_[row] + first;
            assign(result, count,
                   [&](int at) { return (load(result + at) - load(base + at)) * reciprocal(step * load(size + at)); });
        }
    });
}

NewtonSystem::Trial NewtonSystem::move(double share) {
    int cut = 0;
    for_each_batch(0, cells_, [&](int first, int count) {
        scales_.of_unknowns(count, start_.at(first), sizes_);
        for (int row = 0; row < size_; ++row) {
            assign(sizes_[row], count,
                   [&](int at) { return share * load(sizes_[row] + at) * load(change_[row] + first + at); });
        }
        cut += update_(first, count, start_.at(first), sizes_);
    });
    equations_.update();
    copy_rows(equations_.residual, size_, cells_, right_);
    add_stored(domain_.primitive(), 1, right_);
    add_stored(start_, -1, right_);
    add_restraint(0, cells_, right_);
    branching_.add_product(0, cells_, share, change_, right_);
    return {weighted_norm(right_, share == 1 ? error_shares_[0] : nullptr) / start_norm_,
            domain_.ranks().sum(cut) / static_cast<double>(domain_.part().total_cells)};
}

}  // namespace gusset
