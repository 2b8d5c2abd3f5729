#include "gridtools/refine/smooth_surface.hpp"

#include "core/groups.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "mesh/edge_key.hpp"

#include <unordered_map>

namespace gusset {
namespace {

constexpr double sharp_cosine = 0.766;  // of 40 degrees

Vec3 normal_of(const Polygon& face) {
    return unit(face.area_vector());
}

/// Numbers points by their exact position.
class PointNumbers {
public:
    int operator()(const Vec3& point) { return numbers_.emplace(point, numbers_.size()).first->second; }

private:
    std::unordered_map<Vec3, int, PointHash> numbers_;
};

/// The mean of two estimates that agree; else the smaller, and nothing if their signs differ.
double agreed(double a, double b) {
    if (a * b <= 0) return 0;
    const auto [small, large] = std::minmax({std::abs(a), std::abs(b)});
    return std::copysign(large < 3 * small ? 0.5 * (small + large) : small, a);
}

/// The normals at the nodes of one panel, and the bulge that they give each edge.
class Curvatures {
public:
    explicit Curvatures(const std::vector<Polygon>& faces) {
        // With these weights a normal is exact on a circle or a sphere (Max, J. Graphics Tools 4, 1999).
        for (const Polygon& face : faces) {
            for (int k = 0; k < face.size(); ++k) {
                const Vec3 &point = face.corner[k], &before = face.corner[(k + face.size() - 1) % face.size()];
                const Vec3 ahead = face.next(k) - point, back = before - point;
                if (ahead == Vec3{} || back == Vec3{}) continue;
                Node& node = nodes_[point];
                node.normal += face.size() == 2 ? normal_of(face) / norm(ahead)
                                                : cross(ahead, back) / (dot(ahead, ahead) * dot(back, back));
                node.neighbours.insert(node.neighbours.end(), {face.next(k), before});
            }
        }
        for (auto& entry : nodes_) entry.second.normal = unit(entry.second.normal);
    }

    Vec3 bulge(const Vec3& a, const Vec3& b) const {
        if (a == b || !nodes_.contains(a) || !nodes_.contains(b)) return {};
        const double length = norm(b - a), curvature = agreed(estimate(a, b), estimate(b, a));
        const double sine = std::clamp(0.5 * curvature * length, -0.7, 0.7);
        if (std::abs(sine) < 1e-9) return {};
        const Vec3 along = (b - a) / length, normal = nodes_.at(a).normal + nodes_.at(b).normal;
        return 0.5 * length * sine / (1 + std::sqrt(1 - sine * sine)) * unit(normal - dot(normal, along) * along);
    }

private:
    struct Node {
        Vec3 normal;
        std::vector<Vec3> neighbours;
    };

    /// [1/m] of the circle through both points that has the normal at `at`.
    double curvature(const Vec3& at, const Vec3& other) const {
        const auto node = nodes_.find(at);
        return node == nodes_.end() ? 0 : 2 * dot(at - other, node->second.normal) / dot(at - other, at - other);
    }
    /// The neighbour of `through` that carries the line from `from` on; none at the panel's rim.
    std::optional<Vec3> onward(const Vec3& from, const Vec3& through) const {
        const auto straightness = [&](const Vec3& to) { return dot(unit(to - through), unit(through - from)); };
        const Vec3 best = std::ranges::max(nodes_.at(through).neighbours, {}, straightness);
        return straightness(best) > 0.3 ? std::optional(best) : std::nullopt;
    }
    /// A normal on the rim knows nothing of the curvature across the rim, so there the next node inward is asked.
    double estimate(const Vec3& at, const Vec3& other) const {
        if (onward(other, at)) return curvature(at, other);
        const std::optional<Vec3> next = onward(at, other);
        return next ? curvature(*next, other) : 0;
    }

    std::unordered_map<Vec3, Node, PointHash> nodes_;
};

/// The share of each edge's bulge at a point of a face.
SmallVector<double, 4> bulge_shares(const Polygon& face, const Vec3& point) {
    const int count = face.size();
    if (count == 2) {
        const double t = norm(point - face.corner[0]) / norm(face.corner[1] - face.corner[0]);
        return {4 * t * (1 - t), 0};
    }
    // Wachspress's coordinates are barycentric in a triangle, and bilinear in a parallelogram.
    const Vec3 area = face.area_vector();
    const auto spanned = [&](const Vec3& a, const Vec3& b, const Vec3& c) {
        return std::max(dot(cross(b - a, c - a), area) / dot(area, area), 1e-14);
    };
    SmallVector<double, 4> weights(count), shares(count);
    double sum = 0;
    for (int k = 0; k < count; ++k) {
        const Vec3 &before = face.corner[(k + count - 1) % count], &corner = face.corner[k];
        sum += weights[k] = spanned(before, corner, face.next(k)) /
                            (spanned(point, before, corner) * spanned(point, corner, face.next(k)));
    }
    for (int k = 0; k < count; ++k) {
        const double a = weights[k] / sum, b = weights[(k + 1) % count] / sum;
        shares[k] = 4 * a * b / (count == 3 ? 1 : a + b);
    }
    return shares;
}

}  // namespace

SmoothSurface::SmoothSurface(const Connectivity& connectivity) {
    const std::vector<OuterFace>& faces = connectivity.faces;
    Groups groups(faces.size());
    PointNumbers number_of;
    std::unordered_map<uint64_t, SmallVector<int, 2>> at_rim;  // by an edge, or in 2-D a node
    for (int number = 0; number < std::ssize(faces); ++number) {
        const OuterFace& face = faces[number];
        for (int k = 0; face.kind == OuterFace::Kind::boundary && k < face.polygon.size(); ++k) {
            const int a = number_of(face.polygon.corner[k]);
            const int b = face.polygon.size() == 2 ? a : number_of(face.polygon.next(k));
            SmallVector<int, 2>& others = at_rim[edge_key(a, b)];
            for (const int other : others) {
                if (faces[other].name == face.name &&
                    dot(normal_of(faces[other].polygon), normal_of(face.polygon)) > sharp_cosine)
                    groups.join(number, other);
            }
            others.push_back(number);
        }
    }
    std::map<int, int> panel_of_group;
    for (int number = 0; number < std::ssize(faces); ++number) {
        if (faces[number].kind != OuterFace::Kind::boundary) continue;
        const auto [entry, is_new] = panel_of_group.emplace(groups.find(number), panels_.size());
        if (is_new)
            by_name_.emplace(panels_.emplace_back().name = connectivity.names[faces[number].name], entry->second);
        panels_[entry->second].faces.push_back(faces[number].polygon);
    }
    for (Panel& panel : panels_) {
        const Curvatures curvatures(panel.faces);
        for (const Polygon& face : panel.faces) {
            SmallVector<Vec3, 4>& bulges = panel.bulges.emplace_back();
            for (int k = 0; k < face.size(); ++k) {
                bulges.push_back(curvatures.bulge(face.corner[k], face.next(k)));
                panel.box.add(face.corner[k]);
            }
        }
        panel.tree = SurfaceTree(panel.faces);
    }
}

int SmoothSurface::panel_of(const Polygon& face, const std::string& name) const {
    const Vec3 centre = face.centre();
    std::pair<double, int> best{0.25 * longest_edge(face), -1};
    for (auto [entry, end] = by_name_.equal_range(name); entry != end; ++entry) {
        const Panel& panel = panels_[entry->second];
        if (squared_distance(panel.box, centre) > best.first * best.first) continue;
        const SurfaceTree::Hit hit = panel.tree.nearest(centre);
        if (dot(normal_of(panel.faces[hit.face]), normal_of(face)) > sharp_cosine)
            best = std::min(best, {hit.distance, entry->second});
    }
    return best.second;
}

SmoothSurface::Tangent SmoothSurface::nearest(int panel, const Vec3& point) const {
    const Panel& own = panels_[panel];
    const SurfaceTree::Hit hit = own.tree.nearest(point);
    Tangent tangent{hit.point, normal_of(own.faces[hit.face])};
    const SmallVector<double, 4> shares = bulge_shares(own.faces[hit.face], hit.point);
    for (int k = 0; k < shares.size(); ++k) tangent.point += shares[k] * own.bulges[hit.face][k];
    return tangent;
}

bool SmoothSurface::is_flat() const {
    return std::ranges::all_of(panels_, [](const Panel& panel) {
        const Vec3 normal = normal_of(panel.faces[0]);
        return std::ranges::all_of(panel.faces,
                                   [&](const Polygon& face) { return norm(normal_of(face) - normal) < 1e-9; });
    });
}

}  // namespace gusset
