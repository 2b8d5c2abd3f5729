#include "core/error.hpp"
#include "mesh/formats/block_sides.hpp"
#include "mesh/formats/cgns/elements.hpp"
#include "mesh/formats/cgns/links.hpp"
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

    /// Faces are written together if they share this: twice the name's number, plus one unless they are a boundary.
    /// A face that is no boundary and has only its default name needs no record, and gets -1.
    int label(const OuterFace& face, const std::string& default_name) const {
        if (face.kind == OuterFace::Kind::boundary) return 2 * face.name;
        return layout_.connectivity.names[face.name] == default_name ? -1 : 2 * face.name + 1;
    }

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

void write_points(const CgnsNode& zone, const std::vector<Vec3>& points, int dimension, const std::vector<int>& shape) {
    const CgnsNode coordinates = zone.add("GridCoordinates", "GridCoordinates_t");
    std::vector<double> values(points.size());
    for (int axis = 0; axis < dimension; ++axis) {
        std::ranges::transform(points, values.begin(), [&](const Vec3& point) { return point[axis]; });
        coordinates.add_reals(fmt::format("Coordinate{}", "XYZ"[axis]), "DataArray_t", values, shape)
            .add_reals("DimensionalExponents", "DimensionalExponents_t", std::array{0.0, 1.0, 0.0, 0.0, 0.0});
    }
}

CgnsNode write_block(const CgnsLayout& layout, const std::vector<std::string>& families, int owner,
                     const CgnsNode& base, std::vector<CgnsPatch>& patches) {
    const Block& block = layout.grid.blocks[owner];
    const int dimension = layout.grid.dimension;
    const std::vector<int> shape(block.nodes.begin(), block.nodes.begin() + dimension);
    std::vector<int> size = shape;
    for (const int nodes : shape) size.push_back(nodes - 1);
    size.resize(3 * shape.size());
    CgnsNode zone = base.add(layout.zone_names[owner], "Zone_t", size, {dimension, 3});
    zone.add("ZoneType", "ZoneType_t", "Structured");
    zone.keep_full_name(block.name, zone.name());
    write_points(zone, block.points, dimension, shape);

    BoundaryWriter boundaries(layout, families, zone, patches);
    const auto label_of = [&](const OuterFace& face) {
        return boundaries.label(face, block.name + "." + side_names[face.face]);
    };
    for (const auto& [label, region] : layout.cover(owner, label_of)) {
        std::vector<const OuterFace*> faces;
        for_each_index(region.low, region.high, [&, side = region.side](const Index3& at) {
            faces.push_back(&layout.face_at(owner, side, at));
        });
        add_node_range(boundaries.add(label, faces), "PointRange", node_range(block, region), dimension);
    }
    return zone;
}

bool has_polyhedra(const Grid& grid) {
    return !std::ranges::all_of(grid.zones, &Zone::has_only_standard_cells);
}

/// Writes element sections one after another, numbering their elements from 1.
struct SectionWriter {
    const CgnsNode& zone;
    bool with_offsets;  ///< Whether elements of varying length have them, as from CGNS 3.4 on.
    int elements = 0;
    CgnsNames names{{"ZoneType", "FullName", "GridCoordinates", "ZoneBC", cgns_named_interfaces, cgns_general_cells,
                     "ZoneGridConnectivity", "FlowSolution", "ZoneIterativeData", "FamilyName", "DataClass",
                     "DimensionalUnits"}};

    void add(const std::string& name, int code, size_t count, const std::vector<int>& stream,
             const std::vector<int>& offsets = {}) {
        const CgnsNode section = zone.add(names(name), "Elements_t", std::vector{code, 0});
        section.add("ElementRange", "IndexRange_t", std::vector{elements + 1, elements + static_cast<int>(count)});
        section.add("ElementConnectivity", "DataArray_t", stream);
        if (with_offsets && !offsets.empty()) section.add("ElementStartOffset", "DataArray_t", offsets);
        elements += static_cast<int>(count);
    }
};

/// A section for each run of cells of one type, which every program reads; one MIXED section if there are many runs.
void write_cells(const Zone& zone, SectionWriter& sections) {
    constexpr size_t most_runs = 16;
    std::vector<int64_t> ends;
    for (int64_t cell = 1; cell <= zone.cell_count() && ends.size() <= most_runs; ++cell) {
        if (cell == zone.cell_count() || zone.types[cell] != zone.types[cell - 1]) ends.push_back(cell);
    }
    const bool mixed = ends.size() > most_runs;
    if (mixed) ends = {zone.cell_count()};
    int64_t first = 0;
    for (const int64_t end : ends) {
        const auto code = [&](int64_t cell) { return cgns_cell_codes[static_cast<int>(zone.types[cell])]; };
        std::vector<int> stream, offsets(mixed ? 1 : 0);
        stream.reserve(zone.starts[end] - zone.starts[first] + (mixed ? end : 0));
        for (int64_t cell = first; cell < end; ++cell) {
            if (mixed) stream.push_back(code(cell));
            for (int64_t at = zone.starts[cell]; at < zone.starts[cell + 1]; ++at)
                stream.push_back(zone.corners[at] + 1);
            if (mixed) offsets.push_back(static_cast<int>(stream.size()));
        }
        sections.add(mixed ? "cells" : shape_of(zone.types[first]).name, mixed ? cgns_mixed_code : code(first),
                     end - first, stream, offsets);
        first = end;
    }
}

/// The elements of an NGON_n or NFACE_n section.
struct Lists {
    std::vector<int> stream, offsets{0};

    void close() { offsets.push_back(static_cast<int>(stream.size())); }
    void add_nodes(std::span<const int> nodes) {
        for (const int node : nodes) stream.push_back(node + 1);
        close();
    }
    void write(const std::string& name, int code, SectionWriter& sections) const {
        sections.add(name, code, offsets.size() - 1, stream, offsets);
    }
};

// ParaView does not read polygons or polyhedra beside standard cells, so these write all of a zone's cells alike.

void write_polygons(const Zone& zone, SectionWriter& sections) {
    Lists cells;
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) cells.add_nodes(zone.nodes(cell));
    cells.write("polygons", cgns_ngon_code, sections);
}

/// The faces with the keys in `first` are numbered from 1 in that order.
void write_polyhedra(const Zone& zone, const std::vector<int64_t>& first, SectionWriter& sections) {
    const FaceTable<int64_t> partners = face_partners(zone);
    FaceTable<int> numbers(zone, 0);
    Lists faces, cells;
    int count = 0;
    const auto number_of = [&](int64_t key) {
        if (numbers.at(key)) return numbers.at(key);
        faces.add_nodes(zone.face_nodes(cell_of(key), face_of(key)));
        if (partners.at(key) >= 0) numbers.at(partners.at(key)) = -count - 1;
        return numbers.at(key) = ++count;
    };
    std::ranges::for_each(first, number_of);
    for (int64_t cell = 0; cell < zone.cell_count(); ++cell) {
        for (int face = 0; face < zone.faces(cell).size(); ++face)
            cells.stream.push_back(number_of(face_key(cell, face)));
        cells.close();
    }
    faces.write("faces", cgns_ngon_code, sections);
    cells.write("polyhedra", cgns_nface_code, sections);
}

CgnsNode write_zone(const CgnsLayout& layout, const std::vector<std::string>& families, int owner, const CgnsNode& base,
                    std::vector<CgnsPatch>& patches) {
    const Zone& zone = layout.grid.zones[owner - layout.grid.blocks.size()];
    const int nodes = static_cast<int>(zone.points.size()), dimension = layout.grid.dimension;
    CgnsNode node = base.add(layout.zone_names[owner], "Zone_t",
                             std::vector{nodes, static_cast<int>(zone.cell_count()), 0}, {1, 3});
    node.add("ZoneType", "ZoneType_t", "Unstructured");
    node.keep_full_name(zone.name, node.name());
    write_points(node, zone.points, dimension, {nodes});
    SectionWriter sections{node, has_polyhedra(layout.grid)};
    BoundaryWriter boundaries(layout, families, node, patches);
    const std::string default_name = zone.name + ".boundary";
    std::map<int, std::vector<const OuterFace*>> groups;  // by label
    for (const OuterFace& face : layout.faces_of(owner)) {
        if (const int label = boundaries.label(face, default_name); label >= 0) groups[label].push_back(&face);
    }
    const auto add_boundary = [&](int label, int first, int last) {
        const CgnsNode boundary = boundaries.add(label, groups[label]);
        boundary.add("GridLocation", "GridLocation_t", dimension == 2 ? "EdgeCenter" : "FaceCenter");
        boundary.add("PointRange", "IndexRange_t", std::vector{first, last}, {1, 2});
    };
    if (!zone.has_only_standard_cells()) {
        std::vector<int> general;
        for (int cell = 0; cell < zone.cell_count(); ++cell) {
            if (!is_standard(zone.types[cell])) general.push_back(cell + 1);
        }
        node.add(cgns_general_cells, "UserDefinedData_t").add("Cells", "DataArray_t", general);
    }
    if (dimension == 3 && !zone.has_only_standard_cells()) {
        std::vector<int64_t> named;
        for (const auto& [label, faces] : groups) {
            add_boundary(label, static_cast<int>(named.size()) + 1, static_cast<int>(named.size() + faces.size()));
            for (const OuterFace* face : faces)
                named.push_back(face_key(face->cell - layout.first_cells[owner], face->face));
        }
        write_polyhedra(zone, named, sections);
        return node;
    }
    zone.has_only_standard_cells() ? write_cells(zone, sections) : write_polygons(zone, sections);
    for (auto& [label, faces] : groups) {
        const int first = sections.elements + 1;
        std::ranges::stable_sort(faces, {}, [&](const OuterFace* face) { return layout.nodes_of(*face).size(); });
        std::map<size_t, std::vector<int>> streams;  // by the number of corners
        for (const OuterFace* face : faces) {
            const FaceNodes corners = layout.nodes_of(*face);
            for (const int corner : corners) streams[corners.size()].push_back(corner + 1);
        }
        for (const auto& [size, stream] : streams) {
            sections.add(layout.connectivity.names[label / 2], size == 2 ? cgns_edge_code : cgns_cell_codes[size - 3],
                         stream.size() / size, stream);
        }
        add_boundary(label, first, sections.elements);
    }
    return node;
}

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

}  // namespace

std::vector<CgnsPatch> write_cgns_base(const CgnsNode& root, const std::string& name, const Grid& grid,
                                       const Connectivity& connectivity) {
    const CgnsNode base = root.add(name, "CGNSBase_t", std::vector{grid.dimension, grid.dimension});
    base.add("GussetFormatVersion", "Descriptor_t", std::to_string(cgns_format_version));
    base.add("DataClass", "DataClass_t", "Dimensional");
    base.add("DimensionalUnits", "DimensionalUnits_t",
             fmt::format("{:32}{:32}{:32}{:32}{:32}", "Kilogram", "Meter", "Second", "Kelvin", "Radian"), {32, 5});

    if (grid.declared.wedge) base.add(cgns_wedge_mark, "Descriptor_t", "Axisymmetric about x");

    CgnsNames names({cgns_wedge_mark, "GussetFormatVersion", "DataClass", "DimensionalUnits", "SimulationType",
                     "BaseIterativeData"});
    CgnsLayout layout{grid, connectivity, grid.first_cells()};
    for (const Block& block : grid.blocks) layout.zone_names.push_back(names(block.name));
    for (const Zone& zone : grid.zones) layout.zone_names.push_back(names(zone.name));
    const std::vector<std::string> families = write_families(connectivity, base, names);
    std::vector<CgnsPatch> patches;
    for (int owner = 0; owner < layout.zone_names.size(); ++owner) {
        const auto write = owner < grid.blocks.size() ? write_block : write_zone;
        write_cgns_links(layout, owner, write(layout, families, owner, base, patches));
    }
    return patches;
}

std::vector<CgnsPatch> write_cgns(const std::string& path, const Grid& grid, const Connectivity& connectivity) {
    CgnsFile file(path, CgnsFile::Mode::create);
    // 3.3 is the last version whose MIXED sections have no offsets, and libraries old and new read it. ParaView wants
    // them for polyhedra, and 3.4 is the first that has them.
    file.root().add_float("CGNSLibraryVersion", "CGNSLibraryVersion_t", has_polyhedra(grid) ? 3.4F : 3.3F);
    std::vector<CgnsPatch> patches = write_cgns_base(file.root(), "Base", grid, connectivity);
    file.close();
    return patches;
}

}  // namespace gusset
