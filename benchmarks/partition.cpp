// bench_partition CASE.yaml RANKS[,RANKS...] [KEY.PATH=VALUE...]
//
// Partitions a case's grid and its coarse levels as a run would, and prints a line of JSON for each level and each
// count of ranks. `seconds` is what the root alone spends on partitioning the finest grid, and on all of a coarse one.
#include "core/collectives.hpp"
#include "core/root_time.hpp"
#include "core/text.hpp"
#include "coupling/distribute.hpp"
#include "driver/ancestry.hpp"
#include "driver/case/bind.hpp"
#include "driver/sequencing.hpp"
#include "gridtools/convert.hpp"

#include <nlohmann/json.hpp>
#include <set>

namespace gusset {
namespace {

nlohmann::json measure(const Case& setup, SpreadGrid spread, int level, int parts) {
    const Communicator ranks;
    double start = root_seconds();
    number_origins(spread.grid);
    const Grid unjoined = spread.grid;
    std::vector<std::string> notes;
    JoinedCells zones;
    const BoundGrid bound = bind_grid(std::move(spread), setup.grid, setup.selectors, {}, notes, notes, zones);
    if (level == 0) start = root_seconds();
    const Distribution distribution(bound, zones, parts, ranks);
    std::vector<std::string> allotments;
    ranks.on_root([&] {
        for (int rank = 0; rank < parts; ++rank) allotments.push_back(pack(distribution.allot(rank)));
    });
    const std::vector<ZoneCells> shares = divided(zones.cells, distribution.of_cells(), parts);
    size_t cells = 0, halo = 0, seams = 0, neighbours = 0;
    for (int rank = 0; rank < parts; ++rank) {
        const Part part =
            build_part(distribution.outline(), unpack<Allotment>(allotments[rank]), shares[rank], {1, 0, 0});
        if (rank == 0 && unjoined.zones.empty()) Ancestry(unjoined, bound.grid, part, ranks).parents(unjoined);
        std::multiset<int> others;
        for (const SeamLink& link : part.links) {
            if (link.rank != rank) others.insert(link.rank);
        }
        cells = std::max(cells, part.global_cells.size());
        halo = std::max(halo, others.size());
        seams = std::max(seams, part.links.size());
        neighbours = std::max(neighbours, std::set<int>(others.begin(), others.end()).size());
    }
    return {{"ranks", parts},
            {"level", level},
            {"total", bound.grid.whole_first_cells().back()},
            {"cells", cells},
            {"neighbours", neighbours},
            {"halo", halo},
            {"seams", seams},
            {"seconds", root_seconds() - start}};
}

}  // namespace
}  // namespace gusset

int main(int count, char** arguments) {
    using namespace gusset;
    if (count < 3) return 2;
    Config config = Config::load(arguments[1]);
    for (int k = 3; k < count; ++k) config.set(arguments[k]);
    const Case setup(config);
    const Communicator ranks;
    for (const std::string& parts : split(arguments[2], ',')) {
        std::vector<std::string> notes;
        std::string hindrance;
        SpreadGrid spread = setup.grid.load(ranks, hindrance, notes);
        for (int level = 0, levels = count_levels(setup, spread.grid); level <= levels; ++level) {
            const double start = root_seconds();
            if (level > 0) ranks.on_root([&] { spread.grid = coarsened(spread.grid, 2); });
            const double thinning = root_seconds() - start;
            try {
                nlohmann::json figures = measure(setup, spread, level, std::stoi(parts));
                figures["seconds"] = figures["seconds"].get<double>() + thinning;
                fmt::print("{}\n", figures.dump());
            } catch (const InputError&) {
                // A run passes over a level that is too coarse for so many ranks.
                if (level == 0) throw;
            }
        }
    }
}
