// Whether a run fits: the ranks' needs, summed over each pool that they share.
#include "driver/memory.hpp"

#include "core/bytes.hpp"
#include "driver/index_limits.hpp"

#include <cstdio>

namespace gusset {
namespace {

/// In the megabytes of summary.json, of 2^20 bytes, and gigabytes of 1,024 of those.
std::string describe(double bytes) {
    const double megabytes = std::max(bytes, 0.0) / 0x1p20;
    return megabytes < 10'000 ? fmt::format("{:.0f} MB", megabytes) : fmt::format("{:.1f} GB", megabytes / 1024);
}

/// The sum of some ranks' claims.
struct Draw {
    MemoryNeed need;
    double held = 0;
    int ranks = 0;

    void add(const MemoryClaim& claim) {
        need = need + claim.need;
        held += claim.held;
        ++ranks;
    }
};

std::string advice(const std::string& method) {
    const bool has_matrix = method == "newton" || method == "line";
    return fmt::format("Use more machines or a larger limit, {}or fewer cells (grid.refine, grid.coarsen).",
                       has_matrix ? "`solver.method: lu-sgs`, which needs about half as much, " : "");
}

MemoryForecast forecast(const MemoryNeed& need, const Case& setup, Purpose purpose) {
    std::vector<MemoryClaim> claims;
    for (const std::string& bytes :
         Communicator().all_gather(pack(MemoryClaim{need, resident_memory().own, memory_pools()})))
        claims.push_back(unpack<MemoryClaim>(bytes));
    MemoryForecast result(claims, setup.solver.method);
    if (result.fit == MemoryForecast::Fit::impossible && purpose == Purpose::solve) throw MemoryError(result.shortage);
    return result;
}

}  // namespace

MemoryForecast::MemoryForecast(const std::vector<MemoryClaim>& claims, const std::string& method) {
    Draw all;
    double largest = 0;
    std::map<std::string, std::pair<const MemoryPool*, Draw>> draws;
    for (const MemoryClaim& claim : claims) {
        all.add(claim);
        largest = std::max(largest, claim.need.expected);
        for (const MemoryPool& pool : claim.pools)
            draws.try_emplace(pool.key, &pool, Draw{}).first->second.second.add(claim);
    }
    summary = fmt::format("The run will need about {} of memory", describe(all.need.expected));
    if (all.ranks > 1) summary += fmt::format(" ({} on the largest rank)", describe(largest));
    if (all.need.most > 1.05 * all.need.expected)
        summary += fmt::format(", and up to {} if it converges with difficulty", describe(all.need.most));
    summary += '.';

    double tightest = 0;
    for (const auto& [key, entry] : draws) {
        const auto& [pool, draw] = entry;
        const double room = std::max(pool->free + draw.held, 1.0);
        const Fit found = draw.need.least > pool->capacity ? Fit::impossible
                          : draw.need.most > room          ? Fit::doubtful
                                                           : Fit::ample;
        const std::pair rank{found, draw.need.most / room};
        if (found == Fit::ample || rank <= std::pair(fit, tightest)) continue;
        std::tie(fit, tightest) = rank;
        const std::string who = draw.ranks == all.ranks ? "the run needs"
                                : draw.ranks == 1       ? "a rank needs"
                                                        : fmt::format("{} of the ranks need", draw.ranks);
        shortage =
            found == Fit::impossible
                ? fmt::format("not enough memory: {} about {}, and at least {}, which is more than the {} {}. {}", who,
                              describe(draw.need.expected), describe(draw.need.least), describe(pool->capacity),
                              pool->name, advice(method))
                : fmt::format("memory may run out: {} about {}, and perhaps {}, but {} is free of the {} {}. {}", who,
                              describe(draw.need.expected), describe(draw.need.most), describe(room),
                              describe(pool->capacity), pool->name, advice(method));
    }
}

void admit_grid(const SpreadGrid& unjoined, const Case& setup, Purpose purpose) {
    const Communicator ranks;
    const PartSize whole = PartSize(unjoined).summed_over(ranks);
    check_grid_indices(whole, setup, ranks.size());
    // The solids' cells, which need less, are still among the others.
    if (purpose == Purpose::check || !setup.config["solids"].entries().empty()) return;
    forecast(predict_memory(whole.scaled(1.0 / ranks.size()), setup, resident_memory()), setup, purpose);
}

void admit_finer(const Part& part, double factor, const Case& setup) {
    const Communicator ranks;
    const PartSize size = PartSize(part, 0).scaled(factor);
    check_grid_indices(size.summed_over(ranks), setup, ranks.size());
    const MemoryForecast result = forecast(predict_memory(size, setup, resident_memory()), setup, Purpose::solve);
    if (result.fit != MemoryForecast::Fit::ample) throw MemoryError(result.shortage);
}

MemoryForecast admit_part(const PartSize& part, const Case& setup, Purpose purpose) {
    const Communicator ranks;
    check_grid_indices(part.summed_over(ranks), setup, ranks.size());
    ranks.together([&] { check_rank_indices(part, setup, ranks.size()); });
    MemoryForecast result = forecast(predict_memory(part, setup, resident_memory()), setup, purpose);
    if (ranks.is_root() && !result.shortage.empty()) fmt::print(stderr, "warning: {}\n", result.shortage);
    return result;
}

}  // namespace gusset
