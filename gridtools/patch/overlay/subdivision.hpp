#pragma once

#include "gridtools/patch/overlay/surface.hpp"
#include "mesh/edge_key.hpp"

#include <map>

namespace gusset {

/// A triangle, quadrilateral or, in 2-D, edge that is part of a cell's face.
struct Facet {
    Corners nodes;
    int name = -1;  ///< In Connectivity::names; -1 if there is a cell beyond it.
};

/// The nodes that hang on edges and the division of faces, on which the cells at the seams must all agree.
class Subdivision {
public:
    explicit Subdivision(const SeamSurface& surface);

    Vec3& point(int node) { return result.zone.points[node]; }
    const Vec3& point(int node) const { return result.zone.points[node]; }
    /// The node that a node of the seam has become.
    int merged(int node) const;
    Loop merged(Loop nodes) const;
    /// The node that a point of the old grid has become.
    int node_at(const Vec3& old_point);
    /// A new node, made on account of the node `cause`.
    int add_node(const Vec3& point, int cause);
    /// Notes that the cells could not be made about this node.
    void blame(int node);

    /// Appends the nodes that hang between `from` and `to`, in that order.
    void append_chain(int from, int to, Loop& loop) const;
    Loop chain(int from, int to) const;
    void set_chain(int from, int to, Loop nodes);
    /// A polygon's corners with the nodes that hang between them. For an edge, its two ends and those between.
    Loop loop(std::span<const int> corners) const;
    Loop line(int from, int to) const { return loop(std::array{from, to}); }
    /// A polygon divided to meet its hanging nodes, in the same way whichever cell asks.
    std::vector<Facet> split(const Corners& corners, int name);

    Replacement result;
    std::vector<int> moved_to;  ///< For each node of the seam, itself or one that it is merged into.
    /// Faces whose division is given, outward, by their keys.
    std::unordered_map<int64_t, std::vector<Facet>> facets;
    /// Their further parts, if they may be polygons of any size. Each has a cell beyond it.
    std::unordered_map<int64_t, std::vector<Loop>> polygons;
    std::vector<int> faults;  ///< Nodes of the seam.

private:
    const Loop* find_chain(int from, int to) const;
    std::vector<Corners> split_in_order(const Corners& corners);
    /// Where the nodes of a line lie, from 0 to 1.
    std::vector<double> places(const Loop& line) const;

    std::unordered_map<uint64_t, Loop> chains_;  ///< From the lower node to the higher.
    std::vector<bool> ends_chain_;               ///< For each node; it spares most look-ups.
    std::map<Corners, int> centres_;
    std::vector<int> causes_;
};

}  // namespace gusset
