#include "coupling/wall_lines.hpp"

#include "core/bytes.hpp"
#include "mesh/surface_tree.hpp"

#include <numeric>
#include <unordered_map>

namespace gusset {
namespace {

/// A line about to enter a cell.
struct Tip {
    int64_t face;  ///< Its face_key in the part; between ranks, in the whole grid.
    int rank, line, position;
    double distance;  ///< From the wall, of the cell before.
};

struct Sample {
    int line, position;
    LinePoint point;
};

/// Sends outgoing[r] to rank r, and returns all that came here.
template <class Item>
std::vector<Item> deliver(const Communicator& ranks, const std::vector<std::vector<Item>>& outgoing) {
    if (ranks.size() == 1) return outgoing[0];
    std::vector<std::string> bytes;
    for (const std::vector<Item>& items : outgoing) bytes.push_back(pack(items));
    std::vector<Item> incoming;
    for (const std::string& message : ranks.all_to_all(bytes)) {
        const auto items = unpack<std::vector<Item>>(message);
        incoming.insert(incoming.end(), items.begin(), items.end());
    }
    return incoming;
}

/// Every rank's items, in the order of the ranks.
template <class Item>
std::vector<Item> share(const Communicator& ranks, const std::vector<Item>& own) {
    return deliver(ranks, std::vector<std::vector<Item>>(ranks.size(), own));
}

LinePoint line_point(const Layout& layout, ConstRows primitive, ConstRows gradient, double distance) {
    const int dimension = layout.dimension;
    const auto slope = [&](int i, int j) { return gradient[dimension * (Layout::velocity + i) + j][0]; };
    double speed = 0, vorticity = 0;
    for (int i = 0; i < dimension; ++i) {
        speed += std::pow(primitive[Layout::velocity + i][0], 2);
        for (int j = 0; j < i; ++j) vorticity += std::pow(slope(i, j) - slope(j, i), 2);
    }
    return {distance, std::sqrt(speed), std::sqrt(vorticity)};
}

}  // namespace

/// Steps from cell to cell across opposite faces.
struct WallLines::Walker {
    explicit Walker(const Part& whole) : part(whole), first_cells(whole.grid.first_cells()) {
        if (!part.grid.zones.empty()) partners = face_partners(part.grid.zones[0]);
        for (const SkinFace& face : part.skin) face_of_key[face.key] = face_key(face.cell, face.face);
        for (const SeamLink& link : part.links) {
            const SkinFace& face = part.skin[link.face];
            if (link.weight > 0.5) links[face_key(face.cell, face.face)] = &link;
        }
    }

    /// Moves the tip through its cell. False if it is then outside its block or zone, at a face of the cell it left.
    bool advance(Tip& tip) const {
        const int64_t cell = cell_of(tip.face);
        const size_t piece = std::upper_bound(first_cells.begin(), first_cells.end(), cell) - first_cells.begin() - 1;
        const int64_t first = first_cells[piece];
        const bool in_zone = piece == part.grid.blocks.size();
        const int side =
            in_zone ? part.grid.zones[0].cell(cell - first).opposite_face(face_of(tip.face)) : face_of(tip.face) ^ 1;
        tip.face = side < 0 ? -1 : face_key(cell, side);
        if (side < 0) return false;
        if (in_zone) {
            const int64_t partner = partners[cell - first][side];
            if (partner >= 0) tip.face = partner + face_key(first, 0);
            return partner >= 0;
        }
        const Block& block = part.grid.blocks[piece];
        Index3 at = block.cell_index(cell - first);
        at[side / 2] += side % 2 ? 1 : -1;
        if (at[side / 2] < 0 || at[side / 2] >= block.cells()[side / 2]) return false;
        tip.face = face_key(first + block.cell_number(at), side ^ 1);
        return true;
    }

    const Part& part;
    std::vector<int64_t> first_cells;
    FaceTable<int64_t> partners;
    std::unordered_map<int64_t, int64_t> face_of_key;
    std::unordered_map<int64_t, const SeamLink*> links;
};

WallLines::WallLines(const Part& part, const Skin& skin, const std::vector<NamedBoundary>& boundaries,
                     const double* wall_distance, const FlowModel& model)
    : model_(model),
      wall_distance_(wall_distance),
      stops_(ranks_.size()),
      values_(LineRow::count, static_cast<int>(part.global_cells.size())) {
    for (const NamedBoundary& boundary : boundaries) {
        if (!boundary.condition || !boundary.condition->is_matched()) continue;
        refuse(
            "boundary \"{}\": baldwin-lomax and cebeci-smith need resolved walls. Remove wall-matching, or use sa or "
            "sst.",
            boundary.name);
    }
    const std::vector<Polygon> feet = trace(part, skin, boundaries);
    count_stops();
    assign_cells(part, feet);
}

/// Fills stops_ and foot_cells_, and returns this rank's wall faces.
std::vector<Polygon> WallLines::trace(const Part& part, const Skin& skin,
                                      const std::vector<NamedBoundary>& boundaries) {
    std::vector<Polygon> feet;
    std::vector<Tip> tips;
    for (int number = 0; number < skin.size(); ++number) {
        const SkinFace& face = part.skin[number];
        if (face.boundary < 0 || !boundaries[face.boundary].condition->is_no_slip()) continue;
        tips.push_back({face.key, ranks_.rank(), static_cast<int>(feet.size()), 0, 0});
        feet.push_back(skin.polygon(number));
        foot_cells_.push_back(face.cell);
    }
    const Walker walker(part);
    while (ranks_.any(!tips.empty())) {
        std::vector<std::vector<Tip>> leaving(ranks_.size());
        for (Tip tip : tips) {
            tip.face = walker.face_of_key.at(tip.face);
            // The margin ends a line that runs along another wall, as in a duct's corner.
            while (wall_distance_[cell_of(tip.face)] > (1 + 1e-4) * tip.distance) {
                const int cell = static_cast<int>(cell_of(tip.face));
                stops_[tip.rank].push_back({cell, tip.line, tip.position++});
                tip.distance = wall_distance_[cell];
                if (walker.advance(tip)) continue;
                if (const auto link = walker.links.find(tip.face); link != walker.links.end()) {
                    tip.face = link->second->key;
                    leaving[link->second->rank].push_back(tip);
                }
                break;
            }
        }
        tips = deliver(ranks_, leaving);
    }
    return feet;
}

void WallLines::count_stops() {
    starts_.assign(foot_cells_.size() + 1, 0);
    for (const Stop& stop : deliver(ranks_, stops_)) ++starts_[stop.line + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    points_.resize(starts_.back());
}

/// Lines much shorter than the rest have run into a patch or another wall before the boundary layer's edge.
void WallLines::assign_cells(const Part& part, const std::vector<Polygon>& own_feet) {
    constexpr int fewest_cells = 5;
    std::vector<int> lengths;
    for (size_t line = 0; line < own_feet.size(); ++line) lengths.push_back(starts_[line + 1] - starts_[line]);
    lengths = share(ranks_, lengths);
    if (lengths.empty())
        refuse("baldwin-lomax and cebeci-smith need a boundary of type wall. Add one, or use sa or sst.");
    std::vector<int> sorted = lengths;
    std::sort(sorted.begin(), sorted.end());
    const int median = sorted[sorted.size() / 2];
    if (median < fewest_cells) {
        refuse(
            "baldwin-lomax and cebeci-smith need stacks of at least {} quadrilaterals, hexahedra or prisms on the "
            "walls, and most of this grid's have {} or fewer. Use sa or sst, which run on any grid.",
            fewest_cells, median);
    }
    const std::vector<Polygon> all_feet = share(ranks_, own_feet);
    std::vector<Polygon> feet;
    std::vector<int> lines;
    for (size_t line = 0; line < all_feet.size(); ++line) {
        if (4 * lengths[line] < 3 * median) continue;
        feet.push_back(all_feet[line]);
        lines.push_back(static_cast<int>(line));
    }
    const SurfaceTree tree(std::move(feet));
    SurfaceTree::Hit hit;
    for_each_cell(part.grid, [&](int64_t, const Element& cell) {
        hit = tree.nearest(cell.centre(), hit.face);
        line_of_cell_.push_back(lines[hit.face]);
    });
}

void WallLines::gather_points(ConstRows primitive, ConstRows gradient) {
    std::vector<std::vector<Sample>> samples(ranks_.size());
    for (int rank = 0; rank < ranks_.size(); ++rank) {
        samples[rank].reserve(stops_[rank].size());
        for (const auto& [cell, line, position] : stops_[rank]) {
            samples[rank].push_back(
                {line, position,
                 line_point(model_.layout, primitive.at(cell), gradient.at(cell), wall_distance_[cell])});
        }
    }
    for (const Sample& sample : deliver(ranks_, samples))
        points_[starts_[sample.line] + sample.position] = sample.point;
}

/// The first cell stands for the wall, which is resolved.
std::vector<double> WallLines::survey(ConstRows primitive) const {
    const Layout& layout = model_.layout;
    const auto& model = static_cast<const LineModel&>(*model_.turbulence);
    std::vector<double> values(LineRow::count * foot_cells_.size());
    Field state(layout.primitives(), batch_size, 1.0), thermo(ThermoRow::count, batch_size),
        molecular(TransportRow::count(layout), batch_size);
    for_each_batch(0, static_cast<int>(foot_cells_.size()), [&](int first, int count) {
        for (int row = 0; row < layout.primitives(); ++row) {
            for (int n = 0; n < count; ++n) state[row][n] = primitive[row][foot_cells_[first + n]];
        }
        thermodynamics(*model_.gas, layout, count, state, thermo);
        transport(*model_.gas, layout, count, state, molecular);
        for (int n = 0, line = first; n < count; ++n, ++line) {
            model.survey({points_.begin() + starts_[line], points_.begin() + starts_[line + 1]},
                         thermo[ThermoRow::density][n], molecular[TransportRow::viscosity][n],
                         &values[size_t{LineRow::count} * line]);
        }
    });
    return values;
}

void WallLines::update(ConstRows primitive, ConstRows gradient) {
    gather_points(primitive, gradient);
    const std::vector<double> lines = share(ranks_, survey(primitive));
    for (int row = 0; row < LineRow::count; ++row) {
        for (size_t cell = 0; cell < line_of_cell_.size(); ++cell)
            values_[row][cell] = lines[LineRow::count * line_of_cell_[cell] + row];
    }
}

}  // namespace gusset
