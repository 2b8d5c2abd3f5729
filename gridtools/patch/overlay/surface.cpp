#include "gridtools/patch/overlay/surface.hpp"

#include "gridtools/connect/match.hpp"
#include "gridtools/connect/overlap.hpp"

namespace gusset {
namespace {

SeamSurface::Face measure_face(const Polygon& polygon) {
    SeamSurface::Face face{};
    const auto& corner = polygon.corner;
    face.normal = unit(polygon.area_vector());
    Vec3 u = corner[1] - corner[0], v{0, 0, 1};
    if (polygon.size() == 3) {
        // As a parallelogram of the same area.
        u *= std::sqrt(0.5);
        v = std::sqrt(0.5) * (corner[2] - corner[0]);
    } else if (polygon.size() == 4) {
        u = 0.5 * (u + corner[2] - corner[3]);
        v = 0.5 * (corner[3] - corner[0] + corner[2] - corner[1]);
    } else if (polygon.size() > 4) {
        // As a rectangle of the same area along its longest chord.
        for (const Vec3& from : corner) {
            for (const Vec3& to : corner) u = norm(to - from) > norm(u) ? to - from : u;
        }
        u = 0.8 * (u - dot(u, face.normal) * face.normal);
        v = cross(polygon.area_vector(), u) / dot(u, u);
    }
    const double area = dot(cross(u, v), face.normal);
    face.dual = {cross(v, face.normal) / area, cross(face.normal, u) / area};
    Box box;
    for (int k = 0; k < polygon.size(); ++k) box.add(corner[k]);
    face.extent = box.high - box.low;
    return face;
}

/// These faces and the boundary faces of the same names. A few coarse facets under a port do not show how they curve.
std::vector<int> with_their_sides(const Site& site, std::vector<int> faces) {
    std::vector<bool> named(site.names.size());
    for (const int face : faces) named[site.faces[face].name] = true;
    for (int face = 0; face < std::ssize(site.faces); ++face) {
        if (site.faces[face].kind == OuterFace::Kind::boundary && named[site.faces[face].name]) faces.push_back(face);
    }
    return faces;
}

void add_walls(const Site& site, SeamSurface& surface) {
    for (int number = 0; number < std::ssize(site.faces); ++number) {
        const OuterFace& face = site.faces[number];
        if (face.kind != OuterFace::Kind::boundary) continue;
        for (int k = 0; k < face.polygon.size(); ++k) {
            const auto found = surface.start.numbers.find(face.polygon.corner[k]);
            if (found == surface.start.numbers.end()) continue;
            SeamSurface::Node& node = surface.nodes[found->second];
            const Vec3 normal = unit(face.polygon.area_vector());
            for (const SeamSurface::Wall& wall : node.walls) {
                const OuterFace& other = site.faces[wall.outer];
                node.pinned |=
                    other.owner == face.owner && other.name != face.name && dot(wall.normal, normal) > smooth_cosine;
            }
            node.walls.push_back({number, normal, match_tolerance * site.cells.depth(face)});
        }
    }
    for (SeamSurface::Node& node : surface.nodes) {
        const auto across = [&](int face) {
            return std::abs(dot(surface.faces[face].normal, surface.faces[node.faces[0]].normal)) < smooth_cosine;
        };
        if (std::none_of(node.faces.begin(), node.faces.end(), across)) continue;
        for (int face : node.faces)
            node.walls.push_back({surface.faces[face].outer, surface.faces[face].normal, surface.faces[face].slack});
    }
}

}  // namespace

SeamSurface::SeamSurface(const Site& site, const Seam& seam) : seam(seam), start{"overlaid", {}, seam.faces} {
    const std::vector<double> sags =
        facet_sags(site.faces, seam.of_zones ? with_their_sides(site, seam.faces) : seam.faces);
    for (int number : start.seam) {
        const Polygon& polygon = site.faces[number].polygon;
        Face face = measure_face(polygon);
        face.outer = number;
        face.depth = site.cells.depth(site.faces[number]);
        face.slack = match_tolerance * face.depth + sags[number];
        for (const Vec3& corner : polygon.corner) face.nodes.push_back(start.node(corner));
        face.nodes = without_repeats(face.nodes);
        nodes.resize(start.zone.points.size());
        for (const int node : face.nodes) nodes[node].faces.push_back(static_cast<int>(faces.size()));
        faces.push_back(face);
    }
    for (size_t node = 0; node < nodes.size(); ++node)
        nodes[node].settled = seam.settled.contains(start.zone.points[node]);
    add_walls(site, *this);
    // Beyond this the wall is the same surface going on, as round a port. A mesher's facets turn by more than a
    // block's.
    const double most_cosine = seam.of_zones ? 0.8 : 0.95;
    for (const RimEdge& rim : find_rims(site.faces, start.seam)) {
        const std::vector<Wall>&here = nodes[start.node(rim.from)].walls, &there = nodes[start.node(rim.to)].walls;
        const auto wall =
            std::find_first_of(here.begin(), here.end(), there.begin(), there.end(), [&](const Wall& a, const Wall& b) {
                return a.outer == b.outer && std::abs(dot(a.normal, rim.normal)) < most_cosine;
            });
        if (wall == here.end() || rim.sag < 1e-6 * norm(rim.to - rim.from) || (seam.of_zones && rim.lifts)) continue;
        curved_rims.emplace_back(rim, site.faces[wall->outer].name);
        for (const Vec3& end : {rim.from, rim.to}) {
            Node& node = nodes[start.node(end)];
            node.bulges = rim.sag > node.sag ? rim.bulges : node.bulges;
            node.sag = std::max(node.sag, rim.sag);
        }
    }
}

int SeamSurface::ledge_name(const Vec3& point) const {
    for (const auto& [rim, name] : curved_rims) {
        if (rim.distance(point) > rim.sag) continue;
        // The rims of the two sides run in opposite directions.
        const auto opposite = [&rim = rim, &point](const std::pair<RimEdge, int>& other) {
            return dot(other.first.to - other.first.from, rim.to - rim.from) < 0 &&
                   dot(other.first.normal, rim.normal) < 0 && other.first.distance(point) < rim.sag + other.first.sag;
        };
        if (std::any_of(curved_rims.begin(), curved_rims.end(), opposite)) return name;
    }
    return -1;
}

Loop without_repeats(const Loop& loop) {
    Loop result;
    for (size_t k = 0; k < loop.size(); ++k) {
        if (loop[k] != loop[(k + 1) % loop.size()]) result.push_back(loop[k]);
    }
    return result;
}

Corners without_repeats(const Corners& corners, int least) {
    Corners result{-1, -1, -1, -1};
    const int size = corner_count(corners);
    int count = 0;
    for (int k = 0; k < size; ++k) {
        if (corners[k] != corners[(k + 1) % size]) result[count++] = corners[k];
    }
    return count < least ? Corners{-1, -1, -1, -1} : result;
}

}  // namespace gusset
