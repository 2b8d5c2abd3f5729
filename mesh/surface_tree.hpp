#pragma once

#include "mesh/element.hpp"

#include <vector>

namespace gusset {

/// A tree of bounding boxes over faces, which finds the exact nearest one to a point in logarithmic time.
class SurfaceTree {
public:
    struct Hit {
        int face = -1;                                              ///< -1 if there are no faces.
        double distance = std::numeric_limits<double>::infinity();  ///< [m]
        Vec3 point;
    };

    explicit SurfaceTree(std::vector<Polygon> faces);

    /// `guess` is a face that is likely to be near, such as the answer for the previous cell.
    Hit nearest(const Vec3& point, int guess = -1) const;

private:
    struct Node {
        Box box;
        int begin, end;    ///< Its faces in order_.
        int second_child;  ///< The first child follows its parent. 0 in a leaf.
    };
    int build(int begin, int end, const std::vector<Vec3>& centres);
    void try_face(int face, const Vec3& point, Hit& best) const;
    void search(int node, const Vec3& point, Hit& best) const;

    std::vector<Polygon> faces_;
    std::vector<Box> boxes_;
    std::vector<int> order_;
    std::vector<Node> nodes_;
};

/// 0 inside the box.
double squared_distance(const Box& box, const Vec3& point);
/// The point of a face nearest to `point`. A quadrilateral counts as four triangles about its centre.
Vec3 closest_point(const Polygon& face, const Vec3& point);

}  // namespace gusset
