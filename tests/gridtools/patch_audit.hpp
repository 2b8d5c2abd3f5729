#pragma once

#include "core/error.hpp"
#include "gridtools/connect/outer_faces.hpp"
#include "gridtools/patch/patch.hpp"
#include "tests/gridtools/sample_grids.hpp"
#include "tests/support/worst.hpp"

#include <map>

namespace gusset::samples {

/// Figures of a grid from its cells' corners alone, with none of the patcher's own bookkeeping.
struct Audit {
    double volume = 0, smallest_volume = std::numeric_limits<double>::infinity();
    double exposed_area = 0;  ///< Of faces that only one cell has, so a hole or a hanging node adds to it.
    int folded_faces = 0;     ///< Shared by three cells, or by two on the same side.
    /// What a uniform flow gains in a cell, as a share of the flow through it, with one area vector for each face.
    double leak = 0;

    explicit Audit(const Grid& grid) {
        struct Shared {
            Vec3 area;
            int uses = 0;
        };
        std::map<std::array<double, 3>, int> nodes;
        std::map<FaceNodes, Shared> faces;
        for_each_cell(grid, [&](int64_t /*number*/, const Element& cell) {
            volume += cell.volume();
            smallest_volume = -worse(-smallest_volume, -cell.volume());
            std::vector<int> corners(cell.corner.size());
            for (int k = 0; k < cell.corner.size(); ++k)
                corners[k] = nodes
                                 .insert({{cell.corner[k].x, cell.corner[k].y, cell.corner[k].z},
                                          static_cast<int>(nodes.size())})
                                 .first->second;
            Vec3 net;
            double through = 0;
            for (int number = 0; number < cell.face_count(); ++number) {
                FaceNodes key;
                for (const int corner : cell.faces()[number]) key.push_back(corners[corner]);
                const Vec3 area = cell.face(number).area_vector();
                if (area == Vec3{}) continue;
                Shared& face = faces[distinct_nodes(key)];
                if (face.uses++ == 0) face.area = area;
                folded_faces += face.uses > 2 || (face.uses == 2 && dot(area, face.area) > 0);
                net += face.uses == 1 ? face.area : -face.area;
                through += norm(area);
            }
            leak = worse(leak, norm(net) / through);
        });
        for (const auto& [key, face] : faces) exposed_area += face.uses == 1 ? norm(face.area) : 0;
    }
};

/// The area of each named boundary.
inline std::map<std::string, double> boundary_areas(const Connectivity& connectivity) {
    std::map<std::string, double> areas;
    for (const OuterFace& face : connectivity.faces) {
        if (face.kind == OuterFace::Kind::boundary)
            areas[connectivity.names[face.name]] += norm(face.polygon.area_vector());
    }
    return areas;
}

/// What a patched grid must come to.
struct Expected {
    double surface = 0;       ///< The area of the outside.
    double seam = 0;          ///< The area of the mismatched interfaces.
    double tolerance = 1e-9;  ///< On the volume and, as a share of the seam, on the surface.
    /// Where the two sides facet one curved wall differently, a patch may take either's facets or any between. These
    /// are the volume [m3] between the facets and the true walls, and the most that the surface [m2] can then change.
    double volume_room = 0, surface_room = 0;
};

/// Patches `grid`, and says what is wrong with the result; nothing if all is well.
inline std::string patch_faults(Grid& grid, const Expected& expected, PatchReport& report,
                                const PatchOptions& options = {}) {
    try {
        Connectivity connectivity = connect(grid, options.keep_apart);
        const Audit before(grid);
        report = patch(grid, connectivity, options);
        const Audit after(grid);
        const double open = (after.exposed_area - expected.surface) / expected.seam;
        // Each limit is written so that a NaN misses it.
        if (!(after.smallest_volume > 0) || after.folded_faces > 0) return "folded cells";
        if (!(std::abs(after.volume - before.volume) <= expected.tolerance * before.volume + expected.volume_room))
            return fmt::format("volume off by {}", after.volume / before.volume - 1);
        if (!(std::abs(open) <= expected.tolerance + expected.surface_room / expected.seam))
            return fmt::format("exposed area off by {} of the seam", open);
        if (!(after.leak <= 1e-10)) return fmt::format("uniform flow leaks by {}", after.leak);
        return connect(grid, options.keep_apart).mismatched_interfaces > 0 ? "still mismatched" : "";
    } catch (const InputError& error) {
        return error.what();
    }
}

}  // namespace gusset::samples
