#include "gridtools/quality.hpp"

#include "core/error.hpp"
#include "gridtools/connect/outer_faces.hpp"

#include <numbers>

namespace gusset {
namespace {

struct Cell {
    Vec3 centre;
    double volume = 0;
    bool standard = true;

    Cell() = default;
    explicit Cell(const Element& element)
        : centre(element.centre()), volume(std::abs(element.volume())), standard(is_standard(element.type)) {}
};

/// The two cells at a face, made only if they are asked for.
using CellPair = std::function<std::array<Element, 2>()>;

/// How far `offset` reaches from a face's centre towards the farthest corner of its cells.
double share_of_cells(const CellPair& cells, const Vec3& centre, const Vec3& offset) {
    double rim = 0;
    for (const Element& cell : cells()) {
        for (const Vec3& corner : cell.corner) rim = std::max(rim, dot(corner - centre, offset));
    }
    return rim > 0 ? dot(offset, offset) / rim : 0;
}

/// How far `offset` reaches from the face's centre towards its rim.
double share_of_rim(const Polygon& face, const Vec3& centre, const Vec3& normal, const Vec3& offset) {
    if (face.size() == 2) return norm(offset) / norm(face.corner[0] - centre);
    double share = 0;
    for (int k = 0; k < face.size(); ++k) {
        const Vec3 outward = cross(face.corner[(k + 1) % face.size()] - face.corner[k], normal);
        const double rim = dot(face.corner[k] - centre, outward);
        if (rim != 0) share = std::max(share, dot(offset, outward) / rim);
    }
    return share;
}

/// `face` points from `inner`, which is cell `number`, to `outer`.
void add_face(Quality& quality, const Polygon& face, int64_t number, const Cell& inner, const Cell& outer,
              const CellPair& cells = {}) {
    const Vec3 normal = unit(face.area_vector()), centre = face.centre(), line = outer.centre - inner.centre;
    if (normal == Vec3{}) return;
    ++quality.faces;
    const auto add = [&](Quality::Measure& measure, double value) {
        measure.mean += (value - measure.mean) / static_cast<double>(quality.faces);
        if (value > measure.worst) measure = {value, measure.mean, number, centre};
    };
    const double along = dot(line, normal);
    add(quality.non_orthogonality, std::atan2(norm(cross(line, normal)), along) * 180 / std::numbers::pi);
    add(quality.volume_ratio, std::max(inner.volume / outer.volume, outer.volume / inner.volume));
    const Vec3 inward = inner.centre - centre;
    if (!inner.standard || !outer.standard) {
        // Such a face may be any small part of a side, and turned any way: the line is taken where it passes nearest.
        const double place = std::clamp(-dot(inward, line) / dot(line, line), 0.0, 1.0);
        add(quality.skewness, share_of_cells(cells, centre, inward + place * line));
    } else if (along > 0) {
        add(quality.skewness, share_of_rim(face, centre, normal, inward - dot(inward, normal) / along * line));
    }
    quality.smallest_volume = std::min({quality.smallest_volume, inner.volume, outer.volume});
}

void add_block(Quality& quality, const Block& block, int64_t first) {
    const Index3 size = block.cells();
    const bool turn = block.left_handed();
    // The last plane of cells, which holds the lower neighbours of the cell in hand.
    std::vector<Cell> plane(static_cast<size_t>(size[0]) * size[1]);
    for_each_index({0, 0, 0}, size, [&](const Index3& at) {
        const Element element = block.cell(at);
        const Cell cell(element);
        const size_t here = static_cast<size_t>(at[1]) * size[0] + at[0];
        const Index3 back{1, size[0], 0};
        for (int axis = 0; axis < block.dimension(); ++axis) {
            if (at[axis] == 0) continue;
            const Polygon face = element.face(2 * axis);
            add_face(quality, turn ? face.reversed() : face, first + block.cell_number(at), cell,
                     plane[here - back[axis]]);
        }
        plane[here] = cell;
        quality.smallest_volume = std::min(quality.smallest_volume, cell.volume);
    });
}

void add_zone(Quality& quality, const Zone& zone, int64_t first) {
    const FaceTable<int64_t> partners = face_partners(zone);
    std::vector<Cell> cells;
    cells.reserve(zone.cell_count());
    for (int64_t number = 0; number < zone.cell_count(); ++number) {
        const Element element = zone.cell(number);
        cells.emplace_back(element);
        quality.smallest_volume = std::min(quality.smallest_volume, cells.back().volume);
        for (int face = 0; face < element.face_count(); ++face) {
            const int64_t other = cell_of(partners[number][face]);
            if (other < 0 || other >= number) continue;
            add_face(quality, element.face(face), first + number, cells.back(), cells[other], [&] {
                return std::array{element, zone.cell(other)};
            });
        }
    }
}

}  // namespace

std::string Quality::text(const std::string& indent) const {
    const auto line = [&](const char* name, const Measure& measure, const char* units) {
        return fmt::format("{}{:<18} mean {:.3g}, worst {:.4g}{} at {}\n", indent, name, measure.mean, measure.worst,
                           units, describe_point(measure.place));
    };
    return line("skewness", skewness, "") + line("volume ratio", volume_ratio, "") +
           line("non-orthogonality", non_orthogonality, " degrees");
}

Quality measure_quality(const Grid& grid, const Connectivity& connectivity) {
    Quality quality;
    const OuterCells cells(grid);
    const std::vector<int64_t> first = grid.first_cells();
    size_t owner = 0;
    for (const Block& block : grid.blocks) add_block(quality, block, first[owner++]);
    for (const Zone& zone : grid.zones) add_zone(quality, zone, first[owner++]);
    for (size_t number = 0; number < connectivity.faces.size(); ++number) {
        const OuterFace& face = connectivity.faces[number];
        if (face.kind != OuterFace::Kind::matched || face.partner < static_cast<int>(number)) continue;
        const std::array pair{cells.behind(face), cells.behind(connectivity.faces[face.partner])};
        add_face(quality, face.polygon, face.cell, Cell(pair[0]), Cell(pair[1]), [&] { return pair; });
    }
    return quality;
}

Quality measure_quality(const Zone& zone) {
    Quality quality;
    add_zone(quality, zone, 0);
    return quality;
}

}  // namespace gusset
