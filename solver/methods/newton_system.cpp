#include "solver/methods/newton_system.hpp"

#include "core/reduce.hpp"
#include "solver/linear/ordering.hpp"
#include "solver/methods/newton_storage.hpp"

namespace gusset {
namespace {

/// A mixture's short solves gain from a little more fill in 2-D.
std::unique_ptr<Preconditioner> preconditioner_for(Domain& domain, const Scales& scales, const WaveRates& waves,
                                                   const Vec3& stream) {
    const std::vector<std::pair<int, int>> pairs = cell_pairs(domain);
    const bool fill = wants_fill(domain.cell_count(), std::ssize(pairs));
    const bool deeper = fill && is_mixture(domain.model()) && domain.layout().dimension == 2;
    SweepPattern pattern(sweep_order(domain, stream), pairs, fill ? 1 : 0,
                         deeper ? stations_along(domain, stream) : std::vector<float>{});
    if (is_mixture(domain.model())) return make_mixture_preconditioner(domain, scales, waves, std::move(pattern));
    return make_block_preconditioner(domain, scales, waves, std::move(pattern));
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
      preconditioner_(preconditioner_for(domain_, scales_, waves_, stream)),
      start_(domain_.layout().primitives(), cells_),
      pseudo_rates_(1, cells_),
      terms_(2, cells_),
      residual_sizes_(size_, domain_.layout().first_scalar(), cells_),
      vector_(size_, cells_),
      unknowns_(size_, batch_size),
      sizes_(size_, batch_size),
      krylov_(
          size_, cells_, most_krylov_vectors(domain_.model()), most_krylov_vectors(domain_.model()),
          [this](ConstRows in, Rows out) { multiply(in, out); },
          [this](ConstRows in, Rows out) { precondition(in, out); }) {
    if (domain_.ranks().size() > 1) overlap_ = std::make_unique<Overlap>(domain_, scales_, *preconditioner_);
}

void NewtonSystem::precondition(ConstRows in, Rows out) {
    preconditioner_->solve(in, residual_sizes_, out);
    if (overlap_ && !preconditioner_->crosses_ranks()) overlap_->correct(out);
}

void NewtonSystem::begin() {
    copy_rows(domain_.primitive(), start_.rows(), cells_, start_);
    waves_.update();
    scales_.update();
    domain_.hold_transport();
    if (domain_.reconstruction().order() == 2) update_.survey_pressures();
}

void NewtonSystem::go_back() {
    lumped_fill() = 0;
    copy_rows(start_, start_.rows(), cells_, domain_.primitive());
    equations_.update();
}

bool NewtonSystem::make_preconditioner() {
    if (is_mixture(domain_.model())) krylov_.release();  // the assembly needs the room
    preconditioner_->assemble(rates(), damping(), equations_.rate == 0 ? ConstRows(equations_.residual) : ConstRows{});
    weigh_residuals();
    discount_matched_cells();
    write_right_side();
    return !domain_.ranks().any(!preconditioner_->factor(vector_, residual_sizes_));
}

void NewtonSystem::write_right_side() {
    for (int row = 0; row < size_; ++row) {
        const double *size = residual_sizes_.values(row), factor = -residual_sizes_.factors[row];
        assign(vector_[row], cells_,
               [&](int at) { return load(equations_.residual[row] + at) * reciprocal(factor * load(size + at)); });
    }
}

void NewtonSystem::settle_reactions(double most_warming) {
    const auto note = [&](int cell, double ratio) {
        update_.note_excess(cell, std::abs(std::log(ratio)) / most_warming);
    };
    if (stirred_.apply() && domain_.ranks().any(stirred_.settle(note))) equations_.update();
}

void NewtonSystem::keep_preconditioner() {
    if (is_mixture(domain_.model()) && !assembled_.rows()) krylov_.release();  // the basis is shorter from now on
    assembled_ = start_;
}

void NewtonSystem::save(RunState& state) {
    if (!assembled_.rows()) assembled_ = start_;
    add_rows(state, "preconditioner-state", assembled_);
    for (int row = 0; row < terms_.rows(); ++row)
        state.rows.push_back({fmt::format("preconditioner-state-{}", start_.rows() + row), terms_[row]});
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
        assign(rates(), cells_,
               [&](int at) { return load(pseudo_rates_[0] + at) + equations_.rate * load(domain_.volumes() + at); });
        if (!make_preconditioner()) return false;
    } else {
        write_right_side();
    }
    double squares = 0;
    for_each_batch(0, cells_, [&](int first, int count) {
        squares += weighted_squares(first, count, equations_.residual.at(first));
        add_stored(first, count, start_, 1, equations_.residual.at(first));
    });
    start_norm_ = std::sqrt(domain_.ranks().sum(squares)) + 1e-300;
    sources_.linearise(equations_.residual);
    return true;
}

// A coarse correction or more fill takes its room from the basis, which then needs fewer vectors. So does the state
// that a mixture's preconditioner was made from, since steps that reuse it cost little to begin.
int NewtonSystem::room_for_vectors(bool keeps) const {
    const double vector_bytes = 2.0 * size_ * static_cast<double>(domain_.part().total_cells);
    const size_t kept = keeps && is_mixture(domain_.model()) ? start_.values().size() * sizeof(double) : 0;
    const double borrowed = domain_.ranks().sum(static_cast<double>(preconditioner_->borrowed() + kept));
    return most_krylov_vectors(domain_.model()) - static_cast<int>(borrowed / vector_bytes);
}

bool NewtonSystem::can_keep() const {
    constexpr int64_t few_cells = 10000;  // whose state takes about a megabyte
    return !is_mixture(domain_.model()) || has_kept() || domain_.part().total_cells < few_cells ||
           room_for_vectors(true) >= fewest_krylov_vectors(domain_.model());
}

Krylov::Outcome NewtonSystem::solve(double tolerance) {
    const int most = std::max(room_for_vectors(has_kept()), fewest_krylov_vectors(domain_.model()));
    const Krylov::Outcome outcome = krylov_.solve(vector_, vector_, tolerance, most, preconditioner_->spare_room());
    if (outcome.iterations >= most) lumped_fill() = 0;
    return outcome;
}

/// A stiff turbulence source makes a large residual of a small error, so such rows count for less, by their diagonal's
/// excess over the cell's wave rate. It reads the matrix before that is factored.
void NewtonSystem::weigh_residuals() {
    const int turbulence = domain_.layout().turbulence;
    scales_.of_residuals(residual_sizes_);
    for_each_batch(0, turbulence ? cells_ : 0, [&](int first, int count) {
        scales_.of_unknowns(count, start_.at(first), sizes_);
        const double* density = domain_.variables().thermo(count, start_.at(first))[ThermoRow::density];
        for (int at = 0, cell = first; at < count; ++at, ++cell) {
            const double usual = density[at] * (waves_.total()[cell] + rates()[cell]);
            for (int k = 0, row = size_ - turbulence; k < turbulence; ++k, ++row)
                residual_sizes_.values(row)[cell] *=
                    std::max(1.0, preconditioner_->turbulence_diagonal(cell, k) / (sizes_[row][at] * usual));
        }
    });
}

/// A matched wall's cell takes its turbulence from a formula that turns sharply at separation, and that no step has to
/// follow.
void NewtonSystem::discount_matched_cells() {
    constexpr double discount = 30;
    Skin& skin = domain_.skin();
    std::vector<bool> done(cells_);
    for (const Skin::Batch& batch : skin.batches()) {
        if (batch.boundary < 0 || !skin.condition(batch.boundary).is_matched()) continue;
        const CellList cells = skin.links(batch).left;
        for (int f = 0; f < batch.count; ++f) {
            for (int row = size_ - domain_.layout().turbulence; !done[cells[f]] && row < size_; ++row)
                residual_sizes_.values(row)[cells[f]] *= discount;
            done[cells[f]] = true;
        }
    }
}

double NewtonSystem::weighted_squares(int first, int count, ConstRows values, double* shares) const {
    return sum_over(count, [&](int at) {
        Lanes squares(0.0);
        for (int row = 0; row < size_; ++row)
            squares += square(load(values[row] + at) * reciprocal(residual_sizes_.factors[row] *
                                                                  load(residual_sizes_.values(row) + first + at)));
        if (shares) store(shares + first + at, root(squares) * (1 / start_norm_));
        return squares;
    });
}

/// out += sign * pseudo-time rate * the conserved variables of these primitives.
void NewtonSystem::add_stored(int first, int count, ConstRows primitive, double sign, Rows out) {
    domain_.variables().primitive_to_conserved(count, primitive.at(first), unknowns_);
    const double* rate = pseudo_rates_[0] + first;
    for (int row = 0; row < size_; ++row) {
        double* total = out[row];
        const double* stored = unknowns_[row];
        assign(total, count, [&](int at) { return load(total + at) + sign * load(rate + at) * load(stored + at); });
    }
}

/// out += the Jacobian's restraint times the turbulence's change since the start.
void NewtonSystem::add_restraint(int first, int count, Rows out) const {
    const Layout& layout = domain_.layout();
    for (int k = 0; k < layout.turbulence; ++k) {
        double* total = out[size_ - layout.turbulence + k];
        const double *now = domain_.primitive()[layout.first_turbulence() + k] + first,
                     *start = start_[layout.first_turbulence() + k] + first;
        const double* restraint = preconditioner_->restraint()[k] + first;
        assign(total, count,
               [&](int at) { return load(total + at) + load(restraint + at) * (load(now + at) - load(start + at)); });
    }
}

/// Moves a batch of the domain's state by `step` times `in`, and sets `out` to the cells' own terms less the system's
/// value at the start.
void NewtonSystem::perturb(int first, int count, double step, ConstRows in, Rows out) {
    domain_.variables().primitive_to_unknowns(count, start_.at(first), unknowns_);
    scales_.of_unknowns(count, start_.at(first), sizes_);
    for (int row = 0; row < size_; ++row) {
        double *unknown = unknowns_[row], *size = sizes_[row], *result = out[row] + first;
        const double *direction = in[row] + first, *base = equations_.residual[row] + first;
        for (int at = 0; at < count; at += lane_count) {
            __builtin_prefetch(direction + at + batch_size);
            __builtin_prefetch(base + at + batch_size);
            const Lanes change = step * load(size + at) * load(direction + at);
            store(size + at, change);
            store(unknown + at, load(unknown + at) + change);
            store(result + at, -load(base + at));
        }
    }
    domain_.variables().unknowns_to_primitive(count, unknowns_, domain_.primitive().at(first));
    equations_.add_time_terms(first, count, pseudo_rates_[0], out);
    add_restraint(first, count, out.at(first));
    if (sources_.apply()) sources_.add_change(first, count, equations_.conserved(), sizes_, out);
}

/// The pseudo-time system times a change in the scaled unknowns, with weighted rows. They may be the same field.
void NewtonSystem::multiply(ConstRows in, Rows out) {
    double squares = 0;
    for (int row = 0; row < size_; ++row)
        squares += sum_over(cells_, [&](int at) { return square(load(in[row] + at)); });
    // A little under the usual root of the round-off, because a few cells often hold most of a change.
    const double mean_square = domain_.ranks().sum(squares) / static_cast<double>(domain_.part().total_cells * size_);
    const double step = 5e-9 / std::sqrt(mean_square + 1e-300);
    const std::vector<CellTerm> restraints = preconditioner_->reaction_restraints(in);
    for_each_batch(0, cells_, [&](int first, int count) { perturb(first, count, step, in, out); });
    for (const auto& [cell, row, value] : restraints) out[row][cell] += step * value;
    domain_.add_nearby_residual(out);
    for (int row = 0; row < size_; ++row) {
        double* result = out[row];
        const double *size = residual_sizes_.values(row), factor = step * residual_sizes_.factors[row];
        assign(result, cells_, [&](int at) { return load(result + at) * reciprocal(factor * load(size + at)); });
    }
}

NewtonSystem::Trial NewtonSystem::move(double share) {
    int cut = 0;
    for_each_batch(0, cells_, [&](int first, int count) {
        scales_.of_unknowns(count, start_.at(first), sizes_);
        for (int row = 0; row < size_; ++row) {
            assign(sizes_[row], count,
                   [&](int at) { return share * load(sizes_[row] + at) * load(vector_[row] + first + at); });
        }
        cut += update_(first, count, start_.at(first), sizes_);
    });
    equations_.update();

    // Where reactions were held back, either the step is judged with those terms or the cells are solved again.
    const Stirring stirring = stirred_.apply() ? preconditioner_->stirring() : Stirring{};
    std::vector<CellTerm> restraints =
        stirred_.takes_any() ? std::vector<CellTerm>{} : preconditioner_->reaction_restraints(vector_);
    std::erase_if(restraints, [&](const CellTerm& term) { return stirred_.apply() && stirring.branching[term.cell]; });
    std::ranges::stable_sort(restraints, {}, &CellTerm::cell);
    auto term = restraints.begin();
    stirred_.forget();
    double squares = 0;
    for_each_batch(0, cells_, [&](int first, int count) {
        const Rows unsteady = sizes_;
        copy_rows(equations_.residual.at(first), size_, count, unsteady);
        add_stored(first, count, domain_.primitive(), 1, unsteady);
        add_stored(first, count, start_, -1, unsteady);
        add_restraint(first, count, unsteady);
        for (; term != restraints.end() && term->cell < first + count; ++term)
            unsteady[term->row][term->cell - first] += share * term->value;
        if (stirred_.apply()) stirred_.choose(first, count, stirring, unsteady);
        squares += weighted_squares(first, count, unsteady, share == 1 ? error_shares_[0] : nullptr);
    });
    return {std::sqrt(domain_.ranks().sum(squares)) / start_norm_,
            domain_.ranks().sum(cut) / static_cast<double>(domain_.part().total_cells)};
}

}  // namespace gusset
