#pragma once

#include "physics/face_flux.hpp"
#include "physics/reconstruction.hpp"
#include "unstructured/agglomeration.hpp"

namespace gusset {

/// The engine of a coarse level, whose cells are unions of finer ones. It gives a run its start, so it is made to be
/// stable on any shape rather than consistent.
///
/// The centre of a thin, curved union may lie outside it, so distances go along each face's normal and come from
/// volumes. Faces are reconstructed as in a block, from the neighbour that lies most nearly behind each cell.
class AgglomerateEngine {
public:
    AgglomerateEngine(const CellGraph& graph, const Layout& layout);

    /// For each skin face: the distance from its cell [m], and the entry behind that cell, or the cell itself.
    const std::vector<double>& skin_depths() const { return skin_depths_; }
    const std::vector<int>& skin_behind() const { return skin_behind_; }

    void write_gradients(const CellFields& fields) const;
    void write_smoothness(ConstRows primitive, double* row) const;
    void add_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux);
    void for_each_faces(const std::function<void(const FaceLinks&)>& visit) const;

private:
    struct Neighbour {
        int entry;
        Vec3 weight;  ///< Of its difference from the cell, in the cell's gradient [1/m].
    };
    /// One side's cells, and its rows for a batch.
    struct Side {
        std::vector<int> cells, behind;
        Field cell, far, gradient, closure;
    };
    FaceLinks links_of(int first, int count) const;

    Layout layout_;
    int cells_, faces_;
    std::vector<int> starts_{0};  ///< Of each cell's neighbours.
    std::vector<Neighbour> neighbours_;
    Side left_, right_;
    Field metrics_;  ///< Normal, area and offset.
    std::vector<double> skin_depths_;
    std::vector<int> skin_behind_;
};

}  // namespace gusset
