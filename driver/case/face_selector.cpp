#include "driver/case/face_selector.hpp"

#include "core/text.hpp"
#include "physics/boundaries/boundary.hpp"

namespace gusset {

FaceSelector::FaceSelector(const std::string& name, const Config& entry, int solid) : entry(entry), solid(solid) {
    std::vector<std::string> types = {"periodic"}, keys = {"translation", "rotation"};
    for (const BoundaryType& known : boundary_types()) types.push_back(known.name);
    type = entry["type"].choice("boundary type", types);
    for (const BoundaryType& known : boundary_types()) {
        if (known.name == type) keys = known.keys;
    }
    keys.insert(keys.end(), {"type", "faces", "where"});
    entry.allow(keys);
    where = entry["where"].box();
    for (const Config& pattern : entry["faces"].items()) patterns.push_back(pattern.text());
    if (!entry["faces"] && solid < 0) patterns = {entry["faces"].text(name)};
}

bool FaceSelector::matches_name(const std::string& face) const {
    return std::any_of(patterns.begin(), patterns.end(),
                       [&](const std::string& pattern) { return matches_glob(pattern, face); });
}

bool FaceSelector::names_wall(const std::string& face, const Vec3& centre) const {
    return (type == "wall" || type == "slip-wall" || type == "bleed") && where.contains(centre) && names_in_full(face);
}

bool FaceSelector::can_be_conjugate() const {
    if (type != "wall" && type != "bleed") return false;
    return !entry["temperature"] && !entry["heat-flux"] && !entry["profile"] && !entry["conduction"];
}

bool FaceSelector::names_in_full(const std::string& face) const {
    return std::any_of(patterns.begin(), patterns.end(), [&](const std::string& pattern) {
        return pattern.find_first_of("*?") == std::string::npos && matches_glob(pattern, face);
    });
}

}  // namespace gusset
