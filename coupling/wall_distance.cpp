#include "coupling/wall_distance.hpp"

#include "core/collectives.hpp"
#include "gridtools/connect/box_tree.hpp"
#include "mesh/surface_tree.hpp"

namespace gusset {
namespace {

/// Some faces of one rank that lie together. All ranks know of every clump.
struct Clump {
    int rank, first, end;  ///< Its faces among that rank's.
    Box box;
    Vec3 sample;  ///< A point on one of them.
};

/// Halves the faces across their longest extent until few are left, and puts them in that order.
void add_clumps(std::vector<Polygon>& faces, int first, int end, int rank, std::vector<Clump>& clumps) {
    constexpr int most_faces_a_clump = 64;
    const std::span own = std::span(faces).subspan(first, end - first);
    Box box;
    for (const Polygon& face : own) {
        for (const Vec3& corner : face.corner) box.add(corner);
    }
    if (end - first <= most_faces_a_clump) {
        const auto off_centre = [&](const Polygon& face) { return norm(2 * face.corner[0] - box.low - box.high); };
        if (end > first) clumps.push_back({rank, first, end, box, std::ranges::min(own, {}, off_centre).corner[0]});
        return;
    }
    const Vec3 size = box.high - box.low;
    const int axis = std::max({0, 1, 2}, [&](int a, int b) { return size[a] < size[b]; }), half = (end - first) / 2;
    std::ranges::nth_element(own, own.begin() + half, {}, [&](const Polygon& face) { return face.corner[0][axis]; });
    add_clumps(faces, first, first + half, rank, clumps);
    add_clumps(faces, first + half, end, rank, clumps);
}

/// The clumps that come nearer to some cell than the nearest sample does.
std::vector<bool> clumps_in_reach(const Grid& grid, const std::vector<Clump>& clumps) {
    std::vector<BoxTree::Item> items;
    for (const Clump& clump : clumps) items.push_back({clump.box, static_cast<int>(items.size())});
    const BoxTree tree(std::move(items));
    std::vector<bool> wanted(clumps.size());
    std::vector<int> near;
    int nearest = 0;
    for_each_cell(grid, [&](int64_t /*cell*/, const Element& element) {
        const Vec3 centre = element.centre();
        const auto to_sample = [&](int clump) {
            return dot(clumps[clump].sample - centre, clumps[clump].sample - centre);
        };
        double reach = to_sample(nearest);  // squared
        near.clear();
        tree.search_where([&](const Box& box) { return squared_distance(box, centre) <= reach; },
                          [&](int clump) {
                              near.push_back(clump);
                              if (to_sample(clump) < reach) reach = to_sample(nearest = clump);
                          });
        wanted[nearest] = true;
        for (const int clump : near) {
            if (squared_distance(clumps[clump].box, centre) <= reach) wanted[clump] = true;
        }
    });
    return wanted;
}

std::vector<Polygon> faces_in_reach(const Grid& grid, std::vector<Polygon> walls, const Communicator& ranks) {
    std::vector<Clump> own, clumps;
    add_clumps(walls, 0, static_cast<int>(walls.size()), ranks.rank(), own);
    for (const std::vector<Clump>& list : all_gather(ranks, own)) clumps.insert(clumps.end(), list.begin(), list.end());
    if (clumps.empty()) return {};
    const std::vector<bool> wanted = clumps_in_reach(grid, clumps);
    std::vector<std::vector<std::array<int, 2>>> requests(ranks.size());
    for (size_t k = 0; k < clumps.size(); ++k) {
        if (wanted[k]) requests[clumps[k].rank].push_back({clumps[k].first, clumps[k].end});
    }
    requests = exchange(ranks, std::move(requests));
    std::vector<std::vector<Polygon>> replies(ranks.size());
    for (int to = 0; to < ranks.size(); ++to) {
        for (const auto& [first, end] : requests[to])
            replies[to].insert(replies[to].end(), walls.begin() + first, walls.begin() + end);
    }
    walls.clear();
    for (std::vector<Polygon>& faces : exchange(ranks, std::move(replies)))
        std::ranges::move(faces, std::back_inserter(walls));
    return walls;
}

}  // namespace

std::vector<double> wall_distances(const Grid& grid, std::vector<Polygon> walls, const Communicator& ranks) {
    const SurfaceTree tree(ranks.size() == 1 ? std::move(walls) : faces_in_reach(grid, std::move(walls), ranks));
    std::vector<double> distances;
    SurfaceTree::Hit hit;
    for_each_cell(grid, [&](int64_t /*cell*/, const Element& element) {
        hit = tree.nearest(element.centre(), hit.face);
        distances.push_back(hit.distance);
    });
    return distances;
}

}  // namespace gusset
