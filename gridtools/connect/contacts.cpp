#include "gridtools/connect/contacts.hpp"

#include "core/error.hpp"
#include "gridtools/connect/facing.hpp"
#include "gridtools/connect/match.hpp"
#include "gridtools/connect/overlap.hpp"
#include "gridtools/connect/rims.hpp"

#include <map>
#include <set>

namespace gusset {
namespace {

using Kind = OuterFace::Kind;

struct Approach {
    int first, second;
    Overlap overlap;
};

/// Every pair of `kind` that overlaps as seen along its normal, at a distance of up to about a cell.
std::vector<Approach> find_approaches(const OuterCells& cells, const std::vector<OuterFace>& faces, Kind kind) {
    const FacingSearch search(cells, faces);
    std::vector<Approach> approaches;
    std::vector<int> found;
    for (int face = 0; face < static_cast<int>(faces.size()); ++face) {
        if (faces[face].kind != kind) continue;
        search.find(face, found);
        const Polygon& polygon = faces[face].polygon;
        for (int other : found) {
            if (faces[other].kind != kind) continue;
            const Overlap overlap = overlap_of(polygon, faces[other].polygon);
            const double smaller = std::min(norm(polygon.area_vector()), norm(faces[other].polygon.area_vector()));
            if (overlap.area > 1e-3 * smaller) approaches.push_back({face, other, overlap});
        }
    }
    return approaches;
}

/// Tells faces on one surface from those with a real distance between them.
class Gauge {
public:
    Gauge(const Grid& grid, const std::vector<OuterFace>& faces, const std::vector<Approach>& approaches)
        : cells_(grid), faces_(faces) {
        for (const Approach& approach : approaches) {
            for (int face : {approach.first, approach.second}) areas.emplace(faces[face].name, 0);
        }
        std::vector<int> chosen;
        for (int face = 0; face < static_cast<int>(faces.size()); ++face) {
            const auto side = areas.find(faces[face].name);
            if (side == areas.end() || faces[face].kind == Kind::collapsed) continue;
            chosen.push_back(face);
            side->second += norm(faces[face].polygon.area_vector());
        }
        if (!chosen.empty()) sags_ = facet_sags(faces, chosen);
    }
    double depth(const Approach& approach) const {
        return std::min(cells_.depth(faces_[approach.first]), cells_.depth(faces_[approach.second]));
    }
    bool touches(const Approach& approach) const {
        return std::abs(approach.overlap.widest) <=
               match_tolerance * depth(approach) + sags_[approach.first] + sags_[approach.second];
    }

    std::map<int, double> areas;  ///< By name, which outlasts the splitting of a side.

private:
    OuterCells cells_;
    const std::vector<OuterFace>& faces_;
    std::vector<double> sags_;
};

/// How two sides lie to each other.
struct Meeting {
    double touching = 0, apart = 0;  ///< Areas.
    double narrowest = std::numeric_limits<double>::infinity();
    const Approach* widest = nullptr;
};

/// Whether the grid file gave this name, which makes the face a boundary on purpose.
bool chosen_name(const std::string& name) {
    return !name.ends_with(".boundary") && std::none_of(side_names.begin(), side_names.end(), [&](const char* side) {
        return name.ends_with(std::string(".") + side);
    });
}

/// The two walls of a sharp lip are also close, but only near the lip, and they part steadily.
void refuse_if_astray(const Grid& grid, const Connectivity& connectivity, const Meeting& meeting, double side_area) {
    if (!meeting.widest) return;
    const Overlap& overlap = meeting.widest->overlap;
    const bool all_over = meeting.touching + meeting.apart > 0.9 * side_area && meeting.apart > 0.2 * side_area;
    const bool parallel =
        meeting.touching == 0 && meeting.apart > 0.2 * side_area && std::abs(overlap.widest) < 1.2 * meeting.narrowest;
    const std::string& first = connectivity.names[connectivity.faces[meeting.widest->first].name];
    const std::string& second = connectivity.names[connectivity.faces[meeting.widest->second].name];
    if (!(all_over || parallel) || (overlap.widest > 0 && chosen_name(first) && chosen_name(second))) return;
    refuse("{}: there is {} of {:.3g} m between {} and {} at {}. Move the faces together{}.", grid.source,
           overlap.widest > 0 ? "a gap" : "an overlap", std::abs(overlap.widest), first, second,
           describe_point(overlap.place), overlap.widest > 0 ? ", or name them as walls if they are" : "");
}

/// On a curved wall, the thinnest faces of one side may lie wholly between the other side's facets and the true
/// wall. Finds such faces among those of `kind` that `touching` leaves out.
std::vector<Contact> find_strays(const std::vector<OuterFace>& faces, const std::vector<Contact>& touching, Kind kind) {
    std::set<std::pair<int, int>> names;
    std::vector<bool> touched(faces.size());
    for (const Contact& contact : touching) {
        names.emplace(faces[contact.first].name, faces[contact.second].name);
        names.emplace(faces[contact.second].name, faces[contact.first].name);
        touched[contact.first] = touched[contact.second] = true;
    }
    std::vector<int> chosen;
    for (int face = 0; face < static_cast<int>(faces.size()); ++face) {
        const auto name = names.lower_bound({faces[face].name, 0});
        if (name != names.end() && name->first == faces[face].name && faces[face].kind != Kind::collapsed)
            chosen.push_back(face);
    }
    const std::vector<RimEdge> rims = find_rims(faces, chosen);
    std::vector<BoxTree::Item> items;
    for (int rim = 0; rim < static_cast<int>(rims.size()); ++rim) items.push_back({rims[rim].box(rims[rim].sag), rim});
    const BoxTree tree(std::move(items));
    std::vector<Contact> strays;
    for (int face : chosen) {
        if (touched[face] || faces[face].kind != kind) continue;
        const Polygon& polygon = faces[face].polygon;
        int beside = -1;
        const auto near_rim = [&](const Vec3& corner) {
            beside = -1;
            tree.search({corner, corner}, [&](int number) {
                const RimEdge& rim = rims[number];
                if (rim.distance(corner) < rim.sag && names.contains({faces[face].name, faces[rim.face].name}) &&
                    dot(polygon.area_vector(), faces[rim.face].polygon.area_vector()) < 0)
                    beside = rim.face;
            });
            return beside >= 0;
        };
        if (std::all_of(polygon.corner.begin(), polygon.corner.end(), near_rim)) strays.push_back({face, beside, 0});
    }
    return strays;
}

}  // namespace

int64_t side_of(const Grid& grid, const OuterFace& face) {
    return int64_t{face.owner} << 32 | (face.owner < static_cast<int>(grid.blocks.size()) ? face.face : face.name);
}

void mark_mismatches(const Grid& grid, Connectivity& connectivity, const KeepApart& keep_apart) {
    std::vector<OuterFace>& faces = connectivity.faces;
    std::vector<Approach> approaches = find_approaches(OuterCells(grid), faces, Kind::boundary);
    std::erase_if(approaches, [&](const Approach& pair) {
        return kept_apart(connectivity, pair.first, keep_apart) || kept_apart(connectivity, pair.second, keep_apart);
    });
    const Gauge gauge(grid, faces, approaches);
    std::map<std::pair<int, int>, Meeting> meetings;
    std::set<std::pair<int64_t, int64_t>> interfaces;
    std::vector<Contact> touching;
    for (const Approach& approach : approaches) {
        OuterFace &first = faces[approach.first], &second = faces[approach.second];
        Meeting& meeting = meetings[std::minmax(first.name, second.name)];
        const double gap = approach.overlap.widest;
        if (gauge.touches(approach)) {
            first.kind = second.kind = Kind::mismatched;
            meeting.touching += approach.overlap.area;
            touching.push_back({approach.first, approach.second, approach.overlap.area});
            interfaces.insert(std::minmax({side_of(grid, first), side_of(grid, second)}));
        } else if (std::abs(gap) < 0.55 * gauge.depth(approach) && (gap > 0 || first.owner != second.owner)) {
            meeting.apart += approach.overlap.area;
            meeting.narrowest = std::min(meeting.narrowest, std::abs(gap));
            if (!meeting.widest || std::abs(gap) > std::abs(meeting.widest->overlap.widest)) meeting.widest = &approach;
        }
    }
    for (const auto& [names, meeting] : meetings)
        refuse_if_astray(grid, connectivity, meeting,
                         std::min(gauge.areas.at(names.first), gauge.areas.at(names.second)));
    for (const Contact& stray : find_strays(faces, touching, Kind::boundary)) {
        if (!kept_apart(connectivity, stray.first, keep_apart) && !kept_apart(connectivity, stray.second, keep_apart))
            faces[stray.first].kind = Kind::mismatched;
    }
    connectivity.mismatched_interfaces = static_cast<int>(interfaces.size());
}

std::vector<Contact> find_contacts(const Grid& grid, const Connectivity& connectivity) {
    const std::vector<Approach> approaches = find_approaches(OuterCells(grid), connectivity.faces, Kind::mismatched);
    const Gauge gauge(grid, connectivity.faces, approaches);
    std::vector<Contact> contacts;
    for (const Approach& approach : approaches) {
        if (gauge.touches(approach)) contacts.push_back({approach.first, approach.second, approach.overlap.area});
    }
    for (const Contact& stray : find_strays(connectivity.faces, contacts, Kind::mismatched)) contacts.push_back(stray);
    return contacts;
}

}  // namespace gusset
