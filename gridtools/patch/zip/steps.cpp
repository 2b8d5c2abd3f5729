#include "gridtools/patch/zip/steps.hpp"

#include "gridtools/connect/match.hpp"
#include "gridtools/connect/welds.hpp"
#include "gridtools/patch/replacement.hpp"
#include "gridtools/patch/zip/wall_rims.hpp"

#include <map>
#include <set>

namespace gusset {
namespace {

/// One side of a block, whose nodes are counted `along` one direction, `across` the other, and in layers inward.
class BlockSide {
public:
    BlockSide(const Site& site, int owner, int side, int along)
        : site_(site),
          block_(site.grid.blocks[owner]),
          owner_(owner),
          side_(side),
          along_(along),
          across_(3 - side / 2 - along) {}

    /// For each grid line that a step's edge is nearest to, the crossings at each of its nodes.
    std::multimap<int, std::vector<RimCrossing>> find_steps(const WallRims& rims) const;
    /// Whether the line may move: no corner of a wall, change of name or other seam ends on it.
    bool is_free(int line) const;
    void slide(int line, const std::vector<RimCrossing>& crossings, Grid& grid, Welds& shared) const;
    /// Marks the faces from `line` to the line `end`.
    void mark(int line, int end, std::vector<bool>& faces) const;
    int lines() const { return block_.cells()[along_]; }

private:
    Index3 node(int along, int across, int layer = 0) const {
        Index3 at;
        at[along_] = along;
        at[across_] = across;
        at[side_ / 2] = side_ % 2 ? block_.cells()[side_ / 2] - layer : layer;
        return at;
    }
    int outer(int along, int across, int side) const {
        return site_.index.find(owner_, node(along, across, side_ % 2), side);
    }
    Vec3 point(double along, int across, int layer) const {
        const int low = std::clamp(static_cast<int>(along), 0, lines() - 1);
        const Vec3& start = block_.point(node(low, across, layer));
        return start + (along - low) * (block_.point(node(low + 1, across, layer)) - start);
    }
    std::vector<RimCrossing> crossings(const WallRims& rims, int across) const;

    const Site& site_;
    const Block& block_;
    int owner_, side_, along_, across_;
};

std::vector<RimCrossing> BlockSide::crossings(const WallRims& rims, int across) const {
    std::vector<RimCrossing> found;
    double width = 0;
    for (int along = 0; along < lines(); ++along) {
        const Polygon& face = site_.faces[outer(along, std::max(across - 1, 0), side_)].polygon;
        width = std::max(width, norm(point(along, std::max(across, 1), 0) - point(along, std::max(across - 1, 0), 0)));
        rims.add_crossings(along, point(along, across, 0), point(along + 1, across, 0), unit(face.area_vector()),
                           found);
    }
    // Walls that both sides share are no step, though their facets may differ by many thin cells.
    std::erase_if(found, [&](const RimCrossing& crossing) {
        const double end = crossing.open_above ? 0 : lines();
        return std::min(crossing.index, lines() - crossing.index) < match_tolerance ||
               norm(crossing.point - point(end, across, 0)) < match_tolerance * width;
    });
    std::ranges::sort(found, {}, &RimCrossing::overshoot);
    return found;
}

std::multimap<int, std::vector<RimCrossing>> BlockSide::find_steps(const WallRims& rims) const {
    std::vector<std::vector<RimCrossing>> steps;
    for (int across = 0; across < block_.nodes[across_] && (across == 0 || !steps.empty()); ++across) {
        const std::vector<RimCrossing> found = crossings(rims, across);
        const auto same = [](const RimCrossing& a, const RimCrossing& b) {
            return a.open_above == b.open_above && std::abs(a.index - b.index) < 0.5;
        };
        for (size_t k = 0; k < found.size() && across == 0; ++k) {
            if (std::ranges::none_of(steps, [&](const auto& step) { return same(step[0], found[k]); }))
                steps.push_back({found[k]});
        }
        for (std::vector<RimCrossing>& step : steps) {
            const auto next = std::ranges::find_if(found, [&](const RimCrossing& each) { return same(step[0], each); });
            if (across > 0 && next != found.end()) step.push_back(*next);
        }
        std::erase_if(steps, [&](const auto& step) { return std::ssize(step) <= across; });
    }
    std::multimap<int, std::vector<RimCrossing>> by_line;
    for (std::vector<RimCrossing>& step : steps) {
        const int nearest = static_cast<int>(std::lround(step[step.size() / 2].index));
        if (lines() > 1) by_line.emplace(std::clamp(nearest, 1, lines() - 1), std::move(step));
    }
    return by_line;
}

bool BlockSide::is_free(int line) const {
    for (int end : {0, 1}) {
        const int across = end * (block_.cells()[across_] - 1), flank = 2 * across_ + end;
        const OuterFace &below = site_.faces[outer(line - 1, across, flank)],
                        &above = site_.faces[outer(line, across, flank)];
        constexpr double kink = 0.05;  // [radians]
        const bool straight = norm(unit(below.polygon.area_vector()) - unit(above.polygon.area_vector())) < kink;
        if (below.kind != above.kind || below.name != above.name || below.kind == OuterFace::Kind::mismatched ||
            (below.kind == OuterFace::Kind::boundary && !straight))
            return false;
    }
    return true;
}

void BlockSide::slide(int line, const std::vector<RimCrossing>& crossings, Grid& grid, Welds& shared) const {
    const int last = block_.cells()[side_ / 2];
    for (int across = 0; across < block_.nodes[across_]; ++across) {
        const RimCrossing& crossing = crossings[across];
        const Vec3 start = point(line, across, 0), offset = crossing.point - point(crossing.index, across, 0);
        const auto height = [&](int layer) { return norm(point(line, across, layer) - start); };
        // The line leans by at most 1 in 2, if the block is deep enough.
        const double reach = std::clamp(2 * norm(crossing.point - start), height(1), height((last + 1) / 2));
        for (int layer = 0; height(layer) < reach; ++layer) {
            const double share = 1 - height(layer) / reach;
            const Vec3 moved = layer == 0
                                   ? crossing.point
                                   : point(std::lerp(line, crossing.index, share), across, layer) + share * offset;
            grid.blocks[owner_].point(node(line, across, layer)) = moved;
            if (across % block_.cells()[across_] == 0) shared.join(moved, block_.point(node(line, across, layer)));
        }
    }
}

void BlockSide::mark(int line, int end, std::vector<bool>& faces) const {
    for (int along = std::min(line, end); along < std::max(line, end); ++along) {
        for (int across = 0; across < block_.cells()[across_]; ++across) faces[outer(along, across, side_)] = true;
    }
}

/// Returns whether the side has a step.
bool align_side(const BlockSide& side, const WallRims& rims, AlignedSteps& aligned, Welds& shared) {
    const auto steps = side.find_steps(rims);
    for (const auto& [line, crossings] : steps) {
        // Two edges on one line are a plate of no thickness, or else too close together.
        const RimCrossing& first = steps.lower_bound(line)->second[0];
        if (std::abs(crossings[0].index - first.index) > match_tolerance) return false;
        if (!side.is_free(line) && std::abs(first.index - line) > match_tolerance) return false;
    }
    for (auto step = steps.begin(); step != steps.end(); ++step) {
        const auto& [line, crossings] = *step;
        const int below = step == steps.begin() ? 0 : std::prev(step)->first;
        const int above = std::next(step) == steps.end() ? side.lines() : std::next(step)->first;
        if (line != below && side.is_free(line)) side.slide(line, crossings, aligned.grid, shared);
        if (steps.count(line) == 1) side.mark(line, crossings[0].open_above ? below : above, aligned.beyond);
    }
    return !steps.empty();
}

bool spoils_a_cell(const Block& old, const Block& moved) {
    if (old.points == moved.points && old.stored.moved == moved.stored.moved) return false;
    const bool turn = old.left_handed();
    const auto sound = [&](const Element& cell) { return well_shaped(turn ? cell.mirrored() : cell); };
    bool spoiled = false;
    const auto check = [&](const Index3& at) {
        const Element before = old.cell(at), after = moved.cell(at);
        spoiled |= before.corner != after.corner && !sound(after);
    };
    if (!moved.is_stored()) for_each_index({0, 0, 0}, old.cells(), check);
    for (const auto& [place, point] : moved.stored.moved) {
        Index3 low{}, high{};
        for (int64_t axis = 0, rest = place; axis < 3; rest /= old.nodes[axis++]) {
            const int node = static_cast<int>(rest % old.nodes[axis]);
            low[axis] = std::max(node - 1, 0);
            high[axis] = std::min(node + 1, old.cells()[axis]);
        }
        for_each_index(low, high, check);
    }
    return spoiled;
}

}  // namespace

std::optional<AlignedSteps> align_steps(const Site& site) {
    if (site.grid.dimension == 2) return {};
    const WallRims rims(site);
    std::set<std::pair<int, int>> sides;
    for (const OuterFace& face : site.faces) {
        if (face.kind == OuterFace::Kind::mismatched && site.cells.in_block(face)) sides.emplace(face.owner, face.face);
    }
    std::vector<BlockSide> stepped;
    for (const auto& [owner, side] : sides) {
        for (int along : {(side / 2 + 1) % 3, (side / 2 + 2) % 3}) {
            if (!BlockSide(site, owner, side, along).find_steps(rims).empty())
                stepped.emplace_back(site, owner, side, along);
        }
    }
    if (stepped.empty()) return {};
    AlignedSteps aligned{site.grid, std::vector<bool>(site.faces.size())};
    Welds shared;
    bool any = false;
    for (const BlockSide& side : stepped) any |= align_side(side, rims, aligned, shared);
    shared.apply(aligned.grid);
    for (size_t block = 0; block < site.grid.blocks.size() && any; ++block)
        any = !spoils_a_cell(site.grid.blocks[block], aligned.grid.blocks[block]);
    return any ? std::optional(std::move(aligned)) : std::nullopt;
}

}  // namespace gusset
