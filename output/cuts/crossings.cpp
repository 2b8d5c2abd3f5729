#include "output/cuts/crossings.hpp"

namespace gusset {
namespace {

struct Ray {
    Vec3 start, direction;
};

using Candidates = std::vector<std::pair<int64_t, Element>>;

void add_hit(const Ray& ray, const Vec3& a, const Vec3& b, const Vec3& c, std::vector<double>& hits) {
    const Vec3 first = b - a, second = c - a, offset = ray.start - a, normal = cross(first, second);
    const double rate = dot(ray.direction, normal);
    if (rate == 0) return;
    const Vec3 arm = cross(offset, ray.direction);
    const double u = -dot(second, arm) / rate, v = dot(first, arm) / rate;
    if (u >= 0 && v >= 0 && u + v <= 1) hits.push_back(-dot(offset, normal) / rate);
}

/// The rising distances at which an endless line meets a cell's surface. A face is a fan of triangles about its
/// centre, so that two cells agree on a warped face between them.
std::vector<double> surface_hits(const Element& cell, const Ray& ray) {
    std::vector<double> hits;
    for (int number = 0; number < cell.face_count(); ++number) {
        const Polygon face = cell.face(number);
        if (face.size() == 2) {
            const double a = cross(ray.direction, face.corner[0] - ray.start).z;
            const double b = cross(ray.direction, face.corner[1] - ray.start).z;
            if ((a < 0) == (b < 0)) continue;
            hits.push_back(
                dot(face.corner[0] + a / (a - b) * (face.corner[1] - face.corner[0]) - ray.start, ray.direction));
            continue;
        }
        for (int k = 0; k < face.size(); ++k) {
            const Vec3 &a = face.corner[k], &b = face.corner[(k + 1) % face.size()];
            if (a != b) add_hit(ray, face.mean(), a, b, hits);
        }
    }
    std::sort(hits.begin(), hits.end());
    return hits;
}

/// The cells that the line comes near, and the grid's size [m].
std::pair<Candidates, double> cells_near(const Grid& grid, const Vec3& start, const Vec3& end,
                                         const Communicator& ranks) {
    Candidates near;
    double size = 0;
    const Vec3 direction = unit(end - start);
    for_each_cell(grid, [&](int64_t number, const Element& cell) {
        const Vec3 centre = cell.centre();
        double radius = 0;
        for (int k = 0; k < cell.corner.size(); ++k) {
            radius = std::max(radius, norm(cell.corner[k] - centre));
            size = std::max(size, norm(cell.corner[k]));
        }
        const Vec3 nearest = start + std::clamp(dot(centre - start, direction), 0.0, norm(end - start)) * direction;
        if (norm(centre - nearest) <= 1.01 * radius) near.emplace_back(number, cell);
    });
    return {std::move(near), ranks.max(size)};
}

/// Small shifts in no special direction, which move a line off faces and edges. The larger ones reach into a grid
/// whose boundary was rounded to single precision.
std::vector<Vec3> shifts(int dimension, double size) {
    std::vector<Vec3> result;
    for (const double scale : {1e-11 * size, 1e-7 * size}) {
        for (int signs = 0; signs < 1 << dimension; ++signs) {
            const Vec3 shift{signs & 1 ? 0.83 : -0.83, signs & 2 ? 1.37 : -1.37, signs & 4 ? 0.59 : -0.59};
            result.push_back(scale * Vec3{shift.x, shift.y, dimension == 3 ? shift.z : 0});
        }
    }
    return result;
}

}  // namespace

std::vector<Crossing> find_crossings(const Grid& grid, const Vec3& start, const Vec3& end, const Communicator& ranks) {
    const auto [near, size] = cells_near(grid, start, end, ranks);
    const Vec3 direction = unit(end - start);
    const double length = norm(end - start);
    std::vector<Crossing> best;
    double longest = 0;
    for (const Vec3& shift : shifts(grid.dimension, size)) {
        const Ray ray{start + shift - dot(shift, direction) * direction, direction};
        std::vector<Crossing> found;
        double covered = 0;
        for (const auto& [number, cell] : near) {
            const std::vector<double> hits = surface_hits(cell, ray);
            for (size_t k = 0; k + 1 < hits.size(); k += 2) {
                const Crossing crossing{std::max(hits[k], 0.0), std::min(hits[k + 1], length), number};
                // A line through an edge clips the cells beside it by about the shift.
                if (crossing.leave - crossing.enter < 30 * norm(shift)) continue;
                found.push_back(crossing);
                covered += crossing.leave - crossing.enter;
            }
        }
        covered = ranks.sum(covered);
        if (covered <= longest * 1.001) continue;
        longest = covered;
        best = std::move(found);
    }
    return best;
}

int64_t find_cell(const Grid& grid, const Vec3& point, const Communicator& ranks) {
    const auto [near, size] = cells_near(grid, point, point, ranks);
    const Vec3 direction = unit({0.61, 0.73, grid.dimension == 3 ? 0.31 : 0});
    for (const Vec3& shift : shifts(grid.dimension, size)) {
        int64_t found = -1;
        for (const auto& [number, cell] : near) {
            const std::vector<double> hits = surface_hits(cell, {point + shift, direction});
            if ((std::lower_bound(hits.begin(), hits.end(), 0.0) - hits.begin()) % 2) found = number;
        }
        const int rank = ranks.rank();
        const double owner = ranks.max(found < 0 ? -1 : rank);
        if (owner >= 0) return owner == rank ? found : -1;
    }
    return -1;
}

}  // namespace gusset
