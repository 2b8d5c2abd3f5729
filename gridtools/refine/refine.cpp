// The choice of the cuts to make.
#include "gridtools/refine.hpp"

#include "core/groups.hpp"
#include "gridtools/refine/sheets.hpp"

namespace gusset {
namespace {

struct Seed {
    int cell;
    int way;  ///< In halvings_of.
    double length;
    bool stretched;
};

/// Cuts that can only be made together.
struct Bundle {
    std::vector<Seed> seeds;
    double gain = 0;

    double merit() const { return gain / static_cast<double>(seeds.size()); }
};

/// The same for an edge and its periodic images.
uint64_t tie_of(const CellMesh& mesh, const Edge& edge) {
    const auto a = mesh.set_of_node.find(edge[0]), b = mesh.set_of_node.find(edge[1]), none = mesh.set_of_node.end();
    return a == none || b == none ? edge_key(edge[0], edge[1]) : ~edge_key(a->second, b->second);
}

/// From the best down.
std::vector<Bundle> bundle_cuts(const CellMesh& mesh, const SheetCutter& cutter,
                                const std::function<double(int, const Halving&)>& gain) {
    std::vector<Seed> seeds;
    std::vector<double> gains;
    std::vector<std::pair<uint64_t, int>> ties;  // an edge, and a seed that cuts it: ~seed if its cell conforms
    std::vector<Edge> together;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const bool stretched = cutter.is_stretched(cell);
        int way = 0;
        for (const Halving& halving : halvings_of(mesh, cell)) {
            const int seed = static_cast<int>(seeds.size());
            if (stretched && way > 0 && halving.edges.size() < 3) together.push_back({seed - 1, seed});
            for (const Edge& edge : halving.edges)
                ties.emplace_back(tie_of(mesh, edge), cutter.conforms(cell) ? ~seed : seed);
            seeds.push_back({cell, way++, norm(halving.extent), stretched});
            gains.push_back(gain(cell, halving));
        }
    }
    Groups groups(seeds.size());
    for (const auto& [a, b] : together) groups.join(a, b);
    std::ranges::sort(ties);
    for (size_t first = 0, k = 0; k < ties.size(); ++k) {
        if (ties[k].first != ties[first].first) first = k;
        if (ties[first].second < 0) groups.join(~ties[first].second, std::max(ties[k].second, ~ties[k].second));
    }
    std::vector<Bundle> bundles;
    std::vector<int> bundle_of(seeds.size());
    for (int seed = 0; seed < std::ssize(seeds); ++seed) {
        const int leader = groups.find(seed);
        if (leader == seed) bundle_of[seed] = static_cast<int>(bundles.size());
        if (leader == seed) bundles.emplace_back();
        bundles[bundle_of[leader]].seeds.push_back(seeds[seed]);
        bundles[bundle_of[leader]].gain += gains[seed];
    }
    std::erase_if(bundles, [](const Bundle& bundle) { return !(bundle.gain > 0); });
    std::ranges::stable_sort(bundles, std::greater<>(), &Bundle::merit);
    return bundles;
}

/// What the best bundles gain with so many cells.
double gain_within(const std::vector<Bundle>& bundles, int64_t cells) {
    double gain = 0;
    for (const Bundle& bundle : bundles) {
        gain += bundle.merit() * static_cast<double>(std::clamp<int64_t>(cells, 0, std::ssize(bundle.seeds)));
        cells -= std::ssize(bundle.seeds);
    }
    return gain;
}

/// Longest first, which keeps simplices in shape. `before` is the mesh that the seeds are of.
void cut_all(SheetCutter& cutter, const CellMesh& before, std::vector<Seed> seeds, bool keep_shapes) {
    std::ranges::stable_sort(seeds, std::greater<>(), &Seed::length);
    if (std::ranges::any_of(seeds, &Seed::stretched)) cutter.hold_bending();
    for (const Seed& seed : seeds) cutter.cut(seed.cell, halvings_of(before, seed.cell)[seed.way], keep_shapes);
    cutter.bend();
}

/// Brings the parts of each cell together, since a solver is quickest where neighbours are stored near each other.
std::vector<int> gather_families(CellMesh& mesh, std::vector<int> origins) {
    std::vector<int> order(origins.size()), numbers(origins.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int cell) { return origins[cell]; });
    std::vector<CellMesh::Cell> cells;
    cells.reserve(order.size());
    for (const int cell : order) {
        numbers[cell] = static_cast<int>(cells.size());
        cells.push_back(std::move(mesh.cells[cell]));
    }
    mesh.cells = std::move(cells);
    for (SmallVector<int, 8>& around : mesh.cells_at) {
        for (int& cell : around) cell = numbers[cell];
    }
    std::ranges::sort(origins);
    return origins;
}

}  // namespace

std::vector<int> refine(CellMesh& mesh, const SmoothSurface& surface, const CutGain& gain, RefinementLimits limits) {
    const int64_t room = limits.wanted_cells - mesh.cell_count();
    const auto weigh_cuts = [&](bool whole_lines) {
        const SheetCutter cutter(mesh, surface, whole_lines);
        return bundle_cuts(mesh, cutter, [&](int cell, const Halving& halving) {
            return cutter.would_flatten(cell, halving) ? 0 : gain(cell, halving.extent);
        });
    };
    std::vector<Bundle> bundles = weigh_cuts(limits.whole_lines);
    const auto is_loose = [](const CellMesh::Cell& cell) { return cell.frame.block < 0; };
    const auto keeps_lines = [&](const CellMesh::Cell& cell) { return is_loose(cell) || CellMesh::is_plain(cell); };
    if (!limits.whole_lines && !std::ranges::all_of(mesh.cells, is_loose) &&
        std::ranges::all_of(mesh.cells, keeps_lines)) {
        std::vector<Bundle> lines = weigh_cuts(true);
        limits.whole_lines = gain_within(lines, room) > 0.85 * gain_within(bundles, room);
        if (limits.whole_lines) bundles = std::move(lines);
    }
    // Where a few cells hold nearly all the error, the budget is better kept for halving them again.
    const double enough = 0.9 * gain_within(bundles, std::numeric_limits<int64_t>::max());

    // What a cut will draw after it is known only once it is made. One that passes the limit is taken back by starting
    // again.
    const CellMesh before = mesh;
    for (;;) {
        SheetCutter cutter(mesh, surface, limits.whole_lines);
        double gained = 0;
        auto bundle = bundles.begin();
        for (; bundle != bundles.end() && mesh.cell_count() < limits.wanted_cells; ++bundle) {
            if (gained > enough && 4 * (mesh.cell_count() - before.cell_count()) > room) break;
            // Earlier cuts have multiplied the cells in its way.
            int64_t cost = 8;
            for (const Seed& seed : bundle->seeds) cost += cutter.family_size(seed.cell);
            if (mesh.cell_count() + cost > limits.most_cells) continue;
            cut_all(cutter, before, bundle->seeds, true);
            gained += bundle->gain;
            if (mesh.cell_count() > limits.most_cells) break;
        }
        if (mesh.cell_count() <= limits.most_cells) return gather_families(mesh, cutter.origins());
        bundles.erase(bundle, bundles.end());
        mesh = before;
    }
}

std::vector<int> refine_uniformly(CellMesh& mesh, const SmoothSurface& surface) {
    SheetCutter cutter(mesh, surface, true);
    const CellMesh before = mesh;
    const auto length = [](int /*cell*/, const Halving& halving) { return norm(halving.extent); };
    for (const Bundle& bundle : bundle_cuts(mesh, cutter, length)) cut_all(cutter, before, bundle.seeds, false);
    return gather_families(mesh, cutter.origins());
}

}  // namespace gusset
