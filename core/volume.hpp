#pragma once

#include "core/config.hpp"

namespace gusset {

/// The part of space that an entry's `where` box and `sphere` have in common. In an axisymmetric case a sphere off the
/// axis is a ring.
struct Volume {
    /// All of it.
    Volume() : box(Box::everywhere()) {}
    /// Reads those two keys; it checks no other.
    explicit Volume(const Config& entry) : box(entry["where"].box()) {
        if (!entry["where"] && !entry["sphere"]) entry.fail(entry.key() + " needs a `where` box or a `sphere`.");
        if (!entry["sphere"]) return;
        entry["sphere"].allow({"centre", "radius"});
        centre = entry["sphere"]["centre"].vector();
        radius = entry["sphere"]["radius"].positive();
    }

    bool contains(const Vec3& point) const { return box.contains(point) && norm(point - centre) <= radius; }

    Box box;
    Vec3 centre;
    double radius = std::numeric_limits<double>::infinity();  ///< [m]
};

}  // namespace gusset
