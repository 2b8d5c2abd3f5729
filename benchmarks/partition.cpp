// bench_partition CASE.yaml RANKS[,RANKS...] [KEY.PATH=VALUE...]
//
// Partitions a case's grid as a run would, and prints a line of JSON for each count of ranks.
#include "core/text.hpp"
#include "coupling/part_builder.hpp"
#include "driver/case/bind.hpp"
#include "driver/case/case.hpp"

#include <sys/resource.h>

#include <ctime>
#include <nlohmann/json.hpp>
#include <set>

namespace gusset {
namespace {

void measure(const BoundGrid& whole, int ranks) {
    const std::clock_t start = std::clock();
    const PartBuilder builder(whole, ranks, {1, 0, 0});
    size_t cells = 0, halo = 0, seams = 0, neighbours = 0;
    for (int rank = 0; rank < ranks; ++rank) {
        const Part part = builder.build(rank);
        std::multiset<int> others;
        for (const SeamLink& link : part.links) {
            if (link.rank != rank) others.insert(link.rank);
        }
        cells = std::max(cells, part.global_cells.size());
        halo = std::max(halo, others.size());
        seams = std::max(seams, part.links.size());
        neighbours = std::max(neighbours, std::set<int>(others.begin(), others.end()).size());
    }
    rusage usage{};
    if (getrusage(RUSAGE_SELF, &usage)) throw std::runtime_error("getrusage failed");
    const nlohmann::json figures = {{"ranks", ranks},
                                    {"cells", cells},
                                    {"halo", halo},
                                    {"seams", seams},
                                    {"neighbours", neighbours},
                                    {"seconds", static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC},
                                    {"megabytes", usage.ru_maxrss / 1024}};
    fmt::print("{}\n", figures.dump());
}

}  // namespace
}  // namespace gusset

int main(int count, char** arguments) {
    using namespace gusset;
    if (count < 3) return 2;
    Config config = Config::load(arguments[1]);
    for (int k = 3; k < count; ++k) config.set(arguments[k]);
    const Case setup(config);
    std::vector<std::string> notes;
    const BoundGrid whole = bind_grid(setup.grid.load(notes), setup.grid, setup.selectors, {}, notes, notes);
    for (const std::string& ranks : split(arguments[2], ',')) measure(whole, std::stoi(ranks));
}
