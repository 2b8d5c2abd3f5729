#include "unstructured/agglomeration.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

namespace gusset {
namespace {

using Face = CellGraph::Face;

/// `parents` numbers the coarse cells from 0 without gaps.
Agglomeration merge(const CellGraph& fine, std::vector<int> parents) {
    const int count = parents.empty() ? 0 : std::ranges::max(parents) + 1;
    CellGraph coarse{std::vector<double>(count), std::vector<Vec3>(count)};
    for (int cell = 0; cell < fine.cell_count(); ++cell) {
        const int parent = parents[cell];
        coarse.volumes[parent] += fine.volumes[cell];
        coarse.centres[parent] +=
            fine.volumes[cell] / coarse.volumes[parent] * (fine.centres[cell] - coarse.centres[parent]);
    }
    std::vector<Face> between;
    for (const Face& face : fine.inner) {
        const int left = parents[face.left], right = parents[face.right];
        if (left < right) between.push_back({left, right, face.normal, face.area});
        if (left > right) between.push_back({right, left, -face.normal, face.area});
    }
    const auto cells_of = [](const Face& face) { return std::pair(face.left, face.right); };
    std::ranges::sort(between, {}, cells_of);
    for (size_t first = 0, end = 0; first < between.size(); first = end) {
        // The sum of the area vectors keeps each coarse cell closed, so a uniform flow stays uniform.
        Vec3 sum;
        for (; end < between.size() && cells_of(between[end]) == cells_of(between[first]); ++end)
            sum += between[end].area * between[end].normal;
        if (norm(sum) > 1e-12 * between[first].area)
            coarse.inner.push_back({between[first].left, between[first].right, unit(sum), norm(sum)});
    }
    for (const Face& face : fine.skin)
        coarse.skin.push_back({parents[face.left], face.right - fine.cell_count() + count, face.normal, face.area});
    return {std::move(parents), std::move(coarse)};
}

/// The free cells, by how many of their faces are closed: on the skin, or against an agglomerate. The most enclosed
/// comes first, so that agglomerates grow from corners and keep in rows.
class Front {
public:
    explicit Front(const CellGraph& graph) : closed_(graph.cell_count()) {
        for (const Face& face : graph.skin) ++closed_[face.left];
        for (int cell = 0; cell < graph.cell_count(); ++cell) queue(cell);
    }

    void close_face_of(int cell) {
        ++closed_[cell];
        queue(cell);
    }
    /// A cell may come more than once; -1 at the end.
    int next() {
        for (std::deque<int>& cells : queues_) {
            if (cells.empty()) continue;
            const int cell = cells.front();
            cells.pop_front();
            return cell;
        }
        return -1;
    }

private:
    void queue(int cell) { queues_[std::max(3 - closed_[cell], 0)].push_back(cell); }

    std::vector<int> closed_;
    std::array<std::deque<int>, 4> queues_;  ///< From three closed faces or more, down to none.
};

/// The seed, one free neighbour in each direction, and the free cells that close the corners between those. Simplices
/// have no corners to close, so any will do.
std::vector<int> grow(int seed, const FacesByCell& faces, const std::vector<int>& parents, int dimension) {
    std::vector<int> members{seed};
    const auto is_member = [&](const Face& face) { return std::ranges::count(members, face.right) > 0; };
    const auto is_free = [&](const Face& face) {
        return face.right < std::ssize(parents) && parents[face.right] < 0 && !is_member(face);
    };
    std::vector<Vec3> directions;
    for (const Face& face : faces[seed]) {
        const auto in_line = [&](const Vec3& taken) { return dot(taken, face.normal) < -0.9; };
        if (!is_free(face) || std::ranges::any_of(directions, in_line)) continue;
        directions.push_back(face.normal);
        members.push_back(face.right);
    }
    for (size_t next = 1; next < members.size(); ++next) {
        for (const Face& face : faces[members[next]]) {
            if (std::ssize(members) >= 1 << dimension || !is_free(face)) continue;
            const bool simplex = std::ssize(faces[face.right]) == dimension + 1;
            if (simplex || std::ranges::count_if(faces[face.right], is_member) > 1) members.push_back(face.right);
        }
    }
    return members;
}

/// The agglomerates are numbered as their first cells come in `order`.
std::vector<int> advance_front(const CellGraph& graph, const std::vector<int>& order, int dimension) {
    const FacesByCell faces(graph);
    const int cells = graph.cell_count();
    std::vector<int> seeds(cells, -1);
    Front front(graph);
    for (int seed = front.next(); seed >= 0; seed = front.next()) {
        if (seeds[seed] >= 0) continue;
        const std::vector<int> members = grow(seed, faces, seeds, dimension);
        for (const int cell : members) seeds[cell] = seed;
        // A cell that is left alone joins the neighbour that it touches most.
        double widest = 0;
        for (const Face& face : faces[seed]) {
            if (members.size() == 1 && face.right < cells && face.area > widest)
                std::tie(widest, seeds[seed]) = std::pair(face.area, seeds[face.right]);
        }
        for (const int cell : members) {
            for (const Face& face : faces[cell]) {
                if (face.right < cells && seeds[face.right] < 0) front.close_face_of(face.right);
            }
        }
    }
    std::vector<int> numbers(cells, -1);
    int count = 0;
    for (const int cell : order) {
        if (numbers[seeds[cell]] < 0) numbers[seeds[cell]] = count++;
        seeds[cell] = numbers[seeds[cell]];
    }
    return seeds;
}

}  // namespace

FacesByCell::FacesByCell(const CellGraph& graph) : starts_(graph.cell_count() + 2) {
    const auto for_each_side = [&](auto&& visit) {
        for (const Face& face : graph.inner) {
            visit(face);
            visit(Face{face.right, face.left, -face.normal, face.area});
        }
        for (const Face& face : graph.skin) visit(face);
    };
    for_each_side([&](const Face& face) { ++starts_[face.left + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    faces_.resize(starts_.back());
    for_each_side([&](const Face& face) { faces_[starts_[face.left + 1]++] = face; });
}

Agglomeration agglomerate(const CellGraph& fine, const std::vector<int>& order, int dimension) {
    return merge(fine, advance_front(fine, order, dimension));
}

CellGraph subgraph(const CellGraph& graph, const std::vector<int>& numbers) {
    CellGraph part;
    for (int cell = 0; cell < graph.cell_count(); ++cell) {
        if (numbers[cell] < 0) continue;
        part.volumes.push_back(graph.volumes[cell]);
        part.centres.push_back(graph.centres[cell]);
    }
    const auto close = [&](int cell, const Vec3& normal, double area) {
        if (cell >= 0)
            part.skin.push_back({cell, part.cell_count() + static_cast<int>(part.skin.size()), normal, area});
    };
    for (const Face& face : graph.inner) {
        const int left = numbers[face.left], right = numbers[face.right];
        if (left >= 0 && right >= 0) part.inner.push_back({left, right, face.normal, face.area});
        if (right < 0) close(left, face.normal, face.area);
        if (left < 0) close(right, -face.normal, face.area);
    }
    for (const Face& face : graph.skin) close(numbers[face.left], face.normal, face.area);
    return part;
}

}  // namespace gusset
