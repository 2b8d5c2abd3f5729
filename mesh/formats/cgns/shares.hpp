#pragma once

#include "core/route.hpp"
#include "mesh/formats/cgns/sections.hpp"
#include "mesh/spread/zone_cells.hpp"

// The ranks' shares of the elements of a CGNS file's unstructured zones.

namespace gusset {

/// What every rank must know of a zone to read some of it. Cells, nodes and faces are numbered through all the zones.
struct CgnsZonePlan {
    struct Section {
        std::string path;
        int64_t first = 0, count = 0;
        int64_t first_face = -1;  ///< -1 unless polyhedra may be made of its elements.

        template <class Archive>
        void members(Archive& archive) {
            archive(path, first, count, first_face);
        }
    };

    std::string path;
    int64_t first_cell = 0, cell_count = 0, first_node = 0, node_count = 0;
    std::vector<Section> sections;

    /// The number among all faces of the element with this number, or -1.
    int64_t face_of(int64_t element) const;

    template <class Archive>
    void members(Archive& archive) {
        archive(path, first_cell, cell_count, first_node, node_count, sections);
    }
};

/// A stretch of a section, which one rank reads.
struct CgnsShare {
    int zone = 0, section = 0;
    CgnsStretch stretch;
    int64_t first_cell = 0, cells = 0;
};

struct CgnsPlan {
    std::vector<CgnsZonePlan> zones;
    int64_t cells = 0, nodes = 0, faces = 0;

    template <class Archive>
    void members(Archive& archive) {
        archive(zones, cells, nodes, faces);
    }
};

/// Adds a zone to the plan, and its elements to `shares` in stretches of at most `most`. The faces of a zone without
/// polyhedra are not shared, and go to `faces`.
void plan_zone(const CgnsNode& zone, const std::vector<CgnsSection>& sections, int dimension, int64_t most,
               CgnsPlan& plan, std::vector<CgnsShare>& shares, std::vector<CgnsFace>& faces);

/// The faces that polyhedra are made of: this rank's slab of each table.
struct CgnsFaceTable {
    std::vector<FaceNodes> nodes;  ///< From 0 in their zone.
    std::vector<int> uses;         ///< By how many cells.
};

/// Reads this rank's shares, and the points of their cells. Collective.
ZoneCells read_shares(const CgnsFile& file, int dimension, const CgnsPlan& plan, const std::vector<CgnsShare>& shares,
                      const Communicator& ranks, CgnsFaceTable& table);

}  // namespace gusset
