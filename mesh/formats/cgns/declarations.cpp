#include "mesh/formats/cgns/declarations.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/cgns/elements.hpp"
#include "mesh/formats/cgns/units.hpp"
#include "mesh/formats/readers.hpp"

namespace gusset {
namespace {

/// Nodes of a base or a zone that would change the flow, and what is done instead.
constexpr std::pair<const char*, const char*> unread_nodes[] = {{"RigidGridMotion_t", "the grid stands still"},
                                                                {"ArbitraryGridMotion_t", "the grid stands still"},
                                                                {"RotatingCoordinates_t", "the frame does not rotate"},
                                                                {"Gravity_t", "there is no gravity"}};

void note(Declarations& declared, const std::string& sentence) {
    if (!std::ranges::count(declared.ignored, sentence)) declared.ignored.push_back(sentence);
}

void note_unread_nodes(const CgnsNode& parent, Declarations& declared) {
    for (const auto& [label, instead] : unread_nodes) {
        if (!parent.children(label).empty()) note(declared, fmt::format("its {} is not used: {}.", label, instead));
    }
}

void read_boundary_types(const CgnsNode& zone, const std::map<std::string, std::string>& family_types,
                         Declarations& declared) {
    for (const CgnsNode& group : zone.children("ZoneBC_t")) {
        for (const CgnsNode& boundary : group.children("BC_t")) {
            const auto family = family_types.find(boundary.text_of("FamilyName"));
            std::string type = boundary.text();
            if (type.starts_with("FamilySpecified") && family != family_types.end()) type = family->second;
            if (type.starts_with("BCWall")) declared.walls.insert(cgns_boundary_name(boundary));
            for (const char* open : {"BCInflow", "BCOutflow", "BCFarfield", "BCTunnel", "BCExtrapolate"}) {
                if (type.starts_with(open)) declared.openings.insert(cgns_boundary_name(boundary));
            }
        }
    }
}

void read_link(const CgnsNode& zone, const CgnsNode& link, Declarations& declared) {
    const auto property = link.find("GridConnectivityProperty");
    if (property && !property->children("Periodic_t").empty() && declared.periodicity.empty())
        declared.periodicity = fmt::format(R"(the connection "{}" of zone "{}")", link.name(), zone.name());
    if (link.text_of("GridConnectivityType") == "Overset")
        note(declared, "its overset connections are not used: zones are joined only where they abut.");
}

void read_zone(const CgnsNode& zone, const CgnsUnits& units, Declarations& declared) {
    note_unread_nodes(zone, declared);
    for (const CgnsNode& group : zone.children("ZoneGridConnectivity_t")) {
        for (const char* label : {"GridConnectivity1to1_t", "GridConnectivity_t"}) {
            for (const CgnsNode& link : group.children(label)) read_link(zone, link, declared);
        }
        if (!group.children("OversetHoles_t").empty())
            note(declared, "its overset holes are not cut: their cells hold gas like the rest.");
    }
    if (zone.children("GridCoordinates_t").size() > 1)
        note(declared, "it has several sets of coordinates; only the one named GridCoordinates is used.");
    const CgnsNode coordinates = zone.child("GridCoordinates");
    const std::string doubt = units.within(zone).within(coordinates).doubt(coordinates.child("CoordinateX"));
    if (!doubt.empty())
        note(declared, fmt::format("its lengths are taken as they stand, though {}. Check `scale`.", doubt));
    note_if_solid(zone.text_of("FamilyName", zone.name()), declared);
}

}  // namespace

Declarations read_cgns_declarations(const CgnsFile& file) {
    const CgnsNode base = file.base();
    Declarations declared;
    for (const CgnsNode& other : file.root().children("CGNSBase_t")) {
        if (other.name() == base.name() || other.integers(2)[0] < base.integers(2)[0]) continue;
        if (other.name() == cgns_solids_base && other.find("GussetFormatVersion")) continue;
        note(declared, fmt::format(R"(its base "{}" is not read, only "{}". Export the zones in one base.)",
                                   other.name(), base.name()));
    }
    declared.wedge = base.find(cgns_wedge_mark).has_value();
    declared.axisymmetric = declared.wedge || !base.children("Axisymmetry_t").empty();
    note_unread_nodes(base, declared);
    std::map<std::string, std::string> family_types;
    for (const CgnsNode& family : base.children("Family_t")) {
        for (const CgnsNode& condition : family.children("FamilyBC_t")) family_types[family.name()] = condition.text();
    }
    const CgnsUnits units = CgnsUnits().within(base);
    for (const CgnsNode& zone : file.zones()) {
        read_zone(zone, units, declared);
        read_boundary_types(zone, family_types, declared);
    }
    return declared;
}

std::map<std::string, std::string> gmsh_groups(const CgnsNode& base) {
    std::map<std::string, std::string> groups;
    if (!base.text_of("About").starts_with("Created by Gmsh")) return groups;
    for (const CgnsNode& family : base.children("Family_t")) {
        for (const CgnsNode& group : family.children("FamilyName_t")) groups.emplace(family.name(), group.text());
    }
    return groups;
}

}  // namespace gusset
