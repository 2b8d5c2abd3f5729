#include "gridtools/refine/sheets.hpp"

#include "gridtools/refine/bending.hpp"
#include "mesh/aspect_ratio.hpp"

#include <utility>

namespace gusset {
namespace {

bool is_box(CellType type) {
    return type == CellType::quad || type == CellType::hex;
}

/// The ways that cut a triangle of the cell.
std::vector<Halving> ways_through_triangles(const CellMesh& mesh, int cell) {
    const CellType type = mesh.cells[cell].frame.type;
    if (type != CellType::triangle && type != CellType::tet && type != CellType::prism) return {};
    std::vector<Halving> ways = halvings_of(mesh, cell);
    if (type == CellType::prism) ways.pop_back();
    return ways;
}

double length_of(const Halving& halving) {
    return norm(halving.extent);
}

}  // namespace

SheetCutter::SheetCutter(CellMesh& mesh, const SmoothSurface& surface, bool whole_lines)
    : mesh_(mesh), surface_(surface), whole_lines_(whole_lines), conforms_(mesh.cell_count()) {
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        classify(cell);
        origins_.push_back(cell);
        families_.push_back({cell});
    }
}

void SheetCutter::classify(int cell) {
    const CellMesh::Cell& own = mesh_.cells[cell];
    const auto is_periodic = [&](const CellMesh::Face& face) {
        return face.boundary >= 0 && mesh_.boundaries[face.boundary].periodic;
    };
    conforms_[cell] = (is_standard(own.frame.type) && (whole_lines_ || !is_box(own.frame.type))) ||
                      std::ranges::any_of(own.faces, is_periodic) ||
                      aspect_ratio(mesh_.element(cell)) > thin_aspect_ratio;
}

bool SheetCutter::conforms(int cell) const {
    return conforms_[cell];
}

bool SheetCutter::is_stretched(int cell) const {
    const std::vector<Halving> ways = ways_through_triangles(mesh_, cell);
    return !ways.empty() &&
           length_of(std::ranges::max(ways, {}, length_of)) > 5 * length_of(std::ranges::min(ways, {}, length_of));
}

bool SheetCutter::would_flatten(int cell, const Halving& halving) const {
    const std::vector<Halving> ways = ways_through_triangles(mesh_, cell);
    return std::ranges::count(ways, halving.edges, &Halving::edges) &&
           length_of(halving) < 0.8 * length_of(std::ranges::max(ways, {}, length_of)) && !is_stretched(cell);
}

std::optional<Halving> SheetCutter::way_through(int cell, const Halving& other) const {
    for (const Halving& way : halvings_of(mesh_, cell)) {
        if (std::ranges::any_of(other.edges, [&](const Edge& edge) { return way.has_edge(edge[0], edge[1]); }))
            return way;
    }
    return {};
}

/// Adds the cells that conform to an edge, or to its periodic images. Returns false if one that must, cannot.
bool SheetCutter::extend(Sheet& sheet, std::set<int>& members, const Edge& edge) const {
    const auto images = [&](int node) {
        const bool periodic = mesh_.set_of_node.contains(edge[0]) && mesh_.set_of_node.contains(edge[1]);
        return periodic ? mesh_.image_sets[mesh_.set_of_node.at(node)] : std::vector{node};
    };
    for (const int a : images(edge[0])) {
        for (const int b : images(edge[1])) {
            for (const int cell : mesh_.cells_at[a]) {
                if (a == b || !conforms_[cell] || !std::ranges::count(mesh_.cells_at[b], cell) ||
                    members.contains(cell))
                    continue;
                if (const std::optional<Halving> way = way_through(cell, {{Edge{a, b}}})) {
                    members.insert(cell);
                    sheet.emplace_back(cell, *way);
                } else if (!is_standard(mesh_.cells[cell].frame.type) && mesh_.set_of_node.contains(a) &&
                           mesh_.set_of_node.contains(b)) {
                    return false;
                }
            }
        }
    }
    return true;
}

SheetCutter::Sheet SheetCutter::sheet_from(int cell, const Halving& halving) const {
    Sheet sheet{{cell, halving}};
    std::set<int> members{cell};
    for (size_t next = 0; next < sheet.size(); ++next) {
        const auto [member, way] = sheet[next];
        for (const Edge& edge : way.edges) {
            if (!extend(sheet, members, edge)) return {};
        }
        if (!way.edges.empty()) continue;
        const std::vector<CellMesh::Face>& faces = mesh_.cells[member].faces;
        if (std::ranges::any_of(CellMesh::nodes_of(faces), [&](int node) { return mesh_.set_of_node.contains(node); }))
            return {};
        // A plane goes on through a stack of thin polyhedra.
        const auto area_of = [&](const CellMesh::Face& face) { return norm(mesh_.polygon(face.nodes).area_vector()); };
        double surface = 0;
        for (const CellMesh::Face& face : faces) surface += area_of(face);
        for (const CellMesh::Face& face : faces) {
            const int other = face.boundary < 0 && area_of(face) > 0.25 * surface ? mesh_.beyond(member, face) : -1;
            if (other < 0 || !conforms_[other] || is_standard(mesh_.cells[other].frame.type)) continue;
            if (members.insert(other).second) sheet.emplace_back(other, way);
        }
    }
    return sheet;
}

bool SheetCutter::cut_sheet(int cell, const Halving& halving, bool keep_shapes) {
    const Sheet sheet = sheet_from(cell, halving);
    for (const auto& [member, way] : sheet) {
        if (!keep_shapes || !would_flatten(member, way)) continue;
        // The caller then looks for its edge again.
        if (cut_sheet(member, std::ranges::max(ways_through_triangles(mesh_, member), {}, length_of), true))
            return true;
    }
    const int first_node = static_cast<int>(mesh_.points.size()), first_cell = mesh_.cell_count();
    for (const auto& [member, way] : sheet) {
        if (!halve(mesh_, member, way)) continue;
        touched_.insert(member);
        const int origin = origins_[member];
        for (int added = static_cast<int>(origins_.size()); added < mesh_.cell_count(); ++added) {
            origins_.push_back(origin);
            families_[origin].push_back(added);
            touched_.insert(added);
        }
    }
    if (held_from_ < 0) bend_to_surface(mesh_, first_node, surface_);
    conforms_.resize(mesh_.cell_count());
    for (const auto& member : sheet) classify(member.first);
    for (int added = first_cell; added < mesh_.cell_count(); ++added) classify(added);
    for (int node = first_node; node < std::ssize(mesh_.points); ++node)
        touched_.insert(mesh_.cells_at[node].begin(), mesh_.cells_at[node].end());
    return mesh_.cell_count() > first_cell;
}

void SheetCutter::bend() {
    if (held_from_ >= 0) bend_to_surface(mesh_, std::exchange(held_from_, -1), surface_);
}

std::optional<Halving> SheetCutter::owed_cut(int cell) const {
    const CellMesh::Cell& own = mesh_.cells[cell];
    if (CellMesh::is_plain(own)) return {};
    if (!is_standard(own.frame.type)) {
        if (std::ssize(own.faces) <= 2 * own.first_faces + 2) return {};
        return std::ranges::max(halvings_of(mesh_, cell), {}, length_of);
    }
    for (const Halving& way : halvings_of(mesh_, cell)) {
        int halved = 0, quartered = 0;
        for (const auto& [a, b] : way.edges) {
            const int node = mesh_.middle(a, b);
            halved += node >= 0;
            quartered += node >= 0 && (mesh_.middle(a, node) >= 0 || mesh_.middle(node, b) >= 0);
        }
        if (quartered || halved >= (conforms_[cell] ? 1 : way.edges.size())) return way;
    }
    return {};
}

void SheetCutter::pay_owed_cuts() {
    constexpr int largest_family = 64;  // which no round needs: it ends any chain of cuts that feed each other
    while (!touched_.empty()) {
        const int cell = touched_.extract(touched_.begin()).value();
        const std::optional<Halving> way = owed_cut(cell);
        if (way && families_[origins_[cell]].size() < largest_family && cut_sheet(cell, *way, false)) continue;
        CellMesh::Cell& own = mesh_.cells[cell];
        if (is_box(own.frame.type) || !is_standard(own.frame.type) || CellMesh::is_plain(own)) continue;
        own.frame = {mesh_.dimension == 2 ? CellType::polygon : CellType::polyhedron};
        classify(cell);
    }
}

void SheetCutter::cut(int origin, const Halving& halving, bool keep_shapes) {
    if (halving.edges.empty()) {
        // Of a family that its neighbours' cuts have halved this way already, each member is short.
        for (const int cell : SmallVector(families_[origin])) {
            const Element element = mesh_.element(cell);
            const auto along = [&](const Vec3& point) {
                return dot(point, halving.extent) / dot(halving.extent, halving.extent);
            };
            const auto [low, high] = std::ranges::minmax(element.corner, {}, along);
            if (along(high - low) > 0.7)
                cut_sheet(cell, {{}, along(high - low) * halving.extent, element.centre()}, false);
        }
    }
    for (int member = 0; !halving.edges.empty() && member < families_[origin].size(); ++member) {
        const int cell = families_[origin][member];
        const std::optional<Halving> way = way_through(cell, halving);
        if (way && cut_sheet(cell, *way, keep_shapes)) member = -1;
    }
    pay_owed_cuts();
}

}  // namespace gusset
