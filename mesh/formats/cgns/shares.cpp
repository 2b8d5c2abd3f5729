#include "mesh/formats/cgns/shares.hpp"

#include "core/error.hpp"
#include "mesh/closed_cells.hpp"
#include "mesh/formats/cgns/elements.hpp"
#include "mesh/formats/cgns/points.hpp"

#include <bit>

namespace gusset {
namespace {

constexpr int64_t chunk = 1 << 18;  // values that are read at a time

/// Finds the stretches of a section by reading it through, where its elements differ in kind or in length.
void scan_section(const CgnsSection& section, int dimension, int64_t most, CgnsShare share,
                  std::vector<CgnsShare>& shares, const CgnsSection::Visitor& take_face) {
    section.for_each(
        dimension,
        [&](const CgnsElement& element) {
            if ((element.number - section.first) % most == 0) {
                share.stretch = {element.number, 0, element.start};
                shares.push_back(share);
            }
            ++shares.back().stretch.count;
            shares.back().stretch.end = element.end;
            shares.back().cells += element.dimension == dimension;
            if (element.dimension == dimension - 1) take_face(element);
        },
        chunk);
}

/// Reads the shares of one rank.
class ShareReader {
public:
    ShareReader(const CgnsFile& file, int dimension, const CgnsPlan& plan, const std::vector<CgnsShare>& shares)
        : file_(file), dimension_(dimension), plan_(plan), shares_(shares), version_(file.version()) {}

    /// The faces in them, and the faces that their polyhedra have, by their numbers among all.
    void list_faces(std::vector<int64_t>& numbers, std::vector<FaceNodes>& faces, std::vector<int64_t>& wanted) const {
        for (const CgnsShare& share : shares_) {
            const CgnsZonePlan& zone = plan_.zones[share.zone];
            if (std::ranges::max(zone.sections, {}, &CgnsZonePlan::Section::first_face).first_face < 0) continue;
            for_each(share, [&](const CgnsElement& element) {
                if (element.type == CellType::polyhedron) {
                    for (const int64_t face : element.list) wanted.push_back(zone.face_of(std::abs(face)));
                } else if (element.dimension == 2) {
                    numbers.push_back(zone.face_of(element.number));
                    faces.push_back(element.corners());
                }
            });
        }
        if (std::ranges::count(wanted, -1)) refuse("a cell has a face that is in no section");
    }

    /// On the numbers of the nodes among all. `faces` are those that were wanted.
    ZoneCells read_cells(std::vector<FaceNodes> faces) const {
        ZoneCells cells;
        Zone& zone = cells.zone;
        auto next_face = faces.begin();
        for (const CgnsShare& share : shares_) {
            if (share.cells == 0) continue;
            const CgnsZonePlan& plan = plan_.zones[share.zone];
            const std::vector<int64_t> general = general_cells(share);
            const size_t first_corner = zone.corners.size();
            int64_t number = share.first_cell;
            for_each(share, [&](const CgnsElement& element) {
                if (element.dimension != dimension_) return;
                const bool may_be_standard = !std::ranges::binary_search(general, number - plan.first_cell + 1);
                cells.cells.push_back(number++);
                if (is_standard(element.type)) return add_standard_cell(element, zone);
                if (element.list.size() < 3 || element.list.size() >= most_faces) refuse("a cell is damaged");
                if (dimension_ == 2) return zone.add_polygon(element.corners(), may_be_standard);
                std::vector<FaceNodes> own;
                for (const int64_t face : element.list) {
                    own.push_back(std::move(*next_face++));
                    if (face < 0) std::reverse(own.back().begin(), own.back().end());
                }
                if (!add_closed_cell(zone, own, 3, may_be_standard)) refuse("nodes hang on the edges of its polyhedra");
            });
            for (int& node : std::span(zone.corners).subspan(first_corner)) {
                if (node < 0 || node >= plan.node_count) refuse("an element uses a node that does not exist");
                node += static_cast<int>(plan.first_node);
            }
        }
        return cells;
    }

    /// The points of the nodes from `first` to `end`.
    std::vector<Vec3> read_points(int64_t first, int64_t end) const {
        std::vector<Vec3> points;
        for (const CgnsZonePlan& zone : plan_.zones) {
            const auto place = [&](int64_t node) {
                return static_cast<int>(std::clamp<int64_t>(node - zone.first_node, 0, zone.node_count));
            };
            if (place(first) == place(end)) continue;
            std::ranges::copy(cgns_points_of(file_, zone.path).read({place(first), 0, 0}, {place(end), 1, 1}),
                              std::back_inserter(points));
        }
        return points;
    }

private:
    void for_each(const CgnsShare& share, const CgnsSection::Visitor& visit) const {
        CgnsSection(file_.node(plan_.zones[share.zone].sections[share.section].path), version_)
            .for_each(share.stretch, dimension_, visit, chunk);
    }

    /// The part of the zone's list of general cells that is about a share's, found by bisection.
    std::vector<int64_t> general_cells(const CgnsShare& share) const {
        const CgnsZonePlan& zone = plan_.zones[share.zone];
        const std::optional<CgnsNode> marks = file_.node(zone.path).find(cgns_general_cells);
        if (!marks) return {};
        const CgnsNode list = marks->child("Cells");
        const int64_t size = list.shape().empty() ? 0 : list.shape()[0];
        int64_t low = 0;
        for (int64_t high = size; low < high;) {
            const int64_t middle = (low + high) / 2;
            list.integers(1, {{middle}, {middle + 1}})[0] <= share.first_cell - zone.first_cell ? low = middle + 1
                                                                                                : high = middle;
        }
        return low == size ? std::vector<int64_t>() : list.integers(0, {{low}, {std::min(size, low + share.cells)}});
    }

    const CgnsFile& file_;
    int dimension_;
    const CgnsPlan& plan_;
    const std::vector<CgnsShare>& shares_;
    double version_;
};

/// Lists the nodes that the cells use, and puts the cells on their places in that list.
void localise_nodes(ZoneCells& cells) {
    std::vector<int>& corners = cells.zone.corners;
    if (corners.empty()) return;
    // A bit for each node in the range that is used, and a running count for each word of them.
    const auto [lowest, highest] = std::ranges::minmax(corners);
    std::vector<uint64_t> used((highest - lowest) / 64 + 1);
    for (const int node : corners) used[(node - lowest) / 64] |= uint64_t{1} << (node - lowest) % 64;
    std::vector<int> before;
    for (size_t word = 0; word < used.size(); ++word) {
        before.push_back(static_cast<int>(cells.nodes.size()));
        for (uint64_t bits = used[word]; bits; bits &= bits - 1)
            cells.nodes.push_back(lowest + 64 * static_cast<int64_t>(word) + std::countr_zero(bits));
    }
    for (int& node : corners) {
        const int word = (node - lowest) / 64, bit = (node - lowest) % 64;
        node = before[word] + std::popcount(used[word] & ((uint64_t{1} << bit) - 1));
    }
}

}  // namespace

int64_t CgnsZonePlan::face_of(int64_t element) const {
    const auto after = std::ranges::upper_bound(sections, element, {}, &Section::first);
    if (after == sections.begin()) return -1;
    const Section& section = *std::prev(after);
    return section.first_face < 0 || element >= section.first + section.count
               ? -1
               : section.first_face + element - section.first;
}

void plan_zone(const CgnsNode& zone, const std::vector<CgnsSection>& sections, int dimension, int64_t most,
               CgnsPlan& plan, std::vector<CgnsShare>& shares, std::vector<CgnsFace>& faces) {
    const bool polyhedra = std::ranges::count(sections, cgns_nface_code, &CgnsSection::code) > 0;
    if (dimension == 2 ? polyhedra : !polyhedra && std::ranges::any_of(sections, &CgnsSection::has_lists))
        refuse("{}", dimension == 2 ? "its polygons are given by their edges" : "it has no NFACE_n section");
    CgnsZonePlan& own =
        plan.zones.emplace_back(CgnsZonePlan{zone.path(), plan.cells, 0, plan.nodes, zone.integers(2)[0]});
    for (int number = 0; number < std::ssize(sections); ++number) {
        const CgnsSection& section = sections[number];
        const bool uniform = section.code != cgns_mixed_code && !(section.has_lists() && dimension == 2);
        const int of_all = !uniform              ? -1
                           : section.has_lists() ? 2 + (section.code == cgns_nface_code)
                                                 : section.kind().dimension;
        const bool has_faces = polyhedra && (of_all < 0 || of_all == 2);
        own.sections.push_back({section.node.path(), section.first, section.count(), has_faces ? plan.faces : -1});
        plan.faces += has_faces ? section.count() : 0;

        const size_t first = shares.size();
        const CgnsShare blank{static_cast<int>(plan.zones.size()) - 1, number};
        if (of_all >= dimension || (of_all == 2 && polyhedra)) {
            for (const CgnsStretch& stretch : section.stretches(most))
                shares.push_back({blank.zone, number, stretch, 0, stretch.count * (of_all == dimension)});
        }
        if (of_all > dimension) refuse("it has 3-D elements in a 2-D base");
        if (shares.size() == first && (of_all < 0 || of_all >= dimension - 1)) {
            scan_section(section, dimension, most, blank, shares, [&](const CgnsElement& face) {
                if (!polyhedra) faces.push_back({face.number, number, face.corners()});
            });
        }
        for (CgnsShare& share : std::span(shares).subspan(first))
            share.first_cell = std::exchange(plan.cells, plan.cells + share.cells);
    }
    std::erase_if(shares, [&](const CgnsShare& share) {
        return share.cells == 0 && plan.zones[share.zone].sections[share.section].first_face < 0;
    });
    std::ranges::stable_sort(faces, {}, &CgnsFace::number);
    own.cell_count = plan.cells - own.first_cell;
    plan.nodes += own.node_count;
    if (plan.nodes > std::numeric_limits<int>::max()) refuse("its zones have more than 2,147,483,647 nodes");
}

ZoneCells read_shares(const CgnsFile& file, int dimension, const CgnsPlan& plan, const std::vector<CgnsShare>& shares,
                      const Communicator& ranks, CgnsFaceTable& table) {
    std::optional<ShareReader> reader;
    std::vector<FaceNodes> faces;
    std::vector<int64_t> numbers, wanted;
    ranks.together([&] { reader.emplace(file, dimension, plan, shares).list_faces(numbers, faces, wanted); });
    if (plan.faces > 0) {
        table.nodes = Route(ranks, std::exchange(numbers, {}), plan.faces).store(std::exchange(faces, {}).data());
        table.uses.assign(table.nodes.size(), 0);
        const Route route(ranks, wanted, plan.faces);
        route.update(table.uses, std::vector<char>(wanted.size()).data(), [](int& uses, char /*unused*/) { ++uses; });
        faces = route.fetch(table.nodes);
    }
    ZoneCells cells;
    std::vector<Vec3> slab;
    ranks.together([&] {
        if (std::ranges::any_of(table.uses, [](int uses) { return uses > 2; })) refuse("three cells share a face");
        cells = reader->read_cells(std::move(faces));
        localise_nodes(cells);
        const Slabs slabs{plan.nodes, ranks.size()};
        slab = reader->read_points(slabs.first(ranks.rank()), slabs.first(ranks.rank() + 1));
    });
    cells.zone.points = Route(ranks, cells.nodes, plan.nodes).fetch(slab);
    return cells;
}

}  // namespace gusset
