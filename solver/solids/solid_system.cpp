#include "solver/solids/solid_system.hpp"

#include "core/error.hpp"
#include "solver/linear/krylov.hpp"

#include <petscksp.h>

#include <algorithm>
#include <numeric>

namespace gusset {
namespace {

/// Rows of entries, of which several may be in one column.
using SparseRows = std::vector<Weights>;

void add(Weights& row, const Weights& weights, double factor) {
    for (const auto& [cell, weight] : weights) row.emplace_back(cell, factor * weight);
}

/// Makes the matrix if it is null. Its pattern must stay the same.
void assemble(const SparseRows& rows, Mat& matrix) {
    const auto count = static_cast<PetscInt>(rows.size());
    if (!matrix) {
        std::vector<PetscInt> lengths;
        for (const Weights& row : rows) {
            std::vector<int> cells;
            for (const auto& entry : row) cells.push_back(entry.first);
            std::ranges::sort(cells);
            lengths.push_back(static_cast<PetscInt>(std::unique(cells.begin(), cells.end()) - cells.begin()));
        }
        if (const int64_t entries = std::accumulate(lengths.begin(), lengths.end(), int64_t{0});
            entries > largest_petsc_index()) {
            refuse(
                "the solids' matrix has {} entries, and this PETSc counts up to {}. Give the solids fewer cells, or "
                "build Gusset on a PETSc configured --with-64-bit-indices.",
                entries, largest_petsc_index());
        }
        check_petsc(MatCreateSeqAIJ(PETSC_COMM_SELF, count, count, 0, lengths.data(), &matrix));
    }
    check_petsc(MatZeroEntries(matrix));
    for (PetscInt row = 0; row < count; ++row) {
        for (const auto& [cell, weight] : rows[row]) check_petsc(MatSetValue(matrix, row, cell, weight, ADD_VALUES));
    }
    check_petsc(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    check_petsc(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

}  // namespace

/// GMRES on the whole operator. Its part between pairs of cells, which is all of it on an orthogonal grid, is the
/// preconditioner: factored, or by algebraic multigrid where a factor would be too full.
struct SolidSystem::Petsc {
    Mat whole = nullptr, pairs = nullptr;
    Vec right = nullptr, change = nullptr;
    KSP solver = nullptr;

    Petsc(PetscInt cells, int dimension) {
        check_petsc(VecCreateSeq(PETSC_COMM_SELF, cells, &right));
        check_petsc(VecDuplicate(right, &change));
        check_petsc(KSPCreate(PETSC_COMM_SELF, &solver));
        check_petsc(KSPSetPCSide(solver, PC_LEFT));
        check_petsc(KSPSetTolerances(solver, 1e-4, 0, 1e10, 200));
        PC preconditioner = nullptr;
        check_petsc(KSPGetPC(solver, &preconditioner));
        check_petsc(PCSetType(preconditioner, is_factored(cells, dimension) ? PCLU : PCGAMG));
    }
    Petsc(const Petsc&) = delete;
    Petsc& operator=(const Petsc&) = delete;
    ~Petsc() {
        KSPDestroy(&solver);
        for (Mat* matrix : {&whole, &pairs}) MatDestroy(matrix);
        for (Vec* vector : {&right, &change}) VecDestroy(vector);
    }
};

SolidSystem::SolidSystem(const SolidMesh& mesh, std::vector<SolidMesh::Contact> contacts)
    : history(mesh.cells.size()),
      mesh_(mesh),
      operator_(mesh),
      contacts_(std::move(contacts)),
      petsc_(std::make_unique<Petsc>(static_cast<PetscInt>(mesh.cells.size()), mesh.grid.dimension)) {
    for (const SolidMesh::Link& link : mesh.links) flows_.push_back(operator_.flow(link));
    for (const SolidMesh::Surface& surface : mesh.surfaces) behind_surfaces_.push_back(operator_.behind(surface.side));
    for (const SolidMesh::Contact& contact : contacts_) {
        double resistance = 0;
        Weights& behind = behind_contacts_.emplace_back();
        for (const auto& [side, share] : contact.sides) {
            resistance += share * operator_.resistance(side);
            add(behind, operator_.behind(side), share);
        }
        conductances_.push_back(1 / resistance);
    }
}

SolidSystem::~SolidSystem() = default;

std::vector<double> SolidSystem::back_temperatures(const std::vector<double>& temperature) const {
    std::vector<double> values;
    for (const Weights& behind : behind_contacts_) values.push_back(weighted_sum(behind, temperature));
    return values;
}

std::vector<double> SolidSystem::intake(const std::vector<double>& heat) const {
    std::vector<double> taken(mesh_.cells.size());
    for (size_t contact = 0; contact < contacts_.size(); ++contact) {
        for (const auto& [side, share] : contacts_[contact].sides) taken[side.cell] += share * heat[contact];
    }
    return taken;
}

double SolidSystem::capacity(size_t cell) const {
    return mesh_.cells[cell].volume * mesh_.solids[mesh_.cells[cell].solid].heat_capacity;
}

std::pair<double, double> SolidSystem::loss(size_t surface, const std::vector<double>& temperature) const {
    const auto& [side, area, heating] = mesh_.surfaces[surface];
    const double inside = weighted_sum(behind_surfaces_[surface], temperature),
                 transfer = 1 / operator_.resistance(side);
    if (heating.kind == WallHeating::Kind::temperature)
        return {area * transfer * (inside - heating.value), area * transfer};
    const double wall = heating.balance(transfer, inside, 1e-3), stiffness = heating.stiffness(wall);
    return {area * heating.passed_on(wall), area * transfer * stiffness / (transfer + stiffness)};
}

SolidSystem::Outflows SolidSystem::outflows(const std::vector<double>& temperature) const {
    const std::vector<double> none(temperature.size());
    Outflows out{none, none, none};
    for (size_t link = 0; link < flows_.size(); ++link) {
        // The weights sum to zero, and differences lose fewer digits.
        const int first = mesh_.links[link].first.cell;
        double flow = 0;
        for (const auto& [cell, weight] : flows_[link]) flow += weight * (temperature[cell] - temperature[first]);
        out.conducted[first] += flow;
        out.conducted[mesh_.links[link].second.cell] -= flow;
    }
    for (size_t surface = 0; surface < mesh_.surfaces.size(); ++surface)
        out.through_surfaces[mesh_.surfaces[surface].side.cell] += loss(surface, temperature).first;
    for (size_t cell = 0; cell < temperature.size(); ++cell)
        out.stored[cell] = capacity(cell) * (rate * temperature[cell] - history[cell]);
    return out;
}

void SolidSystem::linearise(const std::vector<double>& temperature, const std::vector<double>& slopes) {
    SparseRows whole(temperature.size()), pairs(temperature.size());
    for (int cell = 0; cell < std::ssize(whole); ++cell) whole[cell] = pairs[cell] = {{cell, rate * capacity(cell)}};
    for (size_t link = 0; link < flows_.size(); ++link) {
        const int first = mesh_.links[link].first.cell, second = mesh_.links[link].second.cell;
        const double conductance = operator_.conductance(mesh_.links[link]);
        for (const auto& [cell, sign] : {std::pair{first, 1.0}, {second, -1.0}}) {
            add(whole[cell], flows_[link], sign);
            add(pairs[cell], {{first, conductance}, {second, -conductance}}, sign);
        }
    }
    const auto add_outer = [&](int cell, const Weights& behind, double slope) {
        add(whole[cell], behind, slope);
        pairs[cell].emplace_back(cell, slope);
    };
    for (size_t surface = 0; surface < mesh_.surfaces.size(); ++surface)
        add_outer(mesh_.surfaces[surface].side.cell, behind_surfaces_[surface], loss(surface, temperature).second);
    for (size_t contact = 0; contact < contacts_.size(); ++contact) {
        for (const auto& [side, share] : contacts_[contact].sides)
            add_outer(side.cell, behind_contacts_[contact], share * slopes[contact]);
    }
    assemble(whole, petsc_->whole);
    assemble(pairs, petsc_->pairs);
    check_petsc(KSPSetOperators(petsc_->solver, petsc_->whole, petsc_->pairs));
}

std::vector<double> SolidSystem::solve(const std::vector<double>& surplus) const {
    std::vector<double> change(surplus.size());
    check_petsc(VecPlaceArray(petsc_->right, surplus.data()));
    check_petsc(VecPlaceArray(petsc_->change, change.data()));
    check_petsc(KSPSolve(petsc_->solver, petsc_->right, petsc_->change));
    for (Vec vector : {petsc_->right, petsc_->change}) check_petsc(VecResetArray(vector));
    return change;
}

}  // namespace gusset
