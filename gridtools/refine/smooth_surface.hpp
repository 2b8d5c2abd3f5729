#pragma once

#include "mesh/connectivity.hpp"
#include "mesh/surface_tree.hpp"

#include <optional>

namespace gusset {

/// A smooth surface through the nodes of a grid's boundary, which keeps its edges sharp.
///
/// It is made of panels, which end where the name changes or two faces meet at more than 40 degrees. Each face is a
/// quadratic through its corners. An edge bulges only as far as the normals at both its ends agree that it should, so
/// the sides of a gentler corner, such as a ramp's, stay flat too.
class SmoothSurface {
public:
    /// The plane that touches the surface.
    struct Tangent {
        Vec3 point, normal;
    };

    /// From the faces of kind `boundary`.
    explicit SmoothSurface(const Connectivity& connectivity);

    /// The panel of this name that the face lies on; -1 if there is none.
    int panel_of(const Polygon& face, const std::string& name) const;
    Tangent nearest(int panel, const Vec3& point) const;
    bool is_flat() const;

private:
    struct Panel {
        std::string name;
        std::vector<Polygon> faces;
        std::vector<SmallVector<Vec3, 4>> bulges;  ///< [m] At the middle of the edge after each corner of each face.
        SurfaceTree tree{{}};
        Box box;
    };

    std::vector<Panel> panels_;
    std::multimap<std::string, int> by_name_;
};

}  // namespace gusset
