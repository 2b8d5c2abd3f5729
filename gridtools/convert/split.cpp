#include "gridtools/convert/split.hpp"

#include "core/error.hpp"
#include "gridtools/connect/outer_faces.hpp"

#include <map>
#include <numeric>
#include <unordered_map>

namespace gusset {
namespace {

/// In place of a corner: a new node at the cell's centre.
constexpr int centre = 8;

/// Part of a cell, as corners of that cell.
struct Piece {
    CellType type;
    std::array<int, 8> corners;
};
using Pieces = std::vector<Piece>;

/// All the cells as one zone, in which equal points are one node.
Zone merged(const Grid& grid) {
    Zone whole{grid.zones[0].name};
    std::unordered_map<Vec3, int, PointHash> numbers;
    for (const Zone& zone : grid.zones) {
        std::vector<int> nodes;
        for (const Vec3& point : zone.points) {
            nodes.push_back(numbers.try_emplace(point, static_cast<int>(numbers.size())).first->second);
            if (numbers.size() > whole.points.size()) whole.points.push_back(point);
        }
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell)
            whole.copy_cell(zone, cell, [&](int node) { return nodes[node]; });
    }
    return whole;
}

bool all_differ(const int* nodes, int a, int b, int c) {
    return nodes[a] != nodes[b] && nodes[b] != nodes[c] && nodes[c] != nodes[a];
}

/// Simplices from one corner to each face that it is not on. Each quadrilateral is cut from its lowest node, so if the
/// apex is the cell's lowest node, neighbours agree on every face.
Pieces cone(const Shape& shape, const int* nodes, int apex) {
    Pieces pieces;
    for (int number = 0; number < shape.faces; ++number) {
        const int size = shape.face_size[number];
        std::array<int, 4> face = shape.face[number];
        const auto end = face.begin() + size;
        if (apex != centre && std::any_of(face.begin(), end, [&](int corner) { return nodes[corner] == nodes[apex]; }))
            continue;
        if (size == 2 && nodes[face[0]] != nodes[face[1]])
            pieces.push_back({CellType::triangle, {face[0], face[1], apex}});
        std::rotate(face.begin(),
                    std::min_element(face.begin(), end, [&](int a, int b) { return nodes[a] < nodes[b]; }), end);
        for (int k = 2; k < size; ++k) {
            if (all_differ(nodes, face[0], face[k - 1], face[k]))
                pieces.push_back({CellType::tet, {face[0], face[k], face[k - 1], apex}});
        }
    }
    return pieces;
}

Pieces halves(const int* nodes, int cut) {
    const std::array<int, 4>& face = shape_of(CellType::hex).face[cut / 2];
    Pieces pieces;
    for (const int start : {cut % 2, cut % 2 + 2}) {
        const int a = face[start], b = face[(start + 2) % 4], c = face[(start + 1) % 4];
        const int d = corner_across(cut / 2, a), e = corner_across(cut / 2, b), f = corner_across(cut / 2, c);
        if (all_differ(nodes, a, b, c) || all_differ(nodes, d, e, f))
            pieces.push_back({CellType::prism, {a, b, c, d, e, f}});
    }
    return pieces;
}

bool all_positive(const Element& cell, const Pieces& pieces) {
    return std::ranges::all_of(pieces, [&](const Piece& piece) {
        Element part{piece.type};
        part.corner.resize(shape_of(piece.type).corners);
        for (int k = 0; k < 8; ++k)
            part.corner[k] = piece.corners[k] == centre ? cell.centre() : cell.corner[piece.corners[k]];
        return part.volume() > 0;
    });
}

Pieces simplices(const Element& cell, const int* nodes) {
    const Shape& shape = shape_of(cell.type);
    const int apex = static_cast<int>(std::min_element(nodes, nodes + shape.corners) - nodes);
    Pieces pieces = cone(shape, nodes, apex);
    if (all_positive(cell, pieces)) return pieces;
    // A quadrilateral's diagonal concerns no neighbour, so a dart takes its other one.
    return cone(shape, nodes, cell.type == CellType::quad ? (apex + 1) % 4 : centre);
}

/// Builds a zone again from the pieces of its cells, and passes each face's name to the faces that lie in it.
class Rebuilder {
public:
    explicit Rebuilder(const Zone& zone) : old_(zone), new_{zone.name, zone.points} {
        for (const FaceSet& set : zone.boundaries) {
            for (const auto& face : set.faces) sets_.emplace(distinct_nodes(face), new_.boundaries.size());
            new_.boundaries.push_back({set.name});
        }
    }

    /// `nodes` are the cell's corners in the merged numbering.
    void add(int64_t cell, const int* nodes, const Pieces& pieces) {
        const int64_t first = new_.cell_count();
        if (!pieces.empty() && pieces[0].corners[3] == centre) new_.points.push_back(old_.cell(cell).centre());
        for (const Piece& piece : pieces) {
            std::array<int, 8> corners{};
            std::ranges::transform(piece.corners, corners.begin(), [&](int corner) {
                return corner == centre ? static_cast<int>(new_.points.size()) - 1
                                        : old_.corners[old_.starts[cell] + corner];
            });
            new_.add_cell(piece.type, corners);
        }
        const Shape& shape = shape_of(old_.types[cell]);
        for (int face = 0; face < shape.faces; ++face) {
            const auto set = sets_.find(distinct_nodes(old_.face_nodes(cell, face)));
            if (set == sets_.end()) continue;
            const auto on_face = [&](int corner) {
                return corner != centre &&
                       std::any_of(shape.face[face].begin(), shape.face[face].begin() + shape.face_size[face],
                                   [&](int other) { return nodes[other] == nodes[corner]; });
            };
            for (size_t k = 0; k < pieces.size(); ++k) name_faces(first + int64_t(k), pieces[k], on_face, set->second);
        }
    }

    Zone finish() { return std::move(new_); }

private:
    template <class OnFace>
    void name_faces(int64_t cell, const Piece& piece, OnFace&& on_face, size_t set) {
        const Shape& shape = shape_of(piece.type);
        for (int face = 0; face < shape.faces; ++face) {
            if (std::all_of(shape.face[face].begin(), shape.face[face].begin() + shape.face_size[face],
                            [&](int corner) { return on_face(piece.corners[corner]); })) {
                new_.boundaries[set].faces.push_back(new_.face_nodes(cell, face));
            }
        }
    }

    const Zone& old_;
    Zone new_;
    std::map<FaceNodes, size_t> sets_;
};

}  // namespace

void split_cells(Grid& grid, CellType target) {
    const Zone whole = merged(grid);
    if (!whole.has_only_standard_cells())
        refuse("{}: polygons and polyhedra cannot be split into other cells. Leave `cells` out.", grid.source);
    const bool prisms = target == CellType::prism && grid.dimension == 3;
    const std::vector<int8_t> cuts = prisms ? plan_prisms(whole) : std::vector<int8_t>();
    int64_t number = 0;
    for (Zone& zone : grid.zones) {
        Rebuilder rebuilder(zone);
        for (int64_t cell = 0; cell < zone.cell_count(); ++cell, ++number) {
            const int* nodes = &whole.corners[whole.starts[number]];
            const Element element = zone.cell(cell);
            Pieces pieces{{element.type}};
            std::iota(pieces[0].corners.begin(), pieces[0].corners.begin() + shape_of(element.type).corners, 0);
            if (!prisms) pieces = simplices(element, nodes);
            if (prisms && cuts[number] >= 0) pieces = halves(nodes, cuts[number]);
            if (pieces.empty() || !all_positive(element, pieces)) {
                refuse(
                    "{}: the cell of \"{}\" at {} is too thin and warped to split. Keep hexahedra, or refine along the "
                    "wall.",
                    grid.source, zone.name, describe_point(element.centre()));
            }
            rebuilder.add(cell, nodes, pieces);
        }
        zone = rebuilder.finish();
    }
}

}  // namespace gusset
