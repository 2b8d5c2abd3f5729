#pragma once

#include "mesh/connectivity.hpp"
#include "mesh/formats/cgns/node.hpp"
#include "mesh/formats/cgns_writer.hpp"

namespace gusset {

/// A grid on its way into a CGNS file.
struct CgnsLayout {
    const Grid& grid;
    const Connectivity& connectivity;
    std::vector<int64_t> first_cells;
    std::vector<std::string> zone_names;         ///< In the file, for each block and then each zone.
    std::vector<std::vector<int>> node_numbers;  ///< In the file, from 1, of the points of each zone.

    using Groups = std::map<int, std::vector<const OuterFace*>>;

    /// Faces are written together if they share this: twice the name's number, plus one unless they are a boundary.
    /// A face that is no boundary and has only its default name needs no record, and gets -1.
    int label(const OuterFace& face, const std::string& default_name) const;
    /// A zone's faces that have a label, by that.
    Groups groups(int owner) const;
    /// The outer faces of one block or zone.
    std::span<const OuterFace> faces_of(int owner) const;
    /// The cell behind a block's face.
    Index3 cell_of(const OuterFace& face) const;
    /// The face on this side of a block's cell.
    const OuterFace& face_at(int block, int side, const Index3& cell) const;
    /// The nodes of a zone's face.
    FaceNodes nodes_of(const OuterFace& face) const;
    /// Their numbers in the file.
    FaceNodes file_nodes_of(const OuterFace& face) const;
    /// Covers the faces of a block that have a label of 0 or more with rectangles of one label each.
    std::vector<std::pair<int, Region>> cover(int block, const std::function<int(const OuterFace&)>& label) const;
};

/// Writes a grid as a base under a file's root.
void write_cgns_base(const CgnsNode& root, const std::string& name, const Grid& grid, const Connectivity& connectivity);

/// Adds a range of a block's nodes, counted from 0 in `range`.
void add_node_range(const CgnsNode& parent, const std::string& name, const std::array<Index3, 2>& range, int dimension);

/// Writes a zone's matched interfaces: ranges between blocks, and lists of node pairs wherever a side is unstructured.
void write_cgns_links(const CgnsLayout& layout, int owner, const CgnsNode& zone);

}  // namespace gusset
