#include "mesh/spread/zone_cells.hpp"

#include "core/collectives.hpp"
#include "core/error.hpp"

#include <numeric>

namespace gusset {
namespace {

/// A point's place on Morton's curve through the cube round a box.
uint64_t morton_key(const Vec3& point, const Box& box) {
    constexpr int bits = 21;
    const Vec3 size = box.high - box.low;
    const double scale = ((1 << bits) - 1) / std::max({size.x, size.y, size.z, 1e-300});
    uint64_t key = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const auto steps = static_cast<uint64_t>(scale * (point[axis] - box.low[axis]));
        for (int bit = 0; bit < bits; ++bit) key |= (steps >> bit & 1) << (3 * bit + axis);
    }
    return key;
}

/// The keys at which each rank's stretch of the curve ends, but the last's, from a sample of all ranks' keys.
std::vector<uint64_t> stretch_ends(const std::vector<uint64_t>& keys, const Communicator& ranks) {
    constexpr double samples_a_rank = 200, golden_ratio = 0.6180339887498949;
    const auto count = static_cast<double>(keys.size());
    const double wanted = std::ceil(samples_a_rank * ranks.size() * count / std::max(ranks.sum(count), 1.0));
    std::vector<uint64_t> samples, ends;
    for (int k = 0; k < wanted; ++k)
        samples.push_back(keys[static_cast<size_t>(std::fmod(golden_ratio * k, 1.0) * count)]);
    samples = gather(ranks, std::move(samples));
    std::ranges::sort(samples);
    for (size_t rank = 1; rank < ranks.size() && !samples.empty(); ++rank)
        ends.push_back(samples[rank * samples.size() / ranks.size()]);
    return broadcast(ranks, ends);
}

/// A face that no other on its rank meets, on its way to the rank that its highest node names.
struct LooseFace {
    std::array<int, 4> signature;
    int64_t key;
};

/// For each face that came here, the key of the other with its signature, or -1.
std::vector<std::vector<int64_t>> pair_loose_faces(const std::vector<std::vector<LooseFace>>& faces) {
    std::vector<std::vector<int64_t>> partners;
    std::vector<std::pair<const LooseFace*, int64_t*>> all;
    partners.reserve(faces.size());
    for (const std::vector<LooseFace>& list : faces) {
        int64_t* partner = partners.emplace_back(list.size(), -1).data();
        for (const LooseFace& face : list) all.emplace_back(&face, partner++);
    }
    std::ranges::sort(all, {}, [](const auto& entry) { return entry.first->signature; });
    for (size_t first = 0, end = 0; first < all.size(); first = end) {
        while (end < all.size() && all[end].first->signature == all[first].first->signature) ++end;
        // Three are left apart. That puts them in the rind, where the root finds them and says where they are.
        if (end - first != 2) continue;
        *all[first].second = all[first + 1].first->key;
        *all[first + 1].second = all[first].first->key;
    }
    return partners;
}

}  // namespace

int ZoneCells::find(int64_t cell, int near) const {
    if (cells.empty()) return -1;
    if (const int64_t guess = near + cell - cells[near]; guess >= 0 && guess < size() && cells[guess] == cell)
        return static_cast<int>(guess);
    const auto found = std::ranges::lower_bound(cells, cell);
    return found != cells.end() && *found == cell ? static_cast<int>(found - cells.begin()) : -1;
}

std::vector<ZoneCells> divided(const ZoneCells& cells, const std::vector<int>& groups, int count) {
    std::vector<std::vector<int>> members(count);
    for (int cell = 0; cell < cells.size(); ++cell) {
        if (groups[cell] >= 0) members[groups[cell]].push_back(cell);
    }
    std::vector<ZoneCells> lists(count);
    std::vector<int> places(cells.nodes.size(), -1), used;
    for (int group = 0; group < count; ++group) {
        ZoneCells& list = lists[group];
        for (const int cell : members[group]) {
            for (const int node : cells.zone.nodes(cell)) {
                if (std::exchange(places[node], 0) < 0) used.push_back(node);
            }
        }
        std::ranges::sort(used);
        for (const int node : used) {
            places[node] = static_cast<int>(list.nodes.size());
            list.nodes.push_back(cells.nodes[node]);
            list.zone.points.push_back(cells.zone.points[node]);
        }
        for (const int cell : members[group]) {
            list.zone.copy_cell(cells.zone, cell, [&](int node) { return places[node]; });
            list.cells.push_back(cells.cells[cell]);
            if (!cells.across.empty()) list.across.add_cell(cells.across[cell]);
        }
        for (const int node : std::exchange(used, {})) places[node] = -1;
    }
    return lists;
}

ZoneCells merged(std::vector<ZoneCells> lists) {
    std::erase_if(lists, [](const ZoneCells& list) { return list.cells.empty(); });
    if (lists.size() == 1 && std::ranges::is_sorted(lists[0].nodes)) return std::move(lists[0]);
    struct Entry {
        int64_t number;
        int list, place;
    };
    const auto in_order = [&](std::vector<int64_t> ZoneCells::*numbers) {
        std::vector<Entry> entries;
        for (int list = 0; list < std::ssize(lists); ++list) {
            int place = 0;
            for (const int64_t number : lists[list].*numbers) entries.push_back({number, list, place++});
        }
        std::ranges::stable_sort(entries, {}, &Entry::number);
        return entries;
    };
    ZoneCells all;
    // Each list's node numbers give way to their places in the result.
    for (const auto& [number, list, place] : in_order(&ZoneCells::nodes)) {
        if (all.nodes.empty() || all.nodes.back() != number) {
            all.nodes.push_back(number);
            all.zone.points.push_back(lists[list].zone.points[place]);
        }
        lists[list].nodes[place] = std::ssize(all.nodes) - 1;
    }
    for (const Entry& cell : in_order(&ZoneCells::cells)) {
        const ZoneCells& list = lists[cell.list];
        all.zone.copy_cell(list.zone, cell.place, [&](int node) { return static_cast<int>(list.nodes[node]); });
        all.cells.push_back(cell.number);
        if (!list.across.empty()) all.across.add_cell(list.across[cell.place]);
    }
    return all;
}

ZoneCells migrate(ZoneCells cells, const std::vector<int>& destinations, const Communicator& ranks) {
    std::vector<ZoneCells> lists(ranks.size());
    if (std::ranges::count(destinations, ranks.rank()) == cells.size()) {
        lists[ranks.rank()] = std::move(cells);
    } else {
        lists = divided(std::exchange(cells, {}), destinations, ranks.size());
    }
    return merged(exchange(ranks, std::move(lists)));
}

ZoneCells compacted(ZoneCells cells, const Communicator& ranks) {
    if (ranks.size() == 1) return cells;
    Box box;
    for (const Vec3& point : cells.zone.points) box.add(point);
    box = joined(ranks, box);
    std::vector<uint64_t> keys;
    for (int cell = 0; cell < cells.size(); ++cell) {
        Box extent;
        for (const int node : cells.zone.nodes(cell)) extent.add(cells.zone.points[node]);
        keys.push_back(morton_key(0.5 * (extent.low + extent.high), box));
    }
    const std::vector<uint64_t> ends = stretch_ends(keys, ranks);
    std::vector<int> destinations;
    for (const uint64_t key : std::exchange(keys, {}))
        destinations.push_back(static_cast<int>(std::ranges::upper_bound(ends, key) - ends.begin()));
    return migrate(std::move(cells), destinations, ranks);
}

void link_faces(ZoneCells& cells, const Communicator& ranks) {
    const Zone& zone = cells.zone;
    std::vector<std::vector<LooseFace>> loose(ranks.size());
    std::vector<std::vector<int64_t>> places(ranks.size());
    cells.across = {};
    ranks.together([&] {
        if (!cells.nodes.empty() && cells.nodes.back() > std::numeric_limits<int>::max())
            refuse("the zones have more than 2,147,483,647 nodes in all. Use blocks for some, or a coarser grid.");
        const FaceTable<int64_t> partners = face_partners(zone);
        cells.across = {zone, {}};
        std::vector<int> corners;
        for (int cell = 0; cell < cells.size(); ++cell) {
            const FaceLoops faces = zone.faces(cell);
            for (int face = 0; face < faces.size(); ++face) {
                const int64_t other = partners[cell][face];
                if (other >= 0) cells.across[cell][face].key = face_key(cells.cells[cell_of(other)], face_of(other));
                if (other >= 0 || ranks.size() == 1) continue;
                corners.clear();
                for (const int node : zone.nodes(cell)) corners.push_back(static_cast<int>(cells.nodes[node]));
                const std::array<int, 4> signature = face_signature(corners, faces[face]);
                if (signature[is_flat(faces.type) ? 1 : 2] < 0) continue;
                // Runs of nodes go to one rank, so that each rank writes to few.
                const int to = signature[0] / 256 % ranks.size();
                loose[to].push_back({signature, face_key(cells.cells[cell], face)});
                places[to].push_back(face_key(cell, face));
            }
        }
    });
    const std::vector<std::vector<int64_t>> keys = exchange(ranks, pair_loose_faces(exchange(ranks, std::move(loose))));
    for (int from = 0; from < ranks.size(); ++from) {
        for (size_t k = 0; k < keys[from].size(); ++k) cells.across.at(places[from][k]).key = keys[from][k];
    }
}

}  // namespace gusset
