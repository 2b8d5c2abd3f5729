#include "solver/linear/ordering.hpp"

#include "core/groups.hpp"

#include <numeric>

namespace gusset {
namespace {

/// Calls `visit(a, b, faces, entry)` once for each face between two cells of this rank.
template <class Visit>
void for_each_pair(Domain& domain, Visit&& visit) {
    domain.for_each_inner_faces([&](const FaceLinks& links) {
        for (int f = 0; f < links.faces.count; ++f) visit(links.left[f], links.right[f], links.faces, f);
    });
    Skin& skin = domain.skin();
    for (const Skin::Batch& batch : skin.batches()) {
        const FaceLinks links = skin.links(batch);
        for (int f = 0; batch.boundary == SkinFace::seam && f < batch.count; ++f) {
            const int other = skin.local_cell_beyond(batch.first + f);
            if (other > links.left[f]) visit(links.left[f], other, links.faces, f);
        }
    }
}

/// Sorts cells by the mean position of their group along the stream, and keeps their order within a group.
void sort_by_group(std::vector<int>& cells, Groups& groups, const Domain& domain, const Vec3& stream) {
    std::vector<double> position(cells.size()), members(cells.size());
    for_each_cell(domain.part().grid, [&](int64_t cell, const Element& element) {
        const int group = groups.find(static_cast<int>(cell));
        position[group] += (dot(element.centre(), stream) - position[group]) / ++members[group];
    });
    std::stable_sort(cells.begin(), cells.end(), [&](int a, int b) {
        return std::pair(position[groups.find(a)], groups.find(a)) <
               std::pair(position[groups.find(b)], groups.find(b));
    });
}

}  // namespace

std::vector<std::pair<int, int>> cell_pairs(Domain& domain) {
    std::vector<std::pair<int, int>> pairs;
    for_each_pair(domain, [&](int a, int b, const Faces& /*faces*/, int /*entry*/) { pairs.emplace_back(a, b); });
    return pairs;
}

std::vector<float> stations_along(const Domain& domain, const Vec3& stream) {
    std::vector<float> stations(domain.cell_count());
    for_each_cell(domain.part().grid, [&](int64_t cell, const Element& element) {
        stations[cell] = static_cast<float>(dot(element.centre(), stream));
    });
    return stations;
}

std::vector<int> sweep_order(const Domain& domain, const Vec3& stream) {
    Groups groups(domain.cell_count());
    std::vector<int> order(domain.cell_count());
    std::iota(order.begin(), order.end(), 0);
    domain.for_each_inner_faces([&](const FaceLinks& links) {
        for (int f = 0; f < links.faces.count; ++f) groups.join(links.left[f], links.right[f]);
    });
    sort_by_group(order, groups, domain, stream);
    return order;
}

// Faces are taken from the largest down, each if it joins the ends of two lines. A face across the stream counts for
// less, since the sweep from line to line deals with that direction.
Lines find_lines(Domain& domain, const Vec3& stream) {
    const int cells = domain.cell_count(), dimension = domain.layout().dimension;
    std::vector<std::tuple<float, int, int>> links;
    std::vector<float> strongest(cells);
    for_each_pair(domain, [&](int a, int b, const Faces& faces, int f) {
        const double facing = std::abs(dot(BoundaryFaces::vector_at(faces.normal, f, dimension), stream));
        const auto strength = static_cast<float>(faces.area[f] * (1 - 0.7 * facing));
        links.emplace_back(strength, a, b);
        strongest[a] = std::max(strongest[a], strength);
        strongest[b] = std::max(strongest[b], strength);
    });
    for (auto& [strength, a, b] : links) strength /= std::max({strongest[a], strongest[b], 1e-30F});
    std::sort(links.begin(), links.end(), std::greater<>());

    Groups groups(cells);
    std::vector<std::array<int, 2>> next(cells, {-1, -1});
    for (const auto& [strength, a, b] : links) {
        if (strength < 0.5 || next[a][1] >= 0 || next[b][1] >= 0 || !groups.join(a, b)) continue;
        next[a][next[a][0] < 0 ? 0 : 1] = b;
        next[b][next[b][0] < 0 ? 0 : 1] = a;
    }
    Lines lines;
    std::vector<bool> walked(cells);
    for (int end = 0; end < cells; ++end) {
        if (next[end][1] >= 0 || walked[groups.find(end)]) continue;
        walked[groups.find(end)] = true;
        for (int cell = end, before = -1; cell >= 0;) {
            lines.order.push_back(cell);
            before = std::exchange(cell, next[cell][next[cell][0] == before ? 1 : 0]);
        }
    }
    sort_by_group(lines.order, groups, domain, stream);
    for (int at = 0; at < cells; ++at) {
        if (!at || groups.find(lines.order[at]) != groups.find(lines.order[at - 1])) lines.starts.push_back(at);
    }
    lines.starts.push_back(cells);
    return lines;
}

}  // namespace gusset
