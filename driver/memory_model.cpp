// The bytes of a rank's arrays, counted class by class. tests/programs/test_memory.py holds them to measured peaks.
#include "driver/index_limits.hpp"
#include "driver/memory.hpp"
#include "driver/sequencing.hpp"
#include "solver/methods/newton_storage.hpp"
#include "solver/solids/solid_system.hpp"

namespace gusset {
namespace {

constexpr double real = sizeof(double), single = sizeof(float), number = sizeof(int), key = sizeof(int64_t),
                 point = sizeof(Vec3);

/// The libraries' code and buffers, measured on a grid of a few cells [bytes].
constexpr double program = 39 * 0x1p20;

/// Memory that every such run takes.
MemoryNeed certain(double bytes) {
    return {bytes, bytes, bytes};
}

/// Memory of which a usual run takes this `share`, and a hard one all.
MemoryNeed possible(double bytes, double share) {
    return {0, share * bytes, bytes};
}

MemoryNeed larger(const MemoryNeed& a, const MemoryNeed& b) {
    return {std::max(a.least, b.least), std::max(a.expected, b.expected), std::max(a.most, b.most)};
}

class Model {
public:
    Model(const PartSize& part, const Case& setup) : part_(part), setup_(setup) {}

    /// The Part, which is there before the Domain.
    double grid() const {
        return point * count(part_.points) + number * count(part_.zone_numbers) + (key + 1) * zone_cells_ +
               key * cells_ + sizeof(SkinFace) * skin_;
    }

    /// The Domain's fields, with its engines and its skin.
    double domain() const {
        const double with_gradients = layout_.viscous || layout_.sensor ? cells_ : zone_cells_;
        const double geometry = 1 + (model_.turbulence ? 2 : layout_.sensor) + layout_.axisymmetric;
        return real * (primitives_ * (cells_ + skin_) + dimension_ * primitives_ * with_gradients +
                       (layout_.closures() + geometry) * cells_) +
               blocks() + zone() + skin() + eddy_resolving();
    }

    /// What making the Domain holds for a while: centres, and a zone's tables of faces.
    double building() const {
        return point * (cells_ + skin_) + (2 * key) * zone_cells_ + (number + key) * count(part_.zone_sides);
    }

    /// The march, its method, and the results that are gathered on the way.
    MemoryNeed march() const {
        const MemoryNeed fixed = certain(rows(equations_ + time_levels() + averages())) + method() + solids();
        if (!setup_.has_steady_gas()) return fixed + krylov();
        const MemoryNeed retreat = certain(is_newton() ? single * primitives_ * cells_ : 0);
        return fixed + larger(retreat + krylov() + corrections() + stall(), coarse_levels());
    }

private:
    static double count(int64_t value) { return static_cast<double>(value); }
    double rows(double many) const { return real * many * cells_; }
    bool is_les() const { return model_.turbulence && model_.turbulence->is_subgrid(); }
    bool is_newton() const { return setup_.solver.method == "newton"; }

    double blocks() const {
        if (!part_.blocks) return 0;
        const double cells = count(part_.block_cells), blocks = count(part_.blocks);
        const double metrics = dimension_ * ((layout_.viscous ? 2 : 1) * dimension_ + 1);
        const double weights = layout_.viscous || layout_.sensor ? dimension_ * dimension_ : 0;
        // Each has the states of three strips, and of a few batches.
        const double strip = std::min(2048.0, std::pow(cells / blocks, 2 / dimension_));
        return real * ((metrics + weights) * cells + blocks * primitives_ * (3 * strip + 12 * batch_size));
    }

    double zone() const {
        if (!part_.zone_cells) return 0;
        const double sides = count(part_.zone_sides), slot = number + real * dimension_;
        // Slots come in pairs, and at least four to a cell.
        const double gradients = slot * zone_cells_ * std::max(2 * std::round(sides / zone_cells_ / 2), 4.0);
        const double faces = sides / 2 * (3 * number + real * (3 * dimension_ + 2));
        const double limiter =
            part_.limited_sides ? slot * count(part_.limited_sides) + real * ((primitives_ + 1) * zone_cells_ + cells_)
                                : 0;
        const double blend = part_.simplices ? (4 * number + real * dimension_ * primitives_) * zone_cells_ : 0;
        return gradients + faces + limiter + blend;
    }

    double skin() const {
        const double message = primitives_ * (layout_.viscous ? 1 + dimension_ : 1) + layout_.closures();
        return skin_ * (5 * number + real * (4 * dimension_ + 3)) +
               seams_ * (real * (3.5 * message + 2 * primitives_) + sizeof(SeamLink));
    }

    /// WideCells, and what a large-eddy simulation says of its model.
    double eddy_resolving() const {
        const double wide = model_.scheme.fifth_order ? real * WideRows(layout_).count * (cells_ + 3 * skin_) : 0;
        return wide + (is_les() ? rows(UnresolvedRow::count + (model_.turbulence->is_hybrid() ? 1 : 0)) : 0);
    }

    double time_levels() const {
        if (setup_.has_steady_gas() || setup_.time->method == TimeOptions::Method::rk) return 0;
        return (setup_.time->method == TimeOptions::Method::bdf2 ? 3 : 2) * equations_;
    }

    double averages() const {
        if (!setup_.config["output"]["averages"]) return 0;
        return 4 + 2 * (2 + dimension_ * (dimension_ + 3) / 2 + 2 * layout_.fractions()) +
               (is_les() ? 3 + 2 * dimension_ : 0);
    }

    /// Their mesh, operator and matrices, as measured on boxes. Skewed cells widen the operator.
    MemoryNeed solids() const {
        const bool full_factor = layout_.dimension == 3 && SolidSystem::is_factored(part_.solid_cells, 3);
        return possible((full_factor ? 8000 : 4000) * count(part_.solid_cells), 0.5);
    }

    MemoryNeed method() const {
        const std::string& name = setup_.solver.method;
        constexpr double waves = 3;
        const double composition = model_.gas->has_sources() ? layout_.fractions() + layout_.modes : 0;
        const double point_implicit = composition * composition + layout_.turbulence;
        if (name == "rk")
            return certain(
                rows(waves + point_implicit + (setup_.solver.stages == ssp_stages ? 2 : 1) * equations_ + 1));
        if (name == "newton") return certain(rows(waves) + newton_system());
        const double relaxation = rows(waves + equations_ + 3);
        if (name == "line")
            return certain(relaxation + rows(equations_) + block_matrix(2 * pairs_) + 3 * packed_vector());
        // ScalarOperator.
        return certain(relaxation + rows(point_implicit) + cells_ * (3 * number + 3 * single * equations_) +
                       pairs_ * (number + 5 * single));
    }

    /// The entries of Newton's matrix off its diagonal. One level of fill adds a half on quadrilaterals, and about as
    /// much on simplices.
    double couplings() const {
        if (!wants_fill(part_.cells(), part_.pairs())) return 2 * pairs_;
        return 2 * pairs_ * (is_mixture(model_) && layout_.dimension == 2 ? 1.75 : 1.5);
    }
    double pattern(double couplings) const { return number * (5 * cells_ + couplings); }
    double packed_vector() const { return single * (equations_ == 4 ? 4 : 8 * std::ceil(equations_ / 8)) * cells_; }

    /// With its Jacobian.
    double block_matrix(double couplings) const {
        const double turbulence = layout_.turbulence * (1.0 + layout_.shock_sensor());
        return single * equations_ * equations_ * (cells_ + couplings + seams_) + pattern(couplings) + rows(turbulence);
    }

    /// With the derivatives of the reactions and the transport that its products use.
    double mixture_matrix() const {
        const double flow = dimension_ + 2 + layout_.turbulence, carried = equations_ - flow, size = equations_ + 1;
        const double vectors = 8 + 16 * std::ceil(carried / 8) + 2 * carried + 3;
        const CellTerms terms(model_);
        const double held = layout_.viscous && layout_.fractions() ? terms.held_rows() : 0;
        return single * ((size * (size - 1) + vectors + terms.gas_slope_count()) * cells_ +
                         (flow * (flow + 1) + 2) * couplings()) +
               pattern(couplings()) + rows(held + layout_.turbulence);
    }

    double newton_system() const {
        constexpr double single_rows = 12;  // time terms, shares of the error, limits on the update, weights
        return rows(single_rows + primitives_ + equations_ + layout_.scalars()) +
               (is_mixture(model_) ? mixture_matrix() : block_matrix(couplings()) + packed_vector());
    }

    /// The basis grows as it is needed. Sweeps nearly solve a supersonic stream, and a short time step.
    MemoryNeed krylov() const {
        if (!is_newton() && setup_.solver.method != "gmres") return {};
        const double vectors = is_newton() ? most_krylov_vectors(model_) + 1 : 9;
        const double bytes = solves_in_petsc(setup_) ? real * (vectors + 4) : sizeof(int16_t) * vectors;
        const MemoryNeed basis = possible(bytes * equations_ * cells_, setup_.has_steady_gas() ? 0.6 : 0.25);
        if (!is_newton() || is_mixture(model_)) return basis;
        // BlockMatrix::compress lends it room. A preconditioner that serves again keeps the state that it is for.
        const bool lends = !wants_fill(part_.cells(), part_.pairs()) && !solves_in_petsc(setup_);
        const double lent = lends ? single * std::floor(equations_ * equations_ / 2) * couplings() : 0;
        return larger(basis + certain(-lent), {}) + possible(rows(primitives_), 1);
    }

    /// A CellGraph, and what agglomerating it holds for a while.
    double graph() const {
        return (real + point + 4 * number) * cells_ + 3 * sizeof(CellGraph::Face) * (pairs_ + skin_);
    }

    /// Multigrid, where much of the flow is subsonic. A mixture's takes its room from the basis.
    MemoryNeed corrections() const {
        if (!is_newton()) return {};
        if (is_mixture(model_)) return possible(graph(), 0);
        if (layout_.turbulence > 1) return {};
        // A cell's neighbours lie in one agglomerate more than there are directions, and each level has 2^-dimension
        // of the cells.
        const double block = single * equations_ * equations_;
        const double product = (dimension_ + 1) * (block + number) * cells_ + 2 * key * (cells_ + 2 * pairs_);
        const double coarser = (product + block * (cells_ + couplings())) / (std::pow(2, dimension_) - 1);
        const double mach = mach_number(setup_.initial, model_);
        const bool layers = layout_.viscous && layout_.dimension == 2;
        return possible(product + coarser + graph() / 2, mach < 1 ? 1 : layers ? 0.5 : 0);
    }

    /// The weights of a frozen limiter and the state that they are for, and Swing's record.
    MemoryNeed stall() const {
        const double frozen = setup_.solver.freeze_limiter && model_.scheme.order == 2
                                  ? real * primitives_ * (count(part_.sides()) + cells_)
                                  : 0;
        return possible(frozen + rows(4 * layout_.first_carried()), 0);
    }

    /// Agglomerated levels are solved beside the finest one's method. Those of blocks are gone before it is made.
    MemoryNeed coarse_levels() const {
        if (!wants_coarse_start(setup_) || part_.zone_cells < part_.block_cells) return {};
        const double share = 1 / (std::pow(2, dimension_) - 1);
        return possible(std::max(graph(), share * (domain() + 1.5 * method().expected)), 1);
    }

    const PartSize& part_;
    const Case& setup_;
    const FlowModel& model_ = setup_.model;
    const Layout& layout_ = model_.layout;
    double dimension_ = layout_.dimension, equations_ = layout_.conserved(), primitives_ = layout_.primitives();
    double cells_ = count(part_.cells()), zone_cells_ = count(part_.zone_cells), pairs_ = count(part_.pairs());
    double skin_ = count(part_.skin), seams_ = count(part_.seams);
};

}  // namespace

MemoryNeed predict_memory(const PartSize& part, const Case& setup, const ResidentMemory& resident) {
    const Model model(part, setup);
    MemoryNeed need = certain(model.grid() + model.domain()) + model.march();
    // The counts of faces and of fill are estimates, and no run that might fit is to be refused.
    need.least *= 0.85;
    const double set_up = std::max(resident.peak, resident.now + model.domain() + model.building());
    return larger(need + possible(program, 1), possible(set_up, 1));
}

}  // namespace gusset
