#include "mesh/surface_tree.hpp"

#include <numeric>

namespace gusset {
namespace {

Vec3 nearer(const Vec3& a, const Vec3& b, const Vec3& point) {
    return dot(a - point, a - point) <= dot(b - point, b - point) ? a : b;
}

Vec3 closest_on_edge(const Vec3& a, const Vec3& b, const Vec3& point) {
    const double length = dot(b - a, b - a);
    return length > 0 ? a + std::clamp(dot(point - a, b - a) / length, 0.0, 1.0) * (b - a) : a;
}

Vec3 closest_on_triangle(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& point) {
    const Vec3 normal = cross(b - a, c - a);
    Vec3 best = a;
    bool inside = dot(normal, normal) > 0;
    for (const auto& [from, to] : {std::pair{a, b}, std::pair{b, c}, std::pair{c, a}}) {
        if (dot(cross(to - from, point - from), normal) > 0) continue;
        inside = false;
        best = nearer(best, closest_on_edge(from, to, point), point);
    }
    return inside ? point - normal * (dot(point - a, normal) / dot(normal, normal)) : best;
}

}  // namespace

double squared_distance(const Box& box, const Vec3& point) {
    double sum = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const double outside = std::max({box.low[axis] - point[axis], point[axis] - box.high[axis], 0.0});
        sum += outside * outside;
    }
    return sum;
}

Vec3 closest_point(const Polygon& face, const Vec3& point) {
    const auto& corner = face.corner;
    if (face.size() == 2) return closest_on_edge(corner[0], corner[1], point);
    if (face.size() == 3) return closest_on_triangle(corner[0], corner[1], corner[2], point);
    const Vec3 centre = face.mean();
    Vec3 best = centre;
    for (int k = 0; k < face.size(); ++k)
        best = nearer(best, closest_on_triangle(centre, corner[k], face.next(k), point), point);
    return best;
}

SurfaceTree::SurfaceTree(std::vector<Polygon> faces)
    : faces_(std::move(faces)), boxes_(faces_.size()), order_(faces_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::vector<Vec3> centres;
    for (size_t face = 0; face < faces_.size(); ++face) {
        centres.push_back(faces_[face].centre());
        for (int k = 0; k < faces_[face].size(); ++k) boxes_[face].add(faces_[face].corner[k]);
    }
    if (!faces_.empty()) build(0, static_cast<int>(faces_.size()), centres);
}

int SurfaceTree::build(int begin, int end, const std::vector<Vec3>& centres) {
    const int node = static_cast<int>(nodes_.size());
    Box box, spread;
    for (int at = begin; at < end; ++at) {
        box.add(boxes_[order_[at]].low);
        box.add(boxes_[order_[at]].high);
        spread.add(centres[order_[at]]);
    }
    nodes_.push_back({box, begin, end, 0});
    if (end - begin <= 4) return node;
    const Vec3 size = spread.high - spread.low;
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    const int middle = (begin + end) / 2;
    std::nth_element(order_.begin() + begin, order_.begin() + middle, order_.begin() + end,
                     [&](int a, int b) { return centres[a][axis] < centres[b][axis]; });
    build(begin, middle, centres);
    const int second = build(middle, end, centres);
    nodes_[node].second_child = second;
    return node;
}

void SurfaceTree::try_face(int face, const Vec3& point, Hit& best) const {
    if (squared_distance(boxes_[face], point) >= best.distance * best.distance) return;
    const Vec3 closest = closest_point(faces_[face], point);
    const double distance = norm(closest - point);
    if (distance < best.distance) best = {face, distance, closest};
}

void SurfaceTree::search(int node, const Vec3& point, Hit& best) const {
    const Node& here = nodes_[node];
    if (!here.second_child) {
        for (int at = here.begin; at < here.end; ++at) try_face(order_[at], point, best);
        return;
    }
    std::array children = {std::pair{squared_distance(nodes_[node + 1].box, point), node + 1},
                           std::pair{squared_distance(nodes_[here.second_child].box, point), here.second_child}};
    if (children[1] < children[0]) std::swap(children[0], children[1]);
    for (const auto& [bound, child] : children) {
        if (bound < best.distance * best.distance) search(child, point, best);
    }
}

SurfaceTree::Hit SurfaceTree::nearest(const Vec3& point, int guess) const {
    Hit best;
    if (guess >= 0) try_face(guess, point, best);
    if (!nodes_.empty()) search(0, point, best);
    return best;
}

}  // namespace gusset
