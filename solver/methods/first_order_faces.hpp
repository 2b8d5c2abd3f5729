#pragma once

#include "coupling/domain.hpp"

namespace gusset {

/// The listed cells as one side of first-order faces. It may be a copy in the two fields.
inline FaceSide side_at(const Domain& domain, CellList cells, int count, Field& primitive, Field& closure) {
    const ConstRows values = gather(domain.primitive(), primitive.rows(), cells, count, primitive);
    return {values,
            values,
            {},
            closure.rows() ? gather(domain.closure(), closure.rows(), cells, count, closure) : ConstRows{}};
}

/// A seam's faces at first order: this side's cells as `side_at` gives them, and the ghosts beyond.
inline Faces seam_faces(Domain& domain, const Skin::Batch& batch, Field& primitive, Field& closure) {
    const FaceLinks links = domain.skin().links(batch);
    const ConstRows ghosts = domain.primitive().at(links.right.first);
    Faces faces = links.faces;
    faces.left = side_at(domain, links.left, batch.count, primitive, closure);
    faces.right = {ghosts, ghosts, {}, domain.skin().closure_beyond().at(batch.first)};
    return faces;
}

}  // namespace gusset
