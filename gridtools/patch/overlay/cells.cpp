#include "gridtools/patch/overlay/apex.hpp"
#include "gridtools/patch/overlay/steps.hpp"

namespace gusset {
namespace {

bool has_node(const Facet& facet, int node) {
    return std::find(facet.nodes.begin(), facet.nodes.end(), node) != facet.nodes.end();
}

/// Replaces one old cell by cells that meet the facets of its faces.
class Filler {
public:
    Filler(const Site& site, int64_t number, Subdivision& subdivision);
    void fill();

private:
    bool divided() const {
        return std::any_of(facets_.begin(), facets_.end(), [](const auto& facets) { return facets.size() > 1; });
    }
    bool copy();
    bool split_flat();
    /// If the faces `first` and `first + 1` are divided alike and the others in strips: prisms and hexahedra.
    bool extrude(int first);
    /// Cones from a corner, if the faces at that corner are fans about it.
    bool cones_from_corner();
    bool cones_from_centre();
    /// The planes of the facets that do not have this node.
    Kernel kernel(int apex) const;
    bool cones_from(int apex);
    /// Keeps the cells added so far if they are sound, and else removes them.
    bool accept();

    Subdivision& subdivision_;
    Replacement& result_;
    int64_t number_, first_new_;
    Element old_;  ///< Right side out.
    std::array<int, 8> nodes_{};
    std::array<std::vector<Facet>, 6> facets_;  ///< In the face order of the grid's own cell.
};

Filler::Filler(const Site& site, int64_t number, Subdivision& subdivision)
    : subdivision_(subdivision),
      result_(subdivision.result),
      number_(number),
      first_new_(result_.zone.cell_count()),
      old_(site.cell(number)) {
    const Shape& shape = shape_of(old_.type);
    const bool turn = old_.volume() < 0;
    for (int k = 0; k < shape.corners; ++k) nodes_[k] = subdivision.node_at(old_.corner[k]);
    for (int face = 0; face < shape.faces; ++face) {
        if (const auto given = subdivision.facets.find(face_key(number, face)); given != subdivision.facets.end()) {
            facets_[face] = given->second;
            continue;
        }
        Corners corners{-1, -1, -1, -1};
        for (int k = 0; k < shape.face_size[face]; ++k) corners[k] = nodes_[shape.face[face][k]];
        corners = without_repeats(turn ? reversed(corners) : corners, site.grid.dimension);
        if (corners[0] >= 0)
            facets_[face] = subdivision.split(corners, site.name_to_keep(site.index.find(number, face)));
    }
    if (!turn) return;
    const std::array<int, 8> unturned = nodes_;
    for (int k = 0; k < shape.corners; ++k) nodes_[k] = unturned[mirror_order(old_.type)[k]];
    old_ = old_.mirrored();
}

bool Filler::accept() {
    for (int64_t cell = first_new_; cell < result_.zone.cell_count(); ++cell) {
        const Element element = result_.zone.cell(cell);
        if (well_shaped(element) || (element.volume() > 0 && !well_shaped(old_))) continue;
        result_.zone.drop_cells(first_new_);
        return false;
    }
    return true;
}

bool Filler::copy() {
    result_.zone.add_cell(old_.type, nodes_);
    return accept();
}

bool Filler::split_flat() {
    const Corners corners{nodes_[0], nodes_[1], nodes_[2], old_.type == CellType::quad ? nodes_[3] : -1};
    for (const Facet& part : subdivision_.split(without_repeats(corners, 3), -1)) result_.add_flat(part.nodes);
    return accept();
}

bool Filler::extrude(int first) {
    const std::vector<Facet>&near = facets_[first], &far = facets_[first + 1];
    if (near.empty() || near.size() != far.size()) return false;
    const auto on = [](const std::vector<Facet>& facets, int node) {
        return std::any_of(facets.begin(), facets.end(), [&](const Facet& facet) { return has_node(facet, node); });
    };
    std::map<int, int> partner;
    for (int face = 0; face < 6; ++face) {
        if (face == first || face == first + 1) continue;
        for (const Facet& strip : facets_[face]) {
            if (strip.nodes[3] < 0) return false;
            int rungs = 0;
            for (int k = 0; k < 4; ++k) {
                for (int next : {strip.nodes[(k + 1) % 4], strip.nodes[(k + 3) % 4]}) {
                    if (!on(near, strip.nodes[k]) || !on(far, next)) continue;
                    partner[strip.nodes[k]] = next;
                    ++rungs;
                }
            }
            if (rungs != 2) return false;
        }
    }
    // The pairing spreads inward from the rim, across each edge whose ends are paired.
    std::map<std::pair<int, int>, Corners> far_by_edge;
    for (const Facet& facet : far) {
        Corners corners = reversed(facet.nodes);
        for (int k = 0, count = corner_count(corners); k < count; ++k) {
            far_by_edge[{corners[0], corners[1]}] = corners;
            std::rotate(corners.begin(), corners.begin() + 1, corners.begin() + count);
        }
    }
    std::vector<Facet> waiting = near;
    bool alike = true;
    const auto place = [&](const Facet& facet) {
        Corners corners = facet.nodes;
        const int count = corner_count(corners);
        for (int k = 0; k < count; ++k, std::rotate(corners.begin(), corners.begin() + 1, corners.begin() + count)) {
            if (!partner.contains(corners[0]) || !partner.contains(corners[1])) continue;
            const auto opposite = far_by_edge.find({partner[corners[0]], partner[corners[1]]});
            alike &= opposite != far_by_edge.end() && corner_count(opposite->second) == count;
            for (int n = 2; n < count && alike; ++n)
                alike = partner.emplace(corners[n], opposite->second[n]).first->second == opposite->second[n];
            if (alike) result_.add_extruded(opposite->second, corners);
            return true;
        }
        return false;
    };
    while (alike && std::erase_if(waiting, place) > 0) {
    }
    if (alike && waiting.empty()) return accept();
    result_.zone.drop_cells(first_new_);
    return false;
}

Kernel Filler::kernel(int apex) const {
    Kernel kernel(old_);
    for (const std::vector<Facet>& facets : facets_) {
        for (const Facet& facet : facets) {
            Polygon base(corner_count(facet.nodes));
            for (int k = 0; k < base.size(); ++k) base.corner[k] = subdivision_.point(facet.nodes[k]);
            if (!has_node(facet, apex)) kernel.add(base);
        }
    }
    return kernel;
}

bool Filler::cones_from(int apex) {
    for (const std::vector<Facet>& facets : facets_) {
        for (const Facet& facet : facets) {
            if (has_node(facet, apex)) continue;
            facet.nodes[2] < 0 ? result_.add_flat({facet.nodes[0], facet.nodes[1], apex, -1})
                               : result_.add_cone(facet.nodes, apex);
        }
    }
    return accept();
}

bool Filler::cones_from_corner() {
    for (int k = 0; k < shape_of(old_.type).corners; ++k) {
        const int apex = nodes_[k];
        const auto is_fan_or_away = [&](const std::vector<Facet>& facets) {
            return std::none_of(facets.begin(), facets.end(),
                                [&](const Facet& facet) { return has_node(facet, apex); }) ||
                   std::all_of(facets.begin(), facets.end(),
                               [&](const Facet& facet) { return facet.nodes[3] < 0 && has_node(facet, apex); });
        };
        if (std::all_of(facets_.begin(), facets_.end(), is_fan_or_away) &&
            kernel(apex).clearance(subdivision_.point(apex)) > 0.2 && cones_from(apex))
            return true;
    }
    return false;
}

bool Filler::cones_from_centre() {
    Element moved = old_;
    for (int k = 0; k < shape_of(old_.type).corners; ++k) moved.corner[k] = subdivision_.point(nodes_[k]);
    const int apex = subdivision_.add_node(moved.centre(), nodes_[0]);
    const Kernel planes = kernel(apex);
    // The node is smoothed away from any facet that would make a flat cone, as far as the others allow.
    for (double wanted : {0.2, 0.05, 0.01, 2e-3, 4e-4}) {
        Vec3& point = subdivision_.point(apex);
        if (planes.clearance(point) < 0.5 * wanted) point = planes.clear(point, wanted);
        if (planes.clearance(point) > 0.25 * wanted && cones_from(apex)) return true;
    }
    return false;
}

void Filler::fill() {
    bool filled = false;
    if (!divided()) {
        bool moved = false;
        for (int k = 0; k < shape_of(old_.type).corners; ++k) moved |= subdivision_.point(nodes_[k]) != old_.corner[k];
        if (!moved) return;
        filled = copy();
    } else if (old_.type <= CellType::quad) {
        filled = split_flat() || cones_from_centre();
    } else {
        filled = (old_.type == CellType::hex && (extrude(0) || extrude(2) || extrude(4))) ||
                 (old_.type == CellType::prism && extrude(3)) || cones_from_corner() || cones_from_centre();
    }

    result_.removed.push_back(number_);
    for (const std::vector<Facet>& facets : facets_) {
        for (const Facet& facet : facets) {
            if (filled && facet.name >= 0) result_.name_face(first_new_, facet.nodes, facet.name);
            for (int k = 0; k < 4 && !filled; ++k) subdivision_.blame(facet.nodes[k]);
        }
    }
}

}  // namespace

void fill_cells(const Site& site, std::vector<int64_t> others, Subdivision& subdivision) {
    for (int64_t cell : touching_cells(site, subdivision.result, std::move(others)))
        is_standard(site.cell(cell).type) ? Filler(site, cell, subdivision).fill()
                                          : divide_cell(site, cell, true, subdivision);
}

}  // namespace gusset
