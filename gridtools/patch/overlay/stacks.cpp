#include "gridtools/patch/overlay/steps.hpp"

namespace gusset {
namespace {

/// A cell thinner than this share of its face's width would be split into nearly flat pyramids.
constexpr double thinnest = 0.15;

/// The cells behind one divided face of a block.
struct Column {
    const OuterFace* face;
    std::array<Index3, 4> corners;  ///< The face's nodes in the block.
    std::vector<Facet> facets;      ///< Of the highest face reached so far, looking at the seam.
};

class Stacker {
public:
    Stacker(const Site& site, Subdivision& subdivision);
    /// `columns` are all on one side of one block.
    void raise(std::vector<Column>& columns);

    std::vector<int64_t> changed;

private:
    Polygon old_face(const Column& column, int layer) const;
    Corners nodes(const Column& column, int layer);
    double height(const Column& column, int layer) const {
        return norm(old_face(column, layer).centre() - column.face->polygon.centre());
    }
    int layers_needed(const std::vector<Column>& columns) const;
    bool lift(Column& column, int layer, int layers);

    const Site& site_;
    Subdivision& subdivision_;
    /// The edges whose hanging nodes are settled, each with the edge that they were lifted from.
    std::unordered_map<uint64_t, uint64_t> sources_;
};

/// The point of a face at (u, v) in the unit square.
Vec3 point_on(const Polygon& face, double u, double v) {
    const Vec3 near = face.corner[0] + u * (face.corner[1] - face.corner[0]);
    return face.size() == 2 ? near : near + v * (face.corner[3] + u * (face.corner[2] - face.corner[3]) - near);
}

/// Its inverse for a quadrilateral, by Newton's method.
std::array<double, 2> place_on(const Polygon& face, const Vec3& point) {
    const Vec3 normal = face.area_vector();
    double u = 0.5, v = 0.5;
    for (int iteration = 0; iteration < 5; ++iteration) {
        const Vec3 along_u = point_on(face, 1, v) - point_on(face, 0, v),
                   along_v = point_on(face, u, 1) - point_on(face, u, 0);
        const Vec3 miss = point - point_on(face, u, v);
        const double area = dot(cross(along_u, along_v), normal);
        if (area <= 0) break;
        u += dot(cross(miss, along_v), normal) / area;
        v += dot(cross(along_u, miss), normal) / area;
    }
    return {u, v};
}

Stacker::Stacker(const Site& site, Subdivision& subdivision) : site_(site), subdivision_(subdivision) {
    for (int number : subdivision.result.seam) {
        const Polygon& face = site.faces[number].polygon;
        for (int k = 0; k < face.size(); ++k) {
            const uint64_t key =
                edge_key(subdivision.node_at(face.corner[k]), subdivision.node_at(face.corner[(k + 1) % face.size()]));
            sources_[key] = key;
        }
    }
}

Polygon Stacker::old_face(const Column& column, int layer) const {
    Polygon face(column.face->polygon.size());
    for (int k = 0; k < face.size(); ++k) {
        Index3 at = column.corners[k];
        at[column.face->face / 2] += column.face->face % 2 ? -layer : layer;
        face.corner[k] = site_.grid.blocks[column.face->owner].point(at);
    }
    return face;
}

Corners Stacker::nodes(const Column& column, int layer) {
    const Polygon face = old_face(column, layer);
    Corners corners{-1, -1, -1, -1};
    for (int k = 0; k < face.size(); ++k) corners[k] = subdivision_.node_at(face.corner[k]);
    return corners;
}

int Stacker::layers_needed(const std::vector<Column>& columns) const {
    const OuterFace& any = *columns[0].face;
    const int most = site_.grid.blocks[any.owner].cells()[any.face / 2] / 2;
    std::vector<int> thin;
    int curved = 0;
    for (const Column& column : columns) {
        const Polygon& face = column.face->polygon;
        const auto thickness = [&](int layer) { return height(column, layer + 1) - height(column, layer); };
        const double width = least_width(face);
        int layers = 0;
        while (layers < most && thickness(layers) < thinnest * width) ++layers;
        thin.push_back(thickness(layers) > 2 * thickness(0) ? layers : 0);
        // On a curved seam the other side's nodes stand off the face, and need room to settle onto it.
        double stand_off = 0;
        const Vec3 normal = unit(face.area_vector());
        for (const Facet& facet : column.facets)
            stand_off = std::max(stand_off, std::abs(dot(subdivision_.point(facet.nodes[0]) - face.centre(), normal)));
        while (stand_off > 0.25 * thickness(0) && curved < most && height(column, curved) < 2 * stand_off) ++curved;
    }
    const auto median = thin.begin() + std::ssize(thin) / 2;
    std::nth_element(thin.begin(), median, thin.end());
    return std::max(*median, curved);
}

bool Stacker::lift(Column& column, int layer, int layers) {
    const Corners front = nodes(column, layer), back = nodes(column, layer + 1);
    const int count = corner_count(front), edges = count == 2 ? 1 : count;
    const auto key = [&](const Corners& corners, int k) { return edge_key(corners[k], corners[(k + 1) % count]); };
    for (int k = 0; k < edges; ++k) {
        const auto source = sources_.find(key(back, k));
        if (source != sources_.end() && source->second != key(front, k)) return false;
    }
    Polygon from(count), to(count);
    std::map<int, int> lifted;
    for (int k = 0; k < count; ++k) {
        from.corner[k] = subdivision_.point(front[k]);
        to.corner[k] = subdivision_.point(back[k]);
        lifted[front[k]] = back[k];
    }
    // A node keeps its offset from the face, except that its height above the face fades out at the top of the stack.
    const Vec3 normal = from.area_vector();
    const double fade =
        (height(column, layer + 1) - height(column, layer)) / (height(column, layers) - height(column, layer));
    const auto add = [&](int node, const Vec3& below, const Vec3& above) {
        const Vec3 offset = subdivision_.point(node) - below, rise = above - below;
        return subdivision_.add_node(above + offset - fade * dot(offset, normal) / dot(rise, normal) * rise, node);
    };
    for (int k = 0; k < edges; ++k) {
        const int next = (k + 1) % count;
        const Loop hanging = subdivision_.chain(front[k], front[next]);
        Loop raised = subdivision_.chain(back[k], back[next]);
        if (sources_.emplace(key(back, k), key(front, k)).second) {
            const Vec3 along = from.corner[next] - from.corner[k];
            for (int node : hanging) {
                const double place = dot(subdivision_.point(node) - from.corner[k], along) / dot(along, along);
                raised.push_back(
                    add(node, from.corner[k] + place * along, to.corner[k] + place * (to.corner[next] - to.corner[k])));
            }
            subdivision_.set_chain(back[k], back[next], raised);
        }
        for (size_t at = 0; at < hanging.size(); ++at) lifted[hanging[at]] = raised[at];
    }
    for (Facet& facet : column.facets) {
        facet.name = -1;
        for (int k = 0; k < corner_count(facet.nodes); ++k) {
            int& node = facet.nodes[k];
            if (!lifted.contains(node)) {
                const auto [u, v] = place_on(from, subdivision_.point(node));
                lifted[node] = add(node, point_on(from, u, v), point_on(to, u, v));
            }
            node = lifted[node];
        }
    }
    return true;
}

void Stacker::raise(std::vector<Column>& columns) {
    const int layers = layers_needed(columns);
    for (Column& column : columns) {
        const OuterFace& face = *column.face;
        const Index3 size = site_.grid.blocks[face.owner].cells();
        for (int layer = 0; layer < layers && lift(column, layer, layers); ++layer) {
            const Index3 at = site_.cell_behind(face, layer + 1);
            subdivision_.facets[face_key(site_.cell_number(face.owner, at), face.face)] = column.facets;
            std::vector<Facet>& back =
                subdivision_
                    .facets[face_key(site_.cell_number(face.owner, site_.cell_behind(face, layer)), face.face ^ 1)];
            for (const Facet& facet : column.facets) back.push_back({reversed(facet.nodes)});
            for_each_index({std::max(at[0] - 1, 0), std::max(at[1] - 1, 0), std::max(at[2] - 1, 0)},
                           {std::min(at[0] + 2, size[0]), std::min(at[1] + 2, size[1]), std::min(at[2] + 2, size[2])},
                           [&](const Index3& near) { changed.push_back(site_.cell_number(face.owner, near)); });
        }
    }
}

}  // namespace

std::vector<int64_t> raise_stacks(const Site& site, Subdivision& subdivision) {
    std::map<std::pair<int, int>, std::vector<Column>> sides;
    for (int number : subdivision.result.seam) sides[{site.faces[number].owner, site.faces[number].face}];
    for (const OuterFace& face : site.faces) {
        if (!site.cells.in_block(face) || !sides.contains({face.owner, face.face})) continue;
        Corners corners{-1, -1, -1, -1};
        for (int k = 0; k < face.polygon.size(); ++k) corners[k] = subdivision.node_at(face.polygon.corner[k]);
        if (without_repeats(corners, face.polygon.size())[0] < 0) continue;
        const auto given = subdivision.facets.find(face_key(face.cell, face.face));
        Column column{&face, site.face_corners(face),
                      given != subdivision.facets.end() ? given->second : subdivision.split(corners, -1)};
        if (column.facets.size() > 1) sides[{face.owner, face.face}].push_back(std::move(column));
    }
    Stacker stacker(site, subdivision);
    for (auto& [side, columns] : sides) {
        if (!columns.empty()) stacker.raise(columns);
    }
    return std::move(stacker.changed);
}

}  // namespace gusset
