#include "gridtools/connect/box_tree.hpp"
#include "gridtools/connect/overlap.hpp"
#include "gridtools/patch/overlay/polygons.hpp"
#include "gridtools/patch/overlay/steps.hpp"

namespace gusset {
namespace {

using Face = SeamSurface::Face;

std::vector<Segment> segments_of(const Loop& loop) {
    std::vector<Segment> segments;
    segments.reserve(loop.size());
    for (size_t k = 1; k <= loop.size(); ++k) segments.emplace_back(loop[k - 1], loop[k < loop.size() ? k : 0]);
    return segments;
}

bool has(const std::vector<Segment>& segments, int from, int to) {
    return std::find(segments.begin(), segments.end(), Segment{from, to}) != segments.end();
}

/// Cuts the faces of a 3-D seam along each other's edges. Where they touch is known from the nodes that they share,
/// so arithmetic only ever decides cases that snapping has left clear.
class Intersector {
public:
    Intersector(const Site& site, const SeamSurface& surface, Subdivision& subdivision)
        : site_(site), surface_(surface), faces_(surface.faces), subdivision_(subdivision) {}

    void find_pairs();
    void cross_edges();
    void cut_overlaps();
    void keep_remainders();

private:
    struct Crossing {
        double place;  ///< From the segment's lower node.
        int node;
        uint64_t other;
    };
    void trace_loops();
    /// A loop in the coordinates of `face`, seen along the mean of its normal and that of `facing`.
    Outline flatten(const Loop& loop, int face, int facing) const;
    bool may_overlap(int face, int other) const;
    /// The segments are of the two faces of `pair`.
    void add_crossing(std::pair<int, int> pair, Segment first, double first_place, Segment second, double second_place);
    std::optional<std::vector<Corners>> tile_segments(std::vector<Segment> segments, int face, int facing) const;
    int64_t key(int face) const {
        return face_key(site_.faces[faces_[face].outer].cell, site_.faces[faces_[face].outer].face);
    }
    std::vector<Facet>& facets(int face) { return subdivision_.facets[key(face)]; }
    /// The rim of what is not yet divided.
    std::vector<Segment> remainder_of(int face);
    void blame(int face) {
        for (int node : loops_[face]) subdivision_.blame(node);
    }

    const Site& site_;
    const SeamSurface& surface_;
    const std::vector<Face>& faces_;
    Subdivision& subdivision_;
    std::vector<Loop> loops_;
    std::vector<std::pair<int, int>> pairs_;
    std::unordered_map<uint64_t, std::vector<Crossing>> crossings_;
};

void Intersector::trace_loops() {
    loops_.clear();
    for (const Face& face : faces_) loops_.push_back(subdivision_.loop(subdivision_.merged(face.nodes)));
}

Outline Intersector::flatten(const Loop& loop, int face, int facing) const {
    const Face& frame = faces_[face];
    const Vec3 sight = face == facing ? frame.normal : frame.normal - faces_[facing].normal;
    Outline outline{loop};
    outline.points.reserve(loop.size());
    for (int node : loop) {
        Vec3 offset = subdivision_.point(node) - subdivision_.point(loops_[face][0]);
        offset -= dot(offset, frame.normal) / dot(sight, frame.normal) * sight;
        outline.points.push_back({dot(offset, frame.dual[0]), dot(offset, frame.dual[1])});
    }
    return outline;
}

bool Intersector::may_overlap(int face, int other) const {
    const Face &first = faces_[face], &second = faces_[other];
    if (other <= face || dot(first.normal, second.normal) > -smooth_cosine) return false;
    if (site_.faces[first.outer].cell == site_.faces[second.outer].cell) return false;
    const auto near_plane = [&](int plane, int corners) {
        const Vec3 centre = site_.faces[faces_[plane].outer].polygon.centre();
        return std::any_of(loops_[corners].begin(), loops_[corners].end(), [&](int node) {
            return std::abs(dot(subdivision_.point(node) - centre, faces_[plane].normal)) <=
                   2 * (first.slack + second.slack);
        });
    };
    if (!near_plane(face, other) && !near_plane(other, face)) return false;
    std::array<Box, 2> boxes;
    for (int side : {0, 1}) {
        for (const Flat& point : flatten(loops_[side ? other : face], face, other).points)
            boxes[side].add({point.x, point.y, 0});
    }
    return boxes_meet(boxes[0], boxes[1]);
}

void Intersector::find_pairs() {
    trace_loops();
    std::vector<BoxTree::Item> items;
    for (int face = 0; face < std::ssize(faces_); ++face) {
        Box box;
        for (int node : loops_[face]) {
            for (double way : {-1, 1})
                box.add(subdivision_.point(node) + way * faces_[face].slack * faces_[face].normal);
        }
        items.push_back({box, face});
    }
    const BoxTree tree(items);
    for (const BoxTree::Item& item : items) {
        tree.search(item.box, [&](int other) {
            if (may_overlap(item.number, other)) pairs_.emplace_back(item.number, other);
        });
    }
}

void Intersector::add_crossing(std::pair<int, int> pair, Segment first, double first_place, Segment second,
                               double second_place) {
    const uint64_t first_key = edge_key(first.first, first.second), second_key = edge_key(second.first, second.second);
    std::vector<Crossing>& known = crossings_[first_key];
    if (std::any_of(known.begin(), known.end(), [&](const Crossing& old) { return old.other == second_key; })) return;
    // On a curved seam the two pass over each other. One that is on a wall stays straight. At a zone's seam the deeper
    // cell gives way, or across a gap the side that was laid on the other.
    const auto at = [&](const Segment& segment, double place) {
        const Vec3 &from = subdivision_.point(segment.first), &to = subdivision_.point(segment.second);
        return from + place * (to - from);
    };
    const bool gap = dot(at(second, second_place) - at(first, first_place), faces_[pair.first].normal) >
                     -0.01 * std::min(faces_[pair.first].depth, faces_[pair.second].depth);
    Vec3 sum;
    double weights = 0;
    for (const auto& [segment, place, face] :
         {std::tuple{first, first_place, pair.first}, {second, second_place, pair.second}}) {
        const SeamSurface::Node &from = surface_.nodes[segment.first], &to = surface_.nodes[segment.second];
        double weight = !from.walls.empty() && !to.walls.empty() ? 1 : 1e-12;
        if (surface_.seam.of_zones && (from.settled || to.settled)) weight *= 1e-3;
        if (surface_.seam.of_zones && !gap) weight = std::pow(faces_[face].depth, -4);
        weights += weight;
        sum += weight / weights * (at(segment, place) - sum);
    }
    const int node = subdivision_.add_node(sum, second.first);
    known.push_back({first.first < first.second ? first_place : 1 - first_place, node, second_key});
    crossings_[second_key].push_back({second.first < second.second ? second_place : 1 - second_place, node, first_key});
}

void Intersector::cross_edges() {
    for (const auto& [face, other] : pairs_) {
        const Outline first = flatten(loops_[face], face, other), second = flatten(loops_[other], face, other);
        for (size_t a = 0, b = first.nodes.size() - 1; a < first.nodes.size(); b = a++) {
            for (size_t c = 0, d = second.nodes.size() - 1; c < second.nodes.size(); d = c++) {
                const Segment one{first.nodes[a], first.nodes[b]}, two{second.nodes[c], second.nodes[d]};
                if (one.first == two.first || one.first == two.second || one.second == two.first ||
                    one.second == two.second)
                    continue;
                const Flat &pa = first.points[a], &pb = first.points[b], &pc = second.points[c], &pd = second.points[d];
                const double side_a = turn(pc, pd, pa), side_b = turn(pc, pd, pb), side_c = turn(pa, pb, pc),
                             side_d = turn(pa, pb, pd);
                if (side_a * side_b >= 0 || side_c * side_d >= 0) continue;
                // Segments in one line have sides that are only round-off.
                const double angle = std::abs(side_a - side_b) /
                                     (std::hypot(pb.x - pa.x, pb.y - pa.y) * std::hypot(pd.x - pc.x, pd.y - pc.y));
                if (angle > 1e-7)
                    add_crossing({face, other}, one, side_a / (side_a - side_b), two, side_c / (side_c - side_d));
            }
        }
    }
    for (auto& [key, list] : crossings_)
        std::sort(list.begin(), list.end(), [](const Crossing& a, const Crossing& b) { return a.place < b.place; });
    std::unordered_map<uint64_t, Loop> chains;
    for (const Face& face : faces_) {
        const Loop corners = subdivision_.merged(face.nodes);
        for (size_t k = 0, count = corners.size(); k < count; ++k) {
            const auto [from, to] = std::minmax({corners[k], corners[(k + 1) % count]});
            const auto [entry, fresh] = chains.try_emplace(edge_key(from, to));
            if (!fresh) continue;
            Loop& chain = entry->second;
            const Loop line = subdivision_.line(from, to);
            for (size_t at = 1; at < line.size(); ++at) {
                if (at > 1) chain.push_back(line[at - 1]);
                const auto found = crossings_.find(edge_key(line[at - 1], line[at]));
                if (found == crossings_.end()) continue;
                for (const Crossing& crossing : found->second) chain.push_back(crossing.node);
                if (line[at - 1] > line[at]) std::reverse(chain.end() - std::ssize(found->second), chain.end());
            }
            subdivision_.set_chain(from, to, std::move(chain));
        }
    }
    trace_loops();
}

std::optional<std::vector<Corners>> Intersector::tile_segments(std::vector<Segment> segments, int face,
                                                               int facing) const {
    const std::optional<std::vector<Loop>> loops = link_segments(std::move(segments));
    if (!loops) return {};
    std::vector<Outline> outlines;
    for (const Loop& loop : *loops) outlines.push_back(flatten(loop, face, facing));
    return tile(std::move(outlines));
}

void Intersector::cut_overlaps() {
    for (const auto& [face, other] : pairs_) {
        const std::array outlines{flatten(loops_[face], face, other),
                                  flatten({loops_[other].rbegin(), loops_[other].rend()}, face, other)};
        const std::array rims{segments_of(outlines[0].nodes), segments_of(outlines[1].nodes)};
        // The overlap's rim is the part of each face's rim that is inside the other face or runs with its rim.
        std::vector<Segment> rim;
        for (int side : {0, 1}) {
            const std::vector<Flat>& points = outlines[side].points;
            for (size_t k = 0; k < points.size(); ++k) {
                const auto [from, to] = rims[side][k];
                const Flat& next = points[k + 1 < points.size() ? k + 1 : 0];
                if (has(rims[1 - side], to, from)) continue;
                if (has(rims[1 - side], from, to)
                        ? side == 0
                        : outlines[1 - side].contains({0.5 * (points[k].x + next.x), 0.5 * (points[k].y + next.y)}))
                    rim.emplace_back(from, to);
            }
        }
        const std::optional<std::vector<Corners>> tiles = tile_segments(rim, face, other);
        if (!tiles) {
            blame(face);
            blame(other);
            continue;
        }
        if (surface_.seam.polyhedra && tiles->size() > 1) {
            if (const std::vector<Loop> loops = *link_segments(std::move(rim)); loops.size() == 1) {
                subdivision_.polygons[key(face)].push_back(loops[0]);
                subdivision_.polygons[key(other)].emplace_back(loops[0].rbegin(), loops[0].rend());
                continue;
            }
        }
        for (const Corners& corners : *tiles) {
            facets(face).push_back({corners});
            facets(other).push_back({reversed(corners)});
        }
    }
}

std::vector<Segment> Intersector::remainder_of(int face) {
    std::vector<Segment> rim = segments_of(loops_[face]);
    const auto cut_out = [&](std::span<const int> part) {
        for (size_t k = 0; k < part.size(); ++k) {
            const Segment segment{part[k], part[(k + 1) % part.size()]};
            const auto same = std::find(rim.begin(), rim.end(), segment);
            same != rim.end() ? rim.erase(same) : rim.emplace(same, segment.second, segment.first);
        }
    };
    for (const Facet& facet : facets(face)) cut_out(unpadded(facet.nodes));
    if (surface_.seam.polyhedra) std::ranges::for_each(subdivision_.polygons[key(face)], cut_out);
    return rim;
}

void Intersector::keep_remainders() {
    // A remainder can only begin where the other side ends, not at a segment with one of its faces on each hand.
    std::vector<std::pair<Segment, int>> owners;
    for (int face = 0; face < std::ssize(faces_); ++face) {
        for (const Segment& segment : segments_of(loops_[face])) owners.emplace_back(segment, face);
    }
    std::sort(owners.begin(), owners.end());
    const auto covered = [&](const Segment& segment, int face) {
        const Segment seen_opposite{segment.second, segment.first};
        auto owner = std::lower_bound(owners.begin(), owners.end(), std::pair{seen_opposite, 0});
        for (; owner != owners.end() && owner->first == seen_opposite; ++owner) {
            if (dot(faces_[owner->second].normal, faces_[face].normal) < -smooth_cosine) return true;
        }
        return false;
    };
    for (int face = 0; face < std::ssize(faces_); ++face) {
        const std::vector<Segment> rim = remainder_of(face);
        if (rim.empty()) continue;
        const std::optional<std::vector<Corners>> tiles = tile_segments(rim, face, face);
        if (!tiles ||
            std::any_of(rim.begin(), rim.end(), [&](const Segment& segment) { return covered(segment, face); })) {
            blame(face);
            continue;
        }
        for (const Corners& corners : *tiles) {
            Vec3 centre;
            for (int k = 0; k < corner_count(corners); ++k)
                centre += subdivision_.point(corners[k]) / corner_count(corners);
            const int wall = surface_.ledge_name(centre);
            subdivision_.result.ledges += wall >= 0;
            facets(face).push_back({corners, wall >= 0 ? wall : site_.faces[faces_[face].outer].name});
        }
    }
}

/// In 2-D the hanging nodes have already divided the faces. A part is a boundary unless the other side has it too.
void pair_edges(const Site& site, const SeamSurface& surface, Subdivision& subdivision) {
    std::unordered_map<uint64_t, int> uses;
    for (const Face& face : surface.faces) {
        const OuterFace& outer = site.faces[face.outer];
        std::vector<Facet>& facets = subdivision.facets[face_key(outer.cell, outer.face)];
        facets = subdivision.split({subdivision.merged(face.nodes[0]), subdivision.merged(face.nodes[1]), -1, -1},
                                   outer.name);
        for (const Facet& facet : facets) ++uses[edge_key(facet.nodes[0], facet.nodes[1])];
    }
    for (auto& [face, facets] : subdivision.facets) {
        for (Facet& facet : facets) facet.name = uses[edge_key(facet.nodes[0], facet.nodes[1])] == 2 ? -1 : facet.name;
    }
}

}  // namespace

void intersect(const Site& site, const SeamSurface& surface, Subdivision& subdivision) {
    if (site.grid.dimension == 2) return pair_edges(site, surface, subdivision);
    Intersector intersector(site, surface, subdivision);
    intersector.find_pairs();
    intersector.cross_edges();
    intersector.cut_overlaps();
    intersector.keep_remainders();
}

}  // namespace gusset
