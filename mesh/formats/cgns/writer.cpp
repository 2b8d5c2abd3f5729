#include "core/collectives.hpp"
#include "core/error.hpp"
#include "core/shared_file.hpp"
#include "mesh/formats/block_sides.hpp"
#include "mesh/formats/cgns/bulk.hpp"
#include "mesh/formats/cgns/elements.hpp"
#include "mesh/formats/cgns/hdf5.hpp"
#include "mesh/formats/cgns_writer.hpp"

#include <map>

namespace gusset {
namespace {

/// Writes one zone's named faces, each group under the family of its name.
class BoundaryWriter {
public:
    BoundaryWriter(const CgnsLayout& layout, const std::vector<std::string>& families, const CgnsNode& zone,
                   std::vector<CgnsPatch>& patches)
        : layout_(layout), families_(families), zone_(zone), patches_(patches) {}

    /// The node for a group, to which the caller adds its range.
    CgnsNode add(int label, const std::vector<const OuterFace*>& faces) {
        const std::string &name = layout_.connectivity.names[label / 2], &family = families_[label / 2];
        std::optional<CgnsNode>& group = groups_[label % 2];
        if (!group)
            group = label % 2 ? zone_.add(cgns_named_interfaces, "UserDefinedData_t") : zone_.add("ZoneBC", "ZoneBC_t");
        CgnsNode node = label % 2 ? group->add(names_(name), "UserDefinedData_t")
                                  : group->add(names_(name), "BC_t", "FamilySpecified");
        if (label % 2 == 0) node.add("FamilyName", "FamilyName_t", family);
        node.keep_full_name(name, label % 2 == 0 && family != "Unspecified" ? family : node.name());
        if (label % 2) return node;
        CgnsPatch& patch = patches_.emplace_back(CgnsPatch{faces.front()->owner, node.name()});
        for (const OuterFace* face : faces)
            patch.faces.push_back(static_cast<int>(face - layout_.connectivity.faces.data()));
        return node;
    }

private:
    const CgnsLayout& layout_;
    const std::vector<std::string>& families_;
    const CgnsNode& zone_;
    std::vector<CgnsPatch>& patches_;
    std::array<std::optional<CgnsNode>, 2> groups_;
    CgnsNames names_;
};

/// A family for each name that a boundary face has; the others' entries stay empty.
std::vector<std::string> write_families(const Connectivity& connectivity, const CgnsNode& base, CgnsNames& names) {
    std::vector<std::string> families(connectivity.names.size());
    for (const OuterFace& face : connectivity.faces) {
        if (face.kind != OuterFace::Kind::boundary || !families[face.name].empty()) continue;
        families[face.name] = names(connectivity.names[face.name]);
        base.add(families[face.name], "Family_t").add("FamilyBC", "FamilyBC_t", "BCGeneral");
    }
    return families;
}

/// Writes element sections one after another, numbering their elements from 1.
struct SectionWriter {
    const CgnsNode& zone;
    int64_t elements = 0;
    CgnsNames names{{"ZoneType", "FullName", "GridCoordinates", "ZoneBC", cgns_named_interfaces, cgns_general_cells,
                     "ZoneGridConnectivity", "FlowSolution", "ZoneIterativeData", "FamilyName", "DataClass",
                     "DimensionalUnits"}};

    /// The caller adds the connectivity.
    CgnsNode add(const std::string& name, int code, int64_t count) {
        CgnsNode section = zone.add(names(name), "Elements_t", std::vector{code, 0});
        const int64_t first = std::exchange(elements, elements + count) + 1;
        if (elements > std::numeric_limits<int>::max())
            section.fail("the zone has more than 2,147,483,647 cells and faces. Split it.");
        section.add("ElementRange", "IndexRange_t", std::vector{static_cast<int>(first), static_cast<int>(elements)});
        return section;
    }
};

/// Writes a base, on the root.
class BaseWriter {
public:
    /// With `defers`, the bulk arrays get their nodes but not their data.
    BaseWriter(CgnsLayout& layout, GridBulk& bulk, bool defers) : layout_(layout), bulk_(bulk), defers_(defers) {}

    std::vector<CgnsPatch> write(const CgnsNode& root, const std::string& name);

private:
    CgnsNode add_bulk(const CgnsNode& parent, const std::string& name, int number, const std::vector<int>& shape = {});
    void write_points(const CgnsNode& zone, int owner, const std::vector<int>& shape);
    CgnsNode write_block(int owner, const CgnsNode& base);
    CgnsNode write_zone(int owner, const CgnsNode& base);

    CgnsLayout& layout_;
    GridBulk& bulk_;
    bool defers_;
    std::vector<std::string> families_;
    std::vector<CgnsPatch> patches_;
};

CgnsNode BaseWriter::add_bulk(const CgnsNode& parent, const std::string& name, int number,
                              const std::vector<int>& shape) {
    BulkArray& array = bulk_.arrays[number];
    std::string bytes;
    if (!defers_) {
        for (BulkArray::Piece& piece : std::exchange(array.pieces, {}))
            bytes.empty() ? bytes = std::move(piece.bytes) : bytes += piece.bytes;
    }
    CgnsNode node = parent.add_array(name, array.of_reals, defers_ ? nullptr : bytes.data(), array.count, shape);
    array.path = node.path();
    return node;
}

void BaseWriter::write_points(const CgnsNode& zone, int owner, const std::vector<int>& shape) {
    const CgnsNode coordinates = zone.add("GridCoordinates", "GridCoordinates_t");
    for (int axis = 0; axis < layout_.grid.dimension; ++axis) {
        add_bulk(coordinates, fmt::format("Coordinate{}", "XYZ"[axis]), bulk_.owners[owner].coordinates + axis, shape)
            .add_reals("DimensionalExponents", "DimensionalExponents_t", std::array{0.0, 1.0, 0.0, 0.0, 0.0});
    }
}

CgnsNode BaseWriter::write_block(int owner, const CgnsNode& base) {
    const Block& block = layout_.grid.blocks[owner];
    const int dimension = layout_.grid.dimension;
    const std::vector<int> shape(block.nodes.begin(), block.nodes.begin() + dimension);
    std::vector<int> size = shape;
    for (const int nodes : shape) size.push_back(nodes - 1);
    size.resize(3 * shape.size());
    CgnsNode zone = base.add(layout_.zone_names[owner], "Zone_t", size, {dimension, 3});
    zone.add("ZoneType", "ZoneType_t", "Structured");
    zone.keep_full_name(block.name, zone.name());
    write_points(zone, owner, shape);

    BoundaryWriter boundaries(layout_, families_, zone, patches_);
    std::array<std::string, 6> default_names;
    for (int side = 0; side < 6; ++side) default_names[side] = block.name + "." + side_names[side];
    const auto label_of = [&](const OuterFace& face) { return layout_.label(face, default_names[face.face]); };
    for (const auto& [label, region] : layout_.cover(owner, label_of)) {
        std::vector<const OuterFace*> faces;
        for_each_index(region.low, region.high, [&, side = region.side](const Index3& at) {
            faces.push_back(&layout_.face_at(owner, side, at));
        });
        add_node_range(boundaries.add(label, faces), "PointRange", node_range(block, region), dimension);
    }
    return zone;
}

CgnsNode BaseWriter::write_zone(int owner, const CgnsNode& base) {
    const Zone& zone = layout_.grid.zones[owner - layout_.grid.blocks.size()];
    const ZoneBulk& bulk = bulk_.owners[owner];
    const int nodes = static_cast<int>(bulk.nodes), dimension = layout_.grid.dimension;
    CgnsNode node = base.add(layout_.zone_names[owner], "Zone_t",
                             std::vector{nodes, static_cast<int>(zone.whole_cell_count()), 0}, {1, 3});
    node.add("ZoneType", "ZoneType_t", "Unstructured");
    node.keep_full_name(zone.name, node.name());
    write_points(node, owner, {nodes});
    if (bulk.general_cells >= 0)
        add_bulk(node.add(cgns_general_cells, "UserDefinedData_t"), "Cells", bulk.general_cells);
    SectionWriter sections{node};
    for (const ZoneBulk::Section& cells : bulk.sections) {
        const CgnsNode section = sections.add(cells.name, cells.code, cells.elements);
        add_bulk(section, "ElementConnectivity", cells.stream);
        if (cells.offsets >= 0) add_bulk(section, "ElementStartOffset", cells.offsets);
    }
    // The named faces of polyhedra are the first of their faces. Other cells' get sections of their own.
    const bool has_faces = dimension == 3 && bulk.general_cells >= 0;
    BoundaryWriter boundaries(layout_, families_, node, patches_);
    int last = has_faces ? 0 : static_cast<int>(sections.elements);
    for (auto& [label, faces] : layout_.groups(owner)) {
        std::map<size_t, std::vector<int>> streams;  // by the number of corners
        if (!has_faces) {
            std::ranges::stable_sort(faces, {}, [](const OuterFace* face) { return face->polygon.size(); });
            for (const OuterFace* face : faces)
                std::ranges::copy(layout_.file_nodes_of(*face), std::back_inserter(streams[face->polygon.size()]));
        }
        for (const auto& [size, stream] : streams) {
            sections
                .add(layout_.connectivity.names[label / 2], size == 2 ? cgns_edge_code : cgns_cell_codes[size - 3],
                     static_cast<int64_t>(stream.size() / size))
                .add("ElementConnectivity", "DataArray_t", stream);
        }
        const int first = std::exchange(last, last + static_cast<int>(faces.size())) + 1;
        const CgnsNode boundary = boundaries.add(label, faces);
        boundary.add("GridLocation", "GridLocation_t", dimension == 2 ? "EdgeCenter" : "FaceCenter");
        boundary.add("PointRange", "IndexRange_t", std::vector{first, last}, {1, 2});
    }
    return node;
}

std::vector<CgnsPatch> BaseWriter::write(const CgnsNode& root, const std::string& name) {
    const Grid& grid = layout_.grid;
    const CgnsNode base = root.add(name, "CGNSBase_t", std::vector{grid.dimension, grid.dimension});
    base.add("GussetFormatVersion", "Descriptor_t", std::to_string(cgns_format_version));
    base.add("DataClass", "DataClass_t", "Dimensional");
    base.add("DimensionalUnits", "DimensionalUnits_t",
             fmt::format("{:32}{:32}{:32}{:32}{:32}", "Kilogram", "Meter", "Second", "Kelvin", "Radian"), {32, 5});

    if (grid.declared.wedge) base.add(cgns_wedge_mark, "Descriptor_t", "Axisymmetric about x");

    CgnsNames names({cgns_wedge_mark, "GussetFormatVersion", "DataClass", "DimensionalUnits", "SimulationType",
                     "BaseIterativeData"});
    for (const Block& block : grid.blocks) layout_.zone_names.push_back(names(block.name));
    for (const Zone& zone : grid.zones) layout_.zone_names.push_back(names(zone.name));
    families_ = write_families(layout_.connectivity, base, names);
    for (int owner = 0; owner < layout_.zone_names.size(); ++owner)
        write_cgns_links(layout_, owner,
                         owner < grid.blocks.size() ? write_block(owner, base) : write_zone(owner, base));
    return std::move(patches_);
}

std::vector<CgnsPatch> write_file(const std::string& path, CgnsLayout& layout, GridBulk& bulk, bool defers) {
    CgnsFile file(path, CgnsFile::Mode::create);
    // 3.3 is the last version whose MIXED sections have no offsets, and libraries old and new read it. ParaView wants
    // them for polyhedra, and 3.4 is the first that has them.
    file.root().add_float("CGNSLibraryVersion", "CGNSLibraryVersion_t", bulk.has_polyhedra ? 3.4F : 3.3F);
    std::vector<CgnsPatch> patches = BaseWriter(layout, bulk, defers).write(file.root(), "Base");
    file.close();
    return patches;
}

/// For a grid that this rank holds whole.
GridBulk whole_bulk(CgnsLayout& layout) {
    const Communicator alone = Communicator::alone();
    return make_bulk(layout, join_cells(layout.grid, {}, {}, alone), alone);
}

}  // namespace

void write_cgns_base(const CgnsNode& root, const std::string& name, const Grid& grid,
                     const Connectivity& connectivity) {
    CgnsLayout layout{grid, connectivity, grid.first_cells()};
    GridBulk bulk = whole_bulk(layout);
    BaseWriter(layout, bulk, false).write(root, name);
}

std::vector<CgnsPatch> write_cgns(const std::string& path, const Grid& grid, const Connectivity& connectivity) {
    CgnsLayout layout{grid, connectivity, grid.first_cells()};
    GridBulk bulk = whole_bulk(layout);
    return write_file(path, layout, bulk, false);
}

std::vector<CgnsPatch> write_cgns(const std::string& path, const Grid& grid, const Connectivity& connectivity,
                                  JoinedCells cells, const Communicator& ranks) {
    CgnsLayout layout{grid, connectivity, grid.first_cells()};
    GridBulk bulk = make_bulk(layout, std::move(cells), ranks);
    std::vector<CgnsPatch> patches;
    std::vector<int64_t> offsets;
    ranks.on_root([&] {
        patches = write_file(path, layout, bulk, true);
        std::vector<std::string> paths;
        for (const BulkArray& array : bulk.arrays) paths.push_back(array.path);
        offsets = place_arrays(path, paths);
    });
    offsets = broadcast(ranks, offsets);
    std::vector<SharedFile::Piece> pieces;
    for (size_t number = 0; number < offsets.size(); ++number) {
        const BulkArray& array = bulk.arrays[number];
        const int64_t size = array.of_reals ? sizeof(double) : sizeof(int);
        for (const auto& [first, bytes] : array.pieces) pieces.push_back({offsets[number] + size * first, bytes});
    }
    SharedFile file(ranks, path, SharedFile::Mode::write);
    file.write(pieces);
    file.close();
    return patches;
}

}  // namespace gusset
