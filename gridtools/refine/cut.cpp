// The cutting of one cell of a CellMesh.
#include "gridtools/refine/halving.hpp"

#include <optional>
#include <utility>

namespace gusset {
namespace {

using Face = CellMesh::Face;
using Places = std::map<int, double>;

/// Puts `node` between `a` and `b` in every face that has that edge. Returns whether one does.
bool hang(std::vector<Face>& faces, int a, int b, int node, int dimension) {
    bool found = false;
    for (size_t number = 0, count = faces.size(); number < count; ++number) {
        FaceNodes& nodes = faces[number].nodes;
        for (int k = 0, size = nodes.size(); k < size; ++k) {
            if (edge_key(nodes[k], nodes[(k + 1) % size]) != edge_key(a, b)) continue;
            found = true;
            if (dimension == 2) {
                const Face rest{{node, std::exchange(nodes[1], node)}, faces[number].boundary};
                faces.push_back(rest);
            } else {
                nodes.push_back(node);
                std::rotate(nodes.begin() + k + 1, nodes.end() - 1, nodes.end());
            }
            break;
        }
    }
    return found;
}

/// The two pieces of a face on either side of the line between two of its nodes.
std::array<Face, 2> divided(const Face& face, const Edge& line) {
    std::array pieces{Face{{}, face.boundary}, Face{{}, face.boundary}};
    for (int piece = 0; piece < 2; ++piece) {
        int k = static_cast<int>(std::ranges::find(face.nodes, line[piece]) - face.nodes.begin());
        for (; face.nodes[k] != line[1 - piece]; k = (k + 1) % face.nodes.size())
            pieces[piece].nodes.push_back(face.nodes[k]);
        pieces[piece].nodes.push_back(line[1 - piece]);
    }
    return pieces;
}

/// The face that closes these; none unless their free edges make one loop.
std::optional<FaceNodes> lid_of(const std::vector<Face>& faces, int dimension) {
    // In 2-D a "free edge" is a node that ends only one face, or starts only one.
    std::vector<Edge> free;
    for (const Face& face : faces) {
        for (int k = 0; k < face.nodes.size(); ++k) {
            const Edge edge = dimension == 3 ? Edge{face.nodes[k], face.nodes[(k + 1) % face.nodes.size()]}
                              : k == 0       ? Edge{-1, face.nodes[0]}
                                             : Edge{face.nodes[1], -1};
            if (std::erase(free, edge) == 0) free.push_back({edge[1], edge[0]});
        }
    }
    if (std::ssize(free) < dimension) return {};
    if (dimension == 2) {
        std::ranges::sort(free);
        return free.size() == 2 ? std::optional(FaceNodes{free[0][1], free[1][0]}) : std::nullopt;
    }
    FaceNodes lid;
    for (int node = free[0][0]; lid.empty() || node != lid[0];) {
        const auto next = std::ranges::find(free, node, [](const Edge& edge) { return edge[0]; });
        if (next == free.end() || std::ranges::count(lid, node)) return {};
        lid.push_back(node);
        node = (*next)[1];
    }
    return lid.size() == std::ssize(free) ? std::optional(lid) : std::nullopt;
}

/// A cut that is worked out on copies, and then made or not.
class Cut {
public:
    Cut(CellMesh& mesh, int cell, Places places) : mesh_(mesh), cell_(cell), places_(std::move(places)) {}

    /// With `fan`, the new face is made of triangles about its newest node.
    bool make(bool fan) {
        std::vector<Face> faces = mesh_.cells[cell_].faces;
        add_nodes(faces);
        if (!(share_faces(faces) && close(fan))) {
            mesh_.points.resize(mesh_.cells_at.size());
            return false;
        }
        for (const Edge& edge : edges_) hang_node(edge);
        for (const auto& [face, line] : lines_) divide_beyond(face, line);
        const SmallVector<int, 8> first = CellMesh::nodes_of(halves_[0]);
        for (const int node : CellMesh::nodes_of(halves_[1])) {
            SmallVector<int, 8>& cells = mesh_.cells_at[node];
            if (std::ranges::count(first, node)) cells.push_back(cell_);
            *std::ranges::find(cells, cell_) = mesh_.cell_count();
        }
        mesh_.cells.push_back({{}, mesh_.cells[cell_].frame});
        for (const int half : {0, 1}) {
            CellMesh::Cell& cell = half ? mesh_.cells.back() : mesh_.cells[cell_];
            cell.faces = std::move(halves_[half]);
            cell.first_faces = static_cast<int>(cell.faces.size());
        }
        return true;
    }

    /// After `make`: the node of the cut that stands for the middle of an edge of the frame.
    int node_on(const Edge& edge) const {
        if (const int node = mesh_.middle(edge[0], edge[1]); node >= 0) return node;
        const Vec3 middle = 0.5 * (mesh_.points[edge[0]] + mesh_.points[edge[1]]);
        return std::ranges::min(lid_, {}, [&](int node) { return norm(mesh_.points[node] - middle); });
    }

private:
    void add_nodes(std::vector<Face>& faces) {
        for (const Face& face : mesh_.cells[cell_].faces) {
            for (int k = 0; k < face.nodes.size(); ++k) {
                const int a = face.nodes[k], b = face.nodes[(k + 1) % face.nodes.size()];
                const int node = static_cast<int>(mesh_.points.size());
                if (!(places_[a] < 0 && places_[b] > 0) || !hang(faces, a, b, node, mesh_.dimension)) continue;
                const double share = places_[a] / (places_[a] - places_[b]);
                mesh_.points.push_back(mesh_.points[a] + share * (mesh_.points[b] - mesh_.points[a]));
                places_[node] = 0;
                edges_.push_back({a, b});
            }
        }
    }

    bool share_faces(const std::vector<Face>& faces) {
        for (const Face& face : faces) {
            // The last node of the cut before each change of side.
            FaceNodes crossings;
            double side = 0;
            for (int k = 0, count = face.nodes.size(); k < 2 * count; ++k) {
                const double place = places_[face.nodes[k % count]];
                if (k >= count && place * side < 0) crossings.push_back(face.nodes[(k - 1) % count]);
                if (place != 0) side = place;
            }
            if (side == 0 || crossings.size() > 2) return false;
            if (crossings.empty()) {
                halves_[side > 0].push_back(face);
                continue;
            }
            lines_.emplace_back(face, Edge{crossings[0], crossings[1]});
            for (const Face& piece : divided(face, lines_.back().second))
                halves_[places_[piece.nodes[1]] > 0].push_back(piece);
        }
        return true;
    }

    bool close(bool fan) {
        const std::optional<FaceNodes> lid = lid_of(halves_[0], mesh_.dimension);
        if (!lid || halves_[1].empty()) return false;
        lid_ = *lid;
        if (mesh_.dimension == 3) std::rotate(lid_.begin(), std::ranges::max_element(lid_), lid_.end());
        for (int k = 2; k <= (fan ? lid_.size() - 1 : 2); ++k) {
            Face face{fan ? FaceNodes{lid_[0], lid_[k - 1], lid_[k]} : lid_};
            halves_[0].push_back(face);
            std::ranges::reverse(face.nodes);
            halves_[1].push_back(face);
        }
        const auto [small, large] =
            std::minmax({mesh_.element(halves_[0]).volume(), mesh_.element(halves_[1]).volume()});
        return small > 0.05 * large;
    }

    void hang_node(const Edge& edge) {
        const auto [a, b] = edge;
        const int node = static_cast<int>(mesh_.cells_at.size());
        mesh_.cells_at.push_back({cell_});
        for (const int cell : mesh_.cells_at[a]) {
            if (cell != cell_ && std::ranges::count(mesh_.cells_at[b], cell) &&
                hang(mesh_.cells[cell].faces, a, b, node, mesh_.dimension))
                mesh_.cells_at[node].push_back(cell);
        }
        if (std::abs(places_[a] + places_[b]) < 1e-9) mesh_.middles[edge_key(a, b)] = node;
        if (!mesh_.set_of_node.contains(a) || !mesh_.set_of_node.contains(b)) return;
        const auto [entry, is_new] =
            mesh_.set_of_middle.emplace(edge_key(mesh_.set_of_node[a], mesh_.set_of_node[b]), mesh_.image_sets.size());
        if (is_new) mesh_.image_sets.emplace_back();
        mesh_.image_sets[mesh_.set_of_node[node] = entry->second].push_back(node);
    }

    void divide_beyond(const Face& face, const Edge& line) {
        if (face.boundary >= 0) return;
        std::vector<Face>& faces = mesh_.cells[mesh_.beyond(cell_, face)].faces;
        const auto same = std::ranges::find_if(
            faces, [&](const Face& other) { return std::ranges::is_permutation(other.nodes, face.nodes); });
        const std::array<Face, 2> pieces = divided(*same, line);
        *same = pieces[0];
        faces.push_back(pieces[1]);
    }

    CellMesh& mesh_;
    int cell_;
    Places places_;
    std::vector<Edge> edges_;                   ///< Those that the new nodes lie on.
    std::vector<std::pair<Face, Edge>> lines_;  ///< Where faces are divided.
    std::array<std::vector<Face>, 2> halves_;
    FaceNodes lid_;
};

/// Once an edge to a pyramid's apex is halved, a lower pyramid stands on its base. The rest makes two tetrahedra.
void finish_pyramid(CellMesh& mesh, const CellMesh::Frame& pyramid, int foot, int middle) {
    const auto corner = [&](int step) {
        return pyramid.corners[(std::ranges::find(pyramid.corners, foot) - pyramid.corners.begin() + step) % 4];
    };
    const int rest = mesh.cell_count() - 1;
    mesh.cells[rest].frame = {};
    if (mesh.cells[rest].faces.size() != 6 || !Cut(mesh, rest, {{corner(1), -1}, {corner(3), 1}}).make(false)) return;
    for (const int half : {0, 1})
        mesh.cells[rest + half].frame = {CellType::tet, {middle, corner(2), pyramid.corners[4], corner(1 + 2 * half)}};
}

}  // namespace

bool halve(CellMesh& mesh, int cell, const Halving& halving) {
    const CellMesh::Frame frame = mesh.cells[cell].frame;
    const bool at_apex = frame.type == CellType::pyramid && halving.edges.size() == 1;
    Places places = places_of(mesh, cell, halving);
    if (places.empty()) return false;
    Cut cut(mesh, cell, std::move(places));
    if (!cut.make(at_apex)) return false;
    if (!is_standard(frame.type)) return true;

    CellMesh::Frame &first = mesh.cells[cell].frame, &second = mesh.cells.back().frame;
    for (const Edge& edge : halving.edges) {
        std::ranges::replace(first.corners, edge[1], cut.node_on(edge));
        std::ranges::replace(second.corners, edge[0], cut.node_on(edge));
    }
    if (frame.block >= 0) {
        const int end = halving.edges[0][1], axis = end == frame.corners[1] ? 0 : end == frame.corners[3] ? 1 : 2;
        second.low[axis] += second.size[axis] = first.size[axis] /= 2;
    }
    if (at_apex) finish_pyramid(mesh, frame, halving.edges[0][0], cut.node_on(halving.edges[0]));
    return true;
}

}  // namespace gusset
