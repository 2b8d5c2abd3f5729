#include "gridtools/patch/overlay/subdivision.hpp"

#include "gridtools/patch/rows.hpp"

namespace gusset {
namespace {

/// Joins a line of nodes to the two ends of the opposite edge: a fan from each, and between the fans a
/// quadrilateral, or a triangle if a node is near the middle. It is the same from either end of the line.
std::vector<std::array<int, 2>> fan_rungs(const Row& line) {
    const int last = static_cast<int>(line.size()) - 1;
    int middle = 1;
    for (int node = 2; node < last; ++node) {
        if (std::abs(line[node] - 0.5) < std::abs(line[middle] - 0.5)) middle = node;
    }
    int turn_from = middle, turn_to = middle;
    const int beyond = line[middle] < 0.5 ? middle + 1 : middle - 1;
    if (std::abs(line[middle] - 0.5) > 0.213 * std::abs(line[beyond] - line[middle]))
        std::tie(turn_from, turn_to) = std::minmax({middle, beyond});
    std::vector<std::array<int, 2>> rungs;
    for (int node = 0; node <= turn_from; ++node) rungs.push_back({node, 0});
    for (int node = turn_to; node <= last; ++node) rungs.push_back({node, 1});
    return rungs;
}

}  // namespace

Subdivision::Subdivision(const SeamSurface& surface) : result(surface.start), moved_to(surface.nodes.size()) {
    std::iota(moved_to.begin(), moved_to.end(), 0);
    causes_ = moved_to;
}

int Subdivision::merged(int node) const {
    while (node >= 0 && node < std::ssize(moved_to) && moved_to[node] != node) node = moved_to[node];
    return node;
}

Loop Subdivision::merged(Loop nodes) const {
    for (int& node : nodes) node = merged(node);
    return nodes;
}

int Subdivision::node_at(const Vec3& old_point) {
    const int node = result.node(old_point);
    causes_.resize(result.zone.points.size(), -1);
    return merged(node);
}

int Subdivision::add_node(const Vec3& point, int cause) {
    result.zone.points.push_back(point);
    causes_.push_back(causes_[cause]);
    return static_cast<int>(causes_.size()) - 1;
}

void Subdivision::blame(int node) {
    if (node >= 0 && causes_[node] >= 0) faults.push_back(causes_[node]);
}

const Loop* Subdivision::find_chain(int from, int to) const {
    if (std::max(from, to) >= std::ssize(ends_chain_) || !ends_chain_[from] || !ends_chain_[to]) return nullptr;
    const auto found = chains_.find(edge_key(from, to));
    return found == chains_.end() ? nullptr : &found->second;
}

void Subdivision::append_chain(int from, int to, Loop& loop) const {
    const Loop* found = find_chain(from, to);
    if (!found) return;
    const Loop& nodes = *found;
    from < to ? loop.insert(loop.end(), nodes.begin(), nodes.end())
              : loop.insert(loop.end(), nodes.rbegin(), nodes.rend());
}

Loop Subdivision::chain(int from, int to) const {
    Loop nodes;
    append_chain(from, to, nodes);
    return nodes;
}

void Subdivision::set_chain(int from, int to, Loop nodes) {
    if (from > to) std::reverse(nodes.begin(), nodes.end());
    if (nodes.empty()) return;
    chains_[edge_key(from, to)] = std::move(nodes);
    ends_chain_.resize(result.zone.points.size());
    ends_chain_[from] = ends_chain_[to] = true;
}

Loop Subdivision::loop(std::span<const int> corners) const {
    Loop nodes;
    const int count = static_cast<int>(corners.size());
    for (int k = 0; k < count; ++k) {
        nodes.push_back(corners[k]);
        if (count > 2 || k == 0) append_chain(corners[k], corners[(k + 1) % count], nodes);
    }
    return nodes;
}

std::vector<double> Subdivision::places(const Loop& line) const {
    const Vec3 start = point(line.front()), edge = point(line.back()) - start;
    Row row;
    for (int node : line) row.push_back(dot(point(node) - start, edge) / dot(edge, edge));
    return row;
}

std::vector<Corners> Subdivision::split_in_order(const Corners& corners) {
    const int count = corner_count(corners);
    std::vector<int> hung;
    for (int k = 0; k < count; ++k) {
        if (find_chain(corners[k], corners[(k + 1) % count])) hung.push_back(k);
    }
    if (hung.empty()) return {corners};
    const auto corner = [&](int k) { return corners[(hung[0] + k) % count]; };
    const Loop near = line(corner(0), corner(1));
    std::vector<Corners> parts;
    if (count == 3 && hung.size() == 1) {
        for (size_t k = 1; k < near.size(); ++k) parts.push_back({near[k - 1], near[k], corner(2), -1});
    } else if (count == 4 && (hung.size() == 1 || (hung.size() == 2 && hung[1] == hung[0] + 2))) {
        const Loop far = line(corner(3), corner(2));
        std::vector<std::array<int, 2>> rungs;
        for (int k = 0; k < std::ssize(near) && near.size() == far.size(); ++k) rungs.push_back({k, k});
        if (rungs.empty()) rungs = far.size() == 2 ? fan_rungs(places(near)) : zip_rows(places(near), places(far));
        for (size_t k = 1; k < rungs.size(); ++k)
            parts.push_back(
                without_repeats({near[rungs[k - 1][0]], near[rungs[k][0]], far[rungs[k][1]], far[rungs[k - 1][1]]}, 3));
    } else {
        Vec3 centre;
        for (int k = 0; k < count; ++k) centre += point(corners[k]) / count;
        if (!centres_.contains(corners)) centres_[corners] = add_node(centre, near[1]);
        const Loop rim = loop(unpadded(corners));
        for (size_t k = 0; k < rim.size(); ++k)
            parts.push_back({rim[k], rim[(k + 1) % rim.size()], centres_[corners], -1});
    }
    return parts;
}

std::vector<Facet> Subdivision::split(const Corners& corners, int name) {
    const int count = corner_count(corners);
    std::vector<Facet> parts;
    if (count == 2) {
        const Loop line = loop(unpadded(corners));
        for (size_t k = 1; k < line.size(); ++k) parts.push_back({{line[k - 1], line[k], -1, -1}, name});
        return parts;
    }
    // From the lowest node towards its lower neighbour.
    Corners ordered = corners;
    std::rotate(ordered.begin(), std::min_element(ordered.begin(), ordered.begin() + count), ordered.begin() + count);
    const bool turn = ordered[count - 1] < ordered[1];
    if (turn) std::swap(ordered[1], ordered[count - 1]);
    for (const Corners& part : split_in_order(ordered)) parts.push_back({turn ? reversed(part) : part, name});
    return parts;
}

}  // namespace gusset
