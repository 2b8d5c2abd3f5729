#pragma once

#include "core/config.hpp"

namespace gusset {

/// The faces that an entry of a case's `boundaries` asks for.
struct FaceSelector {
    FaceSelector(const std::string& name, const Config& entry, int solid = -1);

    bool matches_name(const std::string& face) const;
    /// Whether it makes this face a wall on purpose, so that a face against it is the other side of a thin plate.
    /// A glob such as "*.jmin" does not: it covers interfaces too.
    bool names_wall(const std::string& face, const Vec3& centre) const;

    bool names_in_full(const std::string& face) const;
    /// Whether it is an inflow, an outflow or a far field.
    bool is_open() const { return type.ends_with("flow") || type == "far-field"; }

    /// Whether it is a wall that leaves its heat to a solid behind it.
    bool can_be_conjugate() const;

    Config entry;
    std::string type;
    std::vector<std::string> patterns;
    Box where;
    int solid;  ///< The one whose interface it takes by default, or -1.
};

}  // namespace gusset
