#pragma once

#include "mesh/formats/cgns/links.hpp"
#include "mesh/spread/rind.hpp"

// The arrays of a CGNS grid that grow with its cells. Each rank makes its own stretch of each.

namespace gusset {

struct BulkArray {
    struct Piece {
        int64_t first;  ///< Value.
        std::string bytes;
    };

    bool of_reals = false;  ///< Else of ints.
    int64_t count = 0;
    std::vector<Piece> pieces;  ///< This rank's, in order.
    std::string path;           ///< On the root, once its node is made.
};

/// A block's or a zone's arrays, by their places in GridBulk::arrays; -1 for one that it lacks.
struct ZoneBulk {
    struct Section {
        std::string name;
        int code;
        int64_t elements;
        int stream, offsets = -1;
    };

    int coordinates = -1;  ///< The first of them.
    int general_cells = -1;
    int64_t nodes = 0;
    std::vector<Section> sections;
};

struct GridBulk {
    std::vector<BulkArray> arrays;
    std::vector<ZoneBulk> owners;  ///< The blocks, then the zones.
    bool has_polyhedra = false;    ///< Or polygons.
};

/// Collective. `layout` is read on the root, and gains its node numbers.
GridBulk make_bulk(CgnsLayout& layout, JoinedCells cells, const Communicator& ranks);

}  // namespace gusset
