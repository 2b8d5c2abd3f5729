#include "gridtools/connect/box_tree.hpp"
#include "gridtools/connect/match.hpp"
#include "gridtools/connect/overlap.hpp"
#include "gridtools/patch/overlay/steps.hpp"

#include <optional>
#include <unordered_map>

namespace gusset {
namespace {

using Node = SeamSurface::Node;
constexpr double never = std::numeric_limits<double>::infinity();

/// An edge has faces, walls and a sag as a node has.
struct Edge : Node {
    int from = 0, to = 0;
    bool meets_rim = false;  ///< Whether it closes a ledge, by taking nodes of the other side's rim.
};

bool share_face(const Node& a, const Node& b) {
    return std::find_first_of(a.faces.begin(), a.faces.end(), b.faces.begin(), b.faces.end()) != a.faces.end();
}

/// The share of `step` that takes a node off its walls; -1 if it is on none.
double strain(const Node& node, const Vec3& step) {
    double most = -1;
    for (const SeamSurface::Wall& wall : node.walls) most = std::max(most, std::abs(dot(unit(step), wall.normal)));
    return most;
}

Vec3 absolute(const Vec3& a) {
    return {std::abs(a.x), std::abs(a.y), std::abs(a.z)};
}

class Snapper {
public:
    Snapper(const SeamSurface& surface, const std::vector<double>& tolerances, Subdivision& subdivision)
        : faces_(surface.faces),
          nodes_(surface.nodes),
          polyhedra_(surface.seam.polyhedra),
          tolerances_(tolerances),
          subdivision_(subdivision) {}

    void merge_nodes();
    void list_edges();
    void lower_rims();
    void move_onto_edges();
    void hang_on_edges();

private:
    /// A node's way to the nearest point of an edge.
    struct Approach {
        double widths, place;
        int edge;
        Vec3 step;
    };
    const Vec3& point(int node) const { return subdivision_.point(node); }
    /// Around a node: this many widths along its faces, and their slack across them.
    Box reach(int node, double widths) const;
    /// The length of `step` in widths of the smallest face of either; infinite unless they lie against each other.
    double widths(const Node& a, const Node& b, const Vec3& step) const;
    /// Whether `a` may take this step towards `b` without leaving its walls.
    bool may_move(const Node& a, const Node& b, const Vec3& step) const;
    /// Of two lines that nearly coincide, the one from the later block gives way.
    int rank(const Node& node) const { return faces_[node.faces[0]].outer; }
    /// The edges within the node's tolerance, nearest first.
    std::vector<Approach> approaches(int node) const;
    std::optional<Approach> along_curved_rim(int node, int edge) const;

    const std::vector<SeamSurface::Face>& faces_;
    std::vector<Node> nodes_;
    bool polyhedra_;
    std::vector<double> tolerances_;
    Subdivision& subdivision_;
    std::vector<Edge> edges_;
    std::vector<std::vector<int>> nearby_;       ///< For each node, the edges of other faces.
    std::unordered_map<int, Approach> lowered_;  ///< By node.
};

Box Snapper::reach(int node, double widths) const {
    Box box;
    const double sag = nodes_[node].sag;
    for (int number : nodes_[node].faces) {
        const SeamSurface::Face& face = faces_[number];
        const Vec3 half = widths * face.extent + face.slack * absolute(face.normal) + Vec3{sag, sag, sag};
        box.add(point(node) - half);
        box.add(point(node) + half);
    }
    return box;
}

double Snapper::widths(const Node& a, const Node& b, const Vec3& step) const {
    const Vec3* normal = nullptr;
    for (size_t pair = 0; pair < a.faces.size() * b.faces.size() && !normal; ++pair) {
        const SeamSurface::Face &one = faces_[a.faces[pair / b.faces.size()]],
                                &other = faces_[b.faces[pair % b.faces.size()]];
        if (dot(one.normal, other.normal) < -smooth_cosine &&
            std::abs(dot(step, one.normal)) <= one.slack + other.slack)
            normal = &one.normal;
    }
    if (!normal) return never;
    double most = 0;
    for (const Node* node : {&a, &b}) {
        for (int number : node->faces) {
            const SeamSurface::Face& face = faces_[number];
            const bool across = std::abs(dot(face.normal, *normal)) < smooth_cosine;
            const Vec3 local{dot(step, face.dual[0]), dot(step, face.dual[1]),
                             across ? dot(step, face.normal) / face.depth : 0};
            most = std::max(most, dot(local, local));
        }
    }
    return std::sqrt(most);
}

bool Snapper::may_move(const Node& a, const Node& b, const Vec3& step) const {
    if (widths(a, b, step) < match_tolerance) return true;
    return !a.pinned && std::all_of(a.walls.begin(), a.walls.end(), [&](const SeamSurface::Wall& wall) {
        return std::abs(dot(step, wall.normal)) <= wall.slack + (b.walls.empty() ? 0 : a.sag + b.sag);
    });
}

void Snapper::merge_nodes() {
    // A node within the tolerance of two edges at a corner must be within this of the corner.
    const auto radius = [&](int a, int b) { return 1.45 * std::min(tolerances_[a], tolerances_[b]); };
    std::vector<BoxTree::Item> items;
    for (int node = 0; node < std::ssize(nodes_); ++node) items.push_back({reach(node, 2 * tolerances_[node]), node});
    const BoxTree tree(std::move(items));
    std::vector<std::tuple<double, int, int>> pairs;
    for (int node = 0; node < std::ssize(nodes_); ++node) {
        tree.search(reach(node, 0), [&](int other) {
            const double distance =
                other <= node ? never : widths(nodes_[node], nodes_[other], point(other) - point(node));
            if (distance < radius(node, other)) pairs.emplace_back(distance, node, other);
        });
    }
    std::sort(pairs.begin(), pairs.end());
    for (const auto& [distance, first, second] : pairs) {
        auto [stays, goes] =
            std::pair<int, int>(std::minmax({subdivision_.merged(first), subdivision_.merged(second)}));
        const Vec3 step = point(stays) - point(goes);
        if (share_face(nodes_[stays], nodes_[goes]) || widths(nodes_[stays], nodes_[goes], step) >= radius(stays, goes))
            continue;
        const bool may_go = may_move(nodes_[goes], nodes_[stays], step),
                   may_come = may_move(nodes_[stays], nodes_[goes], step);
        if (!may_go && !may_come) continue;
        if (!may_go || (may_come && strain(nodes_[goes], step) > strain(nodes_[stays], step) + 1e-6))
            std::swap(stays, goes);
        Node &kept = nodes_[stays], &gone = nodes_[goes];
        kept.faces.insert(kept.faces.end(), gone.faces.begin(), gone.faces.end());
        kept.walls.insert(kept.walls.end(), gone.walls.begin(), gone.walls.end());
        kept.bulges = gone.sag > kept.sag ? gone.bulges : kept.bulges;
        kept.sag = std::max(kept.sag, gone.sag);
        kept.pinned = true;
        gone = {};
        subdivision_.moved_to[goes] = stays;
        tolerances_[stays] = std::min(tolerances_[stays], tolerances_[goes]);
    }
}

void Snapper::list_edges() {
    std::vector<std::pair<uint64_t, int>> uses;
    for (int face = 0; face < std::ssize(faces_); ++face) {
        const Loop nodes = subdivision_.merged(faces_[face].nodes);
        const int count = static_cast<int>(nodes.size());
        for (int k = 0; k < (count == 2 ? 1 : count); ++k)
            uses.emplace_back(edge_key(nodes[k], nodes[(k + 1) % count]), face);
    }
    std::sort(uses.begin(), uses.end());
    std::vector<BoxTree::Item> items;
    for (size_t at = 0; at < uses.size(); ++at) {
        if (at == 0 || uses[at].first != uses[at - 1].first) {
            Edge edge;
            edge.from = static_cast<int>(uses[at].first >> 32);
            edge.to = static_cast<int>(uses[at].first & 0xffffffff);
            const Node &from = nodes_[edge.from], &to = nodes_[edge.to];
            for (const SeamSurface::Wall& wall : from.walls) {
                const auto same = [&](const SeamSurface::Wall& other) { return other.outer == wall.outer; };
                if (std::any_of(to.walls.begin(), to.walls.end(), same)) edge.walls.push_back(wall);
            }
            edge.sag = edge.walls.empty() ? 0 : std::min(from.sag, to.sag);
            edge.bulges = (from.sag < to.sag ? from : to).bulges;
            Box box = reach(edge.from, 2 * tolerances_[edge.from]);
            box.add(reach(edge.to, 2 * tolerances_[edge.to]).low);
            box.add(reach(edge.to, 2 * tolerances_[edge.to]).high);
            items.push_back({box, static_cast<int>(edges_.size())});
            edges_.push_back(std::move(edge));
        }
        edges_.back().faces.push_back(uses[at].second);
    }
    const BoxTree tree(std::move(items));
    nearby_.resize(nodes_.size());
    for (int node = 0; node < std::ssize(nodes_); ++node) {
        if (nodes_[node].faces.empty()) continue;
        tree.search(reach(node, 0), [&](int edge) {
            if (!share_face(nodes_[node], edges_[edge]) && widths(nodes_[node], edges_[edge], {}) == 0)
                nearby_[node].push_back(edge);
        });
    }
}

/// Two rims on one curved wall become one, though their facets may be many cell heights apart. On a convex wall that
/// would cut through the thinnest cells, so there standard cells leave the ledges between the facets as part of the
/// wall.
std::optional<Snapper::Approach> Snapper::along_curved_rim(int node, int number) const {
    const Edge& edge = edges_[number];
    if (const auto lowered = lowered_.find(node); lowered != lowered_.end())
        return lowered->second.edge == number ? std::optional(lowered->second) : std::nullopt;
    constexpr double given_up = 0.01;  // A tolerance this low means that joining has failed here several times.
    if (edge.sag == 0 || nodes_[node].sag == 0 || (tolerances_[node] < given_up && !polyhedra_)) return {};
    const auto too_thin = [&](const SeamSurface::Wall& wall) { return wall.slack < match_tolerance * 0.7 * edge.sag; };
    if (!polyhedra_ && !edge.bulges && std::any_of(edge.walls.begin(), edge.walls.end(), too_thin)) return {};
    const Vec3 along = point(edge.to) - point(edge.from), offset = point(node) - point(edge.from);
    const double place = dot(offset, along) / dot(along, along);
    const Vec3 step = place * along - offset;
    // An arc lies this far from its chord, with the margin that the sag has.
    if (place <= 0 || place >= 1 || norm(step) > edge.sag * (0.05 + 4 * place * (1 - place))) return {};
    return Approach{0, place, number, step};
}

std::vector<Snapper::Approach> Snapper::approaches(int node) const {
    std::vector<Approach> found;
    for (int number : nearby_[node]) {
        if (const std::optional<Approach> approach = along_curved_rim(node, number)) {
            found.push_back(*approach);
            continue;
        }
        const Edge& edge = edges_[number];
        // That edge will bend out to the other rim, away from any node that merely lies near it now.
        if (edge.meets_rim || (edge.sag > 0 && lowered_.contains(node))) continue;
        const Vec3 along = point(edge.to) - point(edge.from), offset = point(node) - point(edge.from);
        double reached = 0, length = 0;
        for (const std::vector<int>* faces : {&nodes_[node].faces, &edge.faces}) {
            for (int face : *faces) {
                for (const Vec3& dual : faces_[face].dual) {
                    reached += dot(dual, offset) * dot(dual, along);
                    length += dot(dual, along) * dot(dual, along);
                }
            }
        }
        const double place = reached / length;
        if (!(place > 0 && place < 1)) continue;
        const Vec3 step = place * along - offset;
        const double distance = widths(nodes_[node], edge, step);
        if (distance < std::min({tolerances_[node], tolerances_[edge.from], tolerances_[edge.to]}))
            found.push_back({distance, place, number, step});
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Approach& a, const Approach& b) { return a.widths < b.widths; });
    return found;
}

/// Among polyhedra, each node of a rim on a convex wall goes down onto the other rim's edge as that was. Both rims then
/// bend only away from their cells.
void Snapper::lower_rims() {
    std::unordered_map<int, Approach> found;
    for (int node = 0; polyhedra_ && node < std::ssize(nodes_); ++node) {
        for (const int edge : nearby_[node]) {
            const std::optional<Approach> approach = along_curved_rim(node, edge);
            edges_[edge].meets_rim |= approach.has_value();
            if (approach && !edges_[edge].bulges) found.emplace(node, *approach);
        }
    }
    lowered_ = std::move(found);
    for (const auto& [node, approach] : lowered_) subdivision_.point(node) += approach.step;
}

/// Lines that nearly coincide become one straight line if one of them gives way, and a zigzag if both bend.
void Snapper::move_onto_edges() {
    for (int node = static_cast<int>(nodes_.size()) - 1; node >= 0; --node) {
        const std::vector<Approach> found = approaches(node);
        if (found.empty() || found[0].widths < 1e-9) continue;
        const Edge& edge = edges_[found[0].edge];
        // Across the gap in a curved seam, a node would twist the thin cells behind it. The edge bends to it instead.
        const auto too_far = [&](int face) {
            return std::abs(dot(found[0].step, faces_[face].normal)) > 0.3 * faces_[face].depth;
        };
        if (polyhedra_ && std::ranges::any_of(nodes_[node].faces, too_far)) continue;
        const double excess = strain(edge, found[0].step) - strain(nodes_[node], found[0].step);
        const bool yields = std::abs(excess) > 1e-6 ? excess > 0 : rank(nodes_[node]) > rank(edge);
        if (yields && !(nodes_[node].sag > 0 && edge.sag > 0) && may_move(nodes_[node], edge, found[0].step))
            subdivision_.point(node) += found[0].step;
    }
}

void Snapper::hang_on_edges() {
    std::vector<std::vector<std::pair<double, int>>> hung(edges_.size());

    for (int node = 0; node < std::ssize(nodes_); ++node) {
        std::vector<int> taken;
        for (const Approach& approach : approaches(node)) {
            const Edge& edge = edges_[approach.edge];
            if (std::any_of(taken.begin(), taken.end(), [&](int other) { return share_face(edges_[other], edge); }))
                continue;
            if (!along_curved_rim(node, approach.edge) && !may_move(edge, nodes_[node], approach.step)) continue;
            taken.push_back(approach.edge);
            hung[approach.edge].emplace_back(approach.place, node);
        }
    }

    for (size_t edge = 0; edge < edges_.size(); ++edge) {
        std::sort(hung[edge].begin(), hung[edge].end());
        Loop chain;
        for (const auto& [place, node] : hung[edge]) chain.push_back(node);
        subdivision_.set_chain(edges_[edge].from, edges_[edge].to, std::move(chain));
    }
}

}  // namespace

void snap(const SeamSurface& surface, const std::vector<double>& tolerances, Subdivision& subdivision) {
    Snapper snapper(surface, tolerances, subdivision);
    snapper.merge_nodes();
    snapper.list_edges();
    snapper.lower_rims();
    snapper.move_onto_edges();
    snapper.hang_on_edges();
}

}  // namespace gusset
