#include "driver/index_limits.hpp"

#include "solver/linear/krylov.hpp"
#include "solver/methods/newton_storage.hpp"

#include <limits>

namespace gusset {
namespace {

/// Loops count up to a whole batch past the last entry.
constexpr int64_t largest = std::numeric_limits<int>::max() - 2 * batch_size;

/// The longest list that a rank numbers: each cell with its neighbours, as in a matrix's rows, or the doubles that
/// cross its seams in one message.
int64_t longest_list(const PartSize& part, const Case& setup) {
    const Layout& layout = setup.model.layout;
    const bool fills = setup.solver.method == "newton" && wants_fill(part.cells(), part.pairs());
    // Fill adds under one entry for each of a grid's own, and a mixture's second level under another.
    const int64_t entries = (part.cells() + part.sides()) * (fills ? 3 : 1);
    return std::max(entries, part.seams * ((1 + layout.dimension) * layout.primitives() + layout.closures()));
}

}  // namespace

bool solves_in_petsc(const Case& setup) {
    const std::string& method = setup.solver.method;
    return method != "rk" && Krylov::uses_petsc_vectors(method == "newton" || method == "gmres");
}

void check_grid_indices(const PartSize& whole, const Case& setup, int ranks) {
    for (const auto& [count, name] :
         {std::pair{whole.cells(), "cells"}, {whole.points, "nodes"}, {whole.skin, "outer faces"}}) {
        if (count <= largest) continue;
        refuse(
            "the grid has {} {}, and Gusset numbers at most {}. Thin it with grid.coarsen or a lower grid.refine, or "
            "solve a part of it, as beside a plane of symmetry.",
            count, name, largest);
    }
    if (!solves_in_petsc(setup)) return;
    const auto padded = static_cast<double>(whole.cells() + ranks * Field::stride_for(row_padding));
    Krylov::require_petsc_length(setup.model.layout.conserved() * padded);
}

void check_rank_indices(const PartSize& part, const Case& setup, int ranks) {
    const int64_t longest = longest_list(part, setup);
    if (longest <= largest) return;
    // Parts differ by a few percent.
    const double needed = std::ceil(1.1 * ranks * static_cast<double>(longest) / largest);
    refuse("a rank would have {} cells, and lists of {} entries; it numbers at most {}. Use at least {:.0f} ranks.",
           part.cells(), longest, largest, needed);
}

}  // namespace gusset
