#include "mesh/formats/cgns/bulk.hpp"

#include "core/route.hpp"
#include "mesh/formats/cgns/sections.hpp"

namespace gusset {
namespace {

constexpr size_t most_runs = 16;

/// How much there is of a zone: in all, on one rank, or on the ranks before it.
struct Amounts {
    int64_t nodes = 0, cells = 0, corners = 0, general_cells = 0;
    int64_t faces = 0, face_nodes = 0, cell_faces = 0;  ///< Of polyhedra. Each face counts once in the first two.

    void operator+=(const Amounts& more) {
        for (const auto member : {&Amounts::nodes, &Amounts::cells, &Amounts::corners, &Amounts::general_cells,
                                  &Amounts::faces, &Amounts::face_nodes, &Amounts::cell_faces})
            this->*member += more.*member;
    }
};

struct Summary {
    struct Run {
        CellType type;
        int64_t cells;
    };
    Amounts amounts;
    std::vector<Run> runs;  ///< Of cells of one type. Those after the first that is too many are left out.

    void add(const Run& run) {
        if (runs.size() > most_runs) return;
        runs.empty() || runs.back().type != run.type ? runs.push_back(run) : void(runs.back().cells += run.cells);
    }
    template <class Archive>
    void members(Archive& archive) {
        archive(amounts, runs);
    }
};

/// Elements of varying length.
struct Lists {
    std::vector<int> stream, ends;

    void close() { ends.push_back(static_cast<int>(stream.size())); }
};

template <class T>
void add_piece(BulkArray& array, int64_t first, const std::vector<T>& values) {
    const auto* bytes = reinterpret_cast<const char*>(values.data());
    if (!values.empty()) array.pieces.push_back({first, {bytes, bytes + values.size() * sizeof(T)}});
}

void add_points(std::span<BulkArray> coordinates, int64_t first, std::span<const Vec3> points) {
    std::vector<double> values(points.size());
    for (int axis = 0; axis < std::ssize(coordinates); ++axis) {
        std::ranges::transform(points, values.begin(), [&](const Vec3& point) { return point[axis]; });
        add_piece(coordinates[axis], first, values);
    }
}

class BulkMaker {
public:
    BulkMaker(CgnsLayout& layout, const Communicator& ranks)
        : layout_(layout), ranks_(ranks), dimension_(broadcast(ranks, layout.grid.dimension)) {}

    void add_blocks();
    void add_zones(JoinedCells joined);

    GridBulk bulk;

private:
    struct Node {
        Vec3 point;
        int number = -1;  ///< In its zone, from 0; -1 if no cell has it.
    };

    int add_array(int64_t count, bool of_reals = false);
    std::span<BulkArray> add_coordinates(ZoneBulk& owner);
    /// The places of a zone's cells on this rank.
    std::pair<int, int> cells_of(size_t zone) const;
    void mark_named_faces();
    bool is_new(int cell, int face) const;
    void count(const std::vector<Node>& slab, int64_t first_node);
    void number_nodes();
    void number_faces();
    void add_lists(const ZoneBulk::Section& section, int64_t first, int64_t first_value, Lists lists);
    void add_runs(size_t zone, ZoneBulk& owner);
    void add_cell_lists(size_t zone, ZoneBulk& owner);
    void add_polyhedra(size_t zone, ZoneBulk& owner);

    CgnsLayout& layout_;
    const Communicator& ranks_;
    int dimension_;
    JoinedCells joined_;  ///< This rank's slab.
    std::vector<Summary> whole_;
    std::vector<Amounts> before_, named_;  ///< Named faces come first, from the root.
    std::vector<int> node_numbers_;        ///< Of this rank's points, from 1.
    FaceTable<int> face_numbers_;          ///< From 1; negative for the second cell of a face.
};

int BulkMaker::add_array(int64_t count, bool of_reals) {
    bulk.arrays.push_back({of_reals, count});
    return static_cast<int>(bulk.arrays.size()) - 1;
}

std::span<BulkArray> BulkMaker::add_coordinates(ZoneBulk& owner) {
    owner.coordinates = static_cast<int>(bulk.arrays.size());
    for (int axis = 0; axis < dimension_; ++axis) add_array(owner.nodes, true);
    return std::span(bulk.arrays).last(dimension_);
}

void BulkMaker::add_blocks() {
    std::vector<int64_t> counts;
    for (const Block& block : layout_.grid.blocks) counts.push_back(block.node_number({0, 0, block.nodes[2]}));
    for (const int64_t nodes : broadcast(ranks_, counts))
        add_coordinates(bulk.owners.emplace_back(ZoneBulk{.nodes = nodes}));
    const auto coordinates = [&](size_t block) {
        return std::span(bulk.arrays).subspan(block * dimension_, dimension_);
    };
    for (size_t block = 0; block < counts.size(); ++block)
        add_points(coordinates(block), 0, layout_.grid.blocks[block].points);
    for_each_slab(layout_.grid, ranks_, [&](const BlockWindow& window) {
        // A slab's last plane of nodes is the next one's first.
        const int axis = dimension_ - 1, planes = window.block.nodes[axis];
        const size_t plane = window.block.points.size() / planes;
        const bool is_last = window.low[axis] + planes > window.block_cells[axis];
        add_points(coordinates(window.number), static_cast<int64_t>(plane) * window.low[axis],
                   std::span(window.block.points).first(plane * (is_last ? planes : planes - 1)));
    });
}

std::pair<int, int> BulkMaker::cells_of(size_t zone) const {
    const std::vector<int64_t>& cells = joined_.cells.cells;
    const auto place = [&](int64_t cell) {
        return static_cast<int>(std::ranges::lower_bound(cells, cell) - cells.begin());
    };
    return {place(joined_.first_cells[zone]), place(joined_.first_cells[zone + 1])};
}

void BulkMaker::mark_named_faces() {
    const Slabs slabs{joined_.first_cells.back(), ranks_.size()};
    std::vector<std::vector<std::array<int64_t, 2>>> marks(ranks_.size());  // a face's key and its number
    const size_t blocks = layout_.grid.blocks.size();
    for (size_t zone = 0; zone < layout_.grid.zones.size(); ++zone) {
        for (const auto& [label, faces] : layout_.groups(static_cast<int>(blocks + zone))) {
            for (const OuterFace* face : faces) {
                const int64_t cell = joined_.first_cells[zone] + layout_.grid.zones[zone].whole_number(
                                                                     face->cell - layout_.first_cells[blocks + zone]);
                marks[slabs.owner(cell)].push_back({face_key(cell, face->face), ++named_[zone].faces});
                named_[zone].face_nodes += face->polygon.size();
            }
        }
    }
    named_ = broadcast(ranks_, named_);
    face_numbers_ = {joined_.cells.zone, 0};
    marks = exchange(ranks_, std::move(marks));
    for (const auto& [key, number] : marks[0])
        face_numbers_.at(key - face_key(slabs.first(ranks_.rank()), 0)) = static_cast<int>(number);
}

/// Whether a face gets its number from this cell.
bool BulkMaker::is_new(int cell, int face) const {
    const int64_t other = joined_.cells.across[cell][face].key;
    return other < 0 ? face_numbers_[cell][face] == 0 : other > face_key(joined_.cells.cells[cell], face);
}

void BulkMaker::count(const std::vector<Node>& slab, int64_t first_node) {
    const Zone& cells = joined_.cells.zone;
    std::map<size_t, Summary> own;
    for (size_t zone = 0; zone < whole_.size(); ++zone) {
        Summary summary;
        Amounts& amounts = summary.amounts;
        for (int64_t node = std::max(joined_.first_nodes[zone], first_node);
             node < std::min(joined_.first_nodes[zone + 1], first_node + std::ssize(slab)); ++node)
            amounts.nodes += slab[node - first_node].number >= 0;
        for (auto [cell, end] = cells_of(zone); cell < end; ++cell) {
            summary.add({cells.types[cell], 1});
            amounts += {0, 1, std::ssize(cells.nodes(cell)), !is_standard(cells.types[cell])};
            for (int face = 0; !face_numbers_.empty() && face < cells.faces(cell).size(); ++face) {
                const int64_t first = is_new(cell, face);
                amounts += {.faces = first, .face_nodes = first * std::ssize(cells.faces(cell)[face]), .cell_faces = 1};
            }
        }
        if (amounts.nodes + amounts.cells > 0) own[zone] = summary;
    }
    int rank = 0;
    for (const std::map<size_t, Summary>& summaries : all_gather(ranks_, own)) {
        for (const auto& [zone, summary] : summaries) {
            whole_[zone].amounts += summary.amounts;
            for (const Summary::Run& run : summary.runs) whole_[zone].add(run);
            if (rank < ranks_.rank()) before_[zone] += summary.amounts;
        }
        ++rank;
    }
}

void BulkMaker::number_nodes() {
    const ZoneCells& cells = joined_.cells;
    const Route route(ranks_, cells.nodes, joined_.first_nodes.back());
    std::vector<Node> slab(route.size()), own;
    for (const Vec3& point : cells.zone.points) own.push_back({point});
    for (const int node : cells.zone.corners) own[node].number = 0;
    route.update(slab, std::exchange(own, {}).data(),
                 [](Node& entry, const Node& node) { entry = node.number < 0 ? entry : node; });
    count(slab, route.first());
    std::vector<int> numbers(slab.size());
    for (size_t zone = 0; zone < whole_.size(); ++zone) {
        std::vector<Vec3> points;
        for (int64_t node = std::max<int64_t>(joined_.first_nodes[zone] - route.first(), 0);
             node < std::min(joined_.first_nodes[zone + 1] - route.first(), route.size()); ++node) {
            if (slab[node].number < 0) continue;
            points.push_back(slab[node].point);
            numbers[node] = static_cast<int>(before_[zone].nodes + std::ssize(points));
        }
        add_points(add_coordinates(bulk.owners.emplace_back(ZoneBulk{.nodes = whole_[zone].amounts.nodes})),
                   before_[zone].nodes, points);
    }
    node_numbers_ = route.fetch(numbers);

    std::vector<int64_t> held;
    for (size_t zone = 0; zone < layout_.grid.zones.size(); ++zone)
        std::ranges::copy(node_numbers(layout_.grid.zones[zone], joined_.first_nodes[zone]), std::back_inserter(held));
    numbers = Route(ranks_, held, route.total()).fetch(numbers);
    auto next = numbers.begin();
    for (const Zone& zone : layout_.grid.zones) {
        layout_.node_numbers.emplace_back(next, next + std::ssize(zone.points));
        next += std::ssize(zone.points);
    }
}

void BulkMaker::number_faces() {
    const Slabs slabs{joined_.first_cells.back(), ranks_.size()};
    std::vector<std::vector<std::array<int64_t, 2>>> seconds(ranks_.size());  // as in mark_named_faces
    for (size_t zone = 0; zone < whole_.size(); ++zone) {
        int64_t number = named_[zone].faces + before_[zone].faces;
        for (auto [cell, end] = cells_of(zone); cell < end; ++cell) {
            for (int face = 0; face < std::ssize(face_numbers_[cell]); ++face) {
                if (!is_new(cell, face)) continue;
                face_numbers_[cell][face] = static_cast<int>(++number);
                if (const int64_t other = joined_.cells.across[cell][face].key; other >= 0)
                    seconds[slabs.owner(cell_of(other))].push_back({other, -number});
            }
        }
    }
    for (const auto& list : exchange(ranks_, std::move(seconds))) {
        for (const auto& [key, number] : list)
            face_numbers_.at(key - face_key(slabs.first(ranks_.rank()), 0)) = static_cast<int>(number);
    }
}

/// `first` and `first_value` are where the lists start in the section.
void BulkMaker::add_lists(const ZoneBulk::Section& section, int64_t first, int64_t first_value, Lists lists) {
    add_piece(bulk.arrays[section.stream], first_value, lists.stream);
    if (section.offsets < 0 || lists.ends.empty()) return;
    if (first == 0) add_piece(bulk.arrays[section.offsets], 0, std::vector{0});
    for (int& end : lists.ends) end = static_cast<int>(end + first_value);
    add_piece(bulk.arrays[section.offsets], first + 1, lists.ends);
}

/// A section for each run of cells of one type, which every program reads.
void BulkMaker::add_runs(size_t zone, ZoneBulk& owner) {
    auto [cell, end] = cells_of(zone);
    int64_t first = joined_.first_cells[zone];
    for (const auto& [type, cells] : whole_[zone].runs) {
        const Shape& shape = shape_of(type);
        owner.sections.push_back(
            {shape.name, cgns_cell_codes[static_cast<int>(type)], cells, add_array(cells * shape.corners)});
        const int64_t skipped = cell < end ? joined_.cells.cells[cell] - first : 0;
        std::vector<int> stream;
        for (first += cells; cell < end && joined_.cells.cells[cell] < first; ++cell) {
            for (const int node : joined_.cells.zone.nodes(cell)) stream.push_back(node_numbers_[node]);
        }
        add_piece(bulk.arrays.back(), skipped * shape.corners, stream);
    }
}

/// One MIXED section, or one of polygons.
void BulkMaker::add_cell_lists(size_t zone, ZoneBulk& owner) {
    const Amounts &all = whole_[zone].amounts, &before = before_[zone];
    const bool mixed = all.general_cells == 0;
    Lists lists;
    for (auto [cell, end] = cells_of(zone); cell < end; ++cell) {
        if (mixed) lists.stream.push_back(cgns_cell_codes[static_cast<int>(joined_.cells.zone.types[cell])]);
        for (const int node : joined_.cells.zone.nodes(cell)) lists.stream.push_back(node_numbers_[node]);
        lists.close();
    }
    // Elements of varying length have offsets from CGNS 3.4 on, which is written only where polyhedra need it.
    owner.sections.push_back({mixed ? "cells" : "polygons", mixed ? cgns_mixed_code : cgns_ngon_code, all.cells,
                              add_array(all.corners + mixed * all.cells),
                              bulk.has_polyhedra ? add_array(all.cells + 1) : -1});
    add_lists(owner.sections.back(), before.cells, before.corners + mixed * before.cells, std::move(lists));
}

void BulkMaker::add_polyhedra(size_t zone, ZoneBulk& owner) {
    const Amounts &all = whole_[zone].amounts, &before = before_[zone], &named = named_[zone];
    Lists first, faces, cells;
    const int number = static_cast<int>(layout_.grid.blocks.size() + zone);
    for (const auto& [label, group] : ranks_.is_root() ? layout_.groups(number) : CgnsLayout::Groups()) {
        for (const OuterFace* face : group) {
            std::ranges::copy(layout_.file_nodes_of(*face), std::back_inserter(first.stream));
            first.close();
        }
    }
    for (auto [cell, end] = cells_of(zone); cell < end; ++cell) {
        for (int face = 0; face < std::ssize(face_numbers_[cell]); ++face) {
            if (cells.stream.emplace_back(face_numbers_[cell][face]) <= named.faces) continue;
            for (const int node : joined_.cells.zone.face_nodes(cell, face))
                faces.stream.push_back(node_numbers_[node]);
            faces.close();
        }
        cells.close();
    }
    owner.sections = {{"faces", cgns_ngon_code, named.faces + all.faces, add_array(named.face_nodes + all.face_nodes),
                       add_array(named.faces + all.faces + 1)},
                      {"polyhedra", cgns_nface_code, all.cells, add_array(all.cell_faces), add_array(all.cells + 1)}};
    add_lists(owner.sections[0], 0, 0, std::move(first));
    add_lists(owner.sections[0], named.faces + before.faces, named.face_nodes + before.face_nodes, std::move(faces));
    add_lists(owner.sections[1], before.cells, before.cell_faces, std::move(cells));
}

void BulkMaker::add_zones(JoinedCells joined) {
    joined_ = std::move(joined);
    const size_t zones = joined_.first_cells.size() - 1, blocks = bulk.owners.size();
    if (zones == 0) return;
    whole_.resize(zones);
    before_ = named_ = std::vector<Amounts>(zones);
    bulk.has_polyhedra = ranks_.any(!joined_.cells.zone.has_only_standard_cells());
    const bool by_faces = bulk.has_polyhedra && dimension_ == 3;
    if (by_faces) link_faces(joined_.cells, ranks_);
    std::vector<int> owners;
    for (const int64_t cell : joined_.cells.cells)
        owners.push_back(Slabs{joined_.first_cells.back(), ranks_.size()}.owner(cell));
    joined_.cells = migrate(std::move(joined_.cells), owners, ranks_);
    if (by_faces) mark_named_faces();
    number_nodes();
    if (by_faces) number_faces();

    for (size_t zone = 0; zone < zones; ++zone) {
        ZoneBulk& owner = bulk.owners[blocks + zone];
        const Amounts& all = whole_[zone].amounts;
        if (all.general_cells == 0) {
            whole_[zone].runs.size() > most_runs ? add_cell_lists(zone, owner) : add_runs(zone, owner);
            continue;
        }
        // ParaView does not read polygons or polyhedra beside standard cells, so all of a zone's are written alike.
        dimension_ == 2 ? add_cell_lists(zone, owner) : add_polyhedra(zone, owner);
        std::vector<int> general;
        for (auto [cell, end] = cells_of(zone); cell < end; ++cell) {
            if (!is_standard(joined_.cells.zone.types[cell]))
                general.push_back(static_cast<int>(joined_.cells.cells[cell] - joined_.first_cells[zone] + 1));
        }
        owner.general_cells = add_array(all.general_cells);
        add_piece(bulk.arrays.back(), before_[zone].general_cells, general);
    }
}

}  // namespace

GridBulk make_bulk(CgnsLayout& layout, JoinedCells cells, const Communicator& ranks) {
    BulkMaker maker(layout, ranks);
    maker.add_blocks();
    maker.add_zones(std::move(cells));
    return std::move(maker.bulk);
}

}  // namespace gusset
