// Assembles a MixtureMatrix: faces from FluxDerivatives, a cell's own terms by hand, and boundaries by differences.
#include "core/reduce.hpp"
#include "core/stopwatch.hpp"
#include "core/transpose.hpp"
#include "solver/linear/ordering.hpp"
#include "solver/linear/subsonic_correction.hpp"
#include "solver/methods/first_order_faces.hpp"
#include "solver/methods/mixture_cells.hpp"
#include "solver/methods/preconditioner.hpp"
#include "solver/methods/turbulence_jacobian.hpp"

#include <numeric>

namespace gusset {
namespace {

/// The species that this rank has most of; -1 if there is only one.
int commonest_species(const Domain& domain) {
    std::vector<double> sums;
    for (int s = 0; s < domain.layout().fractions(); ++s) {
        const double* fractions = domain.primitive()[domain.layout().first_carried() + s];
        sums.push_back(std::reduce(fractions, fractions + domain.cell_count()));
    }
    return sums.empty() ? -1 : static_cast<int>(std::ranges::max_element(sums) - sums.begin());
}

class MixturePreconditioner : public Preconditioner {
public:
    MixturePreconditioner(Domain& domain, const Scales& scales, const WaveRates& waves, SweepPattern pattern)
        : domain_(domain),
          scales_(scales),
          waves_(waves),
          layout_(domain.layout()),
          matrix_(layout_, commonest_species(domain), std::move(pattern)) {}

    void assemble(const double* rates, const double* shares, ConstRows steady) override {
        const Stopwatch watch("Jacobian");
        const int cells = domain_.cell_count();
        matrix_.clear();
        shifts_.clear();
        throughflows_.assign(cells, 0.0F);
        first_order_.assign(size_t(cells) * carried_ + row_padding, 0.0F);
        for_each_batch(0, cells, [&](int first, int count) { start_cells(first, count, shares); });
        domain_.for_each_inner_faces([&](const FaceLinks& links) { add_faces(links); });
        for (const Skin::Batch& batch : domain_.skin().batches()) {
            if (batch.boundary == SkinFace::seam) add_seam(batch);
            if (batch.boundary >= 0) add_boundary(batch);
        }
        turbulence_.drop_slopes();
        const MixtureCells::SecondOrder second{domain_.reconstruction().order() == 2 ? steady : ConstRows{},
                                               first_order_.data()};
        for_each_batch(0, cells, [&](int first, int count) {
            cells_.take({first}, count, domain_.primitive().at(first));
            cells_.add_terms(rates + first, &throughflows_[first], second, shifts_);
            for (int cell = first; cell < first + count; ++cell) throughflows_[cell] = matrix_.transport(cell);
        });
        first_order_ = std::vector<float>();
        long_steps_ = takes_long_steps(domain_, waves_, rates);
    }

    double turbulence_diagonal(int cell, int scalar) override {
        return matrix_.column(cell, energy_ + 1 + scalar)[energy_ + 1 + scalar];
    }
    bool factor(ConstRows right, const RowWeights& weights) override {
        if (!long_steps_ || !update_correction()) correction_.reset();
        return matrix_.factor(domain_.model().gas->has_sources() ? right : ConstRows{}, weights);
    }
    void solve(ConstRows right, const RowWeights& weights, Rows solution) override {
        matrix_.solve(right, weights, solution, correction_.get());
    }
    void solve_band(const Band& band, Rows values) override { matrix_.solve_band(band, values); }
    const SweepPattern& pattern() const override { return matrix_; }
    size_t borrowed() const override {
        return matrix_.upstream_fill_bytes() + (correction_ ? correction_->bytes() : 0);
    }

    const Field& restraint() const override { return turbulence_.restraint(); }
    std::vector<CellTerm> reaction_restraints(ConstRows change) override {
        std::vector<CellTerm> terms = shifts_;
        for (CellTerm& term : terms) term.value *= change[term.row][term.cell];
        matrix_.list_holding(change, terms);
        return terms;
    }
    Stirring stirring() const override {
        Stirring cells{throughflows_.data(), std::vector<bool>(domain_.cell_count())};
        for (const CellTerm& shift : shifts_) cells.branching[shift.cell] = true;
        return cells;
    }

private:
    bool update_correction() {
        if (carried_ > SubsonicCorrection::most_carried) return false;
        const std::vector<bool> subsonic = subsonic_cells(domain_);
        if (static_cast<double>(std::ranges::count(subsonic, true)) <= least_subsonic_share * domain_.cell_count())
            return false;
        if (!correction_) {
            std::vector<double> gas_constants;
            for (int s = 0; s < layout_.species; ++s) gas_constants.push_back(domain_.variables().gas_constant(s));
            correction_ =
                std::make_unique<SubsonicCorrection>(matrix_, domain_.graph(), cell_pairs(domain_), gas_constants);
        }
        return correction_->update(subsonic);
    }

    /// What the faces need first.
    void start_cells(int first, int count, const double* shares) {
        cells_.take({first}, count, domain_.primitive().at(first));
        cells_.describe();
        const int scalars = layout_.turbulence;
        const ConstRows entries = scalars ? turbulence_.evaluate(first, count, shares) : ConstRows{};
        for (int k = 0; k < scalars * scalars; ++k) {
            const double* size = cells_.sizes()[layout_.conserved() - scalars + k / scalars];
            for (int at = 0; at < count; ++at)
                matrix_.column(first + at, energy_ + 1 + k / scalars)[energy_ + 1 + k % scalars] =
                    static_cast<float>(entries[k][at] * size[at]);
        }
    }

    /// Writes `mass` times the other side's composition less this one's, for the matrix's carried rows.
    void write_jumps(int count, const FaceSide& own, const FaceSide& other, const double* mass, Rows out) const {
        for (int k = 0; k < carried_; ++k) {
            const int row = layout_.first_carried() + matrix_.carried()[k];
            const double *there = other.cell[row], *here = own.cell[row];
            assign(out[k], count, [&](int at) { return load(mass + at) * (load(there + at) - load(here + at)); });
        }
    }

    /// Adds one side's derivatives to its cells' own blocks, and to the couplings of the cells `beyond` that are not
    /// -1.
    void add_side(const Faces& faces, bool left, CellList cells, const std::function<int(int)>& beyond) {
        const FaceSide &own = left ? faces.left : faces.right, &other = left ? faces.right : faces.left;
        const int count = faces.count, flow = matrix_.flow(), size = matrix_.size();
        scales_.of_unknowns(count, own.cell, sizes_);
        derivatives_.differentiate(left, sizes_, turbulence_.slopes_at(cells, count));
        const float sign = left ? 1 : -1;
        float *pivots[batch_size], *couplings[batch_size], *transports[batch_size];
        for (int f = 0; f < count; ++f) {
            const int cell = cells[f], next = beyond(f);
            pivots[f] = matrix_.column(cell, 0);
            couplings[f] = next < 0 ? unused_.data() : matrix_.coupling(next, cell);
            transports[f] = &first_order_[size_t(cell) * carried_];
            const float carrying = sign * static_cast<float>(derivatives_.carrying(left)[f]);
            const float heat = sign * static_cast<float>(derivatives_.by_gas_constant()[f]);
            matrix_.transport(cell) += carrying;
            matrix_.column(cell, flow)[energy_] += heat;
            couplings[f][matrix_.scalar_entry()] -= carrying;
            couplings[f][matrix_.scalar_entry() + 1] -= heat;
        }
        const Rows out = column_;
        for (int unknown = 0; unknown < flow; ++unknown) {
            const ConstRows slopes = derivatives_.column(unknown);
            const double *of_own = slopes[left ? flow : flow + 1], *of_other = slopes[left ? flow + 1 : flow];
            const auto write_energy = [&](const double* mass, const double* enthalpy) {
                assign(out[energy_], count,
                       [&](int at) { return load(slopes[energy_] + at) - load(mass + at) * load(enthalpy + at); });
            };
            copy_rows(slopes, flow, count, out);
            write_energy(of_own, derivatives_.enthalpy_jump(!left));
            copy_rows({of_own}, 1, count, out.from(flow));
            add_transposed(out, flow + 1, count, -sign, couplings, unknown * (flow + 1));

            write_energy(of_other, derivatives_.enthalpy_jump(left));
            clear_rows(out.from(flow), 1, batch_size);
            write_jumps(count, own, other, of_other, out.from(flow + 1));
            add_transposed(out, size, count, sign, pivots, unknown * size);
        }
        write_jumps(count, own, other, derivatives_.carrying(!left), out);
        add_transposed(out, carried_, count, sign, transports, 0);
    }

    void add_faces(const FaceLinks& links) {
        Faces faces = links.faces;
        faces.left = side_at(domain_, links.left, faces.count, left_, left_closure_);
        faces.right = side_at(domain_, links.right, faces.count, right_, right_closure_);
        derivatives_.set_faces(faces);
        add_side(faces, true, links.left, [&](int f) { return links.right[f]; });
        add_side(faces, false, links.right, [&](int f) { return links.left[f]; });
    }

    void add_seam(const Skin::Batch& batch) {
        Skin& skin = domain_.skin();
        const CellList cells = skin.links(batch).left;
        const Faces faces = seam_faces(domain_, batch, left_, left_closure_);
        derivatives_.set_faces(faces);
        add_side(faces, true, cells, [&](int f) { return skin.local_cell_beyond(batch.first + f); });
    }

    /// Moves the primitives in `right_` along one of the matrix's unknowns, at a fixed temperature unless it is that of
    /// the energy. Writes the size of the step into `steps`.
    void perturb(int count, int unknown, double* steps) {
        constexpr double step = 1e-7;
        const int flow = matrix_.flow(),
                  carried = unknown > flow ? matrix_.carried()[unknown - flow - 1] : unknown - flow + layout_.carried();
        const bool species = unknown > flow && carried < layout_.fractions();
        const int row = unknown == 0         ? Layout::pressure
                        : unknown < energy_  ? unknown + 1
                        : unknown == energy_ ? Layout::temperature
                                             : layout_.first_carried() + carried;
        const double* size =
            row < Layout::velocity
                ? right_[row]
                : cells_.sizes()[unknown < energy_ ? layout_.momentum() : layout_.equation_of(carried)];
        for (int at = 0; at < count; at += lane_count) {
            const Lanes change = species ? Lanes(step) : step * load(size + at);
            store(steps + at, unknown > flow ? change : Lanes(step));
            store(right_[row] + at, load(right_[row] + at) + change);
        }
        if (!species) return;
        double* rest = right_[layout_.first_carried() + matrix_.rest()];
        assign(rest, count, [&](int at) { return load(rest + at) - step; });
    }

    void add_boundary(const Skin::Batch& batch) {
        Skin& skin = domain_.skin();
        const Layout layout = layout_;
        const int count = batch.count, flow = matrix_.flow(), equations = layout.conserved();
        const CellList cells = skin.links(batch).left;
        const FaceSide inner = side_at(domain_, cells, count, left_, left_closure_),
                       shifted{right_, right_, {}, inner.closure};
        cells_.take(cells, count, inner.cell);
        copy_rows(skin.first_order_flow(batch, inner, domain_.flux()), equations, count, base_);
        for (int f = 0; f < count; ++f) {
            double mass = 0;
            for (int s = 0; s < layout.species; ++s) mass += base_[s][f];
            throughflows_[cells[f]] += static_cast<float>(std::max(mass, 0.0));
            float* transport = &first_order_[size_t(cells[f]) * carried_];
            for (const int c : matrix_.carried())
                *transport++ += static_cast<float>(base_[layout.equation_of(c)][f] -
                                                   mass * inner.cell[layout.first_carried() + c][f]);
        }
        // Where nothing crosses, the species act through the temperature's part in the heat flux alone.
        const bool closed = skin.condition(batch.boundary).is_closed() && !layout.modes;
        const Rows flows = cells_.flows();
        double* steps = sizes_[0];
        for (int unknown = 0; unknown < (closed ? flow : matrix_.size()); ++unknown) {
            if (unknown == flow) continue;
            copy_rows(inner.cell, layout.primitives(), count, right_);
            perturb(count, unknown, steps);
            const ConstRows moved = skin.first_order_flow(batch, shifted, domain_.flux());
            assign(steps, count, [&](int at) { return reciprocal(load(steps + at)); });
            for (int k = 0; k < equations; ++k)
                assign(flows[k], count,
                       [&](int at) { return (load(moved[k] + at) - load(base_[k] + at)) * load(steps + at); });
            cells_.add_column(unknown);
            if (unknown != energy_) continue;
            if (closed) clear_rows(flows, layout.energy(), batch_size);
            cells_.add_column(flow, -1);
        }
    }

    Domain& domain_;
    const Scales& scales_;
    const WaveRates& waves_;
    Layout layout_;
    MixtureMatrix matrix_;
    std::unique_ptr<SubsonicCorrection> correction_;  ///< Null unless it pays.
    bool long_steps_ = false;
    int carried_ = static_cast<int>(matrix_.carried().size()), energy_ = layout_.dimension + 1;
    FluxDerivatives derivatives_{domain_.model().scheme, *domain_.model().gas, layout_};
    MixtureCells cells_{domain_, scales_, derivatives_, matrix_};
    TurbulenceJacobian turbulence_{domain_};
    std::vector<CellTerm> shifts_;
    std::vector<float> throughflows_;  ///< Through boundaries at first, then as in Stirring.
    std::vector<float> first_order_;   ///< As in MixtureCells::SecondOrder, during an assembly.

    Field sizes_{layout_.conserved(), batch_size}, base_ = sizes_, column_{matrix_.size(), batch_size};
    Field left_{layout_.primitives(), batch_size}, right_ = left_;
    Field left_closure_{layout_.closures(), batch_size}, right_closure_ = left_closure_;
    std::vector<float> unused_ = std::vector<float>(matrix_.scalar_entry() + row_padding);
};

}  // namespace

std::unique_ptr<Preconditioner> make_mixture_preconditioner(Domain& domain, const Scales& scales,
                                                            const WaveRates& waves, SweepPattern pattern) {
    return std::make_unique<MixturePreconditioner>(domain, scales, waves, std::move(pattern));
}

}  // namespace gusset
